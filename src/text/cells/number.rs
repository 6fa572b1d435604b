//! Numbers as people write them.

use smallvec::SmallVec;

use crate::text::Decimal;

/// From here on, not every whole number is a double.
pub const EXACT_LIMIT: f64 = (1u64 << 53) as f64;

/// What may group thousands besides the other mark: a space or an apostrophe; the no-break space and curly apostrophe
/// of Windows-1252; and in UTF-8 the no-break, narrow no-break and thin spaces, and the curly apostrophe.
const GROUPERS: [&[u8]; 8] =
    [b" ", b"'", b"\xA0", b"\x92", b"\xC2\xA0", b"\xE2\x80\xAF", b"\xE2\x80\x89", b"\xE2\x80\x99"];

/// The hyphen, the minus sign, and the en dash that typesetters put for it.
const MINUSES: [&[u8]; 3] = [b"-", "\u{2212}".as_bytes(), "\u{2013}".as_bytes()];

/// Whether `cell` is written as a whole number, and `value`, which it was read as, is another.
pub fn is_rounded(cell: &[u8], mark: Decimal, value: f64) -> bool {
    let Some(text) = in_rust_form(cell, mark) else { return false };
    let (whole, fraction) = text.split_at(text.iter().position(|&byte| byte == b'.').unwrap_or(text.len()));
    let whole = str::from_utf8(whole).unwrap_or_default().trim_start_matches(['+', '-', '0']);
    whole.bytes().all(|byte| byte.is_ascii_digit())
        && fraction.iter().all(|byte| matches!(byte, b'.' | b'0'))
        && whole.parse::<u64>().map_or_else(
            |_| whole != format!("{:.0}", value.abs()),
            |whole| u128::from(whole) != value.abs() as u128,
        )
}

/// The number in a trimmed `cell`, correctly rounded.
#[inline]
pub fn number(cell: &[u8], mark: Decimal) -> Option<f64> {
    if mark == Decimal::Point
        && let Ok(value) = fast_float2::parse(cell)
    {
        return Some(value);
    }
    fast_float2::parse(in_rust_form(cell, mark)?).ok()
}

/// The cell with ASCII signs, no grouping and a decimal point, or `None` if it is plainly no number.
fn in_rust_form(cell: &[u8], mark: Decimal) -> Option<SmallVec<[u8; 64]>> {
    let mut out = SmallVec::new();
    // A field keeps its quotes if they were doubled, or are not taken to enclose fields.
    let mut rest = cell.strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\"")).unwrap_or(cell);
    copy_sign(&mut rest, &mut out);
    if rest.first()?.is_ascii_alphabetic() {
        out.extend_from_slice(&rest[..rest.len().min("infinity".len() + 1)]);
        return Some(out);
    }

    let starts_a_group = rest[0] != b'0';
    let lead = copy_digits(&mut rest, &mut out);
    let other_mark = [mark.other().byte()];
    let mut groupers = [&other_mark[..]].into_iter().chain(GROUPERS);
    let may_group = rest.len() > 3 && rest[0] != mark.byte() && starts_a_group && (1..=3).contains(&lead);
    let grouper = if may_group { groupers.find(|grouper| rest.starts_with(grouper)) } else { None };
    if let Some(grouper) = grouper {
        let mut sizes = SmallVec::<[usize; 8]>::new();
        while let Some(after) = rest.strip_prefix(grouper) {
            rest = after;
            sizes.push(copy_digits(&mut rest, &mut out));
        }
        // Threes, or as in India twos before the last three.
        let (&last, middle) = sizes.split_last()?;
        let all = |size: usize| middle.iter().all(|&group| group == size);
        (last == 3 && (all(3) || all(2) && lead < 3 && grouper == b",")).then_some(())?;
    }
    if let Some(after) = rest.strip_prefix(&[mark.byte()]) {
        rest = after;
        out.push(b'.');
        // A comma with nothing after it is punctuation.
        (copy_digits(&mut rest, &mut out) > 0 || mark == Decimal::Point).then_some(())?;
    }
    // Fortran writes `D`. It also writes a point or a sign, which a code such as `12D4` has not.
    if let ([letter, after @ ..], None) = (rest, grouper)
        && (b"eE".contains(letter)
            || b"dD".contains(letter) && (out.contains(&b'.') || matches!(after, [b'+' | b'-', ..])))
    {
        rest = after;
        out.push(b'e');
        copy_sign(&mut rest, &mut out);
        copy_digits(&mut rest, &mut out);
    }
    rest.is_empty().then_some(out)
}

fn copy_sign(rest: &mut &[u8], out: &mut SmallVec<[u8; 64]>) {
    let after_minus = MINUSES.iter().find_map(|minus| rest.strip_prefix(*minus));
    if let Some(after) = after_minus.or(rest.strip_prefix(b"+")) {
        *rest = after;
        out.push(if after_minus.is_some() { b'-' } else { b'+' });
    }
}

fn copy_digits(rest: &mut &[u8], out: &mut SmallVec<[u8; 64]>) -> usize {
    let (digits, after) = rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
    out.extend_from_slice(digits);
    *rest = after;
    digits.len()
}
