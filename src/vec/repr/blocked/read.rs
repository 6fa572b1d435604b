//! Reading the values of blocks.

use std::ops::Range;

use super::Blocked;
use crate::blocks::{BLOCK_LEN, pieces, prefetch_output};
use crate::kernel::{self, Distances, InBlocks, Level, Source, total_key};
use crate::scheme::Rule;

impl Blocked {
    #[inline(always)]
    pub fn value(&self, index: usize) -> f64 {
        self.rule.value(self.ints.get(index))
    }

    /// Fills `out` with the values at `places` of one block. `offsets` is room to work in.
    #[inline]
    fn decode_piece(
        &self,
        level: Level,
        block: usize,
        places: Range<usize>,
        offsets: &mut [u32; BLOCK_LEN],
        out: &mut [f64],
    ) {
        /// Up to this many values are read one by one, which is quicker than decoding their block.
        const READ_SINGLY: usize = 12;
        let first = block * BLOCK_LEN + places.start;
        if places.len() <= READ_SINGLY {
            return (first..).zip(out).for_each(|(index, value)| *value = self.value(index));
        }
        if let Some(found) = self.ints.offsets(level, block, offsets) {
            let bounds = [found.base, found.base + i64::from(found.greatest)];
            let distances = Distances { bounds, offsets: &offsets[places.clone()], missing: found.missing };
            if kernel::from_distances(level, &self.rule, distances, out) {
                for (place, int) in found.patches() {
                    out.get_mut(place.wrapping_sub(places.start))
                        .into_iter()
                        .for_each(|value| *value = self.rule.value(int));
                }
                return;
            }
        }
        self.decode_wide(level, first, out);
    }

    #[inline(never)]
    fn decode_wide(&self, level: Level, start: usize, out: &mut [f64]) {
        let ints = &mut [0; BLOCK_LEN][..out.len()];
        self.ints.decode_into(level, start, ints);
        kernel::from_ints(level, &self.rule, ints, out);
    }
}

impl InBlocks for Blocked {
    fn rule(&self) -> &Rule {
        &self.rule
    }

    fn bytes(&self) -> usize {
        size_of::<Blocked>() + self.ints.bytes() + self.rule.bytes()
    }

    fn get(&self, index: usize) -> f64 {
        self.value(index)
    }

    fn decode_into(&self, level: Level, start: usize, mut out: &mut [f64]) {
        let offsets = &mut [0; BLOCK_LEN];
        for (block, places) in pieces(start..start + out.len()) {
            prefetch_output(out);
            let out = out.split_off_mut(..places.len()).expect("the pieces are as long as `out`");
            self.decode_piece(level, block, places, offsets, out);
        }
    }

    /// The integers are loaded first and decoded after, so that no decoding stands between one cache miss and the next.
    fn gather_into(&self, level: Level, start: usize, indices: &[usize], out: &mut [f64]) {
        let ints = &mut [0; BLOCK_LEN];
        for (indices, out) in indices.chunks(BLOCK_LEN).zip(out.chunks_mut(BLOCK_LEN)) {
            self.ints.gather_into(level, start, indices, &mut ints[..indices.len()]);
            kernel::from_ints(level, &self.rule, &ints[..indices.len()], out);
        }
    }

    /// A block is decoded only if its bounds leave room for a better value than the best so far.
    fn extreme(&self, level: Level, range: Range<usize>, greatest: bool) -> Option<f64> {
        // The best value has the least rank.
        let rank = |value: f64| total_key(value.to_bits() as i64) ^ -i64::from(greatest);
        let ([first, last], mut best) = (self.rule.ordered(), None);
        let (offsets, values) = (&mut [0; BLOCK_LEN], &mut [0.0; BLOCK_LEN]);
        let visit = |(block, places): (usize, Range<usize>)| {
            let [low, high] = self.ints.bounds(block);
            let has_other = !self.rule.missing.is_nan() && self.ints.may_have_missing(block);
            // Bounds need not occur, so those of a dictionary can reach past its last entry.
            let high = if Rule::is_ordinary(high) && !self.rule.entries().is_empty() {
                high.min(self.rule.entries().len() as i64 - 1)
            } else {
                high
            };
            let is_ruled_out = |best: f64| {
                first <= low
                    && high <= last
                    && rank(best) <= rank(self.rule.value(if greatest { high } else { low }))
            };
            if has_other || low <= high && !best.is_some_and(is_ruled_out) {
                let values = &mut values[..places.len()];
                self.decode_piece(level, block, places, offsets, values);
                let found = kernel::extreme(level, Source::Values(values), greatest);
                best = best.into_iter().chain(found).min_by_key(|&value| rank(value));
            }
        };
        // Many series rise or fall throughout. Beginning at both ends then rules out all the blocks between.
        let last_piece = range.end.saturating_sub(1) / BLOCK_LEN * BLOCK_LEN;
        let middle = last_piece.max(range.start);
        pieces(middle..range.end).chain(pieces(range.start..middle)).for_each(visit);
        best
    }
}
