//! The steps of the search, and the best codec so far.

use super::{Request, cost, price_of_speed};
use crate::code::Width;
use crate::kernel::Source;
use crate::scheme::{Codec, Decoder, Dictionary, Literals, Scheme, SchemeSet, special_index};
use crate::vec::choose::distinct::Distinct;
use crate::vec::choose::guess::Guess;
use crate::vec::choose::window::Window;
use crate::vec::choose::{Keys, first_exact, holds, total_len, with_outliers};
use crate::vec::policy::{FIRST_LITERALS, outlier_budget};

/// A dictionary of more than 65,536 entries is slow to build, so it is tried only on at least this many values an entry.
const VALUES_FOR_A_FURTHER_ENTRY: usize = 8;

pub(super) enum Best {
    /// Plain doubles.
    Nothing,
    /// It is built only once it has won, as that enters its outliers in a table. They are among the values given.
    Scaled(Window, Width, Vec<f64>),
    Built(Codec),
}

pub(super) struct Search<'a> {
    pub request: &'a Request<'a>,
    /// Values that include each distinct one that the codec must hold.
    pub parts: &'a [Source<'a>],
    pub guess: &'a Guess,
    pub best: Best,
    /// What a better codec must cost less than.
    pub to_beat: usize,
    /// A window that holds all the values, however wide.
    pub whole_window: Option<Window>,
    keeps_keys: bool,
}

