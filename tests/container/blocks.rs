//! Vectors that store their values in blocks.

use std::f64::consts::PI;
use std::io::ErrorKind;

use compact_vec::{CompactVec, Comparison, NA, Options, PackedVec};

use crate::series::{self, values};
use crate::stored::stored;
use crate::stored_faults::repair;
use crate::support::*;
use crate::view_actions::COMPARISONS;

const PACKED: Options = Options::packed();

#[track_caller]
fn assert_blocks(vec: &CompactVec, expected: &[f64]) {
    assert_compact(vec, expected);
    assert!(vec.has_blocks(), "{} bits of {:?}", vec.bits(), vec.scheme());
}

#[test]
fn each_kind_of_series_takes_blocks_and_reads_as_its_values() {
    for (name, scheme, value) in series::ALL {
        let values = values(value, 100_000);
        let flat = from_slice(&values, PACKED.blocks(false));
        let collected = CompactVec::with_values(PACKED, values.iter().filter(|_| true));
        for vec in [from_slice(&values, PACKED), collected, pushed(&values, PACKED)] {
            assert_blocks(&vec, &values);
            assert_eq!(vec.scheme(), Some(scheme), "{name}");
            assert!(!flat.has_blocks() && 5 * vec.memory().resident < 4 * flat.memory().resident, "{name}");
            for range in [0..values.len(), 1000..77_777] {
                let (view, plain) = (vec.view(range.clone()), flat.view(range));
                let summary = |view: compact_vec::CompactSlice<'_>| {
                    let mut mask = vec![false; view.len()];
                    view.compare_into(Comparison::Less, values[50_000], &mut mask);
                    (bits(view.min().into_iter().chain(view.max())), computed([view.sum_skip_nan()]), mask)
                };
                assert!(summary(view) == summary(plain), "{name}");
            }
        }
    }
}

#[test]
fn blocks_give_the_comparisons_and_extremes_of_their_values() {
    for (name, _, value) in series::ALL {
        let mut values = values(value, 60_000);
        // Some blocks have no missing value, some have nothing else, and some have a few values among missing ones.
        (10_000..20_000).for_each(|n| values[n] = value(n as f64));
        (20_000..25_000).filter(|&n| n > 24_000 || n % 100 > 0).for_each(|n| values[n] = NA);
        let mut vec = from_slice(&values, PACKED);
        assert_blocks(&vec, &values);
        // A dictionary takes this as an entry that is out of order.
        values[30_000] = values[100].midpoint(values[40_000]);
        vec.set(30_000, values[30_000]);
        let present = [0, 15_000, 22_000, 22_100, 30_000, 59_999].map(|index| values[index]);
        let others = [NA, 0.0, -0.0, f64::INFINITY, f64::NEG_INFINITY, present[1].next_up()];
        let (view, plain) = (vec.view(77..59_990), &values[77..59_990]);
        let mut mask = vec![false; plain.len()];
        for number in present.into_iter().chain(others) {
            for (comparison, operator) in COMPARISONS {
                view.compare_into(comparison, number, &mut mask);
                let expected = plain.iter().map(|value| operator(value, &number));
                assert!(mask.iter().copied().eq(expected), "{name}: {comparison:?} {number}");
            }
        }
        for range in [0..plain.len(), 9_950..19_900, 20_100..23_000, 24_000..24_900, 21_111..21_150] {
            let (view, numbers) =
                (view.view(range.clone()), plain[range].iter().copied().filter(|x| !x.is_nan()));
            let expected = [numbers.clone().min_by(f64::total_cmp), numbers.max_by(f64::total_cmp)];
            assert_eq!([view.min(), view.max()].map(bits), expected.map(bits), "{name}");
        }
        assert_eq!(view.count_nan(), plain.iter().filter(|value| value.is_nan()).count(), "{name}");
    }
}

