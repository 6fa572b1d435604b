//! Whole numbers and A to F, by the formula of `scheme::kind::periodic`: the low half is a small whole number `j`, found
//! from the top half, times a constant *step* that has 32 bits of fraction.

use fearless_simd::prelude::*;

use super::top_half::LowHalves;
use crate::scheme::{AnyKind, Formula};

/// The low 16 bits of each lane of `a`, times those of `b`, in the low 16 bits. It is cheaper than a 32-bit product.
#[inline(always)]
pub(super) fn low_product<S: Simd>(a: S::u32s, b: S::u32s) -> S::u32s {
    (a.bitcast::<S::u16s>() * b.bitcast::<S::u16s>()).bitcast()
}

/// Whole numbers and A to D, where `j < 2^10`. Only 22 bits of the step's fraction are used, so that the product fits 32
/// bits. That is off by less than 2⁻¹², which changes no rounding: no true product is within 1/1250 of a half.
#[derive(Clone, Copy)]
pub(crate) struct FewDecimals {
    negated: u32,
    mask: u32,
    whole: u32,
    fraction: u32,
}

impl FewDecimals {
    #[inline]
    pub const fn new(Formula { negated, mask, step }: Formula) -> Option<FewDecimals> {
        let decoder = FewDecimals { negated, mask, whole: (step >> 32) as u32, fraction: step as u32 >> 10 };
        if mask < 1 << 10 { Some(decoder) } else { None }
    }

    #[inline(always)]
    pub(super) fn low_halves_of<S: Simd>(&self, j: S::u32s) -> S::u32s {
        j * self.whole + ((j * self.fraction + (1 << 21)) >> 22)
    }
}

impl LowHalves for FewDecimals {
    #[inline]
    fn of(any: &AnyKind) -> Option<Self> {
        if let AnyKind::Periodic(kind) = any { FewDecimals::new(kind.formula()) } else { None }
    }

    #[inline(always)]
    fn low_halves<S: Simd>(&self, simd: S, tops: S::u32s) -> S::u32s {
        self.low_halves_of::<S>(low_product::<S>(tops, S::u32s::splat(simd, self.negated)) & self.mask)
    }
}

/// A to F, where `j < 2^14`. All of the step's fraction is needed, so it is multiplied in two pieces of 16 bits.
#[derive(Clone, Copy)]
pub(crate) struct ManyDecimals {
    negated: u32,
    mask: u32,
    whole: u32,
    upper: u32,
    lower: u32,
}

impl LowHalves for ManyDecimals {
    #[inline]
    fn of(any: &AnyKind) -> Option<Self> {
        let AnyKind::Periodic(kind) = any else { return None };
        let Formula { negated, mask, step } = kind.formula();
        let (whole, fraction) = ((step >> 32) as u32, step as u32);
        Some(ManyDecimals { negated, mask, whole, upper: fraction >> 16, lower: fraction & 0xFFFF })
    }

    #[inline(always)]
    fn low_halves<S: Simd>(&self, simd: S, tops: S::u32s) -> S::u32s {
        let j = low_product::<S>(tops, S::u32s::splat(simd, self.negated)) & self.mask;
        j * self.whole + ((j * self.upper + ((j * self.lower) >> 16) + (1 << 15)) >> 16)
    }
}
