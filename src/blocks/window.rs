//! Choosing the base and the width of a block's codes, and so which of its values become patches.
//!
//! The search starts with a window that holds every number. It halves the window around the median of a small sample
//! for as long as the bits that are saved could pay for the patches.

use std::ops::{Add, BitOr};

use super::head::MOST_PATCHES;
use crate::code::fields;
use crate::level::{Level, vectorized};

/// How many numbers of a block are looked at to guess where most of them lie.
pub(super) const SAMPLE_LEN: usize = 9;

/// A value less the least in its block. It is a `u32` where that has room, which makes each pass much quicker.
pub(super) trait Number:
    Copy + Ord + Into<u64> + From<bool> + Add<Output = Self> + BitOr<Output = Self>
{
    const ZERO: Self;
    /// Stands for a missing value. It is greater than every other number.
    const ABSENT: Self;

    /// The low bits of `number`.
    fn cut(number: u64) -> Self;

    fn wrapping_sub(self, other: Self) -> Self;
}

macro_rules! numbers {
    ($($type:ty),*) => {$(
        impl Number for $type {
            const ZERO: $type = 0;
            const ABSENT: $type = <$type>::MAX;

            #[inline(always)]
            fn cut(number: u64) -> $type {
                number as $type
            }

            #[inline(always)]
            fn wrapping_sub(self, other: $type) -> $type {
                <$type>::wrapping_sub(self, other)
            }
        }
    )*};
}

numbers!(u32, u64);

/// The numbers that lie in some range.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub count: usize,
    pub least: u64,
    pub greatest: u64,
}

impl Extent {
    /// Of the `numbers` from `first` to `first + span`. If there are none, only the count means anything.
    pub fn within<N: Number>(level: Level, numbers: &[N], first: u64, span: u64) -> Extent {
        let (start, span) = (N::cut(first), N::cut(span));
        let (count, least, greatest) = vectorized!(level, {
            let (mut count, mut least, mut greatest) = (N::ZERO, N::ABSENT, N::ZERO);
            for &number in numbers {
                // A number below the range wraps around to above it.
                let above = number.wrapping_sub(start);
                count = count + N::from(above <= span);
                least = least.min(above);
                greatest = greatest.max(if above <= span { above } else { N::ZERO });
            }
            (count, least, greatest)
        });
        Extent {
            count: count.into() as usize,
            least: first.wrapping_add(least.into()),
            greatest: first + greatest.into(),
        }
    }

    /// Of all the `numbers` that are not absent.
    pub fn of<N: Number>(level: Level, numbers: &[N]) -> Extent {
        Extent::within(level, numbers, 0, N::ABSENT.into() - 1)
    }
}

/// What a window has to serve.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    /// How many codes there will be.
    pub codes: usize,
    /// How many places need a code or a patch, and how many of those are missing.
    pub places: usize,
    pub missing: usize,
    /// The bytes that a patch is taken to cost.
    pub patch_price: usize,
}

/// The numbers that get codes.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub extent: Extent,
    pub width: u8,
    pub has_missing: bool,
    pub patches: usize,
    /// The bytes of the codes, and the price of the patches.
    pub price: usize,
}

impl Demand {
    /// The window that gives codes to `extent`. Missing values get a code too, unless patches for them cost less.
    #[inline]
    pub fn window(self, extent: Extent) -> Window {
        let window = |has_missing: bool| {
            let width =
                fields::width_for((extent.greatest - extent.least).saturating_add(has_missing.into()));
            let patches = self.places - extent.count - if has_missing { self.missing } else { 0 };
            debug_assert!(patches <= MOST_PATCHES);
            let price = fields::bytes_for(width, self.codes) + patches * self.patch_price;
            Window { extent, width, has_missing, patches, price }
        };
        if self.missing == 0 { window(false) } else { window(true).or_cheaper(window(false)) }
    }

    /// The cheapest window that the search finds for `numbers`. Their extent is `all`, which is not empty.
    pub fn search<N: Number>(self, level: Level, numbers: &[N], all: Extent) -> Window {
        let (mut best, mut extent) = (self.window(all), all);
        let sorted = sorted(sample_places(numbers.len()).map(|place| numbers[place].into()));
        let sample = &sorted[..sorted.iter().filter(|&&number| number != N::ABSENT.into()).count()];
        let (median, least_width) = match sample.len() {
            0 => (all.least, 0),
            len => (sample[len / 2], fields::width_for(sample[len - 1 - len / 4] - sample[len / 4])),
        };
        // A window that is narrower than the middle half of the sample would leave too many patches.
        let least_bytes = fields::bytes_for(least_width, self.codes);
        while fields::width_for(extent.greatest - extent.least) > least_width {
            let half = u64::MAX >> 1 >> (extent.greatest - extent.least).leading_zeros();
            let span = half.saturating_sub(best.has_missing.into());
            let first = median.saturating_sub(span / 2).clamp(extent.least, extent.greatest - span);
            // Take the block to have half as many numbers outside as the sample suggests. That often spares a pass.
            let outside = sample.iter().filter(|&&number| number.wrapping_sub(first) > span).count();
            if least_bytes + outside * all.count / (2 * SAMPLE_LEN) * self.patch_price >= best.price {
                break;
            }
            extent = Extent::within(level, numbers, first, span);
            best = best.or_cheaper(self.window(extent));
            if least_bytes + (all.count - extent.count) * self.patch_price >= best.price {
                break;
            }
        }
        best
    }
}

impl Window {
    #[inline]
    pub fn or_cheaper(self, other: Window) -> Window {
        if other.price < self.price { other } else { self }
    }
}

/// Places that are evenly spread from the first to the last of `len`.
#[inline(always)]
pub(super) fn sample_places(len: usize) -> [usize; SAMPLE_LEN] {
    std::array::from_fn(|index| index * (len - 1) / (SAMPLE_LEN - 1))
}

/// Sorts by a fixed network of comparisons, which has no branch to mispredict.
#[inline(always)]
pub(super) fn sorted<T: Copy + Ord>(mut sample: [T; SAMPLE_LEN]) -> [T; SAMPLE_LEN] {
    macro_rules! order {
        ($($low:literal $high:literal),*) => {$(
            (sample[$low], sample[$high]) = (sample[$low].min(sample[$high]), sample[$low].max(sample[$high]));
        )*};
    }
    // As a square of three by three: the rows, the columns, and then the diagonals.
    order!(0 1, 3 4, 6 7, 1 2, 4 5, 7 8, 0 1, 3 4, 6 7);
    order!(0 3, 3 6, 0 3, 1 4, 4 7, 1 4, 2 5, 5 8, 2 5);
    order!(1 3, 5 7, 2 6, 4 6, 2 4, 2 3, 5 6);
    sample
}
