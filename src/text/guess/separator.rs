//! The separator, by trying each on the beginning of the file.

use super::sample::sample;
use super::separator_score::Trial;
use crate::text::bytes::Input;
use crate::text::format::{COMMA, SEMICOLON, TAB};
use crate::text::{ReadError, ReadOptions, Separator};

/// In order of preference.
const CANDIDATES: [Separator; 6] =
    [TAB, SEMICOLON, Separator::Byte(b'|'), COMMA, Separator::Whitespace, Separator::None];

/// The separator of a first line such as `sep=;`, which spreadsheets follow.
pub fn declared(sample: &[u8]) -> Option<Separator> {
    let (keyword, rest) = sample.strip_prefix(b"\"").unwrap_or(sample).split_at_checked(4)?;
    let (&byte, rest) = rest.split_first()?;
    let mut line = rest.iter().take_while(|byte| !matches!(byte, b'\n' | b'\r'));
    let is_declaration =
        keyword.eq_ignore_ascii_case(b"sep=") && line.all(|&next| b"\" ,;".contains(&next) || next == byte);
    Separator::Byte(byte).checked().ok().filter(|_| is_declaration)
}

/// The likeliest separator, and whether it is `None` where another would give a table of numbers too.
pub fn guess(input: &Input<'_>, skip: u64, options: &ReadOptions) -> Result<(Separator, bool), ReadError> {
    let (mut trials, mut refusal) = (Vec::<Trial>::new(), None);
    for separator in CANDIDATES {
        if matches!(separator, Separator::Byte(byte) if !input.sample.contains(&byte)) {
            continue;
        }
        match sample(input, separator, skip, options) {
            Ok(rows) => {
                let is_allowed = |trial: &Trial| !trials.iter().any(|earlier| earlier.rules_out(trial));
                trials.extend(Trial::of(&rows, separator, options).filter(is_allowed));
            }
            Err(ReadError::OutOfMemory) => return Err(ReadError::OutOfMemory),
            Err(error) => refusal = refusal.or(Some(error)),
        }
    }
    let best = trials.iter().rev().max_by_key(|trial| &trial.score);
    let (separator, digits) = best.map_or((Separator::None, 0), |best| (best.separator, best.score.digits));
    let is_rival =
        |other: &Trial| other.separator != separator && other.score.tier >= 4 && other.score.regular;
    match refusal {
        // A file past a limit is refused, not read as a column of text.
        Some(error) if (separator, digits) == (Separator::None, 0) => Err(error),
        _ => Ok((separator, separator == Separator::None && trials.iter().any(is_rival))),
    }
}
