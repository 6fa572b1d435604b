//! Reading many values of a column.

use std::ops::Range;

use super::Column;
use crate::blocks::{BLOCK_LEN, MISSING, Offsets, pieces};
use crate::ints::CHUNK;
use crate::ints::mapping::{Mapping, entry};
use crate::level::{Level, vectorized};

impl Column {
    /// Fills `out` with the values from `start` on, of which there are enough.
    pub fn decode_into(&self, start: usize, mut out: &mut [i64]) {
        let (level, start) = (Level::current(), self.skipped + start);
        if matches!(self.mapping, Mapping::Plain) || out.len() < 32 {
            self.blocks.decode_into(level, start, out);
            return self.mapping.to_values(level, out);
        }
        let buffer = &mut [0; BLOCK_LEN];
        for (block, places) in pieces(start..start + out.len()) {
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
            (None, Mapping::Listed(dictionary)) if meaning.missing.is_none() => {
                let entries = dictionary.entries();
                pairs.for_each(|(out, &offset)| *out = entry(entries, base.wrapping_add(offset.into())));
            }
            (None, mapping) => pairs.for_each(|(out, &offset)| {
                *out = mapping.value(if offset == missing { MISSING } else { base + i64::from(offset) });
            }),
        }
        for (place, number) in meaning.patches() {
            if let Some(out) = out.get_mut(place.wrapping_sub(first)) {
                *out = self.mapping.value(number);
            }
        }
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

    /// Fills `out` with the values at `indices`, which are as many. Panics if one is out of bounds.
    #[track_caller]
    pub fn gather_into(&self, indices: &[usize], out: &mut [i64]) {
        let near = &mut Vec::new();
        for (indices, out) in indices.chunks(CHUNK / 2).zip(out.chunks_mut(CHUNK / 2)) {
            self.gather_numbers(indices, out, near);
            self.mapping.to_values(Level::current(), out);
        }
    }

    /// Fills `out` with the numbers at `indices`, which are from 1 to `CHUNK / 2`. Where those lie close together, as a
    /// filter's do, all the numbers between them are decoded into `near`.
    #[track_caller]
    pub(super) fn gather_numbers(&self, indices: &[usize], out: &mut [i64], near: &mut Vec<i64>) {
        let level = Level::current();
        let (least, greatest) = vectorized!(level, {
            indices
                .iter()
                .fold((usize::MAX, 0), |(least, greatest), &index| (least.min(index), greatest.max(index)))
        });
        assert!(
            greatest < self.len(),
            "index out of bounds: the len is {} but the index is {greatest}",
            self.len()
        );
        let span = greatest - least + 1;
        if indices.len() < 32
            || span > 8 * indices.len()
            || near.try_reserve(span.saturating_sub(near.len())).is_err()
        {
            return self.blocks.gather_into(level, self.skipped, indices, out);
        }
        near.resize(span.max(near.len()), 0);
        self.blocks.decode_into(level, self.skipped + least, &mut near[..span]);
        out.iter_mut().zip(indices).for_each(|(out, &index)| *out = near[index - least]);
    }
}
