//! Questions that the bounds of a block can often answer, so that it need not be decoded.

use std::ops::Range;

use super::Blocked;
use crate::blocks::{BLOCK_LEN, RangeTest, pieces};
use crate::kernel::{self, Level, Source, Test, Tester, total_key};
use crate::level::Aligned;
use crate::scheme::Rule;

impl Blocked {
    /// The [bounds](crate::blocks::Blocks::bounds) of the integers in `block`, if those are in the order of their values.
    #[inline]
    fn ordered_bounds(&self, block: usize) -> Option<[i64; 2]> {
        let ([first, last], [low, mut high]) = (self.rule.ordered(), self.ints.bounds(block));
        // Bounds need not occur, so those of a dictionary can reach past its last entry.
        if Rule::is_ordinary(high) && !self.rule.entries().is_empty() {
            high = high.min(self.rule.entries().len() as i64 - 1);
        }
        (first <= low && high <= last).then_some([low, high])
    }

    /// A block is decoded only if its bounds leave room for a better value than the best so far.
    pub(super) fn extreme_by_bounds(&self, level: Level, range: Range<usize>, greatest: bool) -> Option<f64> {
        // The best value has the least rank.
        let rank = |value: f64| total_key(value.to_bits() as i64) ^ -i64::from(greatest);
        let (offsets, values, mut best) = (&mut [0; BLOCK_LEN], &mut [0.0; BLOCK_LEN], None);
        let visit = |(block, places): (usize, Range<usize>)| {
            let has_other = !self.rule.missing.is_nan() && self.ints.may_have_missing(block);
            let is_ruled_out = |[low, high]: [i64; 2]| {
                let bound = if greatest { high } else { low };
                low > high || best.is_some_and(|best| rank(best) <= rank(self.rule.value(bound)))
            };
            if has_other || !self.ordered_bounds(block).is_some_and(is_ruled_out) {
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

    /// A block whose values all have the same result is not unpacked. Most others are compared as integers.
    pub(super) fn test_by_bounds(
        &self,
        level: Level,
        start: usize,
        test: Test,
        within: [i64; 2],
        mut out: &mut [bool],
    ) {
        let (offsets, values) = (&mut Aligned([0; BLOCK_LEN]).0, &mut [0.0; BLOCK_LEN]);
        let of_ints =
            &RangeTest { within, inverted: test.inverted, passes: |int| test.passes(self.rule.value(int)) };
        for (block, places) in pieces(start..start + out.len()) {
            let out = out.split_off_mut(..places.len()).expect("the pieces are as long as `out`");
            if let Some(bounds) = self.ordered_bounds(block)
                && self.ints.test_block(level, (block, places.clone()), bounds, of_ints, offsets, out)
            {
                continue;
            }
            let values = &mut values[..places.len()];
            self.decode_piece(level, block, places, offsets, values);
            Tester::new(Source::Values(values), test).run(level, 0, out);
        }
    }
}
