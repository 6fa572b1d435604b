//! Sets of schemes.

use std::fmt;
use std::ops::BitOr;

use super::{FIRST_SCALED, Scaled, Scheme, w_to_z};

/// A set of [`Scheme`]s.
///
/// ```
/// use compact_vec::{Scheme, SchemeSet};
///
/// let set = SchemeSet::PAPER | Scheme::SINGLE;
/// assert!(set.contains(Scheme::C) && !set.contains(Scheme::WHOLE));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SchemeSet(pub(crate) u128);

impl SchemeSet {
    /// No scheme at all.
    pub const EMPTY: SchemeSet = SchemeSet(0);
    /// The ten schemes of Neal's paper: A to F and W to Z.
    pub const PAPER: SchemeSet =
        SchemeSet(Self::span(Scheme::A, Scheme::F) | Self::span(Scheme::W, Scheme::Z));
    /// The wide schemes: scaled integers and single precision.
    pub const WIDE: SchemeSet = SchemeSet(Self::span(Scheme(FIRST_SCALED), Scheme::SINGLE));
    /// The narrow schemes, which [`Options::smallest`](crate::Options::smallest) adds to [`ALL`](Self::ALL).
    pub const NARROW: SchemeSet = SchemeSet(Self::span(Scheme::SCALED_WITH_BASE, Scheme::DICTIONARY));
    /// Every built-in scheme whose codes always take 4 bytes. Despite its name it leaves out [`NARROW`](Self::NARROW),
    /// the two schemes that save the most, and designed schemes.
    pub const ALL: SchemeSet =
        SchemeSet(Self::span(Scheme::WHOLE, Scheme::MIXED) | Self::PAPER.0 | Self::WIDE.0);

    const fn span(first: Scheme, last: Scheme) -> u128 {
        (u128::MAX << first.0) & (u128::MAX >> (127 - last.0))
    }

    /// Whether `scheme` is in the set.
    ///
    /// ```
    /// use compact_vec::{Scheme, SchemeSet};
    ///
    /// assert!(SchemeSet::NARROW.contains(Scheme::DICTIONARY));
    /// ```
    pub const fn contains(&self, scheme: Scheme) -> bool {
        self.0 >> scheme.0 & 1 == 1
    }

    /// Whether the set has no scheme.
    ///
    /// ```
    /// assert!(compact_vec::SchemeSet::EMPTY.is_empty());
    /// ```
    pub const fn is_empty(&self) -> bool {
        self.0 == 0
    }

    /// The number of schemes in the set.
    ///
    /// ```
    /// assert_eq!(compact_vec::SchemeSet::PAPER.len(), 10);
    /// ```
    pub const fn len(&self) -> usize {
        self.0.count_ones() as usize
    }

    /// The schemes, in the order in which a vector prefers them.
    ///
    /// ```
    /// use compact_vec::{Scheme, SchemeSet};
    ///
    /// assert!(SchemeSet::PAPER.iter().take(2).eq([Scheme::A, Scheme::B]));
    /// ```
    pub fn iter(&self) -> impl Iterator<Item = Scheme> + use<> {
        let mut rest = *self;
        std::iter::from_fn(move || rest.pop_first())
    }

    /// The set less a scheme, or less another set.
    ///
    /// ```
    /// use compact_vec::{Scheme, SchemeSet};
    ///
    /// assert_eq!(SchemeSet::NARROW.without(Scheme::DICTIONARY), Scheme::SCALED_WITH_BASE.into());
    /// ```
    #[must_use]
    #[inline]
    pub fn without(self, other: impl Into<SchemeSet>) -> SchemeSet {
        SchemeSet(self.0 & !other.into().0)
    }

    /// The schemes of this set that a vector would try after `scheme`.
    #[inline]
    pub(crate) fn after(self, scheme: Scheme) -> SchemeSet {
        SchemeSet(self.0 & u128::MAX << 1 << scheme.0)
    }

    /// The set less whole runs of ranks that cannot hold `value`, which is quicker than asking each scheme.
    pub(crate) fn shortlist(self, value: f64) -> SchemeSet {
        if !value.is_normal() {
            return self;
        }
        let mut set = self;
        if !w_to_z::may_hold(value) {
            set.0 &= !Self::span(Scheme::W, Scheme::Z);
        }
        // One test serves for all the scaled schemes. A value such as 12.5 that is exact at one decimal is also exact at
        // more, so it is tried at the most decimals that keep its digits under 2^40. Codes never have so many digits.
        let exponent = (value.to_bits() >> 52 & 0x7FF) as i32 - 1022;
        let decimals = ((40 - exponent) * 3 / 10).clamp(0, Scaled::MAX_DECIMALS.into());
        if Scaled::digits(value, decimals as u8).is_none() {
            set.0 &= !Self::span(Scheme(FIRST_SCALED), Scheme(FIRST_SCALED + Scaled::MAX_DECIMALS));
        }
        set
    }

    #[inline]
    pub(crate) fn pop_first(&mut self) -> Option<Scheme> {
        let first = (self.0 != 0).then(|| Scheme(self.0.trailing_zeros() as u8))?;
        self.0 &= self.0 - 1;
        Some(first)
    }
}

impl From<Scheme> for SchemeSet {
    #[inline]
    fn from(scheme: Scheme) -> SchemeSet {
        SchemeSet(1 << scheme.0)
    }
}

impl<T: Into<SchemeSet>> BitOr<T> for SchemeSet {
    type Output = SchemeSet;

    fn bitor(self, other: T) -> SchemeSet {
        SchemeSet(self.0 | other.into().0)
    }
}

impl FromIterator<Scheme> for SchemeSet {
    fn from_iter<I: IntoIterator<Item = Scheme>>(schemes: I) -> SchemeSet {
        schemes.into_iter().fold(SchemeSet::EMPTY, BitOr::bitor)
    }
}

impl fmt::Debug for SchemeSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
