//! [`PackedVec`]. The traits that it shares with `CompactVec` are implemented for both at once, in `compare`, `convert`,
//! `implicit` and `serde`.

use std::ops::{Deref, DerefMut};

use crate::vec::{CompactSlice, CompactVec, IntoIter, Iter, Options};

/// A [`CompactVec`] that always starts with [`Options::packed`], however it is made.
///
/// A `CompactVec` that comes from `collect`, `From`, `Default`, `mem::take` or serde has the default options, as those
/// have no way to be told others. This type gives them the options that save the most. All else is `CompactVec`'s, through
/// `Deref`, so changing a field from `Vec<f64>` to `PackedVec` is all that most programs need.
///
/// ```
/// use compact_vec::PackedVec;
///
/// let mut months: PackedVec = (0..100_000).map(|n| f64::from(1 + n % 12)).collect();
/// assert_eq!((months.bits(), months.max()), (4, Some(12.0)));
///
/// let mut taken = std::mem::take(&mut months);
/// months.extend([0.0, 1.0]);
/// assert_eq!(months.bits(), 1);
///
/// // A result has the options of its operand, so converting it costs nothing.
/// taken = taken.map(|month| (month / 3.0).ceil()).into();
/// assert_eq!(taken.bits(), 2);
/// ```
#[derive(Clone)]
pub struct PackedVec(CompactVec);

/// Makes a [`PackedVec`] as `vec!` makes a `Vec`.
///
/// ```
/// use compact_vec::packed_vec;
///
/// assert_eq!(packed_vec![1.5, 2.0], [1.5, 2.0]);
/// assert_eq!(packed_vec![0.25; 1000].bits(), 1);
/// ```
#[macro_export]
macro_rules! packed_vec {
    ($value:expr; $len:expr) => {{
        let (value, mut vec) = ($value, $crate::PackedVec::new());
        vec.resize($len, value);
        vec
    }};
    ($($value:expr),* $(,)?) => {
        <$crate::PackedVec as ::core::convert::From<&[f64]>>::from(&[$($value),*])
    };
}

impl PackedVec {
    /// An empty vector. It allocates nothing.
    #[inline]
    pub const fn new() -> PackedVec {
        PackedVec(CompactVec::with_options(Options::packed()))
    }

    /// As [`CompactVec::with_capacity`].
    #[inline]
    pub fn with_capacity(capacity: usize) -> PackedVec {
        let mut vec = PackedVec::new();
        vec.reserve_exact(capacity);
        vec
    }

    /// As [`CompactVec::split_off`].
    #[must_use = "use `truncate` if you do not need the values"]
    #[track_caller]
    pub fn split_off(&mut self, at: usize) -> PackedVec {
        self.0.split_off(at).into()
    }

    /// As [`CompactVec::repeat`].
    #[must_use]
    pub fn repeat(&self, times: usize) -> PackedVec {
        self.0.repeat(times).into()
    }

    /// The values in a boxed slice.
    pub fn into_boxed_slice(self) -> Box<[f64]> {
        self.into()
    }
}

impl Default for PackedVec {
    #[inline]
    fn default() -> PackedVec {
        PackedVec::new()
    }
}

impl Deref for PackedVec {
    type Target = CompactVec;

    #[inline]
    fn deref(&self) -> &CompactVec {
        &self.0
    }
}

impl DerefMut for PackedVec {
    #[inline]
    fn deref_mut(&mut self) -> &mut CompactVec {
        &mut self.0
    }
}

/// It costs nothing if the vector has [`Options::packed`] already. Otherwise the vector is
/// [recompressed with](CompactVec::recompress_with) them.
impl From<CompactVec> for PackedVec {
    #[inline]
    #[track_caller]
    fn from(mut vec: CompactVec) -> PackedVec {
        if vec.options() != Options::packed() {
            vec.recompress_with(Options::packed());
        }
        PackedVec(vec)
    }
}

/// It costs nothing, and the vector keeps its options.
impl From<PackedVec> for CompactVec {
    #[inline]
    fn from(vec: PackedVec) -> CompactVec {
        vec.0
    }
}

impl From<CompactSlice<'_>> for PackedVec {
    fn from(view: CompactSlice<'_>) -> PackedVec {
        if view.options() == Options::packed() {
            return PackedVec(view.to_compact_vec());
        }
        let mut vec = PackedVec::new();
        vec.extend_from_view(view);
        vec
    }
}

impl<'a> From<&'a PackedVec> for CompactSlice<'a> {
    #[inline]
    fn from(vec: &'a PackedVec) -> CompactSlice<'a> {
        vec.view(..)
    }
}

impl FromIterator<f64> for PackedVec {
    #[inline]
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> PackedVec {
        PackedVec(CompactVec::with_values(Options::packed(), values))
    }
}

impl<T> Extend<T> for PackedVec
where
    CompactVec: Extend<T>,
{
    #[inline]
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        self.0.extend(values);
    }
}

impl IntoIterator for PackedVec {
    type Item = f64;
    type IntoIter = IntoIter;

    #[inline]
    fn into_iter(self) -> IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a PackedVec {
    type Item = f64;
    type IntoIter = Iter<'a>;

    #[inline]
    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}
