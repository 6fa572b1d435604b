//! The byte that says what a storage's elements are, and how far an expansion has come.

use super::Form;
use crate::code::Width;

// While the elements are codes, the state is the number of bits in one. Otherwise it is one of the constants below.
// Under a shared borrow it can only go from a width or `OUTSIDE` to `EXPANDING`, and from that or `EXPANDED` to `LENT`.
// So the width of the codes never changes while another thread may be reading them.

/// A thread is replacing the codes, or the values that are outside, with doubles.
pub(super) const EXPANDING: u8 = 0;

/// The values are [outside](Form::Outside).
pub(super) const OUTSIDE: u8 = 25;

/// The elements are doubles.
pub(super) const EXPANDED: u8 = 64;

/// The elements are doubles, and the program has been given a reference or a pointer to them. The pointer may still be
/// in use, so the vector must not turn them back into codes unless the program asks.
pub(super) const LENT: u8 = 65;

/// The state of elements of `form` that have not been lent.
#[inline(always)]
pub(super) fn of(form: Form) -> u8 {
    if form == Form::Outside { OUTSIDE } else { form.bits() as u8 }
}

/// The form of the elements in `state`. Those that are being expanded count as doubles.
#[inline(always)]
pub(super) fn form(state: u8) -> Form {
    Width::of_bits(state).map_or(if state == OUTSIDE { Form::Outside } else { Form::Values }, Form::Codes)
}

/// Whether the elements are codes of 32 bits. No other state has that bit, and a test of one bit keeps the compiler from
/// joining the tests of the state in a table of jumps.
#[inline(always)]
pub(super) fn has_32_bits(state: u8) -> bool {
    state & 32 != 0
}

/// Whether the elements are codes of up to 24 bits. For a caller that has ruled out 8 and 16, they are then packed.
#[inline(always)]
pub(super) fn has_up_to_24_bits(state: u8) -> bool {
    state.wrapping_sub(1) < 24
}
