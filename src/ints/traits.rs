//! The standard traits. They behave as those of `Vec<T>` do.
//!
//! `Ord` is left out, because its `min` and `max` would hide the vector's own.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::{CHUNK, Int, PackedInts};
use crate::blocks::or_abort;
use crate::code::blocks;

impl<T: Int> Default for PackedInts<T> {
    fn default() -> PackedInts<T> {
        PackedInts::new()
    }
}

impl<T: Int> Clone for PackedInts<T> {
    fn clone(&self) -> PackedInts<T> {
        or_abort(self.try_clone())
    }
}

impl<T: Int> fmt::Debug for PackedInts<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<T: Int> From<&[T]> for PackedInts<T> {
    fn from(values: &[T]) -> PackedInts<T> {
        or_abort(PackedInts::try_from_slice(values))
    }
}

impl<T: Int, const N: usize> From<[T; N]> for PackedInts<T> {
    fn from(values: [T; N]) -> PackedInts<T> {
        PackedInts::from(&values[..])
    }
}

impl<T: Int, const N: usize> From<&[T; N]> for PackedInts<T> {
    fn from(values: &[T; N]) -> PackedInts<T> {
        PackedInts::from(&values[..])
    }
}

impl<T: Int> From<Vec<T>> for PackedInts<T> {
    fn from(values: Vec<T>) -> PackedInts<T> {
        PackedInts::from(&values[..])
    }
}

impl<T: Int> From<PackedInts<T>> for Vec<T> {
    fn from(values: PackedInts<T>) -> Vec<T> {
        values.to_vec()
    }
}

/// The values are encoded as they come, so they are never all held at their full size.
impl<T: Int> FromIterator<T> for PackedInts<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> PackedInts<T> {
        let mut collected = PackedInts::new();
        collected.extend(values);
        collected.column.finish();
        collected
    }
}

impl<T: Int> Extend<T> for PackedInts<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        values.into_iter().for_each(|value| self.push(value));
    }
}

impl<'a, T: Int> Extend<&'a T> for PackedInts<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, values: I) {
        self.extend(values.into_iter().copied());
    }
}

impl<T: Int> PackedInts<T> {
    /// Whether `test` is true of all the values, which it is shown in slices, each with the index of its first.
    fn all_blocks(&self, mut test: impl FnMut(usize, &[T]) -> bool) -> bool {
        let buffer = &mut [T::default(); CHUNK];
        blocks(0..self.len(), CHUNK).all(|part| {
            self.decode_into(part.start, &mut buffer[..part.len()]);
            test(part.start, &buffer[..part.len()])
        })
    }
}

impl<T: Int> PartialEq for PackedInts<T> {
    fn eq(&self, other: &PackedInts<T>) -> bool {
        let theirs = &mut [T::default(); CHUNK];
        self.len() == other.len()
            && self.all_blocks(|start, ours| {
                other.decode_into(start, &mut theirs[..ours.len()]);
                *ours == theirs[..ours.len()]
            })
    }
}

impl<T: Int> Eq for PackedInts<T> {}

/// Compares with types that can be indexed as a slice.
macro_rules! equal_to_slices {
    ($([$($generics:tt)*] $other:ty),*) => {$(
        impl<T: Int, $($generics)*> PartialEq<$other> for PackedInts<T> {
            fn eq(&self, other: &$other) -> bool {
                self.len() == other.len() && self.all_blocks(|start, ours| *ours == other[start..][..ours.len()])
            }
        }
    )*};
}

equal_to_slices!([] [T], [] &[T], [] Vec<T>, [const N: usize] [T; N], [const N: usize] &[T; N]);

impl<T: Int> PartialOrd for PackedInts<T> {
    fn partial_cmp(&self, other: &PackedInts<T>) -> Option<Ordering> {
        Some(self.iter().cmp(other))
    }
}

/// Equal vectors have the same hash, however they are stored.
impl<T: Int> Hash for PackedInts<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        self.for_each_block(.., |values| T::hash_slice(values, state));
    }
}
