//! Unpacking and packing many codes at once, with one SIMD routine each for all widths.
//!
//! Both work on four 64-bit lanes. A lane holds as many codes as it has room for when they are unpacked: eight `i8`,
//! four `i16` or two `i32`. To unpack, the upper half of a lane's codes is shifted to the upper half of the lane. The same
//! is then done within each half, and so on until each code has a place of its own. Packing takes those steps backwards.
#![cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(unused, reason = "only the portable level is built")
)]

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32, u64x4};

use super::{Code, Packed};
use crate::level::{Level, on_level, prefetch};

/// The SIMD loops take the bytes of a lane to be in little-endian order.
const USES_SIMD: bool = cfg!(target_endian = "little");

/// How many bytes ahead unpacking asks for. That is over a run, so the next one arrives while a kernel works on this one.
const PREFETCHED: usize = 8192;

/// One step of unpacking, which splits each part of a lane in two.
#[derive(Clone, Copy)]
struct Split {
    /// The bits of the codes that stay in the lower half of each part.
    lower: u64,
    /// The bits that the other codes have once they are in the upper half.
    upper: u64,
    /// How far those move.
    shift: u32,
}

impl Split {
    /// The step that splits parts of twice `HALF` bits, for codes of `bits` that unpack to `C`. `starts` has a bit where each
    /// part begins.
    #[inline(always)]
    fn new<C: Code, const HALF: usize>(bits: usize, starts: u64) -> Split {
        let used = HALF / C::WIDTH.bits() * bits;
        let lower = ((1 << used) - 1) * starts;
        Split { lower, upper: lower << HALF, shift: (HALF - used) as u32 }
    }

    /// The steps for parts of 64, 32 and 16 bits. Two-byte codes take only the first two, and four-byte codes the first.
    #[inline(always)]
    fn all<C: Code>(bits: usize) -> [Split; 3] {
        [
            Split::new::<C, 32>(bits, 1),
            Split::new::<C, 16>(bits, 0x1_0000_0001),
            Split::new::<C, 8>(bits, 0x1_0001_0001_0001),
        ]
    }

    #[inline(always)]
    fn apply<S: Simd>(self, lanes: u64x4<S>) -> u64x4<S> {
        (lanes & self.lower) | ((lanes << self.shift) & self.upper)
    }

    #[inline(always)]
    fn undo<S: Simd>(self, lanes: u64x4<S>) -> u64x4<S> {
        (lanes & self.lower) | ((lanes & self.upper) >> self.shift)
    }
}

impl Packed<&[u8]> {
    /// Fills `out`, which has a place for each code.
    pub(super) fn unpack<C: Code>(self, level: Level, out: &mut [C]) {
        let ((head, byte), bits) = (self.first_aligned(), self.width.bits());
        let (bytes, places) = (&self.bytes[byte..], &mut out[head..]);
        let mut done = unpack_many(level, bits, bytes, places);
        // The loads of the last few steps would pass the end, so they are made from a copy with room to spare.
        let (last_bytes, mut copy) = (&bytes[done / 8 * bits..], [0; 64]);
        if size_of_val(&places[done..]) >= 32 && last_bytes.len() < 32 {
            copy[..last_bytes.len()].copy_from_slice(last_bytes);
            done += unpack_many(level, bits, &copy, &mut places[done..]);
        }
        self.unpack_few(0, &mut out[..head]);
        self.unpack_few(head + done, &mut out[head + done..]);
    }

    /// Fills `out` with the codes from `start` on, without SIMD.
    #[inline(always)]
    pub fn unpack_few<C: Code>(self, start: usize, out: &mut [C]) {
        let (bits, mask) = (self.width.bits() as u64, self.width.mask());
        let mut bit = (usize::from(self.skipped) + start) as u64 * bits;
        for (index, place) in (start..).zip(out) {
            // Four bytes from that of its first bit hold a whole code, but near the end there are fewer.
            let loaded = self.bytes.get((bit / 8) as usize..).and_then(<[u8]>::first_chunk);
            *place = C::cut(
                loaded.map_or_else(|| self.get(index), |&four| u32::from_le_bytes(four) >> (bit % 8) & mask),
            );
            bit += bits;
        }
    }
}

fn unpack_many<C: Code>(level: Level, bits: usize, bytes: &[u8], out: &mut [C]) -> usize {
    let level = if USES_SIMD && size_of_val(out) >= 32 { level } else { Level::Portable };
    on_level!(level, simd => unpack_lanes(simd, bits, bytes, out)).unwrap_or(0)
}

