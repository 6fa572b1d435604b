//! What to do when a value does not fit. In order of cost: room for one more literal, dropping dead literals,
//! another codec, or expansion.

use super::ledger::Ledger;
use super::limits::{live_literals, outlier_budget};
use super::planner::{Change, Plan, Planner, Survey};
use crate::code::Width;
use crate::kernel::Source;
use crate::scheme::special_index;
use crate::vec::options::Options;

/// A vector up to this length is never expanded for making too many passes, as each takes only a microsecond or two.
const LONGEST_WITH_CHEAP_PASSES: usize = 1024;

/// A vector that makes too many passes gets at least this many more bits: 16 times the codes, and so a 16th of the passes.
const BITS_TO_SPARE_PASSES: usize = 4;

/// The first incoming value of `survey` has no code under the codec in use.
pub(super) fn plan(planner: &dyn Planner, survey: &Survey<'_>, options: Options, mut ledger: Ledger) -> Plan {
    let change = more_literals(planner, survey, options).unwrap_or_else(|| {
        let is_paid_for = count_pass(planner, survey, &mut ledger);
        let without_dead = is_paid_for.then(|| without_dead_literals(planner, survey)).flatten();
        without_dead.unwrap_or_else(|| other_codes(planner, survey, options, is_paid_for, &mut ledger))
    });
    Plan { change, ledger, replaced: survey.replaced(), len: survey.len }
}

/// If the list of literals is full but the length allows more, a higher limit. That takes no pass.
fn more_literals(planner: &dyn Planner, survey: &Survey<'_>, options: Options) -> Option<Change> {
    let codec = survey.codec();
    let (count, limit) = (codec.literals().len(), codec.literal_table().map_or(0, |table| table.limit()));
    let usual = planner.usual_literal_limit(codec, options, survey.len);
    let rises =
        codec.scheme().is_some() && count >= limit && usual.min(codec.reserved().literal_room()) > count;
    rises.then_some(Change::AllowLiterals(usual))
}

/// Counts the pass that the misfit calls for, and returns whether the vector may make it at its present width.
fn count_pass(planner: &dyn Planner, survey: &Survey<'_>, ledger: &mut Ledger) -> bool {
    let (len, codec) = (survey.stored.len(), survey.codec());
    if len == 0 || !planner.may_repeat_passes(codec) {
        return true;
    }
    let would_expand = codec.width() == Width::B32;
    ledger.count_pass(len, codec.width())
        || would_expand && len <= LONGEST_WITH_CHEAP_PASSES
        || special_index(survey.incoming[0]).is_some()
}

/// The literals to keep, if dropping the others makes enough room.
fn without_dead_literals(planner: &dyn Planner, survey: &Survey<'_>) -> Option<Change> {
    let (codec, live) = (survey.codec(), live_literals(survey.stored));
    let dead = codec.literals().len() - live.len();
    let is_within_budget = !codec.has_ordinary_codes() || live.len() < outlier_budget(survey.len);
    (dead > survey.scattered.len() && is_within_budget && planner.is_enough_to_drop(dead, live.len()))
        .then_some(Change::KeepLiterals(live))
}

/// Another codec, or else doubles. If the pass is not paid for, the new codes have to be wider than the old.
fn other_codes(
    planner: &dyn Planner,
    survey: &Survey<'_>,
    options: Options,
    is_paid_for: bool,
    ledger: &mut Ledger,
) -> Change {
    let (len, width) = (survey.stored.len(), survey.codec().width());
    let least_width = match len {
        _ if is_paid_for && matches!(survey.stored, Source::Blocks { .. }) => Some(Width::B1),
        0 => Some(Width::B1),
        _ if is_paid_for => Some(width),
        _ => (width < Width::B32)
            .then(|| Width::of_bits((width.bits() + BITS_TO_SPARE_PASSES) as u8).unwrap_or(Width::B32)),
    };
    let change = least_width.and_then(|least| planner.for_misfit(survey, options, least));
    if len > 0 {
        ledger.note_refit();
    }
    if let Some(Change::Recode(codec)) = &change {
        ledger.note_wider_codes(codec.width().bits().abs_diff(width.bits()), !is_paid_for);
    }
    change.unwrap_or(Change::Expand { index: survey.index, value: survey.incoming[0] })
}
