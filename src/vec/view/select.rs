//! The k-th smallest value, found by counting, so that nothing is moved and little is copied.

use super::CompactSlice;
use super::tally::tallies;
use crate::kernel::{self, BLOCK, Level, Source, total_key};
use crate::vec::plan::sample;

/// The number of ranges into which one pass of [`select`] divides the values.
const BUCKETS: usize = 1 << 14;

impl CompactSlice<'_> {
    /// The value that would be at index `k` if the values were sorted, or `None` if there are not that many. As in
    /// [`min`](Self::min), NaNs are skipped, and -0 is less than +0.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![9.5, compact_vec::NA, 1.0, 4.25];
    /// let count = v.len() - v.view(..).count_nan();
    /// assert_eq!(v.view(..).kth_smallest(count / 2), Some(4.25));
    /// ```
    pub fn kth_smallest(self, k: usize) -> Option<f64> {
        self.with_source(|source| match source {
            Source::Codes(codes, codec) if codec.width().can_be_tabulated() => {
                let (counted, mut seen) = (tallies(codes, codec), 0);
                let mut numbers = counted.iter().filter(|tally| !tally.value.is_nan());
                let is_reached = |count: usize| {
                    seen += count;
                    seen > k
                };
                let position = numbers.clone().map(|tally| tally.count).position(is_reached)?;
                numbers.nth(position).map(|tally| tally.value)
            }
            _ => select_by_sample(source, k).or_else(|| select(source, k)),
        })
    }
}

/// Finds the k-th smallest in one pass: a sorted sample gives two bounds that the answer very likely lies between, and only
/// the values between them are copied and searched. It returns `None` if the source is short, the bounds miss, or too many
/// values lie between them, which is rare unless many are equal.
fn select_by_sample(source: Source<'_>, k: usize) -> Option<f64> {
    const SAMPLED: usize = 1 << 14;
    /// Four standard deviations of a rank in the sample.
    const MARGIN: usize = 2 * SAMPLED.isqrt();
    let mut sample = (source.len() > 16 * SAMPLED).then(|| sample(&[source], SAMPLED))?;
    let rank = (k as f64 / source.len() as f64 * sample.len() as f64) as usize;
    sample.retain(|value| !value.is_nan());
    sample.sort_unstable_by(f64::total_cmp);
    let low = rank.checked_sub(MARGIN).map_or(Some(f64::NEG_INFINITY), |rank| sample.get(rank).copied())?;
    let high = sample.get(rank.saturating_add(MARGIN)).copied().unwrap_or(f64::INFINITY);

    let (mut below, mut between, mut found) = (0, Vec::new(), [0.0; BLOCK]);
    let are_few = source.all_blocks(Level::current(), &mut |block| {
        let (low, high, mut count) = (low, high, 0);
        below += block.iter().filter(|&&value| value < low).count();
        for &value in block {
            found[count] = value;
            count += usize::from((low <= value) & (value <= high));
        }
        between.extend_from_slice(&found[..count]);
        between.len() <= source.len() / 20
    });
    let k = k.checked_sub(below).filter(|&k| are_few && k < between.len())?;
    Some(*between.select_nth_unstable_by(k, f64::total_cmp).1)
}

/// Finds the k-th smallest of any values. A value's *key* is an integer that orders it as `total_cmp` does. Each pass counts
/// the keys in equal ranges and keeps the range that holds the answer, until that has few enough values to copy.
fn select(source: Source<'_>, mut k: usize) -> Option<f64> {
    let (level, key) = (Level::current(), |value: f64| total_key(value.to_bits() as i64));
    let value = |key: i64| f64::from_bits(total_key(key) as u64);
    let (mut low, mut high) =
        (key(kernel::extreme(level, source, false)?), key(kernel::extreme(level, source, true)?));
    let (mut count, few) = (source.len(), (source.len() / 32).max(BUCKETS));
    while count > few {
        let shift = (high.abs_diff(low) / BUCKETS as u64).checked_ilog2().map_or(0, |bits| bits + 1);
        // Keys outside the range go to eight spare buckets in turn. With just one, each increment would have to wait for
        // the one before it.
        let (mut counts, span) = (vec![0usize; BUCKETS + 8], high.abs_diff(low));
        source.all_blocks(level, &mut |block| {
            for (index, &value) in block.iter().enumerate() {
                let offset = key(value).wrapping_sub(low) as u64;
                counts[if offset <= span { (offset >> shift) as usize } else { BUCKETS + index % 8 }] += 1;
            }
            true
        });
        let is_reached = |&count: &usize| k.checked_sub(count).map(|rest| k = rest).is_none();
        let bucket = counts[..BUCKETS].iter().position(is_reached)?;
        low = low.wrapping_add((bucket as i64) << shift);
        (high, count) = (high.min(low.saturating_add((1 << shift) - 1)), counts[bucket]);
        if low == high {
            return Some(value(low));
        }
    }
    let (mut keys, span) = (Vec::with_capacity(count), high.abs_diff(low));
    source.all_blocks(level, &mut |block| {
        keys.extend(block.iter().map(|&value| key(value)).filter(|key| key.wrapping_sub(low) as u64 <= span));
        true
    });
    (k < keys.len()).then(|| value(*keys.select_nth_unstable(k).1))
}
