//! Replacing every value of a vector with a function of it.

use super::{BATCH, Waiting, lengthen};
use crate::code::blocks;
use crate::vec::CompactVec;

/// A vector, and new values for the front of it. Dropping this puts them in, so a panic loses none.
struct Replacement<'a> {
    vec: &'a mut CompactVec,
    new: CompactVec,
}

impl Drop for Replacement<'_> {
    fn drop(&mut self) {
        if self.new.len() == self.vec.len() && self.new.is_compact() {
            // The copy brings the new table's limit on literals. A higher old limit is kept, so that later writes do not
            // make a short vector choose its codes again, and perhaps expand, any sooner than before.
            let limit = self.vec.contents.codec().literal_table().map_or(0, |table| table.limit);
            self.vec.clone_from(&self.new);
            if self.vec.contents.codec().literal_table().is_some_and(|table| table.limit < limit) {
                self.vec.contents.codec_mut().allow_literals(limit, self.new.len());
            }
            self.vec.give_back_room();
        } else {
            self.vec.write_view(0, self.new.view(..), self.vec.len());
        }
    }
}

impl CompactVec {
    /// Lets `map` change all the values in order, some at a time. If it panics, the vector has what it left in the block.
    pub(in crate::vec) fn map_blocks_in_place(&mut self, map: &mut dyn FnMut(&mut [f64])) {
        let (len, bits) = (self.len(), self.bits());
        let done = if bits <= 16 && len > 0 { self.map_beside(map) } else { 0 };
        let waiting = &mut Waiting::new();
        let mut batch = self.batch(waiting, done, len);
        for range in blocks(done..len, BATCH) {
            lengthen(batch.waiting, range.len());
            batch.vec.decode_unshared(range.start, batch.waiting);
            map(batch.waiting);
            batch.flush();
        }
        drop(batch);
        if done < len || !self.is_compact() {
            self.review_after_overwriting(len, bits);
        }
    }

    /// Makes the new values in a vector of their own, and then puts them in. Narrow codes take little room, and in place they
    /// would have to hold the old values and the new at once. It stops early if the new values turn out to need doubles, and
    /// returns how many it has replaced.
    fn map_beside(&mut self, map: &mut dyn FnMut(&mut [f64])) -> usize {
        let (len, new) = (self.len(), CompactVec::with_options(self.options()));
        let mut replacement = Replacement { vec: self, new };
        let Replacement { vec, new } = &mut replacement;
        let waiting = &mut Waiting::new();
        let mut batch = new.batch(waiting, 0, len);
        let is_whole = len <= batch.size();
        while batch.start < len && batch.vec.is_compact() {
            let (start, count) = (batch.start, batch.size().min(len - batch.start));
            let computed = batch.try_compute(count, &mut |at, block| {
                vec.decode_unshared(start + at, block);
                map(block);
            });
            computed.unwrap_or_else(|refusal| refusal.raise());
        }
        drop(batch);
        if new.len() == len {
            new.review_after_filling(len, is_whole);
        }
        new.len()
    }
}
