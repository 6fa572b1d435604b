//! The digits that some values have at one number of decimals. With two decimals, those of 21.37 are 2137.
//!
//! One pass finds them, checks them and takes their range. Scaled codes of any width then follow from them by an addition.

use fearless_simd::prelude::*;

use super::Level;
use super::lanes::{LANES, Step, group_len, load, part_mut};
use super::scan::set_bits;
use crate::code::Code;
use crate::level::{on_level, vectorized};
use crate::scheme::{Scale, Scaled, special_index};

/// The steps that the SIMD loop does before the values that it has left out are looked at one by one.
const STEPS_AT_ONCE: usize = 16;

/// Finds an *offset* for each value: its digits less a `pivot`, which lets 32 bits hold digits of any size. A value that
/// has no such digits gets [`COMMON`](Self::COMMON) or [`OTHER`](Self::OTHER).
pub(crate) struct DigitFinder {
    pub decimals: u8,
    /// It is at least 2³¹ within [`Scaled::most_digits`]. It is even, as the rounder that is made from it can pass 2⁵³, where
    /// odd numbers are not doubles.
    pub pivot: i64,
    /// A value whose offset would be outside these has none.
    bounds: [i32; 2],
    /// The least and the greatest offset so far. Without any, the first is the greater.
    pub ends: [i32; 2],
    /// The first special value that has been met with no offset. It is usually NA.
    pub common: Option<f64>,
    /// Whether every value lately has had an offset, so that the quicker loop is worth a try.
    pub is_clean: bool,
}

impl DigitFinder {
    /// Stands in for the offset of the value in `common`.
    pub const COMMON: i32 = i32::MIN;
    /// Stands in for the offset of any other value that has none.
    pub const OTHER: i32 = i32::MIN + 1;
    /// The widest bounds.
    pub const NO_BOUNDS: [i32; 2] = [i32::MIN + 2, i32::MAX];

    #[inline]
    pub fn new(decimals: u8, pivot: i64, bounds: [i32; 2]) -> DigitFinder {
        assert!(pivot % 2 == 0, "the pivot is even");
        DigitFinder { decimals, pivot, bounds, ends: [i32::MAX, i32::MIN], common: None, is_clean: true }
    }

    #[inline]
    fn offset_of(&self, digits: i64) -> Option<i32> {
        i32::try_from(digits - self.pivot)
            .ok()
            .filter(|offset| (self.bounds[0]..=self.bounds[1]).contains(offset))
    }

    /// Fills `offsets`, and shows `report` each value that has none, though `common` perhaps only once. If `report` returns
    /// false, so does this, at once.
    pub fn find(
        &mut self,
        level: Level,
        values: &[f64],
        offsets: &mut [i32],
        report: &mut dyn FnMut(f64) -> bool,
    ) -> bool {
        let Some(last_start) = values.len().checked_sub(LANES).filter(|_| !matches!(level, Level::Portable))
        else {
            return values.iter().zip(offsets).all(|(&value, offset)| self.find_one(value, offset, report));
        };
        let (mut left_out, mut start) = ([0; STEPS_AT_ONCE], 0);
        while start < values.len() {
            // A value may be looked at twice, so the last few go in a step that overlaps the one before.
            start = start.min(last_start);
            let end = values.len().min(start + STEPS_AT_ONCE * LANES);
            let (steps, places) =
                (values[start..end].as_chunks::<LANES>().0, offsets[start..end].as_chunks_mut::<LANES>().0);
            let (finder, clean_places) = (&mut *self, &mut *places);
            let is_done = finder.is_clean
                && on_level!(level, simd => finder.find_if_clean(simd, steps, clean_places)) == Some(true);
            let (finder, lanes) = (&mut *self, &mut left_out);
            if !is_done
                && on_level!(level, simd => finder.find_in_steps(simd, steps, places, lanes)) != Some(0)
            {
                for (first, lanes) in (start..).step_by(LANES).zip(&left_out[..steps.len()]) {
                    if !set_bits(*lanes)
                        .all(|lane| self.leave_out(values[first + lane], &mut offsets[first + lane], report))
                    {
                        return false;
                    }
                }
            }
            start += steps.len() * LANES;
        }
        true
    }

    fn find_one(&mut self, value: f64, place: &mut i32, report: &mut dyn FnMut(f64) -> bool) -> bool {
        let Some(offset) = Scaled::digits(value, self.decimals).and_then(|digits| self.offset_of(digits))
        else {
            return self.leave_out(value, place, report);
        };
        *place = offset;
        self.ends = [self.ends[0].min(offset), self.ends[1].max(offset)];
        true
    }

