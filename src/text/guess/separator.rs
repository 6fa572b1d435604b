//! The separator, by trying each on the beginning of the file.

use super::header::Layout;
use super::sample::{Row, sample};
use crate::text::bytes::Input;
use crate::text::cells::Cell;
use crate::text::fields::{Record, Syntax};
use crate::text::format::{COMMA, SEMICOLON, TAB};
use crate::text::{ReadError, ReadOptions, Separator};

/// In order of preference.
const CANDIDATES: [Separator; 6] =
    [TAB, SEMICOLON, Separator::Byte(b'|'), COMMA, Separator::Whitespace, Separator::None];

/// The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// From best to worst: 5, numbers under a sure header; 4, numbers under a header, a title or nothing; 3, a table
    /// of text; 2, numbers under a line that does not fit them; 1, anything else.
    tier: u8,
    regular: bool,
    /// The digits in cells that are numbers.
    digits: usize,
    header_fits: bool,
}

/// The file's syntax, and its first rows.
pub fn guess(input: &Input<'_>, options: &ReadOptions) -> Result<(Syntax, Vec<Row>), ReadError> {
    let declared = declared_separator(&input.sample);
    let skip = options.skip.unwrap_or(u64::from(declared.is_some()));
    let separator = match options.separator.or(declared) {
        Some(separator) => separator.checked()?,
        None => best_separator(input, skip, options)?,
    };
    Ok((options.syntax(separator), sample(input, separator, skip, options)?))
}

/// The separator of a first line such as `sep=;`, which spreadsheets follow.
fn declared_separator(sample: &[u8]) -> Option<Separator> {
    let (keyword, rest) = sample.strip_prefix(b"\"").unwrap_or(sample).split_at_checked(4)?;
    let (&byte, rest) = rest.split_first()?;
    let mut line = rest.iter().take_while(|byte| !matches!(byte, b'\n' | b'\r'));
    let is_declaration =
        keyword.eq_ignore_ascii_case(b"sep=") && line.all(|&next| b"\" ,;".contains(&next) || next == byte);
    Separator::Byte(byte).checked().ok().filter(|_| is_declaration)
}

fn best_separator(input: &Input<'_>, skip: u64, options: &ReadOptions) -> Result<Separator, ReadError> {
    let mut best: Option<(Score, Separator)> = None;
    let mut refusal = None;
    for separator in CANDIDATES {
        if matches!(separator, Separator::Byte(byte) if !input.sample.contains(&byte)) {
            continue;
        }
        match sample(input, separator, skip, options) {
            Ok(rows) => {
                let score = score(&rows, separator, options);
                if score.is_some() && score.as_ref() > best.as_ref().map(|(score, _)| score) {
                    best = score.zip(Some(separator));
                }
            }
            Err(ReadError::OutOfMemory) => return Err(ReadError::OutOfMemory),
            Err(error) => refusal = refusal.or(Some(error)),
        }
    }
    match (best, refusal) {
        // A file past a limit is refused, not read as a column of text.
        (None | Some((Score { digits: 0, .. }, Separator::None)), Some(error)) => Err(error),
        (best, _) => Ok(best.map_or(Separator::None, |(_, separator)| separator)),
    }
}

