//! Codes of one and two bytes, under `Options::smallest`.

use std::f64::consts::PI;

use compact_vec::{CompactVec, NA, Options, Scheme, SchemeSet};

use crate::support::*;

const SMALLEST: Options = Options::smallest();

fn series(len: usize, value: impl Fn(f64) -> f64, distinct: usize) -> Vec<f64> {
    (0..len).map(|n| value((n.wrapping_mul(7919) % distinct) as f64)).collect()
}

/// The vector of `values` by each way of filling one in bulk.
fn filled(values: &[f64]) -> [CompactVec; 4] {
    let [mut hinted, mut unhinted] = [(); 2].map(|()| CompactVec::with_options(SMALLEST));
    hinted.extend(values);
    unhinted.extend(values.iter().filter(|_| true));
    let mut converted = CompactVec::from(values);
    converted.recompress_with(SMALLEST);
    [from_slice(values, SMALLEST), hinted, unhinted, converted]
}

#[test]
fn each_kind_of_column_gets_its_width_by_every_way_in() {
    const LEN: usize = 300_000;
    let (scaled, dictionary) = (Scheme::SCALED_WITH_BASE, Scheme::DICTIONARY);
    let cases = [
        (series(LEN, |n| 1900.0 + n, 125), 1, scaled),
        (series(LEN, |n| n, 256), 1, scaled),
        (series(LEN, |n| (n - 4000.0) / 100.0, 9000), 2, scaled),
        (series(LEN, |n| (n + 9_950_000.0) / 100.0, 60_000), 2, scaled),
        (series(LEN, |n| 1.7e12 + 8000.0 * n, LEN), 4, scaled),
        (series(LEN, |n| (n + 1.0).ln(), 250), 1, dictionary),
        (series(LEN, |n| 1000.0 * n, 200), 1, dictionary),
        (series(LEN, |n| (n - 32.0) / 1.8, 3000), 2, dictionary),
    ];
    for (values, width, scheme) in cases {
        for (way, mut vec) in filled(&values).into_iter().enumerate() {
            assert_compact(&vec, &values);
            assert_eq!((vec.width(), vec.scheme()), (width, Some(scheme)), "way {way}");
            assert!(vec.memory().resident <= width * LEN + 140_000, "way {way}: {:?}", vec.memory());
            let address = vec.address();
            vec.expand();
            assert_expanded(&vec, &values);
            assert!(vec.recompress() && vec.width() == width && vec.address() == address);
            assert_exact(&vec, &values);
        }
    }
}

#[test]
fn a_late_value_or_an_odd_start_does_not_spoil_the_choice() {
    const LEN: usize = 400_000;
    let mut late = series(LEN, |n| n, 100);
    late[LEN - 3] = 1e6;
    let mut early = series(LEN, |n| n, 100);
    (0..60).for_each(|index| early[index] = PI * index as f64);
    let sorted: Vec<f64> = (0..LEN).map(|n| ((1 + n / 200) as f64).ln()).collect();
    let cycle: Vec<f64> = (0..LEN).map(|n| ((1 + n % 20_000) as f64).ln()).collect();
    for (values, width) in [(late, 1), (early, 1), (sorted, 2), (cycle, 2)] {
        for (way, vec) in filled(&values).iter().enumerate() {
            assert_compact(vec, &values);
            assert_eq!(vec.width(), width, "way {way}");
        }
    }
}

#[test]
fn a_fill_that_widened_to_spare_passes_ends_narrow() {
    const LEN: usize = 200_000;
    let swing = |n: usize| (n * 32_500 / LEN) as f64 * if n.is_multiple_of(2) { 1.0 } else { -1.0 };
    let values: Vec<f64> = (0..LEN).map(|n| 1e5 + swing(n)).collect();
    let mut vec = CompactVec::with_options(SMALLEST.outliers(false));
    vec.extend(&values);
    assert_compact(&vec, &values);
    assert_eq!(vec.width(), 2);
}

