//! Walking views in pieces.

use std::iter::FusedIterator;

use super::CompactSlice;
use crate::code::blocks;
use crate::kernel::BLOCK;

impl<'a> CompactSlice<'a> {
    /// The values before `middle`, and those from it on.
    ///
    /// # Panics
    ///
    /// If `middle` is greater than the length.
    #[inline]
    #[track_caller]
    pub fn split_at(self, middle: usize) -> (CompactSlice<'a>, CompactSlice<'a>) {
        (self.view(..middle), self.view(middle..))
    }

    /// Views of `size` values that do not overlap. The last may be shorter.
    ///
    /// # Panics
    ///
    /// If `size` is zero.
    #[track_caller]
    pub fn chunks(
        self,
        size: usize,
    ) -> impl DoubleEndedIterator<Item = CompactSlice<'a>> + ExactSizeIterator + FusedIterator + Clone {
        (0..self.chunk_count(size)).map(move |number| self.chunk(size, number))
    }

    /// As [`chunks`](Self::chunks), but leaving out a last piece that would be shorter. These are the rows of a matrix.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.0, 2.0, 3.0, 4.0, 5.0];
    /// let sums: Vec<f64> = v.view(..).chunks_exact(2).map(|row| row.sum()).collect();
    /// assert_eq!(sums, [3.0, 7.0]);
    /// ```
    ///
    /// # Panics
    ///
    /// If `size` is zero.
    #[track_caller]
    pub fn chunks_exact(
        self,
        size: usize,
    ) -> impl DoubleEndedIterator<Item = CompactSlice<'a>> + ExactSizeIterator + FusedIterator + Clone {
        self.view(..self.len - self.len.checked_rem(size).unwrap_or(0)).chunks(size)
    }

    #[track_caller]
    pub(super) fn chunk_count(self, size: usize) -> usize {
        assert!(size > 0, "chunk size must be non-zero");
        self.len.div_ceil(size)
    }

    /// `number` is less than the [`chunk_count`](Self::chunk_count).
    #[inline]
    pub(super) fn chunk(self, size: usize, number: usize) -> CompactSlice<'a> {
        let skipped = number * size;
        CompactSlice { start: self.start + skipped, len: size.min(self.len - skipped), ..self }
    }

    /// Every view of `size` values in a row, from the first to the last.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.0, 2.0, 6.0];
    /// let means: Vec<f64> = v.view(..).windows(2).map(|pair| pair.sum() / 2.0).collect();
    /// assert!(means == [1.5, 4.0] && v.is_compact());
    /// ```
    ///
    /// # Panics
    ///
    /// If `size` is zero.
    #[track_caller]
    pub fn windows(
        self,
        size: usize,
    ) -> impl DoubleEndedIterator<Item = CompactSlice<'a>> + ExactSizeIterator + FusedIterator + Clone {
        assert!(size > 0, "window size must be non-zero");
        (0..self.len.saturating_sub(size - 1)).map(move |start| self.view(start..start + size))
    }

    /// Calls `visit` on every `size` values in a row, as a slice, from the first to the last. Each value is decoded once, so
    /// it is far quicker than [`windows`](Self::windows).
    ///
    /// ```
    /// let (v, mut means) = (compact_vec::compact_vec![1.0, 2.0, 6.0], Vec::new());
    /// v.view(..).for_each_window(2, |pair| means.push(pair.iter().sum::<f64>() / 2.0));
    /// assert!(means == [1.5, 4.0] && v.is_compact());
    /// ```
    ///
    /// # Panics
    ///
    /// If `size` is zero.
    #[track_caller]
    pub fn for_each_window(self, size: usize, mut visit: impl FnMut(&[f64])) {
        assert!(size > 0, "window size must be non-zero");
        if let Some(values) = self.as_plain() {
            return values.windows(size).for_each(visit);
        }
        if size > self.len {
            return;
        }
        // The buffer begins with the last `size - 1` values of the round before, and new ones are decoded behind them.
        let (kept, step) = (size - 1, size.max(4 * BLOCK));
        let mut buffer = vec![0.0; self.len.min(kept + step)];
        self.decode_into(0, &mut buffer[..kept]);
        for range in blocks(kept..self.len, step) {
            let values = &mut buffer[..kept + range.len()];
            self.decode_into(range.start, &mut values[kept..]);
            values.windows(size).for_each(&mut visit);
            values.copy_within(range.len().., 0);
        }
    }

    /// Walks several views in step: calls `visit` on a slice of a few hundred values from each, until they end.
    ///
    /// ```
    /// use compact_vec::{CompactSlice, compact_vec};
    ///
    /// let (high, low) = (compact_vec![12.5, 13.0], compact_vec![11.0, 12.75]);
    /// let mut ranges = compact_vec![];
    /// CompactSlice::zip_blocks([high.view(..), low.view(..)], |[high, low]| {
    ///     ranges.extend(high.iter().zip(low).map(|(high, low)| high - low));
    /// });
    /// assert_eq!(ranges, [1.5, 0.25]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the lengths differ, before anything is visited.
    #[track_caller]
    pub fn zip_blocks<const N: usize>(views: [CompactSlice<'_>; N], mut visit: impl FnMut([&[f64]; N])) {
        let len = views.first().map_or(0, |first| first.len);
        if let Some(other) = views.iter().find(|view| view.len != len) {
            panic!("length mismatch: one operand has {len} values and another {}", other.len);
        }
        let mut buffers = [[0.0; BLOCK]; N];
        for range in blocks(0..len, BLOCK) {
            let mut views = views.iter().map(|view| view.view(range.clone()));
            visit(buffers.each_mut().map(|buffer| views.next().unwrap_or_default().block(buffer)));
        }
    }
}
