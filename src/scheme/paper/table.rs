//! Decoding tables, as in Neal's paper, and the procedure that fills them.
//!
//! A vector stores the upper 32 bits of a double, its *top half*. Some of those bits choose a *slot* of the table,
//! which gives the lower 32 bits, the *low half*. A *direct* table has the low half in the slot. An *indirect* one has
//! a 16-bit position there, in a list of the distinct low halves.

use std::alloc::Layout;
use std::fmt;

use super::{registry, top_half};
use crate::scheme::{DesignError, Reserved, Scheme, special_index};

/// The most bits that may index a table, `m + e`. A direct table then takes 64 MiB.
pub(in crate::scheme) const MAX_INDEX_BITS: u32 = 24;

/// Which bits of a top half make up the number of its slot. A top half has a sign, 11 bits of exponent and 20 of
/// mantissa. The number's low bits are the lowest `m` of that mantissa, and above them are `e` bits of the exponent,
/// starting at its bit `f`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct IndexBits {
    pub m: u32,
    pub e: u32,
    pub f: u32,
}

impl IndexBits {
    pub fn is_valid(self) -> bool {
        self.m <= 20 && self.e.saturating_add(self.f) <= 11 && self.m + self.e <= MAX_INDEX_BITS
    }

    pub fn slots(self) -> usize {
        1 << (self.m + self.e)
    }

    #[inline(always)]
    pub fn slot(self, top: u32) -> usize {
        let mantissa = top & ((1 << self.m) - 1);
        let exponent = top >> (20 + self.f - self.m) & (((1 << self.e) - 1) << self.m);
        (exponent | mantissa) as usize
    }
}

/// A table that gives the lower 32 bits of a double, its *low half*, from some of the upper 32.
/// [`Design::build`](crate::Design::build) makes one.
///
/// [`register`](Self::register) turns it into a [`Scheme`] that vectors can use.
#[derive(Clone, PartialEq, Eq)]
pub struct Table {
    bits: IndexBits,
    /// The low halves. A direct table has one for each slot, and an indirect table has each distinct one once, in
    /// order.
    entries: Box<[u32]>,
    /// For each slot of an indirect table, its position in `entries`.
    indirect: Option<Box<[u16]>>,
    slots_used: usize,
}

/// Why a direct table could not be made indirect.
#[derive(Debug)]
pub(crate) enum IndirectError {
    /// It has more different low halves than 16 bits can index.
    TooManyEntries { distinct: usize },
    /// This allocation was refused.
    NoMemory(Layout),
}

impl Table {
    /// Makes a direct table by putting the low half of each value in the slot that its top half chooses. Unused slots
    /// hold zero. If two values need different low halves in one slot, they are returned as the error.
    pub(in crate::scheme) fn fill(
        bits: IndexBits,
        values: impl Iterator<Item = f64> + Clone,
    ) -> Result<Table, [f64; 2]> {
        let mut entries = vec![0u32; bits.slots()].into_boxed_slice();
        let mut used = vec![0u64; bits.slots().div_ceil(64)];
        values.clone().try_for_each(|value| {
            let (slot, low) = (bits.slot(top_half(value)), value.to_bits() as u32);
            if used[slot / 64] >> (slot % 64) & 1 == 1 && entries[slot] != low {
                let first = values.clone().find(|&earlier| bits.slot(top_half(earlier)) == slot);
                return Err([first.expect("an earlier value used the slot"), value]);
            }
            used[slot / 64] |= 1 << (slot % 64);
            entries[slot] = low;
            Ok(())
        })?;
        let slots_used = used.iter().map(|word| word.count_ones() as usize).sum();
        Ok(Table { bits, entries, indirect: None, slots_used })
    }

    /// A direct table with these entries, one for each slot, as read from a stored vector. The file does not say which
    /// slots the design used, so all count as used.
    pub(crate) fn from_slots(bits: IndexBits, entries: Box<[u32]>) -> Table {
        assert_eq!(entries.len(), bits.slots());
        Table { bits, entries, indirect: None, slots_used: bits.slots() }
    }

    /// The low half in each slot.
    pub(crate) fn slots(&self) -> impl Iterator<Item = u32> {
        (0..self.bits.slots()).map(|slot| self.in_slot(slot))
    }

    /// The index bits, and whether the table is indirect.
    #[inline(always)]
    pub(crate) fn layout(&self) -> (IndexBits, bool) {
        (self.bits, self.indirect.is_some())
    }

    /// Whether the two tables have the same index bits, entries and layout. Unlike `==` it ignores `slots_used`, which
    /// a table loses when it is stored.
    pub(in crate::scheme) fn is_same_scheme(&self, other: &Table) -> bool {
        (self.bits, &self.entries, &self.indirect) == (other.bits, &other.entries, &other.indirect)
    }

    /// Converts a direct table to an indirect one. A stored vector can ask for this with a table of 64 MiB, so a lack
    /// of memory is an error here, and does not abort.
    pub(crate) fn into_indirect(self) -> Result<Table, IndirectError> {
        let distinct = sorted_distinct(try_collect(self.entries.iter().copied())?);
        if distinct.len() > 1 << u16::BITS {
            return Err(IndirectError::TooManyEntries { distinct: distinct.len() });
        }
        let entries = try_collect(distinct.into_iter())?;
        let positions =
            try_collect(self.entries.iter().map(|low| entries.partition_point(|other| other < low) as u16))?;
        Ok(Table { entries: entries.into(), indirect: Some(positions.into()), ..self })
    }

    #[inline(always)]
    pub(crate) fn low_half(&self, top: u32) -> u32 {
        self.in_slot(self.bits.slot(top))
    }

