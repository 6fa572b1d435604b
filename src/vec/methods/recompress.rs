//! Making a vector compact again, or giving it other options.

use std::panic::Location;

use crate::vec::{CompactVec, Options};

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
        self.repr.recompress()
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
            self.recompress()
        } else {
            self.repr.recompress_with(options, Location::caller())
        }
    }
}
