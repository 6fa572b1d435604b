//! The stored form: a vector as bytes, with its codes as they are. `design/format.md` describes it.

mod header;
mod input;
mod numbers;
mod read;
mod write;

use std::io;

/// The checksums are right, but no writer makes such contents.
fn invalid(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("the stored vector is invalid: {what}"))
}

fn damaged(part: &str) -> io::Error {
    let message = format!("the stored vector is damaged: the checksum of its {part} does not match");
    io::Error::new(io::ErrorKind::InvalidData, message)
}

/// Turns elements of `width` bytes from the machine's byte order to little-endian, or back.
fn swap_if_big_endian(bytes: &mut [u8], width: usize) {
    if cfg!(target_endian = "big") {
        bytes.chunks_exact_mut(width).for_each(<[u8]>::reverse);
    }
}
