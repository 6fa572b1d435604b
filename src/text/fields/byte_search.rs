//! Finding bytes in a row. Fields are short, so it looks at one word at a time.

use crate::text::cells::short_number::ONES;

/// The position of the first of `wanted` from `at` on.
#[inline(always)]
pub fn find<const N: usize>(text: &[u8], mut at: usize, wanted: [u8; N]) -> Option<usize> {
    while let Some(word) = text[at..].first_chunk() {
        // The lowest byte of `word` that is zero gets its top bit set, and none below it does.
        let zeros = |word: u64| word.wrapping_sub(ONES) & !word & (ONES << 7);
        let word = u64::from_le_bytes(*word);
        let found = wanted.iter().fold(0, |found, &byte| found | zeros(word ^ (ONES * u64::from(byte))));
        if found != 0 {
            return Some(at + found.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
    text[at..].iter().position(|byte| wanted.contains(byte)).map(|offset| at + offset)
}

/// A bit for each byte of `block`, which has at most 64, that is `wanted`.
#[inline(always)]
pub fn positions(block: &[u8], wanted: u8) -> u64 {
    const LOW_BITS: u64 = ONES * 0x7F;
    let (words, rest) = block.as_chunks::<8>();
    let last = rest.iter().rev().fold(0, |bits, &byte| bits << 1 | u64::from(byte == wanted));
    words.iter().rev().fold(last, |bits, &word| {
        let word = u64::from_le_bytes(word) ^ (ONES * u64::from(wanted));
        let zeros = !(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS);
        // The product gathers the top bits of the bytes.
        bits << 8 | (zeros >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56
    })
}
