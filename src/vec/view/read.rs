//! Reading values out of a view.

use std::convert::Infallible;
use std::ops::RangeBounds;

use super::{CompactSlice, Owner};
use crate::code::{Buffer, Codes, Selection, blocks, out_of_bounds};
use crate::kernel::{self, BLOCK, Level, Source};
use crate::vec::repr::STRIDE;

impl<'a> CompactSlice<'a> {
    /// The value at `index`, or `None` if that is out of range. It takes no lock.
    #[inline]
    pub fn get(self, index: usize) -> Option<f64> {
        match self.owner {
            _ if index >= self.len => None,
            Owner::Vector(vec) => vec.get(self.start + index),
            Owner::Plain(values) => values.get(self.start + index).copied(),
        }
    }

    /// The value at `index`, or a panic.
    #[inline]
    #[track_caller]
    pub(in crate::vec) fn at(self, index: usize) -> f64 {
        let Some(value) = self.get(index) else { out_of_bounds(index, self.len()) };
        value
    }

    /// The first value, or `None` if there is none.
    pub fn first(self) -> Option<f64> {
        self.get(0)
    }

    /// The last value, or `None` if there is none.
    pub fn last(self) -> Option<f64> {
        self.get(self.len().checked_sub(1)?)
    }

    /// Fills `out` with the values from `start` on.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// let mut out = [0.0; 2];
    /// v.view(..).decode_into(1, &mut out);
    /// assert_eq!(out, [2.5, 4.0]);
    /// ```
    ///
    /// # Panics
    ///
    /// If there are not that many, before anything is written.
    #[inline]
    #[track_caller]
    pub fn decode_into(self, start: usize, out: &mut [f64]) {
        let (count, len) = (out.len(), self.len());
        assert!(
            start <= len && count <= len - start,
            "cannot read {count} values from index {start}: the len is {len}"
        );
        let part = CompactSlice { start: self.start + start, len: count, ..self };
        if count < kernel::SHORT_RUN {
            return part.decode_few(out);
        }
        part.with_source(|source| kernel::copy(Level::current(), source, out));
    }

    /// Fills `out` with the values of a short view. It is all one function, as for so few values the calls
    /// would take longer than the decoding.
    #[inline(never)]
    pub(in crate::vec) fn decode_few(&self, out: &mut [f64]) {
        self.with_source(
            #[inline(always)]
            |source| kernel::copy_few(source, out),
        );
    }

    /// The values in a `Vec`.
    pub fn to_vec(self) -> Vec<f64> {
        let mut values = vec![0.0; self.len];
        // In pieces too small for streaming stores, which are the slower on pages that the system has just zeroed.
        for (piece, start) in values.chunks_mut(STRIDE).zip((0..).step_by(STRIDE)) {
            self.decode_into(start, piece);
        }
        values
    }

    /// Fills `out` with the values at `indices`.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// let mut out = [0.0; 2];
    /// v.view(..).gather_into(&[2, 0], &mut out);
    /// assert_eq!(out, [4.0, 1.5]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the two differ in length or an index is out of range, before anything is written.
    #[track_caller]
    pub fn gather_into(self, indices: &[usize], out: &mut [f64]) {
        assert!(
            indices.len() == out.len(),
            "length mismatch: {} indices and {} places",
            indices.len(),
            out.len()
        );
        self.check_indices(indices);
        self.with_source(|source| match source {
            Source::Values(values) => Selection::Indices(indices).pick(values, out),
            Source::Blocks { all, start, .. } => all.gather_into(Level::current(), start, indices, out),
            // The codes are loaded first and decoded after, so that no decoding stands between one cache miss and the next.
            Source::Codes(codes, codec) => {
                let buffer = &mut Buffer::new();
                for (indices, out) in indices.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
                    let mut gathered = buffer.places(codec.width(), out.len());
                    codes.gather(indices, gathered.reborrow());
                    kernel::copy(
                        Level::current(),
                        Source::Codes(Codes::Unpacked(gathered.into_shared()), codec),
                        out,
                    );
                }
            }
        });
    }

    #[track_caller]
    pub(in crate::vec) fn check_indices(self, indices: &[usize]) {
        // The top bit is set for an index out of range. This search has no branch, so it is vectorised.
        let last = self.len.wrapping_sub(1);
        let any =
            indices.iter().fold(0, |any, &index| any | index | last.wrapping_sub(index)).cast_signed() < 0;
        if any && let Some(&index) = indices.iter().find(|&&index| index >= self.len) {
            out_of_bounds(index, self.len);
        }
    }

    /// Calls `visit` on the values in `range`, in order, as slices of a few hundred. Any routine that takes slices
    /// can so run on compact data. The blocks are the same whether or not the vector is compact.
    ///
    /// ```
    /// let v: compact_vec::CompactVec = (0..1000).map(f64::from).collect();
    /// let mut squares = 0.0;
    /// v.view(..).for_each_block(..4, |block| squares += block.iter().map(|x| x * x).sum::<f64>());
    /// assert!(squares == 14.0 && v.is_compact());
    /// ```
    ///
    /// # Panics
    ///
    /// If `range` is out of bounds.
    #[track_caller]
    pub fn for_each_block(self, range: impl RangeBounds<usize>, mut visit: impl FnMut(&[f64])) {
        let Ok(()) = self.try_for_each_block(range, |block| {
            visit(block);
            Ok::<(), Infallible>(())
        });
    }

    /// As [`for_each_block`](Self::for_each_block), but stopping at an error.
    ///
    /// ```
    /// use std::io::Write;
    ///
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// let mut out = Vec::new();
    /// v.view(..).try_for_each_block(1.., |block| write!(out, "{block:?}"))?;
    /// assert_eq!(out, b"[2.5, 4.0]");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first that `visit` returns.
    #[track_caller]
    pub fn try_for_each_block<E>(
        self,
        range: impl RangeBounds<usize>,
        mut visit: impl FnMut(&[f64]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (view, mut buffer) = (self.view(range), [0.0; BLOCK]);
        blocks(0..view.len, BLOCK).try_for_each(|range| visit(view.view(range).block(&mut buffer)))
    }

    /// The values of a view that is no longer than `buffer`. They are decoded into it if they are codes.
    #[inline]
    pub(super) fn block<'b>(self, buffer: &'b mut [f64]) -> &'b [f64]
    where
        'a: 'b,
    {
        if let Some(values) = self.as_plain() {
            return values;
        }
        self.decode_into(0, &mut buffer[..self.len]);
        &buffer[..self.len]
    }
}
