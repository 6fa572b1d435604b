//! The schemes for numbers with a fixed number of decimals: none for the whole-number scheme, and 1 to 6 for A to F.
//!
//! A code is the upper 32 bits of the double, its *top half*. Neal's paper looks up the lower 32 bits, the *low half*,
//! in a table indexed by the last `m` bits of the code. Here a formula gives the same entries, so that SIMD code needs
//! no look-up. The schemes are called periodic because a decimal fraction repeats in binary, as 0.1 does.
//!
//! The formula comes about as follows. A number with `k` decimals is a multiple of `1 / (2^k · 5^k)`. Measured in units
//! of the last bit of its top half `t`, it is therefore `t + j / 5^k` for some whole `j` below `5^k`. If the number is
//! small enough for the scheme, `t · 5^k + j` is a multiple of `2^m`. As `m` is chosen so that `5^k ≤ 2^m`, only one
//! `j` can do that: `-t · 5^k` modulo `2^m`. The low half is the fraction `j / 5^k`, rounded to 32 bits.
//!
//! Some codes give `j ≥ 5^k`, and belong to no number with `k` decimals. The paper leaves their slots unused. Here they
//! get what the same formula gives, modulo `2^32`.

use super::join;
use crate::scheme::{Kind, Scheme};

/// The whole-number scheme, or one of A to F.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(Rust, packed)]
pub(crate) struct Periodic {
    /// A copy of [`Formula::mask`], so that decoding one value needs no further load to find its place in
    /// [`LOW_HALVES`].
    mask: u16,
    decimals: u8,
}

impl Periodic {
    pub const COUNT: u8 = Formula::BY_DECIMALS.len() as u8;

    #[inline]
    pub const fn new(decimals: u8) -> Periodic {
        Periodic { mask: Formula::BY_DECIMALS[decimals as usize].mask as u16, decimals }
    }

    #[inline]
    pub fn formula(self) -> Formula {
        Formula::BY_DECIMALS[usize::from(self.decimals)]
    }
}

impl Kind for Periodic {
    #[inline]
    fn scheme(self) -> Scheme {
        Scheme(self.decimals)
    }

    #[inline(always)]
    fn value(self, top: u32) -> f64 {
        let mask = usize::from(self.mask);
        join(top, LOW_HALVES[(mask + (top as usize & mask)) % LOW_HALVES.len()])
    }
}

/// The low halves of all seven schemes, worked out at compile time. For one value at a time, a look-up is faster than
/// the formula.
///
/// A scheme that uses `m` bits of the code has `2^m` entries, which start at index `2^m - 1`. The array is part of the
/// program's file, so only the pages that are read take memory.
static LOW_HALVES: [u32; 2 << 14] = {
    let mut all = [0; 2 << 14];
    let mut decimals = 0;
    while decimals < Formula::BY_DECIMALS.len() {
        let (formula, mut top) = (Formula::BY_DECIMALS[decimals], 0);
        while top <= formula.mask {
            all[(formula.mask + top) as usize] = formula.low_half(top);
            top += 1;
        }
        decimals += 1;
    }
    all
};

/// The constants of the formula for `k` decimals, which uses the last `m` bits of a code. The top of this file derives
/// it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Formula {
    /// `-5^k`, modulo `2^32`.
    pub negated: u32,
    /// `2^m - 1`.
    pub mask: u32,
    /// `2^64 / 5^k`: the low half for `j = 1`, with 32 bits of fraction.
    pub step: u64,
}

impl Formula {
    /// The whole-number scheme, then A to F.
    pub const BY_DECIMALS: [Formula; 7] = [
        Formula::new(0, 0),
        Formula::new(1, 3),
        Formula::new(2, 5),
        Formula::new(3, 7),
        Formula::new(4, 10),
        Formula::new(5, 12),
        Formula::new(6, 14),
    ];

    const fn new(decimals: u32, m: u32) -> Formula {
        let period = 5u32.pow(decimals);
        Formula { negated: period.wrapping_neg(), mask: (1 << m) - 1, step: u64::MAX / period as u64 }
    }

    /// The lower 32 bits of the double whose upper 32 bits are `top`.
    #[inline]
    pub const fn low_half(self, top: u32) -> u32 {
        let j = top.wrapping_mul(self.negated) & self.mask;
        ((j as u64).wrapping_mul(self.step).wrapping_add(1 << 31) >> 32) as u32
    }
}