#[test]
fn a_dictionary_that_has_grown_out_of_order_is_sorted_by_a_review() {
    let value = |n: usize| match n {
        // These fill whole blocks, with one value or with that and a few missing ones.
        50_000..53_000 => PI,
        53_000..56_000 => [PI, NA][usize::from(n.is_multiple_of(40))],
        _ if n.is_multiple_of(1013) => [NA, f64::NAN, -0.0][n % 3],
        _ => PI * (1.0 + (n / 300 * 37 % 700 + n * n % 5) as f64) / 7.0,
    };
    let mut values: Vec<f64> = (0..200_000).map(value).collect();
    let mut vec = from_slice(&values[..70_000], PACKED);
    vec.extend_from_slice(&values[70_000..]);
    // The entries that only the dropped values had are dead.
    values.truncate(150_000);
    vec.truncate(150_000);
    assert_blocks(&vec, &values);
    assert!(vec.recompress());
    assert_blocks(&vec, &values);
    assert_eq!(vec.scheme(), Some(compact_vec::Scheme::DICTIONARY));
    assert!(stored(&vec) == stored(&from_slice(&values, PACKED)));
}

#[test]
fn both_zeros_keep_their_order_in_a_dictionary_that_was_saved() {
    // Zero is the last entry, so the -0 that is written later comes just after it.
    let value = |n: usize| 0.0 - PI * ((n / 200 + 1) % 90 + n * n % 3) as f64 / 7.0;
    let mut values: Vec<f64> = (0..100_000).map(|n| if n == 5 { NA } else { value(n) }).collect();
    let mut vec = from_slice(&values, PACKED);
    for index in (0..values.len()).step_by(256) {
        values[index] = -0.0;
        vec.set(index, -0.0);
    }
    let loaded = CompactVec::read_from(&stored(&vec)[..]).unwrap();
    assert_blocks(&loaded, &values);
    assert_eq!((loaded.scheme(), bits(loaded.max())), (Some(compact_vec::Scheme::DICTIONARY), bits([0.0])));
}

#[test]
fn only_options_that_allow_blocks_take_them() {
    let values = values(series::ALL[2].2, 50_000);
    for (options, allows) in [(Options::new(), false), (Options::smallest(), false), (PACKED, true)] {
        for (options, allows) in [(options, allows), (options.blocks(!allows), !allows)] {
            let vec = from_slice(&values, options);
            let loaded = CompactVec::read_from(&stored(&vec)[..]).unwrap();
            assert_exact(&loaded, &values);
            assert_eq!((vec.has_blocks(), loaded.has_blocks(), loaded.options()), (allows, allows, options));
        }
    }
}

#[test]
fn expansion_fills_the_reservation_and_frees_the_blocks() {
    let values = values(series::ALL[0].2, 1 << 17);
    let mut vec = from_slice(&values, PACKED);
    let address = vec.address();
    assert_blocks(&vec, &values);
    vec.expand();
    assert_expanded(&vec, &values);
    assert_eq!((vec.memory().resident, vec.address()), (8 << 17, address));
    assert!(vec.recompress() && vec.address() == address);
    assert_blocks(&vec, &values);
}

#[test]
fn a_write_changes_one_block_until_the_rule_suits_none() {
    let mut values = values(series::ALL[0].2, 60_000);
    let mut vec = from_slice(&values, PACKED);
    let before = vec.memory().resident;
    for index in (0..values.len()).step_by(1000) {
        values[index] = PI * index as f64;
        vec.set(index, values[index]);
    }
    assert_blocks(&vec, &values);
    assert!(vec.memory().resident < before + before / 4);
    let mut rng = fastrand::Rng::with_seed(3);
    for index in (0..values.len()).cycle().take(5 * values.len()) {
        values[index] = f64::from_bits(rng.u64(..));
        vec.set(index, values[index]);
    }
    assert_expanded(&vec, &values);
}

#[test]
fn the_few_values_that_a_rule_cannot_hold_are_stored_all_the_same() {
    for odd in [1 << 56, (1 << 56) + (1 << 63), (1 << 56) - 9].map(f64::from_bits) {
        for (_, _, value) in series::ALL {
            let mut values = values(value, 40_000);
            let mut vec = from_slice(&values, PACKED);
            values[4321] = odd;
            vec.set(4321, odd);
            assert_exact(&vec, &values);
            assert_exact(&from_slice(&values, PACKED), &values);
            vec.recompress();
            assert_exact(&vec, &values);
        }
    }
}

#[test]
fn a_sort_that_panics_leaves_every_value_compact() {
    let mut values = values(series::ALL[0].2, 20_000);
    let mut vec = PackedVec::from(&values[..]);
    panic_message(|| vec.sort_by(|_, _| panic!("no order")));
    assert!(vec.is_compact());
    vec.sort_total();
    values.sort_by(f64::total_cmp);
    assert_blocks(&vec, &values);
}

