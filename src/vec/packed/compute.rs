//! [`PackedVec::compute`].

use std::collections::TryReserveError;

use super::PackedVec;
use crate::storage::Refusal;
use crate::vec::build::ensure_room_to_build;
use crate::vec::view::{Formula, SHORTEST_ENCODED};
use crate::vec::{CompactSlice, Options};

impl PackedVec {
    /// Computes a formula of any number of views in one pass, with no temporary vectors.
    ///
    /// `f` is called for one block of places after another, in order. It gets the values of each input at those places, and a block
    /// of zeros to fill with the results. How long the blocks are is not fixed, but none is empty. `f` may keep state between
    /// calls, as for a running sum, and may use the vectors that are viewed.
    ///
    /// Only the result is encoded, so a comparison gives a mask of 1 bit a value, or 2 with NA. A result of under 64 values stays
    /// plain, as codes would save next to nothing. With no inputs it is empty.
    ///
    /// ```
    /// use compact_vec::PackedVec;
    ///
    /// let miles: PackedVec = (0..1000).map(|n| f64::from(200 + n % 7 * 100)).collect();
    /// let minutes: PackedVec = (0..1000).map(|n| f64::from(40 + n % 11 * 10)).collect();
    /// let is_fast = PackedVec::compute(&[miles.view(..), minutes.view(..)], |inputs, out| {
    ///     for ((out, miles), minutes) in out.iter_mut().zip(inputs[0]).zip(inputs[1]) {
    ///         *out = f64::from(miles / minutes * 60.0 > 1000.0);
    ///     }
    /// });
    /// assert_eq!((is_fast.bits(), miles.filter_by(&is_fast).min()), (1, Some(700.0)));
    /// ```
    ///
    /// # Panics
    ///
    /// If the lengths differ, before `f` is called.
    #[inline]
    #[track_caller]
    pub fn compute(inputs: &[CompactSlice<'_>], f: impl FnMut(&[&[f64]], &mut [f64])) -> PackedVec {
        let mut vec = PackedVec::new();
        vec.fill_with_formula(&Formula::over(inputs), f).unwrap_or_else(|refusal| refusal.raise());
        vec
    }

    /// As [`compute`](Self::compute).
    ///
    /// ```
    /// let v = compact_vec::packed_vec![1.5, 2.0];
    /// let copy = compact_vec::PackedVec::try_compute(&[v.view(..)], |inputs, out| out.copy_from_slice(inputs[0]))?;
    /// assert_eq!(copy, [1.5, 2.0]);
    /// # Ok::<(), std::collections::TryReserveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the system refuses the room for the new vector, or for the work of making it.
    #[track_caller]
    pub fn try_compute(
        inputs: &[CompactSlice<'_>],
        f: impl FnMut(&[&[f64]], &mut [f64]),
    ) -> Result<PackedVec, TryReserveError> {
        let formula = Formula::over(inputs);
        if formula.len >= SHORTEST_ENCODED {
            ensure_room_to_build(formula.len)?;
        }
        let mut vec = PackedVec::new();
        vec.fill_with_formula(&formula, f)?;
        Ok(vec)
    }

    /// It fills a new vector where that is, since moving a short one would take as long as making it.
    #[inline(always)]
    fn fill_with_formula(
        &mut self,
        formula: &Formula<'_>,
        f: impl FnMut(&[&[f64]], &mut [f64]),
    ) -> Result<(), Refusal> {
        if formula.len < SHORTEST_ENCODED {
            return formula.plain(&mut self.repr, f);
        }
        formula.encoded(Options::packed(), f).map(|repr| self.repr = repr)
    }
}
