//! Numbers on their way from rows to columns.
//!
//! Vectors take values fastest in blocks, so rows wait here. That also spares a wide file the growth of thousands of
//! short vectors, whose old room the heap would keep: a column is made once, at its length, or else as a mapping.
//! Narrow codes are the exception. They take less on the heap than they would waiting, so their columns grow there.

use super::Builder;
use crate::text::{ReadError, ensure_room};
use crate::vec::is_tight;
use crate::{CompactVec, Options};

/// The columns that wait together. Each such slab is a mapping, whose pages are given back as soon as its columns have
/// their values. Its rows are not a power of two apart, which would crowd the cache.
const SLAB_COLUMNS: usize = 56;

/// The most cells, and the most rows, that wait once the columns have begun.
const BLOCK_CELLS: usize = 512 << 10;
const BLOCK_ROWS: usize = 1024;

/// What a vector may allocate as it takes a block: the table of a scheme or a survey of its values, at most.
pub const WORKING_BYTES: usize = 6 << 20;

pub struct Stage {
    options: Options,
    /// The columns that were still numeric when the first waiting row came.
    columns: Vec<usize>,
    /// Plain doubles, row by row.
    slabs: Vec<CompactVec>,
    waiting: usize,
    limit: usize,
    /// The rows that the columns have already.
    stored: usize,
}

impl Stage {
    pub fn new(options: Options) -> Stage {
        Stage { options, columns: Vec::new(), slabs: Vec::new(), waiting: 0, limit: 0, stored: 0 }
    }

    /// Adds a row, which has a value for each of `builders`.
    #[inline(always)]
    pub fn push(&mut self, row: &[f64], builders: &mut [Builder]) -> Result<(), ReadError> {
        if self.waiting == 0 {
            self.begin(builders)?;
        }
        for (slab, columns) in self.slabs.iter_mut().zip(self.columns.chunks(SLAB_COLUMNS)) {
            let places = self.waiting * columns.len()..(self.waiting + 1) * columns.len();
            if places.end > slab.len() {
                lengthen(slab)?;
            }
            let places = &mut slab.as_mut_slice()[places];
            places.iter_mut().zip(columns).for_each(|(place, &column)| *place = row[column]);
        }
        self.waiting += 1;
        if self.waiting == self.limit { self.flush(builders, false) } else { Ok(()) }
    }

    fn begin(&mut self, builders: &[Builder]) -> Result<(), ReadError> {
        self.columns.clear();
        self.columns.try_reserve_exact(builders.len())?;
        self.columns.extend((0..builders.len()).filter(|&column| builders[column].values.is_some()));
        self.limit = (BLOCK_CELLS / self.columns.len().max(1)).clamp(16, BLOCK_ROWS);
        // A short vector of 4-byte codes takes 8 bytes a value too, so this much waiting costs nothing.
        if self.stored == 0 && self.limit < BLOCK_ROWS && !is_tight(self.options) {
            self.limit = CompactVec::MAPPED_CAPACITY / 2;
        }
        let count = self.columns.len().div_ceil(SLAB_COLUMNS);
        self.slabs.try_reserve_exact(count.saturating_sub(self.slabs.len()))?;
        self.slabs.resize_with(count, CompactVec::new);
        Ok(())
    }

    /// Gives the waiting rows to the columns.
    pub fn flush(&mut self, builders: &mut [Builder], is_last: bool) -> Result<(), ReadError> {
        let (mut slabs, mut block) = (std::mem::take(&mut self.slabs), Vec::new());
        block.try_reserve_exact(self.waiting)?;
        for (slab, columns) in slabs.iter_mut().zip(self.columns.chunks(SLAB_COLUMNS)) {
            for (offset, &column) in columns.iter().enumerate() {
                let Some(values) = &mut builders[column].values else { continue };
                block.clear();
                let rows = slab.as_slice().chunks_exact(columns.len()).take(self.waiting);
                block.extend(rows.map(|row| row[offset]));
                self.make_room(values, is_last)?;
                values.append_rows(&block);
            }
            if self.stored == 0 || is_last {
                // Dropping it would leave its pages to the next mapping, rather than to the system.
                slab.clear();
                slab.shrink_to(slab.capacity());
            }
        }
        (self.slabs, self.stored, self.waiting) = (slabs, self.stored + self.waiting, 0);
        Ok(())
    }

    /// Readies `values` for the waiting rows.
    fn make_room(&self, values: &mut CompactVec, is_last: bool) -> Result<(), ReadError> {
        let rows = self.stored + self.waiting;
        if rows > values.capacity() {
            let room = match rows {
                _ if is_last => rows,
                ..CompactVec::MAPPED_CAPACITY if is_tight(self.options) && self.limit < BLOCK_ROWS => {
                    rows + rows / 16
                }
                _ => (2 * self.stored).max(CompactVec::MAPPED_CAPACITY),
            };
            values.try_reserve_exact(room - self.stored)?;
        }
        ensure_room(WORKING_BYTES)
    }
}

/// Doubles `slab` with zeros, which take no memory until they are overwritten.
#[cold]
fn lengthen(slab: &mut CompactVec) -> Result<(), ReadError> {
    let len = (2 * slab.len()).max(CompactVec::MAPPED_CAPACITY);
    slab.try_reserve_exact(len - slab.len())?;
    slab.expand();
    slab.resize(len, 0.0);
    Ok(())
}
