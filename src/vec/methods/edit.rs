//! Inserting and removing values, as on `Vec<f64>`.

use std::ops::{Range, RangeBounds};

use crate::vec::CompactVec;

impl CompactVec {
    /// Keeps the first `len` values and the capacity. An emptied vector is compact again.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.repr.truncate(len);
    }

    /// Removes all values, which makes the vector compact again. It keeps the capacity.
    pub fn clear(&mut self) {
        self.truncate(0);
    }

    /// Removes and returns the last value, or `None` if there is none.
    #[inline]
    pub fn pop(&mut self) -> Option<f64> {
        self.pop_if(|_| true)
    }

    /// As [`Vec::pop_if`].
    #[inline]
    pub fn pop_if(&mut self, remove: impl FnOnce(&mut f64) -> bool) -> Option<f64> {
        let last = self.len().checked_sub(1)?;
        let mut value = self.at(last);
        if remove(&mut value) {
            self.truncate(last);
            return Some(value);
        }
        self.update(last, value);
        None
    }

    /// Stores a value that user code has had the chance to change.
    #[inline]
    pub(super) fn update(&mut self, index: usize, value: f64) {
        if value.to_bits() != self.at(index).to_bits() {
            self.set(index, value);
        }
    }

    /// Inserts `value` at `index`, moving those after it up.
    ///
    /// # Panics
    ///
    /// If `index` is greater than the length.
    #[track_caller]
    pub fn insert(&mut self, index: usize, value: f64) {
        let len = self.len();
        assert!(index <= len, "insertion index (is {index}) should be <= len (is {len})");
        if index == len {
            return self.push(value);
        }
        self.repr.reserve_to_append(1);
        self.repr.extend_from_within(len - 1..len);
        self.copy_within(index..len - 1, index + 1);
        self.set(index, value);
    }

    /// Removes and returns the value at `index`, moving those after it down.
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    #[track_caller]
    pub fn remove(&mut self, index: usize) -> f64 {
        let value = self.at(index);
        self.close_gap(index..index + 1);
        value
    }

    /// Removes and returns the value at `index`, putting the last in its place.
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    #[track_caller]
    pub fn swap_remove(&mut self, index: usize) -> f64 {
        let (value, last) = (self.at(index), self.len() - 1);
        self.swap(index, last);
        self.truncate(last);
        value
    }

    pub(super) fn close_gap(&mut self, gap: Range<usize>) {
        if !gap.is_empty() {
            self.copy_within(gap.end.., gap.start);
            self.truncate(self.len() - gap.len());
        }
    }

    /// Changes the length to `new_len`, appending copies of `value` if it grows.
    pub fn resize(&mut self, new_len: usize, value: f64) {
        let len = self.len();
        if new_len <= len {
            return self.truncate(new_len);
        }
        self.repr.reserve_to_append(new_len - len);
        self.repr.append_copies(value, new_len);
    }

    /// Changes the length to `new_len`, appending values from `next` if it grows.
    pub fn resize_with(&mut self, new_len: usize, next: impl FnMut() -> f64) {
        match new_len.checked_sub(self.len()) {
            Some(count) => self.extend(std::iter::repeat_with(next).take(count)),
            None => self.truncate(new_len),
        }
    }

    /// Appends a copy of the values in `range`.
    ///
    /// # Panics
    ///
    /// If `range` is out of bounds.
    #[track_caller]
    pub fn extend_from_within(&mut self, range: impl RangeBounds<usize>) {
        let range = self.view(range).range();
        self.reserve(range.len());
        self.repr.extend_from_within(range);
    }

    /// A vector of these values `times` over, in the same state.
    ///
    /// # Panics
    ///
    /// If the capacity would overflow.
    #[must_use]
    pub fn repeat(&self, times: usize) -> CompactVec {
        let total = self.len().checked_mul(times).expect("capacity overflow");
        let mut repeated = self.clone();
        repeated.truncate(total);
        repeated.reserve_exact(total - repeated.len());
        while repeated.len() < total {
            repeated.extend_from_within(..repeated.len().min(total - repeated.len()));
        }
        repeated
    }

    /// Moves all the values of `other` to the end of this vector.
    pub fn append(&mut self, other: &mut CompactVec) {
        self.extend_from_view(other.view(..));
        other.clear();
    }

    /// Removes the values from `at` on, and returns them as a vector with the same options.
    ///
    /// # Panics
    ///
    /// If `at` is greater than the length.
    #[must_use = "use `truncate` if you do not need the values"]
    #[track_caller]
    pub fn split_off(&mut self, at: usize) -> CompactVec {
        let len = self.len();
        assert!(at <= len, "`at` split index (is {at}) should be <= len (is {len})");
        let tail = self.view(at..).to_compact_vec();
        self.truncate(at);
        tail
    }
}
