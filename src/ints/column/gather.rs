//! Reading the values at many indices.

use std::ops::Range;

use super::Column;
use crate::level::{Level, vectorized};

/// How many indices are looked at together, to see whether they lie close to each other.
pub(super) const BATCH: usize = 512;

/// A column up to this long is decoded whole if much of it is wanted, which takes up to 4 MiB for a moment.
const MOST_DECODED: usize = 1 << 19;

impl Column {
    /// Fills `out` with the values at `indices`, which are as many. Panics if one is out of bounds.
    #[track_caller]
    pub fn gather_into(&self, indices: &[usize], out: &mut [i64]) {
        let mut gatherer = Gatherer::new(self, indices.len());
        for (indices, out) in indices.chunks(BATCH).zip(out.chunks_mut(BATCH)) {
            gatherer.numbers(indices, out);
            self.mapping.to_values(Level::current(), out);
        }
    }
}

/// Reads the numbers of a column by index. Decoding a number takes a tenth of the time of reading it by itself, so where
/// the indices lie close together, as a filter's do, all the numbers between them are decoded.
pub(super) struct Gatherer<'a> {
    column: &'a Column,
    /// The indices whose numbers are in `numbers`.
    decoded: Range<usize>,
    numbers: Vec<i64>,
}

impl<'a> Gatherer<'a> {
    /// For `count` indices in all.
    pub fn new(column: &'a Column, count: usize) -> Gatherer<'a> {
        let mut gatherer = Gatherer { column, decoded: 0..0, numbers: Vec::new() };
        if count > BATCH && column.len() <= MOST_DECODED.min(count.saturating_mul(2)) {
            gatherer.decode(0..column.len());
        }
        gatherer
    }

    /// If there is no memory for `range`, this does nothing.
    fn decode(&mut self, range: Range<usize>) {
        if self.numbers.try_reserve(range.len().saturating_sub(self.numbers.len())).is_ok() {
            self.numbers.resize(range.len(), 0);
            self.column.blocks.decode_into(
                Level::current(),
                self.column.skipped + range.start,
                &mut self.numbers,
            );
            self.decoded = range;
        }
    }

    /// Fills `out` with the numbers at `indices`, which are from 1 to [`BATCH`]. Panics if one is out of bounds.
    #[track_caller]
    pub fn numbers(&mut self, indices: &[usize], out: &mut [i64]) {
        let (level, len) = (Level::current(), self.column.len());
        let (least, greatest) = vectorized!(level, {
            indices
                .iter()
                .fold((usize::MAX, 0), |(least, greatest), &index| (least.min(index), greatest.max(index)))
        });
        assert!(greatest < len, "index out of bounds: the len is {len} but the index is {greatest}");
        let covers = |decoded: &Range<usize>| decoded.start <= least && greatest < decoded.end;
        if !covers(&self.decoded) && indices.len() >= 32 && greatest - least < 8 * indices.len() {
            self.decode(least..greatest + 1);
        }
        if covers(&self.decoded) {
            let (numbers, first) = (&self.numbers[..], self.decoded.start);
            out.iter_mut().zip(indices).for_each(|(out, &index)| *out = numbers[index - first]);
        } else {
            self.column.blocks.gather_into(level, self.column.skipped, indices, out);
        }
    }
}
