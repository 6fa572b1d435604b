//! The planner of the default options. It takes the first scheme that holds the values, in a fixed order from the fastest.
//! These are the schemes whose codes always take 4 bytes.

use super::ledger::Ledger;
use super::limits::{FEW, outlier_budget};
use super::planner::{Change, Planner, Standing, Survey};
use super::sample::{SPARE_SLOTS, holds, sample};
use crate::code::Width;
use crate::kernel::Source;
use crate::scheme::{AnyKind, Codec, Kind, Periodic, Scheme, SchemeSet, top_half};
use crate::vec::options::Options;

pub(super) struct Ranking;

impl Planner for Ranking {
    fn for_misfit(&self, survey: &Survey<'_>, options: Options, _: Width) -> Option<Change> {
        let (codec, [before, after], incoming) = (survey.codec(), survey.kept(), survey.incoming);
        let budget = outlier_budget(survey.len);
        if codec.literal_table().is_none() {
            let untried = codec.scheme().map_or(options.schemes, |scheme| options.schemes.after(scheme));
            let exact = first_exact(untried, &[Source::Values(&incoming[..1]), before, after]);
            if exact.is_some() || !options.outliers {
                return exact.map(Change::Recode);
            }
            // The scheme in use holds most of the values, so it will do until the budget of outliers runs out.
            if codec.scheme().is_some() && incoming.len() <= before.len() + after.len() {
                return Some(Change::AllowLiterals(budget));
            }
        }
        with_outliers(options.schemes, &[before, after, Source::Values(incoming)], budget).map(Change::Recode)
    }

    fn best(&self, stored: Source<'_>, options: Options) -> Option<Codec> {
        let with_outliers = || with_outliers(options.schemes, &[stored], outlier_budget(stored.len()));
        first_exact(options.schemes, &[stored]).or_else(|| options.outliers.then(with_outliers)?)
    }

    fn is_gain(&self, _: &Codec, _: &Codec, _: usize) -> bool {
        true
    }

    /// With no literals, a vector only moves down the ranking, so its passes are few.
    fn may_repeat_passes(&self, codec: &Codec) -> bool {
        codec.literal_table().is_some()
    }

    fn is_enough_to_drop(&self, _: usize, _: usize) -> bool {
        true
    }

    fn usual_literal_limit(&self, codec: &Codec, _: Options, len: usize) -> usize {
        if codec.literal_table().is_some() { outlier_budget(len) } else { 0 }
    }

    fn literal_room(&self, codec: &Codec, _: Options, len: usize, has_turnover: bool) -> Option<[usize; 2]> {
        let usual = outlier_budget(len);
        Some([usual.max(codec.literals().len() + if has_turnover { usual / 4 } else { 0 }), 0])
    }

    /// Outliers at the front can overrun a budget that would do for the whole.
    fn may_improve(&self, standing: Standing, options: Options, _: Ledger, _: usize) -> bool {
        standing.is_expanded() && options.outliers
    }
}

/// The codec for an empty vector: that of the first value, or else one that holds `values` with outliers.
pub(super) fn first(values: &[f64], len: usize, options: Options) -> Option<Codec> {
    let with_outliers = || with_outliers(options.schemes, &[Source::Values(values)], outlier_budget(len));
    first_exact(options.schemes, &[Source::Values(&values[..1])])
        .or_else(|| options.outliers.then(with_outliers)?)
}

/// What [`first_exact`] would choose for a few `values`, if that is a periodic scheme and none needs a reserved code.
#[inline(always)]
pub(super) fn few(values: &[f64], options: Options, codes: &mut [u32; FEW]) -> Option<Codec> {
    values.iter().all(|value| value.is_finite()).then_some(())?;
    let holds = |kind: &Periodic| {
        options.schemes.contains(kind.scheme())
            && values.iter().all(|&value| kind.value(top_half(value)).to_bits() == value.to_bits())
    };
    let kind = (0..Periodic::COUNT).map(Periodic::new).find(holds)?;
    codes.iter_mut().zip(values).for_each(|(code, &value)| *code = top_half(value));
    Some(Codec::of(AnyKind::Periodic(kind)))
}

/// A codec for the first of `schemes` that holds all of `parts` with no outlier.
pub(in crate::vec) fn first_exact(schemes: SchemeSet, parts: &[Source<'_>]) -> Option<Codec> {
    let mut schemes = schemes.without(SchemeSet::NARROW);
    if let Some(part) = parts.iter().find(|part| part.len() > 0) {
        schemes = schemes.shortlist(part.get(0));
    }
    schemes.iter().find_map(|scheme| exact(scheme, parts))
}

/// A codec for `scheme`, if that holds all of `parts` with no outlier.
#[inline]
pub(in crate::vec) fn exact(scheme: Scheme, parts: &[Source<'_>]) -> Option<Codec> {
    let may_hold = |part: &Source<'_>| (0..part.len().min(64)).all(|index| scheme.may_hold(part.get(index)));
    if scheme.has_table() && !parts.iter().all(may_hold) {
        return None;
    }
    let mut codec = Codec::of(scheme.kind());
    holds(&mut codec, parts).then_some(codec)
}

/// A codec for one of `schemes` that holds `parts` with at most `budget` distinct outliers, if any does.
pub(in crate::vec) fn with_outliers(
    schemes: SchemeSet,
    parts: &[Source<'_>],
    budget: usize,
) -> Option<Codec> {
    const SAMPLED: usize = 512;
    with_outliers_by_sample(schemes, parts, budget, &sample(parts, SAMPLED))
}

/// As [`with_outliers`]. The schemes are tried from the one that misses the fewest of `sample`.
pub(super) fn with_outliers_by_sample(
    schemes: SchemeSet,
    parts: &[Source<'_>],
    budget: usize,
    sample: &[f64],
) -> Option<Codec> {
    let mut order: Vec<Scheme> = schemes.without(SchemeSet::NARROW).iter().collect();
    // Misses are counted in 64ths of the sample, so that a scheme with no table goes first if it has only a few more.
    order.sort_by_cached_key(|scheme| {
        let misses = sample.iter().filter(|&&value| !scheme.may_hold(value)).count();
        (misses * 64 / sample.len().max(1), scheme.has_table())
    });

    // A scheme that fails leaves a list of distinct values that it could not hold, a quarter longer than the budget. If the
    // next scheme cannot hold them either, it is ruled out with no pass over the data.
    let mut failed = Codec::UNSET;
    for scheme in order {
        if failed.literals().iter().filter(|&&value| !scheme.may_hold(value)).nth(budget).is_some() {
            continue;
        }
        let mut codec = Codec::of(scheme.kind());
        codec.allow_literals(budget + budget / 4, 0).set_spare_slots(SPARE_SLOTS);
        if holds(&mut codec, parts) && codec.literals().len() <= budget {
            // The vector keeps this table, so it gives up the spare slots that made the search quick.
            codec.allow_literals(budget + budget / 4, 0).shrink();
            return Some(codec);
        }
        failed = codec;
    }
    None
}