    #[inline(always)]
    fn in_slot(&self, slot: usize) -> u32 {
        self.entries[self.indirect.as_ref().map_or(slot, |positions| usize::from(positions[slot]))]
    }

    /// The value of the code `top`. It may be a reserved code, which stands for a special value or for one of the
    /// vector's outliers, given in `literals`.
    pub(crate) fn decode(&self, top: u32, literals: &[f64]) -> f64 {
        if Reserved::TOP_HALF.contains(top) {
            return Reserved::TOP_HALF.literal(top, literals);
        }
        f64::from_bits(u64::from(top) << 32 | u64::from(self.low_half(top)))
    }

    /// The entries, and for an indirect table each slot's position among them.
    #[inline(always)]
    pub(crate) fn parts(&self) -> (&[u32], Option<&[u16]>) {
        (&self.entries, self.indirect.as_deref())
    }

    /// How many low bits of the mantissa's upper 20 index the table.
    ///
    /// ```
    /// let table = compact_vec::Design::from_forms(["dd.d"])?.index_bits(8, 2, 1).build()?;
    /// assert_eq!(table.m(), 8);
    /// # Ok::<(), compact_vec::DesignError>(())
    /// ```
    pub fn m(&self) -> u32 {
        self.bits.m
    }

    /// How many bits of the exponent index the table.
    ///
    /// ```
    /// let table = compact_vec::Design::from_forms(["dd.d"])?.index_bits(8, 2, 1).build()?;
    /// assert_eq!(table.e(), 2);
    /// # Ok::<(), compact_vec::DesignError>(())
    /// ```
    pub fn e(&self) -> u32 {
        self.bits.e
    }

    /// The lowest bit of the exponent that indexes the table, counting from 0.
    ///
    /// ```
    /// let table = compact_vec::Design::from_forms(["dd.d"])?.index_bits(8, 2, 1).build()?;
    /// assert_eq!(table.f(), 1);
    /// # Ok::<(), compact_vec::DesignError>(())
    /// ```
    pub fn f(&self) -> u32 {
        self.bits.f
    }

    /// How many of the 2<sup>m + e</sup> slots the design's values use.
    ///
    /// ```
    /// let table = compact_vec::Design::from_forms(["dd.d"])?.index_bits(3, 0, 0).build()?;
    /// assert_eq!(table.slots_used(), 5); // of 8
    /// # Ok::<(), compact_vec::DesignError>(())
    /// ```
    pub fn slots_used(&self) -> usize {
        self.slots_used
    }

    /// How many different low halves the table has.
    ///
    /// ```
    /// let table = compact_vec::Design::from_forms(["dd.d"])?.index_bits(3, 0, 0).build()?;
    /// assert_eq!(table.distinct_entries(), 5);
    /// # Ok::<(), compact_vec::DesignError>(())
    /// ```
    pub fn distinct_entries(&self) -> usize {
        sorted_distinct(self.entries.to_vec()).len()
    }

    /// The table's size in bytes.
    ///
    /// ```
    /// let table = compact_vec::Design::from_forms(["dd.d"])?.index_bits(3, 0, 0).build()?;
    /// assert_eq!(table.bytes(), 8 * 4);
    /// # Ok::<(), compact_vec::DesignError>(())
    /// ```
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.entries) + self.indirect.as_deref().map_or(0, size_of_val)
    }

    /// Whether a vector under this table's scheme stores `value` in 32 bits.
    ///
    /// ```
    /// let table = compact_vec::Design::from_forms(["dd.d"])?.build()?;
    /// assert!(table.holds(12.3) && !table.holds(12.34));
    /// # Ok::<(), compact_vec::DesignError>(())
    /// ```
    pub fn holds(&self, value: f64) -> bool {
        let top = top_half(value);
        let ordinary = !Reserved::TOP_HALF.contains(top) && self.low_half(top) == value.to_bits() as u32;
        ordinary || special_index(value).is_some()
    }

    /// Makes the table a scheme for the rest of the process, to be enabled with
    /// [`Options::schemes`](crate::Options::schemes). An equal table gives the same scheme again.
    ///
    /// ```
    /// let table = compact_vec::Design::from_forms(["dd.d"])?.build()?;
    /// let scheme = table.clone().register()?;
    /// assert_eq!(table.register()?, scheme);
    /// # Ok::<(), compact_vec::DesignError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`DesignError::TooManySchemes`] once 32 different tables are registered.
    pub fn register(self) -> Result<Scheme, DesignError> {
        self.try_register().map_err(|_| DesignError::TooManySchemes { limit: registry::LIMIT })
    }

    /// As [`register`](Self::register), but it gives the table back if there is no room.
    pub(crate) fn try_register(self) -> Result<Scheme, Table> {
        registry::register(self)
    }
}

fn sorted_distinct(mut entries: Vec<u32>) -> Vec<u32> {
    entries.sort_unstable();
    entries.dedup();
    entries
}

/// As `collect`, but it returns an error if there is no memory. The vector has no spare capacity.
fn try_collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, IndirectError> {
    let layout = Layout::array::<T>(items.len()).expect("a table has at most 2^24 slots");
    let mut collected = Vec::new();
    collected.try_reserve_exact(items.len()).map_err(|_| IndirectError::NoMemory(layout))?;
    collected.extend(items);
    Ok(collected)
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = f.debug_struct("Table");
        table.field("m", &self.m()).field("e", &self.e()).field("f", &self.f());
        table.field("bytes", &self.bytes()).finish_non_exhaustive()
    }
}
