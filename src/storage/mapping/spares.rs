//! Spares: the mappings of dropped vectors, kept with their pages for the next vector of about that size. Getting a
//! fresh page from the system takes longer than filling it, so this makes short-lived vectors much faster.

use std::ops::Range;
use std::ptr::NonNull;

use super::{Parts, span};

/// The most memory that all the spares together occupy. Their address space is at most twice this.
const BUDGET: usize = 32 << 20;

/// Mappings longer than this are unmapped at once, not kept for reuse. Keeping one would push out most of the other
/// spares.
pub const LONGEST: usize = BUDGET;

/// The most spares that are kept.
const PLACES: usize = 64;

/// The spares, oldest first. They are in an array, so that dropping a vector never allocates.
pub struct Spares {
    places: [Parts; PLACES],
    count: usize,
    /// The sum of the spares' costs.
    cost: usize,
}

/// How much of [`BUDGET`] a spare uses: the memory that it occupies, or half its address space if that is more.
fn cost(parts: &Parts) -> usize {
    parts.touched.next_multiple_of(super::page_size()).max(span(parts.len) / 2)
}

impl Spares {
    pub const fn new() -> Spares {
        Spares {
            places: [Parts { start: NonNull::dangling(), len: 0, touched: 0 }; PLACES],
            count: 0,
            cost: 0,
        }
    }

    /// Whether a mapping should become a spare. One that was never written has no pages to reuse, and one that is very
    /// large would push out too many others.
    pub fn is_worth_keeping(parts: &Parts) -> bool {
        parts.touched > 0 && parts.len <= LONGEST && cost(parts) <= BUDGET / 2
    }

    /// Adds `parts` and returns `None`, if there is room. If not, it removes and returns the oldest spare, which the
    /// caller frees before it tries again.
    pub fn keep_or_evict(&mut self, parts: Parts) -> Option<Parts> {
        if self.count == PLACES || self.cost + cost(&parts) > BUDGET {
            return self.evict();
        }
        self.places[self.count] = parts;
        self.count += 1;
        self.cost += cost(&parts);
        None
    }

    /// Removes the oldest spare.
    pub fn evict(&mut self) -> Option<Parts> {
        (self.count > 0).then(|| self.remove(0))
    }

    /// Removes one of the spares that lie at `addresses`, if there are exactly `count` of them.
    pub fn evict_if_alone(&mut self, addresses: Range<usize>, count: usize) -> Option<Parts> {
        let mut inside =
            (0..self.count).filter(|&index| addresses.contains(&self.places[index].start.addr().get()));
        let index = inside.next().filter(|_| 1 + inside.count() == count)?;
        Some(self.remove(index))
    }

    /// Removes a spare that can serve as a mapping of `len` bytes. It takes the one with the most bytes already
    /// written, but no more than `most_touched`, as further pages would occupy memory for nothing. Of equals it takes
    /// the newest, which is the likeliest to be in the CPU's cache.
    pub fn take(&mut self, len: usize, most_touched: usize) -> Option<Parts> {
        let wanted = span(len);
        let fits = |parts: &Parts| parts.touched <= most_touched && span(parts.len) == wanted;
        let fitting = self.places[..self.count].iter().enumerate().filter(|(_, parts)| fits(parts));
        let (index, _) = fitting.max_by_key(|(_, parts)| parts.touched)?;
        Some(Parts { len, ..self.remove(index) })
    }

    fn remove(&mut self, index: usize) -> Parts {
        let parts = self.places[index];
        self.places.copy_within(index + 1..self.count, index);
        self.count -= 1;
        self.cost -= cost(&parts);
        parts
    }
}
