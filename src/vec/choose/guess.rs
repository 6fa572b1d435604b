//! What a small sample suggests about a column: how many decimals it has, and whether scaled codes will suit it at all.

use smallvec::SmallVec;

use super::{sample, total_len};
use crate::kernel::Source;
use crate::scheme::{Scale, Scaled, special_index};

/// The most values in the sample. A wrong guess costs only time, as every value is checked afterwards.
const SAMPLED: usize = 32;

/// A short column gives one value in this many to the sample, so that guessing stays a small part of the work.
const VALUES_FOR_ONE_SAMPLED: usize = 16;

pub(super) struct Guess {
    pub sample: SmallVec<[f64; SAMPLED]>,
    /// The fewest decimals that hold all of the sample that scaled codes could hold.
    pub decimals: u8,
    /// The least and the greatest of those values, leaving out zero. Without any, the first is the greater.
    pub range: [f64; 2],
    /// How many of the sample are neither those nor special values.
    pub misfits: usize,
}

impl Guess {
    pub fn of(parts: &[Source<'_>]) -> Guess {
        let count = (total_len(parts) / VALUES_FOR_ONE_SAMPLED).clamp(4, SAMPLED);
        let mut guess = Guess { sample: SmallVec::new(), decimals: 0, range: NO_RANGE, misfits: 0 };
        sample(parts, count).for_each(|value| guess.sample.push(value));
        let whole = guess.numbers().fold(NO_RANGE, widened);
        guess.fit(whole);
        if guess.misfits > 0 && most_decimals(whole) < Scaled::MAX_DECIMALS {
            // One far value may have made the range so wide that no decimals fit in it. The middle half has none.
            let mut sorted: SmallVec<[f64; SAMPLED]> = guess.numbers().collect();
            sorted.sort_unstable_by(f64::total_cmp);
            let middle = [sorted[sorted.len() / 4], sorted[sorted.len() * 3 / 4]];
            if middle[0] < middle[1] && most_decimals(middle) > most_decimals(whole) + 1 {
                guess.fit(middle);
            }
        }
        guess
    }

    /// The sample without its special values.
    fn numbers(&self) -> impl Iterator<Item = f64> {
        self.sample.iter().copied().filter(|&value| special_index(value).is_none())
    }

    /// Finds the decimals, up to the most at which 32-bit codes could cover `range`.
    fn fit(&mut self, range: [f64; 2]) {
        let (most, mut decimals, mut fitting, mut misfits) = (most_decimals(range), 0, NO_RANGE, 0);
        for value in self.numbers() {
            match decimals_of(value, decimals, most) {
                Some(needed) => (decimals, fitting) = (needed, widened(fitting, value)),
                None => misfits += 1,
            }
        }
        (self.decimals, self.range, self.misfits) = (decimals, fitting, misfits);
    }

    /// How many different values the sample has.
    pub fn distinct(&self) -> usize {
        let is_new = |&at: &usize| {
            self.sample[..at]
                .iter()
                .fold(true, |is_new, old| is_new & (old.to_bits() != self.sample[at].to_bits()))
        };
        (0..self.sample.len()).filter(is_new).count()
    }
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
    let fits = |&decimals: &u8| (most - least) * Scale::power(decimals) < (1u64 << 32) as f64;
    (1..=Scaled::MAX_DECIMALS).take_while(fits).count() as u8
}

/// The fewest decimals, from `least` up to `most`, at which `value` is a whole number over a power of ten.
#[inline]
pub(super) fn decimals_of(value: f64, least: u8, most: u8) -> Option<u8> {
    let is_exact = |&decimals: &u8| Scaled::digits(value, decimals).is_some();
    if is_exact(&least) {
        return Some(least);
    }
    // One test at the most decimals rules out a value such as π, which would otherwise be tried at each.
    let has_room = |&decimals: &u8| value.abs() * Scale::power(decimals) <= Scaled::MOST_DIGITS as f64;
    let most = (least + 1..=most).rev().find(has_room).filter(is_exact)?;
    (least + 1..=most).find(is_exact)
}
