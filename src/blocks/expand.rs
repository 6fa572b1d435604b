//! Giving each place of a block with marks the code that belongs to it.
#![cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(unused, reason = "only the portable level is built")
)]

use fearless_simd::prelude::*;
use fearless_simd::{mask32x8, u8x32, u32x8};

use super::BLOCK_LEN;
use super::head::MARKS_BYTES;

/// The codes of a block, each at the rank of the places that have it. There is room to load eight from any rank.
pub(super) type ByRank = [u32; BLOCK_LEN + 16];

#[repr(align(32))]
struct Shuffle([u8; 32]);

/// For the marks of the last seven of eight places, the shuffle that gives each place the code at its rank. It counts
/// from the rank of the first place.
static SHUFFLES: [Shuffle; 128] = {
    let (mut shuffles, mut index) = ([const { Shuffle([0; 32]) }; 128], 0_usize);
    while index < 128 * 32 {
        let (marks, place, byte) = (index / 32, index % 32 / 4, index % 4);
        shuffles[marks].0[index % 32] = 4 * (marks & ((1 << place) - 1)).count_ones() as u8 + byte as u8;
        index += 1;
    }
    shuffles
};

/// Gives each place the code at its rank, which is the number of marks up to and including its own. If there is a
/// `usual` code, the places that are not marked get that instead.
#[inline(always)]
pub(super) fn expand<S: Simd>(
    simd: S,
    marks: &[u8; MARKS_BYTES],
    codes: &ByRank,
    usual: Option<u32>,
    out: &mut [u32; BLOCK_LEN],
) {
    let mut rank = 0;
    for (&marks, places) in marks.iter().zip(out.as_chunks_mut::<8>().0) {
        let first = (rank + usize::from(marks & 1)) % BLOCK_LEN;
        let shuffle = u8x32::from_slice(simd, &SHUFFLES[usize::from(marks >> 1)].0);
        let mut lanes = u32x8::from_slice(simd, &codes[first..first + 8]).swizzle_dyn(shuffle);
        if let Some(usual) = usual {
            lanes = mask32x8::from_bitmask(simd, marks.into()).select(lanes, u32x8::splat(simd, usual));
        }
        lanes.store_slice(places);
        rank += marks.count_ones() as usize;
    }
}
