//! How like a line is to the rows below it, cell by cell.

use super::sample::{Row, Shape};
use crate::text::Decimal;
use crate::text::cells::number::number;
use crate::text::cells::{Cell, is_formula_error};

/// The most rows that a line is compared with.
const COMPARED: usize = 50;

const UNITS: &str = "s sec ms min h hr m mm cm km m2 m3 ft g mg kg lb ml L K degC degF deg Pa hPa kPa bar V mV W kW Hz ppm ppb";

/// The cells of a line, counted by how they compare with their columns.
#[derive(Clone, Copy)]
pub struct Likeness {
    pub like: usize,
    pub unlike: usize,
    /// Whether its numbers are such as could name columns.
    pub could_be_labels: bool,
    /// Whether the line, being under a header, is no data.
    pub is_units: bool,
}

impl Likeness {
    pub fn of(row: &Row, below: &[Row], shape: &Shape) -> Likeness {
        let is_other_row =
            |other: &&Row| other.cells.len() >= shape.filled && other.record.text() != row.record.text();
        let below: Vec<&Row> = below.iter().take(COMPARED).filter(is_other_row).collect();
        let series = series(row);
        let are_labels = are_labels(&series, row, &below);
        let has_fractions = |row: &&Row| row.cells.iter().any(|cell| matches!(cell, Cell::Marked(_)));
        let could_be_labels = are_labels || series.len() > 2 && below.iter().all(has_fractions);
        let has_name = row.record.cell(0).is_empty() && are_labels || shape.has_misplaced_text(row);
        // `-` is the unit of a pure number, unless the rows use it for a missing value.
        let is_dashes = shape.width > 1
            && row.record.cells().zip(&row.cells).all(|cell| matches!(cell, (b"", _) | (b"-", Cell::Marker)))
            && !below.iter().any(|other| other.record.cells().any(|cell| cell == b"-"));
        // `words` are cells that could be names or data, such as words in a column of words.
        let (mut like, mut unlike, mut words, mut units) = (0, 0, 0, 0);
        for (index, &cell) in row.cells.iter().enumerate().take(shape.width) {
            let (text, is_numeric) = (row.record.cell(index), shape.numeric[index]);
            let others =
                || below.iter().filter(|other| !matches!(other.cell(index), Cell::Missing | Cell::Marker));
            let texts = || others().map(|other| other.record.cell(index));
            let is_like = match cell {
                Cell::Missing | Cell::Marker => continue,
                Cell::Text if is_formula_error(text) => Some(true),
                // A bound such as `<0.5` may be a reading, or the name of a class.
                Cell::Text if matches!(text, [b'<' | b'>', b'0'..=b'9' | b'.', ..]) => None,
                Cell::Text if is_numeric => {
                    Some(others().any(|other| other.record.cell(index) == text && other.has_number()))
                }
                Cell::Text if has_digit(text) => {
                    texts().any(|other| form(other).eq(form(text))).then_some(true)
                }
                Cell::Text => (others().count() > 0 && texts().all(has_digit)).then_some(false),
                Cell::Plain(label) if are_labels => {
                    let column: Vec<Cell> = others().map(|other| other.cell(index)).collect();
                    let fits = !stands_out(label, series.len(), &column) || begins_even_steps(label, texts());
                    Some(!has_name && is_numeric && fits)
                }
                // `Inf` and `NaN` could be names.
                _ => (is_numeric && (has_digit(text) || !has_name)).then_some(true),
            };
            like += usize::from(is_like == Some(true));
            unlike += usize::from(is_like == Some(false));
            words += usize::from(is_like.is_none() && !is_unit(text));
            units += usize::from(is_like != Some(true) && is_unit(text));
        }
        // One odd cell, or one word repeated, may be just a bad one.
        let is_units = match units {
            0 => is_dashes || like + words == 0 && unlike > 1 && !row.record.is_uniform(),
            _ => unlike + units > (like + words).max(1),
        };
        Likeness { like, unlike, could_be_labels, is_units }
    }
}

pub fn is_unit(cell: &[u8]) -> bool {
    matches!(cell, [b'(', .., b')'] | [b'[', .., b']'] | b"%" | [0xC2, 0xB0, _] | [0xB0, _])
        || cell.split(|&byte| byte == b'/').all(|part| UNITS.split(' ').any(|unit| unit.as_bytes() == part))
}

fn has_digit(text: &[u8]) -> bool {
    text.iter().any(u8::is_ascii_digit)
}

/// `text` with each run of digits as `9` and each run of letters as `a`, so that dates or codes of a kind are equal.
fn form(text: &[u8]) -> impl Iterator<Item = u8> {
    let class = |byte: u8| match byte {
        b'0'..=b'9' => b'9',
        b'a'..=b'z' | b'A'..=b'Z' => b'a',
        _ => byte,
    };
    text.chunk_by(move |&a, &b| class(a) == class(b)).map(move |run| class(run[0]))
}

/// The numbers of `row` if they are whole, and rise or fall all the way. Else none.
fn series(row: &Row) -> Vec<f64> {
    let whole = |cell: &Cell| if let Cell::Plain(value) = *cell { Some(value) } else { None };
    let numbers: Option<Vec<f64>> = row.cells.iter().filter(|cell| cell.is_number()).map(whole).collect();
    numbers.filter(|all| all.is_sorted_by(|a, b| a < b) || all.is_sorted_by(|a, b| a > b)).unwrap_or_default()
}

/// Whether `numbers`, the series of `row`, are such as name columns: years, a count from 0, or after a corner cell even
/// steps that the rows `below` do not all have.
fn are_labels(numbers: &[f64], row: &Row, below: &[&Row]) -> bool {
    let is_even = |all: &[f64]| all.len() > 2 && all.windows(3).all(|w| w[1] - w[0] == w[2] - w[1]);
    let has_corner = !row.cell(0).is_number();
    match numbers {
        [] => false,
        _ if numbers.iter().all(is_year) => has_corner || numbers.len() > 1,
        [0.0, ..] if numbers.is_sorted_by(|a, b| a + 1.0 == *b) => {
            numbers.len() > 1 + usize::from(has_corner) || row.record.cell(0).is_empty()
        }
        _ => has_corner && is_even(numbers) && !below.iter().all(|other| is_even(&series(other))),
    }
}

fn is_year(value: &f64) -> bool {
    (1800.0..2200.0).contains(value)
}

/// Whether `label`, which is one of `count`, would be out of place in `column`.
fn stands_out(label: f64, count: usize, column: &[Cell]) -> bool {
    let whole =
        || column.iter().filter_map(|cell| if let Cell::Plain(value) = cell { Some(value) } else { None });
    let is_far = |side: f64| whole().all(|value| side * (value - label) > count as f64);
    match is_year(&label) {
        _ if column.is_empty() => false,
        true => 2 * whole().filter(|value| is_year(value)).count() <= column.len(),
        false => 2 * whole().count() < column.len() || count > 2 && (is_far(1.0) || is_far(-1.0)),
    }
}

/// Whether `label` is the first of even steps down `column`, as a time of 0 is.
fn begins_even_steps<'a>(label: f64, column: impl Iterator<Item = &'a [u8]>) -> bool {
    let mut steps = column.map(|cell| number(cell, Decimal::Point).map_or(f64::NAN, |value| value - label));
    steps.next().zip(steps.next()).is_some_and(|(one, two)| (two / one - 2.0).abs() < 0.01)
}
