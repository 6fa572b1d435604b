//! Storing values.

use super::Contents;
use crate::code::Width;
use crate::kernel::{self, Level};
use crate::storage::{Elements, ElementsMut, Refusal};
use crate::vec::{BLOCK, CompactVec};

/// The values written between two requests for pages: few enough that the zeroed pages are still in cache.
pub(in crate::vec) const STRIDE: usize = 1 << 20;

impl Contents {
    #[inline(always)]
    pub fn encode_at(&self, width: Width, value: f64) -> Option<u32> {
        if let Contents::Coded(codec) = self { codec.encode_at(width, value) } else { None }
    }
}

impl CompactVec {
    /// Counts the write of one value under narrow schemes, which may make a review due.
    #[inline(always)]
    pub(in crate::vec) fn count_write(&mut self) {
        if self.options().is_narrow() && self.ledger.count_write() {
            self.review_if_due();
        }
    }

    /// Counts the write of a value that may be an outlier, under other options. They make passes only for outliers, so those
    /// writes are enough to pay for them, and the others are spared the counting.
    pub(in crate::vec) fn count_slow_write(&mut self) {
        if !self.options().is_narrow() {
            self.count_writes(1);
        }
    }

    /// Counts `count` values that have been written in bulk, which may make a review due.
    #[inline]
    pub(in crate::vec) fn count_writes(&mut self, count: usize) {
        self.ledger.count_writes(count);
        self.review_if_due();
    }

    /// Makes room for `additional` values that are about to be appended.
    #[inline]
    pub(in crate::vec) fn reserve_to_append(&mut self, additional: usize) {
        self.try_reserve_to_append(additional).unwrap_or_else(|refusal| refusal.raise());
    }

    #[inline]
    pub(in crate::vec) fn try_reserve_to_append(&mut self, additional: usize) -> Result<(), Refusal> {
        if additional > self.capacity() - self.len() { self.grow(additional, true, true) } else { Ok(()) }
    }

    /// Appends copies of `value` up to the length `len`, in room already reserved.
    pub(in crate::vec) fn append_copies(&mut self, value: f64, len: usize) {
        let first = self.len();
        self.write(first, &[value], len);
        let is_zero = match self.storage.elements_mut().into_shared() {
            Elements::Codes(codes) => codes.get(first) == 0,
            Elements::Values(values) => values[first].to_bits() == 0,
        };
        if is_zero {
            return self.storage.extend_with_zeros(len);
        }
        self.storage.prefault(len);
        self.storage.write(first..len, |places| {
            places.fill_from(0, 0..len - first);
            len - first
        });
    }

    /// Stores `values` from `start`, which is at most the length, in room already reserved. `final_len` is the
    /// length that the caller expects to reach; it sets the budget of literals and the pages to get ready.
    pub(in crate::vec) fn write(&mut self, mut start: usize, mut values: &[f64], final_len: usize) {
        while !values.is_empty() {
            let end = start + values.len().min(STRIDE);
            let next = &values[..end - start];
            // The width of an empty vector is not known yet, so neither are the pages that it needs.
            let is_undecided = self.is_compact() && self.contents.codec().scheme().is_none();
            if end > self.len() && next.len() > BLOCK && !is_undecided {
                self.storage.prefault((start + values.len()).min(end + STRIDE));
            }
            let written = match is_undecided {
                true => 0,
                false => self.storage.write(start..end, |places| store(&mut self.contents, next, places)),
            };
            (start, values) = (start + written, &values[written..]);
            if start < end {
                self.refit(start, values, final_len);
            }
        }
    }
}

/// Stores `values` up to the first that does not fit, and returns how many that is.
fn store(contents: &mut Contents, values: &[f64], places: ElementsMut<'_>) -> usize {
    match places {
        ElementsMut::Codes(codes) => kernel::encode(Level::current(), contents.codec_mut(), values, codes),
        ElementsMut::Values(places) => {
            places.copy_from_slice(values);
            values.len()
        }
    }
}
