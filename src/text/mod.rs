//! Data files to columns of [`CompactVec`] (feature `csv`).
//!
//! The reader streams, storing codes as it goes, and rounds every number correctly. It works out the compression,
//! encoding, separator, header and decimal mark by itself; [`ReadOptions`] overrides each guess. What it decides
//! that could surprise is in [`Dataset::notices`].
//!
//! ```
//! use compact_vec::text::ReadOptions;
//!
//! let data = ReadOptions::new().read("city;temp\nOslo;-3,5\nRome;12,25\n".as_bytes())?;
//! assert!(data.columns[0].values.is_none());
//! let temp = data.columns[1].values.as_ref().unwrap();
//! assert!(*temp == [-3.5, 12.25] && temp.is_compact());
//! # Ok::<(), compact_vec::text::ReadError>(())
//! ```

// The way of the data: `bytes` are split into `fields`, from the first of which `guess` works out the format. Then
// `rows` picks out the rows of data, `cells` reads each value, and `columns` stores it. `read` drives them all.
mod bytes;
mod cells;
mod columns;
mod error;
mod fields;
mod format;
mod guess;
mod notice;
mod options;
mod read;
mod rows;

pub use columns::packed_text::PackedText;
pub use error::ReadError;
pub use format::{Decimal, Format, Separator};
pub use notice::{Notice, NoticeKind};
pub use options::ReadOptions;

use crate::CompactVec;
use error::ensure_room;

/// The most bytes in a line, or in a row that quotes spread over several.
const MAX_LINE: usize = 4 << 20;

/// The most fields in a row.
const MAX_COLUMNS: usize = 100_000;

/// The contents of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dataset {
    /// The columns, in the file's order, or in that of [`ReadOptions::select`].
    pub columns: Vec<Column>,
    /// The number of rows of data, which is the length of every column.
    pub rows: usize,
    /// The rows that were passed over as blank: those with nothing but spaces and separators.
    pub blank_rows: usize,
    /// The lines among the rows that were passed over as comments.
    pub comment_rows: usize,
    /// The other lines below the header that were passed over: units, ruled lines, repeated headers and footers.
    pub other_rows: usize,
    /// The names of the rows, if the file has them and [`ReadOptions::keep_text`] is on.
    pub row_names: Option<Vec<String>>,
    /// How the file was read.
    pub format: Format,
    /// What the reader decided that could surprise, in the order of the file. At most 20 of a kind are listed.
    pub notices: Vec<Notice>,
}

/// One column of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Column {
    /// Its name in the header, or else `V1`, `V2` and so on by position.
    pub name: String,
    /// The numbers, with [`NA`](crate::NA) for those missing. `None` for a column of text or dates.
    pub values: Option<CompactVec>,
    /// The cells of a column that is not numeric, if [`ReadOptions::keep_text`] is on.
    pub text: Option<Vec<String>>,
    /// The same cells, in place of `text`, if [`ReadOptions::pack_text`] is on too.
    pub packed_text: Option<PackedText>,
    /// The decimal mark that the numbers were read with. `None` if nothing in the file depends on one.
    pub decimal: Option<Decimal>,
}

impl Column {
    /// Whether the values are compact, or would be with [`Options::outliers`](crate::Options::outliers) on.
    ///
    /// ```
    /// use compact_vec::text::ReadOptions;
    ///
    /// let data = ReadOptions::new().read("x\n1.5\n3.141592653589793\n".as_bytes())?;
    /// assert!(!data.columns[0].values.as_ref().unwrap().is_compact() && data.columns[0].fits_with_outliers());
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn fits_with_outliers(&self) -> bool {
        self.values.as_ref().is_some_and(CompactVec::fits_with_outliers)
    }
}
