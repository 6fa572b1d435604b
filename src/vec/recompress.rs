//! Making a vector compact again, or giving it other options.

use std::panic::Location;

use super::{CompactVec, Expansion, Options};
use crate::scheme::SchemeSet;

impl CompactVec {
    /// Makes the vector compact if its values allow, and returns the pages that it no longer needs to the system.
    /// Returns whether it is compact now; if not, nothing has changed.
    ///
    /// It chooses among all enabled schemes afresh and drops unused outliers and dictionary entries, so it is also
    /// worth calling on a compact vector after many changes. The address stays the same, but for a short vector under
    /// [`Options::smallest`] or [`Options::packed`].
    ///
    /// ```
    /// let mut v = compact_vec::compact_vec![1.5, std::f64::consts::PI];
    /// assert!(!v.recompress());
    /// v.pop();
    /// assert!(v.recompress());
    /// ```
    pub fn recompress(&mut self) -> bool {
        if self.is_empty() {
            self.clear();
        } else if !self.choose_afresh(self.is_compact()) {
            return false;
        }
        self.give_back_room();
        true
    }

    /// Gives the vector `options`, and then does as [`recompress`](Self::recompress). A compact vector whose values
    /// they cannot hold is expanded.
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options};
    ///
    /// let mut logs: CompactVec = (0..100_000).map(|n| f64::from(1 + n % 200).ln()).collect();
    /// assert_eq!(logs.width(), 8);
    /// assert!(logs.recompress_with(Options::smallest()));
    /// assert_eq!(logs.width(), 1);
    /// ```
    #[track_caller]
    pub fn recompress_with(&mut self, options: Options) -> bool {
        if options == self.options() {
            return self.recompress();
        }
        let loses_packing = self.options().packs && !options.packs;
        self.options = options.stored();
        let codec = self.contents.codec();
        let may_stay = !(loses_packing
            && self.scheme().is_some_and(|scheme| SchemeSet::NARROW.contains(scheme)))
            && self.scheme().is_some_and(|scheme| options.schemes.contains(scheme))
            && (options.outliers || codec.outliers().is_empty());
        if !self.is_empty() && !self.choose_afresh(may_stay) && self.is_compact() {
            self.expand_mut(Expansion::Caller { location: Location::caller() });
        }
        self.storage.set_tight(options.is_narrow()).unwrap_or_else(|refusal| refusal.raise());
        if self.is_empty() {
            self.clear();
        }
        self.storage.release_unused();
        self.is_compact()
    }

    /// Returns the pages past the last element to the system. A short vector with narrow schemes, which has room only for
    /// its codes, moves to a smaller allocation if they have become narrower.
    #[inline]
    pub(super) fn give_back_room(&mut self) {
        // If the system refuses the smaller allocation, the vector keeps the one that it has.
        let _ = self.storage.set_tight(self.options().is_narrow());
        self.storage.release_unused();
    }
}
