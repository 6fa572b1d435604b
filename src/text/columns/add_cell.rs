//! What a column makes of each cell.

use super::ambiguous_cells::Unsettled;
use super::{Builder, Context, PROOFS, doubt_of};
use crate::NA;
use crate::text::cells::number::{EXACT_LIMIT, is_rounded, number};
use crate::text::cells::short_number::short_number;
use crate::text::cells::{Cell, USUAL};
use crate::text::fields::Record;
use crate::text::guess::decimal_mark::has_grouping;
use crate::text::notice::{LISTED, quoted};
use crate::text::{Decimal, Notice, NoticeKind, ReadError, ensure_room};

impl Builder {
    /// Reads the first `len` bytes of `text`, if they are a plain number that calls for nothing more.
    #[inline(always)]
    pub fn add_quickly(&mut self, (text, len): (&[u8], usize), context: &Context<'_>) -> Option<f64> {
        let is_sure =
            |&mark: &Decimal| mark == Decimal::Point || mark == context.usual || self.proofs == PROOFS;
        if self.text.is_some() || self.field.is_text {
            return None;
        }
        let value = short_number(text, len, self.field.mark.filter(is_sure).map(Decimal::byte))?;
        let is_number = context.options.missing.iter().all(|word| word.as_bytes() != &text[..len]);
        self.numbers += usize::from(is_number);
        is_number.then_some(value)
    }

    /// Reads the column's cell in `record`, whatever it is, and returns the value to store for it.
    pub fn add(&mut self, record: &Record, context: &mut Context<'_>) -> Result<f64, ReadError> {
        self.field.mark = self.field.mark.or(context.shown);
        let index = self.field.position - 1;
        let (cell, is_quoted) = (record.cell(index), record.is_quoted(index));
        let (missing, usual) = (&context.options.missing, context.usual);
        let read = match self.field.mark {
            _ if self.field.is_text => Cell::Text,
            Some(mark) => Cell::without_value(cell, missing)
                .unwrap_or_else(|| number(cell, mark).map_or(Cell::Text, Cell::Plain)),
            None => Cell::of(cell, missing),
        };
        let value = match read {
            Cell::Text => {
                if self.values.is_some() {
                    (self.values, self.unsettled, self.notices) = (None, None, Vec::new());
                    self.note(NoticeKind::MixedColumn, cell, context)?;
                }
                self.texts += 1;
                NA
            }
            _ if self.texts > 0 => NA,
            Cell::Missing => NA,
            Cell::Marker => self.note(NoticeKind::MissingMarker, cell, context).map(|()| NA)?,
            Cell::Plain(value) => self.check(cell, value, context).map(|()| value)?,
            Cell::Marked(mark) => {
                // As in `decimal_mark::guess`, one odd cell does not turn all before it into thousands.
                let doubts = self.unsettled.as_ref().is_some_and(|cells| cells.has(usual));
                context.shown = Some(if doubts && !has_grouping(cell) { usual } else { mark });
                return self.add(record, context);
            }
            Cell::Either(Decimal::Point, _) if usual == Decimal::Point => {
                context.shown = Some(usual);
                return self.add(record, context);
            }
            Cell::Either(mark, whole) => self.put_off(mark, cell, context).map(|()| whole)?,
        };
        // These cells stand for no number among numbers, and are words in a column that has none.
        let may_be_word = match read {
            Cell::Missing | Cell::Plain(_) if self.numbers == 0 && !record.text_of(index).is_empty() => {
                !matches!(read, Cell::Plain(number) if !number.is_nan())
                    && (is_quoted || !USUAL.contains(&cell))
                    && missing.iter().all(|word| word.as_bytes() != cell)
            }
            _ => read == Cell::Marker,
        };
        let is_number = read.is_number() && !may_be_word;
        self.has_words |= may_be_word;
        self.numbers += usize::from(is_number);
        match &mut self.text {
            Some(_) if is_number && !self.field.has_text && self.texts == 0 => self.text = None,
            Some(text) => text.push(record.text_of(index), is_quoted)?,
            None => {}
        }
        Ok(value)
    }

    /// Notes what could surprise about the number `value`.
    #[inline]
    fn check(&mut self, cell: &[u8], value: f64, context: &Context<'_>) -> Result<(), ReadError> {
        if value.is_infinite() && cell.iter().any(u8::is_ascii_digit) {
            self.note(NoticeKind::Overflow, cell, context)?;
        } else if value.abs() >= EXACT_LIMIT
            && is_rounded(cell, self.field.mark.unwrap_or(context.usual), value)
        {
            self.note(NoticeKind::Rounded, cell, context)?;
        }
        if let Some(mark) = self.field.mark
            && self.proofs < PROOFS
            && (mark, context.usual) != (Decimal::Point, Decimal::Point)
        {
            let read = Cell::of(cell, &[]);
            if let Cell::Marked(_) = read {
                self.proofs = if has_grouping(cell) { PROOFS } else { self.proofs + 1 };
            }
            // A point that groups thousands is a surprise anywhere, and a decimal comma is one without semicolons.
            let is_odd_comma = context.usual == Decimal::Point && !matches!(read, Cell::Plain(_));
            if is_odd_comma || matches!(read, Cell::Either(written, _) if written != mark) {
                self.note(doubt_of(mark), cell, context)?;
            }
        }
        Ok(())
    }

    /// Counts `cell` under `kind`, and quotes it if it is the first.
    fn note(&mut self, kind: NoticeKind, cell: &[u8], context: &Context<'_>) -> Result<(), ReadError> {
        // Markers are counted apart. Past those that can be listed, the last notice stands for all.
        let is_apart = kind == NoticeKind::MissingMarker;
        let rest = self.notices.iter().enumerate().filter(|(_, notice)| notice.kind == kind).nth(LISTED);
        let is_same = |notice: &Notice| {
            notice.kind == kind
                && (!is_apart || notice.text.as_bytes() == cell || notice.text == quoted(cell))
        };
        match self.notices.iter().position(is_same).or(rest.map(|(at, _)| at)) {
            Some(at) => self.notices[at].count += 1,
            None => {
                ensure_room(3 * cell.len())?;
                self.notices.reserve_exact(1);
                self.notices.push(Notice::new(kind, context.line, cell));
            }
        }
        Ok(())
    }

    /// Records that `cell`, which has `mark` in it, is stored as thousands for now.
    fn put_off(&mut self, mark: Decimal, cell: &[u8], context: &Context<'_>) -> Result<(), ReadError> {
        if self.unsettled.is_none() {
            ensure_room(0)?;
        }
        let new = || Box::new(Unsettled::new(Notice::new(doubt_of(mark), context.line, cell)));
        self.unsettled.get_or_insert_with(new).add(mark, context.row)
    }
}
