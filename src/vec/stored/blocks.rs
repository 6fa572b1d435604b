//! The stored form of a vector that has blocks: its rule, the entries of its dictionary, and then its blocks of integers.

use std::io::{self, ErrorKind};

use super::invalid;
use crate::blocks::{BLOCK_LEN, Blocks};
use crate::code::blocks;
use crate::kernel::{Level, Source};
use crate::scheme::{Dictionary, Literals, Numbering, Rule, SPECIALS, Scaled, special_index};
use crate::stored::{Input, Output};
use crate::vec::repr::{Blocked, Part};

/// The values that are copied out at a time. It is a whole number of the groups in which blocks are stored.
const PIECE: usize = 16 << 10;

/// A rule without its entries, as the header has it. Files depend on these numbers, so none may change.
#[derive(Clone, Copy)]
pub(super) struct StoredRule {
    /// 0 for digits, 1 for single precision, 2 for a dictionary, and 3 for the doubles' own bits.
    numbering: u8,
    /// These two are zero unless the rule has digits.
    decimals: u8,
    step: u64,
    /// The position of the missing value among the special ones.
    missing: u8,
}

impl StoredRule {
    pub fn of(rule: &Rule) -> StoredRule {
        let (numbering, decimals, step) = match rule.numbering {
            Numbering::Digits { decimals, step } => (0, decimals, step as u64),
            Numbering::Single => (1, 0, 0),
            Numbering::Entries { .. } => (2, 0, 0),
            Numbering::Bits => (3, 0, 0),
        };
        let missing = special_index(rule.missing).expect("the missing value is a special one") as u8;
        StoredRule { numbering, decimals, step, missing }
    }

    pub fn to_bytes(self) -> [u8; 12] {
        let mut bytes = [0; 12];
        bytes[..8].copy_from_slice(&self.step.to_le_bytes());
        bytes[8..11].copy_from_slice(&[self.numbering, self.decimals, self.missing]);
        bytes
    }

    pub fn parse([step @ .., numbering, decimals, missing, _]: [u8; 12]) -> Option<StoredRule> {
        let step = u64::from_le_bytes(step);
        let are_constants_right = match numbering {
            0 => decimals <= Scaled::MAX_DECIMALS && (1..=Rule::MOST as u64).contains(&step),
            1..=3 => decimals == 0 && step == 0,
            _ => false,
        };
        (are_constants_right && usize::from(missing) < SPECIALS.len()).then_some(StoredRule {
            numbering,
            decimals,
            step,
            missing,
        })
    }

    fn with_entries(self, entries: Vec<f64>) -> io::Result<Rule> {
        let numbering = match self.numbering {
            2 if entries.len() <= Dictionary::MOST_ENTRIES => {
                let list = Literals::from_values(entries).ok_or(ErrorKind::OutOfMemory)?;
                if list
                    .values()
                    .iter()
                    .enumerate()
                    .any(|(position, &entry)| list.find(entry) != Some(position))
                {
                    return Err(invalid("it has a literal that repeats another"));
                }
                Numbering::entries(list)
            }
            _ if !entries.is_empty() => return Err(invalid("it has more literals than its blocks allow")),
            0 => Numbering::Digits { decimals: self.decimals, step: self.step as f64 },
            1 => Numbering::Single,
            _ => Numbering::Bits,
        };
        Ok(Rule { numbering, missing: f64::from_bits(SPECIALS[usize::from(self.missing)]) })
    }
}

/// Writes all that follows the header. `rule` is a copy of the one that the vector had when the header was written.
pub(super) fn write(part: Part<'_>, mut rule: Rule, out: &mut Output<'_>) -> io::Result<()> {
    out.write_each(rule.entries().iter().map(|entry| entry.to_le_bytes()))?;
    rule.list_mut().into_iter().for_each(|list| list.set_limit(0));
    let mut bytes = Vec::new();
    // The room for a piece is made ready before the lock is taken, and the lock is not held while `out` runs.
    bytes.try_reserve_exact(12 * PIECE.min(part.len) + 4 * BLOCK_LEN)?;
    for range in blocks(part.start..part.start + part.len, PIECE) {
        bytes.clear();
        let append = &mut |more: &[u8]| {
            bytes.extend_from_slice(more);
            Ok(())
        };
        let written = part.repr.read().blocked().map(|blocked| blocked.ints.write_to(range.clone(), append));
        if written.transpose()?.is_none() {
            // The vector has been expanded since the header was written, so its values are encoded again.
            let values = &part.repr.values().expect("a vector loses its blocks only by expansion")[range];
            let again = Blocked::of(rule, Source::Values(values)).ok_or(ErrorKind::OutOfMemory)?;
            again.ints.write_to(0..values.len(), append)?;
            rule = again.rule;
        }
        out.write(&bytes)?;
    }
    out.finish()
}

/// Reads and checks all that follows the header and the `entries`.
pub(super) fn read(
    rule: StoredRule,
    entries: Vec<f64>,
    len: usize,
    input: &mut Input<'_>,
) -> io::Result<Blocked> {
    let ints = Blocks::read_from(len, &mut |bytes| input.fill(bytes, "blocks"))?;
    input.check_sum()?;
    let mut blocked = Blocked { rule: rule.with_entries(entries)?, ints };
    let [first, last] = match &blocked.rule.numbering {
        Numbering::Entries { list, .. } => [0, list.values().len() as i64 - 1],
        Numbering::Single => blocked.rule.ordered(),
        Numbering::Digits { .. } | Numbering::Bits => [-Rule::MOST, Rule::MOST],
    };
    let buffer = &mut [0; BLOCK_LEN];
    for (block, range) in blocks(0..len, BLOCK_LEN).enumerate() {
        let [low, high] = blocked.ints.bounds(block);
        if low < first || high > last {
            blocked.ints.decode_into(Level::current(), range.start, &mut buffer[..range.len()]);
            if buffer[..range.len()]
                .iter()
                .any(|&int| Rule::is_ordinary(int) && !(first..=last).contains(&int))
            {
                return Err(invalid("it has a code with no value"));
            }
        }
    }
    blocked.shrink();
    blocked.allow_entries(len);
    Ok(blocked)
}
