//! What a planner is given, what it returns, and the questions that each of the two answers in its own way.

use std::ops::Range;

use super::ledger::Ledger;
use crate::code::Width;
use crate::kernel::Source;
use crate::scheme::{Codec, Rule};
use crate::vec::options::Options;

/// The values of a vector as a planner sees them: those that are stored, and those that are about to be written.
#[derive(Clone, Copy)]
pub(in crate::vec) struct Survey<'a> {
    /// The stored values, with the codec in use if they are codes.
    pub stored: Source<'a>,
    /// Where the first of `incoming` goes. It is at most the stored length.
    pub index: usize,
    pub incoming: &'a [f64],
    /// Values that will be written next, to places that are not known. New codes have to hold them all.
    pub scattered: &'a [f64],
    /// The length that the vector is expected to reach.
    pub len: usize,
}

impl<'a> Survey<'a> {
    /// The codec in use, which holds nothing if the values are not codes.
    pub(super) fn codec(&self) -> &'a Codec {
        static UNSET: Codec = Codec::UNSET;
        if let Source::Codes(_, codec) = self.stored { codec } else { &UNSET }
    }

    /// The places whose values are about to be overwritten.
    pub(super) fn replaced(&self) -> Range<usize> {
        self.index..self.stored.len().min(self.index + self.incoming.len())
    }

    /// The values that new codes must hold besides the first incoming one: as a rule, the stored ones before and after those places.
    pub(super) fn kept(&self) -> [Source<'a>; 2] {
        if !self.scattered.is_empty() {
            return [self.stored, Source::Values(self.scattered)];
        }
        [self.stored.slice(0..self.index), self.stored.slice(self.replaced().end..self.stored.len())]
    }
}

/// What is to be done to the stored values.
#[derive(Debug)]
pub(in crate::vec) enum Change {
    /// Keep the codes, and let the list of literals grow to this length.
    AllowLiterals(usize),
    /// Keep the scheme, and of the literals only those at these positions. No code refers to the others any more.
    KeepLiterals(Vec<usize>),
    /// Rewrite the values as codes of this codec.
    Recode(Codec),
    /// Rewrite the values as blocks of integers, by this rule.
    Blocks(Box<Rule>),
    /// Keep the blocks, and give back the room that they do not use.
    KeepBlocks,
    /// Rewrite the values as doubles, on account of this one.
    Expand { index: usize, value: f64 },
}

/// A planner's decision, which `Repr::apply` carries out.
#[derive(Debug)]
pub(in crate::vec) struct Plan {
    pub change: Change,
    /// The vector's ledger from now on.
    pub ledger: Ledger,
    /// The places that need no new code, as they are about to be overwritten.
    pub replaced: Range<usize>,
    /// The length that the plan was made for.
    pub len: usize,
}

/// How a vector is stored at the moment, which is all that it takes to tell whether a review could help.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    pub len: usize,
    /// The bits in one element, which are 64 if the vector is expanded, and 0 if it has blocks.
    pub bits: usize,
    pub outliers: usize,
}

impl Standing {
    #[inline]
    pub fn of(stored: Source<'_>) -> Standing {
        let (bits, outliers) = match stored {
            Source::Values(_) => (64, 0),
            Source::Codes(_, codec) => (codec.width().bits(), codec.outliers().len()),
            Source::Blocks { .. } => (0, 0),
        };
        Standing { len: stored.len(), bits, outliers }
    }

    pub(super) fn has_blocks(self) -> bool {
        self.bits == 0
    }

    pub(super) fn is_expanded(self) -> bool {
        self.bits == 64
    }
}

/// One way to choose codes. `Ranking` takes the first scheme of a fixed list that holds the values, as Neal's paper does.
/// `Fitted` takes the codes that need the least memory.
pub(super) trait Planner {
    /// A codec of at least `least_width` for the values that `survey` keeps and the first incoming one, or leave to have
    /// outliers. `None` means that the values are to be doubles.
    fn for_misfit(&self, survey: &Survey<'_>, options: Options, least_width: Width) -> Option<Change>;

    /// The best codec for `stored`, or `None` if that is doubles.
    fn best(&self, stored: Source<'_>, options: Options) -> Option<Codec>;

    /// Whether `len` values are better under the codec `new` than under the one `in_use`.
    fn is_gain(&self, new: &Codec, in_use: &Codec, len: usize) -> bool;

    /// Whether values could call for pass after pass under `codec`, so that the ledger has to count them.
    fn may_repeat_passes(&self, codec: &Codec) -> bool;

    /// Whether dropping `dead` literals, and keeping `live` ones, is all that a full list needs.
    fn is_enough_to_drop(&self, dead: usize, live: usize) -> bool;

    /// The literals that a vector of `len` values may have with no look at its codec.
    fn usual_literal_limit(&self, codec: &Codec, options: Options, len: usize) -> usize;

    /// The limit for a list in which all literals are in use, and how many places to make ready in it. `has_turnover` says
    /// that some literals have been overwritten, and so that more will be. `None` means that the list is not needed.
    fn literal_room(
        &self,
        codec: &Codec,
        options: Options,
        len: usize,
        has_turnover: bool,
    ) -> Option<[usize; 2]>;

    /// Whether codes that were chosen while a vector was filled, for a length of `expected`, may not be the best for it.
    fn may_improve(&self, standing: Standing, options: Options, ledger: Ledger, expected: usize) -> bool;
}
