//! Finding a codec for a vector's values. Nothing here changes a vector.

mod four_bytes;
mod smallest;
mod window;

pub(in crate::vec) use four_bytes::{FEW, exact, first_exact, first_periodic, with_outliers};
pub(in crate::vec) use smallest::{Request, SURVEYED, cost, price_of_speed, smallest};

use crate::kernel::{self, Level, Source};
use crate::scheme::Codec;

/// Whether `codec` takes all of `parts`. It keeps the literals that it met on the way.
#[inline]
pub(super) fn holds(codec: &mut Codec, parts: &[Source<'_>]) -> bool {
    parts.iter().all(|&part| kernel::verify(Level::current(), codec, part))
}

/// Up to about `count` values from all over `parts`, in proportion to their lengths.
pub(in crate::vec) fn sample(parts: &[Source<'_>], count: usize) -> Vec<f64> {
    let stride = parts.iter().map(Source::len).sum::<usize>().div_ceil(count).max(1);
    // Each is moved off the stride, so that periodic data does not show just one phase.
    let index = move |n: usize| n * stride + n * n % stride;
    parts.iter().flat_map(|part| (0..part.len() / stride).map(move |n| part.get(index(n)))).collect()
}
