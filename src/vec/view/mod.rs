//! [`CompactSlice`], on which all reading is written. `CompactVec` passes its own methods on to it.

/// Defines the `try_` form of each method that makes a vector. The string has the arguments for its example, and
/// the function after it checks for the room that the work will need.
macro_rules! fallible {
    ($($plain:ident: $name:ident($($argument:ident: $type:ty)?) = $body:ident, $example:literal $(, $check:ident)?;)*) => {$(
        #[doc = concat!("As [`", stringify!($plain), "`](Self::", stringify!($plain), ").")]
        ///
        /// ```
        /// let v = compact_vec::compact_vec![1.5, 2.0];
        #[doc = concat!("assert_eq!(v.view(..).", stringify!($name), "(", $example, ")?, [1.5, 2.0]);")]
        /// # Ok::<(), std::collections::TryReserveError>(())
        /// ```
        ///
        /// # Errors
        ///
        /// If the system refuses the room for the new vector.
        #[track_caller]
        pub fn $name(self, $($argument: $type)?) -> Result<CompactVec, TryReserveError> {
            $($check(self.len)?;)?
            Ok(CompactVec { repr: self.$body($($argument)?)? })
        }
    )*};
}

mod analysis;
mod argsort;
mod derive;
mod formula;
pub(super) mod iter;
mod map;
mod operations;
#[cfg(feature = "rayon")]
mod parallel;
mod pieces;
mod read;
mod search;
mod select;
pub(super) mod tally;

use std::ops::{Range, RangeBounds};

pub use analysis::Comparison;
pub(super) use formula::{Formula, SHORTEST_ENCODED};
pub use iter::{IntoIter, Iter};
#[cfg(feature = "rayon")]
pub use parallel::ParIter;

use super::repr::{Part, Repr};
use super::{CompactVec, Options};
use crate::code::checked_range;
use crate::kernel::Source;

/// A borrowed range of values that never expands anything: to [`CompactVec`] what `&[f64]` is to `Vec<f64>`.
///
/// It can be made from `&[f64]` too, so one function serves both. It hands out values and never references, so it
/// has no `Deref` and no `Index`.
///
/// ```
/// use compact_vec::{CompactSlice, compact_vec};
///
/// fn spread<'a>(values: impl Into<CompactSlice<'a>>) -> Option<f64> {
///     let values = values.into();
///     Some(values.max()? - values.min()?)
/// }
///
/// let v = compact_vec![21.5, 19.25, -3.0];
/// assert_eq!(spread(&v), Some(24.5));
/// assert_eq!(spread(v.view(..2)), spread(&[21.5, 19.25]));
/// assert!(v.is_compact());
/// ```
#[derive(Clone, Copy)]
pub struct CompactSlice<'a> {
    owner: Owner<'a>,
    /// The view's range is within the owner's length.
    start: usize,
    len: usize,
}

#[derive(Clone, Copy)]
enum Owner<'a> {
    Vector(&'a Repr),
    Plain(&'a [f64]),
}

impl CompactVec {
    /// The values in `range`, borrowed as they are stored. It takes the place of `&v[range]`, which would expand the
    /// vector.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// assert!(v.view(1..) == [2.5, 4.0] && v.is_compact());
    /// ```
    ///
    /// # Panics
    ///
    /// If `range` is out of bounds.
    #[inline]
    #[track_caller]
    pub fn view(&self, range: impl RangeBounds<usize>) -> CompactSlice<'_> {
        CompactSlice::from(self).view(range)
    }
}

impl<'a> CompactSlice<'a> {
    /// The number of values.
    #[inline]
    pub fn len(self) -> usize {
        self.len
    }

    /// Whether there are no values.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The values in `range`, which counts from the start of this view.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// assert_eq!(v.view(1..).view(..1), [2.5]);
    /// ```
    ///
    /// # Panics
    ///
    /// If `range` is out of bounds.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn view(self, range: impl RangeBounds<usize>) -> CompactSlice<'a> {
        let range = checked_range(range, self.len);
        CompactSlice { owner: self.owner, start: self.start + range.start, len: range.len() }
    }

    /// Where the view lies in its owner.
    #[inline]
    pub(super) fn range(self) -> Range<usize> {
        self.start..self.start + self.len
    }

    /// The vector that it is a view of, unless it was made from a slice.
    #[inline]
    pub(super) fn vector(self) -> Option<&'a Repr> {
        if let Owner::Vector(vec) = self.owner { Some(vec) } else { None }
    }

    /// The options of vectors that are made from it.
    pub(in crate::vec) fn options(self) -> Options {
        self.vector().map_or(Options::new(), Repr::options)
    }

    /// The values, if they are stored as plain doubles.
    #[inline]
    pub(super) fn as_plain(self) -> Option<&'a [f64]> {
        let all = match self.owner {
            Owner::Vector(vec) => vec.values()?,
            Owner::Plain(values) => values,
        };
        Some(&all[self.range()])
    }

    /// The part of a vector that has the values, or else the doubles if that is how they are stored.
    #[inline]
    pub(super) fn stored(self) -> Result<Part<'a>, &'a [f64]> {
        match self.owner {
            Owner::Vector(vec) => {
                vec.values().map_or(Ok(vec.part(self.range())), |all| Err(&all[self.range()]))
            }
            Owner::Plain(all) => Err(&all[self.range()]),
        }
    }

    /// Runs `read` on the values while holding off expansion, so it must run no user code.
    #[inline(always)]
    pub(super) fn with_source<R>(self, read: impl FnOnce(Source<'_>) -> R) -> R {
        let reading;
        let all = match self.owner {
            Owner::Vector(vec) => {
                reading = vec.read();
                reading.source()
            }
            Owner::Plain(values) => Source::Values(values),
        };
        read(all.slice(self.range()))
    }
}

impl Default for CompactSlice<'_> {
    fn default() -> Self {
        CompactSlice::from(&[])
    }
}

impl<'a> From<&'a CompactVec> for CompactSlice<'a> {
    #[inline]
    fn from(vec: &'a CompactVec) -> CompactSlice<'a> {
        CompactSlice { owner: Owner::Vector(&vec.repr), start: 0, len: vec.len() }
    }
}

macro_rules! from_plain {
    ($([$($generics:tt)*] $from:ty),*) => {$(
        impl<'a, $($generics)*> From<&'a $from> for CompactSlice<'a> {
            #[inline]
            fn from(values: &'a $from) -> CompactSlice<'a> {
                CompactSlice { owner: Owner::Plain(values), start: 0, len: values.len() }
            }
        }
    )*};
}

from_plain!([] [f64], [] Vec<f64>, [const N: usize] [f64; N]);
