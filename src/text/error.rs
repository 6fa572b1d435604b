//! Why a file could not be read.

use std::collections::TryReserveError;
use std::error::Error;
use std::{fmt, hint, io};

use super::Notice;

/// Why a file could not be read. Lines and columns count from 1, and long cells are cut short.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// The input failed, or its gzip stream is damaged.
    Io(io::Error),
    /// The input is not text that can be read.
    #[non_exhaustive]
    NotText {
        /// What it seems to be.
        kind: &'static str,
    },
    /// There is neither a header nor a row.
    Empty,
    /// An option has a value that cannot be used.
    #[non_exhaustive]
    BadOption {
        /// The option's name.
        option: &'static str,
        /// The value.
        value: String,
        /// What it may be.
        expected: &'static str,
    },
    /// A cell in a column of numbers is neither a number nor missing, and the column cannot be read as text: either
    /// [`strict`](super::ReadOptions::strict) is on, or its text was wanted and has gone by in a stream.
    #[non_exhaustive]
    BadCell {
        /// The line on which its row begins.
        line: u64,
        /// The column's position.
        column: usize,
        /// The column's name.
        name: String,
        /// The cell.
        text: String,
        /// The first bad cell of each other such column, in the order of the file.
        others: Vec<Notice>,
        /// Whether the reason is that the text has gone by.
        is_text_lost: bool,
    },
    /// Nothing in the file tells whether a cell such as `1,234` has decimals or thousands.
    #[non_exhaustive]
    Ambiguous {
        /// The line on which its row begins.
        line: u64,
        /// The column's position.
        column: usize,
        /// The column's name.
        name: String,
        /// The cell.
        text: String,
    },
    /// A row has too few fields, or too many.
    #[non_exhaustive]
    FieldCount {
        /// The line on which it begins.
        line: u64,
        /// How many it has.
        found: usize,
        /// How many the other rows have.
        expected: usize,
    },
    /// A quote is still open at the end of the file.
    #[non_exhaustive]
    OpenQuote {
        /// The line on which its row begins.
        line: u64,
    },
    /// A quote seems to be a stray one, which would make one row of several.
    #[non_exhaustive]
    StrayQuote {
        /// The line on which its row begins.
        line: u64,
        /// The last line that it would take in.
        last_line: u64,
        /// The first of those lines.
        text: String,
    },
    /// A row is longer than the limit.
    #[non_exhaustive]
    LineTooLong {
        /// The line on which it begins.
        line: u64,
        /// The limit, in bytes.
        limit: usize,
    },
    /// A row has more fields than the limit.
    #[non_exhaustive]
    TooManyColumns {
        /// The line on which it begins.
        line: u64,
        /// The limit.
        limit: usize,
    },
    /// The system refused the memory that the file needs.
    OutOfMemory,
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::NotText { kind } => write!(f, "this is {kind}; save it as CSV, plain or with gzip"),
            Self::Empty => f.write_str("there is no data"),
            Self::BadOption { option, value, expected } => {
                write!(f, "the option `{option}` cannot be {value:?}: it takes {expected}")
            }
            Self::BadCell { line, column, name, text, others, is_text_lost } => {
                const BAD: &str = "is not a number like the others";
                write!(f, "line {line}, column {column} ({name:?}): {text:?} {BAD}")?;
                others.iter().try_for_each(|other| write!(f, "\n{} {BAD}", other.subject()))?;
                let reason = "\nthe text above it cannot be had again from a stream: read from a file, or name the \
                              column in the option `text`";
                f.write_str(if *is_text_lost { reason } else { "" })
            }
            Self::Ambiguous { line, column, name, text } => write!(
                f,
                "line {line}, column {column} ({name:?}): {text:?} is ambiguous, as its mark could start decimals \
                 or group thousands; the option `decimal` settles it"
            ),
            Self::FieldCount { line, found, expected } => {
                let plural = if *found == 1 { "" } else { "s" };
                let advice = if found < expected { "; the option `fill` pads short rows" } else { "" };
                write!(f, "line {line} has {found} field{plural}, and the table has {expected}{advice}")
            }
            Self::OpenQuote { line } => write!(f, "line {line}: a quote is never closed"),
            Self::StrayQuote { line, last_line, text } => write!(
                f,
                "line {line}: {text:?} seems to have a stray quote, which would make one row of lines {line} to \
                 {last_line}; the option `quotes` settles it"
            ),
            Self::LineTooLong { line, limit } => write!(
                f,
                "line {line} is longer than the limit of {limit} bytes, or opens a quote that does not close"
            ),
            Self::TooManyColumns { line, limit } => {
                write!(f, "line {line} has more columns than the limit of {limit}")
            }
            Self::OutOfMemory => f.write_str("out of memory"),
        }
    }
}

impl Error for ReadError {}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> ReadError {
        if error.kind() == io::ErrorKind::OutOfMemory { ReadError::OutOfMemory } else { ReadError::Io(error) }
    }
}

impl From<TryReserveError> for ReadError {
    fn from(_: TryReserveError) -> ReadError {
        ReadError::OutOfMemory
    }
}

/// Fails unless `bytes` can be allocated now, and a little more.
///
/// A wide file takes many small allocations, each of which would abort if it were refused. So each step that makes
/// them asks here first for as much as it may take.
pub(super) fn ensure_room(bytes: usize) -> Result<(), ReadError> {
    Ok(hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes.saturating_add(64 << 10))?)
}
