//! The byte that says what a storage's elements are, and how far an expansion has come.

use super::Form;
use crate::code::Width;

// While the elements are codes, the state is the number of bits in one. Otherwise it is one of the constants below.
// Under a shared borrow it can only go from a width to `EXPANDING` to `LENT`, or from `EXPANDED` to `LENT`. So the width
// of the codes never changes while another thread may be reading them.

/// A thread is replacing the codes with doubles.
pub(super) const EXPANDING: u8 = 0;

/// The elements are doubles.
pub(super) const EXPANDED: u8 = 64;

/// The elements are doubles, and the program has been given a reference or a pointer to them. The pointer may still be
/// in use, so the vector must not turn them back into codes unless the program asks.
pub(super) const LENT: u8 = 65;

/// The state of elements of `form` that have not been lent.
#[inline(always)]
pub(super) fn of(form: Form) -> u8 {
    form.bits() as u8
}

/// The form of the elements in `state`. Those that are being expanded count as doubles.
#[inline(always)]
pub(super) fn form(state: u8) -> Form {
    Width::of_bits(state).map_or(Form::Values, Form::Codes)
}

/// The width in `state`, if it is that of packed codes. The test of the range changes no result. It lets the compiler
/// reduce this to one comparison in a caller that has already ruled out 8 and 16 bits.
#[inline(always)]
pub(super) fn packed_width(state: u8) -> Option<Width> {
    let width = Width::of_bits(state).filter(|_| (1..=24).contains(&state))?;
    width.is_packed().then_some(width)
}
