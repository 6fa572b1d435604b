//! Searching and summing up.

use std::ops::{Bound, RangeBounds};

use super::column::exact;
use super::{Int, PackedInts};
use crate::code::checked_range;

impl<T: Int> PackedInts<T> {
    /// The least value, or `None` if there is none. Blocks that cannot hold it are not decoded.
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::from([3, 1, 4]).min(), Some(1));
    /// ```
    pub fn min(&self) -> Option<T> {
        self.column.extreme::<false>(T::WRAPS).map(T::from_wide)
    }

    /// The greatest value, or `None` if there is none. Blocks that cannot hold it are not decoded.
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::from([3, u64::MAX, 4]).max(), Some(u64::MAX));
    /// ```
    pub fn max(&self) -> Option<T> {
        self.column.extreme::<true>(T::WRAPS).map(T::from_wide)
    }

    /// The exact sum, in a type so wide that it never overflows. For `bool` it is the number of values that are true.
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::from([u64::MAX, 1]).sum(), 1 << 64);
    /// ```
    pub fn sum(&self) -> i128 {
        self.column.sum(T::WRAPS)
    }

    /// Whether any value is equal to `value`.
    ///
    /// ```
    /// assert!(compact_vec::PackedInts::from([3, 1, 4]).contains(&4));
    /// ```
    pub fn contains(&self, value: &T) -> bool {
        self.iter().any(|other| other == *value)
    }

    /// Fills `out` with whether each value from `start` on lies in `range`. That is a mask for [`filter`](Self::filter). Unless
    /// the vector has a dictionary, most blocks are compared without being decoded, and one that lies wholly inside or outside the
    /// range is not even read.
    ///
    /// ```
    /// let (v, mut mask) = (compact_vec::PackedInts::from([3, 1, 4, 1, 5]), [false; 5]);
    /// v.within_into(0, 2..5, &mut mask);
    /// assert_eq!(v.filter(&mask), [3, 4]);
    /// ```
    ///
    /// # Panics
    ///
    /// If there are fewer values from `start` on than `out` has places.
    #[track_caller]
    pub fn within_into(&self, start: usize, range: impl RangeBounds<T>, out: &mut [bool]) {
        checked_range(start..start.saturating_add(out.len()), self.len());
        let exact = |value: &T| exact(value.to_wide(), T::WRAPS);
        let all: [i128; 2] = if T::WRAPS { [0, u64::MAX.into()] } else { [i64::MIN.into(), i64::MAX.into()] };
        let end = |bound: Bound<&T>, inwards: i128, unbounded: i128| match bound {
            Bound::Included(value) => exact(value),
            Bound::Excluded(value) => exact(value) + inwards,
            Bound::Unbounded => unbounded,
        };
        match [end(range.start_bound(), 1, all[0]), end(range.end_bound(), -1, all[1])] {
            [low, high] if low > high => out.fill(false),
            ends => self.column.within_into(start, ends, T::WRAPS, out),
        }
    }

    /// Whether no value is less than the one before it.
    ///
    /// ```
    /// assert!(compact_vec::PackedInts::from([1, 1, 4]).is_sorted());
    /// ```
    pub fn is_sorted(&self) -> bool {
        self.iter().is_sorted()
    }

    /// The index of the first value for which `before` is false. It must be true for all values up to some index, and
    /// false for the rest.
    ///
    /// ```
    /// let times = compact_vec::PackedInts::from([10, 20, 20, 30]);
    /// assert_eq!(times.partition_point(|&time| time <= 20), 3);
    /// ```
    pub fn partition_point(&self, mut before: impl FnMut(&T) -> bool) -> usize {
        self.column.partition_point(|value| before(&T::from_wide(value)))
    }

    /// Searches a sorted vector. The result is the index of the first value that is equal to `value`, or else an error
    /// with the index at which it could be inserted.
    ///
    /// ```
    /// let times = compact_vec::PackedInts::from([10, 20, 20, 30]);
    /// assert_eq!((times.binary_search(&20), times.binary_search(&25)), (Ok(1), Err(3)));
    /// ```
    pub fn binary_search(&self, value: &T) -> Result<usize, usize> {
        let index = self.partition_point(|other| other < value);
        if self.get(index) == Some(*value) { Ok(index) } else { Err(index) }
    }
}
