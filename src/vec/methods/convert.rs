//! Conversions from and to the standard containers. None expands the vector.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use crate::vec::{CompactSlice, CompactVec, PackedVec, build};

/// Makes a [`CompactVec`] as `vec!` makes a `Vec`.
///
/// ```
/// use compact_vec::compact_vec;
///
/// assert_eq!(compact_vec![1.5, 2.0], [1.5, 2.0]);
/// assert_eq!(compact_vec![0.25; 3], [0.25; 3]);
/// ```
#[macro_export]
macro_rules! compact_vec {
    ($value:expr; $len:expr) => {{
        let (value, mut vec) = ($value, $crate::CompactVec::new());
        vec.resize($len, value);
        vec
    }};
    ($($value:expr),* $(,)?) => {
        <$crate::CompactVec as ::core::convert::From<&[f64]>>::from(&[$($value),*])
    };
}

impl CompactVec {
    /// The values in a boxed slice.
    pub fn into_boxed_slice(self) -> Box<[f64]> {
        self.into()
    }
}

macro_rules! conversions {
    ($($ours:ident),*) => {$(
        impl From<&[f64]> for $ours {
            #[inline]
            fn from(values: &[f64]) -> $ours {
                $ours::from(CompactVec { repr: build::of_slice($ours::new().options(), values) })
            }
        }

        conversions! {
            $ours from
            [] Vec<f64>,
            [] Box<[f64]>,
            [] Cow<'_, [f64]>,
            [] &mut [f64],
            [const N: usize] [f64; N],
            [const N: usize] &[f64; N],
            [const N: usize] &mut [f64; N]
        }

        impl From<VecDeque<f64>> for $ours {
            fn from(values: VecDeque<f64>) -> $ours {
                values.into_iter().collect()
            }
        }

        conversions!($ours into Box<[f64]>, Rc<[f64]>, Arc<[f64]>, VecDeque<f64>);

        impl From<$ours> for Vec<f64> {
            fn from(vec: $ours) -> Vec<f64> {
                vec.to_vec()
            }
        }

        /// Gives the vector back if its length is not `N`.
        impl<const N: usize> TryFrom<$ours> for [f64; N] {
            type Error = $ours;

            fn try_from(vec: $ours) -> Result<[f64; N], $ours> {
                if vec.len() == N { Ok(std::array::from_fn(|index| vec.at(index))) } else { Err(vec) }
            }
        }
    )*};
    ($ours:ident from $([$($generics:tt)*] $from:ty),*) => {$(
        impl<$($generics)*> From<$from> for $ours {
            #[inline]
            fn from(values: $from) -> $ours {
                $ours::from(&values[..])
            }
        }
    )*};
    ($ours:ident into $($container:ty),*) => {$(
        impl From<$ours> for $container {
            fn from(vec: $ours) -> $container {
                <$container>::from(vec.to_vec())
            }
        }
    )*};
}

conversions!(CompactVec, PackedVec);

impl From<CompactSlice<'_>> for Vec<f64> {
    fn from(view: CompactSlice<'_>) -> Vec<f64> {
        view.to_vec()
    }
}
