//! New vectors made from a view. Each has the options of the vector viewed, or for a plain slice the defaults.

use std::collections::TryReserveError;

use super::CompactSlice;
use crate::code::Selection;
use crate::kernel::{self, Level, Source};
use crate::storage::Refusal;
use crate::vec::CompactVec;

type Made = Result<CompactVec, Refusal>;

macro_rules! fallible {
    ($($plain:ident: $name:ident($($argument:ident: $type:ty)?) = $body:ident;)*) => {$(
        #[doc = concat!("As [`", stringify!($plain), "`](Self::", stringify!($plain), ").")]
        ///
        /// # Errors
        ///
        /// If the system refuses the room for the new vector.
        #[track_caller]
        pub fn $name(self, $($argument: $type)?) -> Result<CompactVec, TryReserveError> {
            Ok(self.$body($($argument)?)?)
        }
    )*};
}

impl CompactSlice<'_> {
    /// The values in a vector of their own. Codes are copied as they are.
    pub fn to_compact_vec(self) -> CompactVec {
        self.copied().unwrap_or_else(|refusal| refusal.raise())
    }

    /// The values at which `mask` is true. Codes are moved as they are.
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    #[track_caller]
    pub fn filter(self, mask: &[bool]) -> CompactVec {
        self.filtered(mask).unwrap_or_else(|refusal| refusal.raise())
    }

    /// The values at `indices`, which may repeat. Codes are moved as they are.
    ///
    /// # Panics
    ///
    /// If an index is out of range.
    #[track_caller]
    pub fn take(self, indices: &[usize]) -> CompactVec {
        self.taken(indices).unwrap_or_else(|refusal| refusal.raise())
    }

    /// What `f` makes of each value. On codes of one or two bytes it runs once for each distinct value, in no
    /// particular order, and the result is usually as narrow.
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options};
    ///
    /// let mut fahrenheit = CompactVec::with_options(Options::smallest());
    /// fahrenheit.extend((0..100_000).map(|n| f64::from(n % 120)));
    /// let celsius = fahrenheit.map(|x| (x - 32.0) / 1.8);
    /// assert_eq!((celsius.get(41), celsius.width()), (Some(5.0), 1));
    /// ```
    pub fn map(self, f: impl Fn(f64) -> f64) -> CompactVec {
        self.mapped(f).unwrap_or_else(|refusal| refusal.raise())
    }

    fallible! {
        to_compact_vec: try_to_compact_vec() = copied;
        filter: try_filter(mask: &[bool]) = filtered;
        take: try_take(indices: &[usize]) = taken;
        map: try_map(f: impl Fn(f64) -> f64) = mapped;
    }

    fn copied(self) -> Made {
        self.moved(self.len, Selection::All, || {
            let mut vec = self.with_room(self.len)?;
            vec.extend_from_view(self);
            Ok(vec)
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

    fn mapped(self, f: impl Fn(f64) -> f64) -> Made {
        let distinct = self.with_source(|source| match source {
            Source::Codes(codes, codec) if codec.width().can_be_tabulated() => {
                Some(kernel::distinct_codes(Level::current(), codes, codec.width()))
            }
            _ => None,
        });
        let (Some(codes), Some(from)) = (distinct.filter(|codes| !codes.is_empty()), self.vector()) else {
            return self.collected(self.len, self.iter().map(f));
        };
        let arguments = codes.iter().map(|&code| from.contents.codec().decode(code));
        let results: Vec<f64> = arguments.clone().map(f).collect();
        let mut mapped = CompactVec::with_options(self.options());
        if mapped.fill_with_results((self, from.contents.codec()), &codes, &results)? {
            return Ok(mapped);
        }
        let mut known: Vec<(u64, f64)> = arguments.map(f64::to_bits).zip(results).collect();
        known.sort_unstable_by_key(|&(argument, _)| argument);
        let look_up =
            |value: f64| known[known.partition_point(|&(argument, _)| argument < value.to_bits())].1;
        self.collected(self.len, self.iter().map(look_up))
    }

    /// A vector of the `count` codes that `selection` picks, or if the view has no codes the one that `otherwise` makes.
    fn moved(self, count: usize, selection: Selection<'_>, otherwise: impl FnOnce() -> Made) -> Made {
        let Some(from) = self.vector().filter(|vec| vec.is_compact()) else { return otherwise() };
        let mut vec = CompactVec::new();
        vec.copy_elements((from, self.range()), selection, count)?;
        Ok(vec)
    }

    fn with_room(self, count: usize) -> Made {
        let mut vec = CompactVec::with_options(self.options());
        vec.storage.try_set_capacity(count, count)?;
        Ok(vec)
    }

    fn collected(self, count: usize, values: impl Iterator<Item = f64>) -> Made {
        let mut vec = self.with_room(count)?;
        vec.extend(values);
        Ok(vec)
    }
}

impl From<CompactSlice<'_>> for CompactVec {
    fn from(view: CompactSlice<'_>) -> CompactVec {
        view.to_compact_vec()
    }
}
