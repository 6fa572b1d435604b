//! Why a scheme could not be designed.

use std::error::Error;
use std::fmt;

/// Why a [`Design`](crate::Design) could not be made or built, or its table could not be registered as a
/// [`Scheme`](crate::Scheme).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum DesignError {
    /// Two values need the same slot of the table, but differ in the lower 32 bits, which the slot holds.
    #[non_exhaustive]
    Conflict {
        /// The value that took the slot.
        first: f64,
        /// The value that could not have it.
        second: f64,
    },
    /// A number form cannot be read.
    #[non_exhaustive]
    BadForm {
        /// The form as given.
        form: String,
        /// What is wrong with it.
        reason: &'static str,
    },
    /// The index bits are out of range.
    #[non_exhaustive]
    BadIndexBits {
        /// The most that `m + e` may be.
        limit: u32,
    },
    /// There are too many values to enumerate.
    #[non_exhaustive]
    TooManyValues {
        /// The most that a design may have.
        limit: u64,
    },
    /// An indirect table would have more distinct entries than 16 bits can index.
    #[non_exhaustive]
    TooManyEntries {
        /// How many there are.
        distinct: usize,
    },
    /// A NaN other than the default ones and R's `NA`. No table can hold it, because vectors use the upper 32 bits of
    /// NaNs as codes for special values and outliers.
    #[non_exhaustive]
    UnusualNan {
        /// The NaN.
        value: f64,
    },
    /// The process has registered as many different tables as it can.
    #[non_exhaustive]
    TooManySchemes {
        /// How many that is.
        limit: usize,
    },
}

impl fmt::Display for DesignError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Conflict { first, second } => {
                write!(
                    f,
                    "{first:?} and {second:?} conflict: they need the same slot and different low halves"
                )
            }
            Self::BadForm { form, reason } => write!(f, "{form:?} is not a number form: {reason}"),
            Self::BadIndexBits { limit } => {
                write!(f, "index bits must have m <= 20, e + f <= 11 and m + e <= {limit}")
            }
            Self::TooManyValues { limit } => write!(f, "too many values to enumerate: the limit is {limit}"),
            Self::TooManyEntries { distinct } => {
                write!(
                    f,
                    "{distinct} distinct entries are too many for an indirect table: the limit is 65536"
                )
            }
            Self::UnusualNan { value } => {
                write!(
                    f,
                    "no table can hold the NaN {:016X}; a vector can keep it as an outlier",
                    value.to_bits()
                )
            }
            Self::TooManySchemes { limit } => {
                write!(f, "a process can register at most {limit} designed schemes")
            }
        }
    }
}

impl Error for DesignError {}
