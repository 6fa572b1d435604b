//! A sample of whole blocks, and what it suggests about the rule for them.

use smallvec::SmallVec;

use crate::blocks::{self, BLOCK_LEN};
use crate::kernel::{self, Level, Source};
use crate::scheme::{NA, Numbering, Rule, Scaled, special_index};
use crate::vec::plan::sample::decimals_of;

/// What each block takes as its share of a page.
const PAGE_BYTES_FOR_A_BLOCK: usize = 2;

/// Whole blocks from all over some values.
pub(super) struct Sample(SmallVec<[f64; 4 * BLOCK_LEN]>);

impl Sample {
    pub fn of(values: Source<'_>, count: usize) -> Sample {
        let (whole, mut sample) = (values.len() / BLOCK_LEN, SmallVec::new());
        let count = count.min(whole);
        sample.resize(count * BLOCK_LEN, 0.0);
        for (number, out) in sample.chunks_mut(BLOCK_LEN).enumerate() {
            // Each is at a different place within its stretch, so that periodic data does not show just one phase.
            let within = (number as f64 * 0.618 + 0.5).fract();
            let start = (((number as f64 + within) * whole as f64 / count as f64) as usize).min(whole - 1)
                * BLOCK_LEN;
            kernel::copy(Level::current(), values.slice(start..start + BLOCK_LEN), out);
        }
        Sample(sample)
    }

    /// A few values of each block, leaving out the special ones. Of sparse data it takes each value that is not special.
    fn some(&self) -> impl Iterator<Item = f64> + Clone {
        let first_of =
            |stretch: &[f64]| stretch.iter().copied().find(|&value| special_index(value).is_none());
        self.0.chunks(BLOCK_LEN / 8).filter_map(first_of)
    }

    pub fn is_mostly(&self, holds: impl Fn(f64) -> bool) -> bool {
        4 * self.some().filter(|&value| holds(value)).count() >= 3 * self.some().count()
    }

    /// The first NaN of the sample that is a special value. Without one it is -0 if that occurs, which is how bit64 of R writes a
    /// missing integer, and otherwise NA.
    pub fn likeliest_missing(&self) -> f64 {
        let is_odd = |value: f64| value.is_nan() | (value.to_bits() == 1 << 63);
        let stretches =
            self.0.chunks(32).filter(|stretch| stretch.iter().fold(false, |any, &value| any | is_odd(value)));
        let mut odd =
            stretches.flatten().copied().filter(|&value| is_odd(value) && special_index(value).is_some());
        odd.clone().find(|value| value.is_nan()).or(odd.next()).unwrap_or(NA)
    }

    /// The numberings by digits that are worth a bid: with the decimals that nearly all values need, and with those that seven
    /// in eight need, as it can be cheaper to keep a few values apart than to give all of them more digits.
    pub fn digits(&self) -> SmallVec<[Numbering; 2]> {
        let mut counts = [0; Scaled::MAX_DECIMALS as usize + 1];
        let mut total = 0;
        for value in self.some() {
            total += 1;
            fewest_decimals(value).into_iter().for_each(|decimals| counts[usize::from(decimals)] += 1);
        }
        let exact: usize = counts.iter().sum();
        let decimals_for =
            |count: usize| (0..counts.len()).find(|&most| counts[..=most].iter().sum::<usize>() >= count);
        let mut choices: SmallVec<[usize; 2]> =
            [exact - exact / 100, exact - exact / 8].into_iter().filter_map(decimals_for).collect();
        choices.dedup();
        choices.retain(|_| 2 * exact >= total);
        choices
            .into_iter()
            .map(|decimals| Numbering::Digits { decimals: decimals as u8, step: self.step(decimals as u8) })
            .collect()
    }

    /// The greatest whole number that divides the digits of every value of the sample that has digits at `decimals`.
    fn step(&self, decimals: u8) -> f64 {
        let (mut rule, mut step) =
            (Rule { numbering: Numbering::Digits { decimals, step: 1.0 }, missing: NA }, 0u64);
        // The values from all over come first, as they usually bring the step down to 1 at once.
        for value in self.some().chain(self.0.iter().copied()) {
            let is_large_whole = decimals == 0 && (Rule::MOST as f64..i64::MAX as f64).contains(&value.abs());
            let digits = if is_large_whole {
                Some(value as i64)
            } else {
                rule.int(value).filter(|&int| Rule::is_ordinary(int))
            };
            let mut rest = digits.unwrap_or(0).unsigned_abs();
            while step > 0 && rest % step > 0 {
                (rest, step) = (step, rest % step);
            }
            step = if step == 0 { rest } else { step };
            if step == 1 {
                break;
            }
        }
        // One value repeated says nothing of the step between values.
        let is_varied = self.some().any(|value| Some(value) != self.some().next());
        if is_varied && step <= Rule::MOST as u64 { step.max(1) as f64 } else { 1.0 }
    }

    /// Whether a sorted dictionary of `entries` is worth making for a bid. It is if a quarter of the blocks have many repeats or
    /// missing values, or have most of their values among a quarter of the entries.
    pub fn may_gain_from(&self, entries: &[f64]) -> bool {
        let some_entries = entries.iter().step_by(entries.len().div_ceil(64).max(1));
        let is_promising = |block: &&[f64]| {
            let repeats = block.iter().zip(&block[1..]).filter(|(a, b)| a.to_bits() == b.to_bits()).count();
            let mut some: [f64; 16] = std::array::from_fn(|at| block[at * (BLOCK_LEN / 16) + at % 7]);
            some.sort_unstable_by(f64::total_cmp);
            let usual = some[1]..=some[14];
            repeats >= BLOCK_LEN / 8
                || 4 * some_entries.clone().filter(|&entry| usual.contains(entry)).count()
                    <= some_entries.len()
        };
        !entries.is_empty()
            && 4 * self.0.chunks(BLOCK_LEN).filter(is_promising).count() * BLOCK_LEN >= self.0.len()
    }

    /// The bytes that `len` such values take by `rule`, if that is at most `most`.
    pub fn bytes(&self, rule: &mut Rule, len: usize, most: usize) -> Option<usize> {
        let (level, ints, scale) = (Level::current(), &mut [0; BLOCK_LEN], len as f64 / self.0.len() as f64);
        let mut total = 0;
        for values in self.0.chunks(BLOCK_LEN) {
            (kernel::to_ints(level, rule, values, ints) == BLOCK_LEN).then_some(())?;
            total += blocks::cost(level, ints) + PAGE_BYTES_FOR_A_BLOCK;
            (total as f64 * scale <= most as f64).then_some(())?;
        }
        (total > 0).then_some((total as f64 * scale) as usize)
    }
}

/// The fewest decimals at which `value` is a whole number over a power of ten.
fn fewest_decimals(value: f64) -> Option<u8> {
    if value.abs() >= Rule::MOST as f64 / 2.0 {
        return (value.abs() < i64::MAX as f64 && value == (value as i64) as f64).then_some(0);
    }
    decimals_of(value, 0, Scaled::MAX_DECIMALS)
}
