//! Schemes whose code is the upper 32 bits of the double, and which look up the lower 32 in a [`Table`]. They are W to
//! Z of Neal's paper, and those that users design.

use super::join;
use crate::scheme::{Kind, Scheme, Table};

#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub(crate) struct Tabled {
    table: &'static Table,
    scheme: Scheme,
}

impl Tabled {
    pub fn new(scheme: Scheme, table: &'static Table) -> Tabled {
        Tabled { table, scheme }
    }

    #[inline(always)]
    pub fn table(self) -> &'static Table {
        self.table
    }
}

impl PartialEq for Tabled {
    fn eq(&self, other: &Tabled) -> bool {
        self.scheme() == other.scheme()
    }
}

impl Kind for Tabled {
    fn scheme(self) -> Scheme {
        self.scheme
    }

    #[inline(always)]
    fn value(self, top: u32) -> f64 {
        join(top, self.table().low_half(top))
    }
}
