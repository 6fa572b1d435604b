//! Finding a double that has one of the vector's values and exists already, so that `v[i]` can lend it.

use super::{Blocked, Contents, Repr, decimals};
use crate::scheme::{AnyKind, Codec, Numbering, Scale, special_ref};
use crate::storage::ElementsMut;

/// A double that lives as long as the vector is borrowed, or else just the value.
pub(in crate::vec) type Located<'a> = Result<&'a f64, f64>;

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
            |value| self.values().map(|values| &values[index]).ok_or(value),
        )
    }

    /// The blocks may be freed while the vector is borrowed, so nothing in them is lent.
    #[inline(never)]
    fn locate_in_blocks(&self, index: usize) -> Option<Located<'_>> {
        let Contents::Blocks(blocks) = &self.contents else { return None };
        let (value, decimals) = blocks.peek(index, |blocked: &Blocked, index| {
            (
                blocked.value(index),
                if let Numbering::Digits { decimals, .. } = blocked.rule.numbering { decimals } else { 0 },
            )
        })?;
        let shared = decimals::lend(Scale::rounded(value * Scale::power(decimals)) as i64, decimals);
        Some(
            shared
                .filter(|shared| shared.to_bits() == value.to_bits())
                .or_else(|| special_ref(value))
                .ok_or(value),
        )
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

#[inline(never)]
fn locate_code(codec: &Codec, code: u32) -> Located<'_> {
    let value = codec.decode(code);
    codec
        .position_of(code)
        .and_then(|position| codec.literals().get(position))
        .or_else(|| special_ref(value))
        .ok_or(value)
}
