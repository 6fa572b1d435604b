//! The schemes, tables and design procedure of Radford M. Neal's paper, *Representing Numeric Data in 32 Bits While
//! Preserving 64-Bit Precision* (2015).
//!
//! In each of these schemes a code is the upper 32 bits of a double, its *top half*, and the scheme supplies the rest.
//!
//! | In the paper | Here |
//! |---|---|
//! | Sets of numbers such as `ddd.ddd` | [`form`] |
//! | The schemes A to F | [`periodic`], which computes the entries of their tables |
//! | The schemes W to Z | [`w_to_z`] defines them, and [`tabled`] decodes them |
//! | Direct and indirect tables | [`table`] |
//! | The procedure that designs a table | [`design`], with its failures in [`error`] and its results in [`registry`] |
//!
//! [`mixed`] is not in the paper. It holds the numbers of W, and needs no table.

pub(super) mod design;
pub(super) mod error;
pub(super) mod form;
pub(super) mod mixed;
pub(super) mod periodic;
pub(super) mod registry;
pub(super) mod table;
pub(super) mod tabled;
pub(super) mod w_to_z;

/// The upper 32 bits of `value`.
#[inline]
pub(crate) fn top_half(value: f64) -> u32 {
    (value.to_bits() >> 32) as u32
}

/// The double with these upper and lower 32 bits.
#[inline]
fn join(top: u32, low: u32) -> f64 {
    f64::from_bits(u64::from(top) << 32 | u64::from(low))
}
