//! Which of the lines below the header are rows of data.

mod footer;
mod stray_quotes;

use crate::text::cells::is_total;
use crate::text::fields::Record;
use crate::text::guess::pattern::{Pattern, Tally};
use crate::text::notice::Notices;
use crate::text::{Notice, NoticeKind, ReadError, ensure_room};

#[derive(Default)]
pub struct Body {
    /// The line and the fields of a short row that no row has followed yet. The file may be cut there.
    cut: Option<(u64, usize)>,
    /// Lines that are the footer, unless a row follows them.
    held: Vec<Record>,
    /// Whether the last line was blank or ruled.
    is_apart: bool,
    /// For a lone column, the first of the blank lines since the last row, and their number.
    blanks: Option<(u64, usize)>,
    /// The notice for the last row, if that looks like one of totals.
    total: Option<Notice>,
    pub notices: Notices,
    pub rows: usize,
    pub blank_rows: usize,
    pub comment_rows: usize,
    pub other_rows: usize,
}

/// Takes a row of data.
pub trait Sink: FnMut(&Record) -> Result<(), ReadError> {}
impl<F: FnMut(&Record) -> Result<(), ReadError>> Sink for F {}

impl Body {
    /// Passes `record` over, holds it, or gives it to `sink` after any that were held.
    #[inline]
    pub fn take(
        &mut self,
        record: &Record,
        pattern: &Pattern,
        sink: &mut impl Sink,
    ) -> Result<(), ReadError> {
        // In one column, `""` is how a writer tells a missing value from a blank line.
        if record.filled() == 0 && !(record.has_quotes && pattern.numeric.len() == 1) {
            self.blanks.get_or_insert((record.line, 0)).1 += 1;
            self.blank_rows += 1;
            self.is_apart = true;
            return Ok(());
        }
        if record.line != record.last_line {
            stray_quotes::check_lines(record, pattern, &mut self.notices)?;
        }
        if let Some(kind) = self.reason_to_pass(record, pattern) {
            *(if kind == NoticeKind::Comment { &mut self.comment_rows } else { &mut self.other_rows }) += 1;
            self.is_apart |= kind == NoticeKind::RuledLine;
            self.notices.add_line(kind, record.line, record.text());
        } else if self.could_be_footer(record, pattern) {
            ensure_room(10 * record.text().len())?;
            self.held.push(record.clone());
        } else {
            if !self.held.is_empty() {
                std::mem::take(&mut self.held).iter().try_for_each(|held| self.give(held, pattern, sink))?;
            }
            self.give(record, pattern, sink)?;
        }
        Ok(())
    }

    /// Takes what is still held as the footer. Fails if the last line is a short row.
    pub fn finish(&mut self, pattern: &Pattern) -> Result<(), ReadError> {
        if let Some(total) = self.total.take() {
            self.notices.add(total);
        }
        if let Some((line, found)) = self.cut.filter(|_| self.held.is_empty()) {
            return Err(ReadError::FieldCount { line, found, expected: pattern.required });
        }
        self.other_rows += self.held.len();
        self.held.iter().for_each(|held| self.notices.add_line(NoticeKind::Footer, held.line, held.text()));
        Ok(())
    }

    #[inline]
    fn give(&mut self, record: &Record, pattern: &Pattern, sink: &mut impl Sink) -> Result<(), ReadError> {
        let (line, found, expected) = (record.line, record.len(), pattern.required);
        self.cut = None;
        if !(pattern.fits(record) || found < expected && pattern.options.fill) {
            let Tally { numbers, texts } = pattern.tally(record);
            if !(pattern.least..expected).contains(&found) || texts > 0 || found == 1 && numbers == 0 {
                return Err(ReadError::FieldCount { line, found, expected });
            }
            self.notices.add_line(NoticeKind::ShortRow, line, record.text());
            self.cut = Some((line, found));
        }
        if let Some(index) = record.stray_quote {
            self.notices.add_line(NoticeKind::StrayQuote, record.line, record.cell(index));
        }
        if let Some((line, count)) = self.blanks.take_if(|_| pattern.numeric.len() == 1) {
            (0..count).for_each(|_| self.notices.add_line(NoticeKind::BlankLine, line, b""));
        }
        if pattern.first_has_text {
            let is_total = self.rows > 1 && is_total(record.field(0));
            self.total = is_total.then(|| Notice::new(NoticeKind::TotalRow, record.line, record.text()));
        }
        self.rows += 1;
        self.is_apart = false;
        sink(record)
    }

    #[inline]
    fn reason_to_pass(&self, record: &Record, pattern: &Pattern) -> Option<NoticeKind> {
        // Among the values of a lone column, three dashes stand for one that is missing.
        if record.is_ruled() && !(pattern.numeric.len() == 1 && self.rows > 0 && record.cell(0) == b"---") {
            Some(NoticeKind::RuledLine)
        // A comment needs a space after its mark, unlike a spreadsheet's `#DIV/0!`.
        } else if matches!(record.field(0), [b'#'] | [b'#', b' ', ..])
            && !(pattern.fits(record) && pattern.first_has_text)
        {
            Some(NoticeKind::Comment)
        } else if record.line <= pattern.units_end {
            Some(NoticeKind::Units)
        } else {
            let repeats =
                pattern.head.iter().any(|line| line == record.text()) && pattern.tally(record).texts > 0;
            repeats.then_some(NoticeKind::RepeatedHeader)
        }
    }

    #[inline]
    fn could_be_footer(&self, record: &Record, pattern: &Pattern) -> bool {
        match &self.held[..] {
            [] => self.rows > 0 && footer::could_begin(record, pattern, self.is_apart),
            held => footer::could_go_on(record, pattern, held),
        }
    }
}
