//! Fitting [`Scaled`] to some values. Its ordinary codes cover a *window* of digits: with two decimals, the window from
//! -500 to 2137 has every value from -5.00 to 21.37.

use crate::code::Width;
use crate::scheme::{AnyKind, Codec, Kind, SPECIALS, Scaled, SpecialSet, ZERO, special_index};
use crate::vec::options::Options;

/// What scaled codes must hold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub decimals: u8,
    /// The least and greatest digits that need ordinary codes.
    pub first: i64,
    pub last: i64,
    /// The special values and the number of outliers that need reserved codes.
    pub specials: SpecialSet,
    pub outliers: usize,
}

impl Window {
    #[inline]
    pub fn span(self) -> u64 {
        self.last.abs_diff(self.first) + 1
    }

    /// This window, made to give zero an ordinary code if it occurs.
    #[inline]
    pub fn with_ordinary_zero(self) -> Option<Window> {
        let (first, last) = (self.first.min(0), self.last.max(0));
        (self.specials & ZERO != 0).then_some(Window { first, last, specials: self.specials & !ZERO, ..self })
    }

    fn covers(self, value: f64) -> bool {
        Scaled::digits(value, self.decimals).is_some_and(|digits| (self.first..=self.last).contains(&digits))
    }

    /// The digits of those `values` that it covers, in rising order and without zero. The window must have been made
    /// for these very values.
    pub fn digits_of(self, values: &[f64]) -> Vec<i64> {
        let mut all = Vec::with_capacity(values.len());
        for &value in values {
            let digits = match self.outliers {
                // With no outliers, the digits need no check. Those of a special value come out as zero, or outside the window.
                0 => Some(Scaled::nearest_digits(value, self.decimals)),
                _ => Scaled::digits(value, self.decimals),
            };
            all.extend(digits.filter(|&digits| digits != 0 && (self.first..=self.last).contains(&digits)));
        }
        all.sort_unstable();
        all
    }

    /// How many of `values` would be outliers.
    pub fn outliers_among(self, values: &[f64]) -> usize {
        values.iter().filter(|&&value| special_index(value).is_none() && !self.covers(value)).count()
    }

    /// The reserved codes that it needs. Without packing, each special value has a fixed index and the outliers follow all
    /// eleven, so there may be codes between them that stand for nothing.
    #[inline]
    fn reserved(self, options: Options) -> u64 {
        (match self.outliers {
            _ if options.packs => self.specials.count_ones() as usize + self.outliers,
            0 => (SpecialSet::BITS - self.specials.leading_zeros()) as usize,
            _ => SPECIALS.len() + self.outliers,
        }) as u64
    }

    #[inline(always)]
    pub fn fits(self, width: Width, options: Options) -> bool {
        self.span() + rounded_up(self.reserved(options), unit_shift(width, options)) <= width.code_count()
    }

    /// The narrowest width that `options` allow, from `least` on, whose codes are enough.
    #[inline(always)]
    pub fn narrowest(self, options: Options, least: Width) -> Option<Width> {
        let width = options.width_for(self.span() + self.reserved(options))?.max(options.width_from(least));
        if self.fits(width, options) {
            Some(width)
        } else {
            (width < Width::B32).then(|| options.width_for(width.code_count() + 1))?
        }
    }

    /// The constants for a vector of `len` values. The codes to spare go to later outliers and to either side of the
    /// window. Most go to the side of `misfit`, the value that called for new codes, as a series that drifts goes on
    /// drifting.
    #[inline(always)]
    pub fn place(self, width: Width, options: Options, len: usize, misfit: Option<f64>) -> Scaled {
        let (spare, shift) = (width.code_count() - self.span(), unit_shift(width, options));
        let needed =
            if options.packs { self.reserved(options) } else { (SPECIALS.len() + self.outliers) as u64 };
        // Later outliers get a third of the spare codes, or nearly all the packed ones if the misfit is itself an outlier.
        // They never need more than twice their budget.
        let (unneeded, is_outlier) =
            (spare.saturating_sub(needed), self.outliers_among(misfit.as_slice()) > 0);
        let share = if options.packs && is_outlier { unneeded - unneeded / 16 } else { unneeded.div_ceil(3) };
        let wanted = needed + share.min(len as u64 / 8 + 64);
        let reserved = rounded_up(wanted, shift).min(spare >> shift << shift);
        let slack = spare - reserved;
        let below = match misfit.and_then(|misfit| Scaled::digits(misfit, self.decimals)) {
            // A constant gets the code zero if it can, so that filling a vector with it touches no page.
            _ if self.span() == 1 => slack.min(width.least_code().unsigned_abs().into()),
            Some(digits) if digits >= self.last => slack / 8,
            Some(digits) if digits <= self.first => slack - slack / 8,
            _ => slack / 2,
        };
        let base = self.first - below as i64 - i64::from(width.least_code());
        let highest = (i64::from(width.greatest_code()) - reserved as i64) as i32;
        Scaled::with_base(width, self.decimals, highest, base as f64)
    }

    /// A codec of `kind`, which was placed for this window. It has no literals yet.
    #[inline(always)]
    pub fn codec(self, kind: Scaled, options: Options) -> Codec {
        let any = AnyKind::Scaled(kind);
        let covers_zero =
            (f64::from(kind.width().least_code())..=f64::from(kind.highest)).contains(&-kind.base);
        let specials = if covers_zero { self.specials & !ZERO } else { self.specials };
        if options.packs { Codec::with_only(any, specials) } else { Codec::of(any) }
    }

    /// The window of `width` that covers the most of `digits`, which are distinct and rise. This window covers them all,
    /// and the others become outliers, of which there may be `most_outliers` in all.
    pub fn slide(
        self,
        digits: &[i64],
        width: Width,
        options: Options,
        most_outliers: usize,
    ) -> Option<Window> {
        let (all, mut best, mut start) = (digits.len() + self.outliers, None, 0);
        // Only a window that covers more than the best so far is tried, so this takes one pass.
        let mut covered = all.saturating_sub(most_outliers).max(1);
        while start + covered <= digits.len() {
            let window = Window {
                first: digits[start],
                last: digits[start + covered - 1],
                outliers: all - covered,
                ..self
            };
            if window.fits(width, options) {
                (best, covered) = (Some(window), covered + 1);
            } else {
                start += 1;
            }
        }
        best
    }
}

/// Codes are reserved in multiples of 2 to this power. Without packing that is a 256th of them all, as version 1 of the
/// stored form has only one byte to say how many.
#[inline]
fn unit_shift(width: Width, options: Options) -> usize {
    if options.packs { 0 } else { width.bits() - 8 }
}

#[inline]
fn rounded_up(count: u64, shift: usize) -> u64 {
    (count + (1 << shift) - 1) >> shift << shift
}
