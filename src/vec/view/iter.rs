//! Iterators by value. They decode a block, unlock and only then yield, so a loop's body may expand the vector.

use std::mem;
use std::ops::Range;

use super::CompactSlice;
use crate::kernel::SHORT_RUN;
use crate::vec::CompactVec;

/// The most values decoded at a time. An iterator begins with fewer, as it may be dropped early.
const AHEAD: usize = 1024;

/// `next` reads up to this many values one by one, as a block on the heap would take longer to get.
const READ_SINGLY: usize = 8;

/// A position in a view, from both ends.
///
/// The block is on the heap, and nothing here is passed by reference to a function that is not inlined, so that
/// the rest can stay in registers.
#[derive(Clone, Debug)]
pub(in crate::vec) struct Cursor {
    /// The values just before `later`, of which those from the position `next` are still to yield.
    ahead: Vec<f64>,
    next: usize,
    /// The indices to yield after those.
    later: Range<usize>,
}

impl Cursor {
    #[inline]
    pub fn new(range: Range<usize>) -> Cursor {
        Cursor { ahead: Vec::new(), next: 0, later: range }
    }

    /// The indices still to yield.
    #[inline]
    pub fn rest(&self) -> Range<usize> {
        self.later.start - (self.ahead.len() - self.next)..self.later.end
    }

    /// Gives up the indices that `skip` takes from either end of the rest.
    #[inline]
    pub fn skip<R>(&mut self, skip: impl FnOnce(&mut Range<usize>) -> R) -> R {
        let (mut rest, first) = (self.rest(), self.later.start - self.ahead.len());
        let result = skip(&mut rest);
        self.later = self.later.start.clamp(rest.start, rest.end)..rest.end;
        self.ahead.truncate(if rest.start < self.later.start { self.later.start - first } else { 0 });
        self.next = self.ahead.len() - (self.later.start - rest.start);
        result
    }

    #[inline]
    pub fn next<'a>(&mut self, view: impl FnOnce() -> CompactSlice<'a>) -> Option<f64> {
        if let Some(&value) = self.ahead.get(self.next) {
            self.next += 1;
            return Some(value);
        }
        if self.later.is_empty() {
            return None;
        }
        let value;
        (self.ahead, value) = decode_ahead(view(), self.later.clone(), mem::take(&mut self.ahead));
        (self.next, self.later.start) = (self.ahead.len().min(1), self.later.start + self.ahead.len().max(1));
        Some(value)
    }

    /// Folds the rest from the first value on, or with `BACKWARDS` from the last.
    #[inline]
    pub fn fold<const BACKWARDS: bool, B>(
        mut self,
        view: CompactSlice<'_>,
        first: B,
        mut fold: impl FnMut(B, f64) -> B,
    ) -> B {
        let mut fold_slice = |total: B, values: &[f64]| match BACKWARDS {
            true => values.iter().copied().rfold(total, &mut fold),
            false => values.iter().copied().fold(total, &mut fold),
        };
        let rest = view.view(self.rest());
        if let Some(values) = rest.as_plain() {
            return fold_slice(first, values);
        }
        if rest.len() <= SHORT_RUN {
            let values = &mut [0.0; SHORT_RUN][..rest.len()];
            rest.decode_few(values);
            return fold_slice(first, values);
        }
        self.ahead.resize(rest.len().min(AHEAD), 0.0);
        let fold_chunk = |total: B, chunk: CompactSlice<'_>| {
            let block = &mut self.ahead[..chunk.len()];
            chunk.decode_into(0, block);
            fold_slice(total, block)
        };
        if BACKWARDS {
            rest.chunks(AHEAD).rfold(first, fold_chunk)
        } else {
            rest.chunks(AHEAD).fold(first, fold_chunk)
        }
    }
}

