//! Finding a codec for some values. Nothing here changes a vector.
//!
//! With the default options that is the first scheme in a ranking that holds them ([`four_bytes`]). With the narrow
//! schemes it is the cheapest ([`smallest`]).

mod distinct;
mod few;
mod four_bytes;
mod guess;
mod shortcut;
mod smallest;
mod survey;
mod window;

pub(in crate::vec) use few::{FEW, few_entries, few_scaled, first_periodic};
pub(in crate::vec) use four_bytes::{exact, first_exact, with_outliers};
pub(in crate::vec) use smallest::{Request, SURVEYED, cost, price_of_speed, smallest, smallest_for_empty};

use crate::kernel::{self, Level, Source};
use crate::scheme::Codec;

/// The slots that a table of misfits may have beyond need during a search. It is then quicker while it is small.
const SPARE_SLOTS: usize = 1 << 15;

/// Whether `codec` takes all of `parts`. It keeps the literals that it met on the way.
#[inline]
fn holds(codec: &mut Codec, parts: &[Source<'_>]) -> bool {
    parts.iter().all(|&part| kernel::verify(Level::current(), codec, part))
}

#[inline]
fn total_len(parts: &[Source<'_>]) -> usize {
    parts.iter().map(Source::len).sum()
}

/// Shows `visit` up to `count` values from all over `parts`, in proportion to their lengths.
#[inline]
fn for_each_sampled(parts: &[Source<'_>], count: usize, mut visit: impl FnMut(f64)) {
    let stride = total_len(parts).div_ceil(count).max(1);
    for part in parts {
        let (mut start, mut fraction) = (0, 0u32);
        while start + stride <= part.len() {
            // Each is at a different place within its stride, so that periodic data does not show just one phase.
            visit(part.get(start + ((u64::from(fraction) * stride.min(1 << 31) as u64) >> 32) as usize));
            (start, fraction) = (start + stride, fraction.wrapping_add(0x9E37_79B9));
        }
    }
}

/// The values of [`for_each_sampled`].
pub(in crate::vec) fn sample(parts: &[Source<'_>], count: usize) -> Vec<f64> {
    let mut values = Vec::with_capacity(count.min(total_len(parts)));
    for_each_sampled(parts, count, |value| values.push(value));
    values
}
