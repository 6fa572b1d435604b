//! Bytes as saved to bytes in which ASCII is itself: gzip, encodings and byte-order marks.

mod gzip;
mod other_formats;

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::text::{MAX_LINE, ReadError, ensure_room};
use gzip::Gzip;
use other_formats::{SIGNATURES, is_json};

const SAMPLE_BYTES: usize = 256 << 10;
const SAMPLE_LINES: u64 = 20;

/// Text in UTF-8 or Windows-1252. Which it is may show only on the last line, so cells are decoded one by one.
pub struct Input<'a> {
    /// The beginning, to guess from.
    pub sample: Vec<u8>,
    /// What follows the sample, unless that is everything.
    pub rest: Option<Box<dyn Read + 'a>>,
    pub gzip: bool,
    pub encoding: &'static Encoding,
}

impl<'a> Input<'a> {
    /// `skip` is the number of lines that the sample has to reach past.
    pub fn open(raw: &'a mut dyn Read, encoding: Option<&str>, skip: u64) -> Result<Input<'a>, ReadError> {
        ensure_room(SAMPLE_BYTES)?;
        let named = encoding.map(by_name).transpose()?;
        let (mut head, mut stream) = peek(Box::new(raw))?;
        let gzip = head.starts_with(b"\x1F\x8B");
        if gzip {
            (head, stream) = peek(Box::new(Gzip::new(stream)))?;
        }
        if let Some(&(_, kind)) = SIGNATURES.iter().find(|(magic, _)| head.starts_with(magic)) {
            return Err(ReadError::NotText { kind });
        }
        let marked = Encoding::for_bom(&head).map(|(encoding, _)| encoding);
        let known = marked.or(named).or_else(|| unmarked_utf16(&head));
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(known.filter(|&known| known != UTF_8)).utf8_passthru(true).strip_bom(true);
        let mut stream = Box::new(decoder.build(stream));

        let (mut sample, mut lines) = (Vec::new(), 0);
        let ended = loop {
            sample.try_reserve(SAMPLE_BYTES)?;
            let count = stream.by_ref().take(SAMPLE_BYTES as u64).read_to_end(&mut sample)?;
            lines += count_line_ends(&sample[sample.len() - count..]);
            let has_enough = lines.saturating_sub(skip) > SAMPLE_LINES || sample.len() > MAX_LINE;
            if count < SAMPLE_BYTES || has_enough {
                break count < SAMPLE_BYTES;
            }
        };
        if sample.contains(&0) {
            return Err(ReadError::NotText { kind: "binary data" });
        }
        if skip == 0 && is_json(&sample) {
            return Err(ReadError::NotText { kind: "JSON" });
        }
        // A character cut by the end of the sample says nothing.
        let is_utf8 = str::from_utf8(&sample).map_or_else(|error| error.error_len().is_none(), |_| true);
        let encoding = known.unwrap_or(if is_utf8 { UTF_8 } else { WINDOWS_1252 });
        Ok(Input { sample, rest: if ended { None } else { Some(stream) }, gzip, encoding })
    }
}

fn by_name(name: &str) -> Result<&'static Encoding, ReadError> {
    let expected = "a name such as utf-8, utf-16le, windows-1252 or shift_jis";
    let unknown = || ReadError::BadOption { option: "encoding", value: name.to_owned(), expected };
    Encoding::for_label_no_replacement(name.as_bytes()).ok_or_else(unknown)
}

/// The first bytes of `stream`, and a stream that still has them.
fn peek<'a>(mut stream: Box<dyn Read + 'a>) -> io::Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let mut head = Vec::new();
    stream.by_ref().take(1024).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(stream))))
}

/// In UTF-16, ASCII has a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let units = head.as_chunks::<2>().0;
    let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let mostly = |low: usize| {
        2 * units.iter().filter(|unit| is_text(unit[low]) && unit[1 - low] == 0).count() > units.len()
    };
    [UTF_16LE, UTF_16BE].into_iter().enumerate().find_map(|(low, encoding)| mostly(low).then_some(encoding))
}

/// The number of LF, CR LF and lone CR.
pub fn count_line_ends(bytes: &[u8]) -> u64 {
    let ends =
        |&(at, &byte): &(usize, &u8)| byte == b'\n' || byte == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    bytes.iter().enumerate().filter(ends).count() as u64
}

/// A cell as UTF-8 if it is that, and otherwise as Windows-1252.
#[inline]
pub fn decode(cell: &[u8]) -> Cow<'_, str> {
    str::from_utf8(cell).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(cell).0, Cow::Borrowed)
}
