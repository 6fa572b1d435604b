//! What the stored forms of all vectors share: a header that begins with a magic number, checksums, and errors.

mod input;
mod output;

use std::io;

pub(crate) use input::Input;
pub(crate) use output::Output;

/// The bytes in a header, of which the last four are its checksum.
pub(crate) const HEADER_LEN: usize = 44;

/// What a stored vector holds, which its first four bytes tell.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Doubles,
    Integers,
}

impl Kind {
    pub const fn magic(self) -> [u8; 4] {
        match self {
            Kind::Doubles => *b"\x89CVF",
            Kind::Integers => *b"\x89CVI",
        }
    }

    /// Fails unless `magic` is the magic number of this kind.
    fn check(self, magic: [u8; 4]) -> io::Result<()> {
        let message = match [Kind::Doubles, Kind::Integers].into_iter().find(|kind| kind.magic() == magic) {
            Some(kind) if kind == self => return Ok(()),
            Some(Kind::Doubles) => "the stored vector holds doubles, not integers: read it as a CompactVec",
            Some(Kind::Integers) => "the stored vector holds integers, not doubles: read it as a PackedInts",
            None => "not a stored vector: the magic number is wrong",
        };
        Err(io::Error::new(io::ErrorKind::InvalidData, message))
    }
}

/// The error for input whose checksums are right, but which breaks a rule of the format.
pub(crate) fn invalid(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("the stored vector is invalid: {what}"))
}

/// The error for a `part` of the input whose checksum is wrong.
pub(crate) fn damaged(part: &str) -> io::Error {
    let message = format!("the stored vector is damaged: the checksum of its {part} does not match");
    io::Error::new(io::ErrorKind::InvalidData, message)
}
