//! Which codes of a dictionary are in a set.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use super::Level;
use crate::code::{Code, Unpacked, on_unpacked};
use crate::level::{on_level, vectorized};

/// A set of a dictionary's codes.
pub(super) enum Members {
    /// The codes from the first to the last, or with `inverted` all the others. Looking for NaN or for an equal value usually
    /// gives this, and so does any comparison if the entries rise.
    Run { ends: [u32; 2], inverted: bool },
    /// For each code, whether it is in the set; and the same of the first 256 codes as bits, for [`shuffle`].
    Listed(Vec<bool>, [[u8; 16]; 2]),
}

impl Members {
    pub fn new(listed: Vec<bool>) -> Members {
        let run = |inverted: bool| {
            let is_in_run = |&is_in: &bool| is_in != inverted;
            let (first, last) = (listed.iter().position(is_in_run)?, listed.iter().rposition(is_in_run)?);
            let ends = [first as u32, last as u32];
            listed[first..last].iter().all(is_in_run).then_some(Members::Run { ends, inverted })
        };
        run(false).or_else(|| run(true)).unwrap_or_else(|| {
            let mut halves = [[0u8; 16]; 2];
            for (code, &is_in) in listed.iter().enumerate().take(256) {
                halves[code / 128][code % 16] |= u8::from(is_in) << (code / 16 % 8);
            }
            Members::Listed(listed, halves)
        })
    }

    /// Sets `out[i]` to whether `codes[i]` is in the set.
    pub fn mark(&self, level: Level, codes: Unpacked<'_>, out: &mut [bool]) {
        fn in_run<C: Code>(
            level: Level,
            codes: &[C],
            [first, last]: [u32; 2],
            inverted: bool,
            out: &mut [bool],
        ) {
            // The type is signed, so the run is moved to begin at its least value.
            let shift = (C::WIDTH.least_code() as u32).wrapping_sub(first);
            let (pairs, end) = (out.iter_mut().zip(codes), C::cut(last.wrapping_add(shift)));
            let is_in = move |code: C| (C::cut(code.extended().wrapping_add(shift)) <= end) != inverted;
            vectorized!(level, pairs.for_each(move |(out, &code)| *out = is_in(code)));
        }
        fn look_up<C: Code>(listed: &[bool], codes: &[C], out: &mut [bool]) {
            let keep = C::WIDTH.mask();
            out.iter_mut()
                .zip(codes)
                .for_each(|(out, code)| *out = listed[(code.extended() & keep) as usize]);
        }
        match (self, codes) {
            (&Members::Run { ends, inverted }, _) => {
                on_unpacked!(codes, codes => in_run(level, codes, ends, inverted, out));
            }
            (Members::Listed(listed, halves), Unpacked::One(codes)) => {
                let places = &mut *out;
                let done = on_level!(level, simd => shuffle(simd, halves, codes, places)).unwrap_or(0);
                look_up(listed, &codes[done..], &mut out[done..]);
            }
            (Members::Listed(listed, _), _) => on_unpacked!(codes, codes => look_up(listed, codes, out)),
        }
    }
}

/// Looks up whole registers of codes in a table of 256 bits, and returns how many codes that is. A code's low four bits
/// pick a byte in each half of the table, its top bit the half, and the other three a bit of that byte.
#[inline(always)]
fn shuffle<S: Simd>(simd: S, halves: &[[u8; 16]; 2], codes: &[i8], out: &mut [bool]) -> usize {
    let low_half = S::u8s::block_splat(u8x16::from_slice(simd, &halves[0]));
    let high_half = S::u8s::block_splat(u8x16::from_slice(simd, &halves[1]));
    let bits = S::u8s::block_splat(u8x16::from_fn(simd, |place| 1 << (place % 8)));
    for (out, codes) in out.chunks_exact_mut(S::u8s::LEN).zip(codes.chunks_exact(S::u8s::LEN)) {
        let codes = S::i8s::from_slice(simd, codes);
        let bytes: S::u8s = codes.bitcast();
        let (column, bit) = (bytes & 15, bits.swizzle_dyn_within_blocks(bytes >> 4));
        let rows = [high_half.swizzle_dyn_within_blocks(column), low_half.swizzle_dyn_within_blocks(column)];
        let found = codes.simd_lt(0).select(rows[0], rows[1]) & bit;
        out.iter_mut().zip(found.as_slice()).for_each(|(out, &found)| *out = found != 0);
    }
    codes.len() / S::u8s::LEN * S::u8s::LEN
}
