//! Writing the elements of another vector as they are stored, so that nothing is decoded or chosen.

use std::alloc::Layout;
use std::ops::Range;

use super::{Contents, Part, Repr, contents, expand};
use crate::code::Selection;
use crate::kernel::{self, Level, Source};
use crate::storage::{ElementsMut, Form, Refusal};
use crate::vec::plan::{self, Ledger, is_table_worth_copying};

impl Repr {
    /// Empties the vector and gives it the options and state of `other`, and the `count` elements that `selection` picks
    /// out of `range` there. If it fails, the vector has its old values or none. Blocks can only be copied whole.
    pub fn copy_elements(
        &mut self,
        (other, range): (&Repr, Range<usize>),
        selection: Selection<'_>,
        count: usize,
    ) -> Result<(), Refusal> {
        self.clear();
        self.storage.set_tight(plan::is_tight(other.options()))?;
        self.options = other.options;
        if let Some(held) = other.contents.hold_blocks().filter(|_| other.has_blocks())
            && let Some(blocked) = held.get()
        {
            assert!(matches!(selection, Selection::All) && count == other.len(), "blocks are copied whole");
            self.clear();
            self.start_in_blocks(blocked.try_clone().ok_or(Refusal::for_values(count))?, count)?;
            self.ledger = other.ledger;
            return Ok(());
        }
        let theirs = other.contents.codec();
        let keeps_table = is_table_worth_copying(theirs, count, other.len());
        // All is made ready before the lock is taken, as the allocator may be user code. So if `other` is expanded
        // meanwhile, there is a second round.
        loop {
            self.clear();
            let (contents, form, caller) = match other.expansion().map(expand::record) {
                Some((contents, caller)) => (contents, Form::Values, caller),
                None if count == 0 => return Ok(()),
                None => {
                    let codec =
                        if keeps_table { theirs.try_clone() } else { Some(theirs.without_literals()) };
                    let codec = codec.ok_or(Refusal::NoMemory(Layout::for_value(theirs.literals())))?;
                    (Contents::Coded(codec), Form::Codes(theirs.width()), None)
                }
            };
            self.storage.set_form(form, caller);
            if count > self.capacity() {
                self.storage.try_set_capacity(count, count).inspect_err(|_| self.clear())?;
            }
            self.contents = contents;
            self.storage.prefault(count);
            // The places become elements before they are written, so that their pages count as used even after a panic.
            self.storage.write(0..count, |_| count);
            if self
                .storage
                .elements_mut()
                .pick(other.storage.read().elements().slice(range.clone()), selection)
            {
                break;
            }
        }
        if !keeps_table && self.is_compact() {
            self.contents.codec_mut().allow_literals(usize::MAX, count);
            self.recode_from(0..0, &mut |_, elements, out| {
                kernel::copy(Level::current(), contents::source(0, elements, theirs, None), out);
            });
            self.reset_literal_limit(count, false);
        }
        self.ledger = if count == other.len() { other.ledger } else { Ledger::chosen_for(count) };
        Ok(())
    }

    /// Stores values from the front of `part` at `start`, in room already reserved, as far as that can be done without
    /// decoding them. Returns how many it has stored.
    pub fn write_codes_of(&mut self, start: usize, part: Part<'_>) -> usize {
        let written = match self.write_same_codes(start, part) {
            0 => self.write_by_code(start, part),
            all => all,
        };
        self.ledger.count_writes(written);
        written
    }

    /// Takes the values and the codes of `new`, and keeps its own room.
    pub fn replace_with(&mut self, new: &Repr) -> Result<(), Refusal> {
        // The copy brings the new list's limit on literals. A higher old limit is kept, so that later writes do not make a
        // short vector choose its codes again, and perhaps expand, any sooner than before.
        let limit = self.codec().literal_table().map_or(0, |table| table.limit());
        self.copy_elements((new, 0..new.len()), Selection::All, new.len())?;
        if self.codec().literal_table().is_some_and(|table| table.limit() < limit) {
            self.contents.codec_mut().allow_literals(limit, new.len());
        }
        self.give_back_room();
        Ok(())
    }

    /// Stores `part` at `start`, in room already reserved, if its codes have the same values in this vector. Those of the
    /// pieces of one column do. Returns how many it has stored, which is all or none.
    fn write_same_codes(&mut self, start: usize, part: Part<'_>) -> usize {
        // Comparing the literals must not take longer than encoding the values would.
        let theirs = part.repr.codec();
        if theirs.literals().len() > part.len
            || !self.has_codes()
            || !self.contents.codec_mut().accept_codes_of(theirs)
        {
            return 0;
        }
        if start + part.len > self.len() {
            self.storage.prefault(start + part.len);
        }
        part.with_source(|source| {
            let Source::Codes(codes, _) = source else { return 0 };
            self.storage.write(start..start + codes.len(), |places| {
                let ElementsMut::Codes(places) = places else { return 0 };
                places.copy_from(codes);
                codes.len()
            })
        })
    }
}
