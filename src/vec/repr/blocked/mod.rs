//! The form of a vector that has blocks: a rule that turns each double into an integer, and the blocks of those integers.

mod bounded;
mod distinct;
mod moves;
mod read;

pub(in crate::vec) use distinct::Distinct;

use crate::blocks::{BLOCK_LEN, Blocks, MISSING};
use crate::code::blocks;
use crate::kernel::{self, Level, Source};
use crate::scheme::{Literals, Rule};
use crate::storage::Refusal;
use crate::vec::plan;

const _: () = assert!(MISSING == Rule::MISSING);

/// The values that are turned into integers at a time.
const AT_ONCE: usize = 4 * BLOCK_LEN;

pub(in crate::vec) struct Blocked {
    pub rule: Rule,
    pub ints: Blocks,
}

impl Blocked {
    /// No values yet, and room for the heads of `len`.
    pub fn new(rule: Rule, len: usize) -> Blocked {
        let mut blocked = Blocked { rule, ints: Blocks::new() };
        // If the room is refused now, it is asked for again when it is needed.
        let _ = blocked.ints.try_reserve(len);
        blocked
    }

    /// The values of `source` by `rule`, or `None` if the rule cannot hold one of them or there is no memory.
    pub fn of(rule: Rule, source: Source<'_>) -> Option<Blocked> {
        let (mut blocked, values) = (Blocked::new(rule, source.len()), &mut [0.0; AT_ONCE]);
        for range in blocks(0..source.len(), AT_ONCE) {
            let values = &mut values[..range.len()];
            kernel::copy(Level::current(), source.slice(range.clone()), values);
            (blocked.write(range.start, values).ok()? == values.len()).then_some(())?;
        }
        blocked.shrink();
        Some(blocked)
    }

    pub fn try_clone(&self) -> Option<Blocked> {
        Some(Blocked { rule: self.rule.try_clone()?, ints: self.ints.try_clone().ok()? })
    }

    /// Lets a dictionary grow as far as suits a vector of `len` values.
    pub fn allow_entries(&mut self, len: usize) {
        if let Some(list) = self.rule.list_mut() {
            list.set_limit(plan::entry_limit(list.values().len(), len));
            list.set_spare_slots(len / 256);
        }
    }

    /// Gives back the room that is not in use, and the index of a dictionary, which the next write makes again.
    pub fn shrink(&mut self) {
        self.ints.shrink_to_fit();
        self.rule.list_mut().into_iter().for_each(Literals::shrink);
    }

    /// Stores `value` at `index`, which is at most the length, and returns true unless the rule cannot hold it.
    #[inline]
    pub fn put(&mut self, index: usize, value: f64) -> bool {
        let Some(int) = self.rule.int(value) else { return false };
        if index < self.ints.len() {
            self.ints.set(index, int)
        } else {
            self.ints.push(int)
        }
        true
    }

    /// Stores `values` from `start`, which is at most the length, up to the first that the rule cannot hold. Returns how many
    /// that is. After an error, some of them may have been stored.
    pub fn write(&mut self, start: usize, values: &[f64]) -> Result<usize, Refusal> {
        let (ints, mut done) = (&mut [0; AT_ONCE], 0);
        while done < values.len() {
            // Each piece ends where a block does, so that no block is encoded twice.
            let piece = &values[done..values.len().min(done + AT_ONCE - (start + done) % BLOCK_LEN)];
            let count = kernel::to_ints(Level::current(), &mut self.rule, piece, ints);
            let (over, after) = ints[..count].split_at(count.min(self.ints.len() - (start + done)));
            let stored = self
                .ints
                .try_set_from_slice(start + done, over)
                .and_then(|()| self.ints.try_extend_from_slice(after));
            stored.map_err(|_| Refusal::for_values(count))?;
            done += count;
            if count < piece.len() {
                break;
            }
        }
        Ok(done)
    }
}
