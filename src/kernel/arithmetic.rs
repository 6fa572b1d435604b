//! The element-wise operations, which are all linear combinations: a factor of 1 changes no bit.

use std::array;

use fearless_simd::prelude::*;

use super::lanes::{LANES, group_len};
use super::operand::{Kernel, Operand};
use super::stream::{Output, prefetch_ahead};
use super::{BLOCK, Block, Level, Source, dispatch};
use crate::code::blocks;

/// The most terms that one loop adds.
const MOST: usize = 3;

/// Writes the sum of each factor times its operand.
struct Combining<'a, 'b, const N: usize> {
    factors: [f64; N],
    out: &'a mut Output<'b>,
}

impl<const N: usize> Kernel<N> for Combining<'_, '_, N> {
    #[inline(always)]
    fn run<'a, S: Simd>(&mut self, simd: S, &operands: &[impl Operand<'a>; N]) -> usize {
        let factors = self.factors;
        self.out.write(
            operands[0].steps().len(),
            #[inline(always)]
            |number| {
                let mut stops = false;
                for operand in &operands {
                    stops |= operand.stops_at(simd, &operand.steps()[number]);
                }
                stops
            },
            #[inline(always)]
            |number, mut place| {
                let steps: [_; N] = array::from_fn(|term| prefetch_ahead(&operands[term].steps()[number]));
                for group in 0..LANES / group_len::<S>() {
                    let mut sums = [S::f64s::splat(simd, -0.0); 2];
                    macro_rules! add_terms {
                        ($($term:literal)*) => {$(if const { $term < N } {
                            let ([x, y], factor) = (operands[$term].pair(simd, steps[$term], group), factors[$term]);
                            sums = [sums[0] + x * factor, sums[1] + y * factor];
                        })*};
                    }
                    add_terms!(0 1 2);
                    place.store(simd, group, sums);
                }
            },
        )
    }
}

/// Sets `out` to the sum of the terms, from left to right. There is at least one, and each has the length of `out`.
pub(crate) fn linear_combination(level: Level, terms: &[(f64, Source<'_>)], out: &mut [f64]) {
    let stepped = level.stepped(Output::head(out)..out.len());
    for index in (0..stepped.start).chain(stepped.end..out.len()) {
        out[index] = terms.iter().fold(-0.0, |total, (factor, a)| total + factor * a.get(index));
    }
    let out = &mut Output::new(&mut out[stepped.clone()]);
    if terms.len() <= MOST {
        return combine(level, &mut terms.iter().map(|&(factor, a)| (factor, a.slice(stepped.clone()))), out);
    }
    // Longer sums are done a few terms at a time, with the sum so far as the first term of each round.
    let [mut so_far, mut next] = [&mut Block::new(), &mut Block::new()];
    for range in blocks(stepped, BLOCK) {
        so_far.0.fill(-0.0);
        let mut rest = terms.chunks(MOST - 1);
        while let Some(few) = rest.next() {
            let (first, is_last) = ((1.0, Source::Values(&so_far.0[..range.len()])), rest.len() == 0);
            let few = &mut std::iter::once(first)
                .chain(few.iter().map(|&(factor, a)| (factor, a.slice(range.clone()))));
            if is_last {
                combine(level, few, out);
            } else {
                combine(level, few, &mut Output::new(&mut next.0));
            }
            std::mem::swap(&mut so_far, &mut next);
        }
    }
}

/// There are from one to `MOST` terms.
fn combine(level: Level, terms: &mut dyn Iterator<Item = (f64, Source<'_>)>, out: &mut Output<'_>) {
    fn run<const N: usize>(level: Level, terms: [(f64, Source<'_>); N], out: &mut Output<'_>) {
        dispatch::run(
            level,
            &terms.map(|term| term.1),
            &mut Combining { factors: terms.map(|term| term.0), out },
        );
    }
    match [terms.next(), terms.next(), terms.next()] {
        [Some(a), Some(b), Some(c)] => run(level, [a, b, c], out),
        [Some(a), Some(b), None] => run(level, [a, b], out),
        [Some(a), ..] => run(level, [a], out),
        [None, ..] => unreachable!("there is a term"),
    }
}
