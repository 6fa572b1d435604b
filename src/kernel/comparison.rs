//! Comparisons and NaNs. These are plain loops, which the compiler turns into SIMD for each level.

use super::members::Members;
use super::order::key;
use super::scan::for_each_reserved;
use super::{Level, Source};
use crate::code::{Code, Codes, RUN, Unpacked, blocks, on_unpacked};
use crate::level::{mark_in_rows, vectorized};
use crate::scheme::{Codec, Reserved};

/// A first and a last integer with none between.
const NONE_WITHIN: [i64; 2] = [1, 0];

/// Whether a value is within closed bounds, or with `inverted` whether it is not. A NaN is within none.
#[derive(Clone, Copy)]
pub(crate) struct Test {
    pub low: f64,
    pub high: f64,
    pub inverted: bool,
}

impl Test {
    pub const IS_NAN: Test = Test { low: f64::NEG_INFINITY, high: f64::INFINITY, inverted: true };

    #[inline(always)]
    pub fn passes(self, value: f64) -> bool {
        ((self.low <= value) & (value <= self.high)) != self.inverted
    }

    /// The first and the last of the integers from `lowest` to `highest` whose values are within the bounds, or else [`NONE_WITHIN`].
    /// The values do not fall as the integers rise, so they are found by bisection.
    fn within(self, [lowest, highest]: [i64; 2], value_of: &dyn Fn(i64) -> f64) -> [i64; 2] {
        let first_where = |is_past: &dyn Fn(f64) -> bool| {
            let (mut before, mut past) = (lowest - 1, highest + 1);
            while past - before > 1 {
                let middle = before.midpoint(past);
                *if is_past(value_of(middle)) { &mut past } else { &mut before } = middle;
            }
            past
        };
        let (first, end) = (first_where(&|value| self.low <= value), first_where(&|value| value > self.high));
        if first < end && !self.high.is_nan() { [first, end - 1] } else { NONE_WITHIN }
    }
}

/// A [`Test`] of one source. Ordinary codes, and the integers of blocks, are in the order of their values. So the bounds are
/// turned into those once, and nothing is decoded.
pub(crate) struct Tester<'a> {
    source: Source<'a>,
    test: Test,
    /// The first and last keys of the ordinary codes that are within the bounds. For blocks, they are integers.
    keys: [i64; 2],
    /// For a dictionary that is shorter than the source, the codes that pass.
    members: Option<Members>,
}

impl<'a> Tester<'a> {
    pub fn new(source: Source<'a>, test: Test) -> Tester<'a> {
        let mut tester = Tester { source, test, keys: NONE_WITHIN, members: None };
        match source {
            Source::Codes(codes, codec) if codes.len() > 0 && codec.has_ordinary_codes() => {
                tester.keys = keys_within(codec, test);
            }
            Source::Codes(codes, codec)
                if !codec.has_ordinary_codes() && codec.literals().len() <= codes.len() =>
            {
                let listed = codec.literals().iter().map(|&entry| test.passes(entry)).collect();
                tester.members = Some(Members::new(listed));
            }
            Source::Blocks { all, .. } => {
                tester.keys = test.within(all.rule().ordered(), &|int| all.rule().value(int));
            }
            _ => {}
        }
        tester
    }

    /// Fills `out` with the results from `start` on.
    pub fn run(&self, level: Level, start: usize, out: &mut [bool]) {
        let (source, test) = (self.source.slice(start..start + out.len()), self.test);
        match source {
            Source::Values(values) => {
                vectorized!(
                    level,
                    out.iter_mut().zip(values).for_each(|(out, &value)| *out = test.passes(value))
                );
            }
            Source::Blocks { all, start, .. } => all.test_into(level, start, test, self.keys, out),
            Source::Codes(codes, codec) if !codec.has_ordinary_codes() => match &self.members {
                Some(members) => codes.for_each_run(level, |start, run| {
                    members.mark(level, run, &mut out[start..][..run.len()])
                }),
                None => (0..).zip(out).for_each(|(index, out)| *out = test.passes(source.get(index))),
            },
            Source::Codes(codes, codec) => {
                for range in blocks(0..out.len(), 16 * RUN) {
                    codes.slice(range.clone()).for_each_run(level, |start, run| {
                        self.run_on_keys(level, run, codec, &mut out[range.start + start..][..run.len()]);
                    });
                }
            }
        }
    }

    fn run_on_keys(&self, level: Level, codes: Unpacked<'_>, codec: &Codec, out: &mut [bool]) {
        fn compare<C: Code>(
            level: Level,
            codes: &[C],
            reserved: Reserved,
            tester: &Tester<'_>,
            out: &mut [bool],
        ) {
            let ([first, last], inverted) = (tester.keys.map(|key| C::cut(key as u32)), tester.test.inverted);
            vectorized!(level, {
                let (first, last, inverted, reserved) = (first, last, inverted, reserved);
                let passes =
                    |code: C| ((first <= key(reserved, code)) & (key(reserved, code) <= last)) != inverted;
                // Narrower codes are quicker without rows.
                if size_of::<C>() == 4 {
                    mark_in_rows(codes, out, passes);
                } else {
                    out.iter_mut().zip(codes).for_each(|(out, &code)| *out = passes(code));
                }
            });
        }
        let reserved = codec.reserved();
        on_unpacked!(codes, codes => compare(level, codes, reserved, self, out));
        // That has treated each reserved code as outside the bounds, which is right only for a NaN.
        if !codec.reserves_only_nan() {
            let except = codec.common_special().filter(|(_, value)| value.is_nan()).map(|(code, _)| code);
            for_each_reserved(level, Codes::Unpacked(codes), reserved, except, &mut |index, code| {
                out[index] = self.test.passes(reserved.literal(code, codec.literals()));
            });
        }
    }

    /// How many values pass.
    pub fn count(&self, level: Level) -> usize {
        let mut results = [false; RUN];
        let count = |range: std::ops::Range<usize>| {
            let results = &mut results[..range.len()];
            self.run(level, range.start, results);
            usize::from(vectorized!(level, results.iter().map(|&passed| u16::from(passed)).sum::<u16>()))
        };
        blocks(0..self.source.len(), RUN).map(count).sum()
    }
}

/// The first and last keys of the ordinary codes whose values are within the bounds of `test`.
fn keys_within(codec: &Codec, test: Test) -> [i64; 2] {
    let reserved = codec.reserved();
    let highest = i64::from(reserved.highest);
    let lowest = if reserved.is_by_magnitude() { !highest } else { codec.width().least_code().into() };
    test.within([lowest, highest], &|key| codec.decode(reserved.key(key as u32) as u32))
}
