//! All that a read has to know before its first row, from the guesses.

pub mod decimal_mark;
mod header;
mod likeness;
pub mod pattern;
mod sample;
mod separator;
mod separator_score;

use crate::text::bytes::{Input, decode};
use crate::text::cells::{Cell, is_total};
use crate::text::notice::Notices;
use crate::text::{Decimal, Format, Notice, NoticeKind, ReadError, ReadOptions, Separator, ensure_room};
use header::Layout;
use pattern::Pattern;
use sample::{Row, sample};

pub struct Plan<'a> {
    pub format: Format,
    /// One for each field of a row, the row's name included.
    pub fields: Vec<Field>,
    pub pattern: Pattern<'a>,
}

#[derive(Default)]
pub struct Field {
    /// Its position in the file, counting from 1.
    pub position: usize,
    /// Its name in the header, if it `is_named` there, and else one such as `V3`.
    pub name: String,
    pub is_named: bool,
    /// The decimal mark, once it is known.
    pub mark: Option<Decimal>,
    /// Whether it is text whatever its cells are: the user says so, or it has the names of the rows.
    pub is_text: bool,
    /// Whether it is text, or any line of the sample has text here.
    pub has_text: bool,
    /// Whether the option `select` keeps it.
    pub is_wanted: bool,
}

pub fn plan<'a>(
    input: &Input,
    options: &'a ReadOptions,
    notices: &mut Notices,
) -> Result<Plan<'a>, ReadError> {
    let declared = separator::declared(&input.sample);
    let skip = options.skip.unwrap_or(u64::from(declared.is_some()));
    let (separator, has_rival) = match options.separator.or(declared) {
        Some(separator) => (separator.checked()?, false),
        None => separator::guess(input, skip, options)?,
    };
    let rows = sample(input, separator, skip, options)?;
    let layout = Layout::of(&rows, separator, options);
    let (Layout { shape, .. }, (above, data)) = (&layout, rows.split_at(layout.first));
    above.iter().try_for_each(|row| row.record.refuse_stray_quote(options))?;
    let top = layout.header.unwrap_or(layout.first);
    ensure_room(256 * shape.width.max(rows[top].cells.len()) + 3 * rows[top].record.text().len())?;

    let row_names = options.row_names.unwrap_or(layout.one_short);
    let mut names = layout.header.map_or(Vec::new(), |at| names(&rows[at], separator, shape.filled));
    if layout.one_short && row_names {
        names.insert(0, None);
    }
    let format = Format {
        gzip: input.gzip,
        encoding: input.encoding.name(),
        separator,
        skip: rows[top].record.line - 1,
        header: layout.header.is_some(),
        row_names,
    };

    let about = |kind: NoticeKind, row: &Row| Notice::new(kind, row.record.line, row.record.text());
    if let Some(title) = rows[..top].last() {
        notices.add(Notice { count: top, ..about(NoticeKind::Title, title) });
    }
    let is_short = format.header && rows[top].cells.len() < shape.filled && options.row_names.is_none();
    let could_be_title = has_rival && options.header.is_none() && options.decimal.is_none();
    let doubts = [
        (layout.is_doubtful && format.header, NoticeKind::DoubtfulHeader),
        (layout.is_doubtful && !format.header, NoticeKind::DoubtfulRow),
        (could_be_title && format.header, NoticeKind::DoubtfulSeparator),
        (is_short, if row_names { NoticeKind::RowNames } else { NoticeKind::ShortHeader }),
    ];
    doubts.into_iter().filter(|doubt| doubt.0).for_each(|(_, kind)| notices.add(about(kind, &rows[top])));

    let (width, required) = (shape.width.max(names.len()), shape.filled.max(names.len()));
    names.resize(width, None);
    let field = |(index, name): (usize, Option<String>)| {
        let (number, is_named) = (index + usize::from(!row_names), name.is_some());
        let name = name.unwrap_or_else(|| format!("V{number}"));
        let is_text = number == 0 || options.text.contains(&name);
        let has_text = is_text || data.iter().any(|row| row.cell(index) == Cell::Text);
        let is_wanted = number == 0 || options.select.is_empty() || options.select.contains(&name);
        Field { position: index + 1, name, is_named, mark: options.decimal, is_text, has_text, is_wanted }
    };
    let mut fields: Vec<Field> = names.into_iter().enumerate().map(field).collect();
    for (option, names) in [("text", &options.text), ("select", &options.select)] {
        if let Some(name) = names.iter().find(|&name| fields.iter().all(|field| field.name != *name)) {
            return Err(ReadError::BadOption { option, value: name.clone(), expected: "a column's name" });
        }
    }
    let head: Vec<_> = above.iter().rev().take(4).map(|row| row.record.text().to_vec()).collect();
    if options.decimal.is_none() {
        // The words of a footer, a comment, a repeated header or a line of totals do not make a column text.
        let body = &data[..data.iter().rposition(Row::has_number).map_or(0, |last| last + 1)];
        let fits = |row: &&Row| options.fill || row.cells.len() >= required && row.record.filled() <= width;
        let is_head = |row: &Row| head.iter().any(|line| line == row.record.text());
        let is_data = |row: &&Row| !is_head(row) && !row.is_comment && !is_total(row.record.cell(0));
        decimal_mark::guess(body.iter().filter(fits).filter(is_data), &mut fields, separator);
    }
    let units_end = above.last().map_or(0, |row| row.record.last_line);
    let full = || data.iter().filter(|row| row.cells.len() >= required);
    let empty = |at: usize| full().filter(|row| row.record.cell(at).is_empty()).count();
    let least = (0..required).rfind(|&at| 4 * empty(at) <= full().count()).map_or(1, |last| last + 1);
    let numeric: Vec<bool> = (0..width).map(|index| shape.numeric.get(index) == Some(&true)).collect();
    let first_has_text = !numeric[0] && fields[0].has_text || row_names;
    let syntax = options.syntax(separator);
    let pattern = Pattern { options, syntax, numeric, required, least, units_end, head, first_has_text };
    Ok(Plan { format, fields, pattern })
}

fn names(header: &Row, separator: Separator, width: usize) -> Vec<Option<String>> {
    let name = |(index, name): (usize, &[u8])| {
        let name = decode(name);
        let unmarked = name.trim_start_matches(['#', '/', '%']).trim_start();
        let name = if index == 0 && header.is_marked && !unmarked.is_empty() { unmarked } else { &name };
        (!name.is_empty()).then(|| name.to_owned())
    };
    header.names(separator, width).into_iter().enumerate().map(name).collect()
}
