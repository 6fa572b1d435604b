//! The mixed scheme, which holds numbers of six digits with up to four after the point, such as 12.3456 and 12345.6.
//!
//! A code is the upper 32 bits of the double. Its exponent says how large the number is, and so how many decimals it
//! can have. The code is then decoded by the [`Periodic`] scheme for that many decimals.

use super::periodic::Periodic;
use crate::scheme::{Kind, Scheme};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mixed;

impl Mixed {
    /// How many decimals a number may have, by its magnitude: the most that the 20 mantissa bits of a code can tell
    /// apart. Each entry covers two exponents, so the first is for 32 to 128 and the second for 128 to 512. The first
    /// also serves all smaller numbers, and the last all larger ones.
    pub const DECIMALS: [u8; 7] = [4, 3, 3, 2, 2, 1, 0];

    /// The exponent field of the double 32.0, at which [`DECIMALS`](Self::DECIMALS) begins.
    pub const FIRST_EXPONENT: u32 = 1023 + 5;
}

impl Kind for Mixed {
    fn scheme(self) -> Scheme {
        Scheme::MIXED
    }

    #[inline(always)]
    fn value(self, top: u32) -> f64 {
        let pair = (top >> 20 & 0x7FF).saturating_sub(Mixed::FIRST_EXPONENT) / 2;
        Periodic::new(Mixed::DECIMALS[(pair as usize).min(Mixed::DECIMALS.len() - 1)]).value(top)
    }
}
