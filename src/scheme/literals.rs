//! A vector's own literals, each kept once: its outliers, or the entries of its dictionary.

use std::hash::{BuildHasher, RandomState};

/// Distinct doubles in the order of arrival, with an index to find one by its bits.
///
/// The budget of one outlier for 16 values allows each 16 bytes in all. A general hash map can take 20, so this
/// one grows by an eighth and fills its index to three quarters: at most 9 bytes for the value and 6 for the index.
#[derive(Debug)]
pub(crate) struct Literals {
    values: Vec<f64>,
    /// Open addressing with linear probing. A slot is a position in `values`, or `VACANT`.
    slots: Vec<u32>,
    /// Random, so that no input can be prepared to collide.
    seed: u64,
    /// The most literals that `intern` will keep.
    pub limit: usize,
    /// The slots that the index may have beyond need. A sparse index is several times faster.
    pub spare_slots: usize,
}

const VACANT: u32 = u32::MAX;

impl Literals {
    /// What one literal is reckoned to cost.
    pub const BYTES_EACH: usize = 16;

    pub fn new(limit: usize) -> Literals {
        let seed = RandomState::new().hash_one(0u8);
        Literals { values: Vec::new(), slots: Vec::new(), seed, limit, spare_slots: 0 }
    }

    /// A table that is only needed for a while, and may have this many slots beyond need.
    pub fn with_spare_slots(limit: usize, spare_slots: usize) -> Literals {
        Literals { spare_slots, ..Literals::new(limit) }
    }

    /// Gives an empty table `values`, which are distinct, or returns `None` if there is no memory. It has no index until one is
    /// needed, so [`find`](Self::find) finds nothing until a value has been interned or room reserved.
    #[inline]
    pub fn set_unindexed(&mut self, values: &[f64]) -> Option<()> {
        self.values.try_reserve_exact(values.len()).ok()?;
        self.values.extend_from_slice(values);
        self.slots = Vec::new();
        Some(())
    }

    /// A table of `values`, or `None` if there is no memory for its index. Of equal values, it finds the first.
    pub fn from_values(values: Vec<f64>) -> Option<Literals> {
        let mut literals = Literals { values, ..Literals::new(0) };
        literals.values.shrink_to_fit();
        literals.reserve(0).map(|()| literals)
    }

    /// A copy, or `None` if there is no memory for it.
    pub fn try_clone(&self) -> Option<Literals> {
        fn copy<T: Copy>(items: &[T]) -> Option<Vec<T>> {
            let mut copy = Vec::new();
            copy.try_reserve_exact(items.len()).ok()?;
            copy.extend_from_slice(items);
            Some(copy)
        }
        Some(Literals { values: copy(&self.values)?, slots: copy(&self.slots)?, ..*self })
    }

    #[inline(always)]
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The heap memory held.
    pub fn bytes(&self) -> usize {
        size_of::<Literals>()
            + self.values.capacity() * size_of::<f64>()
            + self.slots.capacity() * size_of::<u32>()
    }

    /// The position of `value`, if it is there and the table has an index.
    #[inline(always)]
    pub fn find(&self, value: f64) -> Option<usize> {
        self.probe(value, self.hasher()(value)).ok()
    }

    /// The position of `value`, or else the vacant slot at which the search for it has ended.
    #[inline(always)]
    fn probe(&self, value: f64, hash: u32) -> Result<usize, usize> {
        let mut slot = self.first_slot(hash);
        loop {
            // A vacant slot's position is out of range, as is any slot of an index not yet made.
            let position = *self.slots.get(slot).ok_or(slot)? as usize;
            if self.values.get(position).ok_or(slot)?.to_bits() == value.to_bits() {
                return Ok(position);
            }
            slot = self.next_slot(slot);
        }
    }

