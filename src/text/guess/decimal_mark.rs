//! The decimal mark, from the cells that can be read in only one way.

use super::Field;
use super::sample::Row;
use crate::text::cells::Cell;
use crate::text::format::COMMA;
use crate::text::{Decimal, Separator};

/// What a column's cells say. The arrays are indexed by `Decimal`.
#[derive(Default)]
struct Votes {
    only: [usize; 2],
    either: [usize; 2],
    /// Whether a cell has both marks, or one of them twice.
    has_grouping: bool,
    numbers: usize,
    /// Whether the column will be read as text.
    is_text: bool,
}

impl Votes {
    fn verdict(&self, usual: Decimal) -> Option<Decimal> {
        let (usual_only, other_only) = (self.only[usual as usize], self.only[usual.other() as usize]);
        // One `1,2` among many like `1.234` is a bad cell, not proof that those are thousands.
        let doubts = if self.has_grouping { 0 } else { self.either[usual as usize].saturating_sub(1) };
        let mark = if other_only > usual_only + doubts { usual.other() } else { usual };
        (usual_only + other_only > 0).then_some(mark)
    }
}

/// Whether a number has more than one point or comma, which leaves no doubt about their roles.
pub fn has_grouping(cell: &[u8]) -> bool {
    cell.iter().filter(|byte| matches!(byte, b'.' | b',')).count() > 1
}

/// Gives each of `fields` its mark, if `rows` tell.
///
/// Columns follow the file, unless most of their own numbers can be read only with the other mark. A column of text
/// is no evidence for the others: among addresses, `192.168.100.200` is no number with its thousands grouped.
pub fn guess<'a>(rows: impl Iterator<Item = &'a Row>, fields: &mut [Field], separator: Separator) {
    let no_votes = |field: &Field| Votes { is_text: field.is_text, ..Votes::default() };
    let mut columns: Vec<Votes> = fields.iter().map(no_votes).collect();
    for row in rows {
        for ((votes, &cell), field) in columns.iter_mut().zip(&row.cells).zip(row.record.cells()) {
            match cell {
                Cell::Marked(mark) => votes.only[mark as usize] += 1,
                Cell::Either(mark, _) => votes.either[mark as usize] += 1,
                Cell::Text => votes.is_text = true,
                Cell::Missing | Cell::Marker | Cell::Plain(_) => {}
            }
            votes.numbers += usize::from(cell.is_number());
            votes.has_grouping |= cell.is_number() && has_grouping(field);
        }
    }
    let usual = separator.usual_mark();
    let numeric = || columns.iter().filter(|votes| !votes.is_text);
    let support = |mark: Decimal| -> usize {
        let agreeing = numeric().filter(|votes| votes.verdict(usual) == Some(mark));
        agreeing.map(|votes| votes.only[mark as usize].max(1)).sum()
    };
    // One `3,4` among whole numbers is a bad cell if the separator, or a `1.234` elsewhere, speaks against it.
    let is_stray = |votes: &Votes| {
        let other = usual.other() as usize;
        votes.only[other] == 1 && votes.either[other] == 0 && votes.numbers > 2 && !votes.has_grouping
    };
    let is_opposed = separator == COMMA || numeric().any(|votes| votes.either[usual as usize] > 0);
    let file = match (support(usual), support(usual.other())) {
        (0, 0) => None,
        (0, 1) if is_opposed && numeric().any(is_stray) => Some(usual),
        (for_usual, for_other) => Some(if for_usual >= for_other { usual } else { usual.other() }),
    };
    for (field, votes) in fields.iter_mut().zip(&columns) {
        let is_clear =
            |&mark: &Decimal| 2 * (votes.only[mark as usize] + votes.either[mark as usize]) > votes.numbers;
        let has_points = votes.either[Decimal::Point as usize] > 0 && usual == Decimal::Point;
        field.mark = match file {
            Some(_) => votes.verdict(usual).filter(is_clear).or(file),
            // Only columns of text get a mark here. Without one, their cells would settle the file's as it is read.
            None => votes.verdict(usual).or((votes.is_text && has_points).then_some(Decimal::Point)),
        };
    }
}
