//! Comparison and formatting, as for `Vec<f64>`: by `==`, under which NaN differs from itself and -0 equals 0.

use std::cmp::Ordering;
use std::fmt;

use crate::vec::{CompactSlice, CompactVec, PackedVec};

fn equal(a: CompactSlice<'_>, b: CompactSlice<'_>) -> bool {
    a.len() == b.len()
        && match (a.as_plain(), b.as_plain()) {
            (_, Some(values)) => a.equals_at(0, values),
            (Some(values), _) => b.equals_at(0, values),
            _ => a.iter().eq(b),
        }
}

/// Anything that a vector can be compared with.
trait AsView {
    fn as_view(&self) -> CompactSlice<'_>;
}

impl AsView for [f64] {
    fn as_view(&self) -> CompactSlice<'_> {
        self.into()
    }
}

impl AsView for CompactVec {
    fn as_view(&self) -> CompactSlice<'_> {
        self.into()
    }
}

macro_rules! compare {
    ($ours:ty, $this:ident => $view:expr) => {
        impl PartialEq for $ours {
            fn eq(&self, other: &Self) -> bool {
                let [a, b] = [self, other].map(|$this| $view);
                equal(a, b)
            }
        }

        impl PartialOrd for $ours {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                self.iter().partial_cmp(other.iter())
            }
        }

        impl fmt::Debug for $ours {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.iter()).finish()
            }
        }

        compare! {
            $ours, $this => $view, with
            [] Vec<f64>, [] [f64], [] &[f64], [] &mut [f64], [const N: usize] [f64; N], [const N: usize] &[f64; N]
        }
    };
    ($ours:ty, $this:ident => $view:expr, with $([$($generics:tt)*] $other:ty),*) => {$(
        impl<$($generics)*> PartialEq<$other> for $ours {
            fn eq(&self, other: &$other) -> bool {
                let $this = self;
                equal($view, other.as_view())
            }
        }

        impl<$($generics)*> PartialEq<$ours> for $other {
            fn eq(&self, other: &$ours) -> bool {
                other == self
            }
        }
    )*};
}

compare!(CompactVec, vec => vec.view(..));
compare!(PackedVec, vec => vec.view(..));
compare!(CompactSlice<'_>, view => *view);
compare!(PackedVec, vec => vec.view(..), with [] CompactVec);
compare!(CompactSlice<'_>, view => *view, with [] CompactVec, [] PackedVec);
