//! One type for every kind of code, for the places that learn the kind only at run time.

use super::kind::{Dictionary, Kind, Scaled, Single};
use super::paper::{mixed::Mixed, periodic::Periodic, tabled::Tabled};
use super::{Reserved, Scheme, special_index};
use crate::code::Width;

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
