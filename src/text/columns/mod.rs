//! One column as it is read.

mod add_cell;
mod ambiguous_cells;
pub mod packed_text;
pub mod waiting_rows;

use crate::CompactVec;
use crate::text::guess::Field;
use crate::text::notice::{Notices, quoted};
use crate::text::{Column, Decimal, Notice, NoticeKind, ReadError, ReadOptions, ensure_room};
use ambiguous_cells::Unsettled;
use packed_text::Packer;

/// The cells that must show an unusual decimal mark for it to need no notice.
const PROOFS: u8 = 2;

/// Where a cell is, and what holds for the whole file.
pub struct Context<'a> {
    pub row: usize,
    pub line: u64,
    /// The likelier decimal mark.
    pub usual: Decimal,
    /// The decimal mark of the columns that the sample gave none, once a cell has shown it.
    pub shown: Option<Decimal>,
    pub options: &'a ReadOptions,
}

/// A column that is not wanted stores nothing, but its cells are read, as one may show the decimal mark.
#[derive(Default)]
pub struct Builder {
    pub field: Field,
    /// The cells, up to `PROOFS`, that can be read only with the field's decimal mark.
    proofs: u8,
    /// Dropped at the first cell that is text.
    pub values: Option<CompactVec>,
    /// If asked for. Dropped at the first number, unless the column is known to have text.
    text: Option<Packer>,
    numbers: usize,
    texts: usize,
    /// Whether it has a cell that is missing only among numbers, such as `-`, `Na` or a quoted `NA`.
    has_words: bool,
    /// What may have to be reported, as yet without the column.
    notices: Vec<Notice>,
    unsettled: Option<Box<Unsettled>>,
}

impl Builder {
    pub fn new(field: Field, options: &ReadOptions) -> Builder {
        Builder {
            proofs: if options.decimal.is_some() { PROOFS } else { 0 },
            values: (field.is_wanted && !field.is_text).then(|| CompactVec::with_options(options.storage)),
            text: (options.keep_text && field.is_wanted).then(Packer::default),
            field,
            ..Builder::default()
        }
    }

    /// Whether it is nothing but what trailing separators leave.
    pub fn is_void(&self) -> bool {
        !self.field.is_named && self.numbers + self.texts == 0 && !self.has_words
    }

    /// Whether it has text, and yet at least as many numbers.
    pub fn is_mostly_numbers(&self) -> bool {
        (1..=self.numbers).contains(&self.texts)
    }

    /// Whether it has turned out to be text after its cells were let go.
    pub fn has_lost_text(&self, options: &ReadOptions) -> bool {
        options.keep_text && self.values.is_none() && self.text.is_none()
    }

    /// The notice of its first text, if it has any.
    pub fn bad_cell(&self) -> Option<Notice> {
        let notice = self.notices.iter().find(|notice| notice.kind == NoticeKind::MixedColumn)?;
        Some(self.placed(notice.clone()))
    }

    fn placed(&self, notice: Notice) -> Notice {
        let count = if notice.kind == NoticeKind::MixedColumn { self.texts } else { notice.count };
        Notice { column: Some((self.field.position, quoted(self.field.name.as_bytes()))), count, ..notice }
    }

    /// The line of its first cell like `1,234` and the error for it, if nothing has told what that is.
    pub fn ambiguity(&self) -> Option<(u64, ReadError)> {
        let Field { position, name, mark, .. } = &self.field;
        let Notice { line, text, .. } = self.unsettled.as_ref().filter(|_| mark.is_none())?.notice.clone();
        Some((line, ReadError::Ambiguous { line, column: *position, name: name.clone(), text }))
    }

    /// The finished column. It adds its notices to `all`.
    pub fn finish(mut self, context: &Context<'_>, all: &mut Notices) -> Result<Column, ReadError> {
        if self.numbers == 0 && self.has_words {
            (self.values, self.notices) = (None, Vec::new());
        }
        if let (Some(unsettled), Some(mark), Some(values)) =
            (self.unsettled.take(), self.field.mark, &mut self.values)
        {
            unsettled.correct(values, mark);
            if mark != context.usual || mark == Decimal::Comma && unsettled.has(Decimal::Point) {
                let later = self.notices.extract_if(.., |notice| notice.kind == doubt_of(mark));
                let count = unsettled.notice.count + later.map(|notice| notice.count).sum::<usize>();
                self.notices.push(Notice { kind: doubt_of(mark), count, ..unsettled.notice });
            }
        }
        for notice in std::mem::take(&mut self.notices) {
            match notice.kind {
                // A few numbers among names or codes are no surprise.
                NoticeKind::MixedColumn if self.texts > 9 * self.numbers => {}
                NoticeKind::DecimalComma | NoticeKind::DecimalPoint if self.proofs == PROOFS => {}
                _ => all.add(self.placed(notice)),
            }
        }
        if let Some(values) = &mut self.values {
            // Each choice of codes so far was made on a part of the column, and it has spare room.
            ensure_room(waiting_rows::WORKING_BYTES)?;
            values.finish_rows();
        }
        let decimal = self.field.mark.filter(|_| self.values.is_some());
        let (text, packed_text) = match self.text.filter(|_| self.values.is_none()).map(Packer::finish) {
            Some(text) if !context.options.pack_text => (Some(text.unpack()?), None),
            packed => (None, packed),
        };
        Ok(Column { name: self.field.name, values: self.values, text, packed_text, decimal })
    }
}

fn doubt_of(mark: Decimal) -> NoticeKind {
    if mark == Decimal::Comma { NoticeKind::DecimalComma } else { NoticeKind::DecimalPoint }
}
