//! Deciding how a vector stores its values. Every function here is pure: it looks at a [`Survey`] of the values, at the
//! options and at the [`Ledger`], and returns a [`Plan`] or an answer. `repr` carries plans out.
//!
//! | Event | Decision | Where |
//! |---|---|---|
//! | An empty vector gets values | Its first codes, or blocks | [`start`], [`few`] |
//! | A value does not fit | The cheapest of: one more literal, dropping dead literals, another codec, expansion | [`misfit`] |
//! | The list of literals fills | It may grow with the length, and by enough to pay for the next pass | [`limits`] |
//! | Values call for pass after pass | The codes get wider than the values need, which leaves more to spare | [`ledger`] |
//! | A filling ends, the length doubles, or the values have been written over | Whether to look for narrower codes | [`review`] |
//!
//! There are two [planners](planner::Planner): [`ranking`] for the default options, and [`fitted`] for the narrow schemes.
//! This file alone knows which one a vector has. Both choose *flat* codes, which have one width for the whole vector. If the
//! options allow, [`blocks`] then bids against their choice.

mod blocks;
mod fitted;
mod ledger;
mod limits;
mod misfit;
mod planner;
mod ranking;
mod review;
mod sample;
#[cfg(test)]
mod tests;

pub(super) use blocks::sampled_blocks;
pub(super) use fitted::{MOST_IN_VIEW, Shortcut};
pub(super) use ledger::Ledger;
pub(super) use limits::{entry_limit, is_table_worth_copying, live_literals};
pub(super) use planner::{Change, Plan, Survey};
pub(super) use ranking::exact;
pub(super) use review::{Occasion, are_blocks_in_vain, may_keep_codec};
pub(super) use sample::sample;

use self::blocks::{Bid, Rival};
use self::planner::{Planner, Standing};
use self::review::Verdict;
use super::options::Options;
use crate::kernel::Source;
use crate::scheme::{Codec, Rule, Scheme, SchemeSet};

/// The most values for which [`few`] chooses codes.
pub(super) const FEW: usize = limits::FEW;

/// Whether a narrow scheme is enabled: one whose codes are fitted to the vector, and may take less than 4 bytes.
#[inline(always)]
const fn is_narrow(options: Options) -> bool {
    options.schemes.0 & SchemeSet::NARROW.0 != 0
}

#[inline]
fn planner(options: Options) -> &'static dyn Planner {
    if is_narrow(options) { &fitted::Fitted } else { &ranking::Ranking }
}

/// Whether a short vector has room only for its codes, and not 8 bytes for each value.
#[inline(always)]
pub(crate) const fn is_tight(options: Options) -> bool {
    is_narrow(options)
}

/// Whether a vector looks for narrower codes by itself, and so has to count every write.
#[inline(always)]
pub(super) const fn reviews_itself(options: Options) -> bool {
    is_narrow(options) || options.blocks
}

/// How many values to gather before choosing the first codes. Fitted codes gain from seeing more of them.
#[inline]
pub(super) fn first_batch(options: Options, usual: usize) -> usize {
    if reviews_itself(options) { limits::FIRST_FITTED_BATCH } else { usual }
}

/// Whether to gather all `len` values before choosing codes, now that the `front` of them has been seen. Values that are not
/// decimals need a dictionary, and one that is chosen on a part is hashed and widened again as it grows.
pub(super) fn needs_all_in_view(front: &[f64], len: usize, options: Options) -> bool {
    is_narrow(options) && len <= MOST_IN_VIEW && fitted::seem_to_need_entries(front)
}

/// The length to choose codes for, when nothing is known but that it will be at least `len`.
#[inline]
pub(super) fn likely_len(len: usize, capacity: usize, options: Options) -> usize {
    if is_narrow(options) { capacity.max(len) } else { len }
}

/// The capacity that a full vector grows to, if it is given room to spare.
#[inline]
pub(super) fn spare_capacity(capacity: usize, options: Options) -> usize {
    limits::spare_capacity(capacity, is_tight(options))
}

/// A codec for up to [`FEW`] values of the commonest kinds, whose codes it puts in `codes`. A full search would take many
/// times longer than storing so few.
#[inline(always)]
pub(super) fn few(values: &[f64], options: Options, codes: &mut [u32; FEW]) -> Option<Codec> {
    (1..=FEW).contains(&values.len()).then_some(())?;
    if is_narrow(options) {
        fitted::few(values, options, codes)
    } else {
        ranking::few(values, options, codes)
    }
}

/// The codec for an empty vector whose first `values` are at hand, and which is expected to reach `len`. `None` means
/// doubles. The shortcut writes the codes of those values.
#[inline]
pub(super) fn first(values: &[f64], len: usize, options: Options) -> Option<(Codec, Shortcut)> {
    if is_narrow(options) {
        return fitted::first(values, len, options);
    }
    ranking::first(values, len, options).map(|codec| (codec, Shortcut::NONE))
}

/// How an empty vector is to store its first values.
pub(super) enum Start {
    Codes(Codec, Shortcut),
    Blocks(Box<Rule>),
    Doubles,
}

