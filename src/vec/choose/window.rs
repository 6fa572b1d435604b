//! Fitting [`Scaled`] to a set of values: the decimals, and the *window* of digits that its codes cover.

use crate::code::Width;
use crate::scheme::{SPECIALS, Scaled, special_index};

/// A way to hold a set of values as scaled integers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    width: Width,
    decimals: u8,
    /// The least and greatest digits that must have ordinary codes.
    first: i64,
    last: i64,
    /// The reserved codes that it must have.
    reserved: u64,
    pub outliers: usize,
}

/// For each of `[Width::B8, Width::B16, Width::B32]`, the window with the fewest outliers, if that is at most `budget`. The values are
/// distinct and in rising order.
pub(super) fn best_windows(values: &[f64], budget: usize) -> [Option<Window>; 3] {
    // Zero can have an ordinary code or a reserved one, so it is left out here, and tried both ways.
    let (mut numbers, mut has_zero, mut special_codes) = (Vec::with_capacity(values.len()), false, 0);
    for &value in values {
        match special_index(value) {
            Some(_) if value.to_bits() == 0 => has_zero = true,
            Some(index) => special_codes = special_codes.max(index as u64 + 1),
            None => numbers.push(value),
        }
    }
    let mut best: [Option<Window>; 3] = [None; 3];
    let (mut unheld, mut digits) = (numbers.clone(), Vec::with_capacity(numbers.len()));
    for decimals in 0..=Scaled::MAX_DECIMALS {
        // More decimals are worth a look only if they hold something that fewer did not.
        let before = unheld.len();
        unheld.retain(|&value| Scaled::digits(value, decimals).is_none());
        if unheld.len() > budget || unheld.len() == before && decimals > 0 {
            continue;
        }
        digits.clear();
        digits.extend(numbers.iter().filter_map(|&value| Scaled::digits(value, decimals)));
        let ends = || digits.first().into_iter().chain(digits.last()).copied().chain(has_zero.then_some(0));
        let (first, last) = (ends().min().unwrap_or(0), ends().max().unwrap_or(0));
        for (best, width) in best.iter_mut().zip([Width::B8, Width::B16, Width::B32]) {
            let whole = Window { width, decimals, first, last, reserved: special_codes, outliers: 0 };
            let window = match digits.len() == numbers.len() && whole.fits() {
                true => Some(whole),
                false => slide(whole, &digits, numbers.len(), budget),
            };
            *best = best.iter().copied().chain(window).min_by_key(|window| window.outliers);
        }
        if unheld.is_empty() {
            break;
        }
    }
    best
}

/// The window like `model` that covers the most of `digits`, when all other of `count` values are outliers.
fn slide(model: Window, digits: &[i64], count: usize, budget: usize) -> Option<Window> {
    let window = |first: i64, last: i64, covered: usize| {
        let outliers = count - covered;
        Window { first, last, reserved: (SPECIALS.len() + outliers) as u64, outliers, ..model }
    };
    let mut best = Some(window(0, 0, 0)).filter(|window| count <= budget && window.fits());
    // Only a window that covers more than the best so far is tried, so this takes one pass.
    let mut covered = count.saturating_sub(budget).max(1);
    let mut start = 0;
    while start + covered <= digits.len() {
        let wider = window(digits[start], digits[start + covered - 1], covered);
        if wider.fits() {
            (best, covered) = (Some(wider), covered + 1);
        } else {
            start += 1;
        }
    }
    best
}

impl Window {
    fn span(self) -> u64 {
        self.last.abs_diff(self.first) + 1
    }

    /// Codes are reserved in 256ths of them all.
    fn unit(self) -> u64 {
        self.width.code_count() / 256
    }

    fn fits(self) -> bool {
        self.span() + self.reserved.next_multiple_of(self.unit()) <= self.width.code_count()
    }

    /// The constants for a vector of `len` values. The codes to spare go to later outliers and to either side of the
    /// window, most of them to the side of `misfit`, as a series that drifts goes on drifting.
    pub fn place(self, len: usize, misfit: Option<f64>) -> Scaled {
        let (count, unit) = (self.width.code_count(), self.unit());
        let spare = count - self.span();
        let needed = (SPECIALS.len() + self.outliers) as u64;
        let wanted = needed + (spare.saturating_sub(needed) / 3).min(len as u64 / 8 + 64);
        let units = wanted.div_ceil(unit).min(spare / unit);
        let slack = spare - units * unit;
        let below = match misfit.and_then(|misfit| Scaled::digits(misfit, self.decimals)) {
            // A constant gets the code zero if it can, so that filling a vector with it touches no page.
            _ if self.span() == 1 => slack.min(count / 2),
            Some(digits) if digits >= self.last => slack / 8,
            Some(digits) if digits <= self.first => slack - slack / 8,
            _ => slack / 2,
        };
        let base = self.first + (count / 2) as i64 - below as i64;
        let highest = (i64::from(self.width.greatest_code()) - (units * unit) as i64) as i32;
        Scaled { base: base as f64, decimals: self.decimals, width: self.width, highest }
    }
}
