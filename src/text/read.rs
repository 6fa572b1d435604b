//! One pass over a file.

use std::io::{self, Cursor, Read};

use super::bytes::Input;
use super::columns::waiting_rows::Stage;
use super::columns::{Builder, Context};
use super::fields::Record;
use super::fields::row_reader::RowReader;
use super::guess::{Plan, plan};
use super::rows::Body;
use super::{Column, Dataset, Notice, PackedText, ReadError, ReadOptions, Separator, ensure_room};
use crate::NA;

/// `late_text` has the fields, in order, that an earlier pass found to be text. If this pass fails because text that
/// was wanted has gone by, it puts those fields there, so that the caller can try again.
pub(super) fn read(
    raw: &mut dyn Read,
    options: &ReadOptions,
    late_text: &mut Vec<usize>,
) -> Result<Dataset, ReadError> {
    let input = Input::open(raw, options.encoding.as_deref(), options.skip.unwrap_or(0))?;
    let mut body = Body::default();
    let Plan { format, mut fields, pattern } = plan(&input, options, &mut body.notices)?;
    fields.iter_mut().for_each(|field| field.has_text |= late_text.binary_search(&field.position).is_ok());
    // Each column also has a place in the row that is being stored.
    ensure_room((size_of::<Builder>() + 8) * fields.len())?;
    let mut builders: Vec<_> = fields.into_iter().map(|field| Builder::new(field, options)).collect();

    let text = Cursor::new(input.sample).chain(input.rest.unwrap_or_else(|| Box::new(io::empty())));
    let mut records = RowReader::new(text, pattern.syntax);
    let mut record = Record::default();
    records.skip_lines(format.skip)?;
    if format.header {
        records.next(&mut record)?;
    }
    let mut context = Context { row: 0, line: 0, usual: format.separator.usual_mark(), shown: None, options };
    let (mut stage, mut row) = (Stage::new(options.storage), vec![NA; builders.len()]);
    let is_lone = format.separator == Separator::None && builders.len() == 1;
    while records.next(&mut record)? {
        body.take(&record, &pattern, &mut |record: &Record| {
            context.line = record.line;
            for (index, (slot, column)) in row.iter_mut().zip(&mut builders).enumerate() {
                let quick = column.add_quickly(record.field_and_rest(index), &context);
                *slot = quick.map_or_else(|| column.add(record, &mut context), Ok)?;
            }
            context.row += 1;
            stage.push(&row, &mut builders)
        })?;
        // In a lone column, a short number just below a row of data can only be another, so it needs no checks.
        if is_lone && context.line == record.line && builders[0].values.is_some() {
            records.take_lines(|text, len| {
                let Some(value) = builders[0].add_quickly((text, len), &context) else { return Ok(false) };
                (context.row, body.rows) = (context.row + 1, body.rows + 1);
                stage.push(&[value], &mut builders).map(|()| true)
            })?;
        }
    }
    body.finish(&pattern)?;
    stage.flush(&mut builders, true)?;
    drop((records, record, stage));

    builders.iter_mut().for_each(|column| column.field.mark = column.field.mark.or(context.shown));
    let last = builders.iter().rposition(|column| !column.is_void() || !options.select.is_empty());
    builders.truncate(last.map_or(0, |last| last + 1).max(pattern.required));
    builders.retain(|column| column.field.is_wanted);
    ensure_room(size_of::<Column>() * builders.len())?;
    refuse_bad_cells(&builders, false, |column| options.strict && column.is_mostly_numbers())?;
    if let Some((_, error)) = builders.iter().filter_map(Builder::ambiguity).min_by_key(|&(line, _)| line) {
        return Err(error);
    }
    let lost = builders.iter().filter(|column| column.has_lost_text(options));
    *late_text = lost.map(|column| column.field.position).collect();
    refuse_bad_cells(&builders, true, |column| column.has_lost_text(options))?;

    let mut columns = Vec::new();
    columns.try_reserve_exact(builders.len())?;
    for builder in builders {
        columns.push(builder.finish(&context, &mut body.notices)?);
    }
    let names = format.row_names.then(|| columns.remove(0));
    columns.sort_by_key(|column| options.select.iter().position(|name| *name == column.name));
    let row_names = names.and_then(|names| names.text.map(Ok).or(names.packed_text.map(PackedText::unpack)));
    let Body { rows, blank_rows, comment_rows, other_rows, notices, .. } = body;
    let (row_names, notices) = (row_names.transpose()?, notices.into_vec());
    Ok(Dataset { columns, rows, blank_rows, comment_rows, other_rows, row_names, format, notices })
}

/// Fails if any column `is_refused`, naming the first bad cell of each.
fn refuse_bad_cells(
    builders: &[Builder],
    is_text_lost: bool,
    is_refused: impl Fn(&Builder) -> bool,
) -> Result<(), ReadError> {
    let refused = || builders.iter().filter(|column| is_refused(column));
    ensure_room(512 * refused().count())?;
    let mut cells: Vec<Notice> = refused().filter_map(Builder::bad_cell).collect();
    cells.sort_by_key(|notice| notice.line);
    let mut cells = cells.into_iter();
    let Some(Notice { line, column: Some((column, _)), text, .. }) = cells.next() else { return Ok(()) };
    let name = builders[builders.partition_point(|other| other.field.position < column)].field.name.clone();
    Err(ReadError::BadCell { line, column, name, text, others: cells.collect(), is_text_lost })
}
