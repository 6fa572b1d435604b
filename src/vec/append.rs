//! Appending values.

use std::borrow::Borrow;

use super::choose::{FEW, SURVEYED};
use super::state::Waiting;
use super::{CompactSlice, CompactVec, Options};
use crate::storage::Refusal;

impl CompactVec {
    /// Appends `value`.
    ///
    /// # Panics
    ///
    /// If the capacity would exceed `isize::MAX` bytes.
    #[inline]
    pub fn push(&mut self, value: f64) {
        if !self.storage.push(
            value,
            #[inline(always)]
            |width| self.contents.encode_at(width, value),
        ) {
            self.push_slowly(value);
        }
        self.count_write();
    }

    #[cold]
    fn push_slowly(&mut self, value: f64) {
        self.count_slow_write();
        if !self.storage.push(value, |_| self.contents.codec_mut().encode(value)) {
            self.reserve_to_append(1);
            if !(self.is_empty() && self.start_with_few(&[value])) {
                self.write(self.len(), &[value], self.likely_len(self.len() + 1));
            }
        }
    }

    /// Appends all of `values`.
    #[inline]
    pub fn extend_from_slice(&mut self, values: &[f64]) {
        self.try_extend_from_slice(values).unwrap_or_else(|refusal| refusal.raise());
    }

    #[inline]
    pub(super) fn try_extend_from_slice(&mut self, values: &[f64]) -> Result<(), Refusal> {
        if values.len() <= FEW && self.capacity() == 0 && self.is_compact() && self.allocate_for_few(values) {
            return Ok(());
        }
        self.append_slice(values)
    }

    fn append_slice(&mut self, values: &[f64]) -> Result<(), Refusal> {
        if self.awaits_narrow_codes() && !values.is_empty() {
            self.start_with(values, values.len())?;
            self.review_after_filling(values.len(), values.len() <= SURVEYED);
            return Ok(());
        }
        self.try_reserve_to_append(values.len())?;
        if !(self.is_empty() && self.start_with_few(values)) {
            self.write(self.len(), values, self.len() + values.len());
            self.count_writes(values.len());
        }
        Ok(())
    }

    /// Appends the values of `view`, without expanding either.
    ///
    /// ```
    /// use compact_vec::compact_vec;
    ///
    /// let (mut all, more) = (compact_vec![1.5], compact_vec![2.5, 3.5]);
    /// all.extend_from_view(more.view(1..));
    /// assert!(all == [1.5, 3.5] && more.is_compact());
    /// ```
    pub fn extend_from_view(&mut self, view: CompactSlice<'_>) {
        let (len, is_new) = (self.len(), self.is_empty() && self.is_compact());
        if let Some(values) = view.as_plain() {
            return self.extend_from_slice(values);
        }
        if is_new {
            let filled = self.try_fill_with(view.len(), &mut |start, out| view.decode_into(start, out));
            return filled.unwrap_or_else(|refusal| refusal.raise());
        }
        self.write_view(len, view, len + view.len());
    }

    /// A vector of `values`. The commonest case has a vector of its own that no other function sees, so the compiler can build
    /// it where it is returned. Moving one that has just been written would take as long as making it.
    #[inline(always)]
    pub(super) fn of_slice(options: Options, values: &[f64]) -> CompactVec {
        if !options.is_narrow() {
            let mut vec = CompactVec::with_options(options);
            if vec.allocate_for_few(values) {
                return vec;
            }
        }
        let mut vec = CompactVec::with_options(options);
        vec.extend_from_slice(values);
        vec
    }

    /// A vector of `values` that stores them as `options` says.
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options};
    ///
    /// let months = CompactVec::with_values(Options::smallest(), (1..=12).map(f64::from));
    /// assert_eq!((months.len(), months.width()), (12, 1));
    /// ```
    #[inline]
    pub fn with_values(options: Options, values: impl IntoIterator<Item: Borrow<f64>>) -> CompactVec {
        let mut values = values.into_iter().map(|value| *value.borrow());
        let (mut few, mut count) = ([0.0; FEW + 1], 0);
        if values.size_hint().1.is_some_and(|most| most <= FEW) {
            // One more place than was promised shows whether the promise was kept.
            count = few.iter_mut().zip(&mut values).map(|(place, value)| *place = value).count();
            if count <= FEW {
                return CompactVec::of_slice(options, &few[..count]);
            }
        }
        let mut vec = CompactVec::with_options(options);
        vec.extend_from_slice(&few[..count]);
        vec.extend(values);
        vec
    }
}

impl Extend<f64> for CompactVec {
    fn extend<I: IntoIterator<Item = f64>>(&mut self, values: I) {
        /// For fewer values than this, a batch costs more than it saves.
        const PUSHED: usize = 32;
        let mut values = values.into_iter();
        let (len, is_new) = (self.len(), self.is_empty() && self.is_compact());
        let (promised, most) = values.size_hint();
        if most.is_some_and(|most| most < PUSHED) && !self.awaits_narrow_codes() {
            self.reserve_to_append(promised);
            return values.for_each(|value| self.push(value));
        }
        let mut is_first = true;
        // The batch stores its last values at the end of this block.
        {
            let waiting = &mut Waiting::new();
            let mut batch = self.batch(waiting, len, len.saturating_add(promised));
            loop {
                let size = batch.size();
                if is_first && most.is_some_and(|most| most <= size) {
                    // Given the iterator itself, the compiler can often vectorise this loop.
                    batch.waiting.extend(values);
                    break;
                }
                batch.waiting.extend(values.by_ref().take(size));
                if batch.waiting.len() < size {
                    break;
                }
                batch.flush();
                is_first = false;
            }
        }
        if self.len() - len < promised {
            self.storage.release_unused();
        }
        if is_new {
            self.review_after_filling(promised, is_first && self.len() <= SURVEYED);
        }
    }
}

impl<'a> Extend<&'a f64> for CompactVec {
    fn extend<I: IntoIterator<Item = &'a f64>>(&mut self, values: I) {
        self.extend(values.into_iter().copied());
    }
}

impl FromIterator<f64> for CompactVec {
    #[inline]
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> CompactVec {
        CompactVec::with_values(Options::new(), values)
    }
}
