//! Values and codes in registers.

use std::ops::Range;

use fearless_simd::prelude::*;

use crate::level::Level;
use crate::scheme::Reserved;

/// The values in a *step*, which is one turn of a kernel's loop. It is also the number of partial sums in `sum_lanes`.
pub(super) const LANES: usize = 32;

/// The values of one step.
pub(super) type Step = [f64; LANES];

/// The values of one *group*, in two registers. A group is as many values as one register has 32-bit lanes: 8 with AVX2,
/// where a step so has four groups.
pub(super) type Pair<S> = [<S as Simd>::f64s; 2];

/// The values in a group at this level.
#[inline(always)]
pub(super) const fn group_len<S: Simd>() -> usize {
    S::i32s::LEN
}

/// Runs `$body` for the number of each `$group` in a step. It is written out, as a loop over an array of registers
/// that the compiler chose not to unroll would keep them in memory.
macro_rules! for_each_group {
    ($simd:ident, $group:ident => $body:expr) => {
        $crate::kernel::lanes::for_each_group!(@ $simd, $group, $body, 0 1 2 3 4 5 6 7)
    };
    ($simd:ident, first four $group:ident => $body:expr) => {
        $crate::kernel::lanes::for_each_group!(@ $simd, $group, $body, 0 1 2 3)
    };
    (@ $simd:ident, $group:ident, $body:expr, $($number:literal)*) => {{$(
        if const { $number < $crate::kernel::lanes::LANES / $crate::kernel::lanes::group_len::<$simd>() } {
            let $group: usize = $number;
            $body;
        }
    )*}};
}
pub(super) use for_each_group;

/// The elements of `step` that are in `group`.
#[inline(always)]
pub(super) fn part<S: Simd, T>(step: &[T; LANES], group: usize) -> &[T] {
    &step[group * group_len::<S>()..][..group_len::<S>()]
}

#[inline(always)]
pub(super) fn part_mut<S: Simd, T>(step: &mut [T; LANES], group: usize) -> &mut [T] {
    &mut step[group * group_len::<S>()..][..group_len::<S>()]
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, step: &Step, group: usize) -> Pair<S> {
    let (first, second) = part::<S, _>(step, group).split_at(S::f64s::LEN);
    [S::f64s::from_slice(simd, first), S::f64s::from_slice(simd, second)]
}

#[inline(always)]
pub(super) fn store<S: Simd>([a, b]: Pair<S>, step: &mut Step, group: usize) {
    let (first, second) = part_mut::<S, _>(step, group).split_at_mut(S::f64s::LEN);
    a.store_slice(first);
    b.store_slice(second);
}

#[inline(always)]
pub(super) fn is_reserved<S: Simd>(reserved: Reserved, codes: S::i32s) -> S::mask32s {
    (codes & reserved.keep as i32).simd_gt(reserved.highest)
}

impl Level {
    /// The front of `range` that this level's loops handle: its whole steps, or nothing on the portable level.
    #[inline]
    pub(super) fn stepped(self, range: Range<usize>) -> Range<usize> {
        let count = if matches!(self, Level::Portable) { 0 } else { range.len() / LANES * LANES };
        range.start..range.start + count
    }
}
