//! The [`Builder`], through which values come in bulk, whether from a slice, an iterator, a function or another vector.
//!
//! Every new vector is made by it, so all of them begin with the same choice of codes and end with the same review.

mod replace;
mod sources;
mod target;
mod translate;

pub(super) use replace::map_in_place;
use smallvec::SmallVec;
pub(super) use sources::*;
use target::Target;
pub(super) use translate::{translated, translated_blocks};

use super::plan;
use super::repr::{Part, Repr};
use crate::code::blocks;
use crate::storage::Refusal;

/// The values that are gathered before they are encoded together.
pub(super) const BATCH: usize = 1024;

/// The values that a builder has gathered. Its owner makes this, as it is too large to be moved about.
pub(super) type Waiting = SmallVec<[f64; BATCH]>;

/// Appends `count` zeros, at most [`BATCH`]. Copying them is several times quicker than `resize`.
#[inline]
pub(super) fn lengthen(waiting: &mut Waiting, count: usize) {
    static ZEROS: [f64; BATCH] = [0.0; BATCH];
    waiting.extend_from_slice(&ZEROS[..count]);
}

/// Writes values to a vector in order. Dropping it stores those that are waiting, so a panic loses nothing.
pub(super) struct Builder<'a> {
    target: Target<'a>,
    waiting: &'a mut Waiting,
}

impl<'a> Builder<'a> {
    /// A builder that writes from `start` on, in a vector that is expected to reach the length `expected`.
    #[inline(always)]
    pub fn new(repr: &'a mut Repr, waiting: &'a mut Waiting, start: usize, expected: usize) -> Builder<'a> {
        Builder { target: Target::new(repr, start, expected), waiting }
    }

    /// How many values to gather before they are stored.
    #[inline]
    fn batch_size(&mut self) -> usize {
        if self.target.repr.awaits_codes() {
            plan::first_batch(self.target.repr.options(), BATCH)
        } else {
            BATCH
        }
    }

    /// Stores the waiting values. If the room is refused, they are dropped.
    fn flush(&mut self) -> Result<(), Refusal> {
        /// Empties the list even if storing it panics, so that it is not stored again.
        struct Taken<'a>(&'a mut Waiting);
        impl Drop for Taken<'_> {
            fn drop(&mut self) {
                self.0.clear();
            }
        }
        self.target.store(Taken(self.waiting).0)
    }

    /// Writes all that `values` gives.
    #[inline]
    pub fn iterate(&mut self, mut values: impl Iterator<Item = f64>) {
        if values.size_hint().1.is_some_and(|most| most <= self.batch_size()) {
            // Given the iterator itself, the compiler can often vectorise this loop.
            return self.waiting.extend(values);
        }
        loop {
            let size = self.batch_size();
            self.waiting.extend(values.by_ref().take(size));
            if self.waiting.len() < size {
                return;
            }
            self.flush().unwrap_or_else(|refusal| refusal.raise());
        }
    }

    /// Has `compute` give the next `count` values, up to [`BATCH`] at a time. It is told how many came before.
    pub fn compute(
        &mut self,
        count: usize,
        compute: &mut dyn FnMut(usize, &mut [f64]),
    ) -> Result<(), Refusal> {
        let mut done = 0;
        while done < count {
            let size = self.batch_size().min(count - done);
            self.gather(done, size, compute)?;
            let repr = &mut *self.target.repr;
            if size < count
                && repr.awaits_codes()
                && plan::needs_all_in_view(self.waiting, count, repr.options())
            {
                self.gather(done, count, compute)?;
            }
            done += self.waiting.len();
            self.flush()?;
        }
        Ok(())
    }

    /// Has `compute` give values until `count` are waiting. `done` is how many it gave before the first that is waiting.
    fn gather(
        &mut self,
        done: usize,
        count: usize,
        compute: &mut dyn FnMut(usize, &mut [f64]),
    ) -> Result<(), Refusal> {
        self.waiting.try_reserve_exact(count - self.waiting.len()).map_err(|_| Refusal::for_values(count))?;
        for range in blocks(self.waiting.len()..count, BATCH) {
            lengthen(self.waiting, range.len());
            compute(done + range.start, &mut self.waiting[range]);
        }
        Ok(())
    }

    /// Writes the values of another vector. Where it can, it translates their codes and decodes nothing.
    pub fn copy(&mut self, part: Part<'_>) {
        /// The values that are decoded and encoded before translating their codes is tried again.
        const DECODED: usize = 1 << 16;
        let mut done = 0;
        while done < part.len {
            if !self.target.repr.awaits_codes() {
                let end = self.target.expected.max(self.target.start + part.len - done);
                self.target.repr.reserve_to_append(end.saturating_sub(self.target.repr.len()));
                let written = self.target.repr.write_codes_of(self.target.start, part.slice(done..part.len));
                (self.target.start, done, self.target.saw_all) =
                    (self.target.start + written, done + written, false);
            }
            let count = DECODED.min(part.len - done);
            let decoded = self.compute(count, &mut |at, out| part.decode_into(done + at, out));
            decoded.unwrap_or_else(|refusal| refusal.raise());
            done += count;
        }
    }

    /// Stores the waiting values. No more will come, so no room is taken for them.
    #[inline]
    fn store_last(&mut self) {
        if !self.waiting.is_empty() {
            self.target.expected = self.target.repr.len().max(self.target.start + self.waiting.len());
            self.flush().unwrap_or_else(|refusal| refusal.raise());
        }
    }

    /// Stores what is waiting, and ends the writing.
    #[inline]
    pub fn finish(mut self) {
        let expected = self.target.expected;
        self.store_last();
        self.target.finish(expected);
    }
}

impl Drop for Builder<'_> {
    #[inline]
    fn drop(&mut self) {
        self.store_last();
    }
}
