//! Choosing the codec that takes the least memory, when narrow schemes are enabled.
//!
//! Literals are kept once each, so what a codec costs depends only on the distinct values. If there are more of those
//! than two bytes can tell apart, only 4-byte codes are left.

use super::window::{Window, best_windows};
use super::{first_exact, holds, sample, with_outliers};
use crate::code::Width;
use crate::kernel::{self, Source};
use crate::scheme::{Codec, Decoder, Dictionary, Literals, Scheme, special_index};
use crate::vec::Options;
use crate::vec::policy::{FIRST_LITERALS, outlier_budget};

const MOST_DISTINCT: usize = Width::B16.code_count() as usize;

/// The most incoming values that are all looked at. Of more, a sample decides, and the rest may call for a second choice.
pub(in crate::vec) const SURVEYED: usize = 1 << 18;

pub(in crate::vec) struct Request<'a> {
    /// The values that the codec must hold.
    pub stored: [Source<'a>; 2],
    /// The values about to be written. It must hold the first.
    pub incoming: &'a [f64],
    /// The length that the vector is expected to reach.
    pub len: usize,
    pub options: Options,
    pub least_width: Width,
}

/// The bytes that `len` values are reckoned to take.
pub(in crate::vec) fn cost(len: usize, width: Width, literals: usize) -> usize {
    let table = if literals == 0 { 0 } else { size_of::<Literals>() + literals * Literals::BYTES_EACH };
    width.bytes_for(len) + table
}

/// The bytes that `len` values may take beyond the least, to have a dictionary in place of frequent outliers.
pub(in crate::vec) fn price_of_speed(len: usize) -> usize {
    len / 16
}

/// The cheapest codec, or `None` if plain doubles are cheaper.
pub(in crate::vec) fn smallest(request: &Request<'_>) -> Option<Codec> {
    let (head, rest) = request.incoming.split_at(request.incoming.len().min(SURVEYED));
    let (glimpse, [before, after]) = (sample(&[Source::Values(rest)], 4096), request.stored);
    let Some(values) = distinct(&[before, after, Source::Values(head), Source::Values(&glimpse)]) else {
        let mut search = Search { request, best: None, to_beat: request.len * size_of::<f64>() };
        let parts = [before, after, Source::Values(request.incoming)];
        search.try_scaled_by_sample(&parts);
        search.try_four_bytes(&parts);
        return search.best;
    };
    // Neither the first few values nor a special one expand a vector, whatever they cost.
    let is_special = matches!(request.incoming, &[value] if special_index(value).is_some());
    let is_exempt = values.len() <= FIRST_LITERALS || is_special;
    let to_beat = if is_exempt { usize::MAX } else { request.len * size_of::<f64>() };
    let mut search = Search { request, best: None, to_beat };
    search.try_narrow(&values);
    search.try_four_bytes(&[Source::Values(&values)]);
    search.best
}

struct Search<'a> {
    request: &'a Request<'a>,
    best: Option<Codec>,
    /// What a better codec must cost less than.
    to_beat: usize,
}

