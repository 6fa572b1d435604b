//! Writing `PackedVec` for `Vec<f64>`, and changing nothing else.

use std::f64::consts::PI;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::thread;

use compact_vec::{CompactVec, Expansion, NA, PackedVec, packed_vec};

use crate::series;
use crate::support::*;

/// An ordinary program, for the type `Doubles` and the macro `doubles!`. It returns every vector that it has made.
macro_rules! program {
    () => {
        pub fn run() -> [Doubles; 5] {
            const N: usize = 150;
            let mut rng = fastrand::Rng::with_seed(9);
            let mut readings = Doubles::new();
            for _ in 0..100_000 {
                readings.push(f64::from(rng.u16(..600) + rng.u16(..400)) / 10.0);
            }

            let mut histogram = doubles![0.0; 1000];
            for i in 0..readings.len() {
                histogram[(readings[i] * 10.0).round() as usize] += 1.0;
            }

            let mut queue = doubles![0.0; readings.len()];
            for i in 1..queue.len() {
                queue[i] = (queue[i - 1] + readings[i].floor() - 52.0).max(0.0);
            }

            let mut distances = doubles![0.0; N * N];
            for i in 0..N * N {
                distances[i] = if i / N == i % N { 0.0 } else { 1.0 + readings[i].floor() };
            }
            for (k, i, j) in (0..N).flat_map(|k| (0..N).flat_map(move |i| (0..N).map(move |j| (k, i, j)))) {
                let through = distances[i * N + k] + distances[k * N + j];
                if through < distances[i * N + j] {
                    distances[i * N + j] = through;
                }
            }

            let mut order: Vec<usize> = (0..readings.len()).collect();
            order.sort_by_key(|&i| (readings[i] * 10.0) as u32);
            let mut sorted: Doubles = order.iter().map(|&i| queue[i]).collect();
            sorted.truncate(sorted.len() - 1);
            sorted.push(sorted.len() as f64);
            [readings, histogram, queue, distances, sorted]
        }
    };
}

#[allow(clippy::needless_range_loop, reason = "indexing is what is tested")]
mod with_vec {
    use std::vec as doubles;
    type Doubles = Vec<f64>;
    program!();
}

mod with_packed_vec {
    use compact_vec::{PackedVec as Doubles, packed_vec as doubles};
    program!();
}

#[test]
fn an_ordinary_program_gives_the_same_bits_in_a_quarter_of_the_memory() {
    let (plain, packed) = (with_vec::run(), with_packed_vec::run());
    plain.iter().zip(&packed).for_each(|(plain, packed)| assert_compact(packed, plain));
    let bytes: usize = packed.iter().map(|vec| vec.memory().resident).sum();
    assert!(4 * bytes <= plain.iter().map(|vec| size_of_val(&vec[..])).sum(), "{bytes}");
}

#[test]
fn arguments_may_borrow_the_vector_as_on_vec() {
    let mut v = packed_vec![1.0, 2.0, 3.0];
    v.set(0, v.get(0).unwrap() + 1.0);
    v.insert(v.len() - 1, v[0]);
    v.resize(v.len() + 1, v[1]);
    v.remove(v.len() - 2);
    v.drain(v.len() - 1..);
    v.reserve(v.len());
    v[0] += v[1];
    assert_compact(&v, &[4.0, 2.0, 2.0]);
    assert_eq!([&v].map(PackedVec::len), [3]);
}

#[test]
fn references_stay_good_until_so_many_are_lent_that_the_vector_expands() {
    for (name, _, value) in series::ALL {
        let values = series::values(value, 60_000);
        let mut vec = PackedVec::from(&values[..]);
        let before = vec.memory().resident;
        let mut lent: Vec<&f64> = (0..1000).map(|n| &vec[n * 60]).collect();
        assert!(vec.has_blocks() && vec.memory().resident <= before + (64 << 10), "{name}");
        lent.extend((0..values.len()).map(|index| &vec[index]));
        let expected = (0..1000).map(|n| values[n * 60]).chain(values.iter().copied());
        assert!(bits(lent.into_iter().copied()) == bits(expected), "{name}");
        if ["clock", "bits"].contains(&name) {
            assert!(
                matches!(vec.expansion(), Some(Expansion::Caller { location, .. }) if location.file() == file!())
            );
        } else if name != "single" {
            vec.truncate(usize::MAX);
            assert!(vec.has_blocks() && vec.memory().resident <= before + 1024, "{name}");
        }
    }
}

#[test]
fn reading_every_value_does_not_expand_while_that_saves_memory() {
    for (len, repeats) in [(5000, 4), (60_000, 4), (200_000, 6)] {
        let values: Vec<f64> = (0..len).map(|n| f64::from(500_000_000 + n / repeats * 7) / 1e4).collect();
        let mut vec = PackedVec::from(&values[..]);
        let before = vec.memory().resident;
        let lent: Vec<&f64> = (0..2 * values.len()).map(|index| &vec[index % values.len()]).collect();
        assert!(bits(lent.into_iter().copied()) == bits(values.repeat(2)));
        assert!(vec.is_compact() && vec.memory().resident <= 7 * values.len(), "{len}");
        vec.truncate(usize::MAX);
        assert!(vec.memory().resident <= before + 1024, "{len}");
    }
}

