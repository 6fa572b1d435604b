//! Storing values that are produced a few at a time, by user code or by decoding.

use smallvec::SmallVec;

use super::write::STRIDE;
use crate::code::blocks;
use crate::storage::Refusal;
use crate::vec::{CompactSlice, CompactVec};

/// The values that are gathered before they are encoded together.
pub(in crate::vec) const BATCH: usize = 1024;

/// The first narrow codes of a vector are chosen on up to this many values, which wait on the heap as doubles. Most
/// vectors are shorter, so their codes are chosen once and with all values in view.
const FIRST_BATCH: usize = 1 << 16;

/// The values that a batch has gathered. Its owner makes this, as it is too large to be moved about.
pub(in crate::vec) type Waiting = SmallVec<[f64; BATCH]>;

/// Appends `count` zeros, at most [`BATCH`]. Copying them is several times quicker than `resize`.
#[inline]
pub(in crate::vec) fn lengthen(waiting: &mut Waiting, count: usize) {
    static ZEROS: [f64; BATCH] = [0.0; BATCH];
    waiting.extend_from_slice(&ZEROS[..count]);
}

/// Gathers values for the SIMD encoder. Dropping it stores what it has, so a panic loses nothing.
pub(in crate::vec) struct Batch<'a> {
    pub vec: &'a mut CompactVec,
    /// Where the first of `waiting` goes.
    pub start: usize,
    /// The length that the vector is expected to reach.
    pub final_len: usize,
    pub waiting: &'a mut Waiting,
}

impl Batch<'_> {
    /// How many values to gather before the next [`flush`](Self::flush).
    #[inline]
    pub fn size(&mut self) -> usize {
        if self.vec.awaits_narrow_codes() { FIRST_BATCH } else { BATCH }
    }

    /// Has `compute` give the next `count` values, up to [`BATCH`] at a time. It is told how many came before.
    pub fn try_compute(
        &mut self,
        count: usize,
        compute: &mut dyn FnMut(usize, &mut [f64]),
    ) -> Result<(), Refusal> {
        let mut done = 0;
        while done < count {
            let size = self.size().min(count - done);
            self.waiting.reserve_exact(size);
            for range in blocks(0..size, BATCH) {
                lengthen(self.waiting, range.len());
                compute(done + range.start, &mut self.waiting[range]);
            }
            self.try_flush()?;
            done += size;
        }
        Ok(())
    }

    pub fn flush(&mut self) {
        self.try_flush().unwrap_or_else(|refusal| refusal.raise());
    }

    /// Stores the waiting values. If the room is refused, they are dropped.
    fn try_flush(&mut self) -> Result<(), Refusal> {
        /// Empties the list even if storing it panics, so that it is not stored again.
        struct Taken<'a>(&'a mut Waiting);
        impl Drop for Taken<'_> {
            fn drop(&mut self) {
                self.0.clear();
            }
        }
        let (vec, values) = (&mut *self.vec, Taken(self.waiting));
        let (start, end) = (self.start, self.start + values.0.len());
        if start == end {
            return Ok(());
        }
        if vec.awaits_narrow_codes() {
            vec.start_with(values.0, self.final_len.max(end))?;
        } else {
            vec.try_reserve_to_append(self.final_len.max(end).saturating_sub(vec.len()))?;
            vec.write(
                start,
                values.0,
                if end <= self.final_len { self.final_len } else { vec.likely_len(end) },
            );
            vec.count_writes(end - start);
        }
        // Pages are asked for after the write, as that may have settled the width.
        if (start == 0 || start / STRIDE < end / STRIDE) && self.final_len > vec.len() {
            vec.storage.prefault(self.final_len.min(end + 2 * STRIDE));
        }
        self.start = end;
        Ok(())
    }
}

impl Drop for Batch<'_> {
    #[inline]
    fn drop(&mut self) {
        if !self.waiting.is_empty() {
            // No more values will come, so no room is taken for them.
            self.final_len = self.vec.len().max(self.start + self.waiting.len());
            self.flush();
        }
    }
}

impl CompactVec {
    /// A batch that writes from `start` on, in a vector that is expected to reach `final_len`.
    #[inline(always)]
    pub(in crate::vec) fn batch<'a>(
        &'a mut self,
        waiting: &'a mut Waiting,
        start: usize,
        final_len: usize,
    ) -> Batch<'a> {
        Batch { vec: self, start, final_len, waiting }
    }

    /// Gives an empty vector the `len` values that `compute` gives, as in [`Batch::try_compute`].
    pub(in crate::vec) fn try_fill_with(
        &mut self,
        len: usize,
        compute: &mut dyn FnMut(usize, &mut [f64]),
    ) -> Result<(), Refusal> {
        let waiting = &mut Waiting::new();
        let mut batch = self.batch(waiting, 0, len);
        let is_whole = len <= batch.size();
        batch.try_compute(len, compute)?;
        drop(batch);
        self.review_after_filling(len, is_whole);
        Ok(())
    }

    /// As [`write`](Self::write), from a view.
    pub(in crate::vec) fn write_view(&mut self, start: usize, view: CompactSlice<'_>, final_len: usize) {
        /// The values that are decoded and encoded before translating their codes is tried again.
        const DECODED: usize = 1 << 16;
        let mut done = 0;
        while done < view.len() {
            if !self.awaits_narrow_codes() {
                self.reserve_to_append(final_len.max(start + view.len()).saturating_sub(self.len()));
                let written = match self.write_same_codes(start + done, view.view(done..)) {
                    0 => self.write_by_code(start + done, view.view(done..)),
                    all => all,
                };
                self.ledger.count_writes(written);
                done += written;
            }
            let (rest, count) = (view.view(done..), DECODED.min(view.len() - done));
            let waiting = &mut Waiting::new();
            let mut batch = self.batch(waiting, start + done, final_len);
            batch
                .try_compute(count, &mut |at, out| rest.decode_into(at, out))
                .unwrap_or_else(|refusal| refusal.raise());
            done += count;
        }
    }
}
