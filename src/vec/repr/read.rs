//! Reading values.

use std::ops::Range;

use super::{Blocked, Repr, contents};
use crate::kernel::{self, Level, Source};
use crate::storage::{self, Elements, Held};

/// Holds off expansion, so that the values can be read in bulk. Run no user code while it lives.
pub(in crate::vec) struct Reading<'a> {
    repr: &'a Repr,
    elements: storage::Reading<'a>,
    blocks: Option<Held<'a, Blocked>>,
}

impl Reading<'_> {
    #[inline(always)]
    pub fn source(&self) -> Source<'_> {
        contents::source(0, self.elements.elements(), self.repr.codec(), self.blocked())
    }

    /// The blocks, if the vector has them.
    #[inline(always)]
    pub fn blocked(&self) -> Option<&Blocked> {
        self.blocks.as_ref()?.get()
    }
}

impl Repr {
    /// The value at `index`, or `None` if that is out of range. It takes no lock.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<f64> {
        self.storage.get(
            index,
            #[inline(always)]
            |width, code| self.contents.decode_at(width, code),
            || self.contents.peek(index),
            |value| value,
        )
    }

    /// The doubles, if the vector is expanded.
    #[inline]
    pub fn values(&self) -> Option<&[f64]> {
        self.storage.values()
    }

    /// Waits for an expansion under way. A thread must not read one vector twice at once.
    #[inline(always)]
    pub fn read(&self) -> Reading<'_> {
        let elements = self.storage.read();
        let blocks =
            if let Elements::Outside(_) = elements.elements() { self.contents.hold_blocks() } else { None };
        Reading { repr: self, elements, blocks }
    }

    /// The values. It takes no lock, as `&mut self` shuts out every other thread.
    #[inline]
    pub(super) fn source_unshared(&mut self) -> Source<'_> {
        self.contents.source_unshared(0, self.storage.elements_unshared())
    }

    /// Fills `out` with the values from `start` on, with no lock.
    pub fn decode_unshared(&mut self, start: usize, out: &mut [f64]) {
        kernel::copy(Level::current(), self.source_unshared().slice(start..start + out.len()), out);
    }

    /// The values in `range`, which is within the length.
    #[inline]
    pub fn part(&self, range: Range<usize>) -> Part<'_> {
        Part { repr: self, start: range.start, len: range.len() }
    }
}

/// A range of the values of a vector, to be copied to another.
#[derive(Clone, Copy)]
pub(in crate::vec) struct Part<'a> {
    pub repr: &'a Repr,
    pub start: usize,
    pub len: usize,
}

impl<'a> Part<'a> {
    /// The values in `range`, which counts from the start of this part.
    #[inline]
    pub fn slice(self, range: Range<usize>) -> Part<'a> {
        self.repr.part(self.start + range.start..self.start + range.end)
    }

    /// Runs `read` on the values while holding off expansion, so it must run no user code.
    #[inline]
    pub fn with_source<R>(self, read: impl FnOnce(Source<'_>) -> R) -> R {
        read(self.repr.read().source().slice(self.start..self.start + self.len))
    }

    /// Fills `out` with the values from `start` on.
    pub fn decode_into(self, start: usize, out: &mut [f64]) {
        self.slice(start..start + out.len())
            .with_source(|source| kernel::copy(Level::current(), source, out));
    }
}
