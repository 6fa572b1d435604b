//! Storing the values that a builder has gathered, and the review that ends a new vector.

use crate::storage::Refusal;
use crate::vec::plan::{self, MOST_IN_VIEW, Occasion};
use crate::vec::repr::{Repr, STRIDE};

/// The vector that is written to, and how far the writing has come.
pub(super) struct Target<'a> {
    pub repr: &'a mut Repr,
    /// Where the next value that is stored goes.
    pub start: usize,
    /// The length that the vector is expected to reach.
    pub expected: usize,
    /// Whether the vector had no values and no codec to begin with.
    is_new: bool,
    /// Whether its codes were chosen with all the values so far in view.
    pub saw_all: bool,
}

impl<'a> Target<'a> {
    #[inline(always)]
    pub fn new(repr: &'a mut Repr, start: usize, expected: usize) -> Target<'a> {
        Target { is_new: repr.awaits_codes(), repr, start, expected, saw_all: true }
    }

    /// Stores `values` at the next places.
    pub fn store(&mut self, values: &[f64]) -> Result<(), Refusal> {
        let (start, end) = (self.start, self.start + values.len());
        if start == end {
            return Ok(());
        }
        let repr = &mut *self.repr;
        self.saw_all = repr.awaits_codes() && values.len() <= MOST_IN_VIEW;
        if repr.awaits_codes() {
            repr.start_with(values, self.expected.max(end))?;
        } else {
            repr.try_reserve_to_append(self.expected.max(end).saturating_sub(repr.len()))?;
            if self.is_new {
                repr.index_entries_sparsely();
            }
            repr.try_write(
                start,
                values,
                if end <= self.expected { self.expected } else { repr.likely_len(end) },
            )?;
            repr.count_writes(values.len());
        }
        // Pages are asked for after the write, as that may have settled the width.
        if (start == 0 || start / STRIDE < end / STRIDE) && self.expected > repr.len() {
            repr.prefault(self.expected.min(end + 2 * STRIDE));
        }
        self.start = end;
        Ok(())
    }

    /// Ends a writing that was first expected to reach the length `expected`. A new vector whose codes were chosen on a part of
    /// its values gets those that suit them all.
    #[inline]
    pub fn finish(&mut self, expected: usize) {
        if self.is_new && !self.saw_all {
            self.repr.review(Occasion::Filled { expected });
        }
        if self.is_new && plan::reviews_itself(self.repr.options()) {
            self.repr.give_back_room();
        } else if self.repr.len() < expected {
            self.repr.release_unused();
        }
    }
}
