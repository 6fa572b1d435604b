#![doc = include_str!("../README.md")]

mod blocks;
mod code;
mod ints;
mod kernel;
mod level;
mod memory;
mod scheme;
#[cfg(feature = "serde")]
pub mod serde_compact;
mod storage;
mod stored;
#[cfg(feature = "csv")]
pub mod text;
mod vec;

/// The examples in the manual run as doctests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($(#[$condition:meta])? $page:ident),*) => {$(
            $(#[$condition])?
            #[doc = include_str!(concat!("../design/", stringify!($page), ".md"))]
            mod $page {}
        )*};
    }
    pages!(
        architecture,
        blocks,
        #[cfg(feature = "csv")]
        files,
        format,
        ints,
        performance,
        safety,
        schemes,
        systems,
        vec,
        views
    );
}

pub use ints::{Int, IntsIntoIter, IntsIter, PackedInts};
pub use level::simd_level;
pub use memory::Memory;
pub use scheme::{Design, DesignError, NA, Scheme, SchemeSet, Table};
pub use storage::release_spares;
#[cfg(feature = "rayon")]
pub use vec::ParIter;
pub use vec::{
    CompactSlice, CompactVec, Comparison, Drain, Expansion, ExtractIf, IntoIter, Iter, Options, PackedVec,
    Splice,
};
