//! Runs of codes of any width, and how loops read and write them.

use std::ops::Range;

use super::unpacked::wrong_width;
use super::{Buffer, Code, Packed, Unpacked, UnpackedMut, Width, blocks, on_unpacked};
use crate::level::Level;

/// The most packed codes that are unpacked at a time. That many stay in the fastest cache, even for three operands.
pub(crate) const RUN: usize = 2048;

/// A run of codes of one width.
#[derive(Clone, Copy)]
pub(crate) enum Codes<'a> {
    Unpacked(Unpacked<'a>),
    Packed(Packed<&'a [u8]>),
}

/// A run of codes of one width, to write.
pub(crate) enum CodesMut<'a> {
    Unpacked(UnpackedMut<'a>),
    Packed(Packed<&'a mut [u8]>),
}

impl<'a> Codes<'a> {
    #[inline(always)]
    pub fn len(self) -> usize {
        match self {
            Codes::Unpacked(codes) => codes.len(),
            Codes::Packed(codes) => codes.len,
        }
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> u32 {
        match self {
            Codes::Unpacked(codes) => codes.get(index),
            Codes::Packed(codes) => codes.get(index),
        }
    }

    #[inline(always)]
    pub fn slice(self, range: Range<usize>) -> Codes<'a> {
        match self {
            Codes::Unpacked(codes) => {
                Codes::Unpacked(on_unpacked!(map Unpacked to Unpacked, codes, codes => &codes[range]))
            }
            Codes::Packed(codes) => Codes::Packed(codes.slice(range, |bytes, start| &bytes[start..])),
        }
    }

    /// The codes as a slice of integers, if that is how they lie.
    #[inline(always)]
    pub fn as_unpacked(self) -> Option<Unpacked<'a>> {
        if let Codes::Unpacked(codes) = self { Some(codes) } else { None }
    }

    /// The codes as a slice of integers, which is in `buffer` if they have to be unpacked.
    #[inline]
    pub fn unpack<'b>(self, level: Level, buffer: &'b mut Buffer) -> Unpacked<'b>
    where
        'a: 'b,
    {
        match self {
            Codes::Unpacked(codes) => codes,
            Codes::Packed(codes) => codes.unpack_to(level, buffer).into_shared(),
        }
    }

    /// Shows `visit` all the codes in order as slices of integers, each with the index of its first. It stops when
    /// `visit` returns false, and returns whether that never happened.
    pub fn all_runs(self, level: Level, visit: &mut dyn FnMut(usize, Unpacked<'_>) -> bool) -> bool {
        if let Codes::Unpacked(codes) = self {
            return visit(0, codes);
        }
        let buffer = &mut Buffer::new();
        blocks(0..self.len(), RUN).all(|range| visit(range.start, self.slice(range).unpack(level, buffer)))
    }

    /// As [`all_runs`](Self::all_runs), with no way to stop.
    #[inline]
    pub fn for_each_run(self, level: Level, mut visit: impl FnMut(usize, Unpacked<'_>)) {
        self.all_runs(level, &mut |start, run| {
            visit(start, run);
            true
        });
    }

    /// Appends the codes to `out` as they are saved: little-endian, in `width` bits each, and with zeros from the last one
    /// to a whole byte. `width` is their own, or one that unpacks to it.
    pub fn append_bytes(self, width: Width, out: &mut Vec<u8>) {
        let (start, len) = (out.len(), self.len());
        match self {
            Codes::Unpacked(codes) if !width.is_packed() => {
                on_unpacked!(codes, codes => out.extend(codes.iter().flat_map(|code| code.to_le_bytes())));
            }
            _ => {
                out.resize(start + width.bytes_for(len), 0);
                CodesMut::Packed(Packed::new(&mut out[start..], width, len)).copy_from(self);
                out.truncate(start + (len * width.bits()).div_ceil(8));
            }
        }
    }
}

impl Packed<&[u8]> {
    pub(super) fn unpack_to(self, level: Level, buffer: &mut Buffer) -> UnpackedMut<'_> {
        let mut places = buffer.places(self.width, self.len);
        on_unpacked!(mut places.reborrow(), places => self.unpack(level, places));
        places
    }
}

impl<'a> CodesMut<'a> {
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            CodesMut::Unpacked(codes) => on_unpacked!(mut codes, codes => codes.len()),
            CodesMut::Packed(codes) => codes.len,
        }
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, code: u32) {
        match self {
            CodesMut::Unpacked(codes) => on_unpacked!(mut codes, codes => codes[index] = Code::cut(code)),
            CodesMut::Packed(codes) => codes.set(index, code),
        }
    }

    #[inline]
    pub fn reborrow(&mut self) -> CodesMut<'_> {
        match self {
            CodesMut::Unpacked(codes) => CodesMut::Unpacked(codes.reborrow()),
            CodesMut::Packed(codes) => CodesMut::Packed(codes.reborrow()),
        }
    }

    #[inline]
    pub fn into_slice(self, range: Range<usize>) -> CodesMut<'a> {
        match self {
            CodesMut::Unpacked(codes) => CodesMut::Unpacked(
                on_unpacked!(map UnpackedMut to UnpackedMut, codes, codes => &mut codes[range]),
            ),
            CodesMut::Packed(codes) => {
                CodesMut::Packed(codes.slice(range, |bytes, start| &mut bytes[start..]))
            }
        }
    }

    #[inline]
    pub fn slice(&mut self, range: Range<usize>) -> CodesMut<'_> {
        self.reborrow().into_slice(range)
    }

    #[inline]
    pub fn into_shared(self) -> Codes<'a> {
        match self {
            CodesMut::Unpacked(codes) => Codes::Unpacked(codes.into_shared()),
            CodesMut::Packed(codes) => Codes::Packed(codes.into_shared()),
        }
    }

    #[inline]
    pub fn shared(&mut self) -> Codes<'_> {
        self.reborrow().into_shared()
    }

    /// Overwrites the codes with `from`, which are as many, in the integer type that these unpack to.
    pub fn store(self, level: Level, from: Unpacked<'_>) {
        match self {
            CodesMut::Unpacked(to) => on_unpacked!(mut to, to => to.copy_from_slice(Code::slice(from))),
            CodesMut::Packed(mut to) if to.len == from.len() => {
                on_unpacked!(from, from => to.pack(level, from))
            }
            CodesMut::Packed(_) => wrong_width(),
        }
    }

    /// Has `write` give the codes in order, a range at a time, in a slice of integers. It returns how many of the range
    /// it has written, and if that is not all, the rest are left as they were. This returns the total.
    pub fn write_runs(
        mut self,
        level: Level,
        write: &mut dyn FnMut(Range<usize>, UnpackedMut<'_>) -> usize,
    ) -> usize {
        let len = self.len();
        let width = match self {
            CodesMut::Unpacked(codes) => return write(0..len, codes),
            CodesMut::Packed(ref codes) => codes.width,
        };
        let buffer = &mut Buffer::new();
        for range in blocks(0..len, RUN) {
            let written = write(range.clone(), buffer.places(width, range.len()));
            self.slice(range.start..range.start + written)
                .store(level, buffer.places(width, written).into_shared());
            if written < range.len() {
                return range.start + written;
            }
        }
        len
    }

    /// Lets `edit` change all the codes as one slice of integers. Packed codes are unpacked for it and packed again, so
    /// they stay as they were if it panics. More than [`RUN`] of them are unpacked onto the heap.
    pub fn edit(self, level: Level, edit: impl FnOnce(UnpackedMut<'_>)) {
        let buffer = &mut Buffer::new();
        let (mut codes, packed) = match self {
            CodesMut::Unpacked(codes) => (codes, None),
            CodesMut::Packed(mut packed) => {
                (packed.reborrow().into_shared().unpack_to(level, buffer), Some(packed))
            }
        };
        edit(codes.reborrow());
        if let Some(packed) = packed {
            CodesMut::Packed(packed).store(level, codes.into_shared());
        }
    }
}
