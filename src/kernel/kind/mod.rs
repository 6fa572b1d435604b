//! The SIMD decoder of each kind in `scheme::kind`, which defines its results.
//!
//! A SIMD decoder works on one *group* of values at a time: as many as one register has 32-bit lanes, which is 4 with
//! NEON, 8 with AVX2 and 16 with AVX-512. With larger groups the compiler would run out of registers.

mod dictionary;
mod mixed;
mod periodic;
mod scaled;
mod single;
mod tabled;
mod top_half;

pub(super) use dictionary::{FewEntries, ManyEntries};
use fearless_simd::prelude::*;
pub(super) use periodic::{FewDecimals, ManyDecimals};
pub(super) use scaled::ScaledAt;

use super::lanes::Pair;
use crate::code::Code;
use crate::scheme::{AnyKind, top_half};

/// A vector's most common special value, usually NA, and its code. The decoders put it in its lanes with a blend, as a
/// branch for it would often be mispredicted.
#[derive(Clone, Copy)]
pub(super) struct Common {
    pub code: i32,
    /// The low half of the value, and the top half.
    halves: [u32; 2],
    pub value: f64,
}

impl Common {
    #[inline]
    pub fn new(code: u32, value: f64) -> Common {
        Common { code: code as i32, halves: [value.to_bits() as u32, top_half(value)], value }
    }
}

pub(super) trait SimdDecoder: Copy {
    type Code: Code;

    /// Whether decoding is so slow that it gains nothing from sharing a loop with other work. Only the loop that decodes
    /// into a buffer is then compiled for it.
    const IS_SLOW: bool = false;

    /// False if [`decode`](Self::decode) is right for every code, as a dictionary's is.
    const MAY_HAVE_RARE_CODES: bool = true;

    /// The values of a group of codes. Those of reserved codes other than `common` are arbitrary.
    fn decode<S: Simd>(&self, simd: S, codes: &[Self::Code], common: Option<Common>) -> Pair<S>;
}

/// The SIMD decoder of a kind that has ordinary codes.
pub(super) trait Encoder: SimdDecoder {
    /// The SIMD decoder of `any`, if it is of this type.
    fn of(any: &AnyKind) -> Option<Self>;

    /// The only ordinary code that each of a group of values could have, and the lanes in which it is reserved or
    /// decodes to other bits.
    fn encode<S: Simd>(&self, simd: S, values: Pair<S>) -> (S::i32s, S::mask32s);
}

/// Evaluates `$body` with `$decoder` bound to the [`Encoder`] of the [`AnyKind`] `$scalar`, or else `$otherwise`.
macro_rules! on_encoder {
    ($scalar:expr, $decoder:ident => $body:expr, $otherwise:expr) => {{
        use $crate::kernel::kind::{FewDecimals, ManyDecimals, ScaledAt};
        use $crate::scheme::{Mixed, Single, Tabled};
        on_encoder!(
            @ $scalar, $decoder => $body, $otherwise;
            FewDecimals, ManyDecimals, ScaledAt<i8>, ScaledAt<i16>, ScaledAt<i32>, Mixed, Single, Tabled
        )
    }};
    (@ $scalar:expr, $decoder:ident => $body:expr, $otherwise:expr; $($type:ty),*) => {
        $(if let Some($decoder) = <$type as $crate::kernel::kind::Encoder>::of($scalar) { $body } else)* { $otherwise }
    };
}
pub(super) use on_encoder;

/// `table[index]`, for an index that is in range. Limiting it stands in for the bounds check, as a branch for each lane
/// would take as long as the rest of the loop.
#[inline(always)]
fn entry<T: Copy>(table: &[T], index: usize) -> T {
    debug_assert!(index < table.len());
    table[index.min(table.len().checked_sub(1).expect("a table has an entry"))]
}

/// `values`, with that of `common` where `codes` have its code.
#[inline(always)]
fn blend<S: Simd>(simd: S, codes: S::i32s, [a, b]: Pair<S>, common: Option<Common>) -> Pair<S> {
    let Some(Common { code, value, .. }) = common else { return [a, b] };
    let (value, (first, second)) = (S::f64s::splat(simd, value), codes.simd_eq(code).widen());
    [first.select(value, a), second.select(value, b)]
}

/// The lanes in which two groups of values have different bits.
#[inline(always)]
fn differ<S: Simd>([a, b]: Pair<S>, [c, d]: Pair<S>) -> S::mask32s {
    !a.to_bits().simd_eq(c.to_bits()).narrow(b.to_bits().simd_eq(d.to_bits()))
}
