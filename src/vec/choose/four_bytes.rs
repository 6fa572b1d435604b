//! Choosing among the schemes whose codes always take 4 bytes, in their order of rank.

use super::{holds, sample};
use crate::kernel::Source;
use crate::scheme::{Codec, Decoder, Kind, Periodic, Scheme, SchemeSet, top_half};

/// A codec for the first of `schemes` that holds all of `parts` with no outlier.
pub(in crate::vec) fn first_exact(schemes: SchemeSet, parts: &[Source<'_>]) -> Option<Codec> {
    let mut schemes = schemes.without(SchemeSet::NARROW);
    if let Some(part) = parts.iter().find(|part| part.len() > 0) {
        schemes = schemes.shortlist(part.get(0));
    }
    schemes.iter().find_map(|scheme| exact(scheme, parts))
}

/// The most values for which choosing a scheme costs more than storing them.
pub(in crate::vec) const FEW: usize = 16;

/// As [`first_exact`], but quicker: only for a few values, as far as the periodic schemes, and with no reserved code.
#[inline]
pub(in crate::vec) fn first_periodic(schemes: SchemeSet, values: &[f64]) -> Option<Codec> {
    if !(1..=FEW).contains(&values.len()) || !values.iter().all(|value| value.is_finite()) {
        return None;
    }
    let holds = |kind: &Periodic| {
        schemes.contains(kind.scheme())
            && values.iter().all(|&value| kind.value(top_half(value)).to_bits() == value.to_bits())
    };
    (0..Periodic::COUNT).map(Periodic::new).find(holds).map(|kind| Codec::of(Decoder::Periodic(kind)))
}

/// A codec for `scheme`, if that holds all of `parts` with no outlier.
#[inline]
pub(in crate::vec) fn exact(scheme: Scheme, parts: &[Source<'_>]) -> Option<Codec> {
    let may_hold = |part: &Source<'_>| (0..part.len().min(64)).all(|index| scheme.may_hold(part.get(index)));
    if scheme.has_table() && !parts.iter().all(may_hold) {
        return None;
    }
    let mut codec = Codec::of(scheme.decoder());
    holds(&mut codec, parts).then_some(codec)
}

/// A codec for one of `schemes` that holds `parts` with at most `budget` distinct outliers, if any does.
pub(in crate::vec) fn with_outliers(
    schemes: SchemeSet,
    parts: &[Source<'_>],
    budget: usize,
) -> Option<Codec> {
    let sample = sample(parts, 512);
    let mut order: Vec<Scheme> = schemes.without(SchemeSet::NARROW).iter().collect();
    // A few more outliers cost less than a table does.
    order.sort_by_cached_key(|scheme| {
        let misses = sample.iter().filter(|&&value| !scheme.may_hold(value)).count();
        (misses * 64 / sample.len().max(1), scheme.has_table())
    });

    // A scheme that fails leaves distinct values that it could not hold, rather more than the budget. They
    // usually rule out the others too, with no further pass over the data.
    let mut failed = Codec::UNSET;
    for scheme in order {
        if failed.literals().iter().filter(|&&value| !scheme.may_hold(value)).nth(budget).is_some() {
            continue;
        }
        let mut codec = Codec::of(scheme.decoder());
        codec.allow_literals(budget + budget / 4, 0);
        if holds(&mut codec, parts) && codec.literals().len() <= budget {
            return Some(codec);
        }
        failed = codec;
    }
    None
}
