//! Values that fit no scheme, kept as literals.

use std::f64::consts::PI;

use compact_vec::{CompactVec, NA, Options, Scheme};

use crate::support::*;

const ON: Options = Options::new().outliers(true);

fn odd(n: usize) -> f64 {
    PI + n as f64
}

/// `len` values from `base`, with a distinct outlier at each of `places`.
fn with_outliers(len: usize, base: fn(usize) -> f64, places: impl Iterator<Item = usize>) -> Vec<f64> {
    let mut values: Vec<f64> = (0..len).map(base).collect();
    places.for_each(|place| values[place] = odd(place));
    values
}

#[test]
fn they_are_off_by_default() {
    assert_expanded(&CompactVec::from([1.5, PI]), &[1.5, PI]);
}

#[test]
fn bulk_ways_in_find_a_scheme_wherever_a_full_budget_sits() {
    const LEN: usize = 32_000;
    let bases: [fn(usize) -> f64; 3] =
        [reading, |n| (10_000_001 + 7 * n) as f64 / 100.0, |n| f64::from(0.1 + n as f32)];
    for base in bases {
        for (start, step) in [(0, 1), (LEN - LEN / 16, 1), (LEN / 2, 1), (3, 16)] {
            let mut values = with_outliers(LEN, base, (start..).step_by(step).take(LEN / 16));
            let mut collected = CompactVec::with_options(ON);
            collected.extend(values.iter().filter(|_| true));
            let mut recompressed = pushed(&values, ON);
            recompressed.expand();
            assert!(recompressed.recompress());
            for vec in [from_slice(&values, ON), collected, recompressed] {
                assert_compact(&vec, &values);
                assert_eq!(vec.outlier_count(), LEN / 16);
            }
            values[LEN / 4 + 1] = -PI;
            let mut over = from_slice(&values, ON);
            assert!(!over.recompress());
            assert_expanded(&over, &values);
        }
    }
}

#[test]
fn a_stream_may_begin_with_an_outlier() {
    let bases: [fn(usize) -> f64; 2] = [reading, |n| (10_000_001 + 7 * n) as f64 / 100.0];
    for base in bases {
        let values = with_outliers(20_000, base, (0..20_000).step_by(100));
        let vec = pushed(&values, ON);
        assert_compact(&vec, &values);
        assert!(vec.outlier_count() < 300, "{}", vec.outlier_count());
    }
}

#[test]
fn a_column_of_few_distinct_values_is_compact() {
    let values: Vec<f64> = (0..30_000).map(|n| if n % 50 == 7 { NA } else { odd(n * 13 % 37) }).collect();
    let vec = pushed(&values, ON);
    assert_compact(&vec, &values);
    assert_eq!(vec.outlier_count(), 37);
}

#[test]
fn misrounded_decimals_keep_their_bits() {
    let misrounded = f64::from_bits(0x3F67_9181_9D23_91D6);
    let values: Vec<f64> =
        (0..40_000).map(|n| if n == 2877 { misrounded } else { f64::from(n) / 1e6 }).collect();
    let vec = from_slice(&values, ON);
    assert_compact(&vec, &values);
    assert_eq!((vec.scheme(), vec.outlier_count()), (Some(Scheme::F), 1));
}

#[test]
fn past_the_budget_a_write_expands_and_recompress_drops_the_unused() {
    let mut values = readings(16_000);
    let mut vec = from_slice(&values, ON);
    let lean = vec.memory();
    (0..1000).for_each(|n| vec.set(n, odd(n)));
    assert!(vec.outlier_count() == 1000 && vec.memory().resident > lean.resident + 8000);

    let mut full = vec.clone();
    full.set(2000, odd(0));
    assert!(full.is_compact());
    full.set(2001, odd(2001));
    assert!(!full.is_compact());

    vec.set_from_slice(1, &values[1..1000]);
    values[0] = odd(0);
    assert!(vec.recompress() && vec.outlier_count() == 1);
    assert_compact(&vec, &values);
    vec.set(0, 1.0);
    assert!(vec.recompress() && vec.memory() == lean);
}

#[test]
fn a_ring_with_outliers_keeps_its_scheme() {
    const LEN: usize = 100_000;
    let bases: [(_, fn(usize) -> _); 3] =
        [(ON, reading), (Options::smallest(), reading), (Options::smallest(), |n| (n * 7919 % 9000) as f64)];
    for (options, base) in bases {
        let value = |n: usize| if n % 25 == 7 { odd(n) } else { base(n) };
        let mut values: Vec<f64> = (0..LEN).map(value).collect();
        let mut vec = from_slice(&values, options);
        let state = (vec.scheme(), vec.width());
        for n in LEN..20 * LEN {
            values[n % LEN] = value(n);
            vec.set(n % LEN, value(n));
            assert_eq!((vec.scheme(), vec.width()), state, "write {n}");
        }
        assert_compact(&vec, &values);
        assert!(vec.outlier_count() <= LEN / 12, "{}", vec.outlier_count());
    }
}

