//! Moving values about as they are stored, so that none has to be encoded. The methods that a slice has too do what the slice's
//! do, and panic as they do.

use std::ops::{Range, RangeBounds};

use super::Repr;
use crate::scheme::Codec;
use crate::storage::ElementsMut;

impl Repr {
    #[inline]
    fn elements_to_move(&mut self) -> ElementsMut<'_> {
        self.contents.share_literals();
        self.storage.elements_mut()
    }

    #[inline]
    #[track_caller]
    pub fn swap(&mut self, a: usize, b: usize) {
        self.elements_to_move().swap(a, b);
    }

    pub fn reverse(&mut self) {
        self.elements_to_move().reverse();
    }

    /// Rotates the values from `start` on.
    #[track_caller]
    pub fn rotate_left(&mut self, start: usize, count: usize) {
        let len = self.len();
        self.elements_to_move().into_slice(start..len).rotate_left(count);
    }

    #[track_caller]
    pub fn copy_within(&mut self, from: impl RangeBounds<usize>, to: usize) {
        self.elements_to_move().copy_within(from, to);
    }

    /// Copies the value at `from` to every place in `to`.
    #[inline]
    pub fn fill_from(&mut self, from: usize, to: Range<usize>) {
        self.elements_to_move().fill_from(from, to);
    }

    /// Moves down to `to` those of the values from `from` on at which `mask` is true. Returns how many they are.
    pub fn keep(&mut self, from: usize, mask: &[bool], to: usize) -> usize {
        self.elements_to_move().keep(from, mask, to)
    }

    /// Appends a copy of the values in `range`, in room already reserved.
    pub fn extend_from_within(&mut self, range: Range<usize>) {
        let len = self.len();
        self.storage.prefault(len + range.len());
        self.storage.write(len..len + range.len(), |_| range.len());
        self.copy_within(range, len);
    }

    /// Lets `reorder` put the elements in another order. It is given their codec too.
    pub fn reorder(&mut self, reorder: impl FnOnce(ElementsMut<'_>, &Codec)) {
        self.contents.share_literals();
        reorder(self.storage.elements_mut(), self.contents.codec());
    }
}