    /// Deals with a value that has no offset.
    #[inline]
    fn leave_out(&mut self, value: f64, place: &mut i32, report: &mut dyn FnMut(f64) -> bool) -> bool {
        if self.common.is_some_and(|common| common.to_bits() == value.to_bits()) {
            *place = DigitFinder::COMMON;
            return true;
        }
        let is_first_special = self.common.is_none() && special_index(value).is_some();
        self.common = self.common.or(is_first_special.then_some(value));
        *place = if is_first_special { DigitFinder::COMMON } else { DigitFinder::OTHER };
        report(value)
    }

    /// Adding this to some digits rounds them to a whole number. It leaves their offset plus 2³¹ in the low half of the sum,
    /// and if the offset fits 32 bits, the top half of [`Scale::ROUNDER`] above that.
    #[inline(always)]
    fn rounder(&self) -> f64 {
        Scale::ROUNDER + (1u64 << 31) as f64 - self.pivot as f64
    }

    /// Fills `offsets` and returns true, if every value has one. It looks for nothing else, which makes it twice as fast.
    #[inline(always)]
    fn find_if_clean<S: Simd>(&mut self, simd: S, steps: &[Step], offsets: &mut [[i32; LANES]]) -> bool {
        let (scale, rounder, zeros) = (Scale::new(self.decimals), self.rounder(), S::u64s::splat(simd, 0));
        let (mut least, mut most) = (S::i32s::splat(simd, i32::MAX), S::i32s::splat(simd, i32::MIN));
        // These gather the bits in which any value differs from what its digits give, and any sum from the usual one.
        let (mut wrong_values, mut wrong_sums) = (zeros, zeros);
        for (step, offsets) in steps.iter().zip(offsets) {
            for group in 0..LANES / group_len::<S>() {
                let [a, b] = load(simd, step, group);
                let [(sum_a, a_again), (sum_b, b_again)] =
                    [round::<S>(a, scale, rounder), round::<S>(b, scale, rounder)];
                wrong_values |= (a.to_bits() ^ a_again) | (b.to_bits() ^ b_again);
                wrong_sums |= (sum_a ^ Scale::ROUNDER.to_bits()) | (sum_b ^ Scale::ROUNDER.to_bits());
                let found = (sum_a.narrow(sum_b) ^ (1 << 31)).cast_signed();
                found.store_slice(part_mut::<S, _>(offsets, group));
                (least, most) = (least.min(found), most.max(found));
            }
        }
        let (least, most) = (least.reduce_min(), most.reduce_max());
        self.is_clean = (wrong_values | (wrong_sums >> 32)).simd_eq(0).all_true()
            && self.bounds[0] <= least
            && most <= self.bounds[1];
        if self.is_clean {
            self.ends = [self.ends[0].min(least), self.ends[1].max(most)];
        }
        self.is_clean
    }

    /// Sets a bit in `left_out`, a word for each step, for each value that has no offset and is not known to be `common`.
    /// Returns all those words joined.
    #[inline(always)]
    fn find_in_steps<S: Simd>(
        &mut self,
        simd: S,
        steps: &[Step],
        offsets: &mut [[i32; LANES]],
        left_out: &mut [u32],
    ) -> u32 {
        let (scale, rounder, [low, high]) = (Scale::new(self.decimals), self.rounder(), self.bounds);
        let usual_top = (Scale::ROUNDER.to_bits() >> 32) as u32;
        let (common, has_common) =
            (self.common.map_or(0, f64::to_bits), S::mask32s::splat(simd, self.common.is_some()));
        let (mut least, mut most) = (S::i32s::splat(simd, i32::MAX), S::i32s::splat(simd, i32::MIN));
        let (mut all_fit, mut any) = (S::mask32s::splat(simd, true), 0);
        for ((step, offsets), left_out) in steps.iter().zip(offsets).zip(left_out) {
            let mut done = 0;
            for group in 0..LANES / group_len::<S>() {
                let [a, b] = load(simd, step, group);
                let [(sum_a, a_again), (sum_b, b_again)] =
                    [round::<S>(a, scale, rounder), round::<S>(b, scale, rounder)];
                let is_exact = a.to_bits().simd_eq(a_again).narrow(b.to_bits().simd_eq(b_again));
                let (found, tops) =
                    ((sum_a.narrow(sum_b) ^ (1 << 31)).cast_signed(), (sum_a >> 32).narrow(sum_b >> 32));
                let fits = is_exact & tops.simd_eq(usual_top) & found.max(low).min(high).simd_eq(found);
                // `COMMON` is below every offset, so it can go into `most` as it is.
                let stored = fits.select(found, S::i32s::splat(simd, DigitFinder::COMMON));
                stored.store_slice(part_mut::<S, _>(offsets, group));
                (least, most, all_fit) =
                    (fits.select(least.min(found), least), most.max(stored), all_fit & fits);
                let is_common = has_common & a.to_bits().simd_eq(common).narrow(b.to_bits().simd_eq(common));
                done |= ((fits | is_common).to_bitmask() as u32) << (group * group_len::<S>());
            }
            (*left_out, any) = (!done, any | !done);
        }
        self.ends = [self.ends[0].min(least.reduce_min()), self.ends[1].max(most.reduce_max())];
        self.is_clean = all_fit.all_true();
        any
    }
}

