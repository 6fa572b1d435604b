//! [`PackedInts`], a vector of integers or `bool`s in blocks. `design/ints.md` is its manual.
//!
//! `PackedInts<T>` only turns `T` into `i64` and back. The work is done by [`Column`], which is compiled once for all
//! types. A column's `Mapping` turns each value into the *number* that its blocks hold.

mod column;
mod edit;
mod int;
mod iter;
mod mapping;
mod query;
mod read;
#[cfg(feature = "serde")]
mod serde;
mod stored;
mod traits;

use std::collections::TryReserveError;
use std::marker::PhantomData;

use column::Column;
pub use int::Int;
pub use iter::{IntsIntoIter, IntsIter};

use crate::memory::Memory;

/// How many values are converted at a time, in a buffer on the stack.
const CHUNK: usize = 4 * crate::blocks::BLOCK_LEN;

/// A growable vector of integers or `bool`s that takes a fraction of the memory of a `Vec`.
///
/// It holds any value of `T`. Each 256 values are stored in as few bits as they need, so time stamps, identifiers,
/// counts and flags take about a byte each or less. Reading or writing one value takes constant time. The methods do
/// what those of `Vec` do, but give values and not references, so there is [`get`](Self::get) and
/// [`set`](Self::set) in place of indexing.
///
/// ```
/// use compact_vec::PackedInts;
///
/// // A reading every second, in nanoseconds.
/// let mut times: PackedInts<i64> = (0..100_000).map(|n| (1_700_000_000 + n) * 1_000_000_000).collect();
/// times.push(1_700_100_000_000_000_000);
/// times.set(5, 1_700_000_005_000_000_123);
///
/// assert_eq!(times.get(5), Some(1_700_000_005_000_000_123));
/// assert_eq!(times.partition_point(|&time| time < 1_700_000_060_000_000_000), 60);
/// assert!(times.memory().resident < 20_000);
/// ```
///
/// If the system refuses memory, the process ends, as it does with `Vec`. The methods whose names begin with `try_`
/// return an error instead.
pub struct PackedInts<T> {
    column: Column,
    values: PhantomData<T>,
}

impl<T: Int> PackedInts<T> {
    /// An empty vector. It allocates nothing.
    ///
    /// ```
    /// assert!(compact_vec::PackedInts::<u32>::new().is_empty());
    /// ```
    pub const fn new() -> PackedInts<T> {
        PackedInts { column: Column::new(), values: PhantomData }
    }

    fn of(column: Column) -> PackedInts<T> {
        PackedInts { column, values: PhantomData }
    }

    /// A vector of `values`, as `from` makes it.
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::try_from_slice(&[3, 1, 4])?, [3, 1, 4]);
    /// # Ok::<(), std::collections::TryReserveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the system refuses the memory.
    pub fn try_from_slice(values: &[T]) -> Result<PackedInts<T>, TryReserveError> {
        match T::as_wide(values) {
            Some(values) => Column::of_slice(values),
            None => Column::build(values.len(), &|start, out| int::widen(&values[start..], out)),
        }
        .map(PackedInts::of)
    }

    /// A copy, as `clone` makes it.
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::from([3, 1, 4]).try_clone()?, [3, 1, 4]);
    /// # Ok::<(), std::collections::TryReserveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the system refuses the memory.
    pub fn try_clone(&self) -> Result<PackedInts<T>, TryReserveError> {
        self.column.try_clone().map(PackedInts::of)
    }

    /// The number of values.
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::from([3, 1, 4]).len(), 3);
    /// ```
    #[inline]
    pub fn len(&self) -> usize {
        self.column.len()
    }

    /// Whether there are no values.
    ///
    /// ```
    /// assert!(!compact_vec::PackedInts::from([true]).is_empty());
    /// ```
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The heap memory that the vector holds, spare capacity included. Both of its fields are that same number.
    ///
    /// ```
    /// let flags: compact_vec::PackedInts<bool> = (0..80_000_u64).map(|n| n * n % 7 < 2).collect();
    /// assert!(flags.memory().resident < 16_000);
    /// ```
    pub fn memory(&self) -> Memory {
        let bytes = self.column.bytes();
        Memory { reserved: bytes, resident: bytes }
    }

    /// Gives back spare capacity, and encodes the last few values, which are plain while the vector grows.
    ///
    /// ```
    /// let mut v = compact_vec::PackedInts::new();
    /// (0..200).for_each(|n| v.push(n));
    /// v.shrink_to_fit();
    /// assert!(v.memory().resident < 200);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.column.shrink_to_fit();
    }

    /// Encodes the values anew, as if the vector were made from them now. Returns whether that saved memory.
    ///
    /// It is worth calling after many values have been overwritten or dropped. The old and the new encoding are both
    /// held for a moment. If there is no memory for that, or the new one is no smaller, the old one stays.
    ///
    /// ```
    /// let mut v: compact_vec::PackedInts<u32> = (0..10_000).map(|n| n * n % 9973).collect();
    /// (0..10_000).for_each(|index| v.set(index, 7));
    /// assert!(v.recompress() && v.memory().resident < 1000);
    /// ```
    pub fn recompress(&mut self) -> bool {
        self.column.recompress()
    }
}
