//! What a small sample suggests about a column: how many decimals it has, and whether scaled codes will suit it at all.

use smallvec::SmallVec;

use crate::kernel::Source;
use crate::scheme::{Scale, Scaled, special_index};
use crate::vec::plan::sample::{decimals_of, for_each_sampled, total_len};

/// The most values in the sample. A wrong guess costs only time, as every value is checked afterwards.
const SAMPLED: usize = 32;

/// A short column gives one value in this many to the sample, so that guessing stays a small part of the work.
const VALUES_FOR_ONE_SAMPLED: usize = 16;

pub(super) struct Guess {
    sample: [f64; SAMPLED],
    count: usize,
    /// The fewest decimals that hold all of the sample that scaled codes could hold.
    pub decimals: u8,
    /// The least and the greatest of those values, leaving out zero. Without any, the first is the greater.
    pub range: [f64; 2],
    /// A bit for each value of the sample that is neither one of those nor a special value.
    pub misfits: u32,
}

impl Guess {
    #[inline(always)]
    pub fn of(parts: &[Source<'_>]) -> Guess {
        let mut guess = Guess { sample: [0.0; SAMPLED], count: 0, decimals: 0, range: NO_RANGE, misfits: 0 };
        guess.make(parts);
        guess
    }

    fn make(&mut self, parts: &[Source<'_>]) {
        let mut whole = NO_RANGE;
        for_each_sampled(parts, (total_len(parts) / VALUES_FOR_ONE_SAMPLED).clamp(4, SAMPLED), |value| {
            (self.sample[self.count], self.count) = (value, self.count + 1);
            whole = if special_index(value).is_none() { widened(whole, value) } else { whole };
        });
        self.fit(whole);
        if self.misfits != 0 && most_decimals(whole) < Scaled::MAX_DECIMALS {
            // One far value may have made the range so wide that no decimals fit in it. The middle half has none.
            let mut sorted: SmallVec<[f64; SAMPLED]> =
                self.sample().iter().copied().filter(|&value| special_index(value).is_none()).collect();
            sorted.sort_unstable_by(f64::total_cmp);
            let middle = [sorted[sorted.len() / 4], sorted[sorted.len() * 3 / 4]];
            if middle[0] < middle[1] && most_decimals(middle) > most_decimals(whole) + 1 {
                self.fit(middle);
            }
        }
    }

    #[inline]
    pub fn sample(&self) -> &[f64] {
        &self.sample[..self.count]
    }

    /// Finds the decimals, up to the most at which 32-bit codes could cover `range`.
    fn fit(&mut self, range: [f64; 2]) {
        let (most, mut decimals, mut fitting, mut misfits) = (most_decimals(range), 0, NO_RANGE, 0);
        for (at, &value) in
            self.sample().iter().enumerate().filter(|&(_, &value)| special_index(value).is_none())
        {
            match decimals_of(value, decimals, most) {
                Some(needed) => (decimals, fitting) = (needed, widened(fitting, value)),
                None => misfits |= 1 << at,
            }
        }
        (self.decimals, self.range, self.misfits) = (decimals, fitting, misfits);
    }

    /// Fewer decimals than were guessed, if those hold all but one in 10 of the values in the sample that are not special.
    pub fn usual_decimals(&self) -> Option<u8> {
        let ordinary = || self.sample().iter().filter(|&&value| special_index(value).is_none());
        let most_misses = ordinary().count() / 10;
        let holds_most = |&decimals: &u8| {
            ordinary().filter(|&&value| Scaled::digits(value, decimals).is_none()).nth(most_misses).is_none()
        };
        (0..self.decimals).rev().take_while(holds_most).last()
    }

    /// A bit for each value of the sample that differs from all before it.
    pub fn first_occurrences(&self) -> u32 {
        let sample = self.sample();
        let is_new = |at: usize| {
            sample[..at].iter().fold(true, |is_new, old| is_new & (old.to_bits() != sample[at].to_bits()))
        };
        (0..sample.len()).fold(0, |bits, at| bits | u32::from(is_new(at)) << at)
    }
}

/// Whether a sample of `values` has so many that are not decimals that they cannot all be outliers.
pub(in crate::vec::plan) fn seem_to_need_entries(values: &[f64]) -> bool {
    let guess = Guess::of(&[Source::Values(values)]);
    4 * guess.misfits.count_ones() as usize > guess.sample().len()
}

pub(super) const NO_RANGE: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

/// `range`, made to include `value` unless that is NaN.
#[inline]
pub(super) fn widened([least, most]: [f64; 2], value: f64) -> [f64; 2] {
    [if value < least { value } else { least }, if value > most { value } else { most }]
}

/// The most decimals at which the values in `range` take no more than 2³² different digits.
#[inline]
pub(super) fn most_decimals([least, most]: [f64; 2]) -> u8 {
    // A bit is 1233/4096 of a decimal, so this estimate is right or one too many.
    let exponent = ((most - least).max(0.0).to_bits() >> 52) as i32 - 1023;
    let decimals = (((32 - exponent) * 1233) >> 12).clamp(0, Scaled::MAX_DECIMALS.into()) as u8;
    decimals.saturating_sub(u8::from((most - least) * Scale::power(decimals) >= (1u64 << 32) as f64))
}
