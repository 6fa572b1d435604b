//! Which codes of a dictionary are in a set.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use super::Level;
use crate::code::{Code, Unpacked, on_unpacked};
use crate::level::{on_level, vectorized};

/// A set of a dictionary's codes.
pub(super) enum Members {
    /// One code, or with `inverted` all the others. Looking for NaN or for an equal value usually gives this.
    Only { code: u32, inverted: bool },
    /// For each code, whether it is in the set; and the same of the first 256 codes as bits, for [`shuffle`].
    Listed(Vec<bool>, [[u8; 16]; 2]),
}

impl Members {
    pub fn new(listed: Vec<bool>) -> Members {
        let inverted = 2 * listed.iter().filter(|&&is_in| is_in).count() > listed.len();
        let mut odd_ones = (0..).zip(&listed).filter(|&(_, &is_in)| is_in != inverted).map(|(code, _)| code);
        match (odd_ones.next(), odd_ones.next()) {
            (Some(code), None) => Members::Only { code, inverted },
            // All entries agree. A code that no entry has can serve as the odd one, unless the dictionary is full.
            (None, _) if !listed.len().is_multiple_of(256) => {
                Members::Only { code: listed.len() as u32, inverted }
            }
            _ => {
                let mut halves = [[0u8; 16]; 2];
                for (code, &is_in) in listed.iter().enumerate().take(256) {
                    halves[code / 128][code % 16] |= u8::from(is_in) << (code / 16 % 8);
                }
                Members::Listed(listed, halves)
            }
        }
    }

    /// Sets `out[i]` to whether `codes[i]` is in the set.
    pub fn mark(&self, level: Level, codes: Unpacked<'_>, out: &mut [bool]) {
        fn equal<C: Code>(level: Level, codes: &[C], wanted: C, inverted: bool, out: &mut [bool]) {
            vectorized!(
                level,
                out.iter_mut().zip(codes).for_each(|(out, &code)| *out = (code == wanted) != inverted)
            );
        }
        fn look_up<C: Code>(listed: &[bool], codes: &[C], out: &mut [bool]) {
            let keep = C::WIDTH.mask();
            out.iter_mut()
                .zip(codes)
                .for_each(|(out, code)| *out = listed[(code.extended() & keep) as usize]);
        }
        match (self, codes) {
            (&Members::Only { code, inverted }, _) => {
                on_unpacked!(codes, codes => equal(level, codes, Code::cut(code), inverted, out));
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
