//! *Single* literals, which at most one place of a vector uses.
//!
//! A counter or a running total is an ever new value in one place. Each value would leave a dead literal behind, and only a pass
//! over all the codes could tell that it is dead. A literal that was added for one place, and has been given to no other, is
//! known to die when that place is written again, so the new value can take over its position and its code.

use super::{Literals, Slots};

impl Literals {
    /// The position of the first single literal, or the number of literals if none is single.
    #[inline(always)]
    pub fn first_single(&self) -> usize {
        self.values.len() - self.singles as usize
    }

    /// The place that the last literal was written to, if that literal is single.
    pub fn last_place(&self) -> Option<usize> {
        (self.singles > 0).then_some(self.last_place as usize)
    }

    /// Forgets which literals are single. Whatever may copy or move codes calls this first.
    #[inline]
    pub fn share_all(&mut self) {
        self.singles = 0;
    }

    /// Records that `place` is given the literal at `position`. `is_unused` says that no other place has it.
    pub fn note_user(&mut self, position: usize, place: usize, is_unused: bool) {
        let (is_last, is_single) = (position + 1 == self.values.len(), position >= self.first_single());
        match u32::try_from(place) {
            Ok(place) if is_unused && is_last => {
                (self.singles, self.last_place) = (self.singles + u32::from(!is_single), place);
            }
            Ok(_) if is_unused => {}
            _ if is_single || is_last => self.share_all(),
            _ => {}
        }
    }

    /// Puts `value`, which is not in the list, at `position`. The list has its index.
    pub fn replace(&mut self, position: usize, value: f64) {
        let hash = self.hasher();
        let mut gap = self.slots.first(hash(self.values[position]));
        while self.slots.get(gap) != Some(position) {
            gap = self.slots.next(gap);
        }
        // A search ends at a vacant slot, so each later entry whose search passes the gap is moved back into it.
        let (count, mut slot) = (self.slots.len(), self.slots.next(gap));
        while let Some(other) = self.slots.get(slot).filter(|&other| other < self.values.len()) {
            let distance = |from: usize| (slot + count - from) % count;
            if distance(self.slots.first(hash(self.values[other]))) >= distance(gap) {
                self.slots.set(gap, other);
                gap = slot;
            }
            slot = self.slots.next(slot);
        }
        self.slots.set(gap, Slots::VACANT);
        self.values[position] = value;
        self.enter(position);
    }
}