#[test]
fn reading_and_writing_by_turns_never_expands() {
    let mut values = series::values(series::ALL[0].2, 30_000);
    let mut vec = PackedVec::from(&values[..]);
    for index in 1..values.len() {
        (vec[index - 1], values[index - 1]) = (vec[index], values[index]);
    }
    assert_compact(&vec, &values);
}

#[test]
fn threads_see_a_waiting_write_and_lend_side_by_side() {
    for round in 0..30 {
        let mut values = series::values(series::ALL[round % 6].2, 20_000 + round);
        let mut vec = PackedVec::from(&values[..]);
        (vec[7], values[7]) = (PI, PI);
        let read = |first: usize| {
            let indices = [7].into_iter().chain((first..values.len()).step_by(3));
            let lent: Vec<&f64> = indices.clone().map(|index| &vec[index]).collect();
            assert!(bits(lent.into_iter().copied()) == bits(indices.map(|index| values[index])));
        };
        thread::scope(|scope| (0..3).for_each(|first| _ = scope.spawn(move || read(first))));
        assert_exact(&vec, &values);
    }
}

#[test]
fn a_write_is_seen_after_a_panic_and_by_every_way_out() {
    fn is_as_safe_as_before<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: &T) {}
    let written = || {
        let mut vec = packed_vec![1.0, NA];
        panic_message(|| {
            vec[1] = 5.0;
            panic!("after the write")
        });
        vec
    };
    is_as_safe_as_before(&written());
    assert_compact(&written().clone(), &[1.0, 5.0]);
    assert_compact(&CompactVec::from(written()), &[1.0, 5.0]);
    assert!(
        written().into_iter().eq([1.0, 5.0])
            && written().as_slice() == [1.0, 5.0]
            && written().pop() == Some(5.0)
    );
    let mut vec = written();
    assert!(
        panic_message(|| vec[2] = 1.0).contains("the len is 2")
            && panic_message(|| vec[2]).contains("index is 2")
    );
    assert_compact(&vec, &[1.0, 5.0]);
}

#[test]
fn an_empty_range_does_not_expand_and_a_wrong_one_panics() {
    let mut vec = packed_vec![1.0, 2.0];
    assert!(vec[..0].is_empty() && vec[1..1].is_empty() && vec[2..].is_empty());
    vec[..0].fill(3.0);
    assert_compact(&vec, &[1.0, 2.0]);
    assert!(panic_message(|| vec[3..3].len()).contains("out of range"));
}

#[test]
fn an_expansion_by_a_borrow_does_not_spread() {
    let mut values: Vec<f64> = (0..20_000).map(|n| f64::from(n * n % 90)).collect();
    let mut vec = PackedVec::from(&values[..]);
    let pointer = vec.as_ptr();
    let mut bytes = Vec::new();
    vec.write_to(&mut bytes).unwrap();
    for copy in [
        vec.clone().into(),
        vec.try_clone().unwrap(),
        vec.repeat(1).into(),
        CompactVec::read_from(&bytes[..]).unwrap(),
    ] {
        assert_compact(&copy, &values);
    }
    while vec.len() < vec.capacity() {
        (vec[0], values[0]) = (3.0, 3.0);
        _ = (vec.push(1.0), values.push(1.0));
    }
    assert!(!vec.is_compact() && vec.address() == pointer.cast());
    _ = (vec.push(1.0), values.push(1.0));
    assert_compact(&vec, &values);
}

#[cfg(feature = "serde")]
#[test]
fn serde_compact_keeps_the_stored_form_and_refuses_other_bytes() {
    use compact_vec::{PackedInts, serde_compact};
    use serde_json::value::Serializer;

    let values = series::values(series::ALL[1].2, 50_000);
    let mut json = serde_compact::serialize(&PackedVec::from(&values[..]), Serializer).unwrap();
    let back: PackedVec = serde_compact::deserialize(json.clone()).unwrap();
    assert_compact(&back, &values);
    assert!(back.has_blocks() && json.as_array().unwrap().len() < values.len());
    assert!(serde_compact::deserialize::<PackedInts<u8>, _>(json.clone()).is_err());
    json.as_array_mut().unwrap().push(0.into());
    assert!(
        serde_compact::deserialize::<PackedVec, _>(json).unwrap_err().to_string().contains("other bytes")
    );
}

#[test]
fn try_reserve_does_not_recompress_as_that_could_abort() {
    let mut vec = compact_vec::packed_vec![1.5; 1000];
    vec.as_slice();
    vec.try_reserve(5000).unwrap();
    vec.try_reserve_exact(50_000).unwrap();
    assert_expanded(&vec, &[1.5; 1000]);
}
