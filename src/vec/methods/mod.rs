//! The public methods and traits of `CompactVec` and `PackedVec`. They reach the values only through `Repr`, the builder and
//! views.

mod append;
mod capacity;
mod compare;
mod convert;
mod diagnostics;
mod drain;
mod edit;
mod filter;
#[cfg(not(compact_vec_strict))]
mod implicit;
mod overwrite;
#[cfg(feature = "rayon")]
mod parallel;
mod read;
mod recompress;
mod references;
mod reorder;
#[cfg(feature = "serde")]
mod serde;
mod sort;

pub use drain::{Drain, Splice};
pub use filter::ExtractIf;
