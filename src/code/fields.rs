//! Short runs of unsigned codes of 0 to 64 bits, laid end to end as [`Packed`](super::Packed) codes are.
//!
//! A block has at most 256 codes and a width of its own, so nothing here has a set-up to pay for. Instead the caller
//! keeps [`PADDING`] bytes after the last code, which lets every load be of a fixed size.
#![cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(unused, reason = "only the portable level is built")
)]

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32, u8x64, u32x8, u32x16};

use crate::level::prefetch;

/// How many bytes ahead unpacking asks for, which is several blocks.
const PREFETCHED: usize = 4096;

/// How many bytes past the last code may be loaded. Their contents do not matter.
pub(crate) const PADDING: usize = 64;

/// The least width that holds `greatest`. The widths 59, 61, 62 and 63 are never used, because such a code may lie in
/// nine bytes and would take two loads.
#[inline(always)]
pub(crate) fn width_for(greatest: u64) -> u8 {
    match 64 - greatest.leading_zeros() as u8 {
        59 => 60,
        61.. => 64,
        bits => bits,
    }
}

/// Whether [`width_for`] ever returns `width`.
pub(crate) fn is_width(width: u8) -> bool {
    width_for(mask(width)) == width
}

/// The greatest code of `width` bits.
#[inline(always)]
pub(crate) fn mask(width: u8) -> u64 {
    /// Reading a mask takes fewer instructions than making it.
    static MASKS: [u64; 256] = {
        let (mut masks, mut bits) = ([u64::MAX; 256], 0);
        while bits < 64 {
            (masks[bits], bits) = ((1 << bits) - 1, bits + 1);
        }
        masks
    };
    MASKS[usize::from(width)]
}

/// The bytes that `count` codes take.
#[inline(always)]
pub(crate) fn bytes_for(width: u8, count: usize) -> usize {
    (usize::from(width) * count).div_ceil(8)
}

/// The little-endian word that begins at byte `at`.
#[inline(always)]
pub(crate) fn word_at(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(bytes[at..at + 8].try_into().expect("eight bytes"))
}