/// Unpacks codes from the start of `bytes`, 32 bytes of `out` at a time, and returns how many it has done. It stops
/// where a load would pass the end of `bytes`.
#[inline(always)]
fn unpack_lanes<S: Simd, C: Code>(simd: S, bits: usize, bytes: &[u8], out: &mut [C]) -> usize {
    let (count, lane_bits) = (32 / size_of::<C>(), 8 / size_of::<C>() * bits);
    // Each of two 16-byte loads serves two lanes. A shuffle gives each lane the eight bytes from its first bit on.
    let second_load = 2 * lane_bits / 8;
    let first_byte = |lane: usize| lane * lane_bits / 8 - lane / 2 * second_load;
    let rising =
        u64x4::from_fn(simd, |lane| 0x0706_0504_0302_0100 + 0x0101_0101_0101_0101 * first_byte(lane) as u64);
    let shuffle: u8x32<S> = rising.bitcast();
    let offsets = u64x4::from_fn(simd, |lane| (lane * lane_bits % 8) as u64);
    let ([halves_apart, quarters_apart, eighths_apart], mut start, mut done) = (Split::all::<C>(bits), 0, 0);
    for places in out.chunks_exact_mut(count) {
        let Some(loaded) = bytes.get(start..start + second_load + 16) else { break };
        prefetch(loaded.as_ptr().wrapping_add(PREFETCHED));
        let halves =
            u8x16::from_slice(simd, &loaded[..16]).combine(u8x16::from_slice(simd, &loaded[second_load..]));
        let mut lanes = halves.swizzle_dyn_within_blocks(shuffle).bitcast::<u64x4<S>>() >> offsets;
        lanes = halves_apart.apply(lanes);
        lanes = if size_of::<C>() <= 2 { quarters_apart.apply(lanes) } else { lanes };
        lanes = if size_of::<C>() == 1 { eighths_apart.apply(lanes) } else { lanes };
        C::store_lanes(lanes, places);
        (start, done) = (start + lane_bits / 2, done + count);
    }
    done
}

impl Packed<&mut [u8]> {
    /// Overwrites the run with `codes`, which are as many.
    pub(super) fn pack<C: Code>(&mut self, level: Level, codes: &[C]) {
        let ((head, byte), bits) = (self.first_aligned(), self.width.bits());
        let rest = &codes[head..];
        let bytes = &mut self.bytes[byte..][..rest.len() / 8 * bits];
        let mut done = pack_many(level, bits, rest, bytes);
        // The stores of the last few steps would pass the end, so they are made to a copy with room to spare.
        let (last_bytes, mut copy) = (&mut bytes[done / 8 * bits..], [0; 64]);
        let more = pack_many(level, bits, &rest[done..], &mut copy);
        last_bytes[..more / 8 * bits].copy_from_slice(&copy[..more / 8 * bits]);
        done += more;
        (0..head).chain(head + done..codes.len()).for_each(|index| self.set(index, codes[index].extended()));
    }
}

fn pack_many<C: Code>(level: Level, bits: usize, codes: &[C], bytes: &mut [u8]) -> usize {
    let level = if USES_SIMD && size_of_val(codes) >= 32 { level } else { Level::Portable };
    on_level!(level, simd => pack_lanes(simd, bits, codes, bytes)).unwrap_or(0)
}

/// Packs `codes` into the start of `bytes`, 32 bytes of them at a time, and returns how many it has done. The rest of
/// `bytes` is left with arbitrary bits.
#[inline(always)]
fn pack_lanes<S: Simd, C: Code>(simd: S, bits: usize, codes: &[C], bytes: &mut [u8]) -> usize {
    let (count, lane_bits) = (32 / size_of::<C>(), 8 / size_of::<C>() * bits);
    let offsets = u64x4::from_fn(simd, |lane| (lane * lane_bits % 8) as u64);
    // A lane may begin in the middle of a byte. It then stores the last bits of the lane before it too.
    let kept_of_previous = u64x4::from_fn(simd, |lane| (lane_bits - lane * lane_bits % 8).min(63) as u64);
    let ([halves_apart, quarters_apart, eighths_apart], mut start, mut done) = (Split::all::<C>(bits), 0, 0);
    for codes in codes.chunks_exact(count) {
        let Some(places) = bytes.get_mut(start..start + 3 * lane_bits / 8 + 8) else { break };
        let mut lanes = C::load_lanes(simd, codes);
        lanes = if size_of::<C>() == 1 { eighths_apart.undo(lanes) } else { lanes };
        lanes = if size_of::<C>() <= 2 { quarters_apart.undo(lanes) } else { lanes };
        lanes = halves_apart.undo(lanes);
        if size_of::<C>() > 1 {
            lanes = (lanes << offsets) | (lanes.rotate_elements_right::<1>() >> kept_of_previous);
        }
        // Each store is of eight bytes, and the next one overwrites those that were too many.
        for (lane, joined) in lanes.as_slice().iter().enumerate() {
            places[lane * lane_bits / 8..][..8].copy_from_slice(&joined.to_le_bytes());
        }
        (start, done) = (start + lane_bits / 2, done + count);
    }
    done
}
