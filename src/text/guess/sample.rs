//! The first rows of a file, from which everything is guessed, and what they have in common.

use std::collections::BTreeMap;

use crate::text::bytes::Input;
use crate::text::cells::{Cell, is_formula_error};
use crate::text::fields::Record;
use crate::text::fields::row_reader::RowReader;
use crate::text::{ReadError, ReadOptions, Separator, ensure_room};

const SAMPLE_ROWS: usize = 2000;
const SAMPLE_CELLS: usize = 200_000;

/// The first rows that are neither blank nor ruled; at least one.
pub fn sample(
    input: &Input<'_>,
    separator: Separator,
    skip: u64,
    options: &ReadOptions,
) -> Result<Vec<Row>, ReadError> {
    let is_cut = input.rest.is_some();
    let whole_lines = input.sample.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).filter(|_| is_cut);
    let text = &input.sample[..whole_lines.unwrap_or(input.sample.len())];
    let mut records = RowReader::new(text, options.syntax(separator));
    records.skip_lines(skip)?;
    let (mut rows, mut record, mut cells) = (Vec::new(), Record::default(), 0);
    while rows.len() < SAMPLE_ROWS && (cells < SAMPLE_CELLS || rows.len() < 5) {
        match records.next(&mut record) {
            Ok(true) if record.filled() == 0 || record.is_ruled() => {}
            Ok(true) => {
                cells += record.len();
                // For the row, and for what is worked out about each of its columns.
                ensure_room(2 * record.text().len() + 256 * record.len())?;
                rows.push(Row::new(&record, options));
            }
            Ok(false) => break,
            // The read itself will come to it, unless it is only the end of the sample.
            Err(ReadError::OpenQuote { .. }) if !rows.is_empty() => break,
            Err(error) => return Err(error),
        }
    }
    // A line that begins with `#f00` or `//host` is a row if it has the table's shape, and no header is below it.
    let (shape, mut is_in_table) = (Shape::of(&rows, options.fill), true);
    for row in rows.iter_mut().rev() {
        row.is_comment &= !(is_in_table && shape.is_data(row));
        is_in_table = if row.is_comment { is_in_table } else { !shape.has_misplaced_text(row) };
    }
    if rows.is_empty() { Err(ReadError::Empty) } else { Ok(rows) }
}

/// A row of the sample that is neither blank nor ruled.
pub struct Row {
    pub record: Record,
    pub cells: Vec<Cell>,
    /// Whether it begins as a comment does, and whether it is one.
    pub is_marked: bool,
    pub is_comment: bool,
    filled: usize,
}

impl Row {
    fn new(record: &Record, options: &ReadOptions) -> Row {
        let cells: Vec<Cell> = record.cells().map(|cell| Cell::of(cell, &options.missing)).collect();
        let first = record.cell(0);
        let is_colour = matches!(first.len(), 7 | 9) && first[1..].iter().all(u8::is_ascii_hexdigit);
        let has_mark = first.starts_with(b"#") && !is_colour || first.starts_with(b"//") || first == b"%";
        // A spreadsheet quotes a comment that has a comma, but puts nothing beside it.
        let is_protected = record.is_quoted(0) && record.filled() > 1;
        let is_marked = has_mark && !is_protected && cells[0] == Cell::Text && !is_formula_error(first);
        Row { record: record.clone(), cells, is_marked, is_comment: is_marked, filled: record.filled() }
    }

    pub fn cell(&self, index: usize) -> Cell {
        self.cells.get(index).copied().unwrap_or(Cell::Missing)
    }

