//! A list of distinct values, and a hash table that finds the index of each.
//!
//! The table holds only indices, which makes it a third of the size of a `HashMap` from value to index.

use std::collections::TryReserveError;
use std::hash::{BuildHasher, RandomState};

use crate::blocks::{try_grow, try_to_vec};

/// A slot that holds no index.
const EMPTY: u32 = u32::MAX;

pub(in crate::ints) struct Dictionary {
    entries: Vec<i64>,
    /// Indices of entries, each at or after the slot that its hash gives. Their number is a power of two, and at least
    /// half are empty.
    slots: Vec<u32>,
    /// Random, so that no values can be chosen to collide.
    key: u64,
}

impl Dictionary {
    /// A dictionary has no more entries than this.
    pub const MOST_ENTRIES: usize = 1 << 30;

    /// The dictionary of `entries`, in their order. If a value is among them twice, its first index is the one found.
    pub fn new(entries: Vec<i64>) -> Result<Dictionary, TryReserveError> {
        let mut dictionary =
            Dictionary { entries, slots: Vec::new(), key: RandomState::new().hash_one(0_u8) };
        dictionary.index(dictionary.entries.len())?;
        Ok(dictionary)
    }

    pub fn try_clone(&self) -> Result<Dictionary, TryReserveError> {
        Ok(Dictionary { entries: try_to_vec(&self.entries)?, slots: try_to_vec(&self.slots)?, key: self.key })
    }

    #[inline(always)]
    pub fn entries(&self) -> &[i64] {
        &self.entries
    }

    pub fn bytes(&self) -> usize {
        self.entries.capacity() * size_of::<i64>() + self.slots.capacity() * size_of::<u32>()
    }

    pub fn shrink_to_fit(&mut self) {
        self.entries.shrink_to_fit();
    }

    /// Makes the table anew, with room for `count` entries.
    fn index(&mut self, count: usize) -> Result<(), TryReserveError> {
        // A table that is mostly empty seldom needs a second look, and a small one can afford that.
        let (mut slots, len) =
            (Vec::new(), (2 * count).max((8 * count).min(2048)).next_power_of_two().max(8));
        slots.try_reserve_exact(len)?;
        slots.resize(len, EMPTY);
        self.slots = slots;
        for index in 0..self.entries.len() {
            if let Err(slot) = self.probe(self.entries[index]) {
                self.slots[slot] = index as u32;
            }
        }
        Ok(())
    }

    /// The index of `value`, or else the empty slot where that belongs.
    #[inline(always)]
    fn probe(&self, value: i64) -> Result<u32, usize> {
        let product = u128::from(value as u64 ^ self.key) * 0x9E37_79B9_7F4A_7C15;
        let mut slot = ((product >> 64) as u64 ^ product as u64) as usize;
        loop {
            slot &= self.slots.len() - 1;
            match self.entries.get(self.slots[slot] as usize) {
                Some(&entry) if entry == value => return Ok(self.slots[slot]),
                Some(_) => slot += 1,
                None => return Err(slot),
            }
        }
    }

    #[inline(always)]
    pub fn find(&self, value: i64) -> Option<i64> {
        self.probe(value).ok().map(i64::from)
    }

    /// Fills `numbers` with the indices of `values`, up to the first that is no entry. Returns how many it has done.
    pub fn find_many(&self, values: &[i64], numbers: &mut [i64]) -> usize {
        let found = numbers
            .iter_mut()
            .zip(values)
            .map_while(|(number, &value)| self.find(value).map(|index| *number = index));
        found.count()
    }

    /// Adds `value`, which is no entry yet, and returns its index.
    pub fn add(&mut self, value: i64) -> Result<i64, TryReserveError> {
        let index = self.entries.len();
        // Asking for more than can exist gives the error for a capacity that is too great.
        try_grow(&mut self.entries, if index < Dictionary::MOST_ENTRIES { 1 } else { usize::MAX })?;
        if 2 * (index + 1) > self.slots.len() || 8 * (index + 1) > self.slots.len() && self.slots.len() < 2048
        {
            self.index(index + 1)?;
        }
        if let Err(slot) = self.probe(value) {
            self.slots[slot] = index as u32;
        }
        self.entries.push(value);
        Ok(index as i64)
    }
}
