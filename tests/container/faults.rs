//! Panics, lying iterators, leaks and impossible sizes.

use std::f64::consts::PI;
use std::mem;

use compact_vec::{CompactVec, compact_vec};

use crate::support::*;

struct Hinting<I>(I, (usize, Option<usize>));

impl<I: Iterator> Iterator for Hinting<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.1
    }
}

#[test]
fn size_hints_are_not_trusted() {
    let mut values = readings(10_000);
    values[5_000] = PI;
    for hint in [(0, None), (0, Some(0)), (1_000, Some(1_000)), (3_000_000, None)] {
        assert_expanded(&Hinting(values.iter().copied(), hint).collect(), &values);
        let short: CompactVec = Hinting(values[..3].iter().copied(), hint).collect();
        assert_compact(&short, &values[..3]);
        assert!(short.memory().resident <= 128 << 10);
    }
}

#[test]
fn a_panic_in_retain_keeps_what_was_not_rejected() {
    let mut vec = compact_vec![1.0, 2.0, 3.0, 4.0];
    panic_message(|| vec.retain(|&value| if value == 3.0 { panic!("three") } else { value != 2.0 }));
    assert_compact(&vec, &[1.0, 3.0, 4.0]);
}

#[test]
fn a_panicking_iterator_leaves_what_it_yielded() {
    for count in [2, 256, 300] {
        let mut values = readings(count);
        values[count - 1] = PI;
        let failing = || values.iter().copied().chain(std::iter::from_fn(|| panic!("no more")));
        let mut vec = compact_vec![7.0, 8.0];
        panic_message(|| vec.extend(failing()));
        assert_expanded(&vec, &[&[7.0, 8.0], &values[..]].concat());

        let mut vec = compact_vec![7.0, 8.0, 9.0];
        panic_message(|| drop(vec.splice(1..2, failing())));
        assert_expanded(&vec, &[&[7.0], &values[..], &[9.0]].concat());

        let (mut vec, mut next) = (compact_vec![7.0; count + 5], failing());
        panic_message(|| vec.map_in_place(|_| next.next().unwrap()));
        assert_expanded(&vec, &[&values[..], &[7.0; 5]].concat());
    }
}

#[test]
fn a_panic_in_a_sort_keeps_every_value() {
    let mut values = readings(500);
    let (mut vec, mut calls) = (CompactVec::from(&values[..]), 0);
    let compare = |a: &f64, b: &f64| {
        calls += 1;
        assert!(calls < 700);
        b.total_cmp(a)
    };
    panic_message(|| vec.sort_by(compare));
    vec.sort_by(f64::total_cmp);
    values.sort_by(f64::total_cmp);
    assert_compact(&vec, &values);
}

#[test]
fn leaked_iterators_leave_a_valid_vector() {
    let values = readings(100);
    let mut vec = CompactVec::from(&values[..]);
    // So few values are read one by one, so the iterator owns no buffer that a leak checker would report.
    let mut drain = vec.drain(10..15);
    assert_eq!(drain.next(), Some(values[10]));
    mem::forget(drain);
    mem::forget(vec.splice(10..20, [PI]));
    assert_compact(&vec, &values);
}

#[test]
fn repeating_a_change_of_room_or_state_changes_no_value() {
    for len in [0, 3, 100, 40_000] {
        let values = readings(len);
        let mut vec = CompactVec::from(&values[..]);
        let address = vec.address();
        vec.reserve(vec.capacity() - len);
        assert_eq!(vec.address(), address);
        for _ in 0..2 {
            vec.expand();
            assert_expanded(&vec, &values);
        }
        for _ in 0..2 {
            assert!(vec.recompress());
            assert_compact(&vec, &values);
        }
        for _ in 0..2 {
            vec.shrink_to_fit();
            assert_compact(&vec, &values);
        }
    }
}

