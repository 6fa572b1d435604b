//! The steps of the search that are tried only when the values would otherwise become doubles.
//!
//! The usual steps judge by a sample of 32 values, and skip what would be slow to build. Giving up doubles the memory, so before
//! that a larger sample is asked, more outliers are allowed, and a dictionary may be as large as still saves memory.

use super::digits::{DigitScan, fullest_range};
use super::search::{Best, Search};
use crate::kernel::DigitFinder;
use crate::scheme::{Scaled, Scheme, special_index};
use crate::vec::plan::ranking::with_outliers_by_sample;
use crate::vec::plan::sample::{decimals_of, sample, total_len};

/// One value in this many may now be an outlier. At 16 bytes each, beside codes of 4 bytes, that is still less than doubles take.
const VALUES_FOR_AN_OUTLIER: usize = 5;

impl Search<'_> {
    pub fn try_last_resorts(&mut self) {
        let (options, len) = (self.request.options, self.request.len);
        if options.outliers {
            self.most_outliers = self.most_outliers.max(len / VALUES_FOR_AN_OUTLIER);
        }
        let mut sample = sample(self.parts, (total_len(self.parts) / 16).clamp(64, 512));
        sample.retain(|&value| special_index(value).is_none());
        // A sample may show somewhat more outliers than the whole has.
        let fewest_held = sample.len() - sample.len() / (VALUES_FOR_AN_OUTLIER - 1);
        if options.schemes.contains(Scheme::SCALED_WITH_BASE)
            && let Some(finder) = likeliest_finder(&sample, fewest_held)
        {
            self.scan = self.try_scaled_from(finder, self.parts);
        }
        if matches!(self.best, Best::Nothing)
            && options.schemes.contains(Scheme::SINGLE)
            && sample.iter().filter(|&&value| f64::from(value as f32) == value).count() >= fewest_held
            && let Some(codec) =
                with_outliers_by_sample(Scheme::SINGLE.into(), self.parts, self.most_outliers, &[])
        {
            return self.offer_codec(codec);
        }
        if matches!(self.best, Best::Nothing) {
            self.try_large_dictionary();
        }
    }
}

/// A finder for the decimals and the range that hold the most of `sample`, if that is at least `fewest` values.
fn likeliest_finder(sample: &[f64], fewest: usize) -> Option<DigitFinder> {
    let (mut exact, mut misses) = (Vec::with_capacity(sample.len()), 0);
    for &value in sample {
        match decimals_of(value, 0, Scaled::MAX_DECIMALS) {
            Some(decimals) => exact.push((decimals, value)),
            None if misses + fewest < sample.len() => misses += 1,
            None => return None,
        }
    }
    exact.sort_unstable_by_key(|&(decimals, _)| decimals);
    // A value that is exact at some number of decimals is exact at more, so each candidate is a front part of that list.
    let ends = (fewest.max(1)..=exact.len())
        .filter(|&end| exact.get(end).is_none_or(|next| next.0 > exact[end - 1].0));
    let candidates = ends.map(|end| {
        let (decimals, values) = (exact[end - 1].0, exact[..end].iter().map(|&(_, value)| value));
        let range = fullest_range(values.clone().collect(), decimals);
        (values.filter(|value| (range[0]..=range[1]).contains(value)).count(), decimals, range)
    });
    let (_, decimals, range) =
        candidates.filter(|&(held, ..)| held >= fewest).max_by_key(|&(held, ..)| held)?;
    Some(DigitScan::finder_around(range, decimals))
}
