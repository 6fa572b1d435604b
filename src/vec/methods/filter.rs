//! Removing the values that a closure picks.

use std::fmt;
use std::ops::RangeBounds;

use crate::kernel::BLOCK;
use crate::vec::CompactVec;
use crate::vec::plan::Occasion;

/// A pass that moves the values it keeps down over those it drops. Dropping it closes the gap between the two, so a
/// panic leaves the values not yet seen in place, as on `Vec`.
struct Sieve<'a> {
    vec: &'a mut CompactVec,
    kept: usize,
    next: usize,
    /// The bits in an element before the pass. If the pass widens the codes, narrower ones are looked for at its end.
    bits: usize,
}

impl<'a> Sieve<'a> {
    fn new(vec: &'a mut CompactVec, start: usize) -> Sieve<'a> {
        Sieve { bits: vec.repr.element_bits(), vec, kept: start, next: start }
    }

    /// Shows the next value to `keep`, which may change it, and returns it if it is dropped.
    #[inline]
    fn step(&mut self, keep: impl FnOnce(&mut f64) -> bool) -> Option<f64> {
        let mut value = self.vec.at(self.next);
        let keep = keep(&mut value);
        self.advance(keep, value);
        (!keep).then_some(value)
    }

    #[inline]
    fn advance(&mut self, keep: bool, value: f64) {
        if keep {
            self.vec.repr.fill_from(self.next, self.kept..self.kept + 1);
            self.vec.update(self.kept, value);
            self.kept += 1;
        }
        self.next += 1;
    }

    /// Keeps or drops the next `keeps.len()` values, as `keeps` says. The codes are moved without being decoded.
    fn advance_by(&mut self, keeps: &[bool]) {
        let (repr, passed) = (&mut self.vec.repr, self.next..self.next + keeps.len());
        if !keeps.iter().fold(true, |all, &keep| all & keep) {
            self.kept += repr.keep(self.next, keeps, self.kept);
        } else {
            if self.kept < self.next {
                repr.copy_within(passed.clone(), self.kept);
            }
            self.kept += keeps.len();
        }
        self.next = passed.end;
    }
}

impl Drop for Sieve<'_> {
    fn drop(&mut self) {
        self.vec.close_gap(self.kept..self.next);
        self.vec.repr.review(Occasion::Overwritten { count: self.vec.len(), bits: self.bits });
    }
}

/// Whether to keep each of the next `count` values of a [`Sieve`]. The values are moved when this is dropped, so the
/// answers that the user's closure has given take effect even if it then panics.
struct Verdicts<'a, 'b> {
    sieve: &'a mut Sieve<'b>,
    keeps: &'a mut [bool; BLOCK],
    count: usize,
}

impl Drop for Verdicts<'_, '_> {
    #[inline]
    fn drop(&mut self) {
        self.sieve.advance_by(&self.keeps[..self.count]);
    }
}

impl CompactVec {
    /// Keeps only the values for which `keep` is true.
    pub fn retain(&mut self, mut keep: impl FnMut(&f64) -> bool) {
        let (mut sieve, mut block, mut keeps) = (Sieve::new(self, 0), [0.0; BLOCK], [false; BLOCK]);
        while sieve.next < sieve.vec.len() {
            let values = &mut block[..BLOCK.min(sieve.vec.len() - sieve.next)];
            sieve.vec.repr.decode_unshared(sieve.next, values);
            let mut verdicts = Verdicts { sieve: &mut sieve, keeps: &mut keeps, count: 0 };
            for (verdict, value) in verdicts.keeps.iter_mut().zip(&*values) {
                *verdict = keep(value);
                verdicts.count += 1;
            }
        }
    }

    /// As [`retain`](Self::retain), but `keep` may change the value. The vector stays compact if the results allow, as
    /// in [`map_in_place`](Self::map_in_place).
    pub fn retain_mut(&mut self, mut keep: impl FnMut(&mut f64) -> bool) {
        let mut sieve = Sieve::new(self, 0);
        while sieve.next < sieve.vec.len() {
            sieve.step(&mut keep);
        }
    }

    /// Removes each value that equals, by `==`, the one kept before it.
    pub fn dedup(&mut self) {
        // Comparing with the previous value is enough even if that was removed, as it then equals the last one kept.
        let mut previous = f64::NAN;
        self.retain(move |&value| std::mem::replace(&mut previous, value) != value);
    }

    /// As [`Vec::dedup_by_key`].
    pub fn dedup_by_key<K: PartialEq>(&mut self, mut key: impl FnMut(&mut f64) -> K) {
        self.dedup_by(|value, previous| key(value) == key(previous));
    }

    /// As [`Vec::dedup_by`].
    pub fn dedup_by(&mut self, mut same: impl FnMut(&mut f64, &mut f64) -> bool) {
        let mut sieve = Sieve::new(self, 1);
        while sieve.next < sieve.vec.len() {
            let (mut value, mut previous) = (sieve.vec.at(sieve.next), sieve.vec.at(sieve.kept - 1));
            let keep = !same(&mut value, &mut previous);
            sieve.vec.update(sieve.kept - 1, previous);
            sieve.advance(keep, value);
        }
    }

    /// As [`Vec::extract_if`].
    ///
    /// # Panics
    ///
    /// If `range` is out of bounds.
    #[track_caller]
    pub fn extract_if<F: FnMut(&mut f64) -> bool>(
        &mut self,
        range: impl RangeBounds<usize>,
        extract: F,
    ) -> ExtractIf<'_, F> {
        let range = self.view(range).range();
        ExtractIf { sieve: Sieve::new(self, range.start), end: range.end, extract }
    }
}

/// The iterator of [`CompactVec::extract_if`].
#[must_use = "iterators are lazy; use `retain` to remove values without looking at them"]
pub struct ExtractIf<'a, F> {
    sieve: Sieve<'a>,
    end: usize,
    extract: F,
}

impl<F: FnMut(&mut f64) -> bool> Iterator for ExtractIf<'_, F> {
    type Item = f64;

    fn next(&mut self) -> Option<f64> {
        (self.sieve.next..self.end).find_map(|_| self.sieve.step(|value| !(self.extract)(value)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.end - self.sieve.next))
    }
}

impl<F> fmt::Debug for ExtractIf<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExtractIf").finish_non_exhaustive()
    }
}
