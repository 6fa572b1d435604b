//! How codes lie in memory, and the one interface that reads, writes and moves runs of them.
//!
//! Codes of 8, 16 or 32 bits are an ordinary slice of integers. Codes of any other width are *packed* end to end. Other
//! modules use [`Codes`] and [`CodesMut`], and need not know which they have. A loop that wants a slice of integers asks
//! for one, and packed codes are then unpacked for it a few thousand at a time.
//!
//! [`fields`] has the same layout for the short runs of codes in a block, which may have from 0 to 64 bits.

mod bulk;
pub(crate) mod fields;
mod moves;
mod packed;
mod runs;
#[cfg(test)]
mod tests;
mod unpacked;
mod width;

use std::ops::Range;

pub(crate) use moves::{Selection, checked_range, keep, out_of_bounds, stand_in};
pub(crate) use packed::{Packed, Position};
pub(crate) use runs::{Codes, CodesMut, RUN};
pub(crate) use unpacked::{Buffer, Code, Unpacked, UnpackedMut, on_unpacked};
pub(crate) use width::Width;

/// Cuts `range` into pieces of `size`. The last may be shorter.
#[inline]
pub(crate) fn blocks(range: Range<usize>, size: usize) -> impl DoubleEndedIterator<Item = Range<usize>> {
    let end = range.end;
    range.step_by(size).map(move |start| start..end.min(start + size))
}
