//! Codes that lie end to end, read and written one at a time.
//!
//! With `b` bits in each, code `i` begins at bit `i × b`, counting from the lowest bit of the first byte. So eight codes
//! fill exactly `b` bytes, and 32 codes fill `b` words of 32 bits.

use std::ops::Range;

use super::{Width, fields};

/// Where one packed code lies among 32-bit words.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    /// The indices of the word with its first bit and of the word with its last. They are often the same word.
    pub words: [usize; 2],
    shift: u32,
    mask: u32,
}

impl Position {
    #[inline(always)]
    pub fn of(width: Width, index: usize) -> Position {
        Position::of_bits(width as u8, index)
    }

    /// The position of the code at `index` among codes of `bits`, which are from 1 to 24.
    #[inline(always)]
    pub fn of_bits(bits: u8, index: usize) -> Position {
        /// Reading a mask takes fewer instructions than making it.
        static MASKS: [u32; 256] = {
            let (mut masks, mut bits) = ([u32::MAX; 256], 0);
            while bits < 32 {
                (masks[bits], bits) = ((1 << bits) - 1, bits + 1);
            }
            masks
        };
        let (mask, bits) = (MASKS[usize::from(bits)], u64::from(bits));
        let first_bit = index as u64 * bits;
        let words = [(first_bit / 32) as usize, ((first_bit + bits - 1) / 32) as usize];
        Position { words, shift: first_bit as u32 % 32, mask }
    }

    /// The index of the word whose lowest bit belongs to this code, if there is one. No earlier code has bits in it.
    #[inline(always)]
    pub fn word_begun(self) -> Option<usize> {
        (self.shift == 0 || self.words[0] != self.words[1]).then_some(self.words[1])
    }

    /// The code, given the contents of its two words.
    #[inline(always)]
    pub fn read(self, [first, last]: [u32; 2]) -> u32 {
        ((u64::from(last) << 32 | u64::from(first)) >> self.shift) as u32 & self.mask
    }

    /// The contents of the two words with `code` put in. Store the first one last: if they are the same word, it is the
    /// one that has changed.
    #[inline(always)]
    pub fn write(self, [first, last]: [u32; 2], code: u32) -> [u32; 2] {
        let others = (u64::from(last) << 32 | u64::from(first)) & !(u64::from(self.mask) << self.shift);
        let both = others | u64::from(code & self.mask) << self.shift;
        [both as u32, (both >> 32) as u32]
    }
}

/// A run of packed codes in the bytes `B`, which are `&[u8]` or `&mut [u8]`.
#[derive(Clone, Copy)]
pub(crate) struct Packed<B> {
    /// Whole little-endian words. They may have other codes before the run and after it, which are never changed.
    pub(super) bytes: B,
    /// How many codes come before the run in `bytes`: fewer than 32.
    pub(super) skipped: u8,
    pub(super) len: usize,
    pub(super) width: Width,
}

impl<B: AsRef<[u8]>> Packed<B> {
    /// The first `len` codes of `bytes`, which has at least [`Width::bytes_for`] them.
    #[inline(always)]
    pub fn new(bytes: B, width: Width, len: usize) -> Packed<B> {
        Packed { bytes, skipped: 0, len, width }
    }

    #[inline(always)]
    fn position(&self, index: usize) -> Position {
        assert!(index < self.len, "index out of bounds: the len is {} but the index is {index}", self.len);
        Position::of(self.width, usize::from(self.skipped) + index)
    }

    #[inline(always)]
    fn words_at(&self, position: Position) -> [u32; 2] {
        let (words, [first, last]) = (self.bytes.as_ref().as_chunks().0, position.words);
        [u32::from_le_bytes(words[first]), u32::from_le_bytes(words[last])]
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> u32 {
        let position = self.position(index);
        position.read(self.words_at(position))
    }

    /// The codes in `range`. `bytes_from` drops a number of bytes from the front.
    #[inline(always)]
    pub(super) fn slice(self, range: Range<usize>, bytes_from: impl FnOnce(B, usize) -> B) -> Packed<B> {
        assert!(range.start <= range.end && range.end <= self.len, "the codes are out of range");
        let before = usize::from(self.skipped) + range.start;
        let bytes = bytes_from(self.bytes, before / 32 * 4 * self.width.bits());
        Packed { bytes, skipped: (before % 32) as u8, len: range.len(), width: self.width }
    }

    /// The index of the first code that begins a byte, or the length if none does, and the index of that byte.
    #[inline]
    pub(super) fn first_aligned(&self) -> (usize, usize) {
        let aligned = usize::from(self.skipped).next_multiple_of(8);
        let byte = aligned / 8 * self.width.bits();
        ((aligned - usize::from(self.skipped)).min(self.len), byte.min(self.bytes.as_ref().len()))
    }
}

impl<'a> Packed<&'a [u8]> {
    /// The indices of as many codes as [`fields::unpack`] can read in whole steps of `step`, and the bytes from the first of
    /// them on. The few before do not begin a byte, and the few after have too little padding behind them.
    #[inline]
    pub fn as_fields(self, step: usize) -> (Range<usize>, &'a [u8]) {
        let (first, byte) = self.first_aligned();
        let bytes = &self.bytes[byte..];
        let padded = bytes.len().saturating_sub(fields::PADDING) / (step / 8 * self.width.bits());
        (first..first + step * padded.min((self.len - first) / step), bytes)
    }
}

impl<'a> Packed<&'a mut [u8]> {
    #[inline(always)]
    pub(super) fn set(&mut self, index: usize, code: u32) {
        let position = self.position(index);
        let [first, last] = position.write(self.words_at(position), code);
        let words = self.bytes.as_chunks_mut().0;
        words[position.words[1]] = last.to_le_bytes();
        words[position.words[0]] = first.to_le_bytes();
    }

    #[inline]
    pub(super) fn reborrow(&mut self) -> Packed<&mut [u8]> {
        Packed { bytes: self.bytes, skipped: self.skipped, len: self.len, width: self.width }
    }

    #[inline]
    pub(super) fn into_shared(self) -> Packed<&'a [u8]> {
        Packed { bytes: self.bytes, skipped: self.skipped, len: self.len, width: self.width }
    }
}
