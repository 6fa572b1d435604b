//! Where the table is among the first rows of a file, given its separator: title, header, units and row names.
//!
//! One rule finds it. Each line is compared with the rows below it, cell by cell (see `likeness`). The data begins
//! no later than the first line that is more like them than unlike, and of the lines above that which are more unlike
//! than like, the header is the one that names the most columns.

use std::collections::HashSet;

use super::likeness::{Likeness, is_unit};
use super::sample::{Row, Shape};
use crate::text::{ReadOptions, Separator};

pub struct Layout {
    /// The position among the rows of the header, if there is one, and of the first row of data.
    pub header: Option<usize>,
    pub first: usize,
    /// Whether the header could be data or, with no header, the first row could be one.
    pub is_doubtful: bool,
    /// Whether the header has no name for the first field.
    pub one_short: bool,
    pub shape: Shape,
}

impl Layout {
    /// `rows` is not empty.
    pub fn of(rows: &[Row], separator: Separator, options: &ReadOptions) -> Layout {
        let shape = Shape::of(rows, options.fill);
        let has_numbers = shape.numeric.contains(&true);
        let is_short_row = |line: &Likeness| options.fill && line.like > 0 && line.unlike == 0;
        let mut lines: Vec<Likeness> = Vec::new();
        for (at, row) in rows.iter().enumerate() {
            let line = Likeness::of(row, &rows[at + 1..], &shape);
            lines.push(line);
            // Among nothing but text, the first line that fills the width has to be the header.
            let is_row = shape.is_filled_by(row) || is_short_row(&line);
            if is_row && !row.is_comment && (line.like > line.unlike || !has_numbers) {
                break;
            }
        }
        let one_short = |at: usize| {
            rows[at].names(separator, shape.filled).len() + 1 == shape.filled
                && lines.get(at + 1).is_none_or(|next| next.like >= next.unlike)
                && rows[at].cells.len() < shape.width
                && !is_short_row(&lines[at])
                && (options.row_names.is_some() || has_row_names(&rows[at..], &shape))
        };
        let score = |at: usize| {
            let is_last_comment = rows.get(at + 1).is_some_and(|next| !next.is_comment);
            let could_name =
                lines[at].unlike > lines[at].like || !has_numbers || one_short(at) && rows[at].has_text();
            (could_name && (is_last_comment || !rows[at].is_comment))
                .then(|| naming_score(&rows[at], &rows[lines.len() - 1], &shape, separator, one_short(at)))?
        };
        // Of two that name as many, the upper is the header and the lower its units or a row, unless the upper is
        // set apart, or is a title that only spaces have split.
        let mut best: Option<(usize, i64)> = None;
        for (at, score) in (0..lines.len()).filter_map(|at| Some((at, score(at)?))) {
            let is_title = |above: usize| {
                rows[above].record.last_line + ((at - above) as u64) < rows[at].record.line
                    || !matches!(separator, Separator::Byte(_)) && rows[above].record.text().contains(&b' ')
            };
            if best.is_none_or(|(above, most)| score > most || score == most && is_title(above)) {
                best = Some((at, score));
            }
        }
        // If no line names the numbers, a full line of words that is nowhere like the data will do, such as `,name`
        // over `0,Al`.
        let is_words = |&at: &usize| {
            let row = &rows[at];
            lines[at].like == 0 && row.has_text() && row.record.filled() == shape.filled && !row.is_comment
        };
        let guessed = best.map(|(at, _)| at).or_else(|| (0..lines.len()).find(is_words));
        let could_be_data = |&at: &usize| {
            let is_full = shape.is_filled_by(&rows[at]) || rows[at].cells.len() == shape.width;
            let is_full = is_full || is_short_row(&lines[at]);
            let is_like = !rows[at].has_text() || lines[at].like > 0 || !has_numbers;
            !rows[at].is_comment && is_like && (is_full || rows[at].has_number() && !rows[at].has_text())
        };
        let first_data = (0..lines.len()).find(could_be_data).unwrap_or(0);
        let header = match (options.header, options.skip) {
            (Some(false), _) => None,
            (Some(true), Some(_)) => Some(0),
            (None, Some(_)) => {
                let is_unlike = lines[0].unlike > lines[0].like && !rows[0].is_comment;
                (score(0).is_some() || is_unlike || is_words(&0)).then_some(0)
            }
            (Some(true), None) => guessed.or(Some(first_data)),
            (None, None) => guessed,
        };
        let first = match (header, options.skip) {
            (Some(top), _) => (top + 1..lines.len()).find(|&at| !lines[at].is_units).unwrap_or(lines.len()),
            (None, Some(_)) => 0,
            (None, None) => guessed.unwrap_or(first_data),
        };
        let one_short = header.is_some_and(one_short);
        let has_corner = |at: usize| rows[at].record.cell(0).is_empty();
        let is_doubtful = options.header.is_none()
            && match header {
                Some(at) if has_numbers && lines[at].unlike == 0 => !one_short && !has_corner(at),
                Some(at) => lines[at].like > 0 && !one_short || rows[at].has_number(),
                None => lines[first].could_be_labels,
            };
        Layout { header, first, is_doubtful, one_short, shape }
    }
}

/// How well `row` names the columns, or `None` if its width rules it out. A name counts 2, and 1 each time that it is
/// repeated. A unit, or a label that ends in a colon, is no name.
fn naming_score(row: &Row, data: &Row, shape: &Shape, separator: Separator, one_short: bool) -> Option<i64> {
    let names = row.names(separator, shape.filled);
    // A sentence has spaces after its commas, where the rows have none.
    let is_sentence = row.is_spaced(separator) && !data.is_spaced(separator);
    let is_split = matches!(separator, Separator::Byte(_)) && names.len() > 1 && !is_sentence;
    let is_name = |name: &&[u8]| !name.is_empty() && !name.ends_with(b":") && !is_unit(name);
    let named: Vec<&[u8]> = names.iter().copied().take(shape.width).filter(is_name).collect();
    // A spreadsheet pads its header with separators as far as any notes beside the table.
    let is_padded = named.len() > 1 && row.cells.len() == shape.width;
    let fits = match row.is_comment {
        true => names.len() == shape.filled && names.len() > 1 && !row.has_number(),
        // Too many names, or too few, are a fault to report, and no reason to drop them.
        false if is_split && (2 * names.len() >= shape.filled || is_padded) => true,
        false => names.len() == shape.filled || shape.is_filled_by(row) || one_short,
    };
    let different = named.iter().collect::<HashSet<_>>().len();
    let corner = one_short || names.first().is_some_and(|name| name.is_empty());
    let flaws = [is_sentence, row.is_comment, names.len() > shape.width].into_iter().filter(|&flaw| flaw);
    fits.then(|| (named.len() + different + 2 * usize::from(corner)) as i64 - flaws.count() as i64)
}

/// Whether the first fields below the header `rows[0]` could be R's row names: all different, and each text or a
/// counting number. R leaves no gap below its header, as people do below a title.
fn has_row_names(rows: &[Row], shape: &Shape) -> bool {
    let mut seen = HashSet::new();
    rows.get(1).is_none_or(|next| rows[0].record.is_just_above(&next.record))
        && rows[1..].iter().filter(|row| row.cells.len() >= shape.filled).all(|row| {
            let name = row.record.cell(0);
            let is_name =
                row.record.has_quotes || !row.cell(0).is_number() || name.iter().all(u8::is_ascii_digit);
            is_name && seen.insert(name)
        })
}
