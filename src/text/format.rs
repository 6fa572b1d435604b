//! The ways in which files differ.

use std::fmt;
use std::str::FromStr;

use super::ReadError;

/// How a file was read: what was guessed, or set through [`ReadOptions`](super::ReadOptions).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format {
    /// Whether it was compressed with gzip.
    pub gzip: bool,
    /// The name of its encoding, such as `UTF-8` or `windows-1252`.
    pub encoding: &'static str,
    /// What separates its fields.
    pub separator: Separator,
    /// The lines passed over above the header, or above the first row if there is no header.
    pub skip: u64,
    /// Whether a header names the columns.
    pub header: bool,
    /// Whether each row begins with its name, as R's `write.table` has it. The names are not a column.
    pub row_names: bool,
}

/// What separates fields.
///
/// It parses from `comma`, `semicolon`, `tab`, `whitespace`, `none`, or one ASCII character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separator {
    /// Each occurrence of this ASCII character, which is no quote and no line end.
    Byte(u8),
    /// Each run of spaces and tabs.
    Whitespace,
    /// Nothing: the file has one column.
    None,
}

pub(super) const COMMA: Separator = Separator::Byte(b',');
pub(super) const SEMICOLON: Separator = Separator::Byte(b';');
pub(super) const TAB: Separator = Separator::Byte(b'\t');

const NAMES: [(&str, Separator); 5] = [
    ("comma", COMMA),
    ("semicolon", SEMICOLON),
    ("tab", TAB),
    ("whitespace", Separator::Whitespace),
    ("none", Separator::None),
];

impl Separator {
    /// The byte that fields are split at. Where the file has none, it is ASCII's unit separator.
    pub(super) fn delimiter(self) -> u8 {
        if let Separator::Byte(byte) = self { byte } else { 0x1F }
    }

    pub(super) fn checked(self) -> Result<Separator, ReadError> {
        match self {
            Separator::Byte(b'"' | b'\n' | b'\r' | 0x80..) => Err(bad_separator(&self.to_string())),
            _ => Ok(self),
        }
    }

    /// The decimal mark of most files with this separator.
    pub(super) fn usual_mark(self) -> Decimal {
        if self == SEMICOLON { Decimal::Comma } else { Decimal::Point }
    }
}

fn bad_separator(value: &str) -> ReadError {
    let expected = "comma, semicolon, tab, whitespace, none, or one ASCII character other than a quote";
    ReadError::BadOption { option: "separator", value: value.to_owned(), expected }
}

impl FromStr for Separator {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Separator, ReadError> {
        match (NAMES.iter().find(|(name, _)| *name == text), text.as_bytes()) {
            (Some(&(_, separator)), _) => Ok(separator),
            (None, b"\\t") => Ok(TAB),
            (None, &[byte]) => Separator::Byte(byte).checked(),
            _ => Err(bad_separator(text)),
        }
    }
}

impl fmt::Display for Separator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match NAMES.iter().find(|(_, separator)| separator == self) {
            Some((name, _)) => f.write_str(name),
            None => self.delimiter().escape_ascii().fmt(f),
        }
    }
}

/// The mark between a number's whole part and its fraction. The other one may group thousands.
///
/// It parses from `point`, `comma`, `.` or `,`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl Decimal {
    pub(super) fn byte(self) -> u8 {
        if self == Decimal::Point { b'.' } else { b',' }
    }

    pub(super) fn other(self) -> Decimal {
        if self == Decimal::Point { Decimal::Comma } else { Decimal::Point }
    }
}

impl FromStr for Decimal {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Decimal, ReadError> {
        let expected = "point or comma";
        match text {
            "point" | "." => Ok(Decimal::Point),
            "comma" | "," => Ok(Decimal::Comma),
            _ => Err(ReadError::BadOption { option: "decimal", value: text.to_owned(), expected }),
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Decimal::Point { "point" } else { "comma" })
    }
}
