//! One pass over a file.

use std::io::{self, Cursor, Read};

use super::bytes::Input;
use super::columns::waiting_rows::{self, Stage};
use super::columns::{Added, Builder, Context};
use super::fields::Record;
use super::fields::row_reader::RowReader;
use super::guess::plan;
use super::notice::Notices;
use super::out_of_memory::ensure_room;
use super::rows::Body;
use super::{Column, Dataset, PackedText, ReadError, ReadOptions};
use crate::NA;

/// `late_text` has the fields, in order, that an earlier pass found to be text. If this pass fails because text that
/// was wanted has gone by, it puts those fields there, so that the caller can try again.
pub(super) fn read(
    raw: &mut dyn Read,
    options: &ReadOptions,
    late_text: &mut Vec<usize>,
) -> Result<Dataset, ReadError> {
    let input = Input::open(raw, options.encoding.as_deref(), options.skip.unwrap_or(0))?;
    let mut notices = Notices::default();
    let mut plan = plan(&input, options, &mut notices)?;
    let (mut body, format) = (Body::new(&mut plan, options, notices), plan.format);
    for (index, field) in plan.fields.iter_mut().enumerate() {
        field.has_text |= late_text.binary_search(&index).is_ok();
    }
    // Each column also has a place in the row that is being stored.
    ensure_room((size_of::<Builder>() + 8) * plan.fields.len())?;
    let mut builders: Vec<_> = plan.fields.into_iter().map(|field| Builder::new(field, options)).collect();

    let text = Cursor::new(input.sample).chain(input.rest.unwrap_or_else(|| Box::new(io::empty())));
    let (mut records, mut record) =
        (RowReader::new(text, options.syntax(format.separator)), Record::default());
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
        *late_text = (0..builders.len()).filter(|&index| builders[index].has_lost_text(options)).collect();
        return Err(error);
    }

    let mut columns = Vec::new();
    columns.try_reserve_exact(builders.len())?;
    for (builder, position) in builders.into_iter().zip(1..) {
        let mut column = builder.finish(position, &context, |notice| body.notices.add(notice))?;
        column.values.iter_mut().try_for_each(waiting_rows::finish)?;
        columns.push(column);
    }
    let names = format.row_names.then(|| columns.remove(0));
    let row_names = names.and_then(|names| names.text.map(Ok).or(names.packed_text.map(PackedText::unpack)));
    let Body { rows, blank_rows, comment_rows, other_rows, notices, .. } = body;
    let (row_names, notices) = (row_names.transpose()?, notices.into_vec());
    Ok(Dataset { columns, rows, blank_rows, comment_rows, other_rows, row_names, format, notices })
}

/// Gives `cell` to its column, and returns the value to store for it.
#[inline]
fn add(builders: &mut [Builder], index: usize, cell: &[u8], context: &Context<'_>) -> Result<f64, ReadError> {
    loop {
        match builders[index].add(cell, context)? {
            Added::Value(value) => return Ok(value),
            Added::Mark(mark) => {
                builders.iter_mut().for_each(|column| _ = column.field.mark.get_or_insert(mark))
            }
        }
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
    let name = builders[column - 1].field.name.clone();
    Some(ReadError::BadCell { line: first.line, column, name, text: first.text, others, is_text_lost })
}
