//! [`CompactVec`]: its state changes, editing, iterators, operations and standard traits.

mod append;
mod capacity;
mod choose;
mod compare;
mod convert;
mod diagnostics;
mod drain;
mod edit;
#[cfg(test)]
mod every_code;
mod filter;
#[cfg(not(compact_vec_strict))]
mod implicit;
mod iter;
mod options;
mod overwrite;
mod packed_vec;
mod policy;
mod read;
mod recompress;
mod references;
mod reorder;
#[cfg(feature = "serde")]
mod serde;
mod sort;
mod state;
mod stored;
mod view;

pub use diagnostics::{Expansion, Memory};
pub use drain::{Drain, Splice};
pub use filter::ExtractIf;
pub use iter::{IntoIter, Iter};
pub use options::Options;
use options::StoredOptions;
pub use packed_vec::PackedVec;
use policy::Ledger;
use state::Contents;
#[cfg(feature = "rayon")]
pub use view::ParIter;
pub use view::{CompactSlice, Comparison};

use crate::kernel::{BLOCK, Source};
use crate::storage::Storage;

/// A vector of `f64` that takes 4 bytes a value while its values allow, and always gives back the same bits. Under
/// [`Options::smallest`] it takes as little as one byte a value, and under [`Options::packed`] one bit.
///
/// It has the methods of `Vec<f64>`, with values passed as `f64` where `Vec` hands out `&f64`. Those never expand
/// it, unless they write a value that fits no [`Scheme`](crate::Scheme). Whatever must hand out a reference
/// (`v[i]`, `&v[..]`, [`as_slice`](Self::as_slice), slice methods reached through `Deref`) expands it in place to 8
/// bytes a value, even through `&self`. It then stays so until [`recompress`](Self::recompress), or until emptied.
/// [`PackedVec`] is the form that saves the most with the fewest changes to a program.
///
/// ```
/// use compact_vec::compact_vec;
///
/// let mut v = compact_vec![21.5, 19.25, -3.125];
/// assert_eq!(v.get(1), Some(19.25));
/// assert!(v.is_compact());
///
/// assert_eq!(v[1], 19.25);
/// assert!(!v.is_compact());
/// println!("{}", v.expansion().unwrap()); // names the line of `v[1]`
///
/// assert!(v.recompress());
/// ```
///
/// It is `Send` and `Sync`: threads may read it while others expand it.
pub struct CompactVec {
    storage: Storage,
    contents: Contents,
    options: StoredOptions,
    ledger: Ledger,
}

const _: () = assert!(size_of::<CompactVec>() <= 88 && size_of::<Option<CompactVec>>() <= 88);

impl CompactVec {
    /// An empty vector with the default [`Options`]. It allocates nothing.
    #[inline]
    pub const fn new() -> CompactVec {
        CompactVec::with_options(Options::new())
    }

    /// An empty vector that stores values as `options` says.
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options};
    ///
    /// let mut v = CompactVec::with_options(Options::smallest());
    /// v.push(21.5);
    /// assert_eq!(v.width(), 1);
    /// ```
    #[inline]
    pub const fn with_options(options: Options) -> CompactVec {
        let storage = Storage::new(options.is_narrow());
        CompactVec { storage, contents: Contents::UNSET, options: options.stored(), ledger: Ledger::NEW }
    }

    /// The options that the vector was made with, or last given by [`recompress_with`](Self::recompress_with).
    ///
    /// ```
    /// assert_eq!(compact_vec::packed_vec![1.5].options(), compact_vec::Options::packed());
    /// ```
    #[inline]
    pub fn options(&self) -> Options {
        self.options.get()
    }

    /// The number of values.
    #[inline]
    pub fn len(&self) -> usize {
        self.storage.len()
    }

    /// Whether there are no values.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The values. It takes no lock, as `&mut self` shuts out every other thread.
    #[inline]
    fn source_unshared(&mut self) -> Source<'_> {
        self.contents.source(self.storage.elements_mut().into_shared())
    }
}

impl Default for CompactVec {
    #[inline]
    fn default() -> CompactVec {
        CompactVec::new()
    }
}

#[cold]
#[track_caller]
fn out_of_bounds(index: usize, len: usize) -> ! {
    panic!("index out of bounds: the len is {len} but the index is {index}")
}
