//! Reserving room and giving it back.

use super::{Blocked, Contents, Repr};
use crate::scheme::Literals;
use crate::storage::Refusal;
use crate::vec::plan;

impl Repr {
    #[inline]
    pub fn capacity(&self) -> usize {
        self.storage.capacity()
    }

    /// Makes room for `additional` values that are about to be appended.
    #[inline]
    pub fn reserve_to_append(&mut self, additional: usize) {
        self.try_reserve_to_append(additional).unwrap_or_else(|refusal| refusal.raise());
    }

    #[inline]
    pub fn try_reserve_to_append(&mut self, additional: usize) -> Result<(), Refusal> {
        if additional > self.capacity() - self.len() { self.grow(additional, true, true) } else { Ok(()) }
    }

    /// Makes room for `additional` more values, and if it has to grow and `with_spare`, for further ones.
    #[inline]
    pub fn make_room(&mut self, additional: usize, with_spare: bool) -> Result<(), Refusal> {
        if additional <= self.capacity() - self.len() {
            Ok(())
        } else {
            self.grow(additional, with_spare, false)
        }
    }

    /// Raises the capacity to hold `additional` more values, and further if `with_spare`. `is_filled` says that the
    /// additional places are about to be written.
    #[inline]
    fn grow(&mut self, additional: usize, with_spare: bool, is_filled: bool) -> Result<(), Refusal> {
        let (capacity, needed) =
            (self.capacity(), self.len().checked_add(additional).ok_or(Refusal::Overflow)?);
        let roomy = if with_spare { plan::spare_capacity(capacity, self.options()) } else { 0 };
        let soon_len = if is_filled { needed } else { 0 };
        // A vector that nearly fills the memory cannot double. If that is refused, it grows by a sixteenth.
        let has_grown = roomy > needed && self.storage.try_set_capacity(roomy, soon_len).is_ok();
        let modest = if roomy > needed { needed.max(capacity + capacity / 16) } else { needed };
        if has_grown { Ok(()) } else { self.storage.try_set_capacity(modest, soon_len) }
    }

    /// Gives up the room past the length and `min_capacity`, and the literals that are no longer used.
    pub fn shrink_to(&mut self, min_capacity: usize) {
        if min_capacity.max(self.len()) < self.capacity() {
            // Shrinking may need a new allocation. If the system refuses that, the vector keeps the one that it has.
            let _ = self.storage.try_set_capacity(min_capacity, 0);
        }
        self.drop_stale_blocks();
        self.blocked_mut().into_iter().for_each(Blocked::shrink);
        let live = plan::live_literals(self.source_unshared());
        if self.has_codes() && live.len() < self.codec().literals().len() {
            self.keep_literals(&live);
            self.reset_literal_limit(self.len(), false);
        }
        self.storage.release_unused();
    }

    /// Gets pages ready for the places up to `len`, which are about to be written.
    #[inline]
    pub fn prefault(&mut self, len: usize) {
        self.storage.prefault(len);
    }

    /// Returns the pages past the last element to the system.
    pub fn release_unused(&mut self) {
        self.storage.release_unused();
    }

    /// Frees all that reading does not need: those pages, and the index of the literals, which the next write makes again. A
    /// short vector that has room only for its codes moves to a smaller allocation if they have become narrower.
    #[inline]
    pub fn give_back_room(&mut self) {
        // If the system refuses the smaller allocation, the vector keeps the one that it has.
        let _ = self.storage.set_tight(plan::is_tight(self.options()));
        self.storage.release_unused();
        self.shrink_literals();
        self.blocked_mut().into_iter().for_each(Blocked::shrink);
    }

    pub(super) fn shrink_literals(&mut self) {
        if let Contents::Coded(codec) = &mut self.contents
            && let Some(limit) = codec.literal_table().map(Literals::limit)
        {
            // This also ends a sparse index, so that the next one is of the usual size.
            codec.allow_literals(limit, self.storage.len()).shrink();
        }
    }
}
