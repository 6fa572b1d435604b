//! [`PackedVec`]. The traits that it shares with `CompactVec` are implemented for both at once, in `methods`.

mod compute;
mod forward;
mod index;
mod loans;

use std::collections::TryReserveError;
use std::io::{self, Write};
use std::ops::{Deref, DerefMut};

use self::loans::Loans;
use crate::Memory;
use crate::storage::{Caller, Deferred, Writable};
use crate::vec::{CompactSlice, CompactVec, IntoIter, Iter, Options};

/// The vector to write in place of `Vec<f64>`: a [`CompactVec`] that starts with [`Options::packed`] however it is made, and that
/// `v[i]` does not expand.
///
/// - **`v[i]`** lends a double that lies elsewhere. The vector expands only if the values that it has lent since its last mutable
///   borrow take a quarter of what the doubles would, and it has so many more that little would be saved.
/// - **`v[i] = x`** and `v[i] += x` do what [`set`](CompactVec::set) does.
/// - **A raw pointer** comes from [`as_ptr`](CompactVec::as_ptr) or [`as_mut_ptr`](CompactVec::as_mut_ptr). One that is made from
///   `&v[i]` or `&mut v[i]` is to a single double, and is good only until the next use of the vector.
/// - **A slice,** such as `&v[a..b]` or `v.windows(2)`, expands the vector. That does not spread: a clone, a saved copy and a vector
///   that grows beyond its capacity are compact again.
///
/// All else is `CompactVec`'s, through `Deref`.
///
/// ```
/// use compact_vec::PackedVec;
///
/// let mut months: PackedVec = (0..100_000).map(|n| f64::from(1 + n % 12)).collect();
/// assert_eq!((months.bits(), months.max()), (4, Some(12.0)));
///
/// months[0] += 1.0;
/// assert!(months[0] == 2.0 && months.is_compact());
///
/// let mut taken = std::mem::take(&mut months);
/// months.extend([0.0, 1.0]);
/// assert_eq!(months.bits(), 1);
///
/// // A result has the options of its operand, so converting it costs nothing.
/// taken = taken.map(|month| (month / 3.0).ceil()).into();
/// assert_eq!(taken.bits(), 2);
/// ```
pub struct PackedVec(Deferred<Inner>);

const _: () = assert!(size_of::<PackedVec>() <= 96);

struct Inner(CompactVec);

impl Writable for Inner {
    type Loans = Loans;
    type Sequel = Box<dyn FnOnce()>;

    #[inline(always)]
    fn write(&mut self, index: usize, value: f64, caller: Caller) -> Option<Self::Sequel> {
        self.0.repr.set_for(caller, index, value)
    }

    #[inline(always)]
    fn end_loans(loans: &mut Loans) {
        loans.end();
    }
}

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
    #[inline]
    const fn of(vec: CompactVec) -> PackedVec {
        PackedVec(Deferred::new(Inner(vec)))
    }

    /// A copy that is as compact as the values allow, if the vector is expanded only because doubles were asked for.
    fn compact_copy(&self) -> Option<CompactVec> {
        self.repr.is_expanded_on_request().then(|| self.view(..).to_compact_vec())
    }

    /// An empty vector. It allocates nothing.
    #[inline]
    pub const fn new() -> PackedVec {
        PackedVec::of(CompactVec::with_options(Options::packed()))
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
        (**self).split_off(at).into()
    }

    /// As [`CompactVec::repeat`].
    #[must_use]
    pub fn repeat(&self, times: usize) -> PackedVec {
        self.compact_copy().as_ref().unwrap_or(self).repeat(times).into()
    }

    /// As [`CompactVec::memory`], with the doubles that `v[i]` has made it keep. Besides those, all the vectors of a process share
    /// at most 16 MiB of doubles for numbers with few digits, which no vector counts.
    pub fn memory(&self) -> Memory {
        let (own, lent) = ((**self).memory(), self.0.bytes(Loans::bytes));
        Memory { reserved: own.reserved + lent, resident: own.resident + lent }
    }

    /// As [`CompactVec::write_to`]. A vector that was expanded for a slice is written as a compact one.
    ///
    /// # Errors
    ///
    /// Those of `out`, and [`OutOfMemory`](io::ErrorKind::OutOfMemory) if the system refuses the room for the work.
    pub fn write_to(&self, out: impl Write) -> io::Result<()> {
        match self.repr.is_expanded_on_request() {
            true => self.view(..).try_to_compact_vec()?.write_to(out),
            false => (**self).write_to(out),
        }
    }

    /// As [`clone`](Clone::clone).
    ///
    /// # Errors
    ///
    /// If the system refuses the room.
    pub fn try_clone(&self) -> Result<CompactVec, TryReserveError> {
        if self.repr.is_expanded_on_request() {
            self.view(..).try_to_compact_vec()
        } else {
            (**self).try_clone()
        }
    }

    /// The values in a boxed slice.
    pub fn into_boxed_slice(self) -> Box<[f64]> {
        self.into()
    }
}

/// If `vec` has grown beyond `capacity`, a `Vec` would have moved. So no pointer to its doubles can be in use any more, and a vector
/// that was expanded for a slice can be compact again.
#[inline(always)]
fn recompress_if_grown(vec: &mut CompactVec, capacity: usize) {
    if vec.capacity() > capacity && vec.repr.is_expanded_on_request() {
        vec.recompress();
    }
}

/// The copy of a vector that was expanded for a slice is compact again.
impl Clone for PackedVec {
    fn clone(&self) -> PackedVec {
        PackedVec::of(self.compact_copy().unwrap_or_else(|| (**self).clone()))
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

    #[inline(always)]
    fn deref(&self) -> &CompactVec {
        &self.0.get().0
    }
}

impl DerefMut for PackedVec {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut CompactVec {
        &mut self.0.get_mut().0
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
        PackedVec::of(vec)
    }
}

/// It costs nothing, and the vector keeps its options.
impl From<PackedVec> for CompactVec {
    #[inline]
    fn from(vec: PackedVec) -> CompactVec {
        vec.0.into_inner().0
    }
}

impl From<CompactSlice<'_>> for PackedVec {
    fn from(view: CompactSlice<'_>) -> PackedVec {
        if view.options() == Options::packed() {
            return PackedVec::of(view.to_compact_vec());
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
        PackedVec::of(CompactVec::with_values(Options::packed(), values))
    }
}

impl<T> Extend<T> for PackedVec
where
    CompactVec: Extend<T>,
{
    #[inline]
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        let vec = &mut **self;
        let capacity = vec.capacity();
        vec.extend(values);
        recompress_if_grown(vec, capacity);
    }
}

impl IntoIterator for PackedVec {
    type Item = f64;
    type IntoIter = IntoIter;

    #[inline]
    fn into_iter(self) -> IntoIter {
        CompactVec::from(self).into_iter()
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
