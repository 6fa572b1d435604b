//! Codes of any number of bits, under `Options::packed`, and `PackedVec`.

use std::f64::consts::PI;

use compact_vec::{CompactSlice, CompactVec, NA, Options, PackedVec, Scheme, compact_vec, packed_vec};

use crate::stored::stored;
use crate::support::*;

/// These tests are of flat codes, where all values have the same bits. Blocks have tests of their own.
const PACKED: Options = Options::packed().blocks(false);

/// `len` values that are spread evenly over the `count` whole numbers from `first`, and include both ends.
fn spread(len: usize, first: f64, count: u64) -> Vec<f64> {
    let mut rng = fastrand::Rng::with_seed(count);
    let digits = [0, count - 1].into_iter().chain(std::iter::repeat_with(|| rng.u64(..count)));
    digits.take(len).map(|digits| first + digits as f64).collect()
}

#[test]
fn a_range_takes_the_bits_that_it_needs_and_survives_each_change_of_state() {
    for (bits, len) in (1..=24).chain([25, 32]).flat_map(|bits| [(bits, 1001), (bits, 40_001)]) {
        let values = spread(len, -3.0, 1 << bits);
        let mut vec = from_slice(&values, PACKED);
        // Fifteen bits would save less than an eighth.
        let expected: usize = if bits == 15 {
            16
        } else if bits > 24 {
            32
        } else {
            bits
        };
        assert_eq!((vec.bits(), vec.width()), (expected, expected.next_power_of_two().div_ceil(8)));
        assert_compact(&vec, &values);
        let (resident, codes) = (vec.memory().resident, (len * expected).div_ceil(8));
        assert!(
            (codes..codes + if len < 16_384 { 4 } else { 64 << 10 }).contains(&resident),
            "{bits}: {resident}"
        );
        assert_eq!(stored(&vec).len(), 48 + codes);
        assert_compact(&CompactVec::read_from(&stored(&vec)[..]).unwrap(), &values);
        vec.expand();
        assert_expanded(&vec, &values);
        assert!(vec.bits() == 64 && vec.recompress());
        assert_eq!(vec.bits(), expected);
        assert_exact(&vec, &values);
    }
}

#[test]
fn indices_that_mostly_rise_take_the_right_codes() {
    for bits in [3, 11, 20] {
        let values = spread(9000, 0.0, 1 << bits);
        let vec = from_slice(&values, PACKED);
        let mut indices: Vec<usize> = (0..8990).filter(|index| index % 7 < 3).collect();
        (indices[100], indices[700]) = (8000, 2);
        let taken = vec.view(5..).take(&indices);
        assert_compact(&taken, &indices.iter().map(|index| values[5 + index]).collect::<Vec<f64>>());
        assert_eq!(taken.bits(), bits);
    }
}

#[test]
fn frequent_outliers_give_way_to_one_more_bit() {
    let far = |n: usize| n.is_multiple_of(4).then_some(4096 + n / 4 % 300 * 13);
    let values: Vec<f64> = (0..60_000).map(|n| far(n).unwrap_or(n * 7919 % 3500) as f64).collect();
    let vec = from_slice(&values, PACKED);
    assert_compact(&vec, &values);
    assert_eq!((vec.bits(), vec.outlier_count()), (13, 0));
}

#[test]
fn finer_values_written_one_by_one_change_the_codes_about_once_for_each_bit() {
    let mut values: Vec<f64> = (0..400_000).map(|n| f64::from(n % 90)).collect();
    let (mut vec, mut changes) = (from_slice(&values, PACKED), 0);
    for n in 0..20_000 {
        let before = (vec.bits(), vec.scheme());
        values[10 * n] = (n * 7919 % 9000) as f64 / 100.0;
        vec.set(10 * n, values[10 * n]);
        changes += usize::from(before != (vec.bits(), vec.scheme()));
    }
    assert_compact(&vec, &values);
    assert!(vec.bits() == 14 && changes <= 8, "{} bits after {changes} changes", vec.bits());
}

#[test]
fn a_special_value_gets_a_code_only_when_it_occurs() {
    let cases: [(&[f64], usize); 5] = [
        (&[0.0, 1.0], 1),
        (&[7.5, f64::NAN], 1),
        (&[0.0, 1.0, NA], 2),
        (&[1.0, 2.0, 3.0, f64::NAN], 2),
        (&[1.0, 2.0, -0.0, NA], 2),
    ];
    for (few, bits) in cases {
        let values = few.repeat(500);
        for vec in [from_slice(&values, PACKED), pushed(&values, PACKED)] {
            assert_compact(&vec, &values);
            assert_eq!((vec.bits(), vec.outlier_count()), (bits, 0), "{few:?}");
        }
    }
}

#[test]
fn every_special_value_can_be_written_at_one_bit() {
    let mut values = spread(20_000, 5.0, 2);
    let mut vec = from_slice(&values, PACKED.outliers(false));
    let address = vec.address();
    for (index, special) in SPECIALS.map(f64::from_bits).into_iter().enumerate() {
        values[33 * index] = special;
        vec.set(33 * index, special);
        assert_compact(&vec, &values);
    }
    assert_eq!((vec.bits(), vec.address()), (4, address));
}

