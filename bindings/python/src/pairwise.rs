//! The sum in NumPy's order, which gives NumPy's bits.
//!
//! NumPy halves a run, at a multiple of eight, until it has at most 128 values, and adds those in eight lanes.

use compact_vec::CompactSlice;

use crate::BUFFER;

const LANES: usize = 8;
const LEAF: usize = 128;

/// What `numpy.sum` gives for `values`. With `skip_nan`, each NaN counts as zero, as it does in pandas.
///
/// NumPy before 2.3 sums `run` values at a time in this way, and adds those sums from first to last.
pub fn sum(values: CompactSlice<'_>, skip_nan: bool, run: usize) -> f64 {
    let buffer = &mut [0.0; BUFFER];
    // NumPy starts from +0, so no sum is -0.
    values.chunks(run).fold(0.0, |sum, run| {
        sum + if skip_nan { stored::<true>(run, buffer) } else { stored::<false>(run, buffer) }
    })
}

fn half(len: usize) -> usize {
    len / 2 / LANES * LANES
}

fn stored<const SKIP_NAN: bool>(values: CompactSlice<'_>, buffer: &mut [f64; BUFFER]) -> f64 {
    if let Some(block) = buffer.get_mut(..values.len()) {
        values.decode_into(0, block);
        return decoded::<SKIP_NAN>(block);
    }
    let middle = half(values.len());
    stored::<SKIP_NAN>(values.view(..middle), buffer) + stored::<SKIP_NAN>(values.view(middle..), buffer)
}

fn decoded<const SKIP_NAN: bool>(values: &[f64]) -> f64 {
    if values.len() > LEAF {
        let (left, right) = values.split_at(half(values.len()));
        return decoded::<SKIP_NAN>(left) + decoded::<SKIP_NAN>(right);
    }
    let term = |value: f64| if SKIP_NAN && value.is_nan() { 0.0 } else { value };
    let (rows, rest) = values.as_chunks::<LANES>();
    let mut lanes = [-0.0; LANES];
    for row in rows {
        lanes.iter_mut().zip(row).for_each(|(lane, &value)| *lane += term(value));
    }
    let [a, b, c, d, e, f, g, h] = lanes;
    rest.iter().fold(((a + b) + (c + d)) + ((e + f) + (g + h)), |sum, &value| sum + term(value))
}
