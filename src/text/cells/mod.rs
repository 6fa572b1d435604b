//! What one cell says.

pub mod number;
pub mod short_number;

use crate::text::Decimal;
use number::number;

const MISSING: [&[u8]; 5] = [b"", b"NA", b"N/A", b"null", b"#N/A"];

/// How programs write that there is no number. Another spelling, such as `Na` or `Nan`, may be a word.
pub const USUAL: [&[u8]; 9] = [b"NA", b"NaN", b"nan", b"NAN", b"N/A", b"n/a", b"null", b"NULL", b"#N/A"];

/// Words that mean a missing value among numbers, and are text elsewhere. Runs of `MARKER_SIGNS` do too.
const MARKERS: [&str; 13] = [
    "none", "nil", "missing", "n.a.", "n.a", "#NA", "<NA>", "(null)", "\\N", "#NULL!", ":", "\u{2013}",
    "\u{2014}",
];
const MARKER_SIGNS: &[u8] = b"?-.*_";

/// A cell, read without knowing the decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell {
    Missing,
    /// Like `?` or `-`: missing if the column has numbers, and else text.
    Marker,
    Text,
    /// The same number with either mark.
    Plain(f64),
    /// A number only if this is the decimal mark.
    Marked(Decimal),
    /// Like `1,234`: this whole number if the mark in it groups thousands, and else a thousandth of it.
    Either(Decimal, f64),
}

impl Cell {
    /// `cell` is trimmed, and `missing` has the user's own words for a missing value.
    pub fn of(cell: &[u8], missing: &[String]) -> Cell {
        if let Some(read) = Cell::without_value(cell, missing) {
            return read;
        }
        match (number(cell, Decimal::Point), number(cell, Decimal::Comma)) {
            (None, None) => Cell::Text,
            (Some(_), None) => Cell::Marked(Decimal::Point),
            (None, Some(_)) => Cell::Marked(Decimal::Comma),
            (Some(point), Some(comma)) if point.to_bits() == comma.to_bits() => Cell::Plain(point),
            (Some(whole), Some(_)) if cell.contains(&b',') => Cell::Either(Decimal::Comma, whole),
            (Some(_), Some(whole)) => Cell::Either(Decimal::Point, whole),
        }
    }

    /// What `cell` is if that is plain without trying it as a number.
    #[inline]
    pub fn without_value(cell: &[u8], missing: &[String]) -> Option<Cell> {
        if missing.iter().any(|word| word.as_bytes() == cell) {
            return Some(Cell::Missing);
        }
        match cell {
            // A date or a time.
            [b'0'..=b'9', _, _, b'0'..=b'9', b'-', ..] => Some(Cell::Text),
            [_, b'/' | b':', b'0'..=b'9', ..] => Some(Cell::Text),
            [b'0'..=b'9', ..] => None,
            // Most words are told at once from those that mean a number or none.
            [first @ (b'A'..=b'Z' | b'a'..=b'z'), ..]
                if !b"imn".contains(&first.to_ascii_lowercase())
                    || cell.get(2).is_some_and(u8::is_ascii_digit) =>
            {
                Some(Cell::Text)
            }
            _ if MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell)) => Some(Cell::Missing),
            _ if is_marker(cell) => Some(Cell::Marker),
            [b'I' | b'i', b'N' | b'n', ..] | [b'N' | b'n', _, _] => None,
            _ => cell[0].is_ascii_alphabetic().then_some(Cell::Text),
        }
    }

    pub fn is_number(self) -> bool {
        !matches!(self, Cell::Missing | Cell::Marker | Cell::Text)
    }
}

/// `cell` is not empty.
#[inline]
fn is_marker(cell: &[u8]) -> bool {
    MARKER_SIGNS.contains(&cell[0]) && cell.iter().all(|&byte| byte == cell[0])
        || MARKERS.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(cell))
        // The dashes in Windows-1252.
        || matches!(cell, [0x96 | 0x97])
}

/// Whether `cell` is what a spreadsheet saves for a failed formula, such as `#DIV/0!` or `#NAME?`.
pub fn is_formula_error(cell: &[u8]) -> bool {
    let is_code = |byte: &u8| byte.is_ascii_uppercase() || b"/0_".contains(byte);
    matches!(cell, [b'#', code @ .., b'!' | b'?'] if !code.is_empty() && code.iter().all(is_code))
}

/// Whether `cell` is the label of a row that sums up the others.
#[inline]
pub fn is_total(cell: &[u8]) -> bool {
    const TOTALS: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];
    TOTALS.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(cell))
}

/// `field` without the spaces around it.
#[inline]
pub fn trim(field: &[u8]) -> &[u8] {
    let is_plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if is_plain(field.first()) && is_plain(field.last()) { field } else { trim_slowly(field) }
}

fn trim_slowly(field: &[u8]) -> &[u8] {
    // Old DOS programs end a file with this control character.
    let field = field.strip_suffix(b"\x1A").unwrap_or(field);
    match str::from_utf8(field) {
        Ok(text) => text.trim().as_bytes(),
        Err(_) => {
            let is_text = |byte: &u8| !byte.is_ascii_whitespace() && *byte != 0xA0;
            let end = field.iter().rposition(is_text).map_or(0, |last| last + 1);
            &field[field.iter().position(is_text).unwrap_or(0)..end]
        }
    }
}