    pub fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| cell.is_number()).count()
    }

    pub fn has_number(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_number())
    }

    pub fn has_text(&self) -> bool {
        self.cells.contains(&Cell::Text)
    }

    /// Whether a space follows a separator.
    pub fn is_spaced(&self, separator: Separator) -> bool {
        !self.record.has_quotes
            && self.record.text().windows(2).any(|pair| pair == [separator.delimiter(), b' '])
    }

    /// The cells as the header of `width` columns.
    pub fn names(&self, separator: Separator, width: usize) -> Vec<&[u8]> {
        let has_runs = separator == Separator::Whitespace;
        let is_bare_mark = has_runs && matches!(self.record.cell(0), b"#" | b"//" | b"%");
        let names: Vec<_> = (is_bare_mark.into()..self.filled).map(|at| self.record.text_of(at)).collect();
        // Names that have a space in them are set apart by more than one.
        if has_runs && names.len() > width && !self.has_number() && !self.is_comment {
            let text = str::from_utf8(self.record.text()).unwrap_or_default();
            let phrases = text.split("  ").map(|name| name.trim().as_bytes()).filter(|name| !name.is_empty());
            return Some(phrases.collect::<Vec<_>>()).filter(|found| found.len() == width).unwrap_or(names);
        }
        names
    }
}

/// What the rows of data have in common.
pub struct Shape {
    /// The usual number of fields.
    pub width: usize,
    /// The number of fields without the trailing ones that are always empty.
    pub filled: usize,
    /// For each column, whether it is mostly numbers.
    pub numeric: Vec<bool>,
}

impl Shape {
    pub fn of(rows: &[Row], fill: bool) -> Shape {
        // A file of text may have lines that only look like comments.
        let only_comments = rows.iter().all(|row| row.is_comment);
        let rows = || rows.iter().filter(|row| only_comments || !row.is_comment);
        // For each width, its rows and their weight. A number weighs as much as 20 lines of text.
        let mut widths = BTreeMap::<usize, (usize, usize)>::new();
        for row in rows() {
            let (count, weight) = widths.entry(row.cells.len()).or_default();
            (*count, *weight) = (*count + 1, *weight + 1 + 20 * row.numbers());
        }
        // A lone row is no table, though, against more than three lines that agree on another width.
        let rank = |(count, weight): (usize, usize)| (if count > 1 { weight } else { weight.min(3) }, weight);
        let commonest = widths.into_iter().max_by_key(|&(_, rows)| rank(rows)).map_or(1, |(width, _)| width);
        // If short rows are to be padded, each row that is at least half numbers belongs to the table.
        let is_usual = |row: &&Row| row.cells.len() == commonest || fill && 2 * row.numbers() >= row.filled;
        let usual: Vec<&Row> = rows().filter(is_usual).collect();
        let width = usual.iter().map(|row| row.cells.len()).fold(commonest, usize::max);
        let body = &usual[usual.iter().position(|row| row.has_number()).unwrap_or(0)..];
        let is_numeric = |index: usize| {
            let count = |test: fn(Cell) -> bool| body.iter().filter(|row| test(row.cell(index))).count();
            count(Cell::is_number) >= count(|cell| cell == Cell::Text).max(1)
        };
        let filled = body.iter().map(|row| row.filled).max().unwrap_or(1);
        Shape { width, filled, numeric: (0..width).map(is_numeric).collect() }
    }

    /// Whether `row` has text in a column of numbers.
    pub fn has_misplaced_text(&self, row: &Row) -> bool {
        row.cells.iter().zip(&self.numeric).any(|(&cell, &is_numeric)| is_numeric && cell == Cell::Text)
    }

    /// Whether `row`, which begins as a comment does, has the fields and the numbers of a row of data.
    fn is_data(&self, row: &Row) -> bool {
        let is_remark = matches!(row.record.cell(0), [_] | [_, b' ', ..] | [b'/', _] | [b'/', _, b' ', ..]);
        let is_prose = !row.has_number() && (row.filled < self.filled || row.record.text().contains(&b' '));
        row.cells.len() == self.width && !self.has_misplaced_text(row) && !is_remark && !is_prose
    }

    /// Whether `row` is as wide as the table. A spreadsheet pads a title with separators, so they do not count.
    pub fn is_filled_by(&self, row: &Row) -> bool {
        let is_padded = row.cells.len() >= self.filled && (2 * row.filled > self.filled || !row.has_text());
        row.filled <= self.width && (row.filled >= self.filled || is_padded)
    }
}
