//! The methods that hand out references or pointers, and so expand the vector.

use std::panic::Location;

use crate::vec::CompactVec;

impl CompactVec {
    /// Replaces the codes with plain doubles, if that has not been done. It allocates nothing and keeps the
    /// address, but for a short vector under [`Options::smallest`](crate::Options::smallest) or `packed`.
    /// Other threads may read the vector meanwhile.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.0];
    /// v.expand();
    /// assert!(v == [1.5, 2.0] && !v.is_compact());
    /// ```
    #[track_caller]
    pub fn expand(&self) {
        self.as_slice();
    }

    /// The values as a slice. **Expands** the vector.
    #[inline]
    #[track_caller]
    pub fn as_slice(&self) -> &[f64] {
        self.repr.lend(Location::caller())
    }

    /// The values as a mutable slice. **Expands** the vector.
    #[inline]
    #[track_caller]
    pub fn as_mut_slice(&mut self) -> &mut [f64] {
        self.repr.lend_mut(Location::caller())
    }

    /// A pointer to the values, valid until the vector is next borrowed mutably, moved or dropped. **Expands** the
    /// vector.
    #[inline]
    #[track_caller]
    pub fn as_ptr(&self) -> *const f64 {
        self.expand();
        // The pointer is not taken from a shared slice, as the C interface lets a sole owner write through it.
        self.repr.address().cast()
    }

    /// A pointer through which the values may be written, valid until the vector changes capacity, is emptied,
    /// recompressed or dropped. **Expands** the vector.
    #[inline]
    #[track_caller]
    pub fn as_mut_ptr(&mut self) -> *mut f64 {
        self.as_mut_slice();
        self.repr.address().cast_mut().cast()
    }
}
