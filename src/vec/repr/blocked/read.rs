//! Reading the values of blocks.

use std::ops::Range;

use super::{Blocked, Distinct};
use crate::blocks::{BLOCK_LEN, Offsets, pieces, prefetch_output};
use crate::kernel::{self, Distances, InBlocks, Level, Test};
use crate::level::Aligned;
use crate::scheme::Rule;

/// `offsets`, which mean what `found` says, as the kernels take them.
#[inline(always)]
fn distances<'a>(found: Offsets<'_>, offsets: &'a [u32]) -> Distances<'a> {
    Distances {
        bounds: [found.base, found.base + i64::from(found.greatest)],
        offsets,
        missing: found.missing,
    }
}

impl Blocked {
    #[inline(always)]
    pub fn value(&self, index: usize) -> f64 {
        self.rule.value(self.ints.get(index))
    }

    /// Fills `out` with the values at `places` of one block. `offsets` is room to work in.
    #[inline]
    pub(super) fn decode_piece(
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
        if let Some(found) = self.ints.offsets(level, block, offsets)
            && kernel::from_distances(level, &self.rule, distances(found, &offsets[places.clone()]), out)
        {
            return found.patch(places.start, out, |int| self.rule.value(int));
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
        let offsets = &mut Aligned([0; BLOCK_LEN]).0;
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

    fn distinct(&self, range: Range<usize>) -> Option<Vec<f64>> {
        Distinct::of(self, range).map(|distinct| distinct.values)
    }

    fn extreme(&self, level: Level, range: Range<usize>, greatest: bool) -> Option<f64> {
        self.extreme_by_bounds(level, range, greatest)
    }

    fn test_into(&self, level: Level, start: usize, test: Test, within: [i64; 2], out: &mut [bool]) {
        self.test_by_bounds(level, start, test, within, out);
    }
}
