//! Codes that are set aside to index literal doubles: the special values, then a vector's own literals.

use crate::code::Width;

/// R's `NA_real_`, the missing value: a signalling NaN with the bits `7FF00000000007A2`.
///
/// Like any NaN it equals nothing, so test for it with `x.to_bits() == NA.to_bits()`.
pub const NA: f64 = f64::from_bits(SPECIALS[0]);

/// The NA that Neal's paper proposes, which unlike R's has a top half of its own.
pub(super) const PAPER_NA: u64 = 0x7FFF_FFFF_0000_07A2;

/// The values that every scheme holds. The missing values come first, as they are the most common.
pub(crate) const SPECIALS: [u64; 11] = [
    0x7FF0_0000_0000_07A2,
    0x7FF8_0000_0000_0000,
    0x7FF8_0000_0000_07A2,
    0xFFF8_0000_0000_0000,
    0xFFF0_0000_0000_07A2,
    0xFFF8_0000_0000_07A2,
    0x7FF0_0000_0000_0000,
    0xFFF0_0000_0000_0000,
    PAPER_NA,
    0x8000_0000_0000_0000,
    0x0000_0000_0000_0000,
];

/// The position of `value` in [`SPECIALS`].
#[inline]
pub(crate) fn special_index(value: f64) -> Option<usize> {
    if value.is_normal() {
        return None;
    }
    SPECIALS.iter().position(|&bits| bits == value.to_bits())
}

/// A double that lives for ever and has the bits of `value`, if that is special.
#[inline]
pub(crate) fn special_ref(value: f64) -> Option<&'static f64> {
    static VALUES: [f64; SPECIALS.len()] = {
        let (mut values, mut at) = ([0.0; SPECIALS.len()], 0);
        while at < SPECIALS.len() {
            (values[at], at) = (f64::from_bits(SPECIALS[at]), at + 1);
        }
        values
    };
    special_index(value).map(|position| &VALUES[position])
}

/// A set of special values, with a bit for each at its position in [`SPECIALS`].
pub(crate) type SpecialSet = u16;

/// The set of just +0.
pub(crate) const ZERO: SpecialSet = 1 << (SPECIALS.len() - 1);

pub(crate) const ALL_SPECIALS: SpecialSet = (1 << SPECIALS.len()) - 1;

/// Which of a scheme's codes are reserved, and what each of them stands for.
///
/// A code is reserved if `code & keep`, as a signed number, is above `highest`. Counting from the lowest, each reserved
/// code has an *index*. The first indices stand for special values, and the rest for the vector's literals in order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reserved {
    pub keep: u32,
    pub highest: i32,
    /// The greatest value that `code & keep` can have.
    last: i32,
    /// The special values that have an index.
    pub specials: SpecialSet,
}

/// The mask of codes that are a sign and a magnitude, as floats are. Their reserved codes have either sign.
const MAGNITUDE: u32 = 0x7FFF_FFFF;

impl Reserved {
    /// The top halves of infinities and NaNs.
    pub const TOP_HALF: Reserved = Reserved::by_magnitude(0x7FF0_0000);

    /// The codes of either sign with at least the magnitude `first`.
    #[inline(always)]
    pub const fn by_magnitude(first: i32) -> Reserved {
        Reserved { keep: MAGNITUDE, highest: first - 1, last: i32::MAX, specials: ALL_SPECIALS }
    }

    /// The codes of `width` that are above `highest`.
    #[inline(always)]
    pub fn above(highest: i32, width: Width) -> Reserved {
        Reserved { keep: u32::MAX, highest, last: width.greatest_code(), specials: ALL_SPECIALS }
    }

    /// Every code of `width`, taken as unsigned, as in a dictionary. Special values are listed among its literals.
    #[inline(always)]
    pub fn all(width: Width) -> Reserved {
        Reserved { keep: width.mask(), highest: -1, last: width.mask() as i32, specials: 0 }
    }

    /// Whether some codes are not reserved. Those are always in the order of their values, by [`key`](Self::key).
    #[inline(always)]
    pub fn leaves_ordinary_codes(self) -> bool {
        self.keep >= MAGNITUDE
    }

    #[inline(always)]
    pub fn is_by_magnitude(self) -> bool {
        self.keep == MAGNITUDE
    }

    /// How many indices the special values take, before the vector's own literals.
    #[inline(always)]
    pub fn special_count(self) -> usize {
        self.specials.count_ones() as usize
    }

    /// The index of the special value at `position` in [`SPECIALS`], if it has one.
    #[inline]
    pub fn index_of_special(self, position: usize) -> Option<usize> {
        let index = (self.specials & ((1 << position) - 1)).count_ones() as usize;
        (self.specials >> position & 1 == 1 && index < self.len()).then_some(index)
    }

    /// The position in [`SPECIALS`] of the value at `index`, which is less than [`special_count`](Self::special_count).
    #[inline]
    pub fn special_at(self, index: usize) -> usize {
        (0..index).fold(self.specials, |set, _| set & (set - 1)).trailing_zeros() as usize
    }

    /// The number of reserved codes with one sign.
    #[inline(always)]
    fn span(self) -> usize {
        self.last.abs_diff(self.highest) as usize
    }

    /// The number of reserved codes.
    #[inline]
    pub fn len(self) -> usize {
        self.span() << u32::from(self.is_by_magnitude())
    }

    /// The most literals of its own that a vector can have.
    #[inline]
    pub fn literal_room(self) -> usize {
        self.len().saturating_sub(self.special_count())
    }

    #[inline(always)]
    pub fn contains(self, code: u32) -> bool {
        (code & self.keep) as i32 > self.highest
    }

    /// A number that orders ordinary codes as `f64::total_cmp` orders their values. This function is its own inverse:
    /// given such a number, it returns the code.
    #[inline(always)]
    pub fn key(self, code: u32) -> i32 {
        let flipped = if self.is_by_magnitude() { MAGNITUDE } else { 0 };
        (code ^ ((code as i32 >> 31) as u32 & flipped)) as i32
    }

    /// The index of the reserved `code`.
    #[inline(always)]
    pub fn index(self, code: u32) -> usize {
        let offset = (code & self.keep).wrapping_sub(self.highest as u32).wrapping_sub(1) as usize;
        if self.is_by_magnitude() && code > MAGNITUDE { offset + self.span() } else { offset }
    }

    /// The value of the reserved `code` in a vector with these `literals`. A code past the last literal gives NaN; a
    /// vector has one only for a moment, in a place that is about to be overwritten.
    #[inline(always)]
    pub fn literal(self, code: u32, literals: &[f64]) -> f64 {
        let index = self.index(code);
        match index.checked_sub(self.special_count()) {
            None => f64::from_bits(SPECIALS[self.special_at(index)]),
            Some(position) => literals.get(position).copied().unwrap_or(f64::NAN),
        }
    }

    /// The code with this `index`, which is less than [`len`](Self::len).
    #[inline]
    pub fn code(self, index: usize) -> u32 {
        let (sign, offset) = if index < self.span() { (0, index) } else { (1 << 31, index - self.span()) };
        sign | (self.highest as u32).wrapping_add(1).wrapping_add(offset as u32)
    }
}
