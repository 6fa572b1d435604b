//! Choosing among the schemes whose codes always take 4 bytes, in their order of rank.

use super::{SPARE_SLOTS, holds, sample};
use crate::kernel::Source;
use crate::scheme::{Codec, Scheme, SchemeSet};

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
        codec.allow_literals(budget + budget / 4, 0).spare_slots = SPARE_SLOTS;
        if holds(&mut codec, parts) && codec.literals().len() <= budget {
            // The vector keeps this table, so it gives up the spare slots that made the search quick.
            codec.allow_literals(budget + budget / 4, 0).shrink();
            return Some(codec);
        }
        failed = codec;
    }
    None
}