#[test]
fn outliers_that_are_overwritten_or_cut_off_are_dropped() {
    for (options, len) in [(ON, 16_000), (ON, 100), (Options::smallest(), 16_000)] {
        let mut values = readings(len);
        let mut vec = from_slice(&values, options);
        let scheme = vec.scheme();
        (0..1_000_000).for_each(|n| vec.set(0, odd(n)));
        values[0] = odd(999_999);
        assert_compact(&vec, &values);
        assert!(vec.outlier_count() <= 1300 && (vec.scheme() == scheme || options != ON));

        (20..60).for_each(|n| vec.set(n, odd(n)));
        vec.truncate(10);
        vec.shrink_to_fit();
        assert_compact(&vec, &values[..10]);
        assert!(vec.outlier_count() == 1 && vec.memory().resident < 400, "{:?}", vec.memory());
    }
}

#[test]
fn a_full_budget_takes_at_most_five_bytes_a_value() {
    for len in [200_000, 262_160, 300_000, 1_000_000] {
        let vec = from_slice(&with_outliers(len, reading, (0..len).step_by(16)), ON);
        let resident = vec.memory().resident;
        assert!(vec.is_compact() && resident <= 5 * len && resident >= 4 * len + len / 2, "{resident}");
    }
}

#[test]
fn a_few_changing_values_are_outliers_and_widen_nothing() {
    for counters in [1, 5] {
        let mut values: Vec<f64> =
            (0..200_000u32).map(|n| f64::from(n.wrapping_mul(0x9E37_79B9) >> 31)).collect();
        let mut vec = from_slice(&values, Options::packed());
        for index in (7..7 + counters).cycle().take(150_000) {
            values[index] += 1.0 + index as f64;
            vec.set(index, values[index]);
        }
        assert_compact(&vec, &values);
        assert!(vec.bits() <= 3 + counters && vec.outlier_count() < 64, "{} bits", vec.bits());
    }
}

#[test]
fn pushing_and_popping_ever_new_values_keeps_the_codes_narrow() {
    let values: Vec<f64> = (0..200_000u32).map(|n| f64::from(n.wrapping_mul(0x9E37_79B9) >> 28)).collect();
    let mut vec = from_slice(&values, Options::packed());
    for value in (1..100_000).map(|n| PI / f64::from(n)) {
        vec.push(value);
        assert_eq!(vec.pop().map(f64::to_bits), Some(value.to_bits()));
    }
    assert_compact(&vec, &values);
    assert!(vec.bits() <= 5, "{} bits", vec.bits());
}

#[test]
fn a_literal_is_replaced_only_when_no_other_place_has_it() {
    for (seed, options) in (0..60).zip([Options::new().outliers(true), Options::packed()].into_iter().cycle())
    {
        let mut rng = fastrand::Rng::with_seed(seed);
        let base = [|n: u32| f64::from(n % 7), |n: u32| f64::from(2 + n % 7).ln()][rng.usize(..2)];
        let mut values: Vec<f64> = (0..2000).map(base).collect();
        let mut vec = from_slice(&values, options);
        for step in 0..600 {
            let [a, b] = [(); 2].map(|()| values.len() - 1 - rng.usize(..6));
            let value = [PI + f64::from(step), PI + f64::from(step), values[b], base(step)][rng.usize(..4)];
            match rng.u8(..40) {
                0 => _ = (vec.swap(a, b), values.swap(a, b)),
                1 => _ = (vec.copy_within(a..=a, b), values.copy_within(a..=a, b)),
                2 => _ = (vec.set_from_slice(a, &[value]), values[a] = value),
                3 => vec = vec.take(&(0..values.len()).collect::<Vec<usize>>()),
                4..10 => _ = (vec.push(value), values.push(value)),
                10..16 => _ = (vec.pop(), values.pop()),
                _ => _ = (vec.set(a, value), values[a] = value),
            }
            let tail = values.len() - 200;
            assert!(
                bits(vec.view(tail..)) == bits(values[tail..].iter().copied()),
                "seed {seed}, step {step}"
            );
        }
        assert_compact(&CompactVec::read_from(&crate::stored::stored(&vec)[..]).unwrap(), &values);
    }
}
