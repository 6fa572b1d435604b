//! The stored form: a vector as bytes, with its codes as they are. `design/format.md` describes it.

mod header;
mod input;
mod numbers;
mod read;
mod write;

use std::io;

use crate::storage::Form;

/// The error for input whose checksums are right, but which breaks a rule of the format.
fn invalid(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("the stored vector is invalid: {what}"))
}

fn damaged(part: &str) -> io::Error {
    let message = format!("the stored vector is damaged: the checksum of its {part} does not match");
    io::Error::new(io::ErrorKind::InvalidData, message)
}

/// Turns elements of `form` from little-endian to the machine's byte order. Packed codes are little-endian in memory too.
fn swap_if_big_endian(bytes: &mut [u8], form: Form) {
    if cfg!(target_endian = "big") && !matches!(form, Form::Codes(width) if width.is_packed()) {
        bytes.chunks_exact_mut(form.unpacked_bytes()).for_each(<[u8]>::reverse);
    }
}