const FILES: [&[u8]; 6] = [
    include_bytes!("../format-3/clock.cvf"),
    include_bytes!("../format-3/hours.cvf"),
    include_bytes!("../format-3/sparse.cvf"),
    include_bytes!("../format-3/single.cvf"),
    include_bytes!("../format-3/dictionary.cvf"),
    include_bytes!("../format-3/bits.cvf"),
];

#[test]
fn the_files_of_version_3_open_whole() {
    for ((name, scheme, value), bytes) in series::ALL.into_iter().zip(FILES) {
        let vec = CompactVec::read_from(bytes).unwrap();
        assert_blocks(&vec, &values(value, 3000));
        assert_eq!((bytes[4], vec.scheme(), vec.options()), (3, Some(scheme), PACKED), "{name}");
        assert!(stored(&vec) == bytes, "{name}");
    }
}

#[test]
fn a_damaged_file_is_an_error_and_a_forged_one_does_no_harm() {
    for file in FILES {
        for at in (0..file.len()).filter(|at| *at < 120 || at % 13 == 0) {
            assert_eq!(CompactVec::read_from(&file[..at]).unwrap_err().kind(), ErrorKind::UnexpectedEof);
            let mut bytes = file.to_vec();
            bytes[at] ^= 1 << (at % 8);
            assert!(CompactVec::read_from(&bytes[..]).is_err());
            repair(&mut bytes);
            if let Ok(vec) = CompactVec::read_from(&bytes[..]) {
                let values = vec.to_vec();
                assert_exact(&vec, &values);
                let plain = compact_vec::CompactSlice::from(&values);
                assert_eq!([vec.min(), vec.max()].map(bits), [plain.min(), plain.max()].map(bits));
            }
        }
        let mut endless = file.to_vec();
        endless[8..16].copy_from_slice(&(1u64 << 40).to_le_bytes());
        repair(&mut endless);
        assert_ne!(CompactVec::read_from(&endless[..]).unwrap_err().kind(), ErrorKind::OutOfMemory);
    }
}

#[test]
fn the_writer_may_expand_blocks_midway() {
    struct Expanding<'a>(&'a CompactVec, Vec<u8>);
    impl std::io::Write for Expanding<'_> {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            self.0.expand();
            self.1.write(bytes)
        }

        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    for (_, _, value) in series::ALL {
        let values = values(value, 70_000);
        let vec = from_slice(&values, PACKED);
        let mut out = Expanding(&vec, Vec::new());
        vec.write_to(&mut out).unwrap();
        assert_blocks(&CompactVec::read_from(&out.1[..]).unwrap(), &values);
    }
}

#[test]
fn map_runs_once_for_each_distinct_value_of_blocks() {
    let odd = |n: usize| [NA, -0.0, 1e300, f64::NAN, 0.1 + 0.2][n % 5];
    let value = |n: usize| if n.is_multiple_of(997) { odd(n) } else { (n / 50 + n * 7 % 5) as f64 / 10.0 };
    let values: Vec<f64> = (0..100_000).map(value).collect();
    let vec = PackedVec::from(&values[..]);
    assert_blocks(&vec, &values);
    type Function = fn(f64) -> f64;
    let functions: [(Function, bool); 3] =
        [(|x| x / 7.0, true), (|x| -x, true), (|x| f64::from(x.to_bits() % 3 == 0), false)];
    for ((f, has_blocks), range) in functions.into_iter().flat_map(|f| [(f, 0..100_000), (f, 333..99_001)]) {
        let calls = std::cell::Cell::new(0);
        let mapped = vec.view(range.clone()).map(|x| (calls.set(calls.get() + 1), f(x)).1);
        assert_compact(&mapped, &values[range.clone()].iter().map(|&x| f(x)).collect::<Vec<f64>>());
        let distinct: std::collections::HashSet<u64> =
            values[range].iter().map(|value| value.to_bits()).collect();
        assert_eq!((calls.get(), mapped.has_blocks()), (distinct.len(), has_blocks));
    }
    // The function may expand the vector.
    let negated = vec.map(|x| (vec.as_slice(), -x).1);
    assert_blocks(&negated, &values.iter().map(|x| -x).collect::<Vec<f64>>());
}
