//! Moving values about as they are stored, so that none has to be encoded. The methods that a slice has too do what the slice's
//! do, and panic as they do.

use std::ops::{Range, RangeBounds};

use super::Repr;
use crate::code::{checked_range, stand_in};
use crate::scheme::{Codec, Rule};
use crate::storage::ElementsMut;
use crate::vec::expansion::Expansion;
use crate::vec::plan::{self, Occasion};

impl Repr {
    #[inline]
    fn elements_to_move(&mut self) -> ElementsMut<'_> {
        self.contents.share_literals();
        self.storage.elements_mut()
    }

    #[inline]
    #[track_caller]
    pub fn swap(&mut self, a: usize, b: usize) {
        stand_in(self.len()).swap(a, b);
        match self.blocked_mut() {
            Some(blocked) => blocked.swap(a, b),
            None => self.elements_to_move().swap(a, b),
        }
    }

    pub fn reverse(&mut self) {
        let len = self.len();
        match self.blocked_mut() {
            Some(blocked) => blocked.reverse(0..len),
            None => self.elements_to_move().reverse(),
        }
    }

    /// Rotates the values from `start` on.
    #[track_caller]
    pub fn rotate_left(&mut self, start: usize, count: usize) {
        let len = self.len();
        stand_in(len - start).rotate_left(count);
        match self.blocked_mut() {
            _ if count == 0 || start + count == len => {}
            Some(blocked) => [start..start + count, start + count..len, start..len]
                .into_iter()
                .for_each(|part| blocked.reverse(part)),
            None => self.elements_to_move().into_slice(start..len).rotate_left(count),
        }
    }

    #[track_caller]
    pub fn copy_within(&mut self, from: impl RangeBounds<usize>, to: usize) {
        let from = checked_range(from, self.len());
        stand_in(self.len()).copy_within(from.clone(), to);
        match self.blocked_mut() {
            Some(blocked) => blocked.copy_within(from, to),
            None => self.elements_to_move().copy_within(from, to),
        }
    }

    /// Copies the value at `from` to every place in `to`.
    #[inline]
    pub fn fill_from(&mut self, from: usize, to: Range<usize>) {
        match self.blocked_mut() {
            Some(blocked) => blocked.fill_from(from, to),
            None => self.elements_to_move().fill_from(from, to),
        }
    }

    /// Moves down to `to` those of the values from `from` on at which `mask` is true. Returns how many they are.
    pub fn keep(&mut self, from: usize, mask: &[bool], to: usize) -> usize {
        match self.blocked_mut() {
            Some(blocked) => blocked.keep(from, mask, to),
            None => self.elements_to_move().keep(from, mask, to),
        }
    }

    /// Appends a copy of the values in `range`, in room already reserved.
    pub fn extend_from_within(&mut self, range: Range<usize>) {
        let (len, new_len) = (self.len(), self.len() + range.len());
        if let Some(blocked) = self.blocked_mut() {
            blocked.copy_within(range, len);
            return self.storage.set_len_outside(new_len);
        }
        self.storage.prefault(new_len);
        self.storage.write(len..new_len, |_| range.len());
        self.copy_within(range, len);
    }

    /// Lets `reorder` put the elements in another order. It is given their codec too. Blocks become flat codes for it, or else
    /// doubles. The storage is then chosen again, as it is the order that makes blocks pay.
    pub fn reorder(&mut self, reorder: impl FnOnce(ElementsMut<'_>, &Codec)) {
        /// Plans again when it is dropped, so that a vector is compact even after a panic. It has the rule that the blocks had.
        struct Reordered<'a>(&'a mut Repr, Option<Rule>);
        impl Drop for Reordered<'_> {
            fn drop(&mut self) {
                let (len, repr) = (self.0.len(), &mut *self.0);
                match self.1.take() {
                    Some(rule) => _ = repr.recompress() || repr.store_in_blocks(rule, len),
                    None => repr.review(Occasion::Overwritten { count: len, bits: repr.element_bits() }),
                }
            }
        }
        let rule = self.blocked_mut().map(|blocked| blocked.rule.without_entries());
        if rule.is_some() {
            let options = self.options().blocks(false);
            match plan::afresh(self.source_unshared(), options, false) {
                Some(plan) => _ = self.apply(plan),
                None => {
                    self.expand_quietly(Expansion::Value { index: 0, value: self.get(0).unwrap_or_default() })
                }
            }
        }
        let reordered = Reordered(self, rule);
        reordered.0.contents.share_literals();
        reorder(reordered.0.storage.elements_mut(), reordered.0.contents.codec());
    }
}
