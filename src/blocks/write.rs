//! Overwriting values.
//!
//! A value that has a code is written in place, and any other becomes a patch. Now and then, as its patches grow in
//! number, a block is encoded again.

use std::collections::TryReserveError;

use super::block::{Block, patch};
use super::encode::Encoder;
use super::head::{MOST_PATCHES, PATCH_BYTES, Shape, line};
use super::plan::Purpose;
use super::{BLOCK_LEN, Blocks, MISSING, PAGE_BLOCKS, or_abort, pieces};
use crate::code::fields;
use crate::level::Level;

/// A block that needs room for a patch gets room for this many, so that the bodies after it are seldom moved.
const PATCHES_AT_ONCE: usize = 6;

impl Blocks {
    /// Overwrites the value at `index`. Panics if there is none.
    #[inline]
    pub fn set(&mut self, index: usize, value: i64) {
        or_abort(self.try_set(index, value));
    }

    /// As [`set`](Self::set). An error changes no value.
    #[inline]
    pub fn try_set(&mut self, index: usize, value: i64) -> Result<(), TryReserveError> {
        if index >= self.encoded {
            self.tail[index - self.encoded] = value;
            return Ok(());
        }
        let (number, place) = (index / BLOCK_LEN, index % BLOCK_LEN);
        self.prefetch_patches(number);
        if !self.heads[number].may_be_patched(place) && self.set_code(number, place, value) {
            return Ok(());
        }
        self.set_with_patches(number, place, value)
    }

    /// Makes the codes give `value` at `place`, if that changes no other place. Returns whether they now do.
    #[inline(always)]
    fn set_code(&mut self, number: usize, place: usize, value: i64) -> bool {
        let (head, page) = (&self.heads[number], &mut self.pages[number / PAGE_BLOCKS]);
        let (block, shape) = (Block { head, page }, head.shape());
        let (index, line) = match shape {
            Shape::Flat => (place, 0),
            Shape::Sloped => (place, line(block.slope(), place)),
            Shape::Sparse if block.rank(place).1 => (block.rank(place).0 - 1, 0),
            Shape::Runs | Shape::Sparse => return block.get_coded(place) == value,
        };
        let code = head.code_of(value, line);
        code.map(|code| fields::set(page, head.start() + shape.codes_at(), head.width, index, code)).is_some()
    }

    #[inline(never)]
    fn set_with_patches(&mut self, number: usize, place: usize, value: i64) -> Result<(), TryReserveError> {
        let is_coded = self.heads[number].may_be_patched(place) && self.set_code(number, place, value);
        let block = self.block(number).expect("the block is encoded");
        let (start, count) = (block.head.start(), usize::from(block.head.patch_count));
        let (patches_at, found) = (start + block.patches_at(), block.find_patch(place));
        let [at, end] =
            [found.unwrap_or_else(|index| index), count].map(|index| patches_at + index * PATCH_BYTES);
        match (found.is_ok(), is_coded) {
            (false, true) => return Ok(()),
            (true, true) => {
                self.pages[number / PAGE_BLOCKS].copy_within(at + PATCH_BYTES..end, at);
                let head = &mut self.heads[number];
                head.patch_count -= 1;
                head.patched = if head.patch_count == 0 { 0 } else { head.patched };
                return Ok(());
            }
            (true, false) => {}
            (false, false) if is_due(block, value) => {
                return self.rewrite(&mut Encoder::new(), number, place, &[value], Purpose::Writing);
            }
            (false, false) => {
                if end + PATCH_BYTES > self.room(number).end {
                    self.resize_room(number, end - start + PATCHES_AT_ONCE * PATCH_BYTES)?;
                }
                self.pages[number / PAGE_BLOCKS].copy_within(at..end, at + PATCH_BYTES);
                self.heads[number].count_patch(place);
            }
        }
        self.pages[number / PAGE_BLOCKS][at..at + PATCH_BYTES].copy_from_slice(&patch(place, value));
        Ok(())
    }

    /// Overwrites the values from `start` on, encoding each block at most once. Panics if there are too few.
    pub fn set_from_slice(&mut self, start: usize, values: &[i64]) {
        or_abort(self.try_set_from_slice(start, values));
    }

    /// As [`set_from_slice`](Self::set_from_slice). After an error, some of the first values may have been written.
    pub fn try_set_from_slice(&mut self, start: usize, mut values: &[i64]) -> Result<(), TryReserveError> {
        /// Up to this many values of a block are written one by one, which is quicker than encoding it.
        const FEW: usize = 4;
        assert!(start <= self.len() && values.len() <= self.len() - start, "the values are out of range");
        let mut encoder = None;
        for (number, places) in pieces(start..start + values.len()) {
            let values = values.split_off(..places.len()).expect("the pieces are as long as `values`");
            if number == self.heads.len() {
                self.tail[places].copy_from_slice(values);
            } else if values.len() <= FEW {
                places
                    .zip(values)
                    .try_for_each(|(place, &value)| self.try_set(number * BLOCK_LEN + place, value))?;
            } else {
                self.rewrite(
                    encoder.get_or_insert_with(Encoder::new),
                    number,
                    places.start,
                    values,
                    Purpose::Keeping,
                )?;
            }
        }
        Ok(())
    }

    /// Encodes block `number` again, with `values` from the place `first` on.
    #[inline(never)]
    fn rewrite(
        &mut self,
        encoder: &mut Encoder,
        number: usize,
        first: usize,
        values: &[i64],
        purpose: Purpose,
    ) -> Result<(), TryReserveError> {
        if values.len() == self.len_of(number) {
            return self.replace(number, encoder.encode(values, purpose));
        }
        let all = &mut [0; BLOCK_LEN][..self.len_of(number)];
        self.block(number).expect("the block is encoded").decode(Level::current(), 0, all);
        all[first..][..values.len()].copy_from_slice(values);
        self.replace(number, encoder.encode(all, purpose))
    }
}

/// Whether to encode `block` again rather than give it a patch for `value`.
///
/// That is done at the 16th patch and at every 32nd. It is done at the 4th or the 8th if a flat block that had a code
/// for `value` would be no larger, which keeps flags and counters near their bits.
fn is_due(block: Block<'_>, value: i64) -> bool {
    const _: () = assert!((MOST_PATCHES + 1).is_multiple_of(32));
    match usize::from(block.head.patch_count) + 1 {
        4 | 8 => block.coded_bounds().is_some_and(|bounds| {
            let [least, greatest] = super::block::widened(bounds, value);
            let span = if least <= greatest { greatest.abs_diff(least) } else { 0 };
            let width = fields::width_for(span + u64::from(value == MISSING || block.head.has_missing()));
            fields::bytes_for(width, block.head.len()) <= block.body().len() + PATCH_BYTES
        }),
        count => count == 16 || count.is_multiple_of(32),
    }
}
