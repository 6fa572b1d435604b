//! A dictionary, which is read one lane at a time: gather instructions are no faster on most CPUs.

use std::marker::PhantomData;

use fearless_simd::prelude::*;

use super::{Common, SimdDecoder, entry};
use crate::code::Code;
use crate::kernel::lanes::Pair;

/// The SIMD decoder of a dictionary with codes of up to 8 bits: a copy of its entries with a place for every code, so that none has to
/// be checked.
#[derive(Clone, Copy)]
pub(crate) struct FewEntries<'a>(pub &'a [f64; 256]);

/// The SIMD decoder of a dictionary with wider codes, of the type `C`.
#[derive(Clone, Copy)]
pub(crate) struct ManyEntries<'a, C>(pub &'a [f64], pub PhantomData<C>);

#[inline(always)]
fn look_up<S: Simd, C: Code>(simd: S, codes: &[C], value: impl Fn(C) -> f64 + Copy) -> Pair<S> {
    #[inline(always)]
    fn half<S: Simd, C: Code>(simd: S, codes: &[C], value: impl Fn(C) -> f64) -> S::f64s {
        let bits = S::u64s::from_fn(
            simd,
            #[inline(always)]
            |lane| value(codes[lane]).to_bits(),
        );
        // `| 0` changes nothing, but makes the compiler join the lanes in one register. It would store them one by one.
        (bits | 0).bitcast()
    }
    let (first, second) = codes.split_at(S::f64s::LEN);
    [half(simd, first, value), half(simd, second, value)]
}

impl SimdDecoder for FewEntries<'_> {
    type Code = i8;

    const MAY_HAVE_RARE_CODES: bool = false;

    #[inline(always)]
    fn decode<S: Simd>(&self, simd: S, codes: &[i8], _: Option<Common>) -> Pair<S> {
        look_up(simd, codes, |code| self.0[usize::from(code.cast_unsigned())])
    }
}

impl<C: Code> SimdDecoder for ManyEntries<'_, C> {
    type Code = C;

    /// With more than 65,536 entries, most look-ups miss the cache.
    const IS_SLOW: bool = size_of::<C>() == 4;

    const MAY_HAVE_RARE_CODES: bool = false;

    #[inline(always)]
    fn decode<S: Simd>(&self, simd: S, codes: &[C], _: Option<Common>) -> Pair<S> {
        look_up(simd, codes, |code| entry(self.0, (code.extended() & C::WIDTH.mask()) as usize))
    }
}
