//! [`CompactVec`] and [`PackedVec`], in floors of which each uses only those below it:
//!
//! | Floor | Job |
//! |---|---|
//! | [`methods`], [`stored`] | The public methods and traits, and the stored form |
//! | [`packed`] | [`PackedVec`], which adds indexing that does not expand |
//! | [`view`] | [`CompactSlice`], on which all reading is written |
//! | [`build`] | Leading values into a vector in bulk |
//! | [`repr`] | Owning the storage and the codec, and carrying out plans |
//! | [`plan`] | Deciding how values are stored |

mod build;
mod expansion;
mod methods;
mod options;
mod packed;
mod plan;
mod repr;
mod stored;
mod view;

pub use expansion::Expansion;
pub use methods::{Drain, ExtractIf, Splice};
pub use options::Options;
pub use packed::PackedVec;
#[cfg(feature = "csv")]
pub(crate) use plan::is_tight;
use repr::Repr;
#[cfg(feature = "rayon")]
pub use view::ParIter;
pub use view::{CompactSlice, Comparison, IntoIter, Iter};

/// A vector of `f64` that takes 4 bytes a value while its values allow, and always gives back the same bits. Under
/// [`Options::smallest`] it takes as little as one byte a value, and under [`Options::packed`] one bit.
///
/// It has the methods of `Vec<f64>`, with values passed as `f64` where `Vec` hands out `&f64`. Those never expand
/// it, unless they write a value that fits no [`Scheme`](crate::Scheme). Whatever must hand out a reference
/// (`v[i]`, `&v[..]`, [`as_slice`](Self::as_slice), slice methods reached through `Deref`) expands it in place to 8
/// bytes a value, even through `&self`. It then stays so until [`recompress`](Self::recompress), or until emptied.
/// [`PackedVec`] is the form that saves the most with the fewest changes to a program, and its `v[i]` does not expand it.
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
    repr: Repr,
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
        CompactVec { repr: Repr::new(options) }
    }

    /// The options that the vector was made with, or last given by [`recompress_with`](Self::recompress_with).
    ///
    /// ```
    /// assert_eq!(compact_vec::packed_vec![1.5].options(), compact_vec::Options::packed());
    /// ```
    #[inline]
    pub fn options(&self) -> Options {
        self.repr.options()
    }

    /// The number of values.
    #[inline]
    pub fn len(&self) -> usize {
        self.repr.len()
    }

    /// Whether there are no values.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl Default for CompactVec {
    #[inline]
    fn default() -> CompactVec {
        CompactVec::new()
    }
}
