//! The kinds of code, one to a file. They define what a code means; each has a SIMD decoder in `kernel::kind`.

mod dictionary;
mod mixed;
mod periodic;
mod scaled;
mod single;
mod tabled;

pub(crate) use dictionary::Dictionary;
pub(crate) use mixed::Mixed;
pub(crate) use periodic::{Formula, Periodic};
pub(crate) use scaled::{Scale, Scaled};
pub(crate) use single::Single;
pub(crate) use tabled::Tabled;

use super::{Reserved, Scheme, special_index};
use crate::code::Width;

/// A family of schemes that decode in the same way. A value of the type has the constants of one of them.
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
        top_half(value)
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

macro_rules! kinds {
    ($($kind:ident),*) => {
        /// Any kind, with its constants.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum Decoder {
            $($kind($kind),)*
            /// No scheme has been chosen, and no value has a code.
            Unset,
        }

        /// Each method is that of [`Kind`].
        impl Decoder {
            #[inline]
            pub fn scheme(&self) -> Option<Scheme> {
                match *self { $(Decoder::$kind(kind) => Some(kind.scheme()),)* Decoder::Unset => None }
            }

            #[inline]
            pub fn width(&self) -> Width {
                match *self { $(Decoder::$kind(kind) => kind.width(),)* Decoder::Unset => Width::B32 }
            }

            #[inline]
            pub fn reserved(&self) -> Reserved {
                match *self { $(Decoder::$kind(kind) => kind.reserved(),)* Decoder::Unset => Reserved::TOP_HALF }
            }

            #[inline]
            pub fn decode(&self, code: u32) -> Option<f64> {
                match *self { $(Decoder::$kind(kind) => kind.decode(code),)* Decoder::Unset => None }
            }

            #[inline]
            pub fn encode(&self, value: f64) -> Option<u32> {
                match *self { $(Decoder::$kind(kind) => kind.encode(value),)* Decoder::Unset => None }
            }
        }
    };
}

kinds!(Periodic, Mixed, Tabled, Scaled, Single, Dictionary);

impl Decoder {
    /// Whether `value` has an ordinary code or is special.
    #[inline]
    pub fn holds(&self, value: f64) -> bool {
        self.encode(value).is_some() || special_index(value).is_some()
    }
}

#[inline]
pub(crate) fn top_half(value: f64) -> u32 {
    (value.to_bits() >> 32) as u32
}

#[inline]
fn join(top: u32, low: u32) -> f64 {
    f64::from_bits(u64::from(top) << 32 | u64::from(low))
}