impl Search<'_> {
    /// The most literals with which a codec of `width` would be the best so far, or `None` if it could not be.
    fn affordable(&self, width: Width) -> Option<usize> {
        let spare = self.to_beat.checked_sub(cost(self.request.len, width, 0) + 1)?;
        (width >= self.request.least_width)
            .then(|| spare.saturating_sub(size_of::<Literals>()) / Literals::BYTES_EACH)
    }

    fn budget(&self) -> usize {
        if self.request.options.outliers { outlier_budget(self.request.len) } else { 0 }
    }

    fn offer(&mut self, codec: Codec) {
        self.to_beat = cost(self.request.len, codec.width(), codec.literals().len());
        self.best = Some(codec);
    }

    /// Offers a codec of `decoder` if it holds `parts` with at most `limit` literals, of which it may expect `expected`.
    fn try_decoder(
        &mut self,
        decoder: Decoder,
        parts: &[Source<'_>],
        limit: usize,
        expected: usize,
    ) -> Result<(), Codec> {
        let mut codec = Codec::of(decoder);
        if limit > 0 {
            codec.allow_literals(limit, self.request.len).reserve(expected);
        }
        if !holds(&mut codec, parts) {
            return Err(codec);
        }
        self.offer(codec);
        Ok(())
    }

    fn scaled(&self, window: Window) -> Decoder {
        let has_drifted = self.request.stored.iter().any(|part| part.len() > 0);
        let misfit = self.request.incoming.last().copied().filter(|_| has_drifted);
        Decoder::Scaled(window.place(self.request.len, misfit))
    }

    /// `values` are all the distinct ones, in order.
    fn try_narrow(&mut self, values: &[f64]) {
        let (len, schemes) = (self.request.len, self.request.options.schemes);
        let windows = if schemes.contains(Scheme::SCALED_WITH_BASE) {
            best_windows(values, self.budget())
        } else {
            [None; 3]
        };
        let scaled = windows.into_iter().flatten().map(|window| (self.scaled(window), window.outliers));
        let dictionaries = [Width::B8, Width::B16]
            .into_iter()
            .filter(|width| schemes.contains(Scheme::DICTIONARY) && values.len() as u64 <= width.code_count())
            .map(|width| (Decoder::Dictionary(Dictionary(width)), values.len()));
        let cheapest = scaled
            .chain(dictionaries)
            .filter(|(decoder, literals)| {
                self.affordable(decoder.width()).is_some_and(|most| *literals <= most)
            })
            .min_by_key(|(decoder, literals)| {
                let is_slow = *literals > 0 && self.misses_often(decoder);
                cost(len, decoder.width(), *literals) + if is_slow { price_of_speed(len) } else { 0 }
            });
        if let Some((decoder, literals)) = cheapest {
            // It fails only if there is no memory for the literals.
            let _ = self.try_decoder(decoder, &[Source::Values(values)], literals, literals);
        }
    }

    /// Whether so many of the values would be outliers that a dictionary is faster to read.
    fn misses_often(&self, decoder: &Decoder) -> bool {
        let [before, after] = self.request.stored;
        !matches!(decoder, Decoder::Dictionary(_)) && {
            let values = sample(&[before, after, Source::Values(self.request.incoming)], 256);
            values.iter().any(|&value| !decoder.holds(value))
        }
    }

    /// Fits 4-byte codes to a sample, and then once more with what they missed.
    fn try_scaled_by_sample(&mut self, parts: &[Source<'_>]) {
        if !self.request.options.schemes.contains(Scheme::SCALED_WITH_BASE) {
            return;
        }
        let (mut values, mut tried) = (sample(parts, 1024), None);
        for _ in 0..2 {
            sort_distinct(&mut values);
            let (Some(most), [.., Some(window)]) =
                (self.affordable(Width::B32), best_windows(&values, values.len()))
            else {
                return;
            };
            let decoder = self.scaled(window);
            if tried.replace(decoder) == Some(decoder) {
                return;
            }
            let failed = self.try_decoder(decoder, parts, most.min(self.budget()), 0).err();
            let missed = failed.as_ref().or(self.best.as_ref()).map_or(&[][..], Codec::literals);
            values.extend(sample(&[Source::Values(missed)], 256));
        }
    }

    /// Tries the schemes that have no base.
    fn try_four_bytes(&mut self, parts: &[Source<'_>]) {
        let Some(most) = self.affordable(Width::B32) else { return };
        let (schemes, budget) = (self.request.options.schemes, most.min(self.budget()));
        let found = first_exact(schemes, parts)
            .or_else(|| (budget > 0).then(|| with_outliers(schemes, parts, budget))?);
        if let Some(codec) = found {
            self.offer(codec);
        }
    }
}

/// The distinct values of `parts` in rising order, or `None` if there are too many for a narrow code.
fn distinct(parts: &[Source<'_>]) -> Option<Vec<f64>> {
    let mut values = Vec::new();
    for &part in parts {
        match part {
            _ if part.len() <= 64 => values.extend((0..part.len()).map(|index| part.get(index))),
            Source::Codes(codes, codec) if codec.width().can_be_tabulated() => {
                values.extend(
                    kernel::distinct_codes(kernel::Level::current(), codes, codec.width())
                        .into_iter()
                        .map(|code| codec.decode(code)),
                );
            }
            _ => {
                let mut dictionary = Codec::of(Decoder::Dictionary(Dictionary(Width::B16)));
                dictionary.allow_literals(MOST_DISTINCT, 0).spare_slots = 4 * MOST_DISTINCT;
                holds(&mut dictionary, &[part]).then(|| values.extend(dictionary.literals()))?;
            }
        }
    }
    sort_distinct(&mut values);
    (values.len() <= MOST_DISTINCT).then_some(values)
}

fn sort_distinct(values: &mut Vec<f64>) {
    // The stable sort, as it is quick on the runs that codes give.
    values.sort_by(f64::total_cmp);
    values.dedup_by_key(|value| value.to_bits());
}