/// The bits of the digits of `values` plus `rounder`, and the bits of the values that those digits stand for.
#[inline(always)]
fn round<S: Simd>(values: S::f64s, scale: Scale, rounder: f64) -> (S::u64s, S::u64s) {
    let sums = values.mul_add_precise(scale.power, rounder);
    let digits = sums - rounder;
    // This is the division by the power of ten, as the SIMD decoder of scaled codes does it.
    (sums.to_bits(), digits.mul_add_precise(scale.reciprocal, digits * scale.residue).to_bits())
}

/// Sets each of `codes` to its offset plus `shift`, or to `common_code` where the offset is [`DigitFinder::COMMON`].
pub(crate) fn shift_offsets<C: Code>(
    level: Level,
    offsets: &[i32],
    shift: u32,
    common_code: u32,
    codes: &mut [C],
) {
    vectorized!(level, {
        let (shift, common_code) = (shift, common_code);
        for (code, &offset) in codes.iter_mut().zip(offsets) {
            let is_common = offset == DigitFinder::COMMON;
            *code = C::cut(std::hint::select_unpredictable(
                is_common,
                common_code,
                (offset as u32).wrapping_add(shift),
            ));
        }
    });
}

/// Shows `visit` the place of each of `offsets` in a table, some at a time and with the index of the first. The table begins
/// at the offset `first`, and its place `last` stands for all offsets that it lacks.
pub(crate) fn for_places_in_table(
    level: Level,
    offsets: &[i32],
    first: i32,
    last: u16,
    mut visit: impl FnMut(usize, &[u16]),
) {
    let mut buffer = [0; super::BLOCK];
    for (number, offsets) in offsets.chunks(buffer.len()).enumerate() {
        let places = &mut buffer[..offsets.len()];
        find_places(level, offsets, first, last, places);
        visit(number * super::BLOCK, places);
    }
}

fn find_places(level: Level, offsets: &[i32], first: i32, last: u16, places: &mut [u16]) {
    vectorized!(level, {
        let (first, last) = (first, u32::from(last));
        places
            .iter_mut()
            .zip(offsets)
            .for_each(|(place, offset)| *place = (offset.wrapping_sub(first) as u32).min(last) as u16);
    });
}

/// Calls `work` with the index of each of `offsets` that `is_wanted`, and returns the first for which it returns false.
pub(crate) fn first_failure_among(
    level: Level,
    offsets: &[i32],
    is_wanted: impl Fn(&i32) -> bool,
    work: &mut impl FnMut(usize) -> bool,
) -> Option<usize> {
    let mut words = [0u32; STEPS_AT_ONCE];
    for (start, offsets) in (0..).step_by(STEPS_AT_ONCE * LANES).zip(offsets.chunks(STEPS_AT_ONCE * LANES)) {
        let (steps, words) = (offsets.chunks(LANES), &mut words[..offsets.len().div_ceil(LANES)]);
        vectorized!(
            level,
            for (word, step) in words.iter_mut().zip(steps) {
                *word = step
                    .iter()
                    .enumerate()
                    .fold(0, |bits, (lane, offset)| bits | u32::from(is_wanted(offset)) << lane);
            }
        );
        for (first, &word) in (start..).step_by(LANES).zip(&*words) {
            if let Some(lane) = set_bits(word).find(|lane| !work(first + lane)) {
                return Some(first + lane);
            }
        }
    }
    None
}
