//! `v[i]` and `v[i] = x` without expanding. The strict build has only those, and leaves out the ranges, which do expand.

use std::ops::{Index, IndexMut};
use std::panic::Location;

use super::PackedVec;
use crate::code::out_of_bounds;

impl PackedVec {
    #[inline(always)]
    #[track_caller]
    fn lend(&self, index: usize) -> &f64 {
        let repr = &self.repr;
        match repr.locate(index) {
            Some(Ok(lent)) => lent,
            Some(Err(bits)) => self.lend_copy(index, f64::from_bits(bits)),
            None => out_of_bounds(index, repr.len()),
        }
    }

    /// Lends a double that the vector keeps for the purpose. If it has too many of those, it expands.
    #[inline(never)]
    #[track_caller]
    fn lend_copy(&self, index: usize, value: f64) -> &f64 {
        match self.0.loans().lend(value, self) {
            Some(lent) => lent,
            None => &self.as_slice()[index],
        }
    }

    #[inline(always)]
    #[track_caller]
    fn lend_mut(&mut self, index: usize) -> &mut f64 {
        let repr = &mut self.repr;
        let Some(value) = repr.get(index) else { out_of_bounds(index, repr.len()) };
        if !repr.is_compact() {
            // A deferred write is counted when it is made. This one is counted now, which may make the vector compact.
            repr.count_write();
            if !repr.is_compact() {
                return self.repr.double_mut(index);
            }
        }
        self.0.defer(index, value, Location::caller())
    }
}

#[cfg(compact_vec_strict)]
impl Index<usize> for PackedVec {
    type Output = f64;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &f64 {
        self.lend(index)
    }
}

#[cfg(compact_vec_strict)]
impl IndexMut<usize> for PackedVec {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, index: usize) -> &mut f64 {
        self.lend_mut(index)
    }
}

#[cfg(not(compact_vec_strict))]
mod any_index {
    use std::mem;
    use std::slice::{self, SliceIndex};

    use super::{Index, IndexMut, PackedVec};
    use crate::storage::KnownIndex;

    /// What an index picks out of a vector.
    enum Pick {
        One(usize),
        Nothing,
        Many,
    }

    /// Unless it picks many values, this makes `index` that of the same values in a slice of just those.
    #[inline(always)]
    fn rebase<I>(index: &mut I, vec: &PackedVec) -> Pick {
        match KnownIndex::of(index) {
            KnownIndex::One(index) => return Pick::One(mem::take(index)),
            KnownIndex::Range(range) if range.start == range.end && range.end <= vec.len() => *range = 0..0,
            KnownIndex::From(range) if range.start == vec.len() => range.start = 0,
            KnownIndex::To(range) if range.end == 0 => {}
            _ if vec.is_empty() => {}
            _ => return Pick::Many,
        }
        Pick::Nothing
    }

    /// One value does not expand the vector, and nor does an empty range. Any other range **expands** it.
    impl<I: SliceIndex<[f64]>> Index<I> for PackedVec {
        type Output = I::Output;

        #[inline(always)]
        #[track_caller]
        fn index(&self, mut index: I) -> &I::Output {
            let picked = match rebase(&mut index, self) {
                Pick::One(at) => slice::from_ref(self.lend(at)),
                Pick::Nothing => &[],
                Pick::Many => self.as_slice(),
            };
            &picked[index]
        }
    }

    /// One value is written as by [`set`](crate::CompactVec::set), at the next use of the vector. A range **expands** it.
    impl<I: SliceIndex<[f64]>> IndexMut<I> for PackedVec {
        #[inline(always)]
        #[track_caller]
        fn index_mut(&mut self, mut index: I) -> &mut I::Output {
            let picked = match rebase(&mut index, self) {
                Pick::One(at) => slice::from_mut(self.lend_mut(at)),
                Pick::Nothing => &mut [],
                Pick::Many => self.as_mut_slice(),
            };
            &mut picked[index]
        }
    }
}
