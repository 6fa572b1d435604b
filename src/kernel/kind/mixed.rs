//! The mixed scheme, in which the number of decimals depends on the magnitude of each value.
//!
//! With `k` decimals, the low half of a value is `j / 5^k` of 2³², for a whole `j` that follows from the top half (see
//! `scheme::kind::periodic`). Each lane finds `j` for its own `k`, and writes that fraction with the denominator 625. From
//! there all lanes can use the constants of scheme D, which has four decimals.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use super::FewDecimals;
use super::periodic::low_product;
use super::top_half::LowHalves;
use crate::scheme::{AnyKind, Formula, Mixed};

const FINEST: FewDecimals = FewDecimals::new(Formula::BY_DECIMALS[4]).unwrap();

/// Two tables of factors, with an entry for each pair of exponents, from the largest pair down. A top half times -5 and
/// the first factor gives `j`, shifted up to fill ten bits. That times the second factor gives the numerator over 625,
/// times 128. Both are zero at index 0, where the values are whole numbers.
const FACTORS: [[u8; 16]; 2] = {
    let mut factors = [[0; 16]; 2];
    let mut index = 1;
    while index <= LAST_PAIR as usize {
        let formula = Formula::BY_DECIMALS[Mixed::DECIMALS[LAST_PAIR as usize - index] as usize];
        let (period, shift) = (formula.negated.wrapping_neg(), 10 - formula.mask.count_ones());
        factors[0][index] = ((period / 5) << shift) as u8;
        factors[1][index] = (((625 / period) << 7) >> shift) as u8;
        index += 1;
    }
    factors
};

const LAST_PAIR: u32 = Mixed::DECIMALS.len() as u32 - 1;

impl LowHalves for Mixed {
    #[inline]
    fn of(any: &AnyKind) -> Option<Self> {
        matches!(any, AnyKind::Mixed(_)).then_some(Mixed)
    }

    #[inline(always)]
    fn low_halves<S: Simd>(&self, simd: S, tops: S::u32s) -> S::u32s {
        let last = S::u32s::splat(simd, Mixed::FIRST_EXPONENT / 2 + LAST_PAIR).bitcast::<S::u16s>();
        let from_last = last.saturating_sub(((tops >> 21) & 0x3FF).bitcast::<S::u16s>());
        // The other three bytes of a lane are zero, so they look up zeros.
        let indices = from_last.bitcast::<S::u32s>().min(LAST_PAIR).to_bytes();
        let to_j =
            S::u8s::block_splat(u8x16::from_slice(simd, &FACTORS[0])).swizzle_dyn_within_blocks(indices);
        let to_625ths =
            S::u8s::block_splat(u8x16::from_slice(simd, &FACTORS[1])).swizzle_dyn_within_blocks(indices);
        // Shifted up by six bits, the ten bits of `j` are the top of a 16-bit product, so no mask is needed.
        let times_five = low_product::<S>(tops, S::u32s::splat(simd, 5u32.wrapping_neg() << 6));
        let j = low_product::<S>(times_five, to_j.bitcast());
        FINEST.low_halves_of::<S>((j * to_625ths.bitcast::<S::u32s>()) >> 13)
    }
}
