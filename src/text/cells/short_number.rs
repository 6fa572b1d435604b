//! The commonest numbers, quickly: a minus, up to 15 digits, and a decimal mark between two of them.
//!
//! Both those digits and a power of ten are exact as doubles, so their quotient is correctly rounded.

/// A one in each byte.
pub const ONES: u64 = u64::MAX / 255;

const POWERS: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// The number in the first `len` bytes of `text`, if it has that form. With no `mark` it must be whole.
#[inline(always)]
pub fn short_number(text: &[u8], len: usize, mark: Option<u8>) -> Option<f64> {
    let sign = usize::from(*text.first()? == b'-');
    let (text, len) = (&text[sign..], len.checked_sub(sign)?);
    let (digits, decimals) = match (len, text.first_chunk()) {
        (1..=8, Some(&word)) => in_one_word(u64::from_le_bytes(word), len, mark)?,
        (1..16, _) => one_by_one(&text[..len], mark)?,
        _ => return None,
    };
    let value = if decimals == 0 { digits as f64 } else { digits as f64 / POWERS[decimals] };
    Some(f64::from_bits(value.to_bits() | (sign as u64) << 63))
}

/// The digits, and how many of them are decimals.
#[inline]
fn one_by_one(text: &[u8], mark: Option<u8>) -> Option<(i64, usize)> {
    let (mut digits, mut decimals) = (0, 0);
    for (at, &byte) in text.iter().enumerate() {
        if byte.is_ascii_digit() {
            digits = 10 * digits + i64::from(byte - b'0');
        } else if Some(byte) == mark && decimals == 0 && at > 0 && at + 1 < text.len() {
            decimals = text.len() - at - 1;
        } else {
            return None;
        }
    }
    Some((digits, decimals))
}

/// The same for the first `len` bytes of `word`, with no branch on `len`, which the processor could not predict.
#[inline(always)]
fn in_one_word(word: u64, len: usize, mark: Option<u8>) -> Option<(i64, usize)> {
    // A digit in each byte, after leading zeros.
    let (mut word, mut decimals) = ((word ^ (ONES * 0x30)) << (64 - 8 * len), 0);
    let others = (word.wrapping_add(ONES * 0x76) | word) & (ONES << 7);
    if others != 0 {
        let at = others.trailing_zeros() as usize / 8;
        let is_mark = Some((word >> (8 * at)) as u8 ^ 0x30) == mark;
        if !(is_mark && others.is_power_of_two() && at > 8 - len && at < 7) {
            return None;
        }
        let before = (1 << (8 * at)) - 1;
        (word, decimals) = ((word & before) << 8 | word & (!before << 8), 7 - at);
    }
    // Neighbours are joined into numbers of two digits, then four, then eight.
    let word = word.wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF_00FF_00FF;
    let word = word.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_FFFF_0000_FFFF;
    Some(((word.wrapping_mul(10_000 << 32 | 1) >> 32) as i64, decimals))
}
