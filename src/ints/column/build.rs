//! Making a column, and making it again when its mapping no longer suits it.
//!
//! Making it again reads every value, so it must be rare. It happens when the length has grown fourfold and another
//! mapping saves an eighth, or when the writes have added an entry for each 64 values. Either way each write pays for
//! a fixed number of values, whatever the length.

use std::collections::TryReserveError;

use super::Column;
use crate::blocks::{BLOCK_LEN, Blocks};
use crate::code::blocks;
use crate::ints::CHUNK;
use crate::ints::mapping::{Choice, Dictionary, Mapping, Sample};
use crate::level::Level;

/// Fills a slice with the values from an index on.
type Read<'a> = &'a dyn Fn(usize, &mut [i64]);

impl Column {
    /// A column of these blocks, all of whose numbers have a value under `mapping`.
    pub fn of_parts(mapping: Mapping, blocks: Blocks) -> Column {
        let mut column = Column { blocks, mapping, ..Column::new() };
        column.accept_mapping();
        column
    }

    /// A column of the `len` values that `read` gives. It is asked for some of them more than once.
    pub fn build(len: usize, read: Read<'_>) -> Result<Column, TryReserveError> {
        Column::build_as(Sample::new(len, read)?.choose()?, len, read)
    }

    /// As [`build`](Self::build), but quicker, as the values need not be copied.
    pub fn of_slice(values: &[i64]) -> Result<Column, TryReserveError> {
        let read = |start: usize, out: &mut [i64]| out.copy_from_slice(&values[start..][..out.len()]);
        let choice = Sample::new(values.len(), &read)?.choose()?;
        Column::fill(choice, values.len(), &mut |column, start, end| column.append(&values[start..end]))
    }

    fn build_as(choice: Choice, len: usize, read: Read<'_>) -> Result<Column, TryReserveError> {
        let buffer = &mut [0; CHUNK];
        Column::fill(choice, len, &mut |column, start, end| {
            read(start, &mut buffer[..end - start]);
            column.append(&buffer[..end - start])
        })
    }

    /// A column of `len` values, to which `append` adds those from one index to another.
    fn fill(
        choice: Choice,
        len: usize,
        append: &mut dyn FnMut(&mut Column, usize, usize) -> Result<(), TryReserveError>,
    ) -> Result<Column, TryReserveError> {
        let mut column = Column { mapping: choice.mapping, ..Column::new() };
        column.blocks.try_reserve(len)?;
        for part in blocks(0..len, CHUNK) {
            append(&mut column, part.start, part.end)?;
            if column.mapping.entries().len() > 2 * choice.entries + len / 32 + 16 {
                // The sample was misleading. The plain mapping has no entries, so this happens at most once.
                drop(column);
                return Column::fill(Choice { mapping: Mapping::Plain, ..choice }, len, append);
            }
        }
        column.shrink_to_fit();
        column.accept_mapping();
        column.allowed_entries = column.allowed_entries.max(choice.entries);
        Ok(column)
    }

    /// Takes the mapping as it is now to suit the column, and so puts off the next review.
    pub(super) fn accept_mapping(&mut self) {
        self.allowed_entries = self.mapping.entries().len() + self.mapping.entries().len() / 2 + 16;
        self.review_at = self.next_review();
    }

    #[inline]
    pub(super) fn next_review(&self) -> usize {
        self.len().saturating_mul(4).max(BLOCK_LEN).saturating_add(self.skipped)
    }

    /// Builds the column again if that is due. If there is no memory for it, the column stays as it is.
    #[inline]
    pub(super) fn review(&mut self) {
        if self.blocks.len() >= self.review_at || self.has_too_many_entries() {
            self.review_now();
        }
    }

    #[inline]
    fn has_too_many_entries(&self) -> bool {
        self.mapping.entries().len()
            > (self.allowed_entries + self.len() / 64).min(Dictionary::MOST_ENTRIES / 2)
    }

    #[cold]
    fn review_now(&mut self) {
        if let Ok(Some(better)) = self.better() {
            *self = better;
        } else if self.has_too_many_entries() {
            self.accept_mapping();
        } else {
            self.review_at = self.next_review();
        }
    }

    fn better(&self) -> Result<Option<Column>, TryReserveError> {
        let read = |start: usize, out: &mut [i64]| self.decode_into(start, out);
        let choice = Sample::new(self.len(), &read)?.choose()?;
        if !self.has_too_many_entries() {
            let numbers =
                |start, out: &mut [i64]| self.blocks.decode_into(Level::current(), self.skipped + start, out);
            let bytes = Sample::new(self.len(), &numbers)?.plain_bytes() + self.mapping.bytes() as f64;
            if choice.bytes > bytes * 0.875 {
                return Ok(None);
            }
        }
        Column::build_as(choice, self.len(), &read).map(Some)
    }

    /// Reviews a column that has all its values, and gives back its spare memory.
    pub fn finish(&mut self) {
        self.review_now();
        self.shrink_to_fit();
    }

    /// A column of the same values, made anew.
    pub(super) fn rebuilt(&self) -> Result<Column, TryReserveError> {
        Column::build(self.len(), &|start, out| self.decode_into(start, out))
    }

    /// Returns whether the column now takes less memory.
    pub fn recompress(&mut self) -> bool {
        let before = self.bytes();
        self.shrink_to_fit();
        if let Some(smaller) = self.rebuilt().ok().filter(|rebuilt| rebuilt.bytes() < self.bytes()) {
            *self = smaller;
        }
        self.bytes() < before
    }
}
