//! What state a vector is in, and why. Nothing here changes it.

use crate::kernel::Source;
use crate::memory::Memory;
use crate::scheme::{Scheme, SchemeSet};
use crate::vec::{CompactVec, Expansion, plan};

impl CompactVec {
    /// Whether the values are stored as codes. That need not save memory, as under the default options a vector with room
    /// for fewer than 16,384 values takes 8 bytes for each either way. [`memory`](Self::memory) tells what it takes.
    ///
    /// ```
    /// assert!(compact_vec::compact_vec![1.5, 2.0].is_compact());
    /// assert!(!compact_vec::compact_vec![1.5, std::f64::consts::PI].is_compact());
    /// ```
    #[inline]
    pub fn is_compact(&self) -> bool {
        self.repr.is_compact()
    }

    /// Whether the values are stored in [blocks](crate::Options::blocks). The vector is then compact.
    ///
    /// ```
    /// let clock: compact_vec::PackedVec = (0..100_000).map(|n| 1.7e15 + 250.0 * f64::from(n)).collect();
    /// assert!(clock.has_blocks() && clock.bits() == 1);
    /// ```
    #[inline]
    pub fn has_blocks(&self) -> bool {
        self.repr.has_blocks()
    }

    /// The fewest of 1, 2, 4 or 8 bytes that hold one stored element: 8 once the vector is expanded. Packed codes take less
    /// than that, as [`bits`](Self::bits) tells. An empty vector has the least width that its options allow. With
    /// blocks it is the fewest that hold their mean bits, but at most 4.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.0];
    /// assert_eq!(v.width(), 4);
    /// v.expand();
    /// assert_eq!(v.width(), 8);
    /// ```
    #[inline]
    pub fn width(&self) -> usize {
        self.repr.width()
    }

    /// The bits that one stored element takes: 64 once the vector is expanded. Under [`Options::packed`](crate::Options::packed)
    /// a code may have from 1 to 24, or 32; otherwise it has 8, 16 or 32. An empty vector has the fewest that it could. With
    /// [blocks](Self::has_blocks) it is the mean, with their heads, rounded up.
    ///
    /// ```
    /// let flags = compact_vec::packed_vec![0.0, 1.0, 1.0, compact_vec::NA];
    /// assert_eq!((flags.bits(), flags.width()), (2, 1));
    /// ```
    #[inline]
    pub fn bits(&self) -> usize {
        self.repr.bits()
    }

    /// The scheme that the values are read with, or `None` if the vector is expanded or empty. Blocks report
    /// [`Scheme::DICTIONARY`] or [`Scheme::SINGLE`] if their integers are such codes, and otherwise [`Scheme::SCALED_WITH_BASE`].
    ///
    /// ```
    /// assert_eq!(compact_vec::compact_vec![1.0, 2.0].scheme(), Some(compact_vec::Scheme::WHOLE));
    /// ```
    pub fn scheme(&self) -> Option<Scheme> {
        self.repr.scheme()
    }

    /// Schemes that can decode every code stored; none once the vector is expanded.
    ///
    /// After nothing but appends these are exactly the enabled top-half schemes that can, or else the one other
    /// scheme in use. Other schemes than that in use are checked only now, so this takes a pass over the values for
    /// each, and may build their tables. [`scheme`](Self::scheme) is immediate.
    ///
    /// ```
    /// use compact_vec::{Scheme, compact_vec};
    ///
    /// let schemes = compact_vec![0.1, 21.7].schemes();
    /// assert!(schemes.contains(Scheme::A) && !schemes.contains(Scheme::WHOLE));
    /// ```
    pub fn schemes(&self) -> SchemeSet {
        let (enabled, codec) = (self.options().schemes, self.repr.codec());
        let not_top_half = SchemeSet::WIDE | SchemeSet::NARROW;
        let in_use = match self.scheme() {
            Some(scheme) if not_top_half.contains(scheme) => return scheme.into(),
            Some(scheme) => scheme,
            None if self.is_compact() => {
                let top_half = enabled.without(not_top_half);
                return if top_half.is_empty() { enabled } else { top_half };
            }
            None => return SchemeSet::EMPTY,
        };
        let others = if codec.literal_table().is_some() { enabled } else { enabled.after(in_use) };
        let decodes_all = |&scheme: &Scheme| {
            // Outliers decode under any scheme, so only the other values count.
            let mut ordinary = Vec::new();
            let checked = self.try_for_each_block(.., |block| {
                let block = if codec.literals().is_empty() {
                    block
                } else {
                    ordinary.clear();
                    ordinary.extend(block.iter().filter(|&&value| codec.kind().encode(value).is_some()));
                    &ordinary
                };
                plan::exact(scheme, &[Source::Values(block)]).map(drop).ok_or(())
            });
            checked.is_ok()
        };
        others.without(not_top_half).without(in_use).iter().filter(decodes_all).chain([in_use]).collect()
    }

    /// The number of distinct outliers that the vector keeps; zero once it is expanded, and for a dictionary or blocks.
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options};
    /// use std::f64::consts::PI;
    ///
    /// let v = CompactVec::with_values(Options::new().outliers(true), [1.5, PI, 2.0, PI]);
    /// assert_eq!(v.outlier_count(), 1);
    /// ```
    pub fn outlier_count(&self) -> usize {
        self.repr.outlier_count()
    }

    /// Whether the vector is compact, or would be with outliers on. It copies no values.
    #[cfg(feature = "csv")]
    pub(crate) fn fits_with_outliers(&self) -> bool {
        self.repr.values().is_none_or(|values| plan::fits_with_outliers(values, self.options().schemes))
    }

    /// Why the vector was expanded, or `None` if it is compact.
    ///
    /// ```
    /// let mut v = compact_vec::compact_vec![1.5, 2.0];
    /// v.push(std::f64::consts::PI);
    /// assert!(matches!(v.expansion(), Some(compact_vec::Expansion::Value { index: 2, .. })));
    /// ```
    pub fn expansion(&self) -> Option<Expansion> {
        self.repr.expansion()
    }

    /// The memory that the values take, by the vector's own account of the pages it has written.
    ///
    /// ```
    /// let months: compact_vec::PackedVec = (0..10_000).map(|n| f64::from(1 + n % 12)).collect();
    /// assert!(months.memory().resident < months.len()); // under a byte a value
    /// ```
    pub fn memory(&self) -> Memory {
        let [reserved, resident] = self.repr.memory();
        Memory { reserved, resident }
    }

    /// The start of the storage, for comparison only. Expansion, recoding and recompression keep it; a change of
    /// capacity may not. Under [`Options::smallest`](crate::Options::smallest) or `packed`, a vector with room for
    /// fewer than 16,384 values may move whenever its [`bits`](Self::bits) change.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.0];
    /// let before = v.address();
    /// v.expand();
    /// assert_eq!(v.address(), before);
    /// ```
    pub fn address(&self) -> *const u8 {
        self.repr.address()
    }
}
