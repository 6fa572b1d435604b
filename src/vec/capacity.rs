//! Reserving and returning room, and copying a vector into room of its own.

use std::collections::TryReserveError;

use super::{CompactVec, policy};
use crate::code::Selection;
use crate::storage::Refusal;

impl CompactVec {
    /// The least capacity at which room that is not written occupies no memory.
    #[cfg(feature = "csv")]
    pub(crate) const MAPPED_CAPACITY: usize = crate::storage::MAPPED_CAPACITY;

    /// An empty vector with room for `capacity` values. A large one occupies memory only as it is filled.
    ///
    /// # Panics
    ///
    /// If the capacity exceeds `isize::MAX` bytes.
    #[inline]
    pub fn with_capacity(capacity: usize) -> CompactVec {
        let mut vec = CompactVec::new();
        vec.reserve_exact(capacity);
        vec
    }

    /// The number of values, compact or not, that there is room for without moving.
    #[inline]
    pub fn capacity(&self) -> usize {
        self.storage.capacity()
    }

    /// Makes room for at least `additional` more values, at least doubling the capacity if it has to grow. A short
    /// vector under [`Options::smallest`](crate::Options::smallest) or `packed` grows by a sixteenth instead.
    ///
    /// # Panics
    ///
    /// If the capacity would exceed `isize::MAX` bytes. If the system refuses the room, it aborts as `Vec` does.
    #[inline]
    pub fn reserve(&mut self, additional: usize) {
        self.make_room(additional, true).unwrap_or_else(|refusal| refusal.raise());
    }

    /// As [`reserve`](Self::reserve), but growing only as far as asked, to whole pages.
    #[inline]
    pub fn reserve_exact(&mut self, additional: usize) {
        self.make_room(additional, false).unwrap_or_else(|refusal| refusal.raise());
    }

    /// As [`reserve`](Self::reserve).
    ///
    /// # Errors
    ///
    /// If the capacity overflows or the system refuses the room. The vector is then unchanged.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        Ok(self.make_room(additional, true)?)
    }

    /// As [`reserve_exact`](Self::reserve_exact).
    ///
    /// # Errors
    ///
    /// If the capacity overflows or the system refuses the room. The vector is then unchanged.
    pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), TryReserveError> {
        Ok(self.make_room(additional, false)?)
    }

    #[inline]
    fn make_room(&mut self, additional: usize, with_spare: bool) -> Result<(), Refusal> {
        if additional <= self.capacity() - self.len() {
            Ok(())
        } else {
            self.grow(additional, with_spare, false)
        }
    }

    /// Raises the capacity to hold `additional` more values, and further if `with_spare`. `is_filled` says that the
    /// additional places are about to be written.
    #[inline]
    pub(super) fn grow(
        &mut self,
        additional: usize,
        with_spare: bool,
        is_filled: bool,
    ) -> Result<(), Refusal> {
        let (capacity, needed) =
            (self.capacity(), self.len().checked_add(additional).ok_or(Refusal::Overflow)?);
        let roomy = if with_spare { policy::spare_capacity(capacity, self.options()) } else { 0 };
        let soon_len = if is_filled { needed } else { 0 };
        // A vector that nearly fills the memory cannot double. If that is refused, it grows by a sixteenth.
        let has_grown = roomy > needed && self.storage.try_set_capacity(roomy, soon_len).is_ok();
        let modest = if roomy > needed { needed.max(capacity + capacity / 16) } else { needed };
        if has_grown { Ok(()) } else { self.storage.try_set_capacity(modest, soon_len) }
    }

    /// Gives up the room past the length, and returns its pages to the system. The vector may move. Outliers and
    /// dictionary entries that are no longer used are dropped.
    pub fn shrink_to_fit(&mut self) {
        self.shrink_to(0);
    }

    /// As [`shrink_to_fit`](Self::shrink_to_fit), but keeping room for `min_capacity` values.
    pub fn shrink_to(&mut self, min_capacity: usize) {
        if min_capacity.max(self.len()) < self.capacity() {
            // Shrinking may need a new allocation. If the system refuses that, the vector keeps the one that it has.
            let _ = self.storage.try_set_capacity(min_capacity, 0);
        }
        if self.drop_dead_literals() > 0 {
            self.reset_literal_limit(self.len(), false);
        }
        self.storage.release_unused();
    }

    /// As [`clone`](Clone::clone).
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.0];
    /// assert_eq!(v.try_clone()?, v);
    /// # Ok::<(), std::collections::TryReserveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the system refuses the room.
    pub fn try_clone(&self) -> Result<CompactVec, TryReserveError> {
        let mut copy = CompactVec::new();
        copy.copy_all(self)?;
        Ok(copy)
    }

    fn copy_all(&mut self, other: &CompactVec) -> Result<(), Refusal> {
        self.copy_elements((other, 0..other.len()), Selection::All, other.len())
    }
}

/// The copy has the same state and options, and a compact one costs only its codes.
impl Clone for CompactVec {
    fn clone(&self) -> CompactVec {
        let mut copy = CompactVec::new();
        copy.clone_from(self);
        copy
    }

    /// It keeps the capacity.
    fn clone_from(&mut self, source: &CompactVec) {
        self.copy_all(source).unwrap_or_else(|refusal| refusal.raise());
    }
}
