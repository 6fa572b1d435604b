//! Doubles to integers and back, by a [`Rule`]. These are plain loops, which the compiler turns into SIMD for each level.
//!
//! Each loop deals with the ordinary values and the missing one, and the rule's own methods then correct the others.

use super::scan::set_bits;
use super::{BLOCK, Level};
use crate::level::{store_in_eights, vectorized};
use crate::scheme::{Numbering, Rule, Scale, single_key, single_value};

/// Integers below this in magnitude become doubles, and back, by adding [`Scale::ROUNDER`].
const SMALL: i64 = 1 << 51;

/// Evaluates `$body` with `$value` bound to a function that gives the value of some digits, which it takes as a double.
macro_rules! with_digits {
    ($level:expr, $decimals:expr, $step:expr, $value:ident => $body:expr) => {{
        let (scale, step) = (Scale::new($decimals), $step);
        if $decimals == 0 {
            let $value = move |digits: f64| digits * step;
            vectorized!($level, $body)
        } else if matches!($level, Level::Portable) || cfg!(all(windows, target_env = "gnu")) {
            // Where the compiler does not inline it, `mul_add` calls the C library, and that of MinGW rounds wrongly.
            let $value = move |digits: f64| digits * step / scale.power;
            vectorized!($level, $body)
        } else {
            // This is the division, as `kind/scaled.rs` explains.
            let $value =
                move |digits: f64| (digits * step).mul_add(scale.reciprocal, digits * step * scale.residue);
            vectorized!($level, $body)
        }
    }};
}

/// Fills `ints` with those of `values`, up to the first that `rule` cannot hold, and returns how many that is.
pub(crate) fn to_ints(level: Level, rule: &mut Rule, values: &[f64], ints: &mut [i64]) -> usize {
    for (number, (values, ints)) in values.chunks(BLOCK).zip(ints.chunks_mut(BLOCK)).enumerate() {
        let ints = &mut ints[..values.len()];
        if is_constant(level, values) {
            let Some(int) = rule.int(values[0]) else { return number * BLOCK };
            vectorized!(level, ints.fill(int));
        } else if !guess_ints(level, rule, values, ints) {
            for (at, (int, &value)) in
                ints.iter_mut().zip(values).enumerate().filter(|(_, (int, _))| **int == UNKNOWN)
            {
                let Some(found) = rule.int(value) else { return number * BLOCK + at };
                *int = found;
            }
        }
    }
    values.len()
}

/// Whether all of `values`, which are not empty, have the same bits. For most others, two loads tell.
#[inline]
fn is_constant(level: Level, values: &[f64]) -> bool {
    let first = values[0].to_bits();
    first == values[values.len() - 1].to_bits()
        && vectorized!(
            level,
            values.iter().fold(0, |differing, value| differing | value.to_bits() ^ first) == 0
        )
}

/// Stands in for an integer that the quick loop has not found. A value whose integer this really is just takes the slow way.
const UNKNOWN: i64 = i64::MAX;

/// Fills `ints` with the integers that are quick to find, and [`UNKNOWN`] for the others. Returns whether it found them all.
fn guess_ints(level: Level, rule: &mut Rule, values: &[f64], ints: &mut [i64]) -> bool {
    let missing = rule.missing.to_bits();
    #[inline(always)]
    fn fill(values: &[f64], missing: u64, ints: &mut [i64], guess: impl Fn(f64) -> (i64, bool)) -> bool {
        let mut unknown = 0;
        for (place, &value) in ints.iter_mut().zip(values) {
            let ((int, is_right), is_missing) = (guess(value), value.to_bits() == missing);
            let int = std::hint::select_unpredictable(is_right, int, UNKNOWN);
            *place = std::hint::select_unpredictable(is_missing, Rule::MISSING, int);
            unknown |= u64::from(!(is_right | is_missing));
        }
        unknown == 0
    }
    match &mut rule.numbering {
        &mut Numbering::Digits { decimals, step } => {
            let factor = Scale::power(decimals) / step;
            with_digits!(level, decimals, step, value_of => fill(values, missing, ints, |value| {
                let sum = value * factor + Scale::ROUNDER;
                let (int, digits) = (sum.to_bits().wrapping_sub(Scale::ROUNDER.to_bits()) as i64, sum - Scale::ROUNDER);
                let is_exact = (digits.abs() < SMALL as f64) & (value_of(digits).to_bits() == value.to_bits());
                // Below this size the rounding cannot have missed the digits, so an inexact value has none.
                let far = Rule::far(value);
                let is_far = (digits.abs() < (SMALL / 8) as f64) & !Rule::is_ordinary(far) & (far != Rule::MISSING);
                (std::hint::select_unpredictable(is_exact, int, far), is_exact | is_far)
            }))
        }
        Numbering::Single => vectorized!(
            level,
            fill(values, missing, ints, |value| {
                (single_key((value as f32).to_bits()).into(), f64::from(value as f32) == value)
            })
        ),
        Numbering::Bits => vectorized!(
            level,
            fill(values, missing, ints, |value| { (Rule::far(value), Rule::far(value) != Rule::MISSING) })
        ),
        Numbering::Entries { list, .. } => {
            const AT_ONCE: usize = u32::BITS as usize;
            let (hash, mut hashes, mut positions, mut unknown) =
                (list.hasher(), [0; AT_ONCE], [0; AT_ONCE], 0);
            vectorized!(
                level,
                for (values, ints) in values.chunks(AT_ONCE).zip(ints.chunks_mut(AT_ONCE)) {
                    hashes.iter_mut().zip(values).for_each(|(place, &value)| *place = hash(value));
                    let mut missed = list.find_at_first_try(values, &hashes, &mut positions) as u32
                        & u32::MAX >> (AT_ONCE - values.len());
                    for (at, ((int, &position), value)) in
                        ints.iter_mut().zip(&positions).zip(values).enumerate()
                    {
                        *int = if value.to_bits() == missing { Rule::MISSING } else { position.into() };
                        missed &= !(u32::from(value.to_bits() == missing) << at);
                    }
                    set_bits(missed).for_each(|at| ints[at] = UNKNOWN);
                    unknown |= missed;
                }
            );
            unknown == 0
        }
    }
}

