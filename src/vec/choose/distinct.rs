//! Finding the distinct values of a column: in a table if they are digits in a short range, and otherwise by hashing.

use super::total_len;
use super::window::Window;
use crate::code::{Code, Unpacked, Width};
use crate::kernel::{self, Level, Source};
use crate::scheme::{Codec, Decoder, Dictionary, Literals, Scaled};

/// The width of the codes that index the table. They are unsigned, and unpack to 16 bits.
const TABLE: Width = Width::B15;

/// A hash table that is only needed while choosing has up to this many slots beyond need. With most slots empty, a look-up
/// seldom takes a second probe.
const SPARE_SLOTS: usize = 1 << 18;

/// Before hashing for more distinct values than this, a sample is asked whether there can be so few.
const MOST_HASHED_UNASKED: usize = 700;

/// For each value of a column, a small number that it shares with the values that have the same bits.
pub(in crate::vec) struct Keys {
    pub of_values: Vec<i16>,
    /// Each key that occurs, and its value.
    pub distinct: Vec<(u16, f64)>,
}

/// The distinct values, and if they were asked for, the keys.
pub(super) struct Distinct {
    pub values: Vec<f64>,
    pub keys: Option<Keys>,
}

impl Distinct {
    /// Whether a table is the quicker way for `count` values that `window` holds. It has a place for each of its codes.
    pub fn suits_table(window: Window, count: usize) -> bool {
        let places = window.span() + u64::from(window.specials.count_ones()) + window.outliers as u64;
        places <= TABLE.code_count().min(8 * count as u64)
    }

    /// By a table of the codes that the values have in `window`, which holds them all. Those with ordinary codes come
    /// first, in rising order.
    pub fn by_table(parts: &[Source<'_>], window: Window, keeps_keys: bool) -> Option<Distinct> {
        let highest = window.span() as i32 - 1;
        let kind = Scaled { width: TABLE, decimals: window.decimals, highest, base: window.first as f64 };
        let mut codec = Codec::with_only(Decoder::Scaled(kind), window.specials);
        if window.outliers > 0 {
            codec.allow_literals(window.outliers, 0).spare_slots = SPARE_SLOTS;
        }
        let places = window.span() as usize + window.specials.count_ones() as usize + window.outliers;
        let mut is_seen = vec![false; places.next_power_of_two()];
        let keys = encode(&mut codec, parts, keeps_keys, &mut |keys| {
            let mask = is_seen.len() - 1;
            let is_seen = &mut is_seen[..=mask];
            i16::slice(keys).iter().for_each(|&key| is_seen[key as usize & mask] = true);
        })?;
        let distinct: Vec<(u16, f64)> =
            kernel::marked(&is_seen).map(|key| (key as u16, codec.decode(key as u32))).collect();
        let values = distinct.iter().map(|&(_, value)| value).collect();
        Some(Distinct { values, keys: keeps_keys.then_some(Keys { of_values: keys, distinct }) })
    }

    /// By hashing, in the order of first occurrence. It gives up as soon as there prove to be more than `most`.
    pub fn by_hashing(parts: &[Source<'_>], most: usize, keeps_keys: bool) -> Option<Distinct> {
        if most > MOST_HASHED_UNASKED && most < total_len(parts) && seem_more_than(parts, most) {
            return None;
        }
        let width = if most as u64 <= Width::B16.code_count() { Width::B16 } else { Width::B24 };
        let (mut codec, keeps_keys) =
            (Codec::of(Decoder::Dictionary(Dictionary(width))), keeps_keys && width == Width::B16);
        let table = codec.allow_literals(most, 0);
        table.spare_slots = SPARE_SLOTS;
        table.reserve(most.min(total_len(parts)).min(64))?;
        let of_values = encode(&mut codec, parts, keeps_keys, &mut |_| ())?;
        let values = codec.literals().to_vec();
        let keys = keeps_keys
            .then(|| Keys { of_values, distinct: (0..=u16::MAX).zip(values.iter().copied()).collect() });
        Some(Distinct { values, keys })
    }
}

/// Shows `visit` the codes that `codec` gives the values, and returns them if it `keeps` them. `None` if one gets no code.
fn encode(
    codec: &mut Codec,
    parts: &[Source<'_>],
    keeps: bool,
    visit: &mut dyn FnMut(Unpacked<'_>),
) -> Option<Vec<i16>> {
    let mut kept = Vec::with_capacity(if keeps { total_len(parts) } else { 0 });
    let visit = &mut |codes: Unpacked<'_>| {
        visit(codes);
        if keeps {
            kept.extend_from_slice(i16::slice(codes));
        }
    };
    parts.iter().all(|&part| kernel::encode_runs(Level::current(), codec, part, visit)).then_some(kept)
}

/// Whether values drawn at random repeat so seldom that there are almost surely more than `most` distinct ones.
///
/// If there were only `most`, any two draws would be equal with a chance of at least 1 in `most`. So many are drawn that 50
/// equal pairs are then expected, and the chance of fewer than 25 is about 1 in 30,000.
fn seem_more_than(parts: &[Source<'_>], most: usize) -> bool {
    const EXPECTED_PAIRS: usize = 50;
    let (draws, len) = ((2 * EXPECTED_PAIRS * most).isqrt(), total_len(parts));
    let (mut seen, mut counts) = (Literals::with_spare_slots(draws, SPARE_SLOTS), vec![0; draws]);
    let (mut state, mut pairs) = (0u64, 0);
    seen.reserve(draws);
    for _ in 0..draws {
        // Knuth's linear congruential generator. The same draws each time make the choice of codes repeatable.
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let mut index = ((u128::from(state) * len as u128) >> 64) as usize;
        let part = parts.iter().find(|part| index.checked_sub(part.len()).map(|rest| index = rest).is_none());
        let Some(position) = part.and_then(|part| seen.intern(part.get(index))) else { return false };
        pairs += counts[position];
        counts[position] += 1;
        if pairs >= EXPECTED_PAIRS / 2 {
            return false;
        }
    }
    true
}
