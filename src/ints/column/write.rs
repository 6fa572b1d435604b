//! Changing the values of a column, and its length.

use std::collections::TryReserveError;

use super::Column;
use crate::blocks::BLOCK_LEN;
use crate::code::blocks;
use crate::ints::CHUNK;

impl Column {
    /// `index` is below the length. An error changes no value.
    #[inline]
    pub fn try_set(&mut self, index: usize, value: i64) -> Result<(), TryReserveError> {
        match self.mapping.find(value) {
            Some(number) => self.blocks.try_set(self.skipped + index, number),
            None => self.try_set_from_slice(index, &[value]),
        }
    }

    /// There are enough values from `start` on. After an error, some of the first may have been written.
    pub fn try_set_from_slice(
        &mut self,
        mut start: usize,
        mut values: &[i64],
    ) -> Result<(), TryReserveError> {
        let buffer = &mut [0; BLOCK_LEN];
        // Each part ends where a block does, so that no block is encoded twice.
        while !values.is_empty() {
            let (part, rest) =
                values.split_at(values.len().min(BLOCK_LEN - (self.skipped + start) % BLOCK_LEN));
            self.blocks.try_set_from_slice(self.skipped + start, self.mapping.numbers(part, buffer)?)?;
            self.review();
            (start, values) = (start + part.len(), rest);
        }
        Ok(())
    }

    /// An error changes no value.
    #[inline(always)]
    pub fn try_push(&mut self, value: i64) -> Result<(), TryReserveError> {
        match self.mapping.find(value) {
            Some(number) if self.blocks.len() < self.review_at => self.blocks.try_push(number),
            _ => self.push_and_review(value),
        }
    }

    #[cold]
    fn push_and_review(&mut self, value: i64) -> Result<(), TryReserveError> {
        self.blocks.try_push(self.mapping.find(value).map_or_else(|| self.mapping.add(value), Ok)?)?;
        self.review();
        Ok(())
    }

    /// After an error, some of the first values may have been appended.
    pub fn try_extend_from_slice(&mut self, mut values: &[i64]) -> Result<(), TryReserveError> {
        if self.len() == 0 && values.len() >= CHUNK {
            *self = Column::of_slice(values)?;
            return Ok(());
        }
        if values.len() <= 16 {
            return values.iter().try_for_each(|&value| self.try_push(value));
        }
        while !values.is_empty() {
            let (part, rest) = values.split_at(values.len().min(CHUNK - self.blocks.len() % BLOCK_LEN));
            self.append(part)?;
            self.review();
            values = rest;
        }
        Ok(())
    }

    /// Appends the values of `other`. After an error, some of the first may have been appended.
    pub fn try_extend_from(&mut self, other: &Column) -> Result<(), TryReserveError> {
        if self.len() == 0 {
            *self = other.try_clone()?;
            return Ok(());
        }
        let buffer = &mut [0; CHUNK];
        blocks(0..other.len(), CHUNK).try_for_each(|part| {
            other.decode_into(part.start, &mut buffer[..part.len()]);
            self.try_extend_from_slice(&buffer[..part.len()])
        })
    }

    /// Appends up to [`CHUNK`] values under the mapping as it is.
    pub(super) fn append(&mut self, values: &[i64]) -> Result<(), TryReserveError> {
        self.blocks.try_extend_from_slice(self.mapping.numbers(values, &mut [0; CHUNK])?)
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        if len < self.len() {
            self.blocks.truncate(self.skipped + len);
            self.review_at = self.review_at.min(self.next_review());
        }
    }

    /// Drops the first `count` values, of which there are that many.
    ///
    /// They are only skipped at first. Their memory is freed once they are a 64th of the rest, so that each pays for
    /// moving a fixed number of heads.
    pub fn drop_front(&mut self, count: usize) {
        self.skipped += count;
        if self.skipped >= self.len() / 64 {
            let dropped = self.blocks.drop_front(self.skipped);
            self.skipped -= dropped;
            self.review_at = self.review_at.saturating_sub(dropped);
        }
        // Only whole pages are freed that way, and a short column would be mostly the rest of one.
        if self.skipped >= self.len().max(BLOCK_LEN)
            && let Ok(rebuilt) = self.rebuilt()
        {
            *self = rebuilt;
        }
    }
}
