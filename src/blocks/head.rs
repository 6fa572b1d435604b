//! What is known of a block without reading its body, and where the parts of the body lie.
//!
//! A body has these parts, in order. A shape has only those that it needs.
//!
//! | Part | Bytes | Shapes |
//! |---|---|---|
//! | The *marks*, a bit for each place | 32 | Runs, Sparse |
//! | The *ranks*: how many marks there are in the first 64, 128, 192 and 256 places | 4 | Runs, Sparse |
//! | The *parameter*: the slope, or the usual value | 8 | Sloped, Sparse |
//! | The codes | Any | All |
//! | The *patches*, by rising place: a place, and the value that it has whatever its code says | 9 each | All |

use super::{BLOCK_LEN, MISSING};
use crate::code::fields;

pub(super) const MARKS_BYTES: usize = BLOCK_LEN / 8;
pub(super) const RANKS_BYTES: usize = 4;
pub(super) const PATCH_BYTES: usize = 9;
pub(super) const MOST_PATCHES: usize = u8::MAX as usize;

/// No body is longer than this.
pub(super) const MOST_BODY_BYTES: usize =
    Shape::Sparse.codes_at() + 8 * BLOCK_LEN + MOST_PATCHES * PATCH_BYTES;

/// A body begins at a multiple of this many bytes, so that 16 bits can say where.
pub(super) const ALIGNMENT: usize = 4;

/// The magnitude of a slope is below this, so that multiplying it by a place cannot overflow.
pub(super) const SLOPE_LIMIT: u64 = 1 << 55;

/// How a block's codes give its values. The numbers are those of the stored form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// Each place has a code, which is added to the base.
    Flat = 0,
    /// Each place has a code, which is added to the base and to a [`line`].
    Sloped = 1,
    /// Each run of equal values has a code. The places that begin a run are marked, but for the first.
    Runs = 2,
    /// The marked places have a code each, and the others have the usual value. At least one place is not marked.
    Sparse = 3,
}

impl Shape {
    #[inline(always)]
    pub const fn has_marks(self) -> bool {
        matches!(self, Shape::Runs | Shape::Sparse)
    }

    #[inline(always)]
    pub const fn has_parameter(self) -> bool {
        matches!(self, Shape::Sloped | Shape::Sparse)
    }

    #[inline(always)]
    pub const fn parameter_at(self) -> usize {
        if self.has_marks() { MARKS_BYTES + RANKS_BYTES } else { 0 }
    }

    #[inline(always)]
    pub const fn codes_at(self) -> usize {
        self.parameter_at() + if self.has_parameter() { 8 } else { 0 }
    }

    /// How many codes a block of `len` values has, if `marked` of its places are marked.
    #[inline(always)]
    pub fn code_count(self, len: usize, marked: usize) -> usize {
        match self {
            Shape::Flat | Shape::Sloped => len,
            Shape::Runs => marked + 1,
            Shape::Sparse => marked,
        }
    }
}

/// The height at `place` of a line that rises by `slope` in 256 places.
#[inline(always)]
pub(super) fn line(slope: i64, place: usize) -> i64 {
    (slope * place as i64) >> 8
}

/// The low 32 bits of [`line`], in a form that the compiler can vectorise.
#[inline(always)]
pub(super) fn low_line(slope: i64, place: u32) -> u32 {
    ((slope >> 8) as u32).wrapping_mul(place).wrapping_add(((slope as u32 & 255) * place) >> 8)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Head {
    pub base: i64,
    /// Where the body begins in its page, in units of [`ALIGNMENT`].
    pub at: u16,
    /// Bit `i` is set if there may be a patch among the 16 places from `16 × i`, so most reads need not look for one.
    pub patched: u16,
    pub width: u8,
    pub patch_count: u8,
    /// One less than the number of values that were encoded.
    pub last_place: u8,
    /// The shape times two, plus one if the greatest code stands for [`MISSING`].
    kind: u8,
}

const _: () = assert!(size_of::<Head>() == 16);

impl Head {
    /// The head of a block of `len` values, with no patches yet.
    #[inline]
    pub fn new(shape: Shape, base: i64, width: u8, has_missing: bool, len: usize) -> Head {
        let kind = (shape as u8) << 1 | u8::from(has_missing);
        Head { base, at: 0, patched: 0, width, patch_count: 0, last_place: (len - 1) as u8, kind }
    }

    #[inline(always)]
    pub fn shape(&self) -> Shape {
        match self.kind {
            ..2 => Shape::Flat,
            2..4 => Shape::Sloped,
            4..6 => Shape::Runs,
            _ => Shape::Sparse,
        }
    }

    /// Whether the greatest code stands for [`MISSING`].
    #[inline(always)]
    pub fn has_missing(&self) -> bool {
        self.kind & 1 == 1
    }

    /// Whether the block is flat and has no code for missing values, as most blocks are.
    #[inline(always)]
    pub fn is_simple(&self) -> bool {
        self.kind == 0
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        usize::from(self.last_place) + 1
    }

    /// The index in its page of the body's first byte.
    #[inline(always)]
    pub fn start(&self) -> usize {
        usize::from(self.at) * ALIGNMENT
    }

    #[inline(always)]
    pub fn may_be_patched(&self, place: usize) -> bool {
        u32::from(self.patched) >> (place / 16) & 1 == 1
    }

    #[inline]
    pub fn count_patch(&mut self, place: usize) {
        self.patched |= 1 << (place / 16);
        self.patch_count += 1;
    }

    /// The value of `code` at a place where the line has the height `line`.
    #[inline(always)]
    pub fn value_of(&self, code: u64, line: i64) -> i64 {
        let is_missing = code ^ fields::mask(self.width) < u64::from(self.has_missing());
        std::hint::select_unpredictable(
            is_missing,
            MISSING,
            self.base.wrapping_add(line).wrapping_add_unsigned(code),
        )
    }

    /// The code that gives `value` at a place where the line has the height `line`, if there is one.
    #[inline(always)]
    pub fn code_of(&self, value: i64, line: i64) -> Option<u64> {
        let (code, mask) =
            (value.wrapping_sub(self.base).wrapping_sub(line) as u64, fields::mask(self.width));
        match self.has_missing() {
            true if value == MISSING => Some(mask),
            true => (code < mask).then_some(code),
            false => (code <= mask).then_some(code),
        }
    }
}
