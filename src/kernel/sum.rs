//! Sums and the dot product.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::lanes::{LANES, Step, for_each_group, group_len, load, store};
use super::operand::{Kernel, Operand};
use super::stream::prefetch_ahead;
use super::{BLOCK, Level, Source, copy, dispatch, exact};
use crate::code::blocks;

/// Adds the product of `N` operands to the partial sum of each lane.
struct AddingLanes(Step);

impl<const N: usize> Kernel<N> for AddingLanes {
    #[inline(always)]
    fn run<'a, S: Simd>(&mut self, simd: S, operands: &[impl Operand<'a>; N]) -> usize {
        const { assert!(N == 1 || N == 2) };
        /// The groups whose partial sums fit in registers at once. NEON has eight groups to a step, so it adds up the
        /// first four over a few steps, and then the other four.
        const AT_ONCE: usize = 4;
        let (a, b, groups) = (operands[0], operands[N - 1], LANES / group_len::<S>());
        let turn = if groups > AT_ONCE { BLOCK / LANES } else { usize::MAX };
        let mut done = 0;
        for (steps, others) in a.steps().chunks(turn).zip(b.steps().chunks(turn)) {
            let mut added = 0;
            for first in (0..groups.div_ceil(AT_ONCE)).map(|number| number * AT_ONCE) {
                let mut sums = [[S::f64s::splat(simd, 0.0); 2]; AT_ONCE];
                for_each_group!(S, first four at => sums[at] = load(simd, &self.0, first + at));
                added = 0;
                for (step, other) in steps.iter().zip(others) {
                    if a.stops_at(simd, step) || N == 2 && b.stops_at(simd, other) {
                        break;
                    }
                    added += 1;
                    prefetch_ahead(step);
                    if const { N == 2 } {
                        prefetch_ahead(other);
                    }
                    for_each_group!(S, first four at => {
                        let [mut x, mut y] = a.pair(simd, step, first + at);
                        if const { N == 2 } {
                            let [p, q] = b.pair(simd, other, first + at);
                            [x, y] = [x * p, y * q];
                        }
                        sums[at] = [sums[at][0] + x, sums[at][1] + y];
                    });
                }
                for_each_group!(S, first four at => store::<S>(sums[at], &mut self.0, first + at));
            }
            done += added;
            if added < steps.len() {
                break;
            }
        }
        done
    }
}

/// Adds the values one by one. Each addition waits for the last, and decoding hides behind that.
struct AddingInOrder {
    total: f64,
    skips_nan: bool,
}

impl Kernel<1> for AddingInOrder {
    #[inline(always)]
    fn run<'a, S: Simd>(&mut self, simd: S, &[a]: &[impl Operand<'a>; 1]) -> usize {
        let (mut total, skipped, mut done) = (self.total, S::mask64s::splat(simd, self.skips_nan), 0);
        for step in a.steps() {
            if a.stops_at(simd, step) {
                break;
            }
            done += 1;
            prefetch_ahead(step);
            for group in 0..LANES / group_len::<S>() {
                for values in a.pair(simd, step, group) {
                    let values = (values.is_nan() & skipped).select(S::f64s::splat(simd, -0.0), values);
                    total = values.as_slice().iter().fold(total, |total, value| total + value);
                }
            }
        }
        self.total = total;
        done
    }
}

/// The sum in the order documented at `CompactVec::sum_lanes`.
pub(crate) fn sum_lanes(level: Level, source: Source<'_>) -> f64 {
    exact::sum(level, source, false).unwrap_or_else(|| in_lanes(level, [source]))
}

/// The sum of the products, each rounded, in the order of [`sum_lanes`]. The lengths are equal.
pub(crate) fn dot(level: Level, a: Source<'_>, b: Source<'_>) -> f64 {
    in_lanes(level, [a, b])
}

fn in_lanes<const N: usize>(level: Level, sources: [Source<'_>; N]) -> f64 {
    let (len, mut partial) = (sources[0].len(), AddingLanes([-0.0; LANES]));
    let stepped = level.stepped(0..len);
    dispatch::run(level, &sources.map(|source| source.slice(stepped.clone())), &mut partial);
    for_each_step(level, &sources, stepped.end..len, |count, steps| {
        (0..count).for_each(|lane| partial.0[lane] += steps.iter().map(|step| step[lane]).product::<f64>());
    });
    total(partial.0)
}

fn total(mut partial: Step) -> f64 {
    for half in [16, 8, 4, 2, 1] {
        for lane in 0..half {
            partial[lane] += partial[lane + half];
        }
    }
    partial[0]
}

/// The sum from left to right, without the NaNs if `skips_nan`.
#[inline]
pub(crate) fn sum(level: Level, source: Source<'_>, skips_nan: bool) -> f64 {
    let (len, mut adding) = (source.len(), AddingInOrder { total: -0.0, skips_nan });
    let stepped = level.stepped(0..len);
    if len >= LANES {
        if let Some(total) = exact::sum(level, source, skips_nan) {
            return total;
        }
        dispatch::run(level, &[source.slice(stepped.clone())], &mut adding);
    }
    let mut total = adding.total;
    for_each_step(level, &[source], stepped.end..len, |count, [step]| {
        let values = step[..count].iter();
        total = match skips_nan {
            true => values.filter(|value| !value.is_nan()).fold(total, |total, value| total + value),
            false => values.fold(total, |total, value| total + value),
        };
    });
    total
}

/// Shows `visit` the values in `range` of each source, a step at a time and with how many that has. It is for the values that the
/// SIMD loops leave: under a step, or on the portable level all of them.
#[inline(always)]
fn for_each_step<const N: usize>(
    level: Level,
    sources: &[Source<'_>; N],
    range: Range<usize>,
    mut visit: impl FnMut(usize, &[Step; N]),
) {
    let (mut steps, sources) = ([[0.0; LANES]; N], sources.map(|source| source.slice(range.clone())));
    let mut visit_part = |sources: &[Source<'_>; N], part: Range<usize>| {
        for (source, step) in sources.iter().zip(&mut steps) {
            copy(level, source.slice(part.clone()), &mut step[..part.len()]);
        }
        visit(part.len(), &steps);
    };
    if range.len() > LANES {
        // Blocks are decoded in long runs first, or each would be decoded again for each of its steps.
        dispatch::unpacked(level, &sources, &mut |_, runs| {
            blocks(0..runs[0].len(), LANES).for_each(|part| visit_part(runs, part))
        });
    } else if !range.is_empty() {
        visit_part(&sources, 0..range.len());
    }
}
