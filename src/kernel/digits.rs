//! The range of digits that some values have at one number of decimals, and the values that have none.

use fearless_simd::prelude::*;

use super::Level;
use super::lanes::{LANES, Step};
use super::scan::set_bits;
use crate::level::on_level;
use crate::scheme::{Scale, Scaled, special_index};

/// The steps that the SIMD loop does before the values that it could not take in are looked at one by one.
const STEPS_AT_ONCE: usize = 32;

/// The least and the greatest digits met so far, leaving out zero. With two decimals, the digits of 21.37 are 2137.
#[derive(Clone, Copy)]
pub(crate) struct DigitRange {
    decimals: u8,
    /// A value whose digits are outside these does not count as having any.
    bounds: [f64; 2],
    ends: [f64; 2],
    /// The bits of two special values that have been reported already: zero, and the last other one.
    passed_over: [Option<u64>; 2],
}

impl DigitRange {
    #[inline]
    pub fn new(decimals: u8, bounds: [f64; 2]) -> DigitRange {
        DigitRange { decimals, bounds, ends: [f64::INFINITY, f64::NEG_INFINITY], passed_over: [None; 2] }
    }

    /// If there have been no digits, the first is the greater.
    #[inline]
    pub fn ends(&self) -> [f64; 2] {
        self.ends
    }

    /// Spares later reports of `special`, for as long as no other special value takes its place.
    #[inline]
    pub fn pass_over(&mut self, special: f64) {
        self.passed_over[usize::from(special.to_bits() != 0)] = Some(special.to_bits());
    }

    /// Takes in the digits of `values`, and shows `report` each value that has none, or is zero. It may be shown one
    /// several times or only once. If `report` returns false, so does this, at once.
    pub fn take_in(&mut self, level: Level, values: &[f64], report: &mut dyn FnMut(f64) -> bool) -> bool {
        let (steps, rest) = values.as_chunks::<LANES>();
        let (Some(last_step), false) = (values.last_chunk(), matches!(level, Level::Portable)) else {
            return values.iter().all(|&value| self.take_in_one(value) || self.report(value, report));
        };
        // A value may be taken in twice, so the last few go in a step that overlaps the one before.
        let overlapping = if rest.is_empty() { &[] } else { std::slice::from_ref(last_step) };
        let mut left_out = [0; STEPS_AT_ONCE];
        steps.chunks(STEPS_AT_ONCE).chain([overlapping]).filter(|steps| !steps.is_empty()).all(|steps| {
            let (range, lanes) = (&mut *self, &mut left_out);
            on_level!(level, simd => range.take_in_steps(simd, steps, lanes)) == Some(0)
                || steps
                    .iter()
                    .zip(left_out)
                    .all(|(step, lanes)| set_bits(lanes).all(|lane| self.report(step[lane], report)))
        })
    }

    fn take_in_one(&mut self, value: f64) -> bool {
        let is_within = |digits: &f64| *digits != 0.0 && (self.bounds[0]..=self.bounds[1]).contains(digits);
        let Some(digits) = Scaled::digits(value, self.decimals).map(|digits| digits as f64).filter(is_within)
        else {
            return false;
        };
        self.ends = [self.ends[0].min(digits), self.ends[1].max(digits)];
        true
    }

    #[inline]
    fn report(&mut self, value: f64, report: &mut dyn FnMut(f64) -> bool) -> bool {
        if special_index(value).is_some() {
            self.pass_over(value);
        }
        report(value)
    }

    /// Sets a bit in `left_out` for each value to report, a word for each step, and returns all those words joined.
    #[inline(always)]
    fn take_in_steps<S: Simd>(&mut self, simd: S, steps: &[Step], left_out: &mut [u32]) -> u32 {
        let (scale, [low, high], [zero, other]) = (Scale::new(self.decimals), self.bounds, self.passed_over);
        let (has_known, zero, other) =
            (zero.or(other).is_some(), zero.or(other).unwrap_or(0), other.or(zero).unwrap_or(0));
        let [above_all, below_all] =
            [S::f64s::splat(simd, f64::INFINITY), S::f64s::splat(simd, f64::NEG_INFINITY)];
        let (mut least, mut most, mut any) = (above_all, below_all, 0);
        for (step, left_out) in steps.iter().zip(left_out) {
            let mut done = 0;
            for (number, values) in step.chunks_exact(S::f64s::LEN).enumerate() {
                let values = S::f64s::from_slice(simd, values);
                let digits = (values * scale.power).round_ties_even();
                // This is the division by the power of ten, as the SIMD decoder of scaled codes does it.
                let is_exact =
                    digits.mul_add_precise(scale.reciprocal, digits * scale.residue).simd_eq(values);
                let fits = is_exact & digits.simd_ge(low) & digits.simd_le(high) & !digits.simd_eq(0.0);
                (least, most) =
                    (least.min(fits.select(digits, above_all)), most.max(fits.select(digits, below_all)));
                let is_known = values.to_bits().simd_eq(zero) | values.to_bits().simd_eq(other);
                done |= ((if has_known { fits | is_known } else { fits }).to_bitmask() as u32)
                    << (number * S::f64s::LEN);
            }
            (*left_out, any) = (!done, any | !done);
        }
        self.ends = [self.ends[0].min(least.reduce_min()), self.ends[1].max(most.reduce_max())];
        any
    }
}
