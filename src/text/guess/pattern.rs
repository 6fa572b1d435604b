//! What a row of data looks like, for telling it from the other lines below the header.

use crate::text::ReadOptions;
use crate::text::cells::Cell;
use crate::text::fields::{Record, Syntax};

pub struct Pattern<'a> {
    pub options: &'a ReadOptions,
    pub syntax: Syntax,
    /// For each field, whether the sample has mostly numbers there.
    pub numeric: Vec<bool>,
    /// The fields that a row must have. Any after them are dropped if they stay empty.
    pub required: usize,
    /// The fields that a row must have if it leaves out the last ones, which are empty in over a quarter of the sample.
    pub least: usize,
    /// The last line of the units under the header, or 0.
    pub units_end: u64,
    /// The last lines above the data, which a printed report repeats on each page.
    pub head: Vec<Vec<u8>>,
    /// Whether the first field is a name or other text.
    pub first_has_text: bool,
}

/// The numbers and the texts among some cells.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub numbers: usize,
    pub texts: usize,
}

impl Pattern<'_> {
    /// Whether `record` has the fields of a row. It may have more that are empty.
    #[inline]
    pub fn fits(&self, record: &Record) -> bool {
        let width = self.numeric.len();
        record.len() >= self.required && (record.len() <= width || record.filled() <= width)
    }

    /// What `record` has in the columns of numbers.
    pub fn tally(&self, record: &Record) -> Tally {
        let cells = record.cells().zip(&self.numeric).filter(|(_, is_numeric)| **is_numeric);
        self.count(cells.map(|(cell, _)| cell))
    }

    pub fn count<'c>(&self, cells: impl Iterator<Item = &'c [u8]>) -> Tally {
        let mut tally = Tally::default();
        for cell in cells.map(|cell| Cell::of(cell, &self.options.missing)) {
            tally.numbers += usize::from(cell.is_number());
            tally.texts += usize::from(cell == Cell::Text);
        }
        tally
    }
}
