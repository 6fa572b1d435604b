//! Values to read, compact or not.

use std::ops::Range;

use super::{BLOCK, Block, Level, Test, for_each_reserved};
use crate::code::{Codes, RUN, blocks};
use crate::scheme::{Codec, Rule};

/// Values that are stored as blocks of integers. The kernels have no loops for those, and read them by decoding some at a time.
pub(crate) trait InBlocks {
    fn rule(&self) -> &Rule;

    /// The memory that the blocks and the rule take.
    fn bytes(&self) -> usize;

    fn get(&self, index: usize) -> f64;

    /// Fills `out` with the values from `start` on.
    fn decode_into(&self, level: Level, start: usize, out: &mut [f64]);

    /// Fills `out` with the values at `indices`, which count from `start`.
    fn gather_into(&self, level: Level, start: usize, indices: &[usize], out: &mut [f64]);

    /// The distinct values in `range`, if they can be found without hashing. One may be listed twice.
    fn distinct(&self, range: Range<usize>) -> Option<Vec<f64>>;

    /// The least value in `range` that is not NaN, or with `greatest` the greatest, with -0 below 0.
    fn extreme(&self, level: Level, range: Range<usize>, greatest: bool) -> Option<f64>;

    /// Fills `out` with whether the values from `start` on pass `test`. Of the [ordered](Rule::ordered) integers, `within` has the
    /// first and the last whose values are within its bounds.
    fn test_into(&self, level: Level, start: usize, test: Test, within: [i64; 2], out: &mut [bool]);
}

/// A run of values to read.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Values(&'a [f64]),
    Codes(Codes<'a>, &'a Codec),
    /// The `len` values of `all` from `start` on.
    Blocks {
        all: &'a dyn InBlocks,
        start: usize,
        len: usize,
    },
}

impl<'a> Source<'a> {
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Source::Values(values) => values.len(),
            Source::Codes(codes, _) => codes.len(),
            Source::Blocks { len, .. } => *len,
        }
    }

    #[inline(always)]
    pub fn slice(&self, range: Range<usize>) -> Source<'a> {
        match *self {
            Source::Values(values) => Source::Values(&values[range]),
            Source::Codes(codes, codec) => Source::Codes(codes.slice(range), codec),
            Source::Blocks { all, start, len } => {
                assert!(range.start <= range.end && range.end <= len, "the values are out of range");
                Source::Blocks { all, start: start + range.start, len: range.len() }
            }
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> f64 {
        match *self {
            Source::Values(values) => values[index],
            Source::Codes(codes, codec) => codec.decode_at(codec.width(), codes.get(index)),
            Source::Blocks { all, start, .. } => all.get(start + index),
        }
    }

    /// Shows `visit` the values in order, as slices, until it returns false. Returns whether it never did.
    pub fn all_blocks(&self, level: Level, visit: &mut dyn FnMut(&[f64]) -> bool) -> bool {
        if let Source::Values(values) = self {
            return values.chunks(BLOCK).all(visit);
        }
        let mut block = Block::new();
        blocks(0..self.len(), BLOCK).all(|range| visit(self.slice(range).values(level, &mut block)))
    }

    /// As [`all_blocks`](Self::all_blocks), with longer slices if the values are stored as doubles.
    #[inline]
    pub fn all_runs(&self, level: Level, visit: &mut dyn FnMut(&[f64]) -> bool) -> bool {
        if let Source::Values(values) = self {
            values.chunks(RUN).all(visit)
        } else {
            self.all_blocks(level, visit)
        }
    }

    /// The values of at most a block, which are decoded into `block` if they are codes.
    #[inline]
    pub(super) fn values<'b>(self, level: Level, block: &'b mut Block) -> &'b [f64]
    where
        'a: 'b,
    {
        if let Source::Values(values) = self {
            return values;
        }
        let values = &mut block.0[..self.len()];
        super::copy(level, self, values);
        values
    }

    /// Puts the values of the rare codes in their places in `out`. A *rare* code is a reserved one that the SIMD decoders
    /// do not know: that of an outlier, or of any special value but the most common.
    #[inline]
    pub(super) fn patch(self, level: Level, out: &mut [f64]) {
        if let Source::Codes(codes, codec) = self
            && codec.may_have_rare_codes()
        {
            let (reserved, common) = (codec.reserved(), codec.common_special().map(|(code, _)| code));
            for_each_reserved(level, codes, reserved, common, &mut |index, code| {
                out[index] = reserved.literal(code, codec.literals());
            });
        }
    }
}
