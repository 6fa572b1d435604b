//! When a vector chooses its codes afresh, with all its values in view. That is the only way for them to get narrower.

use super::blocks::Bid;
use super::ledger::Ledger;
use super::limits::live_literals;
use super::planner::{Change, Plan, Planner, Standing};
use crate::kernel::Source;
use crate::scheme::{Codec, SchemeSet};
use crate::vec::options::Options;

/// A shorter vector is not reviewed as it grows, as there is too little to gain.
const SHORTEST_REVIEWED: usize = 256;

/// A write of at least this share of a vector is followed by a review if it made the codes wider. After a shorter one the
/// pass would cost far more than the write did.
const LONG_WRITE: usize = 8;

/// Blocks that have been written to are encoded again if they take one part in this many more than new ones would.
const WORN_BLOCKS: usize = 16;

/// A moment at which narrower codes may have become possible.
#[derive(Clone, Copy)]
pub(in crate::vec) enum Occasion {
    /// Some writes have been counted in the ledger.
    Writes,
    /// A pass has overwritten `count` values, whose elements had `bits` before. Old and new values may have needed more room
    /// together than the new ones do alone.
    Overwritten { count: usize, bits: usize },
    /// An empty vector has been filled part by part, with codes that were first chosen for a length of `expected`.
    Filled { expected: usize },
    /// A filling of unknown length is about to add `count` values. The budget of outliers grows with the length, so a vector
    /// that they have expanded may fit again.
    #[cfg(feature = "csv")]
    Growing { count: usize },
}

/// Whether to make the pass that choosing afresh takes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Due,
    /// Flat codes could not get narrower. But blocks may have begun or ceased to pay, which a sample can tell.
    OnlyForBlocks,
    NotDue,
}

pub(super) fn verdict(
    planner: &dyn Planner,
    reviews_itself: bool,
    occasion: Occasion,
    standing: Standing,
    options: Options,
    ledger: &mut Ledger,
) -> Verdict {
    let (is_paid_for, has_reason) = match occasion {
        Occasion::Writes => {
            let (is_paid_for, has_reason) = have_writes_paid(standing, ledger);
            (is_paid_for && reviews_itself, has_reason)
        }
        Occasion::Overwritten { count, bits } => {
            (count >= standing.len / LONG_WRITE, standing.bits > bits && bits > 0)
        }
        Occasion::Filled { expected } => (true, planner.may_improve(standing, options, *ledger, expected)),
        #[cfg(feature = "csv")]
        Occasion::Growing { count } => {
            let doubles = (standing.len + count).ilog2() > standing.len.max(1).ilog2();
            (doubles && !reviews_itself, options.outliers && standing.is_expanded())
        }
    };
    match (is_paid_for && standing.len > 0, has_reason) {
        (true, true) => Verdict::Due,
        (true, false) if !standing.is_expanded() || matches!(occasion, Occasion::Filled { .. }) => {
            Verdict::OnlyForBlocks
        }
        _ => Verdict::NotDue,
    }
}

/// Whether the writes so far have paid for a review, and whether there is reason to expect narrower codes.
///
/// There are two reasons. A literal pays for itself only when it is repeated, so a dictionary that was too dear at one length
/// may not be at twice that. And the values that forced wider codes may have been overwritten or removed.
fn have_writes_paid(standing: Standing, ledger: &mut Ledger) -> (bool, bool) {
    let has_doubled = standing.len >= SHORTEST_REVIEWED && ledger.take_doubling(standing.len);
    let is_paid_for = ledger.take_turnover(standing.len) || has_doubled;
    if is_paid_for && standing.is_expanded() {
        ledger.note_refit();
    }
    (is_paid_for, ledger.was_refitted() || has_doubled && (standing.bits > 8 || standing.outliers > 0))
}

/// `bid` tells what blocks would take, if that is less than under the codec that it is given, or as doubles.
pub(super) fn afresh(
    planner: &dyn Planner,
    stored: Source<'_>,
    options: Options,
    may_stay: bool,
    bid: &dyn Fn(Option<&Codec>) -> Option<Bid>,
) -> Option<Plan> {
    let len = stored.len();
    let in_use = if let (Source::Codes(_, codec), true) = (stored, may_stay) { Some(codec) } else { None };
    // A vector that has been shortened may have more outliers than its budget. It stays compact all the same.
    let best = planner.best(stored, options);
    let is_all_live =
        best.as_ref().zip(in_use).is_some_and(|(best, in_use)| are_dictionaries_of_one_length(best, in_use));
    let new = best.filter(|new| in_use.is_none_or(|in_use| planner.is_gain(new, in_use, len)));
    let change = match (bid(new.as_ref().or(in_use)), stored, new) {
        (Some(bid), Source::Blocks { all, .. }, _)
            if may_stay
                && all.rule().is_same(&bid.rule)
                && all.bytes() <= bid.bytes + bid.bytes / WORN_BLOCKS =>
        {
            Change::KeepBlocks
        }
        (Some(bid), ..) => Change::Blocks(Box::new(bid.rule)),
        (None, _, Some(codec)) => Change::Recode(codec),
        (None, Source::Blocks { .. }, None) if may_stay => Change::KeepBlocks,
        (None, Source::Codes(_, codec), None) if is_all_live => {
            Change::KeepLiterals((0..codec.literals().len()).collect())
        }
        (None, _, None) if may_stay => Change::KeepLiterals(live_literals(stored)),
        (None, _, None) => return None,
    };
    Some(Plan { change, ledger: Ledger::chosen_for(len), replaced: len..len, len })
}

/// A dictionary `best` has one entry for each distinct stored value. If the one `in_use` has no more, none of its entries is dead.
fn are_dictionaries_of_one_length(best: &Codec, in_use: &Codec) -> bool {
    !best.has_ordinary_codes()
        && !in_use.has_ordinary_codes()
        && best.literals().len() == in_use.literals().len()
}

/// Whether blocks have been written over with values that their rule does not suit, so that doubles would be no larger.
pub(in crate::vec) fn are_blocks_in_vain(stored: Source<'_>) -> bool {
    matches!(stored, Source::Blocks { all, len, .. } if len >= SHORTEST_REVIEWED && all.bytes() >= len * size_of::<f64>())
}

/// Whether `codec`, which was chosen under the options `old`, is allowed under `new`.
pub(in crate::vec) fn may_keep_codec(codec: &Codec, old: Options, new: Options) -> bool {
    let needs_packing = |scheme| old.packs && SchemeSet::NARROW.contains(scheme);
    codec.scheme().is_some_and(|scheme| new.schemes.contains(scheme) && (new.packs || !needs_packing(scheme)))
        && (new.outliers || codec.outliers().is_empty())
}
