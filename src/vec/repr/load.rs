//! Filling a new vector with elements that arrive as bytes, and are given their meaning only at the end.

use std::io;

use super::{Contents, Repr};
use crate::code::blocks;
use crate::scheme::{Codec, Table};
use crate::storage::{Caller, Elements, ElementsMut, Form, Storage};
use crate::vec::options::Options;
use crate::vec::plan::{self, Ledger};

/// The bytes that arrive at a time: few enough to be in cache when they are checked.
const PIECE: usize = 128 << 10;

/// The bytes for which pages are asked at a time.
const READY: usize = 4 << 20;

/// Elements that nothing decodes yet.
pub(in crate::vec) struct Loading {
    vec: Repr,
    caller: Caller,
}

impl Loading {
    /// Has `fill` write `len` elements, a piece at a time, and shows each piece to `check`. As `len` may be a lie, room
    /// is reserved for at most four times what has come.
    pub fn new(
        (options, form, len): (Options, Form, usize),
        caller: Caller,
        mut fill: impl FnMut(&mut [u8]) -> io::Result<()>,
        mut check: impl FnMut(Elements<'_>),
    ) -> io::Result<Loading> {
        let mut vec = Repr::new(options);
        let storage: &mut Storage = &mut vec.storage;
        storage.set_form(form, (form == Form::Values).then_some(caller));
        for piece in blocks(0..len, PIECE / form.unpacked_bytes()) {
            if piece.end > storage.capacity() {
                // The room grows through a 16th and a quarter of `len` to all of it, so little is copied on the way.
                let steps = std::iter::successors(Some(len), |&room| (room > 1).then_some(room / 4));
                let room = steps.take_while(|&room| room >= piece.end).last().unwrap_or(len);
                storage.try_set_capacity(room, room).map_err(|_| io::ErrorKind::OutOfMemory)?;
            }
            let ready = READY / form.unpacked_bytes();
            storage.prefault(piece.start.next_multiple_of(ready) + ready);
            // The places become elements before they are written, so that their pages count as used if `fill` fails.
            storage.write(piece.clone(), |_| piece.len());
            let saved_bytes = (piece.len() * form.bits()).div_ceil(8);
            fill(&mut storage.bytes_mut()[form.bytes_for(piece.start)..][..saved_bytes])?;
            check(storage.elements_mut().into_shared().slice(piece));
        }
        Ok(Loading { vec, caller })
    }

    /// `codec` decodes every element, if they are codes.
    pub fn finish(mut self, options: Options, codec: Codec) -> Repr {
        (self.vec.options, self.vec.ledger) = (options.stored(), Ledger::chosen_for(self.vec.len()));
        self.vec.contents = Contents::Coded(codec);
        self.vec.reset_literal_limit(self.vec.len(), false);
        self.vec.truncate(usize::MAX);
        self.vec
    }

    /// Expands top halves whose `table` is no scheme of this process.
    pub fn finish_expanded(mut self, options: Options, table: &Table, literals: &[f64]) -> io::Result<Repr> {
        // The room for doubles is taken first, while a refusal can still be an error.
        self.vec.storage.set_tight(false).map_err(|_| io::ErrorKind::OutOfMemory)?;
        self.vec.storage.convert(Form::Values, Some(self.caller), &mut |_, elements, places| {
            if let (Elements::Codes(codes), ElementsMut::Values(values)) = (elements, places) {
                (0..)
                    .zip(values)
                    .for_each(|(index, value)| *value = table.decode(codes.get(index), literals));
            }
        });
        self.vec.storage.set_tight(plan::is_tight(options)).map_err(|_| io::ErrorKind::OutOfMemory)?;
        Ok(self.finish(options, Codec::UNSET))
    }
}
