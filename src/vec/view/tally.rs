//! Counting how often each code occurs, in the order of their values.

use crate::code::Codes;
use crate::kernel::{self, Level};
use crate::scheme::Codec;

/// One code, its value, and how often it occurs.
pub(in crate::vec) struct Tally {
    pub code: u32,
    pub value: f64,
    pub count: usize,
}

/// Counts each distinct code among `codes`, which have at most 16 bits. The result is in the order of their values.
pub(in crate::vec) fn tallies(codes: Codes<'_>, codec: &Codec) -> Vec<Tally> {
    in_order(kernel::counted_codes(Level::current(), codes, codec.width()), codec)
}

pub(in crate::vec) fn in_order(counts: impl IntoIterator<Item = (u32, usize)>, codec: &Codec) -> Vec<Tally> {
    let tally = |(code, count): (u32, usize)| Tally { code, value: codec.decode(code), count };
    let mut tallies: Vec<Tally> = counts.into_iter().map(tally).collect();
    tallies.sort_unstable_by(|a, b| a.value.total_cmp(&b.value));
    tallies
}
