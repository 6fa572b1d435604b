//! Slices in, slices out: decoding, encoding and arithmetic, each written once for every instruction set.
#![cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(unused, reason = "only the portable level is built")
)]

mod arithmetic;
mod decode;
mod detect;
mod dispatch;
mod encode;
mod exact;
mod extremes;
mod kind;
mod lanes;
mod level;
mod members;
mod operand;
mod order;
mod scan;
mod source;
mod stream;
mod sum;
mod tester;
#[cfg(test)]
mod tests;

pub(crate) use arithmetic::linear_combination;
pub(crate) use decode::copy;
pub(crate) use encode::{encode, encode_blocks, verify};
pub(crate) use extremes::extreme;
pub(crate) use level::Level;
pub use level::simd_level;
pub(crate) use order::total_key;
pub(crate) use scan::{distinct_codes, entries_needed, for_each_reserved, used_literals};
pub(crate) use source::Source;
pub(crate) use sum::{dot, sum, sum_lanes};
pub(crate) use tester::{Test, Tester};

/// The values that each loop in turn works on when there are several, so that they stay in cache.
pub(crate) const BLOCK: usize = 256;

#[repr(align(64))]
struct Block([f64; BLOCK]);

impl Block {
    #[inline]
    fn new() -> Block {
        Block([0.0; BLOCK])
    }
}
