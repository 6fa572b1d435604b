//! The steps of the search, and the best codec so far.

use super::digits::DigitScan;
use super::distinct::{DigitTable, by_hashing};
use super::guess::Guess;
use super::request::{MOST_IN_VIEW, Request, cost, price_of_speed};
use super::shortcut::Known;
use super::window::Window;
use crate::code::Width;
use crate::kernel::Source;
use crate::scheme::{AnyKind, Codec, Dictionary, Literals, Scaled, Scheme, SchemeSet, special_index};
use crate::vec::plan::limits::{FIRST_LITERALS, outlier_budget};
use crate::vec::plan::ranking::{first_exact, with_outliers_by_sample};
use crate::vec::plan::sample::{decimals_of, holds, sample, total_len};

/// A dictionary of more than 65,536 entries is slow to build, so it is tried only on at least this many values an entry.
const VALUES_FOR_A_FURTHER_ENTRY: usize = 8;

/// The different misfits in a sample of 32 from which a scheme is not tried. With a full budget of outliers there would be 2.
const TOO_MANY_MISFITS: u32 = 7;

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
    /// The most outliers that a codec may have.
    pub most_outliers: usize,
    /// A whole scan of `parts`, if one has been made.
    pub scan: Option<DigitScan>,
    /// Whether `parts` is just the values about to be written, so that a shortcut can write their codes.
    makes_shortcut: bool,
    /// If the distinct values were found by hashing, and for a shortcut, the position of each value among them.
    positions: Vec<i16>,
}

