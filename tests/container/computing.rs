//! Computing new vectors, and what a vector does as it is written over.

use std::f64::consts::PI;

use compact_vec::{CompactSlice, CompactVec, Options, compact_vec};

use crate::stored::stored;
use crate::support::*;

const NARROW: [Options; 2] = [Options::smallest(), Options::packed()];

#[test]
fn map_each_and_zip_map_call_once_for_each_place_in_order() {
    for (options, len) in
        NARROW.into_iter().flat_map(|options| [0, 4, 17, 3000, 70_000].map(|len| (options, len)))
    {
        let (fives, mut calls) = (from_slice(&vec![5.0; len], options), 0.0);
        let mut counted = |x: f64| {
            calls += 1.0;
            x + calls
        };
        let each = fives.map_each(&mut counted);
        let zipped = fives.zip_map(&each, |x, y| counted(x) - y);
        assert_compact(&each, &(0..len).map(|n| 6.0 + n as f64).collect::<Vec<f64>>());
        assert_compact(&zipped, &vec![len as f64; len]);
        assert_eq!((each.options(), zipped.options(), zipped.width()), (options, options, 1));
    }
}

#[test]
fn a_result_has_the_options_of_the_first_operand_that_is_a_vector() {
    let (plain, narrow, default) = ([1.0, 2.0], from_slice(&[1.0, 2.0], NARROW[0]), compact_vec![1.0, 2.0]);
    let options = |a: CompactSlice<'_>, b: CompactSlice<'_>| a.zip_map(b, f64::max).options();
    assert_eq!(options((&plain).into(), narrow.view(..)), NARROW[0]);
    assert_eq!(options(default.view(..), narrow.view(..)), Options::new());
    assert_eq!(options((&plain).into(), (&plain).into()), Options::new());
    let message = panic_message(|| narrow.zip_map(&[1.0; 7], |_, _| unreachable!()));
    assert!(message.contains("2 values and the other 7"), "{message}");
}

#[test]
fn map_runs_once_for_each_distinct_value_of_a_short_vector_too() {
    for len in [4, 16, 64, 65] {
        let (vec, calls) = (from_slice(&[5.0, 7.0].repeat(len)[..len], NARROW[0]), std::cell::Cell::new(0));
        let halves = vec.map(|x| {
            calls.set(calls.get() + 1);
            x / 2.0
        });
        assert_compact(&halves, &[2.5, 3.5].repeat(len)[..len]);
        assert_eq!(calls.get(), 2);
    }
}

#[test]
fn map_in_place_on_narrow_codes_keeps_the_address_and_what_a_panic_left() {
    for (len, stop) in [(100, 50), (100_000, 70_000), (100_000, usize::MAX)] {
        let mut values: Vec<f64> = (0..len).map(|n| f64::from(n % 100)).collect();
        let (mut vec, mut calls) = (from_slice(&values, NARROW[1]), 0);
        let address = vec.address();
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            vec.map_in_place(|x| {
                assert!(calls < stop);
                calls += 1;
                x + 1e12
            });
        }));
        values.iter_mut().take(stop).for_each(|x| *x += 1e12);
        assert_exact(&vec, &values);
        assert!(outcome.is_err() || vec.bits() == 7);
        assert!(vec.address() == address || len < 16_384);
    }
}

#[test]
fn a_rare_value_with_more_decimals_or_far_from_the_rest_is_found() {
    for (options, odd) in
        NARROW.into_iter().flat_map(|options| [0.125, 9e9, PI, -0.0].map(|odd| (options, odd)))
    {
        let mut values: Vec<f64> = (0..100_000).map(|n| f64::from(1 + n * 7919 % 50_000)).collect();
        values[77_777] = odd;
        let vec = from_slice(&values, options);
        assert_compact(&vec, &values);
        assert_eq!(vec.bits(), 16, "{odd}");
    }
}

