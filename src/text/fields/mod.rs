//! Text to rows of fields.

mod byte_search;
pub mod row_reader;
mod split;

use crate::text::cells::trim;
use crate::text::notice::quoted;
use crate::text::{ReadError, ReadOptions, Separator};

/// How fields are written.
#[derive(Clone, Copy)]
pub struct Syntax {
    pub separator: Separator,
    /// Whether quotes enclose fields, rather than being characters like any other.
    pub quotes: bool,
}

/// One row.
#[derive(Clone, Default)]
pub struct Record {
    /// The row as it is written, each field whose doubled quotes were undone (after a quote), and a word of zeros.
    bytes: Vec<u8>,
    written_len: usize,
    /// Where in `bytes` each field starts and ends.
    spans: Vec<[u32; 2]>,
    /// The fields that have doubled quotes.
    escaped: Vec<usize>,
    /// The lines on which it begins and ends, which differ if a quoted field has a line end.
    pub line: u64,
    pub last_line: u64,
    pub has_quotes: bool,
    /// The first field that goes on after its closing quote, as `"12"34` does. Such a field keeps its quotes.
    pub stray_quote: Option<usize>,
}

impl Record {
    /// The number of fields.
    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// The field at `index`, with any spaces around it, or nothing if there is none.
    #[inline]
    pub fn field(&self, index: usize) -> &[u8] {
        self.spans.get(index).map_or(&[], |&[start, end]| &self.bytes[start as usize..end as usize])
    }

    /// The bytes from that field on, so that a short one can be loaded as a word, and its length.
    #[inline]
    pub fn field_and_rest(&self, index: usize) -> (&[u8], usize) {
        let [start, end] = self.spans.get(index).copied().unwrap_or_default();
        (&self.bytes[start as usize..], (end - start) as usize)
    }

    /// The field at `index` without the spaces around it.
    #[inline]
    pub fn cell(&self, index: usize) -> &[u8] {
        trim(self.field(index))
    }

    /// Whether quotes enclose the field at `index`. No other field has a quote just before it.
    #[inline]
    pub fn is_quoted(&self, index: usize) -> bool {
        self.spans.get(index).is_some_and(|&[start, _]| self.bytes[..start as usize].ends_with(b"\""))
    }

    /// The field at `index` as text, which keeps the spaces that quotes enclose.
    #[inline]
    pub fn text_of(&self, index: usize) -> &[u8] {
        if self.is_quoted(index) { self.field(index) } else { self.cell(index) }
    }

    pub fn cells(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|index| self.cell(index))
    }

    /// The number of fields up to the last that is not empty.
    #[inline]
    pub fn filled(&self) -> usize {
        (0..self.len()).rfind(|&index| !self.cell(index).is_empty()).map_or(0, |last| last + 1)
    }

    /// The row as it is written, without its line end.
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.bytes[..self.written_len]
    }

    /// Whether `next` begins on the line after this row's last.
    pub fn is_just_above(&self, next: &Record) -> bool {
        self.last_line + 1 == next.line
    }

    /// Whether its cells are all the same, but for a label in the first.
    pub fn is_uniform(&self) -> bool {
        let last = self.cell(self.filled().saturating_sub(1));
        let has_label = self.filled() > 2 && !self.cell(0).is_empty();
        self.cells().take(self.filled()).skip(has_label.into()).all(|cell| cell == last)
    }

    /// Whether it is a line drawn with dashes or the like.
    #[inline]
    pub fn is_ruled(&self) -> bool {
        let is_stroke = |three: &[u8]| matches!(three, b"---" | b"===" | b"___" | b"~~~" | b"###" | b"```");
        // Most rows begin with a digit, and testing for one first spares them the search.
        self.text().iter().all(|byte| !byte.is_ascii_digit() && b"-=_~#`*+|:,; \t\"".contains(byte))
            && (self.text().windows(3).any(is_stroke) || self.len() == 1 && self.cell(0).len() >= 10)
    }

    /// Fails if a field spreads over lines and then goes on after its closing quote.
    pub fn refuse_stray_quote(&self, options: &ReadOptions) -> Result<(), ReadError> {
        let spreads = |cell: &[u8]| cell.starts_with(b"\"") && cell.iter().any(is_line_end);
        let is_stray = options.quotes.is_none() && self.stray_quote.is_some() && self.cells().any(spreads);
        if is_stray { Err(self.stray_quote_error()) } else { Ok(()) }
    }

    pub fn stray_quote_error(&self) -> ReadError {
        let first_line = self.text().split(is_line_end).next().unwrap_or_default();
        ReadError::StrayQuote { line: self.line, last_line: self.last_line, text: quoted(first_line) }
    }
}

pub fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}
