//! Splitting the text of a row into its fields.

use super::byte_search::{find, positions};
use super::{Record, Syntax};
use crate::text::bytes::count_line_ends;
use crate::text::cells::trim;
use crate::text::{MAX_COLUMNS, Separator};

impl Record {
    /// Becomes the row at the start of `text`, which is on `line`. Returns whether `text` has all of it and its
    /// line end. It gives up just past the limit on columns.
    #[inline]
    pub fn split(&mut self, text: &[u8], syntax: Syntax, line: u64) -> bool {
        self.spans.clear();
        self.escaped.clear();
        (self.line, self.has_quotes, self.stray_quote) = (line, false, None);
        let end = match syntax.separator {
            Separator::Whitespace => self.find_fields::<true>(text, *b" \t\n\r", syntax.quotes),
            other => self.find_plain_fields(text, other.delimiter()).or_else(|| {
                self.spans.clear();
                self.find_fields::<false>(text, [other.delimiter(), b'\n', b'\r', b'\r'], syntax.quotes)
            }),
        };
        let Some(end) = end else { return false };
        self.bytes.clear();
        self.bytes.extend_from_slice(&text[..end]);
        self.written_len = end;
        let has_line_end = self.has_quotes && find(text, 0, [b'\n', b'\r']) != Some(end);
        self.last_line = line + if has_line_end { count_line_ends(&text[..end]) } else { 0 };
        for &index in &self.escaped {
            self.bytes.push(b'"');
            let ([start, end], new_start) = (self.spans[index], self.bytes.len() as u32);
            let mut is_second = false;
            self.bytes.extend(text[start as usize..end as usize].iter().filter(|&&byte| {
                is_second = byte == b'"' && !is_second;
                byte != b'"' || is_second
            }));
            self.spans[index] = [new_start, self.bytes.len() as u32];
        }
        self.bytes.extend_from_slice(&[0; 8]);
        true
    }

    /// Returns where the row ends, if it is a whole line with no quote. Then each `delimiter` ends a field, so many can
    /// be found at once.
    #[inline]
    fn find_plain_fields(&mut self, text: &[u8], delimiter: u8) -> Option<usize> {
        let end = find(text, 0, [b'\n', b'\r', b'"']).filter(|&end| text[end] != b'"')?;
        let mut start = 0;
        let mut field_to = |end: usize| {
            while start < end && matches!(text[start], b' ' | b'\t') {
                start += 1;
            }
            [std::mem::replace(&mut start, end + 1) as u32, end as u32]
        };
        // Whole words are quicker, so it looks a little past the end.
        let line = &text[..text.len().min(end.next_multiple_of(8))];
        for (block, at) in line.chunks(64).zip((0..).step_by(64)) {
            let mut found = positions(block, delimiter) & u64::MAX >> (at + 64usize).saturating_sub(end);
            while found != 0 {
                self.spans.push(field_to(at + found.trailing_zeros() as usize));
                found &= found - 1;
            }
            (self.spans.len() < MAX_COLUMNS).then_some(())?;
        }
        self.spans.push(field_to(end));
        Some(end)
    }

    /// Returns where the row ends. `stops` end a field, and with `RUNS` a run of them counts as one.
    #[inline]
    fn find_fields<const RUNS: bool>(&mut self, text: &[u8], stops: [u8; 4], quotes: bool) -> Option<usize> {
        let is_padding = |byte: u8| matches!(byte, b' ' | b'\t') && (RUNS || byte != stops[0]);
        let mut start = 0;
        while self.spans.len() <= MAX_COLUMNS {
            while is_padding(*text.get(start)?) {
                start += 1;
            }
            let end = if text[start] == b'"' && quotes {
                self.add_quoted(text, start, stops)?
            } else if RUNS && matches!(text[start], b'\n' | b'\r') {
                return Some(start);
            } else {
                let end = find(text, start, stops)?;
                self.spans.push([start as u32, end as u32]);
                end
            };
            if matches!(text[end], b'\n' | b'\r') {
                return Some(end);
            }
            start = end + 1;
        }
        None
    }

    /// Adds the field whose quote opens at `open`, and returns where it ends.
    #[inline]
    fn add_quoted(&mut self, text: &[u8], open: usize, stops: [u8; 4]) -> Option<usize> {
        let (mut close, mut is_escaped) = (find(text, open + 1, [b'"'])?, false);
        while *text.get(close + 1)? == b'"' {
            (close, is_escaped) = (find(text, close + 2, [b'"'])?, true);
        }
        let end = find(text, close + 1, stops)?;
        self.has_quotes = true;
        if end == close + 1 || trim(&text[close + 1..end]).is_empty() {
            self.escaped.extend(is_escaped.then_some(self.spans.len()));
            self.spans.push([open as u32 + 1, close as u32]);
        } else {
            self.stray_quote.get_or_insert(self.spans.len());
            self.spans.push([open as u32, end as u32]);
        }
        Some(end)
    }
}
