//! The cause of an expansion.

use std::fmt;
use std::panic::Location;

/// Why a vector was expanded.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Expansion {
    /// A value was written that no enabled scheme could hold along with the others.
    #[non_exhaustive]
    Value {
        /// Where it was written.
        index: usize,
        /// The value.
        value: f64,
    },
    /// Code asked for a reference or pointer to the values, or called [`CompactVec::expand`](crate::CompactVec::expand).
    #[non_exhaustive]
    Caller {
        /// That code's file and line. It is in a library if the vector was passed to generic code, as by `AsRef`;
        /// `COMPACT_VEC_TRACE=1` then prints the program's own line.
        location: &'static Location<'static>,
    },
    /// [`PackedVec::compute`](crate::PackedVec::compute) made the vector, with too few values for codes to pay.
    Short,
}

impl fmt::Display for Expansion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expansion::Value { index, value } => {
                write!(f, "the value {value:?} at index {index} fits no scheme")
            }
            Expansion::Caller { location } => write!(f, "plain doubles were asked for at {location}"),
            Expansion::Short => write!(f, "it was computed with too few values for codes to pay"),
        }
    }
}
