//! The rows of a stream, with the line on which each begins, within the limits on size.

use std::io::Read;

use super::byte_search::find;
use super::{Record, Syntax};
use crate::text::{MAX_COLUMNS, MAX_LINE, ReadError, ensure_room};

const CHUNK: usize = 64 << 10;

pub struct RowReader<R> {
    input: R,
    syntax: Syntax,
    buffer: Vec<u8>,
    /// How much of `buffer` has been parsed.
    at: usize,
    ended: bool,
    /// The line that `at` is on.
    line: u64,
    /// Whether the last byte was a CR, so that an LF would end no further line.
    after_cr: bool,
}

impl<R: Read> RowReader<R> {
    pub fn new(input: R, syntax: Syntax) -> RowReader<R> {
        RowReader { input, syntax, buffer: Vec::new(), at: 0, ended: false, line: 1, after_cr: false }
    }

    /// Makes sure of a byte to parse, or returns false at the end.
    #[inline]
    fn fill(&mut self) -> Result<bool, ReadError> {
        if self.at == self.buffer.len() && !self.ended {
            self.read_more()?;
        }
        Ok(self.at < self.buffer.len())
    }

    /// At least doubles what is left to parse. The last line gets an end if it has none.
    #[cold]
    fn read_more(&mut self) -> Result<(), ReadError> {
        self.buffer.drain(..std::mem::take(&mut self.at));
        let wanted = CHUNK.max(self.buffer.len());
        self.buffer.try_reserve_exact(wanted + 1)?;
        // For the copy of a row that a `Record` makes, and the places of its fields.
        ensure_room(4 * wanted + 16 * MAX_COLUMNS)?;
        self.ended = self.input.by_ref().take(wanted as u64).read_to_end(&mut self.buffer)? < wanted;
        if self.ended && !matches!(self.buffer.last(), None | Some(b'\n' | b'\r')) {
            self.buffer.push(b'\n');
        }
        Ok(())
    }

    /// Takes one byte outside a row.
    #[inline]
    fn pass_byte(&mut self) {
        let byte = self.buffer[self.at];
        self.line += u64::from(byte == b'\r' || byte == b'\n' && !self.after_cr);
        self.after_cr = byte == b'\r';
        self.at += 1;
    }

    /// Passes over the first `count` lines of the file, whatever they hold.
    pub fn skip_lines(&mut self, count: u64) -> Result<(), ReadError> {
        while self.line <= count && self.fill()? {
            self.pass_byte();
        }
        Ok(())
    }

    /// Passes the lines at hand, unsplit, for as long as `take` accepts them. It gets the text from a line on, and
    /// the line's length.
    pub fn take_lines<E>(&mut self, mut take: impl FnMut(&[u8], usize) -> Result<bool, E>) -> Result<(), E> {
        while let Some(end) = find(&self.buffer, self.at, *b"\n\r") {
            let ends_cr_lf = self.after_cr && self.buffer[self.at] == b'\n';
            if !ends_cr_lf && !take(&self.buffer[self.at..], end - self.at)? {
                break;
            }
            (self.at, self.after_cr) = (end, ends_cr_lf);
            self.pass_byte();
        }
        Ok(())
    }

    /// Reads the next row into `record`, or returns false at the end. An empty line is a row too.
    #[inline]
    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        if self.after_cr && self.fill()? && self.buffer[self.at] == b'\n' {
            self.pass_byte();
        }
        let line = self.line;
        while self.fill()? {
            let rest = &self.buffer[self.at..];
            let is_whole = record.split(&rest[..rest.len().min(MAX_LINE + 1)], self.syntax, line);
            if record.len() > MAX_COLUMNS {
                return Err(ReadError::TooManyColumns { line, limit: MAX_COLUMNS });
            } else if is_whole {
                self.at += record.text().len();
                (self.line, self.after_cr) = (record.last_line, false);
                self.pass_byte();
                return Ok(true);
            } else if rest.len() > MAX_LINE {
                return Err(ReadError::LineTooLong { line, limit: MAX_LINE });
            } else if self.ended {
                return Err(ReadError::OpenQuote { line });
            }
            self.read_more()?;
        }
        Ok(false)
    }
}
