//! Changing the values, and the length.

use std::collections::TryReserveError;

use super::int::try_widened;
use super::{Int, PackedInts};
use crate::blocks::or_abort;
use crate::code::checked_range;

impl<T: Int> PackedInts<T> {
    /// Overwrites the value at `index`. On average that takes constant time, whatever the value.
    ///
    /// ```
    /// let mut v = compact_vec::PackedInts::from([3, 1, 4]);
    /// v.set(1, i64::MAX);
    /// assert_eq!(v, [3, i64::MAX, 4]);
    /// ```
    ///
    /// # Panics
    ///
    /// If `index` is out of bounds.
    #[inline]
    #[track_caller]
    pub fn set(&mut self, index: usize, value: T) {
        assert!(
            index < self.len(),
            "index out of bounds: the len is {} but the index is {index}",
            self.len()
        );
        or_abort(self.column.try_set(index, value.to_wide()));
    }

    /// Overwrites the values from `start` on with `values`.
    ///
    /// ```
    /// let mut v = compact_vec::PackedInts::from([3, 1, 4]);
    /// v.set_from_slice(1, &[5, 9]);
    /// assert_eq!(v, [3, 5, 9]);
    /// ```
    ///
    /// # Panics
    ///
    /// If they would reach past the end.
    #[track_caller]
    pub fn set_from_slice(&mut self, start: usize, values: &[T]) {
        checked_range(start..start.saturating_add(values.len()), self.len());
        or_abort(try_widened(values, |done, values| self.column.try_set_from_slice(start + done, values)));
    }

    /// Appends `value`. On average that takes constant time, whatever the value.
    ///
    /// ```
    /// let mut v = compact_vec::PackedInts::new();
    /// v.push(true);
    /// assert_eq!(v, [true]);
    /// ```
    #[inline]
    pub fn push(&mut self, value: T) {
        or_abort(self.column.try_push(value.to_wide()));
    }

    /// Removes the last value and returns it, or `None` if there is none.
    ///
    /// ```
    /// let mut v = compact_vec::PackedInts::from([3]);
    /// assert_eq!((v.pop(), v.pop()), (Some(3), None));
    /// ```
    pub fn pop(&mut self) -> Option<T> {
        self.last().inspect(|_| self.column.truncate(self.len() - 1))
    }

    /// Appends `values`.
    ///
    /// ```
    /// let mut v = compact_vec::PackedInts::from([3]);
    /// v.extend_from_slice(&[1, 4]);
    /// assert_eq!(v, [3, 1, 4]);
    /// ```
    pub fn extend_from_slice(&mut self, values: &[T]) {
        or_abort(self.try_extend_from_slice(values));
    }

    /// As [`extend_from_slice`](Self::extend_from_slice).
    ///
    /// ```
    /// let mut v = compact_vec::PackedInts::from([3]);
    /// v.try_extend_from_slice(&[1, 4])?;
    /// assert_eq!(v, [3, 1, 4]);
    /// # Ok::<(), std::collections::TryReserveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the system refuses the memory. The vector then has the values that it had.
    pub fn try_extend_from_slice(&mut self, values: &[T]) -> Result<(), TryReserveError> {
        let len = self.len();
        try_widened(values, |_, values| self.column.try_extend_from_slice(values))
            .inspect_err(|_| self.truncate(len))
    }

    /// Appends the values of `other`, which are never all held at their full size.
    ///
    /// ```
    /// let mut v = compact_vec::PackedInts::from([3]);
    /// v.try_extend_from(&[1, 4].into())?;
    /// assert_eq!(v, [3, 1, 4]);
    /// # Ok::<(), std::collections::TryReserveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the system refuses the memory. The vector then has the values that it had.
    pub fn try_extend_from(&mut self, other: &PackedInts<T>) -> Result<(), TryReserveError> {
        let len = self.len();
        self.column.try_extend_from(&other.column).inspect_err(|_| self.truncate(len))
    }

    /// Moves all the values of `other` to the end of this vector.
    ///
    /// ```
    /// let (mut v, mut more) = (compact_vec::PackedInts::from([3]), [1, 4].into());
    /// v.append(&mut more);
    /// assert!(v == [3, 1, 4] && more.is_empty());
    /// ```
    pub fn append(&mut self, other: &mut PackedInts<T>) {
        or_abort(self.try_extend_from(other));
        other.clear();
    }

    /// Makes the length `new_len`, by dropping values from the end or by appending copies of `value`.
    ///
    /// ```
    /// let mut v = compact_vec::PackedInts::from([3]);
    /// v.resize(3, 0);
    /// assert_eq!(v, [3, 0, 0]);
    /// ```
    pub fn resize(&mut self, new_len: usize, value: T) {
        self.truncate(new_len);
        or_abort(self.column.try_reserve(new_len - self.len()));
        self.extend(std::iter::repeat_n(value, new_len - self.len()));
    }

    /// Keeps the first `len` values, if there are more.
    ///
    /// ```
    /// let mut v = compact_vec::PackedInts::from([3, 1, 4]);
    /// v.truncate(2);
    /// assert_eq!(v, [3, 1]);
    /// ```
    pub fn truncate(&mut self, len: usize) {
        self.column.truncate(len);
    }

    /// Drops the first `count` values, or all if there are fewer. The rest are not moved, so on average the time depends
    /// on `count` and not on the length.
    ///
    /// ```
    /// let mut times = compact_vec::PackedInts::from([10, 20, 30]);
    /// times.drop_front(times.partition_point(|&time| time < 15));
    /// assert_eq!(times, [20, 30]);
    /// ```
    pub fn drop_front(&mut self, count: usize) {
        self.column.drop_front(count.min(self.len()));
    }

    /// Drops all the values, and frees their memory.
    ///
    /// ```
    /// let mut v = compact_vec::PackedInts::from([3, 1, 4]);
    /// v.clear();
    /// assert_eq!((v.len(), v.memory().resident), (0, 0));
    /// ```
    pub fn clear(&mut self) {
        *self = PackedInts::new();
    }

    /// Keeps only the values for which `keep` is true. If it panics, the vector is left as it was.
    ///
    /// ```
    /// let mut v = compact_vec::PackedInts::from([3, 1, 4]);
    /// v.retain(|&value| value > 2);
    /// assert_eq!(v, [3, 4]);
    /// ```
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        *self = self.iter().filter(keep).collect();
    }

    /// Sorts the values into rising order. Unless they are in order already, they are held at their full size meanwhile.
    ///
    /// ```
    /// let mut v = compact_vec::PackedInts::from([3, 1, 4]);
    /// v.sort();
    /// assert_eq!(v, [1, 3, 4]);
    /// ```
    pub fn sort(&mut self) {
        if !self.is_sorted() {
            let mut values = self.to_vec();
            values.sort_unstable();
            *self = PackedInts::from(values);
        }
    }
}
