//! Looking at some values that lie in several parts: at a sample of them, or at whether a codec holds them all.

use crate::kernel::{self, Level, Source};
use crate::scheme::{Codec, Scale, Scaled};

/// The slots that a table of misfits may have beyond need during a search. It is then quicker while it is small.
pub(super) const SPARE_SLOTS: usize = 1 << 15;

/// Whether `codec` takes all of `parts`. It keeps the literals that it met on the way.
#[inline]
pub(super) fn holds(codec: &mut Codec, parts: &[Source<'_>]) -> bool {
    parts.iter().all(|&part| kernel::verify(Level::current(), codec, part))
}

#[inline]
pub(super) fn total_len(parts: &[Source<'_>]) -> usize {
    parts.iter().map(Source::len).sum()
}

/// Shows `visit` up to `count` values from all over `parts`, in proportion to their lengths.
#[inline]
pub(super) fn for_each_sampled(parts: &[Source<'_>], count: usize, mut visit: impl FnMut(f64)) {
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

/// The fewest decimals, from `least` up to `most`, at which `value` is a whole number over a power of ten.
#[inline]
pub(super) fn decimals_of(value: f64, least: u8, most: u8) -> Option<u8> {
    let is_exact = |&decimals: &u8| Scaled::digits(value, decimals).is_some();
    if let Some(decimals) = (least..=most.max(least).min(least + 1)).find(is_exact) {
        return Some(decimals);
    }
    // One test at the most decimals rules out a value such as π, which would otherwise be tried at each.
    let has_room = |&decimals: &u8| value.abs() * Scale::power(decimals) <= Scaled::MOST_DIGITS as f64;
    let most = (least + 2..=most).rev().find(has_room).filter(is_exact)?;
    (least + 2..=most).find(is_exact)
}
