//! The methods of `CompactVec` that `PackedVec` has as its own too, though `Deref` reaches them.
//!
//! A call through `DerefMut` borrows the vector before its arguments are worked out, so `v.truncate(v.len() - 1)` would not
//! compile. The methods that may grow the vector also make it compact again when they do.

use std::collections::TryReserveError;
use std::ops::RangeBounds;

use super::PackedVec;
use crate::vec::{CompactSlice, CompactVec, Drain, ExtractIf, Options, Splice};

macro_rules! forward {
    ($how:ident: $(fn $name:ident $([$($generics:tt)*])? ($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        #[doc = concat!("As [`CompactVec::", stringify!($name), "`].")]
        #[inline]
        #[track_caller]
        pub fn $name $(<$($generics)*>)? (&mut self, $($argument: $type),*) $(-> $result)? {
            forward!(@$how self, vec => vec.$name($($argument),*))
        }
    )*};
    (@in_place $this:ident, $vec:ident => $call:expr) => {{
        let $vec = &mut **$this;
        $call
    }};
    (@growing $this:ident, $vec:ident => $call:expr) => {{
        let $vec = &mut **$this;
        let capacity = $vec.capacity();
        let result = $call;
        super::recompress_if_grown($vec, capacity);
        result
    }};
}

impl PackedVec {
    forward! {
        growing:
        fn push(value: f64);
        fn insert(index: usize, value: f64);
        fn append(other: &mut CompactVec);
        fn extend_from_slice(values: &[f64]);
        fn extend_from_view(view: CompactSlice<'_>);
        fn extend_from_within(range: impl RangeBounds<usize>);
        fn resize(new_len: usize, value: f64);
        fn resize_with(new_len: usize, next: impl FnMut() -> f64);
        fn reserve(additional: usize);
        fn reserve_exact(additional: usize);
    }

    forward! {
        in_place:
        // These two must not abort, as recompressing might.
        fn try_reserve(additional: usize) -> Result<(), TryReserveError>;
        fn try_reserve_exact(additional: usize) -> Result<(), TryReserveError>;
        fn set(index: usize, value: f64);
        fn set_from_slice(start: usize, values: &[f64]);
        fn set_from_view(start: usize, view: CompactSlice<'_>);
        fn scatter(indices: &[usize], values: &[f64]);
        fn fill(value: f64);
        fn copy_from_slice(values: &[f64]);
        fn truncate(len: usize);
        fn clear();
        fn pop() -> Option<f64>;
        fn remove(index: usize) -> f64;
        fn swap_remove(index: usize) -> f64;
        fn drain(range: impl RangeBounds<usize>) -> Drain<'_>;
        fn splice[I: IntoIterator<Item = f64>](range: impl RangeBounds<usize>, replacement: I) -> Splice<'_, I::IntoIter>;
        fn extract_if[F: FnMut(&mut f64) -> bool](range: impl RangeBounds<usize>, extract: F) -> ExtractIf<'_, F>;
        fn shrink_to(min_capacity: usize);
        fn swap(a: usize, b: usize);
        fn rotate_left(count: usize);
        fn rotate_right(count: usize);
        fn copy_within(from: impl RangeBounds<usize>, to: usize);
        fn recompress_with(options: Options) -> bool;
    }

    /// The number of values.
    #[inline]
    pub fn len(&self) -> usize {
        (**self).len()
    }

    /// Whether there are no values.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}
