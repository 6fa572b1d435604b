//! The byte that says what a storage's elements are, and how far an expansion has come.

use super::Form;
use crate::code::Width;

// While the elements are codes, the state is the number of bits in one. Under a shared borrow the state can only move
// down this list, so the width of the codes never changes.

/// A thread is replacing the codes with doubles.
pub(super) const EXPANDING: u8 = 0;

/// The elements are doubles.
pub(super) const EXPANDED: u8 = 64;

/// The elements are doubles, and the program has been given a reference or a pointer to them.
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

/// The width in `state`, if it is one of up to 24 bits. Callers that have ruled out 8 and 16 learn from one comparison
/// that the codes are packed.
#[inline(always)]
pub(super) fn packed_width(state: u8) -> Option<Width> {
    let width = Width::of_bits(state).filter(|_| (1..=24).contains(&state))?;
    width.is_packed().then_some(width)
}