/// `None` if the separator is plainly not the file's.
fn score(rows: &[Row], separator: Separator, options: &ReadOptions) -> Option<Score> {
    let layout = Layout::of(rows, separator, options);
    let shape = &layout.shape;
    let is_regular =
        |row: &Row| (options.fill || row.cells.len() >= shape.filled) && row.record.filled() <= shape.width;
    // Lines of text at the end may be a footer.
    let end =
        rows.iter().rposition(|row| is_regular(row) || row.cell(0) != Cell::Text).map_or(0, |last| last + 1);
    let data = &rows[layout.first..end.max(layout.first)];
    let header = layout.header.map(|at| &rows[at].record);
    let most =
        |test: &dyn Fn(&Record) -> bool| 2 * data.iter().filter(|row| test(&row.record)).count() > data.len();
    let is_plausible = match separator {
        Separator::None => !most(&|record| record.stray_quote.is_some()) && !is_numbered(data),
        Separator::Whitespace => {
            let is_punctuated = |field: &[u8]| matches!(field.last(), Some(b',' | b';'));
            shape.width > 1 && !most(&|record| record.cells().any(is_punctuated))
        }
        // Rows that lack the other fields of their header are a fault to report.
        Separator::Byte(_) => shape.width > 1 || header.is_some_and(|header| header.filled() > 1),
    };

    // In `1,05` the comma is a decimal mark: whole numbers have no leading zeros.
    let has_fraction = |row: &Row| matches!(row.record.cell(1), [b'0', b'0'..=b'9', ..]);
    let splits_numbers =
        separator == COMMA && shape.width == 2 && header.is_none() && data.iter().any(has_fraction);
    let regular = data.iter().all(is_regular) && !splits_numbers;
    let names = layout.header.map_or(0, |at| rows[at].names(separator, shape.filled).len());
    let header_fits = header.is_some_and(|header| {
        // One name short is a fit too, but for a lone name: `1,5` below it is likelier a number than a named row.
        let has_all = header.len() >= shape.filled || layout.one_short && shape.filled > 2;
        has_all && names <= shape.width && !is_unsplit(header, separator)
    });
    // Text between the header and the first number counts too.
    let is_numeric = |index: usize| {
        let cells = || data.iter().filter_map(|row| row.cells.get(index));
        cells().filter(|cell| cell.is_number()).count() >= cells().filter(|&&cell| cell == Cell::Text).count()
    };
    let is_phrase = |row: &Row| row.record.text().iter().any(|byte| matches!(byte, b' ' | b':'));
    let under_a_title = regular && rows[..layout.first].iter().all(is_phrase);
    let tier = match ((0..shape.width).any(|index| shape.numeric[index] && is_numeric(index)), header_fits) {
        (true, true) if header_is_certain(rows, &layout) => 5,
        (true, true) => 4,
        (true, false) if layout.one_short || layout.first == 0 || under_a_title => 4,
        (false, true) if regular && shape.width > 1 => 3,
        (true, false) => 2,
        (false, _) => 1,
    };
    let digits = |row: &Row| -> usize {
        let numbers = row.record.cells().zip(&row.cells).filter(|(_, cell)| cell.is_number());
        numbers.map(|(field, _)| count_digits(field)).sum()
    };
    // The same lines for every separator, as the samples may differ in length.
    let digits = data.iter().take(100).map(digits).sum();
    is_plausible.then_some(Score { tier, regular, digits, header_fits })
}

/// Under the wrong separator a title, a comment or a row of data may pass for a header. This rules them out.
fn header_is_certain(rows: &[Row], layout: &Layout) -> bool {
    let (above, data) = rows.split_at(layout.first);
    let (Some(at), false) = (layout.header, data.is_empty()) else { return false };
    let (header, row) = (&rows[at], &rows[at + 1]);
    let digits = |rows: &[Row]| rows.iter().map(|row| count_digits(row.record.text())).sum::<usize>();
    let names = header.record.text();
    let has_names = !header.has_number() && 2 * count_digits(names) < digits(&data[..1]).max(1)
        || header.record.cell(0).is_empty();
    let is_in_place = header.record.is_just_above(&row.record) && digits(above) <= digits(data);
    has_names && is_in_place && !names.contains(&b'\t') && !header.is_comment()
}

/// Whether a lone name has a comma with no space after it, as a list of names has.
fn is_unsplit(header: &Record, separator: Separator) -> bool {
    let has_bare_comma = header.text().windows(2).any(|pair| pair[0] == b',' && pair[1] != b' ');
    separator == Separator::None && !header.has_quotes && has_bare_comma
}

fn count_digits(text: &[u8]) -> usize {
    text.iter().filter(|byte| byte.is_ascii_digit()).count()
}

/// Whether the rows begin `1 `, `2 ` and so on, so that the space groups no thousands.
fn is_numbered(data: &[Row]) -> bool {
    data.len() > 1
        && data.iter().zip(1..).all(|(row, n)| row.record.cell(0).starts_with(format!("{n} ").as_bytes()))
}
