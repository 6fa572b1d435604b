//! New vectors made from a view. Each has the options of the vector viewed, or for a plain slice the defaults.

use std::collections::TryReserveError;

use super::CompactSlice;
use crate::code::{Selection, blocks, keep};
use crate::kernel::Level;
use crate::level::vectorized;
use crate::storage::Refusal;
use crate::vec::build::{BATCH, computed};
use crate::vec::repr::Repr;
use crate::vec::{CompactVec, Options};

pub(in crate::vec) type Made = Result<Repr, Refusal>;

#[inline]
pub(super) fn or_raise(made: Made) -> CompactVec {
    CompactVec { repr: made.unwrap_or_else(|refusal| refusal.raise()) }
}

impl CompactSlice<'_> {
    /// The values in a vector of their own. Flat codes are copied as they are.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// let tail = v.view(1..).to_compact_vec();
    /// assert!(tail == [2.5, 4.0] && tail.is_compact());
    /// ```
    pub fn to_compact_vec(self) -> CompactVec {
        or_raise(self.copied())
    }

    /// The values at which `mask` is true. Flat codes are moved as they are.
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

    /// The values at which `mask` is neither 0 nor NaN. Such a mask is what a comparison by
    /// [`PackedVec::compute`](crate::PackedVec::compute) gives.
    ///
    /// ```
    /// use compact_vec::{NA, packed_vec};
    ///
    /// let (v, mask) = (packed_vec![1.5, 2.5, 4.0, 8.0], packed_vec![1.0, 0.0, NA, -2.0]);
    /// assert_eq!(v.view(..).filter_by(&mask), [1.5, 8.0]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    #[track_caller]
    pub fn filter_by<'b>(self, mask: impl Into<CompactSlice<'b>>) -> CompactVec {
        self.filtered_by(mask.into())
    }

    /// The values at `indices`, which may repeat. Flat codes are moved as they are.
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
        self.moved(count, Selection::Mask(mask), || {
            let mut rest = self.chunks(BATCH).zip(mask.chunks(BATCH));
            let (buffer, mut ready) = (&mut [0.0; BATCH], 0..0);
            computed(self.options(), count, &mut |_, mut out| {
                while !out.is_empty() {
                    if ready.is_empty() {
                        let (piece, mask) = rest.next().expect("the mask was counted");
                        piece.decode_into(0, &mut buffer[..mask.len()]);
                        ready = 0..keep(buffer, 0, mask, 0);
                    }
                    let front =
                        out.split_off_mut(..ready.len().min(out.len())).expect("it is no longer than `out`");
                    front.copy_from_slice(&buffer[ready.start..][..front.len()]);
                    ready.start += front.len();
                }
            })
        })
    }

    #[track_caller]
    fn filtered_by(self, mask: CompactSlice<'_>) -> CompactVec {
        /// The places that are filtered at a time. Their flags take a byte each, which may be more than their values do.
        const AT_ONCE: usize = 1 << 20;
        let (len, flags) = (self.len, mask.len);
        assert!(len == flags, "length mismatch: the view has {len} values and the mask {flags}");
        let mut flags = Vec::with_capacity(len.min(AT_ONCE));
        let mut pieces = blocks(0..len, AT_ONCE).map(|range| {
            flags.clear();
            mask.for_each_block(range.clone(), |block| {
                vectorized!(Level::current(), flags.extend(block.iter().map(|flag| flag.abs() > 0.0)));
            });
            self.view(range).filter(&flags)
        });
        let mut kept = pieces.next().unwrap_or_else(|| CompactVec::with_options(self.options()));
        pieces.for_each(|piece| kept.extend_from_view(piece.view(..)));
        kept
    }

    #[track_caller]
    fn taken(self, indices: &[usize]) -> Made {
        self.check_indices(indices);
        self.moved(indices.len(), Selection::Indices(indices), || {
            computed(self.options(), indices.len(), &mut |start, out| {
                self.gather_into(&indices[start..][..out.len()], out)
            })
        })
    }

    /// A vector of the `count` codes that `selection` picks. If the view has no flat codes, it is the one that `otherwise` makes of
    /// the values, which is compact if the view is.
    fn moved(self, count: usize, selection: Selection<'_>, otherwise: impl FnOnce() -> Made) -> Made {
        let Some(from) = self.vector().filter(|vec| vec.is_compact()) else { return otherwise() };
        if from.has_blocks() && !(matches!(selection, Selection::All) && count == from.len()) {
            let mut vec = otherwise()?;
            let rule = from.read().blocked().map(|blocked| blocked.rule.without_entries());
            rule.filter(|_| !vec.is_compact())
                .into_iter()
                .for_each(|rule| _ = vec.store_in_blocks(rule, count));
            return Ok(vec);
        }
        let mut vec = Repr::new(Options::new());
        vec.copy_elements((from, self.range()), selection, count)?;
        Ok(vec)
    }
}

impl From<CompactSlice<'_>> for CompactVec {
    fn from(view: CompactSlice<'_>) -> CompactVec {
        view.to_compact_vec()
    }
}