#[test]
fn reserving_before_each_push_loses_no_saving() {
    let values: Vec<f64> = (0..300_000u64).map(|n| (n * 7919 % 1_000_003 % 200) as f64 / 3.0).collect();
    for piece in [1, 10] {
        let mut vec = CompactVec::with_options(NARROW[0]);
        for values in values.chunks(piece) {
            vec.try_reserve(piece).unwrap();
            if piece == 1 { vec.push(values[0]) } else { vec.extend_from_slice(values) }
        }
        assert_compact(&vec, &values);
        assert_eq!(vec.width(), 1);
    }
}

/// A window of the last values of a series that has one burst of noise, kept as `keep` does it. Returns the vector after
/// four turns of the window from the start of the burst, and checks that the burst expanded it.
fn window_after_a_burst(options: Options, lends: bool, keep: fn(&mut CompactVec, usize, f64)) -> CompactVec {
    const LEN: usize = 20_000;
    let value = |n: usize| if (LEN..LEN + 18_000).contains(&n) { (n as f64).ln() } else { (n % 200) as f64 };
    let mut vec = CompactVec::with_values(options, (0..LEN).map(value));
    for n in LEN..5 * LEN {
        keep(&mut vec, n, value(n));
        if n == LEN + 17_999 {
            assert!(!vec.is_compact());
            assert!(!lends || !vec.as_slice().is_empty());
        }
    }
    assert_exact(&vec, &(4 * LEN..5 * LEN).map(value).collect::<Vec<f64>>());
    vec
}

#[test]
fn a_window_recovers_from_a_burst_unless_it_has_lent_its_doubles() {
    let ways: [fn(&mut CompactVec, usize, f64); 2] = [
        |vec, n, value| vec.set(n % vec.len(), value),
        |vec, n, value| {
            vec.push(value);
            if n % 1000 == 999 {
                vec.drain(..1000);
            }
        },
    ];
    for (options, keep) in NARROW.into_iter().flat_map(|options| ways.map(|keep| (options, keep))) {
        // Blocks would hold the burst without expanding.
        let options = options.blocks(false);
        assert_eq!(window_after_a_burst(options, false, keep).width(), 1);
        assert!(!window_after_a_burst(options, true, keep).is_compact());
    }
}

#[test]
fn expanding_and_recompressing_leave_the_capacity_as_it_was() {
    let mut vec = from_slice(&readings(10), NARROW[0]);
    for _ in 0..100 {
        assert!(vec[0] == reading(0) && vec.recompress());
    }
    assert_eq!(vec.capacity(), 10);
}

#[test]
fn a_copy_of_a_few_values_takes_only_their_outliers() {
    let values: Vec<f64> =
        (0..200_000).map(|n| if n % 20 == 7 { PI + n as f64 } else { reading(n) }).collect();
    let mut vec = from_slice(&values, Options::new().outliers(true));
    vec.truncate(10);
    let copy = vec.clone();
    assert_compact(&copy, &values[..10]);
    assert!(copy.outlier_count() == 1 && copy.memory().resident < 400, "{:?}", copy.memory());
    assert_eq!(stored(&vec).len(), 48 + 10 * 4 + 8);
}

#[test]
fn map_in_place_keeps_a_short_vectors_room_for_literals() {
    // The new values need one literal. With only the room that a new vector has for that, the writes would change the codes.
    let mut values: Vec<f64> = (0..900).map(|n| f64::from(2 + n % 40).ln()).collect();
    let mut vec = from_slice(&values, Options::smallest());
    vec.map_in_place(|_| 2f64.ln());
    values.fill(2f64.ln());
    let table_of = |vec: &CompactVec| (vec.scheme(), vec.outlier_count());
    let before = table_of(&vec);
    for (index, value) in values[..30].iter_mut().enumerate() {
        *value = index as f64;
        vec.set(index, *value);
    }
    assert_compact(&vec, &values);
    assert_eq!(table_of(&vec), before);
}
