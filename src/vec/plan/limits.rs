//! The limits that both planners share: how many literals a vector may keep, and how much spare room it takes.

use crate::kernel::{self, Level, Source};
use crate::scheme::{Codec, Dictionary};
use crate::storage::MAPPED_CAPACITY;

/// The most values whose codes are chosen without a search.
pub(super) const FEW: usize = 16;

/// The first fitted codes of a vector are chosen on up to this many values, which wait on the heap as doubles. Most vectors
/// are shorter, so their codes are chosen once and with all values in view.
pub(super) const FIRST_FITTED_BATCH: usize = 1 << 16;

/// The literals that any vector may have, however short, so that a stream may begin with some.
pub(in crate::vec) const FIRST_LITERALS: usize = 64;

/// A vector may have one distinct outlier for this many values. At 16 bytes each, they add at most a byte a value.
const VALUES_FOR_AN_OUTLIER: usize = 16;

/// A short vector that has room only for its codes grows by this share of its capacity. Spare room on the heap takes memory, and a copy
/// of a few codes is cheap. Below [`LEAST_SLOWLY_GROWING`] it doubles, like any other.
const SLOW_GROWTH: usize = 16;
const LEAST_SLOWLY_GROWING: usize = 128;

/// The distinct outliers that `len` values may have.
pub(in crate::vec) fn outlier_budget(len: usize) -> usize {
    len.div_ceil(VALUES_FOR_AN_OUTLIER).max(FIRST_LITERALS)
}

/// The entries that the dictionary of `len` values in blocks may grow to, if it has `count`. Further new values are kept as their
/// own bits, until a review.
pub(in crate::vec) fn entry_limit(count: usize, len: usize) -> usize {
    (2 * count).max(len / 4).min(Dictionary::MOST_ENTRIES)
}

/// The capacity that a full vector grows to, if it is given room to spare.
#[inline]
pub(in crate::vec) fn spare_capacity(capacity: usize, is_tight: bool) -> usize {
    match capacity {
        0 => 0,
        LEAST_SLOWLY_GROWING..MAPPED_CAPACITY if is_tight => capacity + capacity / SLOW_GROWTH,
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

/// The positions of the literals that some code of `stored` refers to, in rising order. The others are *dead*.
pub(in crate::vec) fn live_literals(stored: Source<'_>) -> Vec<usize> {
    match stored {
        Source::Codes(codes, codec) if !codec.literals().is_empty() => {
            let (used, specials) =
                (kernel::used_indices(Level::current(), codes, codec), codec.reserved().special_count());
            used.into_iter().filter_map(|index| index.checked_sub(specials)).collect()
        }
        _ => Vec::new(),
    }
}
