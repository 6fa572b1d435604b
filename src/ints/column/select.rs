//! New columns of some of a column's values.

use std::collections::TryReserveError;

use super::Column;
use super::gather::{BATCH, Gatherer};
use crate::blocks::{BLOCK_LEN, Blocks, pieces};
use crate::level::Level;

impl Column {
    /// The values at `indices`. Panics if one is out of bounds.
    #[track_caller]
    pub fn try_take(&self, indices: &[usize]) -> Result<Column, TryReserveError> {
        if !self.shares_mapping(indices.len()) {
            return Column::build(indices.len(), &|start, out| {
                self.gather_into(&indices[start..][..out.len()], out)
            });
        }
        let (mut blocks, buffer, mut gatherer) =
            (Blocks::new(), &mut [0; BATCH], Gatherer::new(self, indices.len()));
        blocks.try_reserve(indices.len())?;
        for indices in indices.chunks(buffer.len()) {
            gatherer.numbers(indices, &mut buffer[..indices.len()]);
            blocks.try_extend_from_slice(&buffer[..indices.len()])?;
        }
        self.with_numbers(blocks)
    }

    /// The values at which `mask`, which is as long as the column, is true.
    pub fn try_filter(&self, mut mask: &[bool]) -> Result<Column, TryReserveError> {
        let (level, mut blocks) = (Level::current(), Blocks::new());
        let (numbers, kept, mut count) = (&mut [0; BLOCK_LEN], &mut [0; 2 * BLOCK_LEN], 0);
        for (block, places) in pieces(self.skipped..self.blocks.len()) {
            let mask = mask.split_off(..places.len()).expect("the mask is as long as the column");
            if !mask.iter().fold(false, |any, &is_kept| any | is_kept) {
                continue;
            }
            self.blocks.decode_into(level, block * BLOCK_LEN + places.start, &mut numbers[..mask.len()]);
            // Every number is stored, and the next lands on it unless it is kept, so there is no branch to mispredict.
            for (&number, &is_kept) in numbers.iter().zip(mask) {
                kept[count % (2 * BLOCK_LEN)] = number;
                count += usize::from(is_kept);
            }
            if count >= BLOCK_LEN {
                blocks.try_extend_from_slice(&kept[..BLOCK_LEN])?;
                kept.copy_within(BLOCK_LEN..count, 0);
                count -= BLOCK_LEN;
            }
        }
        blocks.try_extend_from_slice(&kept[..count])?;
        if self.shares_mapping(blocks.len()) {
            return self.with_numbers(blocks);
        }
        Column::build(blocks.len(), &|start, out| {
            blocks.decode_into(level, start, out);
            self.mapping.to_values(level, out);
        })
    }

    /// Whether `len` of the values are so many that a copy of the mapping adds little to them.
    fn shares_mapping(&self, len: usize) -> bool {
        self.mapping.bytes() <= len / 8
    }

    /// The column of `blocks`, whose numbers mean what they do in this one.
    fn with_numbers(&self, mut blocks: Blocks) -> Result<Column, TryReserveError> {
        blocks.shrink_to_fit();
        Ok(Column::of_parts(self.mapping.try_clone()?, blocks))
    }
}
