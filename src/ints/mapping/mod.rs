//! How the values of a column become the numbers that its blocks hold.
//!
//! Every mapping takes every value, so no write has to wait for the column to be encoded again. A value that is off the
//! step, or new to the dictionary, is added to the mapping's list of *entries*. [`MISSING`] is always its own number.

mod choose;
mod dictionary;
mod step;

use std::collections::TryReserveError;

pub(super) use choose::{Choice, Sample};
pub(super) use dictionary::Dictionary;
pub(super) use step::Step;

use crate::blocks::{MISSING, try_grow, try_to_vec};
use crate::level::{Level, vectorized};

/// The number of the first entry under a step. The numbers of values on the step are all below it.
const FIRST_STRAY: i64 = 1 << 62;

pub(super) enum Mapping {
    /// Each value is its own number.
    Plain,
    /// A value's number counts its steps from the origin. The *strays*, which are off the step, are listed.
    Stepped { step: Step, strays: Vec<i64> },
    /// A value's number is its index in the dictionary.
    Listed(Dictionary),
}

impl Mapping {
    pub fn try_clone(&self) -> Result<Mapping, TryReserveError> {
        Ok(match self {
            Mapping::Plain => Mapping::Plain,
            Mapping::Stepped { step, strays } => {
                Mapping::Stepped { step: *step, strays: try_to_vec(strays)? }
            }
            Mapping::Listed(dictionary) => Mapping::Listed(dictionary.try_clone()?),
        })
    }

    /// The strays or the dictionary. Some of them may no longer be in use.
    #[inline]
    pub fn entries(&self) -> &[i64] {
        match self {
            Mapping::Plain => &[],
            Mapping::Stepped { strays, .. } => strays,
            Mapping::Listed(dictionary) => dictionary.entries(),
        }
    }

    #[inline]
    pub fn is_dictionary(&self) -> bool {
        matches!(self, Mapping::Listed(_))
    }

    pub fn bytes(&self) -> usize {
        match self {
            Mapping::Plain => 0,
            Mapping::Stepped { strays, .. } => strays.capacity() * size_of::<i64>(),
            Mapping::Listed(dictionary) => dictionary.bytes(),
        }
    }

    pub fn shrink_to_fit(&mut self) {
        match self {
            Mapping::Plain => {}
            Mapping::Stepped { strays, .. } => strays.shrink_to_fit(),
            Mapping::Listed(dictionary) => dictionary.shrink_to_fit(),
        }
    }

    /// Whether `number` stands for a value.
    pub fn has_value(&self, number: i64) -> bool {
        let is_entry = |index: i64| (index as u64) < self.entries().len() as u64;
        match self {
            Mapping::Plain => true,
            _ if number == MISSING => true,
            Mapping::Stepped { step, .. } => {
                step.reaches(number) || is_entry(number.wrapping_sub(FIRST_STRAY))
            }
            Mapping::Listed(_) => is_entry(number),
        }
    }

    /// The value that `number` stands for.
    #[inline(always)]
    pub fn value(&self, number: i64) -> i64 {
        match self {
            Mapping::Plain => number,
            Mapping::Stepped { step, .. } if is_ordinary(number) => step.value(number),
            Mapping::Stepped { strays, .. } => entry(strays, number.wrapping_sub(FIRST_STRAY)),
            Mapping::Listed(dictionary) => entry(dictionary.entries(), number),
        }
    }

    /// Turns each of `numbers` into its value.
    pub fn to_values(&self, level: Level, numbers: &mut [i64]) {
        match self {
            Mapping::Plain => {}
            Mapping::Stepped { step, strays } if strays.is_empty() => {
                let value = |number: i64| if number == MISSING { MISSING } else { step.value(number) };
                vectorized!(level, numbers.iter_mut().for_each(|number| *number = value(*number)));
            }
            _ => numbers.iter_mut().for_each(|number| *number = self.value(*number)),
        }
    }

    /// The number of `value`, unless it needs a new entry.
    #[inline(always)]
    pub fn find(&self, value: i64) -> Option<i64> {
        match self {
            Mapping::Plain => Some(value),
            _ if value == MISSING => Some(MISSING),
            Mapping::Stepped { step, .. } => step.number(value),
            Mapping::Listed(dictionary) => dictionary.find(value),
        }
    }

    /// Adds an entry for `value`, for which [`find`](Self::find) has no number, and returns its number.
    #[cold]
    pub fn add(&mut self, value: i64) -> Result<i64, TryReserveError> {
        match self {
            Mapping::Plain => Ok(value),
            Mapping::Stepped { strays, .. } => {
                try_grow(strays, 1)?;
                strays.push(value);
                Ok(FIRST_STRAY + (strays.len() - 1) as i64)
            }
            Mapping::Listed(dictionary) => dictionary.add(value),
        }
    }

    /// The numbers of `values`, for which entries are added as needed. They are put in `buffer` unless they are the same.
    pub fn numbers<'a>(
        &mut self,
        values: &'a [i64],
        buffer: &'a mut [i64],
    ) -> Result<&'a [i64], TryReserveError> {
        let (numbers, mut done) = (&mut buffer[..values.len()], 0);
        match self {
            Mapping::Plain => return Ok(values),
            Mapping::Stepped { step, .. } if step.numbers(Level::current(), values, numbers) => {
                return Ok(numbers);
            }
            Mapping::Stepped { .. } => {}
            Mapping::Listed(dictionary) => done = dictionary.find_many(values, numbers),
        }
        for (number, &value) in numbers.iter_mut().zip(values).skip(done) {
            *number = self.find(value).map_or_else(|| self.add(value), Ok)?;
        }
        Ok(numbers)
    }

    /// The origin and the step, if the numbers from `least` to `greatest` all give their values by those.
    #[inline]
    pub fn line_over(&self, [least, greatest]: [i64; 2]) -> Option<[i64; 2]> {
        match self {
            Mapping::Plain => Some([0, 1]),
            Mapping::Stepped { step, .. } if step.reaches(least) && step.reaches(greatest) => {
                Some([step.origin, step.size])
            }
            _ => None,
        }
    }
}

/// Whether `number` is neither missing nor that of a stray.
#[inline(always)]
fn is_ordinary(number: i64) -> bool {
    number.wrapping_add(FIRST_STRAY) >= 0
}

/// The entry at `index`. The only number in use that gives no index is that of a missing value.
#[inline(always)]
fn entry(entries: &[i64], index: i64) -> i64 {
    usize::try_from(index as u64).ok().and_then(|index| entries.get(index)).copied().unwrap_or(MISSING)
}
