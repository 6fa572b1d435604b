//! Finding a codec for some values. Nothing here changes a vector.
//!
//! With the default options that is the first scheme in a ranking that holds them ([`four_bytes`]). With the narrow
//! schemes it is the cheapest ([`smallest`]).

mod distinct;
mod few;
mod four_bytes;
mod guess;
mod smallest;
mod survey;
mod window;

pub(in crate::vec) use distinct::Keys;
pub(in crate::vec) use few::{FEW, few_scaled, first_periodic};
pub(in crate::vec) use four_bytes::{exact, first_exact, with_outliers};
pub(in crate::vec) use smallest::{Request, SURVEYED, cost, price_of_speed, smallest, smallest_with_keys};

use crate::kernel::{self, Level, Source};
use crate::scheme::Codec;

/// Whether `codec` takes all of `parts`. It keeps the literals that it met on the way.
#[inline]
fn holds(codec: &mut Codec, parts: &[Source<'_>]) -> bool {
    parts.iter().all(|&part| kernel::verify(Level::current(), codec, part))
}

#[inline]
fn total_len(parts: &[Source<'_>]) -> usize {
    parts.iter().map(Source::len).sum()
}

/// Up to `count` values from all over `parts`, in proportion to their lengths.
#[inline]
pub(in crate::vec) fn sample<'a>(parts: &'a [Source<'_>], count: usize) -> impl Iterator<Item = f64> + 'a {
    let stride = total_len(parts).div_ceil(count).max(1);
    // Each is at a different place within its stride, so that periodic data does not show just one phase.
    let place =
        move |n: usize| (u64::from((n as u32).wrapping_mul(0x9E37_79B9)) * stride.min(1 << 31) as u64) >> 32;
    parts.iter().flat_map(move |part| {
        let starts =
            (0..).map(move |n| (n, n * stride)).take_while(move |&(_, start)| start + stride <= part.len());
        starts.map(move |(n, start)| part.get(start + place(n) as usize))
    })
}
