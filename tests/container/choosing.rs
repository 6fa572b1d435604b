//! Columns of random shapes, at the edges of what the search for codes can handle.

use compact_vec::{CompactVec, NA, Options};
use fastrand::Rng;

use crate::stored::stored;
use crate::support::*;

const SPECIAL: [f64; 7] = [0.0, -0.0, f64::NAN, NA, f64::INFINITY, f64::MAX, 5e-324];

/// `len` values with a random number of decimals, whose digits have a random size and a span near a power of two.
fn cluster(rng: &mut Rng, len: usize) -> Vec<f64> {
    let power = 10f64.powi([0, 0, 1, 2, 7, 12, 18, 19][rng.usize(..8)]);
    let size = 1i64 << rng.u32(..=55);
    let first = [0, size, rng.i64(0..=size)][rng.usize(..3)] * [1, -1][rng.usize(..2)];
    let span = ((1i64 << rng.u32(..=34)) + rng.i64(-13..3)).max(1);
    let convert = [|x| x, |x| x, |x| x * 1.8 + 32.0, |x| f64::from(x as f32)][rng.usize(..4)];
    (0..len).map(|_| convert((first + rng.i64(0..span)) as f64 / power)).collect()
}

#[test]
fn two_clusters_with_special_values_keep_their_bits_however_they_are_stored() {
    let mut compact = 0;
    for seed in 0..600 {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let longest = [40, 2000][rng.usize(..2)];
        let len = rng.usize(1..longest);
        let (mut values, others) = (cluster(rng, len), cluster(rng, len));
        let [odds_of_other, odds_of_special] = [(); 2].map(|()| [u32::MAX, 3, 20, 1000][rng.usize(..4)]);
        for (value, other) in values.iter_mut().zip(others) {
            *value = if rng.u32(..odds_of_other) == 0 { other } else { *value };
            *value = if rng.u32(..odds_of_special) == 0 { SPECIAL[rng.usize(..7)] } else { *value };
        }
        let options = [Options::smallest(), Options::packed()][rng.usize(..2)];
        let mut vec = if rng.bool() { from_slice(&values, options) } else { pushed(&values, options) };
        assert_exact(&vec, &values);
        assert_exact(&vec.map(|x| -x), &values.iter().map(|x| -x).collect::<Vec<f64>>());
        vec.expand();
        compact += usize::from(vec.recompress());
        assert_exact(&CompactVec::read_from(&stored(&vec)[..]).unwrap(), &values);
    }
    assert!(compact > 400, "{compact}");
}
