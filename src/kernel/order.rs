//! The order of values, and of ordinary codes, which is that of their values. So `extremes` and `comparison` need not decode.

use crate::code::Code;
use crate::scheme::Reserved;

/// A number that orders doubles as `f64::total_cmp` does. It is its own inverse: given such a number, it
/// returns the bits of the double.
#[inline(always)]
pub(crate) fn total_key(bits: i64) -> i64 {
    bits ^ ((bits >> 63) & i64::MAX)
}

/// [`Reserved::key`] in the codes' own width.
#[inline(always)]
pub(super) fn key<C: Code>(reserved: Reserved, code: C) -> C {
    if size_of::<C>() == 4 { C::cut(reserved.key(code.extended()) as u32) } else { code }
}
