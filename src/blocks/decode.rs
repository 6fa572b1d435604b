//! Decoding many values to `i64`.

use std::ops::Range;

use super::block::{Block, for_each_marked, place_and_value};
use super::head::{Shape, line};
use super::{BLOCK_LEN, Blocks, MISSING};
use crate::level::{Aligned, Level, prefetch, vectorized};

/// Cuts a range of indices at the ends of blocks. Each piece is the number of a block and a range of places in it.
#[inline]
pub(crate) fn pieces(range: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
    let end = if range.is_empty() { 0 } else { range.end.div_ceil(BLOCK_LEN) };
    (range.start / BLOCK_LEN..end).map(move |block| {
        let first = block * BLOCK_LEN;
        (block, range.start.saturating_sub(first)..(range.end - first).min(BLOCK_LEN))
    })
}

/// Asks for the places of the block after the one that `rest` begins with, if `rest` is too long to be in cache. They
/// then arrive while this block is unpacked.
#[inline(always)]
pub(crate) fn prefetch_output<T>(rest: &[T]) {
    if rest.len() >= 1 << 16 {
        rest[BLOCK_LEN..2 * BLOCK_LEN]
            .as_chunks::<8>()
            .0
            .iter()
            .for_each(|line| prefetch(line.as_ptr().cast()));
    }
}

impl Blocks {
    /// Fills `out` with the values from `start` on. Panics if there are too few.
    pub fn decode_into(&self, level: Level, start: usize, mut out: &mut [i64]) {
        /// Up to this many values of a block are read one by one, which is quicker than decoding it.
        const FEW: usize = 24;
        assert!(start <= self.len() && out.len() <= self.len() - start, "the values are out of range");
        for (number, places) in pieces(start..start + out.len()) {
            prefetch_output(out);
            let out = out.split_off_mut(..places.len()).expect("the pieces are as long as `out`");
            match self.block(number) {
                None => out.copy_from_slice(&self.tail[places]),
                Some(block) if places.len() <= FEW => {
                    out.iter_mut().zip(places).for_each(|(out, place)| *out = block.get(place));
                }
                Some(block) => {
                    self.prefetch_after(number);
                    block.decode(level, places.start, out);
                }
            }
        }
    }

    /// Fills `out` with the values at `indices`, which count from `start`. The caller checks them, as for `get`.
    pub fn gather_into(&self, level: Level, start: usize, indices: &[usize], out: &mut [i64]) {
        /// This many values are asked for before any is read, so that the waits for memory overlap.
        const AT_ONCE: usize = 32;
        let mut batches = indices.chunks(AT_ONCE).zip(out.chunks_mut(AT_ONCE));
        vectorized!(level, {
            for (indices, out) in &mut batches {
                // A short column is in cache already.
                if self.heads.len() > 1024 {
                    for index in indices.iter().map(|index| start + index) {
                        if let Some(block) = self.block(index / BLOCK_LEN) {
                            block.prefetch(index % BLOCK_LEN);
                        }
                    }
                }
                for (out, &index) in out.iter_mut().zip(indices) {
                    *out = self.get(start + index);
                }
            }
        });
    }
}

impl Block<'_> {
    /// Fills `out` with the values from the place `first` on.
    pub(super) fn decode(self, level: Level, first: usize, out: &mut [i64]) {
        let (places, buffer) = (first..first + out.len(), &mut Aligned([0; BLOCK_LEN]).0);
        let offsets = if matches!(level, Level::Portable) { None } else { self.offsets(level, buffer) };
        if let Some(offsets) = offsets {
            let (pairs, base) = (out.iter_mut().zip(&buffer[places]), offsets.base);
            vectorized!(
                level,
                match offsets.missing {
                    None => pairs.for_each(|(out, &offset)| *out = base.wrapping_add(offset.into())),
                    Some(missing) => pairs.for_each(|(out, &offset)| {
                        *out = if offset == missing { MISSING } else { base.wrapping_add(offset.into()) };
                    }),
                }
            );
        } else if places == (0..self.head.len()) {
            vectorized!(level, self.decode_coded(out));
        } else {
            let values = &mut [0; BLOCK_LEN][..self.head.len()];
            self.decode_coded(values);
            out.copy_from_slice(&values[places]);
        }
        for (place, value) in self.patches().iter().map(place_and_value) {
            if let Some(out) = out.get_mut(place.wrapping_sub(first)) {
                *out = value;
            }
        }
    }

    /// Fills `out`, which is as long as the block, with its values but for the patches. It works for any width.
    #[inline(always)]
    pub(super) fn decode_coded(self, out: &mut [i64]) {
        let head = *self.head;
        let block = Block { head: &head, page: self.page };
        match head.shape() {
            Shape::Flat => {
                for (place, out) in out.iter_mut().enumerate() {
                    *out = head.value_of(block.code(Shape::Flat, place), 0);
                }
            }
            Shape::Sloped => {
                let slope = block.slope();
                for (place, out) in out.iter_mut().enumerate() {
                    *out = head.value_of(block.code(Shape::Sloped, place), line(slope, place));
                }
            }
            Shape::Runs => {
                let (marks, mut rank) = (block.marks(), 0);
                for (place, out) in out.iter_mut().enumerate() {
                    rank += usize::from(marks[place % BLOCK_LEN / 8] >> (place % 8) & 1);
                    *out = head.value_of(block.code(Shape::Runs, rank), 0);
                }
            }
            Shape::Sparse => {
                out.fill(block.usual());
                let mut index = 0;
                for_each_marked(block.marks(), |place| {
                    out[place] = head.value_of(block.code(Shape::Sparse, index), 0);
                    index += 1;
                });
            }
        }
    }
}
