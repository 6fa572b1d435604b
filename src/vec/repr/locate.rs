//! Finding a double that has one of the vector's values and exists already, so that `v[i]` can lend it.

use super::{Blocked, Contents, Repr, decimals};
use crate::scheme::{AnyKind, Codec, Numbering, Scale, special_ref};
use crate::storage::ElementsMut;

/// A double that lives as long as the vector is borrowed, or else just the bits of the value. With those as an integer, it
/// is returned in two registers and not through memory.
pub(in crate::vec) type Located<'a> = Result<&'a f64, u64>;

impl Repr {
    /// The value at `index`, or `None` if that is out of range. It takes no lock, and expands nothing.
    #[inline(always)]
    pub fn locate(&self, index: usize) -> Option<Located<'_>> {
        self.storage.get(
            index,
            #[inline(always)]
            |width, code| {
                let codec = self.codec();
                let common = match *codec.kind() {
                    AnyKind::Scaled(kind) if code as i32 <= kind.highest => {
                        decimals::lend(i64::from(code as i32) + kind.base as i64, kind.decimals)
                    }
                    AnyKind::Dictionary(_) => codec.literals().get((code & width.mask()) as usize),
                    _ => None,
                };
                common.map_or_else(|| locate_code(codec, code), Ok)
            },
            || self.locate_in_blocks(index),
            |value| self.values().map(|values| &values[index]).ok_or(value.to_bits()),
        )
    }

    /// The blocks may be freed while the vector is borrowed, so nothing in them is lent.
    #[inline(never)]
    fn locate_in_blocks(&self, index: usize) -> Option<Located<'_>> {
        let Contents::Blocks(blocks) = &self.contents else { return None };
        let (digits, decimals, value) = blocks.peek(index, |blocked: &Blocked, index| {
            let (rule, int) = (&blocked.rule, blocked.ints.get(index));
            match rule.numbering {
                // Within these limits the product is exact, so the digits need no check and the value no division.
                Numbering::Digits { decimals, step } if int == i64::from(int as i32) && step < 1e6 => {
                    (int * step as i64, decimals, None)
                }
                Numbering::Digits { decimals, .. } => (0, decimals, Some(rule.value(int))),
                _ => (0, 0, Some(rule.value(int))),
            }
        })?;
        let shared = if value.is_none() { decimals::lend(digits, decimals) } else { None };
        let value = || value.unwrap_or_else(|| digits as f64 / Scale::power(decimals));
        Some(shared.map_or_else(|| locate_value(value(), decimals), Ok))
    }

    /// The double at `index` of an expanded vector, which does not count as lending them all.
    #[inline]
    #[track_caller]
    pub fn double_mut(&mut self, index: usize) -> &mut f64 {
        let ElementsMut::Values(values) = self.storage.elements_mut() else {
            unreachable!("the vector is expanded")
        };
        &mut values[index]
    }
}

/// Looks for `value` among the special values, and in the process's table for `decimals`.
#[inline(never)]
fn locate_value(value: f64, decimals: u8) -> Located<'static> {
    let shared = decimals::lend(Scale::rounded(value * Scale::power(decimals)) as i64, decimals);
    shared
        .filter(|shared| shared.to_bits() == value.to_bits())
        .or_else(|| special_ref(value))
        .ok_or(value.to_bits())
}

#[inline(never)]
fn locate_code(codec: &Codec, code: u32) -> Located<'_> {
    let value = codec.decode(code);
    codec
        .position_of(code)
        .and_then(|position| codec.literals().get(position))
        .or_else(|| special_ref(value))
        .ok_or(value.to_bits())
}
