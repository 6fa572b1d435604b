//! Appending values.

use std::borrow::Borrow;

use crate::vec::plan::FEW;
#[cfg(feature = "csv")]
use crate::vec::plan::Occasion;
use crate::vec::{CompactSlice, CompactVec, Options, build};

impl CompactVec {
    /// Appends `value`.
    ///
    /// # Panics
    ///
    /// If the capacity would exceed `isize::MAX` bytes.
    #[inline]
    pub fn push(&mut self, value: f64) {
        self.repr.push(value);
    }

    /// Appends all of `values`.
    #[inline]
    pub fn extend_from_slice(&mut self, values: &[f64]) {
        build::append_slice(&mut self.repr, values).unwrap_or_else(|refusal| refusal.raise());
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
        match view.stored() {
            Ok(part) => {
                let len = self.len();
                build::write_part(&mut self.repr, len, part);
            }
            Err(values) => self.extend_from_slice(values),
        }
    }

    /// Appends some rows of a column whose length is not known. [`finish_rows`](Self::finish_rows) follows the last.
    #[cfg(feature = "csv")]
    pub(crate) fn append_rows(&mut self, values: &[f64]) {
        self.repr.review(Occasion::Growing { count: values.len() });
        self.extend_from_slice(values);
    }

    /// Gives a whole column the codes that suit all of it, and no spare room.
    #[cfg(feature = "csv")]
    pub(crate) fn finish_rows(&mut self) {
        self.repr.review(Occasion::Filled { expected: 0 });
        self.shrink_to_fit();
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
                return CompactVec { repr: build::of_slice(options, &few[..count]) };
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
        build::append_iterator(&mut self.repr, values.into_iter());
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
