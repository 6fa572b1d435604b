//! Comparing the values of a block with a range, by its bounds or by its offsets.

use std::ops::Range;

use super::{BLOCK_LEN, Blocks, MISSING};
use crate::level::{Level, mark_in_rows, vectorized};

/// A test of values, which for most blocks comes down to whether they are in a range.
pub(crate) struct RangeTest<F> {
    /// The first and the last value of the range. If it is empty, the first is the greater.
    pub within: [i64; 2],
    /// Whether the values outside the range are those that pass.
    pub inverted: bool,
    /// The test itself, which is asked about [`MISSING`] and the patches.
    pub passes: F,
}

impl Blocks {
    /// Fills `out` with whether the values at `places` of `block` pass `test`, whose range must be right for all values within
    /// `bounds`. Those are the block's [bounds](Self::bounds), or closer ones. `offsets` is room to work in.
    ///
    /// It returns false, and does nothing, if the block has no [offsets](Self::offsets).
    #[inline]
    pub fn test_block(
        &self,
        level: Level,
        (block, places): (usize, Range<usize>),
        [low, high]: [i64; 2],
        test: &RangeTest<impl Fn(i64) -> bool>,
        offsets: &mut [u32; BLOCK_LEN],
        out: &mut [bool],
    ) -> bool {
        let ([first, last], inverted) = (test.within, test.inverted);
        let (are_all_within, does_missing_pass) = (first <= low && high <= last, (test.passes)(MISSING));
        let result = are_all_within != inverted;
        if (are_all_within || first.max(low) > last.min(high))
            && (result == does_missing_pass || !self.may_have_missing(block))
        {
            out.fill(result);
            return true;
        }
        let Some(found) = self.offsets(level, block, offsets) else { return false };
        let [first, last] = [first.max(found.base), last.min(found.base + i64::from(found.greatest))];
        let (first, count) =
            if first <= last { ((first - found.base) as u32, (last - first) as u32 + 1) } else { (0, 0) };
        let (is_within, own) =
            (move |offset: u32| offset.wrapping_sub(first) < count, &offsets[places.clone()]);
        vectorized!(
            level,
            match found.missing {
                None => mark_in_rows(own, out, move |offset| is_within(offset) != inverted),
                Some(missing) => mark_in_rows(own, out, move |offset| {
                    std::hint::select_unpredictable(
                        offset == missing,
                        does_missing_pass,
                        is_within(offset) != inverted,
                    )
                }),
            }
        );
        found.patch(places.start, out, &test.passes);
        true
    }
}