/// The low bit of each byte of `word`, whose bytes are all 0 or 1. The product has those bits in its top byte.
#[inline(always)]
pub(crate) fn flags_of(word: u64) -> u8 {
    (word.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
}

/// The code at `index` among those that begin at byte `start`.
#[inline(always)]
pub(crate) fn get(bytes: &[u8], start: usize, width: u8, index: usize) -> u64 {
    let bit = index * usize::from(width);
    word_at(bytes, start + bit / 8) >> (bit % 8) & mask(width)
}

/// Overwrites the code that [`get`] reads. `code` has at most `width` bits.
#[inline(always)]
pub(crate) fn set(bytes: &mut [u8], start: usize, width: u8, index: usize, code: u64) {
    let bit = index * usize::from(width);
    let at = start + bit / 8;
    let word = word_at(bytes, at) & !(mask(width) << (bit % 8)) | code << (bit % 8);
    bytes[at..at + 8].copy_from_slice(&word.to_le_bytes());
}

/// Packs `codes`, which are a multiple of eight and have at most `width` bits each, into the start of `bytes`. Up to
/// eight bytes after them are cleared.
#[inline(always)]
pub(crate) fn pack(width: u8, codes: &[u64], bytes: &mut [u8]) {
    match width {
        0 => {}
        1..=8 => pack_joined::<8>(width.into(), codes, bytes),
        9..=16 => pack_joined::<4>(width.into(), codes, bytes),
        17..=32 => pack_joined::<2>(width.into(), codes, bytes),
        _ => pack_joined::<1>(width.into(), codes, bytes),
    }
}

/// Joins each `N` codes into one word, and appends its bits to those before.
#[inline(always)]
fn pack_joined<const N: usize>(width: usize, codes: &[u64], bytes: &mut [u8]) {
    let (mut pending, mut bit) = (0, 0);
    for group in codes.as_chunks::<N>().0 {
        let joined = group.iter().rev().fold(0, |joined: u64, &code| joined << (width % 64) | code);
        let (at, used) = (bit / 64 * 8, bit % 64);
        pending |= joined << used;
        bytes[at..at + 8].copy_from_slice(&pending.to_le_bytes());
        pending =
            std::hint::select_unpredictable(used + N * width >= 64, joined >> 1 >> (63 - used), pending);
        bit += N * width;
    }
    bytes[bit / 64 * 8..][..8].copy_from_slice(&pending.to_le_bytes());
}

/// How to unpack eight codes of one width. The first four are loaded from their first byte, and so are the last four.
#[repr(align(64))]
struct Spread {
    /// For each code, the indices in its load of the four bytes from its first bit on.
    bytes: [u8; 32],
    /// For each code, where it begins in the first of those bytes.
    shifts: [u32; 8],
}

static SPREADS: [Spread; 32] = {
    let (mut spreads, mut index) = ([const { Spread { bytes: [0; 32], shifts: [0; 8] } }; 32], 0);
    while index < 32 * 32 {
        let (width, code, byte) = (index / 32, index % 32 / 4, index % 4);
        let bit = code * width - code / 4 * (width / 2 * 8);
        spreads[width].bytes[4 * code + byte] = (bit / 8 + byte) as u8;
        spreads[width].shifts[code] = bit as u32 % 8;
        index += 1;
    }
    spreads
};

/// Fills `out`, whose length is a multiple of 16, with the codes at the start of `bytes`. `width` is at most 31, and
/// the machine is little-endian.
#[inline(always)]
pub(crate) fn unpack<S: Simd>(simd: S, width: u8, bytes: &[u8], out: &mut [u32]) {
    match (S::u32s::LEN == 16, width <= 25) {
        (true, true) => unpack_sixteens(simd, width, bytes, out),
        (false, true) => unpack_lanes::<S, false>(simd, width, bytes, out),
        (_, false) => unpack_lanes::<S, true>(simd, width, bytes, out),
    }
}

/// For a level that can shuffle 64 bytes at once, and codes that lie within four bytes.
#[inline(always)]
fn unpack_sixteens<S: Simd>(simd: S, width: u8, bytes: &[u8], out: &mut [u32]) {
    let first_bits = u32x16::from_fn(simd, |code| code as u32) * u32::from(width);
    let shuffle: u8x64<S> = ((first_bits >> 3) * 0x0101_0101 + 0x0302_0100).bitcast();
    let (shifts, mask) = (first_bits & 7, mask(width) as u32);
    for (step, places) in out.as_chunks_mut::<16>().0.iter_mut().enumerate() {
        let loaded = &bytes[2 * step * usize::from(width)..][..PADDING];
        prefetch(loaded.as_ptr().wrapping_add(PREFETCHED));
        let words: u32x16<S> = u8x64::from_slice(simd, loaded).swizzle_dyn(shuffle).bitcast();
        (words >> shifts & mask).store_slice(places);
    }
}

/// `FIVE_BYTES` says whether a code may reach into a fifth byte.
#[inline(always)]
fn unpack_lanes<S: Simd, const FIVE_BYTES: bool>(simd: S, width: u8, bytes: &[u8], out: &mut [u32]) {
    let (mask, width) = (mask(width) as u32, usize::from(width) % 32);
    let spread = &SPREADS[width];
    let (shuffle, shifts) = (u8x32::from_slice(simd, &spread.bytes), u32x8::from_slice(simd, &spread.shifts));
    let (next_bytes, back) = ((shuffle + 1) & 15, u32x8::splat(simd, 8) - shifts);
    for (step, places) in out.as_chunks_mut::<16>().0.iter_mut().enumerate() {
        let loaded = &bytes[2 * step * width..][..PADDING];
        prefetch(loaded.as_ptr().wrapping_add(PREFETCHED));
        for (half, places) in places.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            let [first, second] = [half * width, half * width + width / 2];
            let both = u8x16::from_slice(simd, &loaded[first..first + 16])
                .combine(u8x16::from_slice(simd, &loaded[second..second + 16]));
            let mut codes = both.swizzle_dyn_within_blocks(shuffle).bitcast::<u32x8<S>>() >> shifts;
            if FIVE_BYTES {
                codes |= both.swizzle_dyn_within_blocks(next_bytes).bitcast::<u32x8<S>>() << back;
            }
            (codes & mask).store_slice(places);
        }
    }
}
