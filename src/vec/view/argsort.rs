//! The order in which the values would be sorted, found without moving them.

use super::CompactSlice;
use super::tally::tallies;
use crate::code::{Code, Codes, on_unpacked};
use crate::kernel::{ByCode, Level, Source, total_key};
use crate::scheme::Codec;

impl CompactSlice<'_> {
    /// The indices of the values, in the order of [`f64::total_cmp`]. Equal values keep their order.
    ///
    /// ```
    /// let price = compact_vec::packed_vec![3.5, 1.25, 3.5, 2.0];
    /// let order = price.view(..).argsort();
    /// assert_eq!(order, [1, 3, 0, 2]);
    /// assert_eq!(price.view(..).take(&order), [1.25, 2.0, 3.5, 3.5]);
    /// ```
    pub fn argsort(self) -> Vec<usize> {
        let mut order = vec![0; self.len];
        self.with_source(|source| match source {
            // Counting needs a table with a place for each code, which a short view would not repay.
            Source::Codes(codes, codec)
                if codec.width().can_be_tabulated()
                    && codes.len() as u64 >= codec.width().code_count() / 64 =>
            {
                by_counting(codes, codec, &mut order);
            }
            _ => by_keys(source, &mut order),
        });
        order
    }
}

/// A counting sort. How often each code occurs tells where in `order` its indices begin, and a second pass writes each
/// index to the next free place for its code.
fn by_counting(codes: Codes<'_>, codec: &Codec, order: &mut [usize]) {
    let (mut next_places, mut start) = (ByCode::new(codec.width(), 0), 0);
    let tallies = tallies(codes, codec);
    for tally in &tallies {
        *next_places.at(tally.code) = start;
        start += tally.count;
    }
    codes.for_each_run(Level::current(), |first, run| {
        let (next_places, mask) = next_places.places();
        on_unpacked!(run, run => for (index, code) in (first..).zip(run) {
            let place = &mut next_places[code.extended() as usize & mask];
            order[*place] = index;
            *place += 1;
        });
    });
    // In a loaded vector, zero can have both an ordinary code and a reserved one. Their indices are then merged.
    for pair in tallies.windows(2).filter(|pair| pair[0].value.to_bits() == pair[1].value.to_bits()) {
        let end = *next_places.at(pair[1].code);
        order[end - pair[0].count - pair[1].count..end].sort();
    }
}

/// Sorts 128-bit integers whose upper half orders the values as `total_cmp` does, and whose lower half is the index. That
/// is quicker than sorting indices, where each comparison would have to look up two values.
fn by_keys(source: Source<'_>, order: &mut [usize]) {
    let mut keys: Vec<u128> = Vec::with_capacity(order.len());
    source.all_blocks(Level::current(), &mut |block| {
        let rank = |value: &f64| total_key(value.to_bits() as i64).abs_diff(i64::MIN);
        keys.extend(
            (keys.len()..).zip(block).map(|(index, value)| u128::from(rank(value)) << 64 | index as u128),
        );
        true
    });
    keys.sort_unstable();
    order.iter_mut().zip(keys).for_each(|(index, key)| *index = key as usize);
}
