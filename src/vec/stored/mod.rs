//! The stored form: a vector as bytes, with its codes as they are. `design/format.md` describes it.

mod blocks;
mod header;
mod numbers;
mod read;
mod write;

use crate::storage::Form;
use crate::stored::{damaged, invalid};

/// Turns elements of `form` from little-endian to the machine's byte order. Packed codes are little-endian in memory too.
fn swap_if_big_endian(bytes: &mut [u8], form: Form) {
    if cfg!(target_endian = "big") && !matches!(form, Form::Codes(width) if width.is_packed()) {
        bytes.chunks_exact_mut(form.unpacked_bytes()).for_each(<[u8]>::reverse);
    }
}
