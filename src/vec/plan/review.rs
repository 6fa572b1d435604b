//! When a vector chooses its codes afresh, with all its values in view. That is the only way for them to get narrower.

use super::ledger::Ledger;
use super::limits::live_literals;
use super::planner::{Change, Plan, Planner, Standing, Survey};
use crate::kernel::Source;
use crate::scheme::{Codec, SchemeSet};
use crate::vec::options::Options;

/// A shorter vector is not reviewed as it grows, as there is too little to gain.
const SHORTEST_REVIEWED: usize = 256;

/// A write of at least this share of a vector is followed by a review if it made the codes wider. After a shorter one the
/// pass would cost far more than the write did.
const LONG_WRITE: usize = 8;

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

pub(super) fn is_due(
    planner: &dyn Planner,
    reviews_itself: bool,
    occasion: Occasion,
    standing: Standing,
    options: Options,
    ledger: &mut Ledger,
) -> bool {
    match occasion {
        Occasion::Writes => have_writes_paid(standing, ledger) && reviews_itself,
        Occasion::Overwritten { count, bits } => standing.bits > bits && count >= standing.len / LONG_WRITE,
        Occasion::Filled { expected } => planner.may_improve(standing, options, *ledger, expected),
        #[cfg(feature = "csv")]
        Occasion::Growing { count } => {
            let doubles = (standing.len + count).ilog2() > standing.len.max(1).ilog2();
            doubles && !reviews_itself && options.outliers && standing.is_expanded()
        }
    }
}

/// Whether the writes so far have paid for a review, and there is reason for one.
///
/// There are two reasons. A literal pays for itself only when it is repeated, so a dictionary that was too dear at one length
/// may not be at twice that. And the values that forced wider codes may have been overwritten or removed.
fn have_writes_paid(standing: Standing, ledger: &mut Ledger) -> bool {
    let has_doubled = standing.len >= SHORTEST_REVIEWED && ledger.take_doubling(standing.len);
    let is_written_over = ledger.take_turnover(standing.len);
    if (has_doubled || is_written_over) && standing.is_expanded() {
        ledger.note_refit();
    }
    (has_doubled || is_written_over) && ledger.was_refitted()
        || has_doubled && (standing.bits > 8 || standing.outliers > 0)
}

pub(super) fn afresh(
    planner: &dyn Planner,
    stored: Source<'_>,
    options: Options,
    may_stay: bool,
) -> Option<Plan> {
    let (len, in_use) = (stored.len(), Survey::of(stored).codec());
    let change = match planner.best(stored, options) {
        Some(codec) if !may_stay || planner.is_gain(&codec, in_use, len) => Change::Recode(codec),
        // A vector that has been shortened may have more outliers than its budget. It stays compact all the same.
        _ if may_stay => Change::KeepLiterals(live_literals(stored)),
        _ => return None,
    };
    Some(Plan { change, ledger: Ledger::chosen_for(len), replaced: len..len, len })
}

/// Whether `codec`, which was chosen under the options `old`, is allowed under `new`.
pub(in crate::vec) fn may_keep_codec(codec: &Codec, old: Options, new: Options) -> bool {
    let needs_packing = |scheme| old.packs && SchemeSet::NARROW.contains(scheme);
    codec.scheme().is_some_and(|scheme| new.schemes.contains(scheme) && (new.packs || !needs_packing(scheme)))
        && (new.outliers || codec.outliers().is_empty())
}
