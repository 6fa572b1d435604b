//! The account that keeps the average cost of a write constant, however the values come.
//!
//! Making room for a value can take a *pass* over the whole vector. Each write pays for a few elements of such a pass. A
//! vector whose passes outrun its writes is given wider codes, which have more to spare and so need fewer passes.

use crate::code::Width;

/// The elements of a pass that one write pays for, while the codes could still get wider. A pass takes about a
/// nanosecond for each element, so a write then takes some tens of nanoseconds at worst.
const PAID_BY_A_WRITE: usize = 48;

/// The same at 32 bits. The next step from there is to expand, which is worth more time to avoid.
const PAID_BY_A_WRITE_AT_32_BITS: usize = 128;

/// What a pass costs besides its elements, as a number of elements. It is most of the cost in a short vector.
pub(super) const COST_OF_STARTING_A_PASS: usize = 512;

/// The passes that a vector may make before its writes have to pay for any.
const FREE_PASSES: u16 = 24;

/// How many times over the values must be written before a vector looks for narrower codes. Looking takes a pass.
const TURNS_BETWEEN_REVIEWS: usize = 2;

/// The counters of one vector. They have no padding, so that they share 16 bytes with its options.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub(in crate::vec) struct Ledger {
    /// The values written, and the passes made, since the account was last settled.
    writes: u32,
    passes: u16,
    /// The logarithm to base 2 of the length for which the codes were chosen, and perhaps the flag [`WAS_REFITTED`].
    history: u8,
}

/// Set if a value has forced a change of codes since they were last chosen with all the values in view.
const WAS_REFITTED: u8 = 1 << 7;

impl Ledger {
    pub const NEW: Ledger = Ledger { writes: 0, passes: 0, history: 0 };

    /// The ledger of a vector whose codes have just been chosen for all of its `len` values.
    #[inline]
    pub fn chosen_for(len: usize) -> Ledger {
        Ledger { history: (len | 1).ilog2() as u8, ..Ledger::NEW }
    }

    /// Counts one write. Every 256th returns true, and the caller then asks whether a review is due.
    #[inline(always)]
    pub fn count_write(&mut self) -> bool {
        self.writes = self.writes.wrapping_add(1);
        self.writes as u8 == 0
    }

    #[inline]
    pub fn count_writes(&mut self, count: usize) {
        self.writes = self.writes.saturating_add(u32::try_from(count).unwrap_or(u32::MAX));
    }

    /// Counts a pass over `len` codes of `width`, and returns whether it is free or paid for.
    pub(super) fn count_pass(&mut self, len: usize, width: Width) -> bool {
        let rate = if width == Width::B32 { PAID_BY_A_WRITE_AT_32_BITS } else { PAID_BY_A_WRITE };
        let paid = u64::from(self.writes) * rate as u64 / (len + COST_OF_STARTING_A_PASS) as u64;
        self.passes = self.passes.saturating_add(1);
        u64::from(self.passes) <= u64::from(FREE_PASSES) + paid
    }

    /// Forgives some passes, as the codes have gained `bits`. A whole byte starts the count anew. If the passes
    /// `were_too_many`, only half as many are forgiven, as the values that called for them will probably go on.
    pub(super) fn note_wider_codes(&mut self, bits: usize, were_too_many: bool) {
        let forgiven = FREE_PASSES / 8 * bits.min(8) as u16;
        self.passes = self.passes.saturating_sub(if were_too_many { forgiven / 2 } else { forgiven });
    }

    pub(super) fn note_refit(&mut self) {
        self.history |= WAS_REFITTED;
    }

    pub(super) fn was_refitted(self) -> bool {
        self.history & WAS_REFITTED != 0
    }

    /// Whether the length has reached a higher power of two than the codes were chosen for. It is true once for each.
    #[inline]
    pub(super) fn take_doubling(&mut self, len: usize) -> bool {
        let log = (len | 1).ilog2() as u8;
        let has_doubled = log > self.history & !WAS_REFITTED;
        if has_doubled {
            self.history = self.history & WAS_REFITTED | log;
        }
        has_doubled
    }

    /// Whether a vector of `len` values has been written over. If so, the account is settled and starts anew.
    #[inline]
    pub(super) fn take_turnover(&mut self, len: usize) -> bool {
        let period = (TURNS_BETWEEN_REVIEWS * (len + COST_OF_STARTING_A_PASS)).min(u32::MAX as usize / 2);
        let is_written_over = self.writes as usize >= period;
        if is_written_over {
            (self.writes, self.passes) = (0, 0);
        }
        is_written_over
    }
}
