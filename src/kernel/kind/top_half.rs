//! What the top-half kinds share. Each only has to find its low halves.

use fearless_simd::prelude::*;

use super::{Common, Encoder, SimdDecoder};
use crate::kernel::lanes::{Pair, is_reserved};
use crate::level::compiled_for;
use crate::scheme::{AnyKind, Reserved};

pub(crate) trait LowHalves: Copy {
    /// As [`SimdDecoder::IS_SLOW`].
    const IS_SLOW: bool = false;

    /// As [`Encoder::of`].
    fn of(any: &AnyKind) -> Option<Self>;

    fn low_halves<S: Simd>(&self, simd: S, tops: S::u32s) -> S::u32s;
}

const LITTLE_ENDIAN: bool = cfg!(target_endian = "little");

impl<T: LowHalves> SimdDecoder for T {
    type Code = i32;

    const IS_SLOW: bool = <T as LowHalves>::IS_SLOW;

    #[inline(always)]
    fn decode<S: Simd>(&self, simd: S, codes: &[i32], common: Option<Common>) -> Pair<S> {
        let codes = S::i32s::from_slice(simd, codes);
        let mut tops = codes.cast_unsigned();
        // A slow kind is called directly. As a function of its own it is too long for the compiler to inline.
        let mut lows = if const { T::IS_SLOW } {
            self.low_halves(simd, tops)
        } else {
            compiled_for!(simd, self.low_halves(simd, tops))
        };
        if let Some(Common { code, halves: [low, top], .. }) = common {
            let is_common = codes.simd_eq(code);
            lows = is_common.select(S::u32s::splat(simd, low), lows);
            tops = is_common.select(S::u32s::splat(simd, top), tops);
        }
        compiled_for!(simd, {
            let (first, second) = if LITTLE_ENDIAN { lows.interleave(tops) } else { tops.interleave(lows) };
            [first.bitcast(), second.bitcast()]
        })
    }
}

impl<T: LowHalves> Encoder for T {
    #[inline]
    fn of(any: &AnyKind) -> Option<Self> {
        <T as LowHalves>::of(any)
    }

    #[inline(always)]
    fn encode<S: Simd>(&self, simd: S, [a, b]: Pair<S>) -> (S::i32s, S::mask32s) {
        compiled_for!(simd, {
            let (a, b) = (a.to_bits(), b.to_bits());
            let (tops, lows) = ((a >> 32).narrow(b >> 32), a.narrow(b));
            let codes = tops.cast_signed();
            (codes, !self.low_halves(simd, tops).simd_eq(lows) | is_reserved::<S>(Reserved::TOP_HALF, codes))
        })
    }
}
