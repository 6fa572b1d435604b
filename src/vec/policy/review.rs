//! When a vector chooses its codes afresh, with all its values in view. That is the only way for them to get narrower.

use super::{Ledger, outlier_budget};
use crate::code::Width;
use crate::kernel::Source;
use crate::scheme::{Codec, Literals};
use crate::vec::CompactVec;
use crate::vec::choose::{self, Request};
use crate::vec::state::Contents;

/// A shorter vector is not reviewed as it grows, as there is too little to gain.
const SHORTEST_REVIEWED: usize = 256;

/// A write of at least this share of a vector is followed by a review if it made the codes wider. After a shorter one the
/// pass would cost far more than the write did.
const LONG_WRITE: usize = 8;

impl CompactVec {
    /// Looks for narrower codes if the writes counted so far have paid for that, and there is reason to.
    ///
    /// There are two reasons. A literal pays for itself only when it is repeated, so a dictionary that was too dear at one
    /// length may not be at twice that. And the values that forced wider codes may have been overwritten or removed.
    #[inline(never)]
    pub(in crate::vec) fn review_if_due(&mut self) {
        let len = self.len();
        let has_doubled = len >= SHORTEST_REVIEWED && self.ledger.take_doubling(len);
        let is_written_over = self.ledger.take_turnover(len);
        if !(has_doubled || is_written_over) || !self.options().is_narrow() || !self.may_change_unasked() {
            return;
        }
        let is_wide_for_values = self.ledger.was_refitted() || !self.is_compact();
        if is_wide_for_values || has_doubled && (self.width() > 1 || self.outlier_count() > 0) {
            // The ledger is kept: if those values are still there, a later review may find them gone.
            let ledger = self.ledger;
            self.recompress();
            self.ledger = ledger;
            if is_wide_for_values {
                self.ledger.note_refit();
            }
        }
    }

    /// False if the program has asked for plain doubles, as it may hold a pointer to them or soon ask again.
    fn may_change_unasked(&self) -> bool {
        self.is_compact()
            || matches!(self.contents, Contents::Misfit { .. }) && self.storage.lent_values().is_none()
    }

    /// Ends a pass that overwrote `count` values, whose elements had `bits` before. Old and new values may have needed
    /// more room together than the new ones do alone.
    pub(in crate::vec) fn review_after_overwriting(&mut self, count: usize, bits: usize) {
        if self.bits() > bits && count >= self.len() / LONG_WRITE {
            self.recompress();
        }
    }

    /// Ends the filling of an empty vector. Its first codes were chosen for a length of `expected`, and
    /// `saw_all` says whether narrow codes were chosen with all the values in view.
    #[inline]
    pub(in crate::vec) fn review_after_filling(&mut self, expected: usize, saw_all: bool) {
        let (options, len) = (self.options(), self.len());
        let may_improve = match self.is_compact() {
            _ if saw_all && options.is_narrow() => false,
            // Literals at the front can overrun a budget, or rule out a scheme, that would do for the whole.
            false => options.outliers || options.is_narrow(),
            true => {
                let was_too_short = len > expected && self.width() > 1;
                options.is_narrow()
                    && (self.ledger.was_refitted() || self.outlier_count() > 0 || was_too_short)
            }
        };
        if may_improve {
            self.recompress();
        } else if options.is_narrow() {
            self.give_back_room();
        }
    }

    /// The file reader calls this before it appends `count` rows to a column. Narrow schemes review themselves as the
    /// length doubles; this does the same for a column that outliers have expanded, as their budget grows with the length.
    #[cfg(feature = "csv")]
    pub(crate) fn review_before_more_rows(&mut self, count: usize) {
        let (options, len) = (self.options(), self.len());
        if options.outliers
            && !options.is_narrow()
            && !self.is_compact()
            && (len + count).ilog2() > len.max(1).ilog2()
        {
            self.recompress();
        }
    }

    /// The file reader calls this when a column is whole. Each choice of codes so far was made on a part of it.
    #[cfg(feature = "csv")]
    pub(crate) fn review_after_last_row(&mut self) {
        let (options, has_misfits) = (self.options(), !self.is_compact() || self.outlier_count() > 0);
        if options.is_narrow() || options.outliers && has_misfits {
            self.recompress();
        }
    }

    /// Recodes a vector that has values under the best codec, and returns whether there is one. If it `may_stay` as it
    /// is, the codec in use is among the choices.
    pub(in crate::vec) fn choose_afresh(&mut self, may_stay: bool) -> bool {
        let (len, options) = (self.len(), self.options());
        let parts = [self.source_unshared()];
        let chosen = if options.is_narrow() {
            let stored = [parts[0], Source::Values(&[])];
            choose::smallest(&Request { stored, incoming: &[], len, options, least_width: Width::B1 })
        } else {
            let with_outliers = || choose::with_outliers(options.schemes, &parts, outlier_budget(len));
            choose::first_exact(options.schemes, &parts).or_else(|| options.outliers.then(with_outliers)?)
        };
        let cost = |codec: &Codec| choose::cost(len, codec.width(), codec.literals().len());
        let is_no_better = |codec: &Codec| {
            let is_faster = !codec.has_ordinary_codes() && self.outlier_count() > 0;
            cost(codec)
                >= cost(self.contents.codec()) + if is_faster { choose::price_of_speed(len) } else { 0 }
        };
        match chosen {
            Some(codec) if may_stay && options.is_narrow() && is_no_better(&codec) => {
                _ = self.drop_dead_literals()
            }
            Some(codec) => self.recode(codec, len..len),
            // The vector has been shortened, so its outliers are over the budget. It stays compact all the same.
            None if may_stay => _ = self.drop_dead_literals(),
            None => return false,
        }
        self.ledger = Ledger::chosen_for(len);
        self.contents.codec_mut().literal_table_mut().into_iter().for_each(Literals::shrink);
        self.reset_literal_limit(len, false);
        true
    }
}
