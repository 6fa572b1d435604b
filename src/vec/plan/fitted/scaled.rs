//! The steps of the search that try scaled codes with a base.

use super::digits::{DigitScan, fullest_range};
use super::request::{cost, price_of_speed};
use super::search::{Best, Search};
use super::window::Window;
use crate::code::Width;
use crate::kernel::{DigitFinder, Source};
use crate::scheme::{Scale, Scheme, ZERO};
use crate::vec::plan::sample::total_len;

/// A scan goes on for at least this many misfits, even if none can be an outlier. They show which decimals to try next.
const LEAST_MISFITS: usize = 16;

/// Each scan after the first corrects the decimals or the range, and one correction is nearly always enough.
const MOST_SCANS: usize = 6;

impl Search<'_> {
    /// Finds the digits of the values in `parts`, and tries scaled codes that cover all those digits. Values that have no
    /// digits become outliers. If the decimals that were guessed prove wrong, it tries again with better ones.
    ///
    /// Returns the last scan, unless that gave up because too many values had no digits.
    #[inline]
    pub fn try_scaled(&mut self, parts: &[Source<'_>]) -> Option<DigitScan> {
        self.request.options.schemes.contains(Scheme::SCALED_WITH_BASE).then_some(())?;
        (!self.is_spread_too_widely()).then_some(())?;
        self.try_scaled_from(DigitScan::finder_around(self.guess.range, self.guess.decimals), parts)
    }

    /// Whether much of the sample lies outside any range that 32-bit codes could cover, as the time stamps of a long series do. A
    /// scan would then fill its table of misfits in vain, and that takes over a byte for each value.
    fn is_spread_too_widely(&self) -> bool {
        /// With a full budget of outliers, a sample of 32 would have 2.
        const TOO_MANY: usize = 14;
        let [least, most] = self.guess.range;
        if most - least < f64::from(u32::MAX) || total_len(self.parts) <= 4 * self.most_outliers {
            return false;
        }
        let mut distinct: Vec<f64> =
            self.guess.sample().iter().copied().filter(|value| value.is_finite()).collect();
        distinct.sort_unstable_by(f64::total_cmp);
        distinct.dedup();
        let [first, last] = fullest_range(distinct.clone(), 0);
        distinct.iter().filter(|&value| !(first..=last).contains(value)).count() >= TOO_MANY
    }

    /// As [`try_scaled`](Self::try_scaled), beginning with the decimals and the range of `finder`.
    #[inline]
    pub fn try_scaled_from(&mut self, mut finder: DigitFinder, parts: &[Source<'_>]) -> Option<DigitScan> {
        for _ in 0..MOST_SCANS {
            let scan = DigitScan::of(parts, finder, self.most_outliers.max(LEAST_MISFITS));
            if scan.is_whole {
                self.offer(scan.window(), scan.misfits());
                if scan.misfits().is_empty() {
                    return Some(scan);
                }
                scan.wider_windows().into_iter().for_each(|window| self.offer(window, scan.misfits()));
            }
            match scan.better_finder(parts) {
                Some(better) => finder = better,
                None => return scan.is_whole.then_some(scan),
            }
        }
        None
    }

    /// Makes `window` the best if it is cheaper. Its outliers are among `odd_values`.
    #[inline]
    fn offer(&mut self, window: Window, odd_values: &[f64]) {
        let (request, options) = (self.request, self.request.options);
        for window in [window.with_ordinary_zero(), Some(window)].into_iter().flatten() {
            let spare = request.codes_to_spare(window.span() + window.outliers as u64);
            let roomy = Window { last: window.last + spare as i64, ..window };
            let narrowest = |window: Window| window.narrowest(options, request.least_width);
            let Some(width) = narrowest(roomy).or_else(|| narrowest(window)) else { continue };
            // Frequent outliers are slow to read. Packed codes can be rid of them for one more bit, which is worth that.
            let is_slow =
                options.packs && window.outliers > 0 && window.outliers_among(self.guess.sample()) > 1;
            let cost = cost(request.len, width, window.outliers) + if is_slow { request.len / 8 } else { 0 };
            if cost < self.to_beat && window.outliers <= self.most_outliers {
                (self.best, self.to_beat) = (
                    Best::Scaled(
                        window,
                        width,
                        if window.outliers > 0 { odd_values.to_vec() } else { Vec::new() },
                    ),
                    cost,
                );
            }
        }
    }

    /// Tries the windows that leave out the least and the greatest of the distinct `values`, as outliers. A dictionary of
    /// them costs `dictionary_cost`.
    pub fn try_scaled_on_distinct(&mut self, values: &[f64], dictionary_cost: usize) {
        let (len, options) = (self.request.len, self.request.options);
        let narrowest = options.width_for(values.len() as u64).unwrap_or(Width::B32);
        // No scaled codes can be narrower than a dictionary's, so they can save only its entries.
        let could_save = dictionary_cost.saturating_sub(cost(len, narrowest, 0));
        let is_mostly_misfits = 2 * self.guess.misfits.count_ones() as usize > self.guess.sample().len();
        if dictionary_cost != usize::MAX
            && (could_save < price_of_speed(len) && self.scan.is_none() || is_mostly_misfits)
        {
            return;
        }
        let of_all = self.scan.as_ref().map(DigitScan::window);
        let Some(window) = of_all.or_else(|| Some(self.try_scaled(&[Source::Values(values)])?.window()))
        else {
            return;
        };
        // Zero is never an outlier. It is left to `offer`, which tries it both as an ordinary value and as a special one.
        let zero = if values.iter().any(|value| value.to_bits() == 0) { ZERO } else { 0 };
        let (window, mut digits) = (Window { specials: window.specials | zero, ..window }, Vec::new());
        for width in options.widths().rev().take_while(|&width| width >= narrowest) {
            let entries_saved = self.affordable(width).unwrap_or(0).min(self.most_outliers);
            if entries_saved <= window.outliers || cost(len, width, window.outliers + 1) >= dictionary_cost {
                continue;
            }
            if digits.is_empty() {
                digits = window.digits_of(values);
            }
            window
                .slide(&digits, width, options, entries_saved)
                .into_iter()
                .for_each(|window| self.offer(window, values));
        }
    }

    /// How many digits a range of values spans at the decimals that were guessed, unless it is empty.
    pub fn span_of(&self, [least, most]: [f64; 2]) -> Option<u64> {
        (least <= most).then(|| ((most - least) * Scale::power(self.guess.decimals) + 1.0) as u64)
    }

    /// If a few far values have made the codes much wider than the sample needs, tries them as outliers. It is for columns
    /// with too many distinct values to list.
    pub fn try_window_of_sample(&mut self) {
        self.try_window_around(self.guess.range);
        // The sample may have had one of the far values itself. If packed codes take all 32 bits, a larger one is asked too.
        if self.request.options.packs && matches!(self.best, Best::Scaled(_, Width::B32, _)) {
            let mut sample = self.request.larger_sample();
            sample.retain(|value| value.is_finite());
            sample.sort_unstable_by(f64::total_cmp);
            if let [least, .., most] = sample[sample.len() / 32..sample.len() - sample.len() / 32] {
                self.try_window_around([least, most]);
            }
        }
    }

    /// If a few values of the sample have more decimals than the rest, tries such values as outliers. Like
    /// [`try_window_of_sample`](Self::try_window_of_sample), it is for columns with too many distinct values to list.
    pub fn try_usual_decimals(&mut self) {
        let (Best::Scaled(..), Some(decimals)) = (&self.best, self.guess.usual_decimals()) else { return };
        let finder = DigitScan::finder_around(self.guess.range, decimals);
        let scan = DigitScan::of(self.parts, finder, self.most_outliers);
        if scan.is_whole {
            self.offer(scan.window(), scan.misfits());
        }
    }

    /// Tries the window around `range`, with the values far from it as outliers.
    fn try_window_around(&mut self, range: [f64; 2]) {
        /// The window is this many times as wide as the sample's, which has seldom met the true ends.
        const MARGIN: u64 = 4;
        let options = self.request.options;
        let (Some(whole), Some(span)) = (self.scan.as_ref().map(DigitScan::window), self.span_of(range))
        else {
            return;
        };
        let Some(width) = options.width_for(span.saturating_mul(MARGIN)) else { return };
        let most_outliers =
            self.affordable(width).unwrap_or(0).min(self.most_outliers).min(width.code_count() as usize / 8);
        if most_outliers <= whole.outliers || whole.decimals != self.guess.decimals {
            return;
        }
        // A seventh of the codes is left for the outliers and special values. The others go around the sample, but not past
        // the true ends.
        let count = (width.code_count() - width.code_count() / 7) as i64;
        let pivot = DigitScan::finder_around(range, whole.decimals).pivot;
        let first = (pivot - count / 2).min(whole.last - count).max(whole.first);
        let [least, most] = DigitFinder::NO_BOUNDS.map(i64::from);
        let bounds = [first, first + count].map(|digits| (digits - pivot).clamp(least, most) as i32);
        let scan = DigitScan::of(self.parts, DigitFinder::new(whole.decimals, pivot, bounds), most_outliers);
        if scan.is_whole {
            self.offer(scan.window(), scan.misfits());
        }
    }
}