impl<'a> Search<'a> {
    #[inline(always)]
    pub fn new(
        request: &'a Request<'a>,
        parts: &'a [Source<'a>],
        guess: &'a Guess,
        makes_shortcut: bool,
    ) -> Search<'a> {
        // Neither a special value nor the first few literals expand a vector, whatever they cost.
        let narrowest =
            if request.options.schemes.contains(Scheme::DICTIONARY) { Width::B8 } else { Width::B32 };
        let with_first_literals = cost(request.len, narrowest.max(request.least_width), FIRST_LITERALS) + 1;
        let to_beat = match request.incoming {
            &[value] if special_index(value).is_some() => usize::MAX / 2,
            _ => with_first_literals.max(request.len * size_of::<f64>()),
        };
        Search {
            request,
            parts,
            guess,
            best: Best::Nothing,
            to_beat,
            most_outliers: if request.options.outliers { outlier_budget(request.len) } else { 0 },
            scan: None,
            makes_shortcut,
            positions: Vec::new(),
        }
    }

    pub fn run(&mut self) {
        // A pass that meets many misfits is slow. If the sample has any, the distinct values are tried first.
        let is_clean = self.guess.misfits == 0;
        if is_clean {
            self.scan = self.try_scaled(self.parts);
        }
        // Most columns end here: no narrower codes exist, or they would not save enough to pay for two literals.
        let Some(widest) = self.widest_with_literals() else { return };
        let distinct = self.try_distinct(widest);
        if distinct.is_none() && self.is_mostly_odd() {
            // Outliers would take more than doubles do, so only codes that hold most of the values are worth a search.
            self.to_beat = self.to_beat.min(self.request.len * size_of::<f64>());
        } else if distinct.is_none() {
            if !is_clean && !self.are_too_many(self.guess.misfits) {
                self.scan = self.try_scaled(self.parts);
            }
            self.try_window_of_sample();
            self.try_usual_decimals();
        }
        self.try_four_bytes(distinct.as_deref());
        if matches!(self.best, Best::Nothing) {
            self.try_last_resorts();
        }
    }

    /// The best codec, or `None` if that is doubles or there is no memory for its literals.
    #[inline]
    pub fn take_codec(&mut self) -> Option<Codec> {
        match std::mem::replace(&mut self.best, Best::Nothing) {
            Best::Nothing => None,
            Best::Scaled(window, width, odd_values) => self.build_scaled(window, width, &odd_values),
            Best::Built(codec) => Some(codec),
        }
    }

    /// What the search has found out that helps to write the codes of `codec`.
    #[inline]
    pub fn take_known(&mut self, codec: &Codec) -> Known {
        match (*codec.kind(), self.scan.take()) {
            (AnyKind::Dictionary(_), _) if !self.positions.is_empty() => {
                Known::Positions(std::mem::take(&mut self.positions))
            }
            (AnyKind::Dictionary(Dictionary(width)), Some(scan))
                if width.can_be_tabulated() && DigitTable::of(&scan).is_some() =>
            {
                Known::Digits(scan)
            }
            (AnyKind::Scaled(kind), Some(scan)) if kind.decimals == scan.finder.decimals => {
                Known::Digits(scan)
            }
            _ => Known::Nothing,
        }
    }

    /// The widest codes that could be the best so far with some literals.
    #[inline]
    fn widest_with_literals(&self) -> Option<Width> {
        let bytes = self.to_beat.checked_sub(cost(0, Width::B1, 2) + 1)?;
        let bits = (bytes.saturating_mul(8) / self.request.len).min(32);
        let widest = self.request.options.widths().rev().find(|width| width.bits() <= bits)?;
        (widest >= self.request.least_width).then_some(widest)
    }

    /// The most literals with which a codec of `width` would be the best so far, or `None` if it could not be.
    #[inline]
    pub fn affordable(&self, width: Width) -> Option<usize> {
        let spare = self.to_beat.checked_sub(cost(self.request.len, width, 0) + 1)?;
        (width >= self.request.least_width)
            .then(|| spare.saturating_sub(size_of::<Literals>()) / Literals::BYTES_EACH)
    }

    /// Whether a scheme that misses these values of the sample would surely overrun the budget of outliers. A few first values
    /// of a long vector may all be outliers.
    fn are_too_many(&self, misfits: u32) -> bool {
        (misfits & self.guess.first_occurrences()).count_ones() >= TOO_MANY_MISFITS
            && total_len(self.parts) > 4 * self.most_outliers
    }

    /// Whether the values are all in view, are more than any vector may have as literals, and seem mostly to be different misfits.
    /// It takes a sample of its own, as the guess has only a few values of a short vector.
    fn is_mostly_odd(&self) -> bool {
        if self.guess.misfits == 0 || total_len(self.parts) < self.request.len.max(FIRST_LITERALS + 1) {
            return false;
        }
        let mut odd = sample(self.parts, 20);
        let (count, most) = (odd.len(), Scaled::MAX_DECIMALS.min(self.guess.decimals + 3));
        odd.retain(|&value| decimals_of(value, 0, most).is_none());
        odd.sort_unstable_by_key(|value| value.to_bits());
        odd.dedup_by_key(|value| value.to_bits());
        3 * odd.len() >= 2 * count
    }

    /// Finds the distinct values if so few of them could make a cheaper codec, and tries those codecs. Each needs a code of
    /// its own, in any scheme, and no codes wider than `widest` could win.
    fn try_distinct(&mut self, widest: Width) -> Option<Vec<f64>> {
        let (most_entries, sampled) =
            (self.most_entries().min(self.entries_worth_building()), self.guess.sample().len());
        let at_least = match (self.guess.first_occurrences().count_ones() as usize, &self.best) {
            // With no repeat in the sample there are very likely several times as many. If not, little is lost.
            (all, Best::Scaled(..)) if all == sampled => 3 * all,
            (seen, _) => seen,
        };
        let may_slide = self.most_outliers > 0
            && self.span_of(self.guess.range).is_some_and(|span| span < widest.code_count());
        let distinct = match self.scan.as_ref().and_then(|scan| Some((DigitTable::of(scan)?, scan))) {
            Some((table, scan)) if may_slide => table.distinct(scan, widest.code_count() as usize)?,
            // A few far values have made the range too long for a table, and may do as outliers.
            None if may_slide && self.scan.is_some() && widest.can_be_tabulated() => {
                self.hash(widest.code_count() as usize)?
            }
            _ if at_least > most_entries => return None,
            Some((table, scan)) => table.distinct(scan, most_entries)?,
            None => self.hash(most_entries)?,
        };
        let dictionary = self.dictionary_width(distinct.len());
        let dictionary_cost =
            dictionary.map_or(usize::MAX, |width| cost(self.request.len, width, distinct.len()));
        self.try_scaled_on_distinct(&distinct, dictionary_cost);
        // At equal cost the scaled codes win, as they are faster. But frequent outliers are slower than a dictionary.
        let is_slow = || {
            matches!(self.best, Best::Scaled(window, ..)
                if window.outliers > 0 && window.outliers_among(&self.request.larger_sample()) > 0)
        };
        if let Some(width) = dictionary
            && (dictionary_cost < self.to_beat
                || dictionary_cost < self.to_beat + price_of_speed(self.request.len) && is_slow())
        {
            self.build_dictionary(width, &distinct);
        }
        Some(distinct)
    }

    /// The distinct values, if there are at most `most`.
    fn hash(&mut self, most: usize) -> Option<Vec<f64>> {
        let distinct;
        (distinct, self.positions) = by_hashing(self.parts, most, self.makes_shortcut)?;
        Some(distinct)
    }

    /// The most entries that a dictionary could have and be the best so far.
    fn most_entries(&self) -> usize {
        let options = self.request.options;
        if !options.schemes.contains(Scheme::DICTIONARY) {
            return 0;
        }
        let at = |width: Width| Some(self.affordable(width)?.min(width.code_count() as usize));
        options.widths().filter_map(at).max().unwrap_or(0).min(Dictionary::MOST_ENTRIES)
    }

    /// The most entries for which a dictionary is tried while other codes may still be found.
    fn entries_worth_building(&self) -> usize {
        let seen = total_len(&self.request.stored) + self.request.incoming.len().min(MOST_IN_VIEW / 2);
        let large = if self.request.options.packs { seen / VALUES_FOR_A_FURTHER_ENTRY } else { 0 };
        large.max(Width::B16.code_count() as usize)
    }

    /// Tries a dictionary that has more entries than that.
    pub fn try_large_dictionary(&mut self) {
        let (most, tried) = (self.most_entries(), self.entries_worth_building());
        if most > tried
            && total_len(self.parts) > tried
            && let Some(entries) = self.hash(most)
            && let Some(width) = self.dictionary_width(entries.len())
            && cost(self.request.len, width, entries.len()) < self.to_beat
        {
            self.scan = None;
            self.build_dictionary(width, &entries);
        }
    }

    /// Makes `codec` the best if it is cheaper.
    pub fn offer_codec(&mut self, codec: Codec) {
        let cost = cost(self.request.len, codec.width(), codec.literals().len());
        if cost < self.to_beat {
            (self.best, self.to_beat) = (Best::Built(codec), cost);
        }
    }

    fn dictionary_width(&self, entries: usize) -> Option<Width> {
        let options = self.request.options;
        let codes = entries as u64 + self.request.codes_to_spare(entries as u64);
        let width = options.width_for(codes)?.max(options.width_from(self.request.least_width));
        // With 32-bit codes, a small dictionary is no better than outliers beside ordinary codes.
        let is_of_use = width < Width::B32 || entries as u64 > Width::B16.code_count() / 2 && !options.packs;
        (options.schemes.contains(Scheme::DICTIONARY) && is_of_use).then_some(width)
    }

    /// Makes a dictionary of `entries` the best, unless there is no memory for it.
    fn build_dictionary(&mut self, width: Width, entries: &[f64]) {
        let mut codec = Codec::of(AnyKind::Dictionary(Dictionary(width)));
        let table = codec.allow_literals(entries.len(), self.request.len);
        if table.set_unindexed(entries).is_some() && (self.makes_shortcut || table.reserve(0).is_some()) {
            (self.best, self.to_beat) = (Best::Built(codec), cost(self.request.len, width, entries.len()));
        }
    }

    #[inline]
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

    /// Tries the schemes that have no base, on the `distinct` values if they are known.
    fn try_four_bytes(&mut self, distinct: Option<&[f64]>) {
        let Some(most) = self.affordable(Width::B32) else { return };
        let (enabled, budget) = (self.request.options.schemes, most.min(self.most_outliers));
        // Scaled codes with a base have been tried by now, if they are enabled. They hold every value that scaled codes without
        // a base hold, so those need no try.
        let tried = if enabled.contains(Scheme::SCALED_WITH_BASE) {
            SchemeSet::WIDE.without(Scheme::SINGLE)
        } else {
            SchemeSet::EMPTY
        };
        let of_distinct = distinct.map(|values| [Source::Values(values)]);
        let parts = of_distinct.as_ref().map_or(self.parts, |part| &part[..]);
        // A scheme is tried only if it misses no more of a sample than twice the share that may be outliers.
        let mut sample = sample(parts, 32);
        sample.sort_unstable_by_key(|value| value.to_bits());
        sample.dedup_by_key(|value| value.to_bits());
        let most_misses =
            (2 * budget).saturating_mul(32).div_ceil(total_len(parts)) + usize::from(budget > 0);
        let misses_few = |holds: &dyn Fn(f64) -> bool| {
            sample.iter().filter(|&&value| !holds(value)).nth(most_misses).is_none()
        };
        // The first test builds no table, and only a scheme with a table needs the second.
        let may_do = |scheme: &Scheme| {
            misses_few(&|value| scheme.may_hold(value))
                && (!scheme.has_table() || misses_few(&|value| scheme.kind().holds(value)))
        };
        // The quick test for Z passes the decimals that any built-in top-half scheme is meant for, so it can rule them all out.
        let known = distinct.or(self.scan.as_ref().map(DigitScan::misfits)).unwrap_or(&[]);
        let may_be_top_half = misses_few(&|value| Scheme::Z.may_hold(value))
            && known.iter().filter(|&&value| !Scheme::Z.may_hold(value)).nth(budget).is_none();
        let ruled_out = if may_be_top_half { tried } else { tried | SchemeSet::ALL.without(SchemeSet::WIDE) };
        let schemes: SchemeSet =
            enabled.without(ruled_out | SchemeSet::NARROW).iter().filter(may_do).collect();
        let with_outliers = || {
            let is_worth_trying = budget > 0 && !schemes.is_empty();
            is_worth_trying
                .then(|| with_outliers_by_sample(schemes, parts, budget, &self.request.larger_sample()))?
        };
        if let Some(codec) = first_exact(schemes, parts).or_else(with_outliers) {
            self.best = Best::Built(codec);
        }
    }
}