#[test]
fn a_special_value_does_not_expand_a_full_dictionary() {
    let mut values = series(300, |n| (n + 2.0).ln(), 120);
    let mut vec = from_slice(&values, SMALLEST);
    assert_eq!(vec.scheme(), Some(Scheme::DICTIONARY));
    for index in 0.. {
        let (mut with_na, mut expected) = (vec.clone(), values.clone());
        with_na.set(299, NA);
        expected[299] = NA;
        assert_compact(&with_na, &expected);

        values[index] = PI + index as f64;
        vec.set(index, values[index]);
        if !vec.is_compact() {
            return assert_expanded(&vec, &values);
        }
    }
}

#[test]
fn values_that_nothing_holds_stay_plain() {
    let values = series(50_000, |n| (n + 2.0).ln(), 50_000);
    filled(&values).iter().for_each(|vec| assert_expanded(vec, &values));
}

#[test]
fn the_special_values_fit_at_every_width() {
    for (mut values, width) in [
        (series(40_000, |n| 1900.0 + n, 125), 1),
        (series(40_000, f64::sqrt, 125), 1),
        (series(40_000, |n| n / 10.0 + 7.0, 20_000), 2),
        (series(40_000, |n| 1.7e12 + 8000.0 * n, 40_000), 4),
    ] {
        let mut vec = from_slice(&values, SMALLEST);
        for (index, special) in SPECIALS.map(f64::from_bits).into_iter().enumerate() {
            values[3 * index] = special;
            vec.set(3 * index, special);
        }
        for vec in [vec, from_slice(&values, SMALLEST)] {
            assert_compact(&vec, &values);
            assert_eq!(vec.width(), width);
        }
    }
}

#[test]
fn writes_widen_in_place_one_width_at_a_time() {
    let mut values = series(200_000, |n| n, 100);
    let mut vec = from_slice(&values, SMALLEST);
    let address = vec.address();
    assert_eq!(vec.width(), 1);
    let stages: [(fn(f64) -> _, _, _); 3] =
        [(|n| 3.0 * n, 1000, 2), (|n| 977.0 * n, 100_000, 4), (|n| PI + n, 150_000, 8)];
    for (value, count, width) in stages {
        let before = vec.width();
        for (index, place) in values[..count].iter_mut().enumerate() {
            *place = value(index as f64);
            vec.set(index, *place);
            assert!([before, width].contains(&vec.width()));
        }
        assert_exact(&vec, &values);
        assert_eq!((vec.width(), vec.address()), (width, address));
    }
}

#[test]
fn a_counter_or_a_drifting_series_stays_compact_as_it_is_pushed() {
    let series: [fn(usize) -> f64; 3] = [
        |n| n as f64,
        |n| (5_000_000 - n as i64 / 8 + (n * 7919 % 50) as i64) as f64 / 100.0,
        |n| 1.7e12 + 1e3 * n as f64,
    ];
    for value in series {
        let values: Vec<f64> = (0..1_000_000).map(value).collect();
        let vec = pushed(&values, SMALLEST);
        assert_compact(&vec, &values);
        assert!(vec.width() == 4 && vec.memory().resident < 4_400_000, "{:?}", vec.memory());
    }
}

#[test]
fn dead_dictionary_entries_are_dropped() {
    const LEN: usize = 20_000;
    let value = |n: usize| ((2 + n / 400) as f64).ln();
    let mut values: Vec<f64> = (0..LEN).map(value).collect();
    let mut vec = from_slice(&values, SMALLEST);
    for n in LEN..50 * LEN {
        values[n % LEN] = value(n);
        vec.set(n % LEN, value(n));
    }
    assert_compact(&vec, &values);
    assert_eq!((vec.width(), vec.scheme()), (1, Some(Scheme::DICTIONARY)));
}