impl<'a> Search<'a> {
    #[inline]
    pub fn new(
        request: &'a Request<'a>,
        parts: &'a [Source<'a>],
        guess: &'a Guess,
        keeps_keys: bool,
    ) -> Search<'a> {
        // Neither a special value nor the first few literals expand a vector, whatever they cost.
        let narrowest =
            if request.options.schemes.contains(Scheme::DICTIONARY) { Width::B8 } else { Width::B32 };
        let with_first_literals = cost(request.len, narrowest.max(request.least_width), FIRST_LITERALS) + 1;
        let to_beat = match request.incoming {
            &[value] if special_index(value).is_some() => usize::MAX / 2,
            _ => with_first_literals.max(request.len * size_of::<f64>()),
        };
        Search { request, parts, guess, best: Best::Nothing, to_beat, whole_window: None, keeps_keys }
    }

    #[inline]
    pub fn run(mut self) -> Option<(Codec, Option<Keys>)> {
        // A pass that meets many misfits is slow. If the sample has any, the distinct values are tried first.
        let is_clean = self.guess.misfits == 0;
        if is_clean {
            self.try_scaled(self.parts);
        }
        let distinct = self.try_distinct();
        if distinct.is_none() {
            if !is_clean && !self.has_too_many_misfits() {
                self.try_scaled(self.parts);
            }
            self.try_window_of_sample();
        }
        let distinct_part = distinct.as_ref().map(|distinct| [Source::Values(&distinct.values)]);
        self.try_four_bytes(distinct_part.as_ref().map_or(self.parts, |part| &part[..]));
        let codec = match std::mem::replace(&mut self.best, Best::Nothing) {
            Best::Nothing => return None,
            Best::Scaled(window, width, odd_values) => self.build_scaled(window, width, &odd_values)?,
            Best::Built(codec) => codec,
        };
        Some((codec, distinct.and_then(|distinct| distinct.keys)))
    }

    /// The most literals with which a codec of `width` would be the best so far, or `None` if it could not be.
    #[inline]
    pub fn affordable(&self, width: Width) -> Option<usize> {
        let spare = self.to_beat.checked_sub(cost(self.request.len, width, 0) + 1)?;
        (width >= self.request.least_width)
            .then(|| spare.saturating_sub(size_of::<Literals>()) / Literals::BYTES_EACH)
    }

    #[inline]
    pub fn outlier_budget(&self) -> usize {
        if self.request.options.outliers { outlier_budget(self.request.len) } else { 0 }
    }

    /// Whether the sample is mostly of different misfits, in a column far longer than its budget of outliers.
    fn has_too_many_misfits(&self) -> bool {
        let (guess, half) = (self.guess, self.guess.sample.len() / 2);
        guess.misfits > half && guess.distinct() > half && total_len(self.parts) > 4 * self.outlier_budget()
    }

    /// Finds the distinct values if so few of them could make a cheaper codec, and tries those codecs.
    #[inline]
    fn try_distinct(&mut self) -> Option<Distinct> {
        let options = self.request.options;
        // The widest codes that could be cheaper. Each distinct value needs one of them, in any scheme.
        let widest = options
            .widths()
            .rev()
            .find(|&width| self.affordable(width).is_some_and(|literals| literals > 0))?;
        let most_entries = self.most_entries();
        let at_least = match (self.guess.distinct(), &self.best) {
            // With no repeat in a full sample there are very likely several times as many. If not, little is lost.
            (all @ 16.., Best::Scaled(..)) if all == self.guess.sample.len() => 3 * all,
            (seen, _) => seen,
        };
        let may_slide =
            self.outlier_budget() > 0 && self.span_of_sample().is_some_and(|span| span < widest.code_count());
        let distinct = match self.whole_window {
            Some(window) if Distinct::suits_table(window, total_len(self.parts)) => {
                (at_least <= most_entries || may_slide)
                    .then(|| Distinct::by_table(self.parts, window, self.keeps_keys))??
            }
            _ => (at_least <= most_entries)
                .then(|| Distinct::by_hashing(self.parts, most_entries, self.keeps_keys))??,
        };
        let dictionary = self.dictionary_width(distinct.values.len());
        let dictionary_cost =
            dictionary.map_or(usize::MAX, |width| cost(self.request.len, width, distinct.values.len()));
        self.try_scaled_on_distinct(&distinct.values, dictionary_cost);
        // At equal cost the scaled codes win, as they are faster. But frequent outliers are slower than a dictionary.
        let is_slow = matches!(&self.best, Best::Scaled(window, ..) if self.sample_has_outlier(*window));
        if let Some(width) = dictionary
            && dictionary_cost < self.to_beat + if is_slow { price_of_speed(self.request.len) } else { 0 }
        {
            self.build_dictionary(width, &distinct.values);
        }
        Some(distinct)
    }

    /// The most entries that a dictionary could have and be the best so far.
    fn most_entries(&self) -> usize {
        let options = self.request.options;
        if !options.schemes.contains(Scheme::DICTIONARY) {
            return 0;
        }
        let seen = self.request.stored.iter().map(Source::len).sum::<usize>()
            + self.request.incoming.len().min(super::SURVEYED);
        let worth_building = (Width::B16.code_count() as usize).max(seen / VALUES_FOR_A_FURTHER_ENTRY);
        let at = |width: Width| Some(self.affordable(width)?.min(width.code_count() as usize));
        options
            .widths()
            .filter(|&width| width < Width::B32)
            .filter_map(at)
            .max()
            .unwrap_or(0)
            .min(worth_building)
    }

    fn dictionary_width(&self, entries: usize) -> Option<Width> {
        let options = self.request.options;
        let width = options.width_for(entries as u64)?.max(options.width_from(self.request.least_width));
        (options.schemes.contains(Scheme::DICTIONARY) && width < Width::B32).then_some(width)
    }

    /// Makes a dictionary of `entries` the best, unless there is no memory for it.
    fn build_dictionary(&mut self, width: Width, entries: &[f64]) {
        let mut codec = Codec::of(Decoder::Dictionary(Dictionary(width)));
        if codec.allow_literals(entries.len(), self.request.len).append_new(entries).is_some() {
            (self.best, self.to_beat) = (Best::Built(codec), cost(self.request.len, width, entries.len()));
        }
    }

    fn build_scaled(&self, window: Window, width: Width, odd_values: &[f64]) -> Option<Codec> {
        let Request { stored, incoming, len, options, .. } = *self.request;
        let misfit = incoming.last().copied().filter(|_| total_len(&stored) > 0);
        let mut codec = window.codec(window.place(width, options, len, misfit), options);
        if window.outliers > 0 {
            codec.allow_literals(window.outliers, len).reserve(window.outliers)?;
            holds(&mut codec, &[Source::Values(odd_values)]).then_some(())?;
        }
        Some(codec)
    }

    /// Tries the schemes that have no base.
    #[inline]
    fn try_four_bytes(&mut self, parts: &[Source<'_>]) {
        let Some(most) = self.affordable(Width::B32) else { return };
        let enabled = self.request.options.schemes;
        // Whatever the scaled schemes with no base hold, the one with a base has held already.
        let tried = if enabled.contains(Scheme::SCALED_WITH_BASE) {
            SchemeSet::WIDE.without(Scheme::SINGLE)
        } else {
            SchemeSet::EMPTY
        };
        let sample = &self.guess.sample;
        let holds_half = |scheme: &Scheme| {
            sample.iter().filter(|&&value| !scheme.may_hold(value)).nth(sample.len() / 2).is_none()
        };
        let schemes: SchemeSet =
            enabled.without(tried | SchemeSet::NARROW).iter().filter(holds_half).collect();
        let budget = if schemes.is_empty() { 0 } else { most.min(self.outlier_budget()) };
        let found = first_exact(schemes, parts)
            .or_else(|| (budget > 0).then(|| with_outliers(schemes, parts, budget))?);
        if let Some(codec) = found {
            self.best = Best::Built(codec);
        }
    }
}
