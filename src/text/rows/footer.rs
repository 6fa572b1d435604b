//! Lines that could be the footer. They are that only if no row follows them.

use crate::text::Separator;
use crate::text::cells::{Cell, is_formula_error, is_total};
use crate::text::fields::Record;
use crate::text::guess::pattern::{Pattern, Tally};

/// The most lines in a footer, and the most bytes.
const MOST_LINES: usize = 200;
const MOST_BYTES: usize = 256 << 10;

/// Whether `record` could begin a footer: it begins with words, and makes no row. `is_apart` says that a blank or
/// ruled line is above it.
#[inline]
pub fn could_begin(record: &Record, pattern: &Pattern<'_>, is_apart: bool) -> bool {
    let begins_as_usual = || !pattern.numeric[0] || record.cell(0).first().is_none_or(u8::is_ascii_digit);
    (is_apart || !pattern.fits(record) || !begins_as_usual()) && is_remark(record, pattern, is_apart)
}

fn is_remark(record: &Record, pattern: &Pattern<'_>, is_apart: bool) -> bool {
    let (first, fits) = (record.cell(0), pattern.fits(record));
    let begins_with_words =
        Cell::of(first, &pattern.options.missing) == Cell::Text && !is_formula_error(first);
    if !begins_with_words || fits && !pattern.numeric.contains(&true) {
        return false;
    }
    let Tally { numbers, texts } = pattern.tally(record);
    // Whether the words stand where a number should.
    let is_misplaced = pattern.numeric[0];
    let is_phrase = first.contains(&b' ') || pattern.syntax.separator == Separator::Whitespace && texts > 1;
    let is_alone = record.filled() == 1 && pattern.required > 1;
    if is_label(first) && (is_apart || !fits)
        || is_misplaced && pattern.required > 1 && (is_total(first) || is_label(first))
    {
        true
    } else if numbers > 0 && numbers >= texts {
        false
    } else if !fits {
        is_apart || is_misplaced || is_phrase && !pattern.options.fill
    } else if is_apart {
        is_alone || is_misplaced && is_phrase
    } else {
        is_misplaced && is_phrase && (is_alone || numbers == 0 && texts > 1 && !record.is_uniform())
    }
}

/// Whether `record` could follow the lines `above` in a footer, which goes on as long as its lines are mostly words.
pub fn could_go_on(record: &Record, pattern: &Pattern<'_>, above: &[Record]) -> bool {
    let fits = pattern.fits(record);
    let Tally { numbers, texts } = if fits { pattern.tally(record) } else { pattern.count(record.cells()) };
    let is_words =
        texts > numbers || numbers == 0 && (!fits || record.filled() == 1) || is_label(record.cell(0));
    let bytes: usize = above.iter().chain([record]).map(|line| line.text().len()).sum();
    is_words && (!fits || pattern.numeric.contains(&true)) && above.len() < MOST_LINES && bytes < MOST_BYTES
}

/// Whether `cell` is like `Source: a gauge`.
fn is_label(cell: &[u8]) -> bool {
    cell.ends_with(b":") || cell.windows(2).any(|pair| pair == b": ")
}
