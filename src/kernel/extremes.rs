//! The least and the greatest value. These are plain loops, which the compiler turns into SIMD for each level.

use super::census::contains_code;
use super::order::key;
use super::scan::contains;
use super::{Level, Source, used_indices};
use crate::code::{Code, on_unpacked};
use crate::level::vectorized;
use crate::scheme::Reserved;

/// The least value that is not NaN, or with `greatest` the greatest, with -0 below 0.
pub(crate) fn extreme(level: Level, source: Source<'_>, greatest: bool) -> Option<f64> {
    let (codes, codec) = match source {
        Source::Values(values) => return extreme_value(level, values, greatest),
        Source::Blocks { all, start, len } => return all.extreme(level, start..start + len, greatest),
        Source::Codes(codes, codec) => (codes, codec),
    };
    let (reserved, literals) = (codec.reserved(), codec.literals());
    let mut candidates = Vec::new();
    if codec.has_ordinary_codes() {
        let (rank, mut best) =
            (|&code: &u32| if greatest { !reserved.key(code) } else { reserved.key(code) }, None);
        codes.for_each_run(level, |_, run| {
            let of_run = on_unpacked!(run, run => extreme_code(level, run, reserved, greatest));
            best = best.into_iter().chain(of_run).min_by_key(rank);
        });
        if codec.reserves_only_nan() {
            return best.map(|code| codec.decode(code));
        }
        candidates.extend(best.map(|code| codec.decode(code)));
    } else if literals.len() <= codes.len() {
        // The dictionary's own extreme is the answer if it occurs, and it usually does.
        let best = extreme_value(level, literals, greatest)?;
        if contains_code(
            level,
            codes,
            literals.iter().position(|entry| entry.to_bits() == best.to_bits())? as u32,
        ) {
            return Some(best);
        }
    }
    let used = used_indices(level, codes, codec);
    candidates.extend(used.into_iter().map(|index| reserved.literal(reserved.code(index), literals)));
    extreme_value(level, &candidates, greatest)
}

fn extreme_value(level: Level, values: &[f64], greatest: bool) -> Option<f64> {
    // The greatest is the least of the negations.
    let sign = if greatest { 1 << 63 } else { 0 };
    let signed = |value: f64| f64::from_bits(value.to_bits() ^ sign);
    let least = vectorized!(level, {
        let (steps, rest) = values.as_chunks::<32>();
        let mut lanes = [f64::INFINITY; 32];
        for step in steps {
            for (least, &value) in lanes.iter_mut().zip(step) {
                *least = if signed(value) < *least { signed(value) } else { *least };
            }
        }
        let lanes = std::hint::black_box(lanes);
        rest.iter().map(|&value| signed(value)).chain(lanes).fold(f64::INFINITY, f64::min)
    });
    // `<` cannot tell the zeros apart, nor an infinity from no value at all.
    let occurs = |least: f64| contains(level, values, |value| value.to_bits() == signed(least).to_bits());
    match least {
        0.0 => Some(signed(if occurs(-0.0) { -0.0 } else { 0.0 })),
        f64::INFINITY => occurs(least).then(|| signed(least)),
        _ => Some(signed(least)),
    }
}

/// The ordinary code with the least key, or the greatest.
fn extreme_code<C: Code>(level: Level, codes: &[C], reserved: Reserved, greatest: bool) -> Option<u32> {
    // Inverting every bit of the keys reverses their order.
    let (invert, none) =
        (if greatest { u32::MAX } else { 0 }, C::cut((C::WIDTH.code_count() / 2 - 1) as u32));
    let is_ordinary = is_ordinary::<C>(reserved);
    let least = vectorized!(level, {
        // The compiler vectorises the loop only if it loads nothing conditionally. So the captured values are copied
        // first, and the choice is made with no branch.
        let (reserved, is_ordinary, invert, none) = (reserved, is_ordinary, invert, none);
        let rank = move |code: C| {
            let rank = C::cut(key(reserved, code).extended() ^ invert);
            std::hint::select_unpredictable(is_ordinary(code), rank, none)
        };
        codes.iter().fold(none, |least, &code| least.min(rank(code)))
    });
    (least != none || codes.iter().any(|&code| is_ordinary(code)))
        .then(|| reserved.key(least.extended() ^ invert) as u32)
}

/// The opposite of [`Reserved::contains`] in the codes' own width, for a kind that has ordinary codes.
#[inline(always)]
fn is_ordinary<C: Code>(reserved: Reserved) -> impl Fn(C) -> bool + Copy {
    let (keep, highest) = (C::cut(reserved.keep), C::cut(reserved.highest as u32));
    move |code| code & keep <= highest
}
