//! Finding out which type an index has, where only `SliceIndex` is known of it.

use std::any::TypeId;
use std::ops::{Range, RangeFrom, RangeTo};

/// The kinds of index that need not expand a vector.
pub(crate) enum KnownIndex<'a> {
    One(&'a mut usize),
    Range(&'a mut Range<usize>),
    From(&'a mut RangeFrom<usize>),
    To(&'a mut RangeTo<usize>),
    Other,
}

impl<'a> KnownIndex<'a> {
    /// The tests are settled when the caller is compiled.
    #[inline(always)]
    pub fn of<I>(index: &'a mut I) -> KnownIndex<'a> {
        let (id, index) = (typeid::of::<I>(), &raw mut *index);
        // SAFETY: `typeid` ignores only lifetimes, and these types have none. So `I` is the type that it is cast to.
        unsafe {
            if id == TypeId::of::<usize>() {
                KnownIndex::One(&mut *index.cast())
            } else if id == TypeId::of::<Range<usize>>() {
                KnownIndex::Range(&mut *index.cast())
            } else if id == TypeId::of::<RangeFrom<usize>>() {
                KnownIndex::From(&mut *index.cast())
            } else if id == TypeId::of::<RangeTo<usize>>() {
                KnownIndex::To(&mut *index.cast())
            } else {
                KnownIndex::Other
            }
        }
    }
}