/// Fills `out` with the values of `ints`.
pub(crate) fn from_ints(level: Level, rule: &Rule, ints: &[i64], out: &mut [f64]) {
    let is_small = |int: i64| (int.wrapping_add(SMALL) as u64) < 2 * SMALL as u64;
    let mut large = 0;
    match rule.numbering {
        Numbering::Digits { decimals, step } => {
            let missing = rule.missing;
            with_digits!(level, decimals, step, value_of => for (value, &int) in out.iter_mut().zip(ints) {
                let digits = f64::from_bits(Scale::ROUNDER.to_bits().wrapping_add_signed(int)) - Scale::ROUNDER;
                *value = std::hint::select_unpredictable(int == Rule::MISSING, missing, value_of(digits));
                large |= u64::from(!is_small(int) & (int != Rule::MISSING));
            });
            if large != 0 {
                out.iter_mut()
                    .zip(ints)
                    .filter(|&(_, &int)| !is_small(int))
                    .for_each(|(value, &int)| *value = rule.value(int));
            }
        }
        _ => vectorized!(level, out.iter_mut().zip(ints).for_each(|(value, &int)| *value = rule.value(int))),
    }
}

/// Some integers, each as its distance from a base.
#[derive(Clone, Copy)]
pub(crate) struct Distances<'a> {
    /// The least and the greatest integer that there may be. The first is the base.
    pub bounds: [i64; 2],
    /// Each is below 2³¹.
    pub offsets: &'a [u32],
    /// The offset that stands for [`Rule::MISSING`].
    pub missing: Option<u32>,
}

/// As [`from_ints`], and several times quicker. It does nothing and returns false if the bounds take in both ordinary and far
/// integers.
#[inline]
pub(crate) fn from_distances(level: Level, rule: &Rule, distances: Distances<'_>, out: &mut [f64]) -> bool {
    #[inline(always)]
    fn fill(distances: Distances<'_>, missing: f64, out: &mut [f64], value_of: impl Fn(u32) -> f64) {
        let pairs = out.iter_mut().zip(distances.offsets);
        match distances.missing {
            None => pairs.for_each(|(value, &offset)| *value = value_of(offset)),
            Some(code) => pairs.for_each(|(value, &offset)| {
                *value = std::hint::select_unpredictable(offset == code, missing, value_of(offset));
            }),
        }
    }
    let ([base, greatest], missing) = (distances.bounds, rule.missing);
    if base > Rule::MOST || greatest < -Rule::MOST || matches!(rule.numbering, Numbering::Bits) {
        vectorized!(
            level,
            fill(distances, missing, out, |offset| Rule::far_value(base.wrapping_add(offset.into())))
        );
        return true;
    }
    match &rule.numbering {
        _ if !(Rule::is_ordinary(base) && Rule::is_ordinary(greatest)) => return false,
        &Numbering::Digits { decimals, step } => {
            let base = base as f64;
            with_digits!(level, decimals, step, value_of => {
                fill(distances, missing, out, |offset| value_of(f64::from(offset as i32) + base))
            });
        }
        Numbering::Single => {
            vectorized!(
                level,
                fill(distances, missing, out, |offset| single_value(offset.wrapping_add(base as u32) as i32))
            );
        }
        Numbering::Entries { list, .. } => {
            look_up(list.values(), distances, out);
            if let Some(code) = distances.missing {
                vectorized!(level, {
                    let (code, missing) = (code, missing);
                    for (value, &offset) in out.iter_mut().zip(distances.offsets) {
                        *value = std::hint::select_unpredictable(offset == code, missing, *value);
                    }
                });
            }
        }
        Numbering::Bits => return false,
    }
    true
}

/// Fills `out` with the entry for each integer. Every one that occurs has an entry, so limiting the position changes only the
/// places that are missing or patched.
#[inline(never)]
fn look_up(
    entries: &[f64],
    Distances { bounds: [base, greatest], offsets, .. }: Distances<'_>,
    out: &mut [f64],
) {
    let Some(last) = entries.len().checked_sub(1) else { return };
    let entry = |offset: u32| entries[last.min(offset.wrapping_add(base as u32) as usize)];
    if base == greatest {
        return out.fill(entry(0));
    }
    store_in_eights(offsets, out, |value, offset| *value = entry(offset));
}
