//! Schemes with a table, which is read one lane at a time.

use fearless_simd::prelude::*;

use super::entry;
use super::top_half::LowHalves;
use crate::scheme::{AnyKind, IndexBits, Tabled};

impl LowHalves for Tabled {
    const IS_SLOW: bool = true;

    #[inline]
    fn of(any: &AnyKind) -> Option<Self> {
        if let AnyKind::Tabled(kind) = *any { Some(kind) } else { None }
    }

    #[inline(always)]
    fn low_halves<S: Simd>(&self, simd: S, tops: S::u32s) -> S::u32s {
        let table = self.table();
        let IndexBits { m, e, f } = table.layout().0;
        let slots = (tops & ((1 << m) - 1)) | ((tops >> (20 + f - m)) & (((1 << e) - 1) << m));
        let slot = |lane: usize| slots.as_slice()[lane] as usize;
        match table.parts() {
            (entries, None) => S::u32s::from_fn(
                simd,
                #[inline(always)]
                |lane| entry(entries, slot(lane)),
            ),
            (entries, Some(positions)) => S::u32s::from_fn(
                simd,
                #[inline(always)]
                |lane| entry(entries, entry(positions, slot(lane)).into()),
            ),
        }
    }
}
