//! Giving an empty vector its first values. Under the narrow schemes the codes are chosen before any room is reserved, so
//! that the room suits them.

use super::Contents;
use crate::code::Width;
use crate::scheme::{Codec, Kind, Scale, top_half};
use crate::storage::{ElementsMut, Form, Refusal};
use crate::vec::policy::Ledger;
use crate::vec::{CompactVec, Expansion, choose};

impl CompactVec {
    /// Gives a compact vector that has no room yet `values`, if they are few and of the commonest kinds. Returns whether it has.
    #[inline(always)]
    pub(in crate::vec) fn allocate_for_few(&mut self, values: &[f64]) -> bool {
        let options = self.options();
        if options.is_narrow() {
            return self.allocate_for_few_narrow(values);
        }
        let Some(codec) = choose::first_periodic(options.schemes, values) else { return false };
        self.storage.start_with_few(Width::B32, values, |&value| top_half(value));
        self.contents = Contents::Coded(codec);
        true
    }

    fn allocate_for_few_narrow(&mut self, values: &[f64]) -> bool {
        let options = self.options();
        if let Some((kind, codec)) = choose::few_scaled(options, values) {
            let (power, offset) = (Scale::power(kind.decimals), Scale::ROUNDER - kind.base);
            self.storage.start_with_few(kind.width(), values, |&value| {
                (Scale::rounded(value * power) + offset).to_bits() as u32
            });
            self.contents = Contents::Coded(codec);
        } else {
            let Some((codec, codes)) = choose::few_entries(options, values) else { return false };
            self.storage.start_with_few(codec.width(), &codes[..values.len()], |&code| code.into());
            self.contents = Contents::Coded(codec);
            self.reset_literal_limit(values.len(), false);
        }
        true
    }

    /// As [`allocate_for_few`](Self::allocate_for_few), for an empty vector that has room already.
    #[inline]
    pub(in crate::vec) fn start_with_few(&mut self, values: &[f64]) -> bool {
        let options = self.options();
        if self.storage.form_unshared() != Form::Codes(Width::B32)
            || options.is_narrow()
            || values.len() > self.capacity()
        {
            return false;
        }
        let Some(codec) = choose::first_periodic(options.schemes, values) else { return false };
        self.contents = Contents::Coded(codec);
        values.iter().all(|&value| self.storage.push(value, |_| Some(top_half(value))))
    }

    /// Whether the vector has no values and no codec, and would choose one by cost.
    #[inline]
    pub(in crate::vec) fn awaits_narrow_codes(&mut self) -> bool {
        self.is_empty() && self.options().is_narrow() && self.storage.form_unshared() != Form::Values
    }

    /// Stores the first `values` of a vector that [awaits narrow codes](Self::awaits_narrow_codes), in room for the `len`
    /// that it is expected to reach. If the room is refused, the vector stays empty.
    pub(in crate::vec) fn start_with(&mut self, values: &[f64], len: usize) -> Result<(), Refusal> {
        let mut written = 0;
        if let Some((codec, shortcut)) = choose::smallest_for_empty(values, len, self.options()) {
            self.start_under(codec, len)?;
            if values.len() <= choose::SURVEYED {
                self.storage.prefault(values.len());
                written = self.storage.write(0..values.len(), |places| match places {
                    ElementsMut::Codes(places) => shortcut.encode(self.contents.codec_mut(), values, places),
                    ElementsMut::Values(_) => 0,
                });
            }
        } else {
            self.start_expanded(values[0], len)?;
        }
        self.write(written, &values[written..], len);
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
