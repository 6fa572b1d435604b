//! Scaled integers, decoded without a division.
//!
//! With a truly fused multiply-add, the reciprocal in two parts is within 2⁻¹⁰⁴ of the quotient. A whole number below
//! 2⁵³ over 10ᵏ is never within 2⁻⁹⁶ of a tie for k ≤ 18, so the result is the correctly rounded one.

use std::marker::PhantomData;

use fearless_simd::prelude::*;

use super::{Common, Encoder, SimdDecoder};
use crate::code::Code;
use crate::kernel::lanes::Pair;
use crate::level::compiled_for;
use crate::scheme::{AnyKind, Kind, Scale, Scaled};

/// The SIMD decoder of [`Scaled`] for codes of the type `C`.
#[derive(Clone, Copy)]
pub(crate) struct ScaledAt<C> {
    base: f64,
    scale: Scale,
    /// The least and the highest ordinary code.
    ordinary: [i32; 2],
    code: PhantomData<C>,
}

impl<C: Code> ScaledAt<C> {
    /// The decoder of `kind`, whose codes fit `C`.
    #[inline]
    pub fn new(kind: Scaled) -> Self {
        let ordinary = [kind.width().least_code(), kind.highest];
        ScaledAt { base: kind.base, scale: kind.scale(), ordinary, code: PhantomData }
    }

    #[inline(always)]
    fn values<S: Simd>(&self, codes: S::f64s) -> S::f64s {
        let digits = codes + self.base;
        digits.mul_add_precise(self.scale.reciprocal, digits * self.scale.residue)
    }

    #[inline(always)]
    fn decode_half<S: Simd>(&self, simd: S, codes: &[C], common: Option<Common>) -> S::f64s {
        let mut whole = S::f64s::splat(simd, 0.0);
        for (whole, &code) in whole.as_mut_slice().iter_mut().zip(codes) {
            *whole = f64::from(code.into());
        }
        let values = self.values::<S>(whole);
        let Some(Common { code, value, .. }) = common else { return values };
        whole.simd_eq(f64::from(code)).select(S::f64s::splat(simd, value), values)
    }

    /// The nearest code in the low bits of each lane, and its value. A code out of range is first brought into it.
    #[inline(always)]
    fn round<S: Simd>(&self, values: S::f64s) -> (S::u64s, S::f64s) {
        let [lowest, highest] = self.ordinary.map(f64::from);
        let codes = (values * self.scale.power - self.base).max(lowest).min(highest);
        let rounded = codes + Scale::ROUNDER;
        (rounded.to_bits(), self.values::<S>(rounded - Scale::ROUNDER))
    }
}

impl<C: Code> SimdDecoder for ScaledAt<C> {
    type Code = C;

    #[inline(always)]
    fn decode<S: Simd>(&self, simd: S, codes: &[C], common: Option<Common>) -> Pair<S> {
        let (first, second) = codes.split_at(S::f64s::LEN);
        [
            compiled_for!(simd, self.decode_half(simd, first, common)),
            compiled_for!(simd, self.decode_half(simd, second, common)),
        ]
    }
}

impl<C: Code> Encoder for ScaledAt<C> {
    #[inline]
    fn of(any: &AnyKind) -> Option<Self> {
        let AnyKind::Scaled(kind) = *any else { return None };
        (kind.width().unpacked() == C::WIDTH).then(|| ScaledAt::new(kind))
    }

    #[inline(always)]
    fn encode<S: Simd>(&self, simd: S, [a, b]: Pair<S>) -> (S::i32s, S::mask32s) {
        compiled_for!(simd, {
            let ((first, a_again), (second, b_again)) = (self.round::<S>(a), self.round::<S>(b));
            // `==` fails for any NaN, which may have come through unchanged, and the bits tell -0 from 0.
            let same = |value: S::f64s, again: S::f64s| {
                value.simd_eq(again) & value.to_bits().simd_eq(again.to_bits())
            };
            let misses = !same(a, a_again).narrow(same(b, b_again));
            (first.narrow(second).cast_signed(), misses)
        })
    }
}
