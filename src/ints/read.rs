//! Reading values by their indices.

use std::collections::TryReserveError;
use std::ops::RangeBounds;

use super::int::fill_narrowed;
use super::{CHUNK, Int, PackedInts};
use crate::blocks::or_abort;
use crate::code::{blocks, checked_range};

impl<T: Int> PackedInts<T> {
    /// The value at `index`, or `None` if that is out of bounds. It takes constant time.
    ///
    /// ```
    /// let v = compact_vec::PackedInts::from([3, 1, 4]);
    /// assert_eq!((v.get(2), v.get(3)), (Some(4), None));
    /// ```
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<T> {
        if index < self.len() { Some(T::from_wide(self.column.get(index))) } else { None }
    }

    /// The first value, or `None` if there is none.
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::from([3, 1, 4]).first(), Some(3));
    /// ```
    pub fn first(&self) -> Option<T> {
        self.get(0)
    }

    /// The last value, or `None` if there is none.
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::from([3, 1, 4]).last(), Some(4));
    /// ```
    pub fn last(&self) -> Option<T> {
        self.get(self.len().checked_sub(1)?)
    }

    /// Fills `out` with the values from `start` on.
    ///
    /// ```
    /// let mut out = [0; 2];
    /// compact_vec::PackedInts::from([3, 1, 4, 1]).decode_into(1, &mut out);
    /// assert_eq!(out, [1, 4]);
    /// ```
    ///
    /// # Panics
    ///
    /// If there are fewer values from `start` on than `out` has places.
    #[track_caller]
    pub fn decode_into(&self, start: usize, out: &mut [T]) {
        checked_range(start..start.saturating_add(out.len()), self.len());
        fill_narrowed(out, |done, out| self.column.decode_into(start + done, out));
    }

    /// Shows `visit` the values in `range`, in order, in slices of up to about a thousand. This is the quickest way to
    /// run a loop over many of them.
    ///
    /// ```
    /// let (v, mut odd) = (compact_vec::PackedInts::from_iter(0..5000), 0);
    /// v.for_each_block(1000.., |values| odd += values.iter().filter(|&value| value % 2 == 1).count());
    /// assert_eq!(odd, 2000);
    /// ```
    ///
    /// # Panics
    ///
    /// If `range` is out of bounds.
    #[track_caller]
    pub fn for_each_block(&self, range: impl RangeBounds<usize>, mut visit: impl FnMut(&[T])) {
        let buffer = &mut [T::default(); CHUNK];
        for part in blocks(checked_range(range, self.len()), CHUNK) {
            self.decode_into(part.start, &mut buffer[..part.len()]);
            visit(&buffer[..part.len()]);
        }
    }

    /// All the values, at their full size.
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::from([3, 1, 4]).to_vec(), vec![3, 1, 4]);
    /// ```
    pub fn to_vec(&self) -> Vec<T> {
        let mut values = vec![T::default(); self.len()];
        self.decode_into(0, &mut values);
        values
    }

    /// Fills `out` with the values at `indices`.
    ///
    /// ```
    /// let mut out = [0; 3];
    /// compact_vec::PackedInts::from([3, 1, 4]).gather_into(&[2, 2, 0], &mut out);
    /// assert_eq!(out, [4, 4, 3]);
    /// ```
    ///
    /// # Panics
    ///
    /// If an index is out of bounds, or `out` is not as long as `indices`.
    #[track_caller]
    pub fn gather_into(&self, indices: &[usize], out: &mut [T]) {
        assert_eq!(indices.len(), out.len(), "there must be a place in `out` for each index");
        fill_narrowed(out, |done, out| self.column.gather_into(&indices[done..][..out.len()], out));
    }

    /// A new vector of the values at `indices`.
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::from([3, 1, 4]).take(&[2, 2, 0]), [4, 4, 3]);
    /// ```
    ///
    /// # Panics
    ///
    /// If an index is out of bounds.
    #[track_caller]
    pub fn take(&self, indices: &[usize]) -> PackedInts<T> {
        or_abort(self.try_take(indices))
    }

    /// As [`take`](Self::take).
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::from([3, 1, 4]).try_take(&[1])?, [1]);
    /// # Ok::<(), std::collections::TryReserveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the system refuses the memory.
    #[track_caller]
    pub fn try_take(&self, indices: &[usize]) -> Result<PackedInts<T>, TryReserveError> {
        self.column.try_take(indices).map(PackedInts::of)
    }

    /// A new vector of the values at which `mask` is true.
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::from([3, 1, 4]).filter(&[true, false, true]), [3, 4]);
    /// ```
    ///
    /// # Panics
    ///
    /// If `mask` is not as long as the vector.
    #[track_caller]
    pub fn filter(&self, mask: &[bool]) -> PackedInts<T> {
        or_abort(self.try_filter(mask))
    }

    /// As [`filter`](Self::filter).
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::from([3, 1]).try_filter(&[false, true])?, [1]);
    /// # Ok::<(), std::collections::TryReserveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the system refuses the memory.
    #[track_caller]
    pub fn try_filter(&self, mask: &[bool]) -> Result<PackedInts<T>, TryReserveError> {
        assert_eq!(mask.len(), self.len(), "the mask must be as long as the vector");
        self.column.try_filter(mask).map(PackedInts::of)
    }
}
