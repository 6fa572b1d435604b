//! Moving the integers of blocks about. The callers have checked that every index is in range.

use std::ops::Range;

use super::{AT_ONCE, Blocked};
use crate::blocks::or_abort;
use crate::code::{blocks, keep};
use crate::level::Level;

/// Cuts `range` at the multiples of [`AT_ONCE`], so that writing the pieces in turn encodes each block once.
fn aligned_pieces(range: Range<usize>) -> impl DoubleEndedIterator<Item = Range<usize>> {
    let start = range.start;
    let pieces = blocks(start - start % AT_ONCE..range.end, AT_ONCE)
        .map(move |piece| piece.start.max(start)..piece.end);
    pieces.filter(|piece| !piece.is_empty())
}

impl Blocked {
    fn load<'a>(&self, range: Range<usize>, buffer: &'a mut [i64]) -> &'a mut [i64] {
        self.ints.decode_into(Level::current(), range.start, &mut buffer[..range.len()]);
        &mut buffer[..range.len()]
    }

    /// Stores `ints` from `start` on, which is at most the length.
    fn store(&mut self, start: usize, ints: &[i64]) {
        let (over, after) = ints.split_at(ints.len().min(self.ints.len() - start));
        self.ints.set_from_slice(start, over);
        or_abort(self.ints.try_extend_from_slice(after));
    }

    pub fn swap(&mut self, a: usize, b: usize) {
        let (first, second) = (self.ints.get(a), self.ints.get(b));
        self.ints.set(a, second);
        self.ints.set(b, first);
    }

    pub fn reverse(&mut self, range: Range<usize>) {
        let [near, far] = &mut [[0; AT_ONCE]; 2];
        for front in aligned_pieces(range.start..range.start + range.len() / 2) {
            let back = range.start + range.end - front.end..range.start + range.end - front.start;
            let [first, last] = [self.load(front.clone(), near), self.load(back.clone(), far)];
            first.reverse();
            last.reverse();
            self.store(front.start, last);
            self.store(back.start, first);
        }
    }

    /// The places from `to` on may be new ones, if `to` is the length.
    pub fn copy_within(&mut self, from: Range<usize>, to: usize) {
        let (buffer, is_upwards) = (&mut [0; AT_ONCE], (from.start + 1..from.end).contains(&to));
        let pieces = aligned_pieces(to..to + from.len());
        let copy = |places: Range<usize>| {
            let start = from.start + (places.start - to);
            let ints = self.load(start..start + places.len(), buffer);
            self.store(places.start, ints);
        };
        // In this order no store lands on a value that is yet to be read.
        if is_upwards { pieces.rev().for_each(copy) } else { pieces.for_each(copy) }
    }

    /// Copies the value at `from` to every place in `to`, which begins at most at the length.
    pub fn fill_from(&mut self, from: usize, to: Range<usize>) {
        let int = self.ints.get(from);
        if to.len() == 1 {
            return self.store(to.start, &[int]);
        }
        let copies = [int; AT_ONCE];
        aligned_pieces(to).for_each(|places| self.store(places.start, &copies[..places.len()]));
    }

    /// Moves down to `to` those of the values from `from` on at which `mask` is true. Returns how many they are.
    pub fn keep(&mut self, from: usize, mask: &[bool], to: usize) -> usize {
        let (buffer, mut kept) = (&mut [0; AT_ONCE], 0);
        for range in blocks(0..mask.len(), AT_ONCE) {
            let ints = self.load(from + range.start..from + range.end, buffer);
            let count = keep(ints, 0, &mask[range], 0);
            self.store(to + kept, &ints[..count]);
            kept += count;
        }
        kept
    }
}
