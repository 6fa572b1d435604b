//! Slices in, slices out: decoding, encoding and arithmetic, each written once for every instruction set.
#![cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(unused, reason = "only the portable level is built")
)]

mod arithmetic;
mod census;
mod comparison;
mod decode;
mod digits;
mod dispatch;
mod encode;
mod exact;
mod extremes;
mod kind;
mod lanes;
mod members;
mod operand;
mod order;
mod rule;
mod scan;
mod source;
mod stream;
mod sum;
#[cfg(test)]
mod tests;

pub(crate) use crate::level::Level;
pub(crate) use arithmetic::linear_combination;
pub(crate) use census::{ByCode, counted_codes, distinct_codes, entries_needed, marked, used_indices};
pub(crate) use comparison::{Test, Tester};
pub(crate) use decode::{SHORT_RUN, copy, copy_few};
pub(crate) use digits::{DigitFinder, first_failure_among, for_places_in_table, shift_offsets};
pub(crate) use encode::{encode, encode_runs, verify};
pub(crate) use extremes::extreme;
pub(crate) use order::total_key;
pub(crate) use rule::{Distances, from_distances, from_ints, to_ints};
pub(crate) use scan::{contains, for_each_reserved};
pub(crate) use source::{InBlocks, Source};
pub(crate) use sum::{dot, sum, sum_lanes};

/// When several loops take turns on some values, each does this many at a time, so that they stay in cache. It is also
/// the length of the buffers of doubles on the stack.
pub(crate) const BLOCK: usize = 256;

type Block = crate::level::Aligned<[f64; BLOCK]>;

impl Block {
    #[inline]
    fn new() -> Block {
        Self([0.0; BLOCK])
    }
}
