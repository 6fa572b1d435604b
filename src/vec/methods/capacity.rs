//! Reserving and returning room, and copying a vector into room of its own.

use std::collections::TryReserveError;

use crate::code::Selection;
use crate::storage::Refusal;
use crate::vec::CompactVec;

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
        self.repr.capacity()
    }

    /// Makes room for at least `additional` more values, at least doubling the capacity if it has to grow. A short
    /// vector under [`Options::smallest`](crate::Options::smallest) or `packed` grows by a sixteenth instead.
    ///
    /// # Panics
    ///
    /// If the capacity would exceed `isize::MAX` bytes. If the system refuses the room, it aborts as `Vec` does.
    #[inline]
    pub fn reserve(&mut self, additional: usize) {
        self.repr.make_room(additional, true).unwrap_or_else(|refusal| refusal.raise());
    }

    /// As [`reserve`](Self::reserve), but growing only as far as asked, to whole pages.
    #[inline]
    pub fn reserve_exact(&mut self, additional: usize) {
        self.repr.make_room(additional, false).unwrap_or_else(|refusal| refusal.raise());
    }

    /// As [`reserve`](Self::reserve).
    ///
    /// # Errors
    ///
    /// If the capacity overflows or the system refuses the room. The vector is then unchanged.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        Ok(self.repr.make_room(additional, true)?)
    }

    /// As [`reserve_exact`](Self::reserve_exact).
    ///
    /// # Errors
    ///
    /// If the capacity overflows or the system refuses the room. The vector is then unchanged.
    pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), TryReserveError> {
        Ok(self.repr.make_room(additional, false)?)
    }

    /// Gives up the room past the length, and returns its pages to the system. The vector may move. Outliers and
    /// dictionary entries that are no longer used are dropped.
    pub fn shrink_to_fit(&mut self) {
        self.shrink_to(0);
    }

    /// As [`shrink_to_fit`](Self::shrink_to_fit), but keeping room for `min_capacity` values.
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.repr.shrink_to(min_capacity);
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
        self.repr.copy_elements((&other.repr, 0..other.len()), Selection::All, other.len())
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
