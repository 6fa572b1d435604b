//! Counting writes, and choosing the codes afresh when they have paid for that or the program asks.

use super::Repr;
use crate::storage::Caller;
use crate::vec::expansion::Expansion;
use crate::vec::options::Options;
use crate::vec::plan::{self, Occasion};

impl Repr {
    /// Counts the write of one value in a vector that reviews itself, which may make a review due.
    #[inline(always)]
    pub fn count_write(&mut self) {
        if plan::reviews_itself(self.options()) && self.ledger.count_write() {
            self.review_after_writes();
        }
    }

    /// Counts the write of a value that may be an outlier, in any other vector. That makes passes only for outliers, so those
    /// writes are enough to pay for them, and the others are spared the counting.
    pub(super) fn count_slow_write(&mut self) {
        if !plan::reviews_itself(self.options()) {
            self.count_writes(1);
        }
    }

    /// Counts `count` values that have been written in bulk, which may make a review due.
    #[inline]
    pub fn count_writes(&mut self, count: usize) {
        self.ledger.count_writes(count);
        self.review_after_writes();
    }

    #[inline(never)]
    fn review_after_writes(&mut self) {
        self.drop_stale_blocks();
        if self.is_review_due(Occasion::Writes) && self.may_change_unasked() {
            // The ledger is kept: if the values that forced wide codes are still there, a later review may find them gone.
            let ledger = self.ledger;
            self.recompress();
            self.ledger = ledger;
            if plan::are_blocks_in_vain(self.source_unshared()) {
                self.expand_mut(Expansion::Value { index: 0, value: self.get(0).unwrap_or_default() });
            }
        }
    }

    /// False if the program has asked for plain doubles, as it may hold a pointer to them or soon ask again.
    fn may_change_unasked(&self) -> bool {
        self.is_compact() || self.contents.is_expanded_unasked() && self.storage.lent_values().is_none()
    }

    #[inline]
    fn is_review_due(&mut self, occasion: Occasion) -> bool {
        let (options, stored) =
            (self.options.get(), self.contents.source_unshared(0, self.storage.elements_unshared()));
        plan::is_review_due(occasion, stored, options, &mut self.ledger)
    }

    /// Chooses the codes afresh if `occasion` calls for that.
    #[inline]
    pub fn review(&mut self, occasion: Occasion) {
        if self.is_review_due(occasion) {
            self.recompress();
        }
    }

    /// Stores the values in the best way, and returns whether that is compact. If not, nothing has changed.
    pub fn recompress(&mut self) -> bool {
        if self.is_empty() {
            self.clear();
        } else if !self.choose_afresh(self.is_compact()) {
            return false;
        }
        self.give_back_room();
        true
    }

    /// As [`recompress`](Self::recompress), under other options. If they cannot hold the values, `caller` has expanded them.
    pub fn recompress_with(&mut self, options: Options, caller: Caller) -> bool {
        let may_stay = self.has_codes() && plan::may_keep_codec(self.codec(), self.options(), options);
        self.options = options.stored();
        if !self.is_empty() && !self.choose_afresh(may_stay) && self.is_compact() {
            self.expand_mut(Expansion::Caller { location: caller });
        }
        self.storage.set_tight(plan::is_tight(options)).unwrap_or_else(|refusal| refusal.raise());
        if self.is_empty() {
            self.clear();
        }
        self.storage.release_unused();
        self.is_compact()
    }

    /// Applies the best plan for a vector that has values, and returns whether there is one.
    fn choose_afresh(&mut self, may_stay: bool) -> bool {
        self.drop_stale_blocks();
        for options in [self.options(), self.options().blocks(false)] {
            let Some(plan) = plan::afresh(self.source_unshared(), options, may_stay) else { break };
            if self.apply(plan) {
                self.shrink_literals();
                self.reset_literal_limit(self.len(), false);
                return true;
            }
        }
        false
    }
}
