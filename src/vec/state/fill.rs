//! Giving an empty vector its first values. Under the narrow schemes the codes are chosen before any room is reserved, so
//! that the room suits them.

use super::Contents;
use crate::code::{Code, Width, on_unpacked};
use crate::kernel::Level;
use crate::scheme::{Codec, Scale, top_half};
use crate::storage::{ElementsMut, Form, Refusal, Storage};
use crate::vec::choose::{self, Keys};
use crate::vec::policy::Ledger;
use crate::vec::{CompactVec, Expansion, Options};

impl CompactVec {
    /// A vector of `values`, if they are few and of the commonest kinds.
    #[inline(always)]
    pub(in crate::vec) fn of_few(options: Options, values: &[f64]) -> Option<CompactVec> {
        let (storage, codec) = if options.is_narrow() {
            let (kind, codec) = choose::few_scaled(options, values)?;
            let (power, offset) = (Scale::power(kind.decimals), Scale::ROUNDER - kind.base);
            let code = |&value: &f64| (Scale::rounded(value * power) + offset).to_bits() as u32;
            (Storage::of_few(true, kind.width, values, code), codec)
        } else {
            let codec = choose::first_periodic(options.schemes, values)?;
            (Storage::of_few(false, Width::B32, values, |&value| top_half(value)), codec)
        };
        Some(CompactVec {
            storage,
            contents: Contents::Coded(codec),
            options: options.stored(),
            ledger: Ledger::NEW,
        })
    }

    /// As [`of_few`](Self::of_few), for an empty vector that has room already. Returns whether it has stored `values`.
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
        let Some((codec, keys)) = choose::smallest_with_keys(values, len, self.options()) else {
            self.expand_mut(Expansion::Value { index: 0, value: values[0] });
            self.try_reserve_to_append(len).inspect_err(|_| self.clear())?;
            self.write(0, values, len);
            self.ledger = Ledger::chosen_for(len);
            return Ok(());
        };
        self.start_under(codec, len)?;
        match keys {
            Some(keys) => self.write_keys(&keys),
            None => self.write(0, values, len),
        }
        Ok(())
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

    /// Stores the values that `keys` stand for in an empty vector, whose codec holds them.
    fn write_keys(&mut self, keys: &Keys) {
        let (codec, len) = (self.contents.codec_mut(), keys.of_values.len());
        // The keys of a dictionary that was found by hashing are its codes.
        let is_own_code = |(position, &(key, value)): (usize, &(u16, f64))| {
            usize::from(key) == position
                && codec.literals().get(position).is_some_and(|entry| entry.to_bits() == value.to_bits())
        };
        let are_codes = !codec.has_ordinary_codes() && keys.distinct.iter().enumerate().all(is_own_code);
        let mut codes = Vec::new();
        if !are_codes {
            codes.resize(
                keys.distinct.last().map_or(1, |&(key, _)| usize::from(key) + 1).next_power_of_two(),
                0,
            );
            for &(key, value) in &keys.distinct {
                codes[usize::from(key)] = codec.encode(value).expect("the codec was chosen for these values");
            }
        }
        self.storage.prefault(len);
        self.storage.write(0..len, |places| {
            let ElementsMut::Codes(places) = places else { unreachable!("the vector has a codec") };
            places.write_runs(Level::current(), &mut |range, places| {
                on_unpacked!(mut places, places => translate(&keys.of_values[range.clone()], &codes, places));
                range.len()
            })
        });
    }
}

/// Looks each key up in `codes`, whose length is a power of two. With no `codes`, the keys are the codes.
fn translate<C: Code>(keys: &[i16], codes: &[u32], places: &mut [C]) {
    let pairs = places.iter_mut().zip(keys);
    match codes.len().checked_sub(1) {
        Some(mask) => pairs.for_each(|(place, &key)| *place = C::cut(codes[..=mask][key as usize & mask])),
        None => pairs.for_each(|(place, &key)| *place = C::cut(key.cast_unsigned().into())),
    }
}
