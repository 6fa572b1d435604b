//! What the search for the smallest codes is asked for, and what it reckons codes to cost.

use crate::code::Width;
use crate::kernel::Source;
use crate::scheme::Literals;
use crate::vec::options::Options;
use crate::vec::plan::sample::{sample, total_len};

/// When an empty vector is given up to this many values, its codes are chosen with all of them in view. Any other choice looks
/// at no more than half this many incoming values, and at a sample of the rest, which may then call for a second choice.
pub(in crate::vec) const MOST_IN_VIEW: usize = 1 << 19;

pub(super) struct Request<'a> {
    /// The values that the codec must hold.
    pub stored: [Source<'a>; 2],
    /// The values about to be written. It must hold the first.
    pub incoming: &'a [f64],
    /// The length that the vector is expected to reach.
    pub len: usize,
    pub options: Options,
    pub least_width: Width,
}

impl Request<'_> {
    /// How many codes to have beyond the `needed` ones. When a write calls for new packed codes, that is an eighth more. A
    /// series that drifts, or a list that grows, then gains that share from one pass to the next, so the passes cost a
    /// constant for each value.
    #[inline]
    pub fn codes_to_spare(&self, needed: u64) -> u64 {
        let is_for_a_write = !self.incoming.is_empty() && total_len(&self.stored) > 0;
        if self.options.packs && is_for_a_write { needed / 8 } else { 0 }
    }

    /// A sample that is large enough to show how frequent outliers are, and costs little beside a pass.
    pub fn larger_sample(&self) -> Vec<f64> {
        let parts = [self.stored[0], self.stored[1], Source::Values(self.incoming)];
        sample(&parts, (total_len(&parts) / 32).clamp(32, 512))
    }
}

/// The bytes that `len` values are reckoned to take.
#[inline]
pub(super) fn cost(len: usize, width: Width, literals: usize) -> usize {
    let table = if literals == 0 { 0 } else { size_of::<Literals>() + literals * Literals::BYTES_EACH };
    len / 8 * width.bits() + (len % 8 * width.bits()).div_ceil(8) + table
}

/// The bytes that `len` values may take beyond the least, to have a dictionary in place of frequent outliers.
pub(super) fn price_of_speed(len: usize) -> usize {
    len / 16
}
