//! Giving an empty vector its first values. The codes are chosen before any room is reserved, so that the room suits them.

use super::{Blocked, Contents, Repr};
use crate::scheme::{Codec, Literals};
use crate::storage::{ElementsMut, Form, Refusal};
use crate::vec::expansion::Expansion;
use crate::vec::plan::{self, FEW, Ledger, Start};

impl Repr {
    /// Gives a compact vector that has no room yet `values`, if they are few and of the commonest kinds. Returns whether it has.
    #[inline(always)]
    pub fn allocate_for_few(&mut self, values: &[f64]) -> bool {
        let mut codes = [0; FEW];
        let Some(codec) = plan::few(values, self.options(), &mut codes) else { return false };
        self.storage.start_with_few(codec.width(), &codes[..values.len()]);
        let has_literals = codec.literal_table().is_some();
        self.contents = Contents::Coded(codec);
        if has_literals {
            self.reset_literal_limit(values.len(), false);
        }
        true
    }

    /// As [`allocate_for_few`](Self::allocate_for_few), for an empty vector that has room already. Codes that are fitted to the
    /// values have to suit that room too, so they are left to the full search.
    #[inline]
    pub fn start_with_few(&mut self, values: &[f64]) -> bool {
        let (options, mut codes) = (self.options(), [0; FEW]);
        if plan::is_tight(options) || !self.awaits_codes() || values.len() > self.capacity() {
            return false;
        }
        let Some(codec) = plan::few(values, options, &mut codes) else { return false };
        self.recode(codec, 0..0);
        values.iter().zip(codes).all(|(&value, code)| self.storage.push(value, |_| Some(code)))
    }

    /// Whether the vector has no values, and is not expanded.
    #[inline]
    pub fn awaits_codes(&mut self) -> bool {
        self.is_empty() && self.storage.form_unshared() != Form::Values
    }

    /// Stores the first `values` of a vector that [awaits codes](Self::awaits_codes), in room for the `len`
    /// that it is expected to reach. If the room is refused, the vector stays empty.
    pub fn start_with(&mut self, values: &[f64], len: usize) -> Result<(), Refusal> {
        let mut written = 0;
        match plan::start(values, len, self.options()) {
            Start::Blocks(rule) => self.start_in_blocks(Blocked::new(*rule, len), len)?,
            Start::Doubles => self.start_expanded(values[0], len)?,
            Start::Codes(codec, shortcut) => {
                self.start_under(codec, len)?;
                if values.len() <= plan::MOST_IN_VIEW {
                    self.storage.prefault(values.len());
                    written = self.storage.write(0..values.len(), |places| match places {
                        ElementsMut::Codes(places) => {
                            shortcut.encode(self.contents.codec_mut(), values, places)
                        }
                        ElementsMut::Values(_) => 0,
                    });
                }
            }
        }
        self.try_write(written, &values[written..], len).inspect_err(|_| self.clear())
    }

    /// Makes a dictionary quick to search, at a cost in memory that [`give_back_room`](Self::give_back_room) undoes.
    pub fn index_entries_sparsely(&mut self) {
        if self.has_codes() && !self.codec().has_ordinary_codes() && self.codec().scheme().is_some() {
            // If there is no memory for the index, the next write asks again.
            let _ = self.contents.codec_mut().literal_table_mut().map(Literals::index_sparsely);
        }
    }

    /// Gives a new vector `len` zeros as doubles, for the caller to overwrite. That is quicker than choosing any codes.
    #[inline]
    pub fn start_short(&mut self, len: usize) -> Result<&mut [f64], Refusal> {
        self.storage.set_form(Form::Values, None);
        self.storage.try_set_capacity(len, len)?;
        // New places on the heap are zero.
        self.storage.write(0..len, |_| len);
        // Once the vector has grown, a review may find codes for it.
        self.contents = Contents::Short;
        let ElementsMut::Values(values) = self.storage.elements_mut() else {
            unreachable!("the form is doubles")
        };
        Ok(values)
    }

    /// Gives an empty vector `blocked`, with whatever values that has, and room for `len` in all.
    pub fn start_in_blocks(&mut self, mut blocked: Blocked, len: usize) -> Result<(), Refusal> {
        blocked.allow_entries(len);
        self.storage.move_outside();
        self.try_reserve_to_append(len).inspect_err(|_| self.clear())?;
        self.storage.set_len_outside(blocked.ints.len());
        (self.contents, self.ledger) = (Contents::of_blocks(blocked), Ledger::chosen_for(len));
        Ok(())
    }

    /// Expands an empty vector whose `len` values, from `first` on, no codec is worth, and makes room for them.
    pub(super) fn start_expanded(&mut self, first: f64, len: usize) -> Result<(), Refusal> {
        self.expand_mut(Expansion::Value { index: 0, value: first });
        self.ledger = Ledger::chosen_for(len);
        self.try_reserve_to_append(len).inspect_err(|_| self.clear())
    }

    /// Gives an empty vector `codec`, which was chosen for `len` values, and room for them.
    #[inline]
    pub(super) fn start_under(&mut self, codec: Codec, len: usize) -> Result<(), Refusal> {
        self.recode(codec, 0..0);
        self.try_reserve_to_append(len).inspect_err(|_| self.clear())?;
        self.reset_literal_limit(len, false);
        self.ledger = Ledger::chosen_for(len);
        Ok(())
    }
}
