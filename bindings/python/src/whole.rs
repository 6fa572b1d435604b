//! Stored doubles that are known to be whole numbers, read as integers.

use compact_vec::CompactSlice;
use fearless_simd::{Level, dispatch};

use crate::BUFFER;

/// 1.5 × 2^52. Adding it to a whole number of a size below `SMALL` leaves that number in the low bits of the sum,
/// which converts many at once on processors that have no such instruction.
const SHIFT: f64 = 6_755_399_441_055_744.0;
const SMALL: f64 = (1_u64 << 51) as f64;
/// Doubles add whole numbers exactly, in any order, while no partial sum reaches this.
const EXACT: f64 = (1_u64 << 53) as f64;
const LANES: usize = 16;

/// Fills `out` with `values`, of which there are as many.
pub fn decode(values: CompactSlice<'_>, out: &mut [i64]) {
    let (level, mut buffer) = (Level::new(), [0.0; BUFFER]);
    for (start, out) in (0..).step_by(BUFFER).zip(out.chunks_mut(BUFFER)) {
        let block = &mut buffer[..out.len()];
        values.decode_into(start, block);
        dispatch!(level, _ => convert(block, out));
    }
}

#[inline(always)]
fn convert(block: &[f64], out: &mut [i64]) {
    let mut large = 0_u64;
    for (place, &value) in out.iter_mut().zip(block) {
        *place = (value + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()).cast_signed();
        large |= u64::from(value.abs() >= SMALL);
    }
    if large != 0 {
        out.iter_mut().zip(block).for_each(|(place, &value)| *place = value as i64);
    }
}

/// The exact sum, or `None` if the values are so large that adding them as doubles might round.
pub fn sum(values: CompactSlice<'_>) -> Option<f64> {
    let (level, mut buffer) = (Level::new(), [0.0; BUFFER]);
    let (mut total, mut total_size) = (0.0, 0.0);
    for start in (0..values.len()).step_by(BUFFER) {
        let block = &mut buffer[..BUFFER.min(values.len() - start)];
        values.decode_into(start, block);
        let (sum, size) = dispatch!(level, _ => sum_and_size(block));
        (total, total_size) = (total + sum, total_size + size);
    }
    (total_size < EXACT).then_some(total)
}

/// The sum of the values, and that of their absolute values.
#[inline(always)]
fn sum_and_size(block: &[f64]) -> (f64, f64) {
    let (rows, rest) = block.as_chunks::<LANES>();
    let (mut sums, mut sizes) = ([0.0; LANES], [0.0; LANES]);
    for row in rows {
        for lane in 0..LANES {
            sums[lane] += row[lane];
            sizes[lane] += row[lane].abs();
        }
    }
    (sums.iter().chain(rest).sum(), sizes.iter().chain(rest).map(|value| value.abs()).sum())
}
