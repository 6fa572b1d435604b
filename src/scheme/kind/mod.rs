//! The kinds of code, one to a file. They define what a code means, and each has a SIMD decoder in `kernel::kind`. The kinds
//! whose code is the upper half of the double are in `scheme::paper`.

mod dictionary;
mod scaled;
mod single;

pub(crate) use dictionary::Dictionary;
pub(crate) use scaled::{Scale, Scaled};
pub(crate) use single::Single;

use super::{Reserved, Scheme};
use crate::code::Width;

/// A formula that turns a code into a value. A value of the type has the constants, such as the number of decimals.
///
/// The defaults are those of a top-half kind.
pub(crate) trait Kind: Copy {
    fn scheme(self) -> Scheme;

    #[inline(always)]
    fn width(self) -> Width {
        Width::B32
    }

    /// The codes that stand for literals. All others are *ordinary*.
    #[inline(always)]
    fn reserved(self) -> Reserved {
        Reserved::TOP_HALF
    }

    /// The value of an ordinary code. A code with a greater [`key`](Reserved::key) has a greater value.
    fn value(self, code: u32) -> f64;

    /// The only ordinary code that `value` could have.
    #[inline(always)]
    fn candidate(self, value: f64) -> u32 {
        (value.to_bits() >> 32) as u32
    }

    /// The value of `code`, or `None` if the code is reserved.
    #[inline(always)]
    fn decode(self, code: u32) -> Option<f64> {
        (!self.reserved().contains(code)).then(|| self.value(code))
    }

    /// The ordinary code that decodes to the very bits of `value`, if there is one.
    #[inline(always)]
    fn encode(self, value: f64) -> Option<u32> {
        let code = self.candidate(value);
        (self.decode(code)?.to_bits() == value.to_bits()).then_some(code)
    }
}
