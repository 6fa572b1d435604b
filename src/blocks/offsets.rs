//! Decoding a block to 32-bit offsets from a base, which is the quick way and the one that uses SIMD.
#![cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(unused, reason = "only the portable level is built")
)]

use fearless_simd::prelude::*;
use fearless_simd::u32x8;

use super::block::{Block, Patch, place_and_value};
use super::expand::{ByRank, expand};
use super::head::{Shape, low_line};
use super::{BLOCK_LEN, Blocks, MISSING};
use crate::code::fields;
use crate::level::{Level, on_level};

/// What the offsets of a block mean. A place has the value `base + offset`, which does not overflow, unless its offset
/// is `missing` or it has a patch.
#[derive(Clone, Copy)]
pub(crate) struct Offsets<'a> {
    pub base: i64,
    /// No offset is greater than this, but for `missing`. It is below 2<sup>31</sup>, and need not occur.
    pub greatest: u32,
    /// The offset that stands for [`MISSING`], if there may be any. It is below 2<sup>31</sup> too.
    pub missing: Option<u32>,
    patches: &'a [Patch],
}

impl Offsets<'_> {
    /// The places whose offset is to be ignored, in rising order, each with its value. That may be [`MISSING`].
    #[inline(always)]
    pub fn patches(&self) -> impl ExactSizeIterator<Item = (usize, i64)> {
        self.patches.iter().map(place_and_value)
    }

    /// Overwrites each of `out` that has a patch with what `convert` makes of its value. `out` begins at the place `first`.
    #[inline(always)]
    pub fn patch<T>(&self, first: usize, out: &mut [T], convert: impl Fn(i64) -> T) {
        for (place, value) in self.patches() {
            if let Some(out) = out.get_mut(place.wrapping_sub(first)) {
                *out = convert(value);
            }
        }
    }
}

impl Blocks {
    /// Fills `out` with the offsets of the values in `block`. Past the end of a last block, `out` holds anything.
    ///
    /// It returns `None` if the block's codes can span 2<sup>31</sup> or more, or if it is the plain tail. Use
    /// [`decode_into`](Self::decode_into) then.
    #[inline]
    pub fn offsets(&self, level: Level, block: usize, out: &mut [u32; BLOCK_LEN]) -> Option<Offsets<'_>> {
        let mut offsets = self.block(block)?.offsets(level, out)?;
        self.prefetch_after(block);
        let len = self.len_of(block);
        if len < BLOCK_LEN {
            offsets.patches = &offsets.patches[..offsets.patches().filter(|&(place, _)| place < len).count()];
        }
        Some(offsets)
    }
}

impl<'a> Block<'a> {
    #[inline(always)]
    pub(super) fn offsets(self, level: Level, out: &mut [u32; BLOCK_LEN]) -> Option<Offsets<'a>> {
        let [least, greatest] = self.coded_bounds()?;
        let has_missing = self.codes_missing();
        let (base, span) = if least <= greatest { (least, greatest.abs_diff(least)) } else { (0, 0) };
        if span >= (1 << 31) - u64::from(has_missing) {
            return None;
        }
        // If nothing but `MISSING` has a code, that code is 0.
        let missing = span as u32 + u32::from(least <= greatest);
        let level = if cfg!(target_endian = "little") { level } else { Level::Portable };
        let places = &mut *out;
        let filled: Option<()> = on_level!(level, simd => self.fill_offsets(simd, base, missing, places));
        if filled.is_none() {
            self.fill_offsets_slowly(base, missing, out);
        }
        Some(Offsets {
            base,
            greatest: span as u32,
            missing: has_missing.then_some(missing),
            patches: self.patches(),
        })
    }

    fn fill_offsets_slowly(self, base: i64, missing: u32, out: &mut [u32; BLOCK_LEN]) {
        let values = &mut [0; BLOCK_LEN][..self.head.len()];
        self.decode_coded(values);
        for (place, &mut value) in out.iter_mut().zip(values) {
            *place = if value == MISSING { missing } else { (value - base) as u32 };
        }
    }

    #[inline(always)]
    fn fill_offsets<S: Simd>(self, simd: S, base: i64, missing: u32, out: &mut [u32; BLOCK_LEN]) {
        let (head, shape) = (self.head, self.head.shape());
        let (bytes, count) =
            (&self.page[head.start() + shape.codes_at()..], self.code_count().next_multiple_of(16));
        let lift = head.base.wrapping_sub(base) as u32;
        // No code has all 32 bits set, so without missing values nothing is equal to this.
        let missing_code = if head.has_missing() { fields::mask(head.width) as u32 } else { u32::MAX };
        if !shape.has_marks() {
            fields::unpack(simd, head.width, bytes, &mut out[..count]);
            if shape == Shape::Sloped {
                match head.has_missing() {
                    false => add_line(simd, self.slope(), lift, None, out),
                    true => add_line(simd, self.slope(), lift, Some([missing_code, missing]), out),
                }
            }
            return;
        }
        // The first run has rank 0, but the first marked place of a sparse block has rank 1.
        let mut by_rank: ByRank = [0; _];
        let codes = &mut by_rank[usize::from(shape == Shape::Sparse)..][..count];
        fields::unpack(simd, head.width, bytes, codes);
        if shape == Shape::Runs {
            return expand(simd, self.marks(), &by_rank, None, out);
        }
        for eight in codes.as_chunks_mut::<8>().0 {
            let lanes = u32x8::from_slice(simd, eight);
            lanes.simd_eq(missing_code).select(u32x8::splat(simd, missing), lanes + lift).store_slice(eight);
        }
        let usual = if self.usual() == MISSING { missing } else { (self.usual() - base) as u32 };
        expand(simd, self.marks(), &by_rank, Some(usual), out);
    }
}

/// Adds `lift` and the line of `slope` to each code, but replaces the first of `missing` with the second.
#[inline(always)]
fn add_line<S: Simd>(
    simd: S,
    slope: i64,
    lift: u32,
    missing: Option<[u32; 2]>,
    codes: &mut [u32; BLOCK_LEN],
) {
    // The whole part of the line and its 256ths are kept apart, so that neither needs more than 32 bits.
    let (places, rise, part) =
        (u32x8::from_fn(simd, |place| place as u32), low_line(slope & !255, 1), slope as u32 & 255);
    let (mut whole, mut parts) = (places * rise + lift, places * part);
    for eight in codes.as_chunks_mut::<8>().0 {
        let lanes = u32x8::from_slice(simd, eight);
        let mut lifted = lanes + whole + (parts >> 8);
        if let Some([code, offset]) = missing {
            lifted = lanes.simd_eq(code).select(u32x8::splat(simd, offset), lifted);
        }
        lifted.store_slice(eight);
        (whole, parts) = (whole + rise.wrapping_mul(8), parts + 8 * part);
    }
}
