//! Adding values at the end, and dropping them from either end.

use std::collections::TryReserveError;

use super::encode::Encoder;
use super::plan::Purpose;
use super::{BLOCK_LEN, Blocks, PAGE_BLOCKS, or_abort, try_grow};
use crate::level::Level;

impl Blocks {
    #[inline(always)]
    pub fn push(&mut self, value: i64) {
        or_abort(self.try_push(value));
    }

    /// An error changes no value.
    #[inline(always)]
    pub fn try_push(&mut self, value: i64) -> Result<(), TryReserveError> {
        if self.tail.len() >= BLOCK_LEN || self.tail.len() == self.tail.capacity() {
            self.make_room_in_tail(1)?;
        }
        self.tail.push(value);
        Ok(())
    }

    /// Makes room for the heads of `additional` more values. The room for their bodies depends on what they are.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        let blocks = self.len().saturating_add(additional).div_ceil(BLOCK_LEN);
        let [heads, pages] = [blocks - self.heads.len(), blocks.div_ceil(PAGE_BLOCKS) - self.pages.len()];
        try_grow(&mut self.heads, heads)?;
        try_grow(&mut self.pages, pages)
    }

    /// Appends `values`. Whole blocks of them are encoded where they lie. An error changes no value.
    pub fn try_extend_from_slice(&mut self, values: &[i64]) -> Result<(), TryReserveError> {
        let len = self.len();
        self.append_values(values).inspect_err(|_| self.truncate(len))
    }

    fn append_values(&mut self, values: &[i64]) -> Result<(), TryReserveError> {
        let to_fill_block = self.len().next_multiple_of(BLOCK_LEN) - self.len();
        let (first, rest) = values.split_at(to_fill_block.min(values.len()));
        let (whole, last) = rest.as_chunks::<BLOCK_LEN>();
        self.append_to_tail(first)?;
        if !whole.is_empty() {
            let encoder = &mut Encoder::new();
            self.encode_tail(encoder, whole.len())?;
            for (done, values) in whole.iter().enumerate() {
                self.append(encoder.encode(values, Purpose::Keeping), whole.len() - done - 1)?;
            }
        }
        self.append_to_tail(last)
    }

    /// `values` all belong to one block.
    fn append_to_tail(&mut self, values: &[i64]) -> Result<(), TryReserveError> {
        if !values.is_empty() {
            self.make_room_in_tail(values.len())?;
            self.tail.extend_from_slice(values);
        }
        Ok(())
    }

    /// Makes the tail the block that the next `count` values belong to, with room for them.
    #[cold]
    fn make_room_in_tail(&mut self, count: usize) -> Result<(), TryReserveError> {
        if self.tail.len() == BLOCK_LEN {
            self.encode_tail(&mut Encoder::new(), 0)?;
        }
        let held = self.len() % BLOCK_LEN;
        self.tail.try_reserve_exact((held + count).next_power_of_two().max(4) - self.tail.len())?;
        if !self.encoded.is_multiple_of(BLOCK_LEN) {
            // The last block is encoded but not full, so it becomes plain again.
            let mut tail = std::mem::take(&mut self.tail);
            tail.resize(held, 0);
            self.decode_into(Level::current(), self.encoded - held, &mut tail);
            (self.tail, self.encoded) = (tail, self.encoded - held);
            self.keep_blocks(self.encoded / BLOCK_LEN);
        }
        Ok(())
    }

    /// Encodes the tail, if there is one. `coming` more blocks are expected.
    fn encode_tail(&mut self, encoder: &mut Encoder, coming: usize) -> Result<(), TryReserveError> {
        if !self.tail.is_empty() {
            self.append(encoder.encode(&self.tail, Purpose::Keeping), coming)?;
            self.tail.clear();
        }
        Ok(())
    }

    /// Keeps the first `len` values, if there are more. It allocates nothing.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        if len >= self.encoded {
            self.tail.truncate(len - self.encoded);
        } else {
            (self.tail, self.encoded) = (Vec::new(), len);
            self.keep_blocks(len.div_ceil(BLOCK_LEN));
        }
    }

    /// Drops as many whole pages as lie among the first `most` values, and returns how many values that is.
    pub fn drop_front(&mut self, most: usize) -> usize {
        let pages = most.min(self.encoded) / (PAGE_BLOCKS * BLOCK_LEN);
        self.pages.drain(..pages);
        self.heads.drain(..pages * PAGE_BLOCKS);
        if self.heads.len() < self.heads.capacity() / 2 {
            self.heads.shrink_to_fit();
            self.pages.shrink_to_fit();
        }
        self.encoded -= pages * PAGE_BLOCKS * BLOCK_LEN;
        pages * PAGE_BLOCKS * BLOCK_LEN
    }

    /// Encodes the tail, and gives back all the memory that is not in use.
    pub fn shrink_to_fit(&mut self) {
        /// This many values are no larger as they are than a head and a page would be.
        const FEW: usize = 12;
        let stays_plain = self.tail.len() <= FEW && self.heads.len().is_multiple_of(PAGE_BLOCKS);
        // If there is no memory to encode the tail, it stays plain.
        if !stays_plain && self.encode_tail(&mut Encoder::new(), 0).is_ok() {
            self.tail = Vec::new();
        }
        self.tail.shrink_to_fit();
        self.tighten();
    }
}
