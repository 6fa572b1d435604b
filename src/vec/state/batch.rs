//! Storing values that user code produces one at a time.

use super::write::STRIDE;
use crate::code::blocks;
use crate::vec::{BLOCK, CompactSlice, CompactVec};

/// Gathers values into blocks for the SIMD encoder. Dropping it stores what it has, so a panic loses nothing.
pub(in crate::vec) struct Batch<'a> {
    pub vec: &'a mut CompactVec,
    /// Where the first of `block` goes.
    pub start: usize,
    final_len: usize,
    pub block: [f64; BLOCK],
    pub filled: usize,
}

impl Batch<'_> {
    pub fn flush(&mut self) {
        let values = &self.block[..std::mem::take(&mut self.filled)];
        let end = self.start + values.len();
        self.vec.reserve_to_append(end.saturating_sub(self.vec.len()));
        let final_len = if end <= self.final_len { self.final_len } else { self.vec.likely_len(end) };
        self.vec.write(self.start, values, final_len);
        // After the write, which may have settled the width.
        if self.start % STRIDE < BLOCK && self.final_len > self.vec.len() {
            self.vec.storage.prefault(self.final_len.min(end + 2 * STRIDE));
        }
        self.vec.count_writes(end - self.start);
        self.start = end;
    }
}

impl Drop for Batch<'_> {
    fn drop(&mut self) {
        self.flush();
    }
}

impl CompactVec {
    pub(in crate::vec) fn batch(&mut self, start: usize, final_len: usize) -> Batch<'_> {
        Batch { vec: self, start, final_len, block: [0.0; BLOCK], filled: 0 }
    }

    /// As [`write`](Self::write), from a view.
    pub(in crate::vec) fn write_view(&mut self, start: usize, view: CompactSlice<'_>, final_len: usize) {
        /// The values that are decoded and encoded before their codes are tried again.
        const DECODED: usize = 1 << 16;
        self.reserve_to_append((start + view.len()).saturating_sub(self.len()));
        let mut done = 0;
        while done < view.len() {
            done += self.write_by_code(start + done, view.view(done..));
            let mut batch = self.batch(start + done, final_len);
            for range in blocks(done..view.len().min(done + DECODED), BLOCK) {
                view.decode_into(range.start, &mut batch.block[..range.len()]);
                (batch.filled, done) = (range.len(), range.end);
                batch.flush();
            }
        }
    }
}