#[test]
fn short_vectors_take_little_more_than_their_codes() {
    for len in [256, 257, 1000, 5000, 16_000, 16_384, 17_000] {
        for (values, width) in [(series(len, |n| n, 100), 1), (series(len, |n| n / 10.0, 50_000), 2)] {
            for (way, vec) in filled(&values).into_iter().chain([pushed(&values, SMALLEST)]).enumerate() {
                assert_compact(&vec, &values);
                let (resident, page) =
                    (vec.memory().resident, if vec.capacity() < 16_384 { 0 } else { 16 << 10 });
                assert!(
                    100 * resident <= 115 * (width * len + page),
                    "way {way}: {resident} for {len} of {width}"
                );
                vec.expand();
                assert_expanded(&vec, &values);
            }
        }
    }
}

#[test]
fn the_defaults_use_no_narrow_scheme() {
    assert_eq!(SchemeSet::ALL.without(SchemeSet::NARROW), SchemeSet::ALL);
    let values = [1.0, NA, 2.0].repeat(1000);
    let mut vec = from_slice(&values, SMALLEST);
    assert!(vec.width() == 1 && vec.recompress_with(Options::new()));
    assert_eq!((vec.width(), vec.scheme(), vec.options()), (4, Some(Scheme::WHOLE), Options::new()));
    assert_exact(&vec, &values);

    let mut vec = from_slice(&[PI; 1000], SMALLEST);
    assert!(vec.width() == 1 && !vec.recompress_with(Options::new()));
    assert_expanded(&vec, &[PI; 1000]);
}

#[test]
fn a_misleading_sample_costs_no_width() {
    // One far value makes the range too long for two bytes, and the others are too many for a dictionary.
    let mut clustered = series(1024, |n| (800_000.0 + 31.0 * n) / 1e5, 233);
    (clustered[0], clustered[1]) = (8.4, 8.9);
    // The first value has eight decimals, at which 32 bits cannot reach the far ends that the sample misses.
    let mut latitudes = series(1458, |n| (300_000_001.0 + 200_003.0 * n) / 1e7, 1458);
    latitudes[0] = 42.852_455_55;
    (1..10).for_each(|n| latitudes[n] = (190_000_001 + n % 2 * 540_000_000 + n) as f64 / 1e7);
    // A twentieth of the values are too far from the rest for any 32-bit codes.
    let mut volumes = series(4000, |n| 1e7 + 1_000_003.0 * n, 4000);
    volumes.iter_mut().step_by(20).for_each(|value| *value += 4.1e9);
    for (values, width, outliers) in [(clustered, 2, 1..=1), (latitudes, 4, 1..=1), (volumes, 4, 150..=200)] {
        let vec = from_slice(&values, SMALLEST);
        assert_compact(&vec, &values);
        assert!(vec.width() == width && outliers.contains(&vec.outlier_count()), "{}", vec.outlier_count());
    }
}

#[test]
fn digits_of_every_size_and_sign_keep_their_bits() {
    let mut rng = fastrand::Rng::with_seed(53);
    for (size, sign) in (30..=54).flat_map(|size| [(size, 1), (size, -1)]) {
        for (power, span) in
            [1.0, 10.0, 1e6].into_iter().flat_map(|power| [3, 201, 60_001, 3 << 30].map(|span| (power, span)))
        {
            let middle: i64 = sign * rng.i64(1 << (size - 1)..1 << size);
            let values: Vec<f64> = (0..300).map(|_| (middle + rng.i64(0..span)) as f64 / power).collect();
            for (options, len) in [(SMALLEST, 300), (Options::packed(), 300), (Options::packed(), 9)] {
                let vec = from_slice(&values[..len], options);
                assert_exact(&vec, &values[..len]);
                assert!(vec.is_compact() || size > 50, "{middle} {span} {power}");
                let negated: Vec<f64> = values[..len].iter().map(|value| -value).collect();
                assert_exact(&vec.map(|value| -value), &negated);
                assert_exact(
                    &CompactVec::read_from(&crate::stored::stored(&vec)[..]).unwrap(),
                    &values[..len],
                );
            }
        }
    }
}
