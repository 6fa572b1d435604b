//! One pass over a file.

use std::io::{self, Cursor, Read};

use super::bytes::Input;
use super::columns::waiting_rows::{self, Stage};
use super::columns::{Added, Builder, Context};
use super::fields::Record;
use super::fields::row_reader::RowReader;
use super::guess::{Field, plan};
use super::notice::Notices;
use super::out_of_memory::ensure_room;
use super::rows::Body;
use super::{Column, Dataset, ReadError, ReadOptions};
use crate::NA;

/// What a pass comes to.
pub(super) enum Pass {
    Done(Dataset),
    /// These fields turned out to be text after their cells were let go. The error is for want of a second pass.
    TextLost(Vec<usize>, ReadError),
}

impl Pass {
    pub fn or_refuse(self) -> Result<Dataset, ReadError> {
        match self {
            Pass::Done(data) => Ok(data),
            Pass::TextLost(_, error) => Err(error),
        }
    }

    pub fn or_again(
        self,
        again: impl FnOnce(&[usize]) -> Result<Pass, ReadError>,
    ) -> Result<Dataset, ReadError> {
        match self {
            Pass::Done(data) => Ok(data),
            Pass::TextLost(fields, _) => again(&fields)?.or_refuse(),
        }
    }
}

/// `late_text` has the fields, in order, that an earlier pass found to be text.
pub(super) fn read(
    raw: &mut dyn Read,
    options: &ReadOptions,
    late_text: &[usize],
) -> Result<Pass, ReadError> {
    let input = Input::open(raw, options.encoding.as_deref(), options.skip.unwrap_or(0))?;
    let mut notices = Notices::default();
    let mut plan = plan(&input, options, &mut notices)?;
    let (mut body, format) = (Body::new(&mut plan, options, notices), plan.format);
    let mut builders = builders(plan.fields, format.row_names, late_text, options)?;

    let text = Cursor::new(input.sample).chain(input.rest.unwrap_or_else(|| Box::new(io::empty())));
    let (mut records, mut record) = (RowReader::new(text, plan.syntax), Record::default());
    records.skip_lines(format.skip)?;
    if format.header {
        records.next(&mut record)?;
    }
    let mut context = Context { row: 0, line: 0, usual: format.separator.usual_mark(), options };
    let (mut stage, mut row) = (Stage::new(options.storage), vec![NA; builders.len()]);
    let mut store = |record: &Record| {
        context.line = record.line;
        for (index, slot) in row.iter_mut().enumerate() {
            *slot = match builders[index].add_quickly(record.field_and_rest(index), &context) {
                Some(value) => value,
                None => add(&mut builders, index, record.cell(index), &context)?,
            };
        }
        context.row += 1;
        stage.push(&row, &mut builders)
    };
    while records.next(&mut record)? {
        body.take(&record, &mut store)?;
    }
    body.finish();
    stage.flush(&mut builders, true)?;
    drop((records, record, stage));

    while builders.len() > plan.required && builders.last().is_some_and(Builder::is_void) {
        builders.pop();
    }
    ensure_room(size_of::<Column>() * builders.len())?;
    if let Some(error) = bad_cells(&builders, false, |column| options.strict && column.is_mostly_numbers()) {
        return Err(error);
    }
    let ambiguities = builders.iter().zip(1..).filter_map(|(column, position)| column.ambiguity(position));
    if let Some((_, error)) = ambiguities.min_by_key(|&(line, _)| line) {
        return Err(error);
    }
    if let Some(error) = bad_cells(&builders, true, |column| column.has_lost_text(options)) {
        let fields = (0..builders.len()).filter(|&index| builders[index].has_lost_text(options));
        return Ok(Pass::TextLost(fields.collect(), error));
    }

    let mut columns = Vec::new();
    columns.try_reserve_exact(builders.len())?;
    for (builder, position) in builders.into_iter().zip(1..) {
        let mut column = builder.finish(position, &context, |notice| body.notices.add(notice))?;
        column.values.iter_mut().try_for_each(waiting_rows::finish)?;
        columns.push(column);
    }
    let row_names = format.row_names.then(|| columns.remove(0)).and_then(|names| match names.packed_text {
        Some(packed) => Some(packed.unpack()),
        None => names.text.map(Ok),
    });
    let Body { rows, blank_rows, comment_rows, other_rows, notices, .. } = body;
    let (row_names, notices) = (row_names.transpose()?, notices.into_vec());
    Ok(Pass::Done(Dataset {
        columns,
        rows,
        blank_rows,
        comment_rows,
        other_rows,
        row_names,
        format,
        notices,
    }))
}

/// Gives `cell` to its column, and returns the value to store for it.
#[inline]
fn add(builders: &mut [Builder], index: usize, cell: &[u8], context: &Context<'_>) -> Result<f64, ReadError> {
    loop {
        match builders[index].add(cell, context)? {
            Added::Value(value) => return Ok(value),
            Added::Mark(mark) => builders.iter_mut().for_each(|column| column.settle(mark)),
        }
    }
}

fn builders(
    fields: Vec<Field>,
    row_names: bool,
    late_text: &[usize],
    options: &ReadOptions,
) -> Result<Vec<Builder>, ReadError> {
    // With its name, and its place in a row.
    ensure_room((size_of::<Builder>() + 64) * fields.len())?;
    let builder = |(index, field): (usize, Field)| {
        let has_text = field.has_text || late_text.binary_search(&index).is_ok();
        Builder::new(Field { has_text, ..field }, index + usize::from(!row_names), options)
    };
    let builders: Vec<Builder> = fields.into_iter().enumerate().map(builder).collect();
    match options.text.iter().find(|&name| builders.iter().all(|column| column.name() != name)) {
        Some(name) => {
            Err(ReadError::BadOption { option: "text", value: name.clone(), expected: "a column's name" })
        }
        None => Ok(builders),
    }
}

/// The error that names the first bad cell of each column that `is_refused`, if there is any.
fn bad_cells(
    builders: &[Builder],
    is_text_lost: bool,
    is_refused: impl Fn(&Builder) -> bool,
) -> Option<ReadError> {
    let refused = || builders.iter().zip(1..).filter(|(column, _)| is_refused(column));
    if let Err(error) = ensure_room(512 * refused().count()) {
        return Some(error);
    }
    let mut others: Vec<_> = refused().filter_map(|(column, position)| column.bad_cell(position)).collect();
    others.sort_by_key(|notice| notice.line);
    let first = (!others.is_empty()).then(|| others.remove(0))?;
    let column = first.column?.0;
    let name = builders[column - 1].name().to_owned();
    Some(ReadError::BadCell { line: first.line, column, name, text: first.text, others, is_text_lost })
}
