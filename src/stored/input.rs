//! Taking the parts of a stored vector from a reader, and checking their checksums.

use std::io::{self, ErrorKind, Read};

use super::{HEADER_LEN, Kind, damaged};

/// A reader that keeps the checksum of what it has read.
pub(crate) struct Input<'a> {
    input: &'a mut dyn Read,
    checksum: crc32fast::Hasher,
}

impl<'a> Input<'a> {
    pub fn new(input: &'a mut dyn Read) -> Input<'a> {
        Input { input, checksum: crc32fast::Hasher::new() }
    }

    /// Fills `bytes`. `part` names the part of the stored vector that they are, for the error if the input ends.
    pub fn fill(&mut self, bytes: &mut [u8], part: &str) -> io::Result<()> {
        self.input.read_exact(bytes).map_err(|error| name_the_cut(error, part))?;
        self.checksum.update(bytes);
        Ok(())
    }

    /// Reads `count` items of `N` bytes each. The count comes from the input and may be false, so memory is reserved
    /// step by step, for about twice as many items as have arrived.
    pub fn items<T, const N: usize>(
        &mut self,
        count: usize,
        part: &str,
        item: fn([u8; N]) -> T,
    ) -> io::Result<Vec<T>> {
        let (mut items, mut buffer) = (Vec::new(), [[0; N]; 1024]);
        while items.len() < count {
            let left = count - items.len();
            let piece = &mut buffer[..left.min(1024)];
            self.fill(piece.as_flattened_mut(), part)?;
            if items.len() == items.capacity() {
                items.try_reserve_exact(left.min(items.len().max(1024)))?;
            }
            items.extend(piece.iter().copied().map(item));
        }
        Ok(items)
    }

    /// Reads the bytes of a header that has the magic number of `kind`. Returns `None` if the input ends before the
    /// first byte.
    pub fn header(&mut self, kind: Kind) -> io::Result<Option<[u8; HEADER_LEN]>> {
        let mut magic = [0; 4];
        let arrived = loop {
            match self.input.read(&mut magic) {
                Ok(0) => return Ok(None),
                Ok(count) => break count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(name_the_cut(error, "header")),
            }
        };
        self.fill(&mut magic[arrived..], "header")?;
        kind.check(magic)?;
        let mut bytes = [0; HEADER_LEN];
        bytes[..magic.len()].copy_from_slice(&magic);
        self.fill(&mut bytes[magic.len()..], "header")?;
        self.checksum.reset();
        Ok(Some(bytes))
    }

    /// Reads the final checksum, and compares it with that of all that was read since the header.
    pub fn check_sum(&mut self) -> io::Result<()> {
        let (computed, mut stored) = (self.checksum.clone().finalize(), [0; 4]);
        self.fill(&mut stored, "checksum")?;
        if computed == u32::from_le_bytes(stored) { Ok(()) } else { Err(damaged("contents")) }
    }
}

/// Adds to a bare `UnexpectedEof` the part in which the input ended. Any other error is the reader's own, and is kept.
fn name_the_cut(error: io::Error, part: &str) -> io::Error {
    if error.kind() == ErrorKind::UnexpectedEof && error.get_ref().is_none() {
        return io::Error::new(error.kind(), format!("the stored vector is cut short, in its {part}"));
    }
    error
}
