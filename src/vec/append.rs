//! Appending values.

use super::choose::FEW;
use super::view::CompactSlice;
use super::{BLOCK, CompactVec};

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
        if self.ledger.count_write() {
            self.review_if_due();
        }
    }

    #[cold]
    fn push_slowly(&mut self, value: f64) {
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
        self.reserve_to_append(values.len());
        if !(self.is_empty() && self.start_with_few(values)) {
            self.append_slice(values);
        }
    }

    /// Appends the values of `view`, without expanding either.
    pub fn extend_from_view(&mut self, view: CompactSlice<'_>) {
        let (len, is_new) = (self.len(), self.is_empty() && self.is_compact());
        if let Some(values) = view.as_plain() {
            return self.extend_from_slice(values);
        }
        self.reserve_to_append(view.len());
        self.write_view(len, view, len + view.len());
        if is_new {
            self.review_after_filling(view.len());
        }
    }
}

impl Extend<f64> for CompactVec {
    fn extend<I: IntoIterator<Item = f64>>(&mut self, values: I) {
        let mut values = values.into_iter();
        let (len, is_new) = (self.len(), self.is_empty() && self.is_compact());
        let (promised, most) = values.size_hint();
        self.reserve_to_append(promised);
        if most.is_some_and(|most| most < 32) && !(is_new && self.options().is_narrow()) {
            return values.for_each(|value| self.push(value));
        }
        let mut batch = self.batch(len, len + promised);
        loop {
            for (slot, value) in batch.block.iter_mut().zip(&mut values) {
                *slot = value;
                batch.filled += 1;
            }
            if batch.filled < BLOCK {
                break;
            }
            batch.flush();
        }
        drop(batch);
        if self.len() < len + promised {
            self.storage.release_unused();
        }
        if is_new {
            self.review_after_filling(promised);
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
        let (mut values, mut few, mut count) = (values.into_iter(), [0.0; FEW], 0);
        if values.size_hint().1.is_some_and(|most| most < FEW) {
            count = few.iter_mut().zip(&mut values).map(|(slot, value)| *slot = value).count();
            if count < FEW {
                return CompactVec::of_slice(&few[..count]);
            }
        }
        let mut vec = CompactVec::from(&few[..count]);
        vec.extend(values);
        vec
    }
}
