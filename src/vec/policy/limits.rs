//! How many literals a vector may keep before its codec is looked at again, and how much spare room it takes.

use super::ledger::COST_OF_STARTING_A_PASS;
use crate::scheme::Codec;
use crate::storage::MAPPED_CAPACITY;
use crate::vec::{CompactVec, Options};

/// The literals that any vector may have, however short, so that a stream may begin with some.
pub(in crate::vec) const FIRST_LITERALS: usize = 64;

/// A vector may have one distinct outlier for this many values. At 16 bytes each, they add at most a byte a value.
const VALUES_FOR_AN_OUTLIER: usize = 16;

/// With narrow schemes, the list grows unchecked only to one literal for this many values, which is a quarter of a byte
/// a value. Past that, other codes may be cheaper.
const VALUES_FOR_AN_UNCHECKED_LITERAL: usize = 64;

/// With narrow schemes, a shorter vector has its codes chosen again at its first outlier, as even a small table would be
/// much of its size.
const SHORTEST_WITH_UNCHECKED_LITERALS: usize = 1024;

/// A vector whose literals are being overwritten gets room for one more for each this many elements of a pass. The writes
/// that fill the room then pay for the pass that empties it.
const PASS_FOR_A_SPARE_LITERAL: usize = 32;

/// A short vector with narrow schemes grows by this share of its capacity. Spare room on the heap takes memory, and a copy
/// of a few codes is cheap. Below [`LEAST_SLOWLY_GROWING`] it doubles, like any other.
const SLOW_GROWTH: usize = 16;
const LEAST_SLOWLY_GROWING: usize = 128;

/// The distinct outliers that `len` values may have.
pub(in crate::vec) fn outlier_budget(len: usize) -> usize {
    len.div_ceil(VALUES_FOR_AN_OUTLIER).max(FIRST_LITERALS)
}

/// The capacity that a full vector grows to, if it is given room to spare.
#[inline]
pub(in crate::vec) fn spare_capacity(capacity: usize, options: Options) -> usize {
    match capacity {
        0 => 0,
        LEAST_SLOWLY_GROWING..MAPPED_CAPACITY if options.is_narrow() => capacity + capacity / SLOW_GROWTH,
        _ => (2 * capacity).max(4),
    }
}

/// Whether a copy of `count` out of a vector's `len` codes should have all the literals of their `codec`. If not, it gets
/// only those that it uses, which takes a pass.
pub(in crate::vec) fn is_table_worth_copying(codec: &Codec, count: usize, len: usize) -> bool {
    // A whole vector has more than these only if it has been shortened, and most of its literals are then dead.
    let most_in_use = if codec.has_ordinary_codes() { len.min(2 * outlier_budget(len)) } else { len };
    codec.literals().len() <= if count == len { most_in_use } else { count / VALUES_FOR_AN_OUTLIER }
}

impl CompactVec {
    /// The length to choose codes for, when nothing is known but that it will be at least `len`.
    pub(in crate::vec) fn likely_len(&self, len: usize) -> usize {
        if self.options().is_narrow() { self.capacity().max(len) } else { len }
    }

    /// The literals that a vector of `len` values may have with no look at its codec.
    fn usual_literal_limit(&self, len: usize) -> usize {
        let (options, codec) = (self.options(), self.contents.codec());
        if !options.is_narrow() {
            return if codec.literal_table().is_some() { outlier_budget(len) } else { 0 };
        }
        let may_have_literals = options.outliers || !codec.has_ordinary_codes();
        if may_have_literals && len >= SHORTEST_WITH_UNCHECKED_LITERALS {
            len / VALUES_FOR_AN_UNCHECKED_LITERAL
        } else {
            0
        }
    }

    /// If the table of literals is full but the length allows more, lets it grow and returns true.
    pub(super) fn raise_literal_limit(&mut self, len: usize) -> bool {
        let (codec, usual) = (self.contents.codec(), self.usual_literal_limit(len));
        let (count, limit) = (codec.literals().len(), codec.literal_table().map_or(0, |table| table.limit));
        let rises =
            codec.scheme().is_some() && count >= limit && usual.min(codec.reserved().literal_room()) > count;
        if rises {
            self.contents.codec_mut().allow_literals(usual, len);
        }
        rises
    }

    /// Sets the limit of a table whose literals are all in use, for a length of `len`. `has_turnover` says that some
    /// literals have been overwritten, and so that more will be.
    #[inline]
    pub(in crate::vec) fn reset_literal_limit(&mut self, len: usize, has_turnover: bool) {
        let is_narrow = self.options().is_narrow();
        if is_narrow {
            self.contents.codec_mut().drop_empty_table();
        }
        let Some(live) = self.contents.codec().literal_table().map(|table| table.values().len()) else {
            return;
        };
        let usual = self.usual_literal_limit(len);
        let limit = if is_narrow {
            let for_passes = (len + COST_OF_STARTING_A_PASS) / PASS_FOR_A_SPARE_LITERAL;
            // A small table may double, so that one which keeps growing is looked at only now and then.
            let for_growth = live.clamp(4, for_passes.max(FIRST_LITERALS));
            live + usual.max(for_growth).max(if has_turnover { for_passes } else { 0 })
        } else {
            usual.max(live + if has_turnover { usual / 4 } else { 0 })
        };
        let table = self.contents.codec_mut().allow_literals(limit, len);
        if has_turnover && is_narrow {
            // The room will soon be used, and growing into it bit by bit would rebuild the index each time. If it is refused
            // now, it is asked for again when it is needed.
            let _ = table.reserve(table.limit.saturating_sub(live).min(live));
        }
    }
}
