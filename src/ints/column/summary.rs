//! The least value, the greatest and the sum, found from the heads and offsets of the blocks where that is possible.
//!
//! `wraps` says that the values are those of a `u64`, so that the negative ones stand for the upper half of its range.

use super::Column;
use crate::blocks::{BLOCK_LEN, MISSING, Offsets, pieces};
use crate::level::{Level, vectorized};

/// The value of an `i64`, as the type that it stands for has it.
#[inline(always)]
pub(in crate::ints) fn exact(value: i64, wraps: bool) -> i128 {
    if wraps { (value as u64).into() } else { value.into() }
}

impl Column {
    /// The greatest value if `GREATEST`, and otherwise the least.
    pub fn extreme<const GREATEST: bool>(&self, wraps: bool) -> Option<i64> {
        // Each value is turned into a key, of which the greatest is wanted. Doing so twice gives the value back.
        let flip = (if wraps { i64::MIN } else { 0 }) ^ (if GREATEST { 0 } else { -1 });
        let (level, last) = (Level::current(), self.len().checked_sub(1)?);
        let (offsets, values) = (&mut [0; BLOCK_LEN], &mut [0; BLOCK_LEN]);
        // If the column is in order, one of its ends is the answer, and nearly every block is then skipped.
        let mut best = (self.get(0) ^ flip).max(self.get(last) ^ flip);
        let listed = if self.mapping.is_dictionary() { self.mapping.entries() } else { &[] };
        let best_listed = listed.iter().map(|entry| entry ^ flip).max();
        for (block, places) in pieces(self.skipped..self.blocks.len()) {
            let bounds = self.blocks.bounds(block);
            let bound =
                self.line_over(bounds, wraps).map(|line| on_line(line, bounds[usize::from(GREATEST)]) ^ flip);
            let missing = if self.blocks.may_have_missing(block) { MISSING ^ flip } else { i64::MIN };
            if bound.or(best_listed).is_some_and(|bound| bound.max(missing) <= best) {
                continue;
            }
            let Some((meaning, line)) = self.linear_offsets(level, block, wraps, offsets) else {
                let values = self.decode_piece(block, places, values);
                best = vectorized!(level, values.iter().fold(best, |best, value| best.max(value ^ flip)));
                continue;
            };
            let (mut count, worst) = (places.len(), if GREATEST { 0 } else { u32::MAX });
            for (place, number) in meaning.patches().filter(|(place, _)| places.contains(place)) {
                (offsets[place], count) = (worst, count - 1);
                best = best.max(self.mapping.value(number) ^ flip);
            }
            if count > 0 {
                let offsets = offsets[places].iter().copied();
                let offset = vectorized!(
                    level,
                    offsets.fold(worst, |a, b| if GREATEST { a.max(b) } else { a.min(b) })
                );
                best = best.max(on_line(line, meaning.base + i64::from(offset)) ^ flip);
            }
        }
        Some(best ^ flip)
    }

    pub fn sum(&self, wraps: bool) -> i128 {
        let (level, offsets, values) = (Level::current(), &mut [0; BLOCK_LEN], &mut [0; BLOCK_LEN]);
        let sums = pieces(self.skipped..self.blocks.len()).map(|(block, places)| {
            let Some((meaning, line)) = self.linear_offsets(level, block, wraps, offsets) else {
                return sum_of(level, self.decode_piece(block, places, values), wraps);
            };
            let (mut count, mut patched) = (places.len(), 0);
            for (place, number) in meaning.patches().filter(|(place, _)| places.contains(place)) {
                (offsets[place], count) = (0, count - 1);
                patched += exact(self.mapping.value(number), wraps);
            }
            let offsets = offsets[places].iter().copied();
            // Up to 256 offsets of 24 bits add up to less than 32 bits.
            let steps = vectorized!(
                level,
                if meaning.greatest < 1 << 24 {
                    offsets.sum::<u32>().into()
                } else {
                    offsets.map(u64::from).sum::<u64>()
                }
            );
            patched
                + exact(on_line(line, meaning.base), wraps) * count as i128
                + i128::from(steps) * i128::from(line[1])
        });
        sums.sum()
    }

    /// The origin and the step, if they give the values of all the numbers within `bounds`, in rising order.
    #[inline]
    fn line_over(&self, bounds: [i64; 2], wraps: bool) -> Option<[i64; 2]> {
        self.mapping
            .line_over(bounds)
            .filter(|&line| !wraps || (on_line(line, bounds[0]) ^ on_line(line, bounds[1])) >= 0)
    }

    /// Fills `out` with the offsets of `block`, if none is missing and their values rise with them along a line.
    #[inline(always)]
    fn linear_offsets(
        &self,
        level: Level,
        block: usize,
        wraps: bool,
        out: &mut [u32; BLOCK_LEN],
    ) -> Option<(Offsets<'_>, [i64; 2])> {
        if self.mapping.is_dictionary() {
            return None;
        }
        let meaning = self.blocks.offsets(level, block, out).filter(|meaning| meaning.missing.is_none())?;
        Some((meaning, self.line_over([meaning.base, meaning.base + i64::from(meaning.greatest)], wraps)?))
    }
}

#[inline(always)]
fn on_line([origin, step]: [i64; 2], number: i64) -> i64 {
    origin.wrapping_add(number.wrapping_mul(step))
}

/// The sum of the values of one block. Their upper and lower halves are added apart, so that nothing overflows.
fn sum_of(level: Level, values: &[i64], wraps: bool) -> i128 {
    let bias = if wraps { 0 } else { 1_u64 << 63 };
    let (upper, lower) = vectorized!(level, {
        let unsigned = values.iter().map(|&value| value as u64 ^ bias);
        unsigned.fold((0, 0), |(upper, lower), value| (upper + (value >> 32), lower + (value & 0xFFFF_FFFF)))
    });
    (i128::from(upper) << 32) + i128::from(lower) - i128::from(bias) * values.len() as i128
}
