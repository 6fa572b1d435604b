//! The doubles that all vectors of a process lend for the commonest numbers: those with few decimals and small digits.
//!
//! There is a table of 2 MiB for each number of decimals from 0 to 7. It is made when it is first needed, is filled on demand, and
//! takes memory only where it has been filled.

use once_cell::race::OnceBox;

use crate::scheme::Scale;
use crate::storage::Slot;

/// A table has the digits from -65,536 to 196,607.
const SLOTS: usize = 1 << 18;
const BELOW_ZERO: i64 = 1 << 16;

static TABLES: [OnceBox<[Slot; SLOTS]>; 8] = [const { OnceBox::new() }; 8];

/// A double that has the value `digits / 10^decimals`, if a table has a place for it.
#[inline(always)]
pub(super) fn lend(digits: i64, decimals: u8) -> Option<&'static f64> {
    let (table, place) =
        (TABLES.get(usize::from(decimals))?, usize::try_from(digits.wrapping_add(BELOW_ZERO)).ok()?);
    (place < SLOTS).then_some(())?;
    match table.get().map(|table| table[place].get()) {
        Some(value) if (value.to_bits() != 0) | (digits == 0) => Some(value),
        _ => fill(table, place, digits as f64 / Scale::power(decimals)),
    }
}

#[cold]
#[inline(never)]
fn fill(table: &'static OnceBox<[Slot; SLOTS]>, place: usize, value: f64) -> Option<&'static f64> {
    let table = table
        .get_or_try_init(|| Slot::vacant(SLOTS).and_then(|slots| slots.try_into().ok()).ok_or(()))
        .ok()?;
    Some(table[place].fill(value))
}
