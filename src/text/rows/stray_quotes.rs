//! Stray quotes. Two of them can pair up as if they enclosed a field, and make one row of the lines between them.

use crate::text::fields::{Record, Syntax, is_line_end};
use crate::text::guess::pattern::Pattern;
use crate::text::notice::Notices;
use crate::text::{NoticeKind, ReadError, ensure_room};

/// Fails if each line of `record` is a row of numbers by itself, and adds a notice if some look like rows.
pub fn check_lines(record: &Record, pattern: &Pattern<'_>, notices: &mut Notices) -> Result<(), ReadError> {
    if pattern.options.quotes.is_some() {
        return Ok(());
    }
    record.refuse_stray_quote(pattern.options)?;
    ensure_room(20 * record.text().len())?;
    let (mut alone, mut lines, mut rows, mut numbers) = (Record::default(), 0, 0, 0);
    for line in record.text().split(is_line_end).filter(|line| !line.is_empty()) {
        let line = [line, b"\n"].concat();
        let is_row = [true, false].into_iter().any(|quotes| {
            alone.split(&line, Syntax { quotes, ..pattern.syntax }, 0)
                && pattern.fits(&alone)
                && pattern.tally(&alone).texts == 0
        });
        lines += 1;
        rows += usize::from(is_row);
        numbers += if is_row { pattern.tally(&alone).numbers } else { 0 };
    }
    // Two lines that begin with a number may well be one row with a remark.
    if rows == lines && rows > 1 && (numbers > 2 || numbers == 2 && !pattern.numeric[0]) {
        return Err(record.stray_quote_error());
    }
    if rows > 1 && pattern.required > 1 || numbers > 0 && pattern.required == 1 {
        notices.add_line(NoticeKind::QuotedRows, record.line, record.text());
    }
    Ok(())
}
