//! The traits through which a program can expand a vector without naming a method, as `v[i]` does to a `CompactVec`.
//! `--cfg compact_vec_strict` leaves them out, so that the compiler lists every line that uses one.

use std::borrow::{Borrow, BorrowMut};
use std::ops::{Deref, DerefMut, Index, IndexMut};
use std::slice::{self, SliceIndex};

use crate::vec::{CompactVec, PackedVec};

/// **Expands** the vector.
impl Deref for CompactVec {
    type Target = [f64];

    #[inline]
    #[track_caller]
    fn deref(&self) -> &[f64] {
        self.as_slice()
    }
}

/// **Expands** the vector.
impl DerefMut for CompactVec {
    #[inline]
    #[track_caller]
    fn deref_mut(&mut self) -> &mut [f64] {
        self.as_mut_slice()
    }
}

/// **Expands** the vector; [`get`](CompactVec::get) does not.
impl<I: SliceIndex<[f64]>> Index<I> for CompactVec {
    type Output = I::Output;

    #[inline]
    #[track_caller]
    fn index(&self, index: I) -> &I::Output {
        &self.as_slice()[index]
    }
}

/// **Expands** the vector; [`set`](CompactVec::set) does not.
impl<I: SliceIndex<[f64]>> IndexMut<I> for CompactVec {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, index: I) -> &mut I::Output {
        &mut self.as_mut_slice()[index]
    }
}

macro_rules! slice_traits {
    ($($ours:ty),*) => {$(
        /// **Expands** the vector.
        impl AsRef<[f64]> for $ours {
            #[inline]
            #[track_caller]
            fn as_ref(&self) -> &[f64] {
                self.as_slice()
            }
        }

        /// **Expands** the vector.
        impl AsMut<[f64]> for $ours {
            #[inline]
            #[track_caller]
            fn as_mut(&mut self) -> &mut [f64] {
                self.as_mut_slice()
            }
        }

        /// **Expands** the vector.
        impl Borrow<[f64]> for $ours {
            #[inline]
            #[track_caller]
            fn borrow(&self) -> &[f64] {
                self.as_slice()
            }
        }

        /// **Expands** the vector.
        impl BorrowMut<[f64]> for $ours {
            #[inline]
            #[track_caller]
            fn borrow_mut(&mut self) -> &mut [f64] {
                self.as_mut_slice()
            }
        }

        /// **Expands** the vector; [`map_in_place`](CompactVec::map_in_place) does not.
        impl<'a> IntoIterator for &'a mut $ours {
            type Item = &'a mut f64;
            type IntoIter = slice::IterMut<'a, f64>;

            #[inline]
            #[track_caller]
            fn into_iter(self) -> slice::IterMut<'a, f64> {
                self.as_mut_slice().iter_mut()
            }
        }
    )*};
}

slice_traits!(CompactVec, PackedVec);
