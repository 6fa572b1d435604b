//! Conversions from and to the standard containers. None expands the vector.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use super::CompactVec;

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

impl From<&[f64]> for CompactVec {
    #[inline]
    fn from(values: &[f64]) -> CompactVec {
        let mut vec = CompactVec::new();
        vec.extend_from_slice(values);
        vec
    }
}

macro_rules! from_slice_like {
    ($([$($generics:tt)*] $from:ty),* $(,)?) => {$(
        impl<$($generics)*> From<$from> for CompactVec {
            #[inline]
            fn from(values: $from) -> CompactVec {
                CompactVec::from(&values[..])
            }
        }
    )*};
}

from_slice_like! {
    [] Vec<f64>,
    [] Box<[f64]>,
    [] Cow<'_, [f64]>,
    [] &mut [f64],
    [const N: usize] [f64; N],
    [const N: usize] &[f64; N],
    [const N: usize] &mut [f64; N],
}

impl From<VecDeque<f64>> for CompactVec {
    fn from(values: VecDeque<f64>) -> CompactVec {
        values.into_iter().collect()
    }
}

macro_rules! into_container {
    ($($container:ty),*) => {$(
        impl From<CompactVec> for $container {
            fn from(vec: CompactVec) -> $container {
                <$container>::from(vec.to_vec())
            }
        }
    )*};
}

into_container!(Box<[f64]>, Rc<[f64]>, Arc<[f64]>, VecDeque<f64>);

impl From<CompactVec> for Vec<f64> {
    fn from(vec: CompactVec) -> Vec<f64> {
        vec.to_vec()
    }
}

/// Gives the vector back if its length is not `N`.
impl<const N: usize> TryFrom<CompactVec> for [f64; N] {
    type Error = CompactVec;

    fn try_from(vec: CompactVec) -> Result<[f64; N], CompactVec> {
        if vec.len() == N { Ok(std::array::from_fn(|index| vec.at(index))) } else { Err(vec) }
    }
}
