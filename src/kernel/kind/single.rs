//! Single precision.

use fearless_simd::prelude::*;

use super::{Common, Encoder, SimdDecoder, blend, differ};
use crate::kernel::lanes::{Pair, is_reserved};
use crate::level::compiled_for;
use crate::scheme::{AnyKind, Kind, Single};

impl SimdDecoder for Single {
    type Code = i32;

    #[inline(always)]
    fn decode<S: Simd>(&self, simd: S, codes: &[i32], common: Option<Common>) -> Pair<S> {
        let codes = S::i32s::from_slice(simd, codes);
        compiled_for!(simd, blend(simd, codes, codes.bitcast::<S::f32s>().widen().into(), common))
    }
}

impl Encoder for Single {
    #[inline]
    fn of(any: &AnyKind) -> Option<Self> {
        matches!(any, AnyKind::Single(_)).then_some(Single)
    }

    #[inline(always)]
    fn encode<S: Simd>(&self, simd: S, [a, b]: Pair<S>) -> (S::i32s, S::mask32s) {
        compiled_for!(simd, {
            let singles = a.narrow(b);
            let codes = singles.bitcast();
            (codes, differ::<S>([a, b], singles.widen().into()) | is_reserved::<S>(self.reserved(), codes))
        })
    }
}
