//! New vectors made from a view. Each has the options of the vector viewed, or for a plain slice the defaults.

use std::collections::TryReserveError;

use super::CompactSlice;
use crate::code::Selection;
use crate::storage::Refusal;
use crate::vec::build::computed;
use crate::vec::repr::Repr;
use crate::vec::{CompactVec, Options};

pub(super) type Made = Result<Repr, Refusal>;

#[inline]
pub(super) fn or_raise(made: Made) -> CompactVec {
    CompactVec { repr: made.unwrap_or_else(|refusal| refusal.raise()) }
}

impl CompactSlice<'_> {
    /// The values in a vector of their own. Codes are copied as they are.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// let tail = v.view(1..).to_compact_vec();
    /// assert!(tail == [2.5, 4.0] && tail.is_compact());
    /// ```
    pub fn to_compact_vec(self) -> CompactVec {
        or_raise(self.copied())
    }

    /// The values at which `mask` is true. Codes are moved as they are.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// assert_eq!(v.view(..).filter(&[true, false, true]), [1.5, 4.0]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    #[track_caller]
    pub fn filter(self, mask: &[bool]) -> CompactVec {
        or_raise(self.filtered(mask))
    }

    /// The values at `indices`, which may repeat. Codes are moved as they are.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// assert_eq!(v.view(..).take(&[2, 0, 2]), [4.0, 1.5, 4.0]);
    /// ```
    ///
    /// # Panics
    ///
    /// If an index is out of range.
    #[track_caller]
    pub fn take(self, indices: &[usize]) -> CompactVec {
        or_raise(self.taken(indices))
    }

    fallible! {
        to_compact_vec: try_to_compact_vec() = copied, "";
        filter: try_filter(mask: &[bool]) = filtered, "&[true, true]";
        take: try_take(indices: &[usize]) = taken, "&[0, 1]";
    }

    fn copied(self) -> Made {
        self.moved(self.len, Selection::All, || {
            computed(self.options(), self.len, &mut |start, out| self.decode_into(start, out))
        })
    }

    #[track_caller]
    fn filtered(self, mask: &[bool]) -> Made {
        let (len, flags) = (self.len, mask.len());
        assert!(len == flags, "length mismatch: the view has {len} values and the mask {flags}");
        let count_block = |block: &[bool]| usize::from(block.iter().map(|&flag| u8::from(flag)).sum::<u8>());
        let count = mask.chunks(128).map(count_block).sum();
        let kept = || self.iter().zip(mask).filter_map(|(value, &is_kept)| is_kept.then_some(value));
        self.moved(count, Selection::Mask(mask), || self.collected(count, kept()))
    }

    #[track_caller]
    fn taken(self, indices: &[usize]) -> Made {
        self.check_indices(indices);
        let (count, values) = (indices.len(), indices.iter().map(|&index| self.at(index)));
        self.moved(count, Selection::Indices(indices), || self.collected(count, values))
    }

    /// A vector of the `count` codes that `selection` picks, or if the view has no codes the one that `otherwise` makes.
    fn moved(self, count: usize, selection: Selection<'_>, otherwise: impl FnOnce() -> Made) -> Made {
        let Some(from) = self.vector().filter(|vec| vec.is_compact()) else { return otherwise() };
        let mut vec = Repr::new(Options::new());
        vec.copy_elements((from, self.range()), selection, count)?;
        Ok(vec)
    }

    fn collected(self, count: usize, mut values: impl Iterator<Item = f64>) -> Made {
        computed(self.options(), count, &mut |_, out| {
            out.iter_mut().zip(&mut values).for_each(|(place, value)| *place = value)
        })
    }
}

impl From<CompactSlice<'_>> for CompactVec {
    fn from(view: CompactSlice<'_>) -> CompactVec {
        view.to_compact_vec()
    }
}
