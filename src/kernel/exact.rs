//! Sums of whole numbers, as integers. While no partial sum can reach 2⁵³, every order of adding gives the same bits.

use super::{Level, Source};
use crate::code::{Code, Unpacked, Width};
use crate::level::vectorized;
use crate::scheme::{AnyKind, Kind};

/// The sum, if `source` has scaled codes of whole numbers that are small enough, and no reserved code but those of the
/// NaNs that it is asked to skip.
pub(super) fn sum(level: Level, source: Source<'_>, skips_nan: bool) -> Option<f64> {
    let Source::Codes(codes, codec) = source else { return None };
    let AnyKind::Scaled(kind) = *codec.kind() else { return None };
    let largest = kind.base.abs() + kind.width().code_count() as f64;
    let is_simple = if skips_nan { codec.reserves_only_nan() } else { !codec.may_have_reserved_codes() };
    if kind.decimals > 0
        || kind.width() == Width::B32
        || !is_simple
        || largest * codes.len() as f64 >= 2f64.powi(53)
    {
        return None;
    }
    let (highest, mut total, mut count) = (kind.highest as u32, 0, 0);
    codes.for_each_run(level, |_, run| {
        let (more, counted) = match run {
            Unpacked::One(codes) => add_ordinary::<_, i16, 128>(level, codes, Code::cut(highest)),
            Unpacked::Two(codes) => add_ordinary::<_, i32, 4096>(level, codes, Code::cut(highest)),
            // These were packed, so they have at most 24 bits.
            Unpacked::Four(codes) => add_ordinary::<_, i32, 128>(level, codes, Code::cut(highest)),
        };
        (total, count) = (total + more, count + counted);
    });
    Some(if count == 0 { -0.0 } else { (total + count * kind.base as i64) as f64 })
}

/// The sum and the number of the codes up to `highest`. A `Wide` can hold the sum of `STEPS` codes.
fn add_ordinary<C, Wide, const STEPS: usize>(level: Level, codes: &[C], highest: C) -> (i64, i64)
where
    C: Code,
    Wide: Code + From<C> + From<bool> + std::ops::AddAssign,
{
    const LANES: usize = 32;
    vectorized!(level, {
        let (steps, rest) = codes.as_chunks::<LANES>();
        // A reserved code is added as `highest`, and taken off again at the end.
        let (mut total, mut reserved) = (0, 0);
        for steps in steps.chunks(STEPS) {
            let [mut sums, mut counts] = [[Wide::default(); LANES]; 2];
            for step in steps {
                for lane in 0..LANES {
                    sums[lane] += Wide::from(step[lane].min(highest));
                    counts[lane] += Wide::from(step[lane] > highest);
                }
            }
            total += sums.iter().map(|&sum| i64::from(sum.into())).sum::<i64>();
            reserved += counts.iter().map(|&count| i64::from(count.into())).sum::<i64>();
        }
        for &code in rest {
            total += i64::from(code.min(highest).into());
            reserved += i64::from(code > highest);
        }
        (total - reserved * i64::from(highest.into()), codes.len() as i64 - reserved)
    })
}
