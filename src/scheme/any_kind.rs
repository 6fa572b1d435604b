//! One type for every kind of code, for the places that learn the kind only at run time.

use super::kind::{Dictionary, Kind, Scaled, Single};
use super::paper::{mixed::Mixed, periodic::Periodic, tabled::Tabled};
use super::{Reserved, Scheme, special_index};
use crate::code::Width;

macro_rules! kinds {
    ($($kind:ident),*) => {
        /// Any kind, with its constants.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum AnyKind {
            $($kind($kind),)*
            /// No scheme has been chosen, and no value has a code.
            Unset,
        }

        /// Each method is that of [`Kind`].
        impl AnyKind {
            #[inline]
            pub fn scheme(&self) -> Option<Scheme> {
                match *self { $(AnyKind::$kind(kind) => Some(kind.scheme()),)* AnyKind::Unset => None }
            }

            #[inline]
            pub fn width(&self) -> Width {
                match *self { $(AnyKind::$kind(kind) => kind.width(),)* AnyKind::Unset => Width::B32 }
            }

            #[inline]
            pub fn reserved(&self) -> Reserved {
                match *self { $(AnyKind::$kind(kind) => kind.reserved(),)* AnyKind::Unset => Reserved::TOP_HALF }
            }

            #[inline]
            pub fn decode(&self, code: u32) -> Option<f64> {
                match *self { $(AnyKind::$kind(kind) => kind.decode(code),)* AnyKind::Unset => None }
            }

            #[inline]
            pub fn encode(&self, value: f64) -> Option<u32> {
                match *self { $(AnyKind::$kind(kind) => kind.encode(value),)* AnyKind::Unset => None }
            }
        }
    };
}

kinds!(Periodic, Mixed, Tabled, Scaled, Single, Dictionary);

impl AnyKind {
    /// Whether `value` has an ordinary code or is special.
    #[inline]
    pub fn holds(&self, value: f64) -> bool {
        self.encode(value).is_some() || special_index(value).is_some()
    }
}
