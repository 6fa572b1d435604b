//! Any bytes as a data file.
//!
//! An input is the file itself, but for two control bytes that let a short input reach far:
//! - If it begins with `\x02`, the next two bytes set options.
//! - What stands between its first two `\x01` is repeated, until it is longer than the part that guesses are made from.

use std::io::{self, Read};

use compact_vec::Options;
use compact_vec::text::{Dataset, Decimal, ReadError, ReadOptions, Separator};

const REPEATED_BYTES: usize = 300 << 10;

/// The file is refused with a message, or gives whole columns. Neither depends on how the bytes arrive or are stored.
pub fn check(input: &[u8]) {
    let (options, file) = match input {
        [2, switches, choices, file @ ..] => (options(*switches, *choices), file),
        file => (ReadOptions::new(), file),
    };
    let file = match file.splitn(3, |&byte| byte == 1).collect::<Vec<_>>()[..] {
        [head, body, tail] => [head, &body.repeat(REPEATED_BYTES / body.len().max(1)), tail].concat(),
        _ => file.to_vec(),
    };
    let at_once = options.read(&file[..]);
    let trickle = Trickle { rest: &file, step: 1 + file.len() % 7 + file.len() / 100 };
    let in_pieces = options.storage(Options::smallest()).read(trickle);
    assert_eq!(outcome(at_once), outcome(in_pieces));
}

fn options(switches: u8, choices: u8) -> ReadOptions {
    let is_on = |bit: u8| switches >> bit & 1 == 1;
    let mut options = ReadOptions::new().keep_text(is_on(0)).strict(is_on(1)).fill(choices >= 128);
    if is_on(2) {
        options = options.header(is_on(3));
    }
    if is_on(4) {
        options = options.row_names(is_on(5));
    }
    if is_on(6) {
        options = options.decimal(if is_on(7) { Decimal::Comma } else { Decimal::Point });
    }
    options = match choices % 8 {
        1 => options.separator(Separator::Byte(b',')),
        2 => options.separator(Separator::Byte(b';')),
        3 => options.separator(Separator::Whitespace),
        4 => options.separator(Separator::None),
        5 => options.quotes(false),
        6 => options.encoding("utf-16le"),
        7 => options.encoding("shift_jis"),
        _ => options,
    };
    match choices / 8 % 8 {
        lines @ 1..=3 => options.skip(u64::from(lines) - 1),
        4 => options.missing("-9"),
        5 => options.text("a"),
        6 => options.pack_text(true),
        _ => options,
    }
}

/// The bits of each numeric column, and all else that was found as text.
fn outcome(result: Result<Dataset, ReadError>) -> Result<(Vec<Vec<u64>>, String), String> {
    let mut data = result.map_err(|error| error.to_string())?;
    assert!(data.notices.iter().all(|notice| !notice.to_string().is_empty()));
    assert!(data.row_names.iter().all(|names| names.len() == data.rows));
    assert!(data.columns.iter().flat_map(|column| &column.text).all(|cells| cells.len() == data.rows));
    let numeric = data.columns.iter_mut().filter_map(|column| column.values.take());
    let bits: Vec<Vec<u64>> = numeric.map(|values| values.iter().map(f64::to_bits).collect()).collect();
    assert!(bits.iter().all(|column| column.len() == data.rows));
    Ok((bits, format!("{data:?}")))
}

/// Gives at most `step` bytes at a time.
struct Trickle<'a> {
    rest: &'a [u8],
    step: usize,
}

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        (&mut self.rest).take(self.step as u64).read(out)
    }
}