    /// Looks for each of up to 64 `values` in the first slot for its hash, with no branch that depends on the value. It
    /// returns a bit for each that it has missed, and has put the position of each other in `positions`.
    #[inline]
    pub fn find_at_first_try(&self, values: &[f64], hashes: &[u32], positions: &mut [u32]) -> u64 {
        let (slots, Some(last)) = (&self.slots[..], self.values.len().checked_sub(1)) else { return !0 };
        if slots.is_empty() {
            return !0;
        }
        // In two loops, the processor waits for many loads at once.
        let positions = &mut positions[..values.len()];
        for (position, &hash) in positions.iter_mut().zip(hashes) {
            *position = slots[self.first_slot(hash)];
        }
        let is_missed = |(value, &position): (&f64, &u32)| {
            self.values[last.min(position as usize)].to_bits() != value.to_bits()
        };
        values.iter().zip(&*positions).rev().fold(0, |missed, pair| 2 * missed + u64::from(is_missed(pair)))
    }

    /// The position of `value`, which is added if it is new. `None` if that would make more literals than the
    /// limit, or if there is no memory for it.
    #[inline(always)]
    pub fn intern(&mut self, value: f64) -> Option<usize> {
        self.intern_hashed(value, self.hasher()(value))
    }

    /// As [`intern`](Self::intern), with the value's `hash`.
    #[inline(always)]
    pub fn intern_hashed(&mut self, value: f64, hash: u32) -> Option<usize> {
        let position = self.values.len();
        match self.probe(value, hash) {
            Ok(found) => Some(found),
            Err(slot) if position < self.limit.min(self.values.capacity()) && !self.slots.is_empty() => {
                self.values.push(value);
                self.slots[slot] = position as u32;
                Some(position)
            }
            Err(_) => self.grow_and_intern(value),
        }
    }

    #[cold]
    fn grow_and_intern(&mut self, value: f64) -> Option<usize> {
        let count = self.values.len();
        let extra = if self.slots.is_empty() && count > 0 {
            0
        } else {
            let growth = (count / 8 + 8).max(count.min(self.spare_slots / 8));
            growth.min(self.limit.checked_sub(count).filter(|&room| room > 0)?).max(count / 8)
        };
        self.reserve(extra)?;
        self.intern(value)
    }

    /// Makes room for `extra` more literals, or returns `None` if there is no memory.
    pub fn reserve(&mut self, extra: usize) -> Option<()> {
        let room = self.values.capacity().max(self.values.len() + extra);
        let slot_count = (room + room / 3 + 1).max(self.spare_slots.min(room.saturating_mul(8)));
        // The index grows first. If the values then cannot, nothing is wrong: the index only has room to spare.
        self.slots.try_reserve_exact(slot_count.saturating_sub(self.slots.len())).ok()?;
        self.values.try_reserve_exact(extra).ok()?;
        self.rebuild_index(slot_count);
        Some(())
    }

    /// Keeps only the literals at `positions`, which rise. As with [`set_unindexed`](Self::set_unindexed), it has no
    /// index afterwards.
    pub fn keep_only(&mut self, positions: impl Iterator<Item = usize>) {
        let kept = positions.enumerate().map(|(new, old)| self.values[new] = self.values[old]).count();
        self.values.truncate(kept);
        self.shrink();
    }

    /// Frees the spare room and the index. The index is made again when a value is next interned.
    pub fn shrink(&mut self) {
        self.values.shrink_to_fit();
        self.slots = Vec::new();
    }

    fn rebuild_index(&mut self, slot_count: usize) {
        self.slots.clear();
        self.slots.resize(slot_count, VACANT);
        self.slots.shrink_to_fit();
        (0..self.values.len()).for_each(|position| self.enter(position));
    }

    fn enter(&mut self, position: usize) {
        let mut slot = self.first_slot(self.hasher()(self.values[position]));
        while self.slots[slot] != VACANT {
            slot = self.next_slot(slot);
        }
        self.slots[slot] = position as u32;
    }

    /// The function that gives a value its hash. It multiplies only 32-bit numbers, which SIMD can do.
    #[inline(always)]
    pub fn hasher(&self) -> impl Fn(f64) -> u32 + use<> {
        const ODD: u32 = 0x9E37_79B9;
        let seed = self.seed;
        move |value| {
            let seeded = value.to_bits() ^ seed;
            let product = (seeded >> 32) * (seeded & u64::from(u32::MAX));
            ((product >> 32 ^ product) as u32).wrapping_mul(ODD)
        }
    }

    #[inline(always)]
    fn first_slot(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    fn next_slot(&self, slot: usize) -> usize {
        if slot + 1 == self.slots.len() { 0 } else { slot + 1 }
    }
}
