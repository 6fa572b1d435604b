//! Reading many values of a column.

use std::ops::Range;

use super::Column;
use crate::blocks::{BLOCK_LEN, MISSING, Offsets, pieces, prefetch_output};
use crate::ints::mapping::Mapping;
use crate::level::{Aligned, Level, store_in_eights, vectorized};

impl Column {
    /// Fills `out` with the values from `start` on, of which there are enough.
    pub fn decode_into(&self, start: usize, mut out: &mut [i64]) {
        let (level, start) = (Level::current(), self.skipped + start);
        if matches!(self.mapping, Mapping::Plain) || out.len() < 32 {
            self.blocks.decode_into(level, start, out);
            return self.mapping.to_values(level, out);
        }
        let buffer = &mut Aligned([0; BLOCK_LEN]).0;
        for (block, places) in pieces(start..start + out.len()) {
            prefetch_output(out);
            let out = out.split_off_mut(..places.len()).expect("the pieces are as long as `out`");
            match self.blocks.offsets(level, block, buffer) {
                Some(offsets) => self.map_offsets(level, offsets, &buffer[places.clone()], places.start, out),
                None => {
                    self.blocks.decode_into(level, block * BLOCK_LEN + places.start, out);
                    self.mapping.to_values(level, out);
                }
            }
        }
    }

    /// Fills `out` with the values of `offsets`, which are those of a block from the place `first` on.
    #[inline]
    fn map_offsets(
        &self,
        level: Level,
        meaning: Offsets<'_>,
        offsets: &[u32],
        first: usize,
        out: &mut [i64],
    ) {
        let (base, pairs) = (meaning.base, out.iter_mut().zip(offsets));
        let missing = meaning.missing.unwrap_or(u32::MAX);
        match (self.mapping.line_over([base, base + i64::from(meaning.greatest)]), &self.mapping) {
            (Some([origin, size]), _) => {
                let least = origin.wrapping_add(base.wrapping_mul(size));
                let value = |offset: u32| least.wrapping_add(i64::from(offset).wrapping_mul(size));
                vectorized!(
                    level,
                    match meaning.missing {
                        None => pairs.for_each(|(out, &offset)| *out = value(offset)),
                        Some(_) => pairs
                            .for_each(|(out, &offset)| *out =
                                if offset == missing { MISSING } else { value(offset) }),
                    }
                );
            }
            (None, Mapping::Listed(dictionary)) if meaning.missing.is_none() && base >= 0 => {
                let entries = usize::try_from(base).ok().and_then(|base| dictionary.entries().get(base..));
                look_up(entries.unwrap_or_default(), offsets, out);
            }
            (None, mapping) => pairs.for_each(|(out, &offset)| {
                *out = mapping.value(if offset == missing { MISSING } else { base + i64::from(offset) });
            }),
        }
        meaning.patch(first, out, |number| self.mapping.value(number));
    }

    /// The values at `places` of `block`, which are put in `buffer`.
    pub(super) fn decode_piece<'a>(
        &self,
        block: usize,
        places: Range<usize>,
        buffer: &'a mut [i64; BLOCK_LEN],
    ) -> &'a [i64] {
        self.decode_into(block * BLOCK_LEN + places.start - self.skipped, &mut buffer[..places.len()]);
        &buffer[..places.len()]
    }

    /// Puts the values of the block that has `index` at the start of `buffer`, and returns their indices.
    pub fn decode_block_at(&self, index: usize, buffer: &mut [i64; BLOCK_LEN]) -> Range<usize> {
        let first = (self.skipped + index) / BLOCK_LEN * BLOCK_LEN;
        let indices = first.saturating_sub(self.skipped)..(first + BLOCK_LEN - self.skipped).min(self.len());
        self.decode_into(indices.start, &mut buffer[..indices.len()]);
        indices
    }

    /// The index of the first value for which `before` is false, if it is false for all after that too.
    #[inline]
    pub fn partition_point(&self, mut before: impl FnMut(i64) -> bool) -> usize {
        let (mut start, mut end) = (0, self.len());
        while start < end {
            let middle = start + (end - start) / 2;
            if before(self.get(middle)) { start = middle + 1 } else { end = middle }
        }
        start
    }
}

/// Fills `out` with the entries at `indices`. A place whose index is out of bounds is left as it is, for its patch.
fn look_up(entries: &[i64], indices: &[u32], out: &mut [i64]) {
    store_in_eights(indices, out, |out, index| {
        if let Some(&entry) = entries.get(index as usize) {
            *out = entry;
        }
    });
}
