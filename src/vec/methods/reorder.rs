//! Moving values about. Codes move as they are, so none of this can expand the vector.

use std::ops::RangeBounds;

use crate::code::stand_in;
use crate::vec::CompactVec;

impl CompactVec {
    /// Exchanges the values at `a` and `b`.
    ///
    /// # Panics
    ///
    /// If either is out of range.
    #[inline]
    #[track_caller]
    pub fn swap(&mut self, a: usize, b: usize) {
        self.repr.swap(a, b);
    }

    /// Reverses the order of the values.
    pub fn reverse(&mut self) {
        self.repr.reverse();
    }

    /// As [`slice::rotate_left`].
    #[track_caller]
    pub fn rotate_left(&mut self, count: usize) {
        self.repr.rotate_left(0, count);
    }

    /// As [`slice::rotate_right`].
    #[track_caller]
    pub fn rotate_right(&mut self, count: usize) {
        stand_in(self.len()).rotate_right(count);
        self.rotate_left(self.len() - count);
    }

    /// As [`slice::copy_within`].
    #[track_caller]
    pub fn copy_within(&mut self, from: impl RangeBounds<usize>, to: usize) {
        self.repr.copy_within(from, to);
    }
}
