//! Doubles that are exactly an `f32`, stored as one.

use super::Kind;
use crate::scheme::{Reserved, Scheme};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Single;

impl Kind for Single {
    fn scheme(self) -> Scheme {
        Scheme::SINGLE
    }

    /// The bit patterns of `f32`'s infinities and NaNs are not decoded as floats. They stand for the special values and
    /// the vector's outliers.
    #[inline(always)]
    fn reserved(self) -> Reserved {
        Reserved::by_magnitude(0x7F80_0000)
    }

    #[inline(always)]
    fn value(self, code: u32) -> f64 {
        f64::from(f32::from_bits(code))
    }

    #[inline(always)]
    fn candidate(self, value: f64) -> u32 {
        (value as f32).to_bits()
    }
}
