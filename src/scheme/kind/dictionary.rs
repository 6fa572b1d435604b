//! Codes that index the vector's distinct values: the kind in which every code is reserved.

use super::Kind;
use crate::code::Width;
use crate::scheme::{Reserved, Scheme};

/// It has the width of its codes. Those of 32 bits use only their lower 24.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Dictionary(pub Width);

impl Dictionary {
    pub const MOST_ENTRIES: usize = 1 << 24;
}

impl Kind for Dictionary {
    fn scheme(self) -> Scheme {
        Scheme::DICTIONARY
    }

    #[inline(always)]
    fn width(self) -> Width {
        self.0
    }

    #[inline(always)]
    fn reserved(self) -> Reserved {
        Reserved::all(self.0.min(Width::B24))
    }

    /// A dictionary has no ordinary code, so nothing calls this.
    #[inline(always)]
    fn value(self, _: u32) -> f64 {
        f64::NAN
    }
}
