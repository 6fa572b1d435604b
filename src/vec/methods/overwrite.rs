//! Replacing values, with no change of length.

use crate::vec::plan::Occasion;
use crate::vec::{CompactSlice, CompactVec, build};

impl CompactVec {
    /// Replaces the value at `index`. It takes the place of `v[index] = value`, which would expand the vector.
    ///
    /// ```
    /// let mut v = compact_vec::compact_vec![1.5, 2.0];
    /// v.set(1, 7.25);
    /// assert!(v == [1.5, 7.25] && v.is_compact());
    /// ```
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    #[inline]
    #[track_caller]
    pub fn set(&mut self, index: usize, value: f64) {
        self.repr.set(index, value);
    }

    /// Replaces the values from `start` on with `values`.
    ///
    /// ```
    /// let mut v = compact_vec::compact_vec![0.0; 4];
    /// v.set_from_slice(1, &[1.5, 2.5]);
    /// assert_eq!(v, [0.0, 1.5, 2.5, 0.0]);
    /// ```
    ///
    /// # Panics
    ///
    /// If they would reach past the end, before anything is written.
    #[track_caller]
    pub fn set_from_slice(&mut self, start: usize, values: &[f64]) {
        self.view(start..start.saturating_add(values.len()));
        if values.len() == self.len() && self.is_compact() {
            self.clear();
            self.extend_from_slice(values);
        } else {
            self.repr.write(start, values, self.repr.len());
            self.repr.count_writes(values.len());
        }
    }

    /// Replaces the values from `start` on with those of `view`, without expanding either.
    ///
    /// ```
    /// use compact_vec::compact_vec;
    ///
    /// let (mut v, other) = (compact_vec![0.0; 3], compact_vec![1.5, 2.5, 3.5]);
    /// v.set_from_view(0, other.view(1..));
    /// assert_eq!(v, [2.5, 3.5, 0.0]);
    /// ```
    ///
    /// # Panics
    ///
    /// If they would reach past the end, before anything is written.
    #[track_caller]
    pub fn set_from_view(&mut self, start: usize, view: CompactSlice<'_>) {
        self.view(start..start.saturating_add(view.len()));
        let bits = self.repr.element_bits();
        match view.stored() {
            Err(values) => self.set_from_slice(start, values),
            Ok(_) if view.len() == self.len() && self.is_compact() => {
                self.clear();
                self.extend_from_view(view);
            }
            Ok(part) => {
                build::write_part(&mut self.repr, start, part);
                self.repr.review(Occasion::Overwritten { count: view.len(), bits });
            }
        }
    }

    /// Replaces the value at each of `indices` with the one at the same place in `values`, in order, so that the last write to a
    /// place stays. If some values do not fit, the codes change once for all of them, where [`set`](Self::set) might change
    /// them for each.
    ///
    /// ```
    /// let mut v = compact_vec::packed_vec![0.0; 4];
    /// v.scatter(&[3, 0, 3], &[1.5, 2.25, 4.0]);
    /// assert!(v == [2.25, 0.0, 0.0, 4.0] && v.is_compact());
    /// ```
    ///
    /// # Panics
    ///
    /// If the two differ in length or an index is out of range, before anything is written.
    #[track_caller]
    pub fn scatter(&mut self, indices: &[usize], values: &[f64]) {
        let (places, count) = (indices.len(), values.len());
        assert!(places == count, "length mismatch: {places} indices and {count} values");
        self.view(..).check_indices(indices);
        self.repr.scatter(indices, values);
    }

    /// Replaces every value with `value`.
    pub fn fill(&mut self, value: f64) {
        self.repr.fill(value);
    }

    /// Replaces all the values with `values`.
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    #[track_caller]
    pub fn copy_from_slice(&mut self, values: &[f64]) {
        self.check_same_len(values);
        self.set_from_slice(0, values);
    }

    /// The same as [`copy_from_slice`](Self::copy_from_slice).
    #[track_caller]
    pub fn clone_from_slice(&mut self, values: &[f64]) {
        self.copy_from_slice(values);
    }

    /// Exchanges all the values with those of `other`.
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    #[track_caller]
    pub fn swap_with_slice(&mut self, other: &mut [f64]) {
        self.check_same_len(other);
        let mut other = other.iter_mut();
        self.map_in_place(|value| other.next().map_or(value, |theirs| std::mem::replace(theirs, value)));
    }

    #[track_caller]
    fn check_same_len(&self, slice: &[f64]) {
        assert!(
            self.len() == slice.len(),
            "length mismatch: the vector has {} values and the slice {}",
            self.len(),
            slice.len()
        );
    }

    /// Replaces each value with what `map` makes of it, from first to last. It takes the place of `iter_mut`, which
    /// would expand the vector.
    ///
    /// A compact vector stays compact if the results allow. If its codes have more than 16 bits, and no scheme holds both
    /// the old values and the new, it is expanded for the duration of the call.
    ///
    /// ```
    /// let mut v = compact_vec::compact_vec![1.5, -2.0];
    /// v.map_in_place(f64::abs);
    /// assert!(v == [1.5, 2.0] && v.is_compact());
    /// ```
    pub fn map_in_place(&mut self, mut map: impl FnMut(f64) -> f64) {
        build::map_in_place(&mut self.repr, &mut |block| {
            block.iter_mut().for_each(|value| *value = map(*value))
        });
    }

    /// Replaces each value with the next from `next`, as [`map_in_place`](Self::map_in_place) does.
    pub fn fill_with(&mut self, mut next: impl FnMut() -> f64) {
        self.map_in_place(|_| next());
    }
}
