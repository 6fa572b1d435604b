//! What happens when a value does not fit. In order of cost: room for one more literal, dropping dead literals,
//! another codec, or expansion.

use std::ops::Range;

use super::outlier_budget;
use crate::code::Width;
use crate::kernel::Source;
use crate::scheme::{Codec, special_index};
use crate::vec::choose::{self, Request};
use crate::vec::{CompactVec, Expansion};

/// A vector up to this length is never expanded for making too many passes, as each takes only a microsecond or two.
const LONGEST_WITH_CHEAP_PASSES: usize = 1024;

/// With narrow schemes, dropping dead literals is enough only if there was one for this many live ones. With fewer, the
/// live ones are what filled the table, and another codec may suit them better.
const LIVE_FOR_EACH_DEAD: usize = 3;

/// A vector that makes too many passes gets at least this many more bits: 16 times the codes, and so a 16th of the passes.
const BITS_TO_SPARE_PASSES: usize = 4;

enum Choice {
    Codec(Codec),
    /// The scheme in use holds most of the values, so it will do until the budget of outliers runs out.
    FirstOutlier,
    Expand,
}

impl CompactVec {
    /// Changes the state, as the first of `incoming` cannot be stored at `index` in the present one. `final_len` is
    /// the length that the vector is expected to reach.
    pub(in crate::vec) fn refit(&mut self, index: usize, incoming: &[f64], final_len: usize) {
        if self.raise_literal_limit(final_len) {
            return;
        }
        let (len, width) = (self.len(), self.contents.codec().width());
        let is_paid_for = self.count_pass(incoming[0]);
        if is_paid_for && self.dropping_dead_literals_makes_room(final_len) {
            return self.reset_literal_limit(final_len, true);
        }
        let least_width = match len {
            0 => Some(Width::B1),
            _ if is_paid_for => Some(width),
            _ => (width < Width::B32)
                .then(|| Width::of_bits((width.bits() + BITS_TO_SPARE_PASSES) as u8).unwrap_or(Width::B32)),
        };
        // What is about to be overwritten has no say in the choice.
        let replaced = index..len.min(index + incoming.len());
        let choice =
            least_width.map(|least| self.choose_for_misfit(replaced.clone(), incoming, final_len, least));
        if len > 0 {
            self.ledger.note_refit();
        }
        match choice.unwrap_or(Choice::Expand) {
            Choice::Codec(codec) => {
                self.ledger.note_wider_codes(codec.width().bits().abs_diff(width.bits()), !is_paid_for);
                self.recode(codec, replaced.clone());
                self.reset_literal_limit(final_len, !replaced.is_empty());
            }
            Choice::FirstOutlier => {
                _ = self.contents.codec_mut().allow_literals(outlier_budget(final_len), final_len)
            }
            Choice::Expand => self.expand_mut(Expansion::Value { index, value: incoming[0] }),
        }
    }

    /// Counts the pass that `misfit` calls for, and returns whether the vector may make it at its present width.
    fn count_pass(&mut self, misfit: f64) -> bool {
        let (len, codec) = (self.len(), self.contents.codec());
        // With no literals and no narrow scheme, a vector only moves down the ranking of schemes, so its passes are few.
        if len == 0 || codec.literal_table().is_none() && !self.options().is_narrow() {
            return true;
        }
        let would_expand = codec.width() == Width::B32;
        self.ledger.count_pass(len, codec.width())
            || would_expand && len <= LONGEST_WITH_CHEAP_PASSES
            || special_index(misfit).is_some()
    }

    fn dropping_dead_literals_makes_room(&mut self, final_len: usize) -> bool {
        let dead = self.drop_dead_literals();
        let codec = self.contents.codec();
        let is_enough = !self.options().is_narrow() || LIVE_FOR_EACH_DEAD * dead >= codec.literals().len();
        dead > 0 && codec.outliers().len() < outlier_budget(final_len) && is_enough
    }

    fn choose_for_misfit(
        &mut self,
        replaced: Range<usize>,
        incoming: &[f64],
        len: usize,
        least_width: Width,
    ) -> Choice {
        let (options, codec) = (self.options(), self.contents.codec());
        let (in_use, has_outliers) = (codec.scheme(), codec.literal_table().is_some());
        let stored = self.source_unshared();
        let [before, after] = [stored.slice(0..replaced.start), stored.slice(replaced.end..stored.len())];
        let or_expand = |codec: Option<Codec>| codec.map_or(Choice::Expand, Choice::Codec);
        if options.is_narrow() {
            return or_expand(choose::smallest(&Request {
                stored: [before, after],
                incoming,
                len,
                options,
                least_width,
            }));
        }
        if !has_outliers {
            let untried = in_use.map_or(options.schemes, |scheme| options.schemes.after(scheme));
            let exact = choose::first_exact(untried, &[Source::Values(&incoming[..1]), before, after]);
            if exact.is_some() || !options.outliers {
                return or_expand(exact);
            }
            if in_use.is_some() && incoming.len() <= before.len() + after.len() {
                return Choice::FirstOutlier;
            }
        }
        let parts = [before, after, Source::Values(incoming)];
        or_expand(choose::with_outliers(options.schemes, &parts, outlier_budget(len)))
    }
}
