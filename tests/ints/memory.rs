//! How much memory is taken, how much work a write causes, and what happens when memory is refused.

use std::collections::TryReserveError;

use compact_vec::PackedInts;
use fastrand::Rng;

use crate::allocator::{measured, refusing_after};
use crate::values::{noise, seconds, station};

const LEN: usize = 100_000;

/// A name, the value at each index, and the most bytes a value that such a column should take.
type Kind = (&'static str, fn(usize) -> i64, f64);

const KINDS: [Kind; 10] = [
    ("a constant", |_| i64::MAX, 0.08),
    ("a regular clock", |index| 1_700_000_000_000_000_123 + 999_999_937 * index as i64, 0.11),
    ("whole seconds in nanoseconds", seconds, 0.42),
    ("the same with gaps", |index| if noise(index) % 9 == 0 { i64::MIN } else { seconds(index) }, 0.53),
    ("the same with a few off the step", |index| seconds(index) + i64::from(index % 2000 == 7), 0.44),
    ("forty far values", station, 0.86),
    ("flags", |index| noise(index) & 1, 0.2),
    ("small codes", |index| noise(index) & 15, 0.58),
    ("mostly zeros", |index| if index % 20 == 3 { noise(index) >> 44 } else { 0 }, 0.4),
    ("random bits", noise, 8.08),
];

fn bytes_a_value<T: compact_vec::Int>(ints: &PackedInts<T>) -> f64 {
    ints.memory().resident as f64 / ints.len() as f64
}

#[test]
fn each_kind_of_column_is_small_however_it_is_made() {
    for (name, value, most) in KINDS {
        let values: Vec<i64> = (0..LEN).map(value).collect();
        let (mut made, usage) = measured(|| PackedInts::from(&values[..]));
        assert_eq!(usage.held, made.memory().resident as isize, "{name}");
        let (collected, usage) = measured(|| PackedInts::from_iter((0..LEN).map(value)));
        assert!(usage.peak as f64 <= 2.3 * most * LEN as f64 + 100_000.0, "{name}: {usage:?}");
        let mut pushed = PackedInts::new();
        values.iter().for_each(|&value| pushed.push(value));
        assert!(made == values && collected == values && pushed == values);
        let sizes = [&made, &collected, &pushed].map(bytes_a_value);
        assert!(sizes[0] <= most && sizes[1] <= most && sizes[2] <= most * 1.05 + 0.03, "{name}: {sizes:?}");

        let rng = &mut Rng::with_seed(1);
        (0..LEN / 1000).for_each(|_| made.set(rng.usize(..LEN), rng.i64(..)));
        assert!(bytes_a_value(&made) <= most * 1.07 + 0.07, "{name}: {}", bytes_a_value(&made));
    }
}

#[test]
fn flags_and_counters_that_are_written_one_by_one_stay_near_their_bits() {
    let (rng, mut flags, mut counts) = (&mut Rng::with_seed(1), PackedInts::new(), PackedInts::new());
    flags.resize(LEN, false);
    counts.resize(LEN, 0_u32);
    for _ in 0..5 * LEN {
        let index = rng.usize(..LEN);
        flags.set(index, rng.bool());
        counts.set(index, counts.get(index).unwrap() + 1);
    }
    assert_eq!(counts.sum(), 5 * LEN as i128);
    let sizes = [bytes_a_value(&flags), bytes_a_value(&counts)];
    assert!(sizes[0] < 0.33 && sizes[1] < 0.8, "{sizes:?}");
}

#[test]
fn a_window_that_slides_holds_no_more_than_its_values() {
    for window in [100, 3000, 50_000] {
        let mut times = PackedInts::new();
        for index in 0..300_000 {
            times.push(seconds(index) + i64::from(index % 500 == 0));
            times.drop_front(times.len().saturating_sub(window));
            assert!(index % 64 != 0 || times.memory().resident < 5000 + window, "{window} at {index}");
        }
        assert_eq!((times.len(), times.last()), (window, Some(seconds(299_999))));
    }
}

/// Building a column again allocates all of it, so the bytes that are allocated show how often that is done.
#[test]
fn the_work_of_a_write_does_not_grow_with_the_length() {
    for value in [seconds, station, |_| 0] {
        for share_in_one_place in [0, 255] {
            let work = [20_000, 640_000].map(|len| {
                let (mut ints, rng) = (PackedInts::from_iter((0..len).map(value)), &mut Rng::with_seed(1));
                let index =
                    |rng: &mut Rng| if rng.u8(..) < share_in_one_place { 5 } else { rng.usize(..len) };
                let ((), usage) = measured(|| (0..len / 4).for_each(|_| ints.set(index(rng), rng.i64(..))));
                assert!(share_in_one_place == 0 || bytes_a_value(&ints) < 1.6, "{}", bytes_a_value(&ints));
                usage.total / (len / 4)
            });
            assert!(work[1] <= 2 * work[0] + 50, "{work:?}");
        }
    }
}

#[test]
fn a_column_whose_values_change_their_kind_takes_a_new_mapping() {
    let mut ints = PackedInts::from_iter((0..5000).map(station));
    ints.extend((0..LEN).map(|index| index as i64));
    assert!(bytes_a_value(&ints) < 0.6, "{}", bytes_a_value(&ints));
    ints.truncate(5000);
    assert!(ints.recompress() && bytes_a_value(&ints) < 1.5 && !ints.recompress());
}

#[test]
fn a_few_values_taken_from_a_column_do_not_keep_its_dictionary() {
    let ints = PackedInts::from_iter((0..LEN).map(|index| noise(noise(index) as usize % 1000)));
    let mask: Vec<bool> = (0..LEN).map(|index| index < 10).collect();
    assert!(bytes_a_value(&ints) < 1.6, "{}", bytes_a_value(&ints));
    assert!(ints.take(&[7; 10]).memory().resident <= 100 && ints.filter(&mask).memory().resident <= 100);
}

#[test]
fn taking_from_a_long_column_does_not_decode_it() {
    let ints = PackedInts::from_iter((0..6 * LEN).map(seconds));
    let indices: Vec<usize> = (0..6 * LEN).map(|index| noise(index) as usize % (6 * LEN)).collect();
    let (taken, usage) = measured(|| ints.take(&indices));
    assert!(taken.iter().eq(indices.into_iter().map(seconds)));
    assert!(usage.peak < usage.held + 100_000, "{usage:?}");
}

#[test]
fn refused_memory_is_an_error_and_loses_nothing() {
    /// Tries `work` with more and more memory until it succeeds.
    fn eventually<R>(mut work: impl FnMut() -> Result<R, TryReserveError>) -> R {
        assert!(refusing_after(0, &mut work).is_err());
        (1..).find_map(|grants| refusing_after(grants, &mut work).ok()).unwrap()
    }
    for value in [seconds, station, noise] {
        let (values, more) = (Vec::from_iter((0..9000).map(value)), Vec::from_iter((0..3000).map(noise)));
        let (ints, other) = (eventually(|| PackedInts::try_from_slice(&values)), PackedInts::from(&more[..]));
        let (indices, mask) = (Vec::from_iter(0..values.len()), vec![true; values.len()]);
        assert!(ints == values && eventually(|| ints.try_clone()) == values);
        assert!(
            eventually(|| ints.try_take(&indices)) == values
                && eventually(|| ints.try_filter(&mask)) == values
        );

        let (mut a, mut b) = (ints.clone(), ints.clone());
        eventually(|| a.try_extend_from_slice(&more).inspect_err(|_| assert!(a == values)));
        eventually(|| b.try_extend_from(&other).inspect_err(|_| assert!(b == values)));
        refusing_after(0, || a.recompress());
        assert!(a == [values, more].concat() && a == b);
    }
}
