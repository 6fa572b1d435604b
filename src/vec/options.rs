//! How a vector may store its values.

use crate::code::Width;
use crate::scheme::SchemeSet;

/// How a [`CompactVec`](crate::CompactVec) may store its values. They affect memory and time, and never a value that is
/// stored or computed. The one other thing that they can change is how often [`map`](crate::CompactSlice::map) calls its function.
///
/// ```
/// use compact_vec::{CompactVec, Options};
///
/// let mut v = CompactVec::with_options(Options::new().outliers(true));
/// v.extend([std::f64::consts::PI, 1.5, 2.25]);
/// assert!(v.is_compact());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(super) schemes: SchemeSet,
    pub(super) outliers: bool,
    /// Whether narrow codes may have any number of bits.
    pub(super) packs: bool,
    pub(super) blocks: bool,
}

impl Options {
    /// The defaults: [`SchemeSet::ALL`], and no outliers.
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options};
    ///
    /// assert_eq!(CompactVec::new().options(), Options::new());
    /// ```
    pub const fn new() -> Options {
        Options { schemes: SchemeSet::ALL, outliers: false, packs: false, blocks: false }
    }

    /// The least memory in whole bytes: [`SchemeSet::NARROW`] beside [`SchemeSet::ALL`], and outliers. Most
    /// real columns then take one or two bytes a value.
    ///
    /// A vector with room for fewer than 16,384 values reserves only what its codes need, so unlike a longer one it
    /// moves whenever its width changes.
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options};
    ///
    /// let mut years = CompactVec::with_options(Options::smallest());
    /// years.extend((0..100_000).map(|n| f64::from(1900 + n % 125)));
    /// assert_eq!(years.width(), 1);
    /// ```
    pub const fn smallest() -> Options {
        Options {
            schemes: SchemeSet(SchemeSet::ALL.0 | SchemeSet::NARROW.0),
            outliers: true,
            packs: false,
            blocks: false,
        }
    }

    /// As [`smallest`](Self::smallest), with narrow codes of any number of bits from 1 to 24, or 32. Flags take one bit, and
    /// months four. Real columns take about half the memory that they do in whole bytes, and most scans a little longer.
    /// What is said elsewhere of short vectors under `smallest` holds under these options too. They also allow
    /// [`blocks`](Self::blocks).
    ///
    /// [`PackedVec`](crate::PackedVec) is a vector that starts with these options however it is made.
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options};
    ///
    /// let stars = CompactVec::with_values(Options::packed(), (0..100_000).map(|n| f64::from(1 + n % 5)));
    /// assert_eq!(stars.bits(), 3);
    /// ```
    pub const fn packed() -> Options {
        Options { packs: true, blocks: true, ..Options::smallest() }
    }

    /// The schemes that the vector may use, in place of those so far. To add one to [`smallest`](Self::smallest),
    /// give `SchemeSet::ALL | SchemeSet::NARROW | scheme`.
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options, Scheme};
    ///
    /// let v = CompactVec::with_values(Options::new().schemes(Scheme::SINGLE.into()), [1.5, 2.0]);
    /// assert_eq!(v.scheme(), Some(Scheme::SINGLE));
    /// ```
    pub const fn schemes(self, schemes: SchemeSet) -> Options {
        Options { schemes, ..self }
    }

    /// Whether values that fit no scheme are kept in a table, once each, instead of expanding the vector.
    ///
    /// The budget is one distinct outlier for every 16 values or part of 16, and never less than 64, so that a
    /// stream may begin with some. Outliers that have been overwritten or removed are dropped when the table is
    /// full. Each needs a reserved code too, and a top-half scheme has only 2,097,141.
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options};
    ///
    /// let v = CompactVec::with_values(Options::new().outliers(true), [1.5, 2.0, std::f64::consts::PI]);
    /// assert_eq!((v.width(), v.outlier_count()), (4, 1));
    /// ```
    pub const fn outliers(self, outliers: bool) -> Options {
        Options { outliers, ..self }
    }

    /// Whether the vector may store its values in *blocks* of 256, each with a base and a width of its own. It does so where that
    /// saves a fifth or more of its memory, as it does for time stamps, tracks, prices and sparse data. A vector that takes
    /// under 32 KiB without blocks does not take them up.
    ///
    /// Blocks are slower to read and write one value at a time. [`packed`](Self::packed) allows them, and the others do not.
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options};
    ///
    /// let seconds = || (0..100_000).map(|n| 1.7e9 + 60.0 * f64::from(n));
    /// assert!(CompactVec::with_values(Options::packed(), seconds()).has_blocks());
    /// assert!(!CompactVec::with_values(Options::packed().blocks(false), seconds()).has_blocks());
    /// ```
    pub const fn blocks(self, allowed: bool) -> Options {
        Options { blocks: allowed, ..self }
    }

    /// The widths that narrow codes may have, from the narrowest.
    #[inline]
    pub(super) fn widths(self) -> impl DoubleEndedIterator<Item = Width> {
        let all: &[Width] = if self.packs { &Width::ALL } else { &[Width::B8, Width::B16, Width::B32] };
        all.iter().copied().filter(move |&width| self.width_from(width) == width)
    }

    /// The narrowest of [`widths`](Self::widths) that is at least `least`. Whole bytes are faster, so codes are packed
    /// only where that saves an eighth or more, which 15 bits do not.
    #[inline]
    pub(super) fn width_from(self, least: Width) -> Width {
        if self.packs && least != Width::B15 { least } else { least.unpacked() }
    }

    /// The narrowest of [`widths`](Self::widths) that has `count` codes, if any does.
    #[inline]
    pub(super) fn width_for(self, count: u64) -> Option<Width> {
        let bits = (u64::BITS - (count.max(2) - 1).leading_zeros()) as u8;
        (bits <= 32).then(|| self.width_from(Width::of_bits(bits).unwrap_or(Width::B32)))
    }

    #[inline]
    pub(super) const fn stored(self) -> StoredOptions {
        let (schemes, flags) =
            (self.schemes.0, (self.outliers as u8) << 7 | (self.packs as u8) << 6 | (self.blocks as u8) << 5);
        StoredOptions { first_schemes: schemes as u64, rest: (schemes >> 64) as u8 | flags }
    }
}

/// Options in nine bytes, as a vector keeps them.
#[derive(Clone, Copy)]
#[repr(Rust, packed)]
pub(super) struct StoredOptions {
    first_schemes: u64,
    /// The low five bits are the schemes that `first_schemes` has no room for. Bit 5 is `blocks`, bit 6 `packs`, and bit 7 `outliers`.
    rest: u8,
}

impl StoredOptions {
    #[inline]
    pub fn get(self) -> Options {
        let schemes = SchemeSet(u128::from(self.rest & 0x1F) << 64 | u128::from(self.first_schemes));
        Options {
            schemes,
            outliers: self.rest >> 7 == 1,
            packs: self.rest >> 6 & 1 == 1,
            blocks: self.rest >> 5 & 1 == 1,
        }
    }
}

impl Default for Options {
    fn default() -> Options {
        Options::new()
    }
}
