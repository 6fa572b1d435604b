//! How good a table the beginning of a file makes, when it is split at one separator.

use super::header::Layout;
use super::sample::Row;
use crate::text::cells::Cell;
use crate::text::fields::Record;
use crate::text::format::COMMA;
use crate::text::{ReadOptions, Separator};

/// The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    /// From best to worst: 5, numbers under a sure header; 4, numbers under a header, a title or nothing; 3, a table
    /// of text; 2, numbers under a line that does not fit them; 1, anything else.
    pub tier: u8,
    pub regular: bool,
    /// The digits in cells that are numbers.
    pub digits: usize,
    header_fits: bool,
}

pub struct Trial {
    pub separator: Separator,
    pub score: Score,
    /// The lines on which the table begins, its data begins, and it ends.
    lines: [u64; 3],
    /// Whether the separator is a character that gives every line of the table the same number of fields.
    is_even: bool,
}

impl Trial {
    /// `None` if the separator is plainly not the file's.
    pub fn of(rows: &[Row], separator: Separator, options: &ReadOptions) -> Option<Trial> {
        let layout = Layout::of(rows, separator, options);
        let (shape, is_byte) = (&layout.shape, matches!(separator, Separator::Byte(_)));
        let is_full = |row: &Row| row.cells.len() >= shape.filled;
        let is_regular = |row: &Row| (is_full(row) || options.fill) && row.record.filled() <= shape.width;
        // Lines of text at the end may be a footer.
        let last = rows.iter().rposition(|row| is_regular(row) || row.cell(0) != Cell::Text);
        let (top, end) =
            (layout.header.unwrap_or(layout.first), last.map_or(0, |at| at + 1).max(layout.first));
        let (table, data) = (&rows[top..end], &rows[layout.first..end]);
        let header = layout.header.map(|at| &rows[at].record);
        let header_fits = header.is_some_and(|header| {
            // One name short is a fit too, but for a lone name: `1,5` below it is likelier a number than a named row.
            let has_all = header.len() >= shape.filled || layout.one_short && shape.filled > 2;
            let names = rows[top].names(separator, shape.filled).len();
            has_all && names <= shape.width && !is_unsplit(header, separator)
        });

        let most = |test: &dyn Fn(&Row) -> bool| 2 * data.iter().filter(|row| test(row)).count() > data.len();
        let is_plausible = match separator {
            Separator::None => !most(&|row| row.record.stray_quote.is_some()) && !is_numbered(data),
            Separator::Whitespace => shape.width > 1,
            // Rows that lack the other fields of their header are a fault to report.
            Separator::Byte(_) => shape.width > 1 || header.is_some_and(|header| header.filled() > 1),
        };
        // A guess that leaves most lines out is wrong, unless what remains is plainly a table under a long preamble.
        let kept = table.iter().filter(|row| is_regular(row) || row.has_number() || is_byte).count();
        let leaves_most = 2 * kept < rows.iter().filter(|row| !row.is_comment).count();
        let is_plain =
            most(&|row| 2 * row.numbers() > row.cells.len()) || header_fits && (is_byte || data.len() > 2);
        if !is_plausible || leaves_most && !is_plain {
            return None;
        }

        // In `1,05` the comma is a decimal mark: whole numbers have no leading zeros.
        let has_fraction = |row: &Row| matches!(row.record.cell(1), [b'0', b'0'..=b'9', ..]);
        let splits_numbers =
            separator == COMMA && shape.width == 2 && !header_fits && data.iter().any(has_fraction);
        let regular = data.iter().all(is_regular) && !splits_numbers;
        // Text between the header and the first number counts too.
        let is_numeric = |index: usize| {
            let count = |test: fn(Cell) -> bool| data.iter().filter(|row| test(row.cell(index))).count();
            shape.numeric[index] && count(Cell::is_number) >= count(|cell| cell == Cell::Text)
        };
        let is_phrase = |row: &Row| row.record.text().iter().any(|byte| matches!(byte, b' ' | b':'));
        let under_a_title = regular && rows[..layout.first].iter().all(is_phrase);
        let tier = match ((0..shape.width).any(is_numeric), header_fits) {
            (true, true) if header_is_certain(rows, &layout) => 5,
            (true, true) => 4,
            (true, false) if layout.one_short || layout.first == 0 || under_a_title => 4,
            (false, true) if shape.width > 1 && (regular || is_byte && most(&is_regular)) => 3,
            (true, false) => 2,
            (false, _) => 1,
        };
        // The same lines for every separator, as the samples may differ in length.
        let cells =
            data.iter().take(100).flat_map(|row| row.record.cells().zip(&row.cells).zip(&shape.numeric));
        let numbers = cells.filter(|&((_, cell), &is_numeric)| is_numeric && cell.is_number());
        let digits = numbers.map(|((field, _), _)| count_digits(field)).sum();

        let is_even = is_byte
            && shape.filled > 1
            && data.iter().all(|row| is_full(row) && is_regular(row) || row.is_comment)
            && table.iter().any(|row| must_be_split(row, separator.delimiter()));
        let lines = [top, layout.first, end.max(1) - 1].map(|at| rows[at.min(rows.len() - 1)].record.line);
        Some(Trial { separator, score: Score { tier, regular, digits, header_fits }, lines, is_even })
    }

    /// Whether `other` splits at spaces a table that this separator splits evenly. That is wrong however many numbers
    /// it finds, as in `Jan 2024`, unless it alone finds a header.
    pub fn rules_out(&self, other: &Trial) -> bool {
        let ([top, _, last], [other_top, other_first, _]) = (self.lines, other.lines);
        let is_same_table = other_first <= last && (self.score.header_fits || other_top >= top);
        self.is_even && other.separator == Separator::Whitespace && is_same_table
    }
}

/// Whether `row` has `separator` outside quotes, and not as the comma of a number such as `1,5`.
fn must_be_split(row: &Row, separator: u8) -> bool {
    let has_it = |text: &[u8]| {
        let in_numbers = text.windows(3).filter(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']));
        text.iter().filter(|&&byte| byte == separator).count()
            > in_numbers.filter(|three| three[1] == separator).count()
    };
    let mut unquoted = row.record.text().split(|&byte| byte == b'"').step_by(2);
    !row.is_comment && row.record.stray_quote.is_none() && unquoted.any(has_it)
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
    has_names && is_in_place && !header.is_comment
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
