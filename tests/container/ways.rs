//! Every way of making a vector from the same values comes to about the same size.

use compact_vec::{CompactVec, NA, Options, Scheme};
use fastrand::Rng;

use crate::support::*;

/// The vector of `values` by each way of making one in bulk.
fn made_in_bulk(values: &[f64], options: Options) -> Vec<(&'static str, CompactVec)> {
    let (sliced, empty) = (from_slice(values, options), || CompactVec::with_options(options));
    let (mut converted, mut viewed) = (CompactVec::from(values), empty());
    converted.expand();
    converted.recompress_with(options);
    viewed.extend_from_view(sliced.view(..));
    let mut ways = vec![
        ("an iterator", CompactVec::with_values(options, values)),
        ("an iterator of unknown length", CompactVec::with_values(options, values.iter().filter(|_| true))),
        ("map", sliced.map(|x| x)),
        ("zip_map", sliced.zip_map(values, |_, y| y)),
        ("recompress", converted),
        ("a view", viewed),
    ];
    ways.push(("a slice", sliced));
    ways
}

/// A column of one of the kinds that a small sample can misjudge.
fn column(rng: &mut Rng, kind: u64) -> Vec<f64> {
    let len = [3000, 20_000, 150_000][rng.usize(..3)];
    let (odds, distinct) = (rng.u32(8..60), rng.u32(10..len / 5));
    let value = |_| match (kind, rng.u32(..odds)) {
        (0, 0) => NA,
        (0, _) => f64::from(rng.u32(..distinct)) / 10.0,
        (1, _) => f64::from(2 + rng.u32(..distinct)).ln(),
        // Amounts with four decimals, of which some are far beyond the reach of 32 bits.
        (2, 0) => rng.u64(..1 << 45) as f64 / 1e4,
        (2, _) => f64::from(rng.u32(..1 << 29)) / 1e4,
        (_, 0) => rng.f64(),
        (_, _) => f64::from(rng.f32()),
    };
    (0..len).map(value).collect()
}

#[test]
fn bulk_comes_within_a_tenth_of_the_best_and_push_within_a_quarter() {
    for seed in 0..24 {
        let (rng, options) =
            (&mut Rng::with_seed(seed), [Options::packed(), Options::smallest()][seed as usize / 4 % 2]);
        let values = column(rng, seed % 4);
        let mut ways = made_in_bulk(&values, options);
        ways.push(("push", pushed(&values, options)));
        let best = ways.iter().map(|(_, vec)| vec.memory().resident).min().unwrap();
        for (way, vec) in ways {
            assert_compact(&vec, &values);
            // A long vector takes whole pages.
            let (percent, page) =
                (if way == "push" { 125 } else { 110 }, if vec.capacity() < 16_384 { 0 } else { 16 << 10 });
            let bytes = vec.memory().resident;
            assert!(
                bytes <= best * percent / 100 + page,
                "seed {seed}, by {way}: {bytes} bytes beside {best}"
            );
        }
    }
}

#[test]
fn more_than_65_536_distinct_values_get_a_dictionary_of_whole_bytes_too() {
    let values: Vec<f64> = (0..400_000).map(|n| f64::from(2 + n % 70_000).ln()).collect();
    let mut vec = CompactVec::with_values(Options::smallest(), values.iter().filter(|_| true));
    assert!(vec.scheme() == Some(Scheme::DICTIONARY) && vec.width() == 4);
    assert_compact(&CompactVec::read_from(&crate::stored::stored(&vec)[..]).unwrap(), &values);
    vec.expand();
    assert!(
        vec.recompress() && vec.scheme() == Some(Scheme::DICTIONARY) && vec.max() == Some(70_001f64.ln())
    );
    assert_exact(&vec, &values);
}
