//! Iterators over the values.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use super::{Int, PackedInts};
use crate::blocks::BLOCK_LEN;

/// The indices that an iterator has yet to give, and the values near one of its ends.
#[derive(Clone)]
struct Cursor {
    rest: Range<usize>,
    /// The indices of the values that are at the start of `buffer`.
    decoded: Range<usize>,
    buffer: [i64; BLOCK_LEN],
}

impl Cursor {
    fn new(len: usize) -> Cursor {
        Cursor { rest: 0..len, decoded: 0..0, buffer: [0; BLOCK_LEN] }
    }

    /// The value at `index`, which has just been taken from `rest`.
    #[inline(always)]
    fn value<T: Int>(&mut self, of: &PackedInts<T>, index: usize) -> T {
        if !self.decoded.contains(&index) {
            // While the other end is still using the buffer, taking it over would decode a block for each value.
            if self.decoded.contains(&self.rest.start)
                || self.decoded.contains(&self.rest.end.wrapping_sub(1))
            {
                return of.get(index).expect("the index is in bounds");
            }
            self.decoded = of.column.decode_block_at(index, &mut self.buffer);
        }
        T::from_wide(self.buffer[(index - self.decoded.start) % BLOCK_LEN])
    }
}

/// An iterator over the values of a [`PackedInts`], from [`PackedInts::iter`].
///
/// ```
/// let v = compact_vec::PackedInts::from([3, 1, 4]);
/// let mut values: compact_vec::IntsIter<'_, i32> = v.iter();
/// assert_eq!((values.next(), values.next_back()), (Some(3), Some(4)));
/// ```
#[derive(Clone)]
pub struct IntsIter<'a, T: Int> {
    values: &'a PackedInts<T>,
    cursor: Cursor,
}

/// An iterator that owns a [`PackedInts`], from its `into_iter`.
///
/// ```
/// let values: compact_vec::IntsIntoIter<i32> = compact_vec::PackedInts::from([3, 1, 4]).into_iter();
/// assert_eq!(values.max(), Some(4));
/// ```
#[derive(Clone)]
pub struct IntsIntoIter<T: Int> {
    values: PackedInts<T>,
    cursor: Cursor,
}

impl<T: Int> PackedInts<T> {
    /// An iterator over the values. Skipping takes constant time, so `iter().skip(start).take(count)` reads a range.
    ///
    /// ```
    /// let v = compact_vec::PackedInts::from([3, 1, 4, 1]);
    /// assert!(v.iter().skip(1).take(2).eq([1, 4]));
    /// ```
    pub fn iter(&self) -> IntsIter<'_, T> {
        IntsIter { values: self, cursor: Cursor::new(self.len()) }
    }
}

impl<'a, T: Int> IntoIterator for &'a PackedInts<T> {
    type Item = T;
    type IntoIter = IntsIter<'a, T>;

    fn into_iter(self) -> IntsIter<'a, T> {
        self.iter()
    }
}

impl<T: Int> IntoIterator for PackedInts<T> {
    type Item = T;
    type IntoIter = IntsIntoIter<T>;

    fn into_iter(self) -> IntsIntoIter<T> {
        IntsIntoIter { cursor: Cursor::new(self.len()), values: self }
    }
}

macro_rules! iterators {
    ($($name:ident $(<$lifetime:lifetime>)?),*) => {$(
        impl<T: Int> Iterator for $name<$($lifetime,)? T> {
            type Item = T;

            #[inline]
            fn next(&mut self) -> Option<T> {
                self.cursor.rest.next().map(|index| self.cursor.value(&self.values, index))
            }

            /// One value is read without decoding its block, as the next may be far away again.
            fn nth(&mut self, skipped: usize) -> Option<T> {
                if skipped < 16 {
                    self.cursor.rest.nth(skipped).map(|index| self.cursor.value(&self.values, index))
                } else {
                    self.values.get(self.cursor.rest.nth(skipped)?)
                }
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.cursor.rest.size_hint()
            }

            fn count(self) -> usize {
                self.len()
            }

            fn last(mut self) -> Option<T> {
                self.nth_back(0)
            }

            #[inline]
            fn fold<B, F: FnMut(B, T) -> B>(mut self, mut folded: B, mut f: F) -> B {
                let Cursor { rest, buffer, .. } = &mut self.cursor;
                while rest.start < rest.end {
                    let decoded = self.values.column.decode_block_at(rest.start, buffer);
                    let values = &buffer[rest.start - decoded.start..rest.end.min(decoded.end) - decoded.start];
                    folded = values.iter().map(|&value| T::from_wide(value)).fold(folded, &mut f);
                    rest.start = decoded.end;
                }
                folded
            }
        }

        impl<T: Int> DoubleEndedIterator for $name<$($lifetime,)? T> {
            #[inline]
            fn next_back(&mut self) -> Option<T> {
                self.cursor.rest.next_back().map(|index| self.cursor.value(&self.values, index))
            }

            fn nth_back(&mut self, skipped: usize) -> Option<T> {
                self.values.get(self.cursor.rest.nth_back(skipped)?)
            }
        }

        impl<T: Int> ExactSizeIterator for $name<$($lifetime,)? T> {}

        impl<T: Int> FusedIterator for $name<$($lifetime,)? T> {}

        impl<T: Int> fmt::Debug for $name<$($lifetime,)? T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).field("rest", &self.cursor.rest).finish_non_exhaustive()
            }
        }
    )*};
}

iterators!(IntsIter<'_>, IntsIntoIter);
