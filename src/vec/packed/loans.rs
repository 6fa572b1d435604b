//! The doubles that one vector has lent through `v[i]`, for the values that no other double has.
//!
//! They are a hash set that threads add to without a lock. A double that has been lent cannot move, so when a table fills, a new
//! one four times as large takes over, and the old one stays until the vector is next borrowed mutably.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use once_cell::race::OnceBox;

use crate::storage::Slot;

/// How many times larger each table is than the one before.
const GROWTH: usize = 4;

/// The most tables. With the first of at least 8 slots, the last would be larger than any memory.
const MOST_TABLES: usize = 20;

/// The slots that the last table may have, however short the vector is.
const SLOTS_FOR_ANY_VECTOR: usize = 64;

/// The slots that are tried for one value. If all are taken, the table counts as full.
const MOST_PROBES: usize = 256;

struct Table {
    slots: Box<[Slot]>,
    filled: AtomicUsize,
}

#[derive(Default)]
pub(super) struct Loans {
    tables: OnceBox<[OnceBox<Table>; MOST_TABLES]>,
    /// The position of the table that is in use.
    newest: AtomicUsize,
}

impl Table {
    /// The slot's double for `value`, which is not +0. `None` if it has none and the table is three quarters full.
    #[inline]
    fn lend(&self, value: f64) -> Option<&f64> {
        let (bits, count) = (value.to_bits(), self.slots.len());
        let hash = (bits ^ bits >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut place = ((u128::from(hash) * count as u128) >> 64) as usize;
        for _ in 0..MOST_PROBES.min(count) {
            let mut found = self.slots[place].get();
            if found.to_bits() == 0 {
                (self.filled.fetch_add(1, Relaxed) < count - count / 4).then_some(())?;
                found = self.slots[place].fill(value);
            }
            if found.to_bits() == bits {
                return Some(found);
            }
            place = if place + 1 == count { 0 } else { place + 1 };
        }
        None
    }
}

impl Loans {
    /// A double with the bits of `value`, which is not +0, for a vector of `len` values. `None` if the tables would then take over
    /// a quarter of what the vector takes as doubles, or if there is no memory.
    pub fn lend(&self, value: f64, len: usize) -> Option<&f64> {
        let (tables, mut before) = (self.tables.get_or_init(Box::default), 0);
        for (position, table) in tables.iter().enumerate().skip(self.newest.load(Acquire)) {
            let table = table.get_or_try_init(|| next_table(before, len).ok_or(())).ok()?;
            if let Some(lent) = table.lend(value) {
                if before > 0 {
                    self.newest.fetch_max(position, Release);
                }
                return Some(lent);
            }
            before = table.slots.len();
        }
        None
    }

    /// Frees the tables. The first may stay, as it is small and a loop that reads and writes by turns would make it again.
    #[inline(always)]
    pub fn end(&mut self) {
        if *self.newest.get_mut() > 0 {
            self.free();
        }
    }

    #[cold]
    fn free(&mut self) {
        *self = Loans::default();
    }

    /// The heap memory held.
    pub fn bytes(&self) -> usize {
        let of_table = |table: &OnceBox<Table>| {
            table.get().map_or(0, |table| size_of::<Table>() + size_of_val(&*table.slots))
        };
        self.tables.get().map_or(0, |tables| size_of_val(tables) + tables.iter().map(of_table).sum::<usize>())
    }
}

/// The table that follows one of `before` slots, unless that was the last. The sizes are counted down from the last, which has 3
/// slots for 16 values, so that all together have at most one for 4.
#[cold]
fn next_table(before: usize, len: usize) -> Option<Box<Table>> {
    let sizes =
        std::iter::successors(Some((len / 16 * 3).max(SLOTS_FOR_ANY_VECTOR)), |size| Some(size / GROWTH));
    let size = sizes.take_while(|&size| size > before.max(7)).last()?;
    Some(Box::new(Table { slots: Slot::vacant(size)?, filled: AtomicUsize::new(0) }))
}
