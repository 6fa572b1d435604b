//! A vector of `i64`: blocks of numbers, and the mapping that gives their values.

mod build;
mod compare;
mod gather;
mod read;
mod select;
mod summary;
mod write;

use std::collections::TryReserveError;
use std::ops::Range;

pub(super) use summary::exact;

use super::mapping::Mapping;
use crate::blocks::{BLOCK_LEN, Blocks};

pub(super) struct Column {
    blocks: Blocks,
    mapping: Mapping,
    /// How many numbers at the front of the blocks belong to values that were dropped.
    skipped: usize,
    /// When the blocks are this long, the column sees whether another mapping would suit it better.
    review_at: usize,
    /// The mapping may have this many entries, and one more for each 64 values, before the column is built again.
    allowed_entries: usize,
}

impl Column {
    pub const fn new() -> Column {
        Column {
            blocks: Blocks::new(),
            mapping: Mapping::Plain,
            skipped: 0,
            review_at: BLOCK_LEN,
            allowed_entries: 0,
        }
    }

    pub fn try_clone(&self) -> Result<Column, TryReserveError> {
        Ok(Column { blocks: self.blocks.try_clone()?, mapping: self.mapping.try_clone()?, ..*self })
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.blocks.len() - self.skipped
    }

    pub fn bytes(&self) -> usize {
        self.blocks.bytes() + self.mapping.bytes()
    }

    /// Makes room for the heads of `additional` more values.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.blocks.try_reserve(additional)
    }

    pub fn shrink_to_fit(&mut self) {
        self.blocks.shrink_to_fit();
        self.mapping.shrink_to_fit();
    }

    /// The value at `index`, which is below the length.
    #[inline(always)]
    pub fn get(&self, index: usize) -> i64 {
        self.mapping.value(self.blocks.get(self.skipped + index))
    }

    /// The mapping, the blocks, and the range of them that holds the values.
    pub fn parts(&self) -> (&Mapping, &Blocks, Range<usize>) {
        (&self.mapping, &self.blocks, self.skipped..self.blocks.len())
    }
}
