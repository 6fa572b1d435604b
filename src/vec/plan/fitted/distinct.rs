//! Finding the distinct values of a column: in a table if they are digits in a short range, and otherwise by hashing.

use super::digits::DigitScan;
use crate::code::{Code, Unpacked, Width};
use crate::kernel::{self, Level, Source};
use crate::level::vectorized;
use crate::scheme::{AnyKind, Codec, Dictionary, Literals, Scale};
use crate::vec::plan::sample::total_len;

/// The most slots that a hash table has for each value that it could come to hold, and the most that it takes for that
/// reason in all. With most slots empty, a look-up seldom takes a second probe.
const SLOTS_FOR_A_VALUE: usize = 4;
const MOST_SPARE_SLOTS: usize = 1 << 18;

/// The slots that it has however few values it may hold.
const LEAST_SLOTS: usize = 2048;

/// Before hashing for more distinct values than this, a sample is asked whether there can be so few.
const MOST_HASHED_UNASKED: usize = 200;

/// A table with a place for each offset of a scan from `first` on, and one more, at `last`, for the values that have none.
#[derive(Clone, Copy)]
pub(super) struct DigitTable {
    pub first: i32,
    pub last: u16,
}

impl DigitTable {
    /// The table for `scan`, unless it would be so long that hashing is quicker.
    pub fn of(scan: &DigitScan) -> Option<DigitTable> {
        let [first, last] = scan.finder.ends;
        let span = u16::try_from(i64::from(last) - i64::from(first) + 1).ok()?;
        (usize::from(span) <= 16 * scan.offsets.len()).then_some(DigitTable { first, last: span })
    }

    /// The distinct values of `scan`: those that have digits in rising order, and then the others. It gives up once they
    /// prove to be more than `most`.
    pub fn distinct(self, scan: &DigitScan, most: usize) -> Option<Vec<f64>> {
        let mut is_seen = vec![false; (usize::from(self.last) + 1).next_power_of_two()];
        let (mut start, mut count) = (0, 2 * most.max(128));
        while start < scan.offsets.len() {
            let offsets = &scan.offsets[start..scan.offsets.len().min(start + count)];
            kernel::for_places_in_table(Level::current(), offsets, self.first, self.last, |_, places| {
                let mask = is_seen.len() - 1;
                let is_seen = &mut is_seen[..=mask];
                places.iter().for_each(|&place| is_seen[usize::from(place) & mask] = true);
            });
            let seen = is_seen[..self.last.into()]
                .chunks(128)
                .map(|marks| marks.iter().map(|&mark| u8::from(mark)).sum::<u8>());
            (seen.map(usize::from).sum::<usize>() <= most).then_some(())?;
            (start, count) = (start + count, 4 * count);
        }
        let (first, power) = (scan.finder.pivot + i64::from(self.first), Scale::power(scan.finder.decimals));
        let mut values = Vec::with_capacity(most.min(self.last.into()));
        kernel::marked(&is_seen[..self.last.into()])
            .for_each(|place| values.push((first + place as i64) as f64));
        if scan.finder.decimals > 0 {
            vectorized!(Level::current(), values.iter_mut().for_each(|digits| *digits /= power));
        }
        values.extend(scan.left_out());
        Some(values)
    }
}

/// The distinct values of `parts` in the order of first occurrence, or `None` if there are more than `most`. With
/// `keeps_positions`, and at most 65,536 of them, it also gives the position among those of each value.
pub(in crate::vec::plan) fn by_hashing(
    parts: &[Source<'_>],
    most: usize,
    keeps_positions: bool,
) -> Option<(Vec<f64>, Vec<i16>)> {
    let count = total_len(parts);
    if most > MOST_HASHED_UNASKED && most < count && seem_more_than(parts, most) {
        return None;
    }
    let width = if most as u64 <= Width::B16.code_count() { Width::B16 } else { Width::B24 };
    let (mut codec, keeps) =
        (Codec::of(AnyKind::Dictionary(Dictionary(width))), keeps_positions && width == Width::B16);
    // The table is made at its full size, as clearing its slots costs less than growing it would.
    let (table, room) =
        (codec.allow_literals(most, 0), most.min(count).min(MOST_SPARE_SLOTS / SLOTS_FOR_A_VALUE));
    table.set_spare_slots((SLOTS_FOR_A_VALUE * room).max(LEAST_SLOTS));
    table.reserve(room)?;
    let mut positions = Vec::with_capacity(if keeps { count } else { 0 });
    let keep = &mut |codes: Unpacked<'_>| {
        if keeps {
            positions.extend_from_slice(i16::slice(codes));
        }
    };
    parts
        .iter()
        .all(|&part| kernel::encode_runs(Level::current(), &mut codec, part, keep))
        .then(|| (codec.literals().to_vec(), positions))
}

/// Whether values drawn at random repeat so seldom that there are almost surely more than `most` distinct ones.
///
/// If there were only `most`, the values at two places would be equal with at least a certain chance, which gives the number of
/// equal pairs to expect among the draws so far. The answer is yes as soon as the pairs that are found lag 6 behind half of that.
/// It is then wrong about once in 10,000 times, and only if there are nearly `most`.
fn seem_more_than(parts: &[Source<'_>], most: usize) -> bool {
    const LAG: usize = 6;
    const MOST_PAIRS: usize = 20;
    let len = total_len(parts);
    let chance = (len - most) as f64 / most as f64 / len as f64;
    let most_draws = ((4 * (MOST_PAIRS + LAG)) as f64 / chance).sqrt() as usize + 2;
    // Hashing all the values would then be no slower.
    if most_draws > most {
        return false;
    }
    let mut seen = Literals::with_spare_slots(most_draws, SLOTS_FOR_A_VALUE * most_draws);
    // For each distinct value, the place at which it was first drawn and how often it has been.
    let mut records: Vec<(usize, usize)> = Vec::with_capacity(most_draws);
    let (mut state, mut draws, mut pairs) = (0u64, 0, 0);
    seen.reserve(most_draws);
    while ((pairs + LAG) as f64) > chance * (draws * draws - draws) as f64 / 4.0 {
        // Knuth's linear congruential generator. The same draws each time make the choice of codes repeatable.
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let place = ((u128::from(state) * len as u128) >> 64) as usize;
        let mut index = place;
        let part = parts.iter().find(|part| index.checked_sub(part.len()).map(|rest| index = rest).is_none());
        let Some(position) = part.and_then(|part| seen.intern(part.get(index))) else { return false };
        match records.get_mut(position) {
            None => records.push((place, 1)),
            Some((first_place, _)) if *first_place == place => continue,
            Some((_, count)) => (pairs, *count) = (pairs + *count, *count + 1),
        }
        draws += 1;
        if pairs >= MOST_PAIRS {
            return false;
        }
    }
    true
}