/// `block` with values from the front of `rest`, or none if those are few, and the first of them.
#[cold]
#[inline(never)]
fn decode_ahead(view: CompactSlice<'_>, rest: Range<usize>, mut block: Vec<f64>) -> (Vec<f64>, f64) {
    if rest.len() <= READ_SINGLY {
        block.clear();
        return (block, view.at(rest.start));
    }
    let count = rest.len().min((4 * block.len()).clamp(64, AHEAD));
    if block.is_empty() {
        // That is quicker than letting `resize` find that there is no room yet.
        block = Vec::with_capacity(count);
    }
    block.resize(count, 0.0);
    view.decode_into(rest.start, &mut block);
    let first = block[0];
    (block, first)
}

/// Implements the iterator traits for a type with a `cursor` over the view that `$values` gives of `$this`.
macro_rules! cursor_iterator {
    ($name:ty, $this:ident => $values:expr) => {
        impl Iterator for $name {
            type Item = f64;

            #[inline]
            fn next(&mut self) -> Option<f64> {
                let $this = self;
                $this.cursor.next(|| $values)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.cursor.rest().size_hint()
            }

            #[inline]
            fn nth(&mut self, n: usize) -> Option<f64> {
                let $this = self;
                let index = $this.cursor.skip(|rest| rest.nth(n))?;
                $values.get(index)
            }

            fn count(self) -> usize {
                self.len()
            }

            fn last(mut self) -> Option<f64> {
                self.next_back()
            }

            #[inline]
            fn fold<B, F: FnMut(B, f64) -> B>(mut self, first: B, fold: F) -> B {
                let $this = &mut self;
                std::mem::replace(&mut $this.cursor, Cursor::new(0..0)).fold::<false, B>($values, first, fold)
            }
        }

        impl DoubleEndedIterator for $name {
            #[inline]
            fn next_back(&mut self) -> Option<f64> {
                self.nth_back(0)
            }

            #[inline]
            fn nth_back(&mut self, n: usize) -> Option<f64> {
                let $this = self;
                let index = $this.cursor.skip(|rest| rest.nth_back(n))?;
                $values.get(index)
            }

            #[inline]
            fn rfold<B, F: FnMut(B, f64) -> B>(mut self, first: B, fold: F) -> B {
                let $this = &mut self;
                std::mem::replace(&mut $this.cursor, Cursor::new(0..0)).fold::<true, B>($values, first, fold)
            }
        }

        impl ExactSizeIterator for $name {}

        impl std::iter::FusedIterator for $name {}

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let $this = self;
                $values.view($this.cursor.rest()).fmt(f)
            }
        }
    };
}
pub(in crate::vec) use cursor_iterator;

/// The iterator of [`CompactVec::iter`] and [`CompactSlice::iter`].
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Iter<'a> {
    view: CompactSlice<'a>,
    cursor: Cursor,
}

/// The iterator that consumes a [`CompactVec`].
#[derive(Clone)]
pub struct IntoIter {
    vec: CompactVec,
    cursor: Cursor,
}

cursor_iterator!(Iter<'_>, this => this.view);
cursor_iterator!(IntoIter, this => this.vec.view(..));

impl<'a> CompactSlice<'a> {
    /// The values in order, as `f64` rather than `&f64`.
    #[inline]
    pub fn iter(self) -> Iter<'a> {
        Iter { view: self, cursor: Cursor::new(0..self.len()) }
    }
}

impl<'a> IntoIterator for CompactSlice<'a> {
    type Item = f64;
    type IntoIter = Iter<'a>;

    #[inline]
    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}

impl<'a> IntoIterator for &CompactSlice<'a> {
    type Item = f64;
    type IntoIter = Iter<'a>;

    #[inline]
    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}

impl<'a> IntoIterator for &'a CompactVec {
    type Item = f64;
    type IntoIter = Iter<'a>;

    #[inline]
    fn into_iter(self) -> Iter<'a> {
        self.view(..).iter()
    }
}

impl IntoIterator for CompactVec {
    type Item = f64;
    type IntoIter = IntoIter;

    #[inline]
    fn into_iter(self) -> IntoIter {
        IntoIter { cursor: Cursor::new(0..self.len()), vec: self }
    }
}
