//! The reading methods of a vector. All but `get` are those of a view of the whole.

use std::cmp::Ordering;
use std::ops::RangeBounds;

use smallvec::SmallVec;

use crate::code::out_of_bounds;
use crate::vec::{CompactSlice, CompactVec, Comparison, Iter};

macro_rules! as_on_the_view {
    ($(fn $name:ident $([$($generics:tt)*])? ($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        #[doc = concat!("As [`CompactSlice::", stringify!($name), "`], for the whole vector.")]
        #[inline]
        #[track_caller]
        pub fn $name $(<$($generics)*>)? (&self, $($argument: $type),*) $(-> $result)? {
            CompactSlice::from(self).$name($($argument),*)
        }
    )*};
}

impl CompactVec {
    /// The value at `index`, or `None` if that is out of range. It takes no lock.
    #[inline]
    pub fn get(&self, index: usize) -> Option<f64> {
        self.repr.get(index)
    }

    /// The value at `index`, or a panic.
    #[inline]
    #[track_caller]
    pub(super) fn at(&self, index: usize) -> f64 {
        let Some(value) = self.get(index) else { out_of_bounds(index, self.len()) };
        value
    }

    as_on_the_view! {
        fn first() -> Option<f64>;
        fn last() -> Option<f64>;
        fn iter() -> Iter<'_>;
        fn to_vec() -> Vec<f64>;
        fn decode_into(start: usize, out: &mut [f64]);
        fn gather_into(indices: &[usize], out: &mut [f64]);
        fn for_each_block(range: impl RangeBounds<usize>, visit: impl FnMut(&[f64]));
        fn try_for_each_block[E](range: impl RangeBounds<usize>, visit: impl FnMut(&[f64]) -> Result<(), E>) -> Result<(), E>;

        fn contains(value: &f64) -> bool;
        fn starts_with(prefix: &[f64]) -> bool;
        fn ends_with(suffix: &[f64]) -> bool;
        fn binary_search_by(compare: impl FnMut(&f64) -> Ordering) -> Result<usize, usize>;
        fn binary_search_by_key[K: Ord](target: &K, key: impl FnMut(&f64) -> K) -> Result<usize, usize>;
        fn partition_point(before: impl FnMut(&f64) -> bool) -> usize;
        fn is_sorted() -> bool;
        fn is_sorted_by(in_order: impl FnMut(&f64, &f64) -> bool) -> bool;
        fn is_sorted_by_key[K: PartialOrd](key: impl FnMut(&f64) -> K) -> bool;

        fn sum() -> f64;
        fn sum_lanes() -> f64;
        fn sum_skip_nan() -> f64;
        fn min() -> Option<f64>;
        fn max() -> Option<f64>;
        fn count_nan() -> usize;
        fn kth_smallest(k: usize) -> Option<f64>;
        fn argsort() -> Vec<usize>;
        fn is_nan_into(mask: &mut [bool]);
        fn compare_into(comparison: Comparison, number: f64, mask: &mut [bool]);
        fn filter(mask: &[bool]) -> CompactVec;
        fn filter_by['b](mask: impl Into<CompactSlice<'b>>) -> CompactVec;
        fn take(indices: &[usize]) -> CompactVec;
        fn for_each_window(size: usize, visit: impl FnMut(&[f64]));

        fn scale_into(factor: f64, out: &mut [f64]);
        fn add_into(other: &CompactVec, out: &mut [f64]);
        fn map(f: impl Fn(f64) -> f64) -> CompactVec;
        fn map_each(f: impl FnMut(f64) -> f64) -> CompactVec;
        fn zip_map['b](other: impl Into<CompactSlice<'b>>, f: impl FnMut(f64, f64) -> f64) -> CompactVec;
    }

    /// As [`CompactSlice::dot`], for the whole vector.
    #[track_caller]
    pub fn dot<'b>(&self, other: impl Into<CompactSlice<'b>>) -> f64 {
        self.view(..).dot(other.into())
    }

    /// As [`CompactSlice::linear_combination_into`], for whole vectors.
    #[track_caller]
    pub fn linear_combination_into(terms: &[(f64, &CompactVec)], out: &mut [f64]) {
        let terms: SmallVec<[_; 8]> = terms.iter().map(|&(factor, vec)| (factor, vec.into())).collect();
        CompactSlice::linear_combination_into(&terms, out);
    }
}
