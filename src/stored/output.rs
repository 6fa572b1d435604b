//! Giving the parts of a stored vector to a writer, and their checksum after them.

use std::io::{self, Write};

use super::HEADER_LEN;

/// A writer that keeps the checksum of what it has written since the header.
pub(crate) struct Output<'a> {
    out: &'a mut dyn Write,
    checksum: crc32fast::Hasher,
}

impl<'a> Output<'a> {
    pub fn new(out: &'a mut dyn Write) -> Output<'a> {
        Output { out, checksum: crc32fast::Hasher::new() }
    }

    /// Writes a header, which has a checksum of its own.
    pub fn header(&mut self, bytes: &[u8; HEADER_LEN]) -> io::Result<()> {
        self.out.write_all(bytes)
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.checksum.update(bytes);
        self.out.write_all(bytes)
    }

    /// Writes items of `N` bytes each, many in one call.
    pub fn write_each<const N: usize>(&mut self, mut items: impl Iterator<Item = [u8; N]>) -> io::Result<()> {
        const AT_ONCE: usize = 16 << 10;
        loop {
            let piece: Vec<[u8; N]> = items.by_ref().take(AT_ONCE).collect();
            self.write(piece.as_flattened())?;
            if piece.len() < AT_ONCE {
                return Ok(());
            }
        }
    }

    /// Writes the final checksum.
    pub fn finish(&mut self) -> io::Result<()> {
        self.out.write_all(&self.checksum.clone().finalize().to_le_bytes())
    }
}
