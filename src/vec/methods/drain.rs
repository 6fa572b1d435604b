//! Removing or replacing a range through an iterator.

use std::fmt;
use std::ops::{Range, RangeBounds};

use crate::vec::CompactVec;
use crate::vec::view::iter::{Cursor, cursor_iterator};

/// The iterator of [`CompactVec::drain`].
pub struct Drain<'a> {
    vec: &'a mut CompactVec,
    cursor: Cursor,
    gap: Range<usize>,
}

cursor_iterator!(Drain<'_>, this => this.vec.view(..));

impl Drop for Drain<'_> {
    fn drop(&mut self) {
        self.vec.close_gap(self.gap.clone());
    }
}

/// The iterator of [`CompactVec::splice`].
pub struct Splice<'a, I: Iterator<Item = f64>> {
    drain: Drain<'a>,
    replacement: I,
}

impl<I: Iterator<Item = f64>> Iterator for Splice<'_, I> {
    type Item = f64;

    fn next(&mut self) -> Option<f64> {
        self.drain.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.drain.size_hint()
    }
}

impl<I: Iterator<Item = f64>> DoubleEndedIterator for Splice<'_, I> {
    fn next_back(&mut self) -> Option<f64> {
        self.drain.next_back()
    }
}

impl<I: Iterator<Item = f64>> ExactSizeIterator for Splice<'_, I> {}

impl<I: Iterator<Item = f64>> fmt::Debug for Splice<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Splice").field("drain", &self.drain).finish_non_exhaustive()
    }
}

impl<I: Iterator<Item = f64>> Drop for Splice<'_, I> {
    fn drop(&mut self) {
        /// Moves what was appended, even by an iterator that then panicked, to before the `tail`.
        struct Placement<'a> {
            vec: &'a mut CompactVec,
            tail: Range<usize>,
        }

        impl Drop for Placement<'_> {
            fn drop(&mut self) {
                self.vec.repr.rotate_left(self.tail.start, self.tail.len());
            }
        }

        // The drain, which is dropped after this, closes whatever is left of the gap.
        let Drain { vec, gap, .. } = &mut self.drain;
        if gap.end == vec.len() {
            vec.truncate(std::mem::take(gap).start);
            return vec.extend(&mut self.replacement);
        }
        // Writing the replacement may make the vector choose new codes. The removed values must not affect that choice,
        // so they are first overwritten with copies of the value that follows them.
        vec.repr.fill_from(gap.end, gap.clone());
        while gap.start < gap.end {
            let Some(value) = self.replacement.next() else { return };
            vec.set(gap.start, value);
            gap.start += 1;
        }
        let placement = Placement { tail: gap.end..vec.len(), vec };
        placement.vec.extend(&mut self.replacement);
    }
}

impl CompactVec {
    /// Removes the values in `range` and yields them. They are removed when the iterator is dropped, so if it is
    /// leaked they stay.
    ///
    /// # Panics
    ///
    /// If `range` is out of bounds.
    #[track_caller]
    pub fn drain(&mut self, range: impl RangeBounds<usize>) -> Drain<'_> {
        let gap = self.view(range).range();
        Drain { vec: self, cursor: Cursor::new(gap.clone()), gap }
    }

    /// As [`drain`](Self::drain), but `replacement` takes the place of the values when the iterator is dropped.
    ///
    /// # Panics
    ///
    /// If `range` is out of bounds.
    #[track_caller]
    pub fn splice<I: IntoIterator<Item = f64>>(
        &mut self,
        range: impl RangeBounds<usize>,
        replacement: I,
    ) -> Splice<'_, I::IntoIter> {
        let replacement = replacement.into_iter();
        Splice { drain: self.drain(range), replacement }
    }
}