#[test]
fn a_counter_a_drift_and_a_growing_dictionary_stay_near_the_bits_that_they_need() {
    const LEN: usize = 300_000;
    type Series = fn(usize) -> f64;
    let series: [(Series, usize); 3] = [
        (|n| n as f64, 19),
        (|n| (5_000_000 - n as i64 / 80 + (n * 7919 % 50) as i64) as f64 / 100.0, 12),
        (|n| ((2 + n * 7919 % (1 + n / 100)) as f64).ln(), 12),
    ];
    for (value, needed) in series {
        let (values, mut vec, mut changes) =
            ((0..LEN).map(value).collect::<Vec<f64>>(), CompactVec::with_options(PACKED), 0);
        for &value in &values {
            let bits = vec.bits();
            vec.push(value);
            changes += usize::from(vec.bits() != bits);
        }
        assert_compact(&vec, &values);
        assert!(
            (needed..=needed + 1).contains(&vec.bits()) && changes < 60,
            "{} bits, {changes} changes",
            vec.bits()
        );
    }
}

#[test]
fn a_dictionary_may_have_more_than_16_bits() {
    let values: Vec<f64> = (0..700_000).map(|n| f64::from(2 + n % 70_000).ln()).collect();
    let mut vec = from_slice(&values, PACKED);
    assert_eq!((vec.scheme(), vec.bits()), (Some(Scheme::DICTIONARY), 17));
    assert_compact(&CompactVec::read_from(&stored(&vec)[..]).unwrap(), &values);
    assert_eq!(bits([vec.view(..).max().unwrap(), vec.sum()]), bits([70_001f64.ln(), values.iter().sum()]));
    let mut sorted = values;
    sorted.sort_by(f64::total_cmp);
    vec.sort_total();
    assert_compact(&vec, &sorted);
}

#[test]
fn zeros_appended_after_removed_codes_are_zeros() {
    for len in [100, 40_000] {
        let mut values = spread(len, 0.0, 8);
        let mut vec = from_slice(&values, PACKED);
        for kept in [len - 1, 37, 1] {
            vec.truncate(kept);
            vec.resize(len, 0.0);
            values[kept..].fill(0.0);
            assert_compact(&vec, &values);
        }
    }
}

#[test]
fn other_options_keep_nothing_that_only_packing_allows() {
    for values in [[0.0, 1.0, f64::NAN].repeat(99), [spread(999, 1.0, 255), vec![f64::NAN]].concat()] {
        let mut vec = from_slice(&values, PACKED);
        assert!(vec.recompress_with(Options::smallest()) && vec.bits() >= 8);
        assert_eq!(stored(&vec)[4], 1);
        assert_compact(&CompactVec::read_from(&stored(&vec)[..]).unwrap(), &values);
    }
}

#[test]
fn every_way_to_make_a_packed_vec_packs() {
    let values = [1.0, 2.0, 3.0, NA];
    let mut taken = PackedVec::from(values);
    drop(std::mem::take(&mut taken));
    taken.extend(&values);
    let mut reserved = PackedVec::with_capacity(4);
    values.into_iter().for_each(|value| reserved.push(value));
    let mut ways = vec![
        taken,
        reserved,
        packed_vec![1.0, 2.0, 3.0, NA],
        values.into_iter().collect(),
        values.to_vec().into(),
        CompactVec::from(values).into(),
        CompactSlice::from(&values).into(),
        PackedVec::from(values).repeat(2).split_off(4),
    ];
    #[cfg(feature = "rayon")]
    ways.push(rayon::iter::ParallelIterator::collect(CompactSlice::from(&values).par_iter()));
    ways.push(ways[0].clone());
    for (way, vec) in ways.into_iter().enumerate() {
        assert_compact(&vec, &values);
        assert_eq!((vec.options(), vec.bits()), (Options::packed(), 2), "way {way}");
    }
}

#[test]
fn a_packed_vec_converts_in_place_and_has_the_traits_of_a_compact_vec() {
    let vec = packed_vec![PI; 20_000];
    let address = vec.address();
    assert_eq!(PackedVec::from(CompactVec::from(vec)).address(), address);

    let mut vec = packed_vec![1.5, 2.5];
    assert!(
        vec == [1.5, 2.5] && vec![1.5, 2.5] == vec && vec == compact_vec![1.5, 2.5] && vec < packed_vec![2.0]
    );
    assert_eq!((format!("{vec:?}"), Vec::from(vec.clone())), ("[1.5, 2.5]".to_owned(), vec![1.5, 2.5]));
    assert_eq!((&vec).into_iter().chain(vec.clone()).sum::<f64>(), 8.0);
    assert!(vec.is_compact());
    vec[..1][0] = 4.0;
    assert_expanded(&vec, &[4.0, 2.5]);
}

#[cfg(feature = "serde")]
#[test]
fn a_serde_round_trip_stays_packed() {
    let values = spread(3000, 1.0, 12);
    let json = serde_json::to_string(&PackedVec::from(&values[..])).unwrap();
    assert_eq!(json, serde_json::to_string(&values).unwrap());
    let back: PackedVec = serde_json::from_str(&json).unwrap();
    assert_compact(&back, &values);
    assert_eq!(back.bits(), 4);
}
