//! The doubles that one vector has lent through `v[i]`, for the values that no other double has.
//!
//! They are a hash set that threads add to without a lock. A double that has been lent cannot move, so when a table fills, a new
//! one four times as large takes over, and the old one stays until the vector is next borrowed mutably. The tables stop growing
//! at 2 bytes for each value of the vector. If that is not enough, one last table is made for all the remaining distinct values,
//! provided that the vector then still saves memory.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use once_cell::race::OnceBox;

use crate::storage::Slot;
use crate::vec::CompactVec;

/// How many times larger each table is than the one before.
const GROWTH: usize = 4;

/// The most tables. With the first of at least 8 slots, the last would be larger than any memory.
const MOST_TABLES: usize = 20;

/// The slots that the tables may grow to, however short the vector is.
const SLOTS_FOR_ANY_VECTOR: usize = 64;

/// A vector gets no last table if it would then take more bytes a value than this. It expands instead.
const MOST_BYTES_FOR_A_VALUE: usize = 7;

/// The slots that are tried for one value. If all are taken, the table counts as full.
const MOST_PROBES: usize = 256;

struct Table {
    slots: Box<[Slot]>,
    filled: AtomicUsize,
    /// The last table does not take over from the one before, but has only the values which that one lacks.
    is_last: bool,
}

#[derive(Default)]
pub(super) struct Loans {
    tables: OnceBox<[OnceBox<Table>; MOST_TABLES]>,
    /// The position of the table in which a search begins.
    newest: AtomicUsize,
}

#[inline(always)]
fn hash_below(value: f64, count: usize) -> usize {
    let bits = value.to_bits();
    let hash = (bits ^ bits >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((u128::from(hash) * count as u128) >> 64) as usize
}

impl Table {
    /// How many values it may hold.
    #[inline(always)]
    fn room(&self) -> usize {
        self.slots.len() - self.slots.len() / 4
    }

    /// The slot's double for `value`, which is not +0. `None` if it has none and the table is three quarters full.
    #[inline]
    fn lend(&self, value: f64) -> Option<&f64> {
        let (bits, count) = (value.to_bits(), self.slots.len());
        let mut place = hash_below(value, count);
        for _ in 0..MOST_PROBES.min(count) {
            let mut found = self.slots[place].get();
            if found.to_bits() == 0 {
                let count_one = |filled| (filled < self.room()).then_some(filled + 1);
                self.filled.fetch_update(Relaxed, Relaxed, count_one).ok()?;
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
    /// A double with the bits of `value`, which is a value of `vec` and is not +0. `None` if the vector should rather expand, or
    /// if there is no memory.
    pub fn lend(&self, value: f64, vec: &CompactVec) -> Option<&f64> {
        let (tables, mut before) = (self.tables.get_or_init(Box::default), None);
        for (position, table) in tables.iter().enumerate().skip(self.newest.load(Acquire)) {
            let table = table.get_or_try_init(|| self.next_table(before, vec).ok_or(())).ok()?;
            if let Some(lent) = table.lend(value) {
                if before.is_some() && !table.is_last {
                    self.newest.fetch_max(position, Release);
                }
                return Some(lent);
            }
            before = Some(table);
        }
        None
    }

    /// The table that follows the one `before`, if any does. The sizes are counted down from 3 slots for 16 values, so that
    /// the tables before the last have at most one slot for 4 values in all.
    #[cold]
    fn next_table(&self, before: Option<&Table>, vec: &CompactVec) -> Option<Box<Table>> {
        let largest = (vec.len() / 16 * 3).max(SLOTS_FOR_ANY_VECTOR);
        let sizes = std::iter::successors(Some(largest), |size| Some(size / GROWTH));
        let (size, is_last) = match before {
            Some(before) if before.is_last => return None,
            Some(before) if before.slots.len() == largest => (self.slots_for_the_rest(before, vec)?, true),
            _ => {
                (sizes.take_while(|&size| size > before.map_or(7, |table| table.slots.len())).last()?, false)
            }
        };
        Some(Box::new(Table { slots: Slot::vacant(size)?, filled: AtomicUsize::new(0), is_last }))
    }

    /// The slots for the distinct values of `vec` that are not in `full`, unless they would leave little saved. Counting them takes
    /// a pass, which costs less than lending the values in `full` did.
    fn slots_for_the_rest(&self, full: &Table, vec: &CompactVec) -> Option<usize> {
        let distinct = estimate_distinct(vec)?;
        let rest = (distinct + distinct / 32 + 16).saturating_sub(full.filled.load(Relaxed));
        let slots = rest + rest / 3 + 8;
        let room = (vec.len() * MOST_BYTES_FOR_A_VALUE).checked_sub(vec.memory().resident + self.bytes())?;
        (slots <= room / size_of::<Slot>()).then_some(slots)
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

/// About how many distinct values `vec` has, or `None` if there is no memory to find out. Each value sets one of many bits, and
/// the share that stays clear tells how many different values there were. This is known as linear counting.
fn estimate_distinct(vec: &CompactVec) -> Option<usize> {
    let (mut words, word_count) = (Vec::<u64>::new(), vec.len() / 64 + 64);
    words.try_reserve_exact(word_count).ok()?;
    words.resize(word_count, 0);
    let bits = 64 * word_count;
    vec.for_each_block(.., |values| {
        for &value in values {
            // Evenly spaced values would collide less often than chance under one multiplication, so this takes two.
            let bit = hash_below(f64::from_bits(hash_below(value, usize::MAX) as u64), bits);
            words[bit / 64] |= 1 << (bit % 64);
        }
    });
    let clear: usize = words.iter().map(|word| word.count_zeros() as usize).sum();
    Some((bits as f64 * (bits as f64 / clear as f64).ln()) as usize)
}