/// The start of a vector that is expected to reach `len`, and of which `values` are the front.
#[inline]
pub(super) fn start(values: &[f64], len: usize, options: Options) -> Start {
    if let Some(bid) = blocks::unrivalled_bid(values, len, options) {
        return Start::Blocks(Box::new(bid.rule));
    }
    let flat = for_front(values, len, options);
    let codec = flat.as_ref().map(|(codec, _)| codec);
    match (rule_against(codec, Source::Values(values), [len, values.len()], options), flat) {
        (Some(rule), _) => Start::Blocks(rule),
        (None, Some((codec, shortcut))) => Start::Codes(codec, shortcut),
        (None, None) => Start::Doubles,
    }
}

/// As [`first`], where `values` are the front of the vector and the rest is yet to come. A dictionary in which most of them differ
/// will soon need another bit, so codes that have no list are taken if they are no wider than that.
#[inline]
fn for_front(values: &[f64], len: usize, options: Options) -> Option<(Codec, Shortcut)> {
    let (codec, shortcut) = first(values, len, options)?;
    if options.blocks && !codec.has_ordinary_codes() && blocks::will_outgrow(&codec, [len, values.len()]) {
        let without = Options { schemes: options.schemes.without(Scheme::DICTIONARY), ..options };
        let is_as_good = |(other, _): &(Codec, _)| {
            other.literals().is_empty() && other.width().bits() <= codec.width().bits() + 1
        };
        return first(values, len, without).filter(is_as_good).or(Some((codec, shortcut)));
    }
    Some((codec, shortcut))
}

/// The rule for blocks, if they would hold `len` values like `values` in less memory than codes of `flat`, or than doubles.
/// `flat` was chosen with `seen` of the values in view.
#[inline]
pub(super) fn rule_against(
    flat: Option<&Codec>,
    values: Source<'_>,
    [len, seen]: [usize; 2],
    options: Options,
) -> Option<Box<Rule>> {
    bid_against(flat, values, [len, seen], options).map(|bid| Box::new(bid.rule))
}

#[inline]
fn bid_against(
    flat: Option<&Codec>,
    values: Source<'_>,
    [len, seen]: [usize; 2],
    options: Options,
) -> Option<Bid> {
    let bits = flat.map_or(64, |codec| codec.width().bits());
    blocks::may_pay([len, values.len()], bits, options, is_tight(options)).then_some(())?;
    blocks::best_bid(values, len, options, Rival::of(flat, [len, seen]))
}

/// What to change so that the first incoming value of `survey` can be stored.
pub(super) fn for_misfit(survey: &Survey<'_>, options: Options, ledger: Ledger) -> Plan {
    let mut plan = misfit::plan(planner(options), survey, options, ledger);
    let flat = match &plan.change {
        // A value that blocks cannot hold by one rule is all but sure to fail by another.
        _ if matches!(survey.stored, Source::Blocks { .. }) => return plan,
        Change::Recode(codec) => Some(codec),
        Change::Expand { .. } => None,
        _ => return plan,
    };
    let typical = if survey.incoming.len() > survey.stored.len() {
        Source::Values(survey.incoming)
    } else {
        survey.stored
    };
    let seen = survey.stored.len() + survey.incoming.len();
    if let Some(rule) = rule_against(flat, typical, [survey.len, seen], options) {
        plan.change = Change::Blocks(rule);
    }
    plan
}

/// The best way to store `stored`, or `None` if that is doubles. If they `may_stay` as they are, that is among the choices.
pub(super) fn afresh(stored: Source<'_>, options: Options, may_stay: bool) -> Option<Plan> {
    let bid = |flat: Option<&Codec>| bid_against(flat, stored, [stored.len(); 2], options);
    review::afresh(planner(options), stored, options, may_stay, &bid)
}

/// Whether it is worth a pass to choose the codes of `stored` afresh. It may settle the `ledger`.
#[inline]
pub(super) fn is_review_due(
    occasion: Occasion,
    stored: Source<'_>,
    options: Options,
    ledger: &mut Ledger,
) -> bool {
    let standing = Standing::of(stored);
    match review::verdict(planner(options), reviews_itself(options), occasion, standing, options, ledger) {
        Verdict::Due => true,
        Verdict::OnlyForBlocks => {
            let in_use = if let Source::Codes(_, codec) = stored { Some(codec) } else { None };
            standing.has_blocks() || bid_against(in_use, stored, [stored.len(); 2], options).is_some()
        }
        Verdict::NotDue => false,
    }
}

/// As [`Planner::literal_room`].
#[inline]
pub(super) fn literal_room(
    codec: &Codec,
    options: Options,
    len: usize,
    has_turnover: bool,
) -> Option<[usize; 2]> {
    codec.literal_table()?;
    planner(options).literal_room(codec, options, len, has_turnover)
}

/// Whether one of `schemes` holds `values` within the budget of outliers.
#[cfg(feature = "csv")]
pub(super) fn fits_with_outliers(values: &[f64], schemes: SchemeSet) -> bool {
    ranking::with_outliers(schemes, &[Source::Values(values)], limits::outlier_budget(values.len())).is_some()
}