#[test]
fn an_impossible_capacity_is_the_error_or_panic_of_vec() {
    for len in [7, 40_000] {
        let mut values = readings(len);
        let mut vec = CompactVec::from(&values[..]);
        for additional in [usize::MAX, usize::MAX - 6, usize::MAX / 8 + 1, usize::MAX / 16] {
            let expected = values.try_reserve(additional).unwrap_err();
            assert_eq!(vec.try_reserve(additional), Err(expected.clone()));
            assert_eq!(vec.try_reserve_exact(additional), Err(expected));
            assert_eq!(panic_message(|| vec.reserve(additional)), "capacity overflow");
        }
        assert_eq!(panic_message(|| vec.resize(usize::MAX, PI)), "capacity overflow");
        // The largest size that is no overflow: no system has the address space.
        assert!(vec.try_reserve_exact(usize::MAX / 16 - len).is_err());
        assert_compact(&vec, &values);
    }
}

#[test]
fn an_index_out_of_range_panics_and_leaves_the_vector_compact() {
    let attempts: [fn(&mut CompactVec); 15] = [
        |vec| _ = vec.view(..).take(&[0, 1]),
        |vec| _ = vec.view(1..).take(&[usize::MAX]),
        |vec| vec.insert(10, PI),
        |vec| vec.set(10, PI),
        |vec| vec.set(1, 1.0),
        |vec| vec.set_from_slice(1, &[PI]),
        |vec| vec.set_from_slice(usize::MAX, &[PI, PI]),
        |vec| vec.copy_from_slice(&[PI, PI]),
        |vec| _ = vec.remove(1),
        |vec| _ = vec.swap_remove(1),
        |vec| _ = vec.split_off(2),
        |vec| _ = vec.splice(..2, [PI]),
        |vec| vec.swap(0, 1),
        |vec| vec.extend_from_within(..=usize::MAX),
        |vec| vec.for_each_block(2.., |_| ()),
    ];
    for attempt in attempts {
        let mut vec = compact_vec![1.5];
        panic_message(|| attempt(&mut vec));
        assert_compact(&vec, &[1.5]);
    }
}

#[test]
fn a_length_mismatch_names_both_lengths_and_writes_nothing() {
    let (fits, long) = (compact_vec![1.5; 40], compact_vec![1.5; 57]);
    type Attempt<'a> = &'a dyn Fn(&mut [f64]);
    let attempts: [Attempt; 6] = [
        &|out| long.scale_into(2.0, out),
        &|out| fits.add_into(&long, out),
        &|out| long.add_into(&fits, out),
        &|out| CompactVec::linear_combination_into(&[(1.0, &fits), (1.0, &fits), (1.0, &long)], out),
        &|out| long.decode_into(18, out),
        &|out| fits.gather_into(&[0; 57], out),
    ];
    for attempt in attempts {
        let mut out = [7.0; 40];
        let message = panic_message(|| attempt(&mut out));
        assert!(message.contains("40") && message.contains("57"), "{message}");
        assert_eq!(out, [7.0; 40]);
    }
    let mut out = [7.0; 2];
    assert!(panic_message(|| fits.gather_into(&[0, 40], &mut out)).contains("the index is 40"));
    assert_eq!(out, [7.0; 2]);
}

#[test]
fn regrowing_over_old_bytes_gives_the_new_value() {
    for expanded in [false, true] {
        let mut values = readings(100_000);
        let mut vec = CompactVec::from(&values[..]);
        if expanded {
            vec.expand();
        }
        vec.truncate(10);
        vec.resize(100_000, 0.0);
        values[10..].fill(0.0);
        assert_exact(&vec, &values);
        assert_eq!(vec.is_compact(), !expanded);
    }
}

#[test]
fn recompression_spares_codes_that_end_near_a_page_boundary() {
    for page in [4 << 10, 16 << 10, 64 << 10] {
        let boundary = ((128 << 10) + page) / 4;
        for len in boundary - 1..=boundary + 1 {
            let values = readings(len);
            let mut vec = CompactVec::from(&values[..]);
            vec.expand();
            assert!(vec.recompress());
            assert_compact(&vec, &values);
        }
    }
}

#[test]
fn retain_mut_recompresses_as_map_in_place_does() {
    let mut vec = CompactVec::from(readings(5000));
    vec.retain_mut(|value| {
        *value = f64::from(*value as f32);
        true
    });
    assert_compact(&vec, &readings(5000).iter().map(|&value| f64::from(value as f32)).collect::<Vec<f64>>());
}
