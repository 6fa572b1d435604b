//! A vector's own literals, each kept once: its outliers, or the entries of its dictionary.

use std::hash::{BuildHasher, RandomState};
use std::mem;

mod singles;
mod slots;

use slots::Slots;

/// Distinct doubles in the order of arrival, with an index to find one by its bits.
///
/// The budget of one outlier for 16 values allows each 16 bytes in all. A general hash map can take 20, so this
/// one grows by an eighth and fills its index to three quarters: at most 9 bytes for the value, and 3 for the
/// index, or 6 if there are more than 65,535.
#[derive(Debug)]
pub(crate) struct Literals {
    values: Vec<f64>,
    /// Open addressing with linear probing.
    slots: Slots,
    /// Random, so that no input can be prepared to collide.
    seed: u64,
    /// The most literals that `intern` will keep.
    limit: u32,
    /// The slots that the index may have beyond need. A sparse index is several times faster.
    spare_slots: u32,
    /// How many literals at the end of the list are *single*: each is known to be used by at most one place of the vector. When
    /// that place is overwritten or removed, the literal can be replaced with no pass over the codes.
    singles: u32,
    /// The place that the last literal was written to, if it is single.
    last_place: u32,
}

fn saturated(count: usize) -> u32 {
    u32::try_from(count).unwrap_or(u32::MAX)
}

impl Literals {
    /// What one literal is reckoned to cost.
    pub const BYTES_EACH: usize = 16;

    pub fn new(limit: usize) -> Literals {
        let seed = RandomState::new().hash_one(0u8);
        Literals {
            values: Vec::new(),
            slots: Slots::none(),
            seed,
            limit: saturated(limit),
            spare_slots: 0,
            singles: 0,
            last_place: 0,
        }
    }

    /// A table that is only needed for a while, and may have this many slots beyond need.
    pub fn with_spare_slots(limit: usize, spare_slots: usize) -> Literals {
        Literals { spare_slots: saturated(spare_slots), ..Literals::new(limit) }
    }

    /// Gives an empty table `values`, which are distinct, or returns `None` if there is no memory. It has no index until one is
    /// needed, so [`find`](Self::find) finds nothing until a value has been interned or room reserved.
    #[inline]
    pub fn set_unindexed(&mut self, values: &[f64]) -> Option<()> {
        self.values.try_reserve_exact(values.len()).ok()?;
        self.values.extend_from_slice(values);
        self.slots = Slots::none();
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
        let mut values = Vec::new();
        values.try_reserve_exact(self.values.len()).ok()?;
        values.extend_from_slice(&self.values);
        Some(Literals { values, slots: self.slots.try_clone()?, singles: 0, ..*self })
    }

    #[inline(always)]
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The most literals that [`intern`](Self::intern) will keep.
    #[inline(always)]
    pub fn limit(&self) -> usize {
        self.limit as usize
    }

    pub fn set_limit(&mut self, limit: usize) {
        self.limit = saturated(limit);
    }

    /// Lets the index have this many slots beyond need, from when it is next made.
    pub fn set_spare_slots(&mut self, count: usize) {
        self.spare_slots = saturated(count);
    }

    /// The heap memory held.
    pub fn bytes(&self) -> usize {
        size_of::<Literals>() + self.values.capacity() * size_of::<f64>() + self.slots.bytes()
    }

    /// Whether the index has been made. Without it, [`find`](Self::find) finds nothing.
    #[inline(always)]
    pub fn is_indexed(&self) -> bool {
        self.slots.len() > 0
    }

    /// The position of `value`, if it is there and the table has an index.
    #[inline(always)]
    pub fn find(&self, value: f64) -> Option<usize> {
        self.probe(value, self.hasher()(value)).ok()
    }

    /// The position of `value`, or else the vacant slot at which the search for it has ended.
    #[inline(always)]
    fn probe(&self, value: f64, hash: u32) -> Result<usize, usize> {
        let mut slot = self.slots.first(hash);
        loop {
            // A vacant slot's position is out of range, as is any slot of an index not yet made.
            let position = self.slots.get(slot).ok_or(slot)?;
            if self.values.get(position).ok_or(slot)?.to_bits() == value.to_bits() {
                return Ok(position);
            }
            slot = self.slots.next(slot);
        }
    }

    /// Looks for each of up to 64 `values` in the first slot for its hash, with no branch that depends on the value. It
    /// returns a bit for each that it has missed, and has put the position of each other in `positions`.
    #[inline]
    pub fn find_at_first_try(&self, values: &[f64], hashes: &[u32], positions: &mut [u32]) -> u64 {
        let Some(last) = self.values.len().checked_sub(1).filter(|_| self.is_indexed()) else { return !0 };
        // In two loops, the processor waits for many loads at once.
        let positions = &mut positions[..values.len()];
        self.slots.load_first(hashes, positions);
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
            Err(slot) if position < self.limit().min(self.values.capacity()) && self.is_indexed() => {
                self.values.push(value);
                // The singles are counted from the end, so if there are any, the new literal joins them.
                self.singles += u32::from(self.singles > 0);
                self.slots.set(slot, position);
                Some(position)
            }
            Err(_) => self.grow_and_intern(value),
        }
    }

    #[cold]
    fn grow_and_intern(&mut self, value: f64) -> Option<usize> {
        let count = self.values.len();
        let extra = if !self.is_indexed() && count > 0 {
            0
        } else {
            let growth = (count / 8 + 8).max(count.min(self.spare_slots as usize / 8));
            growth.min(self.limit().checked_sub(count).filter(|&room| room > 0)?).max(count / 8)
        };
        self.reserve(extra)?;
        self.intern(value)
    }

    /// Makes room for `extra` more literals, or returns `None` if there is no memory.
    pub fn reserve(&mut self, extra: usize) -> Option<()> {
        let room = self.values.capacity().max(self.values.len() + extra);
        let slot_count = (room + room / 3 + 1).max((self.spare_slots as usize).min(room.saturating_mul(8)));
        // If either cannot grow, the list is left without an index, and so without single literals.
        let (old, singles) = (mem::replace(&mut self.slots, Slots::none()), mem::take(&mut self.singles));
        let slots = old.emptied(slot_count, room)?;
        self.values.try_reserve_exact(extra).ok()?;
        (self.slots, self.singles) = (slots, singles);
        (0..self.values.len()).for_each(|position| self.enter(position));
        Some(())
    }

    /// Makes the index sparse, unless it is, so that most values are found at the first try. It is for a list that is about to
    /// be asked for many values, and then [shrunk](Self::shrink). Returns `None` if there is no memory.
    pub fn index_sparsely(&mut self) -> Option<()> {
        const SLOTS_FOR_A_LITERAL: usize = 8;
        /// A longer index would be slower, as it would not stay in cache.
        const MOST_SPARE_SLOTS: usize = 1 << 18;
        let count = self.values.len();
        let wanted = (SLOTS_FOR_A_LITERAL * count).min(MOST_SPARE_SLOTS);
        self.set_spare_slots(2 * wanted);
        if 2 * self.slots.len() < wanted {
            self.reserve(count.min(self.limit().saturating_sub(count)) / 2)
        } else {
            Some(())
        }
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
        (self.slots, self.singles) = (Slots::none(), 0);
    }

    fn enter(&mut self, position: usize) {
        let mut slot = self.slots.first(self.hasher()(self.values[position]));
        while self.slots.get(slot).is_some_and(|taken| taken < self.values.len()) {
            slot = self.slots.next(slot);
        }
        self.slots.set(slot, position);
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
}
