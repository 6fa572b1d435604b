//! Real threads that read vectors while others expand them.

use std::f64::consts::PI;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use compact_vec::{CompactVec, NA, Options};

use crate::support::*;

/// Fails, where a deadlock would hang.
fn within_a_limit(work: impl FnOnce() + Send + 'static) {
    let (done, finished) = mpsc::channel::<()>();
    let worker = thread::spawn(move || {
        let _done = done;
        work();
    });
    assert_ne!(
        finished.recv_timeout(Duration::from_secs(300)),
        Err(mpsc::RecvTimeoutError::Timeout),
        "deadlock"
    );
    worker.join().unwrap();
}

/// Runs each task on a thread of its own, all starting together.
fn together(tasks: &[&(dyn Fn() + Sync)]) {
    let ready = AtomicUsize::new(0);
    thread::scope(|scope| {
        for task in tasks {
            scope.spawn(|| {
                ready.fetch_add(1, Relaxed);
                while ready.load(Relaxed) < tasks.len() {
                    thread::yield_now();
                }
                task();
            });
        }
    });
}

/// Codes of each sort: ordinary, special and outlier. Successive rounds have codes of 32, 8, 16, 7 and 14 bits, and then
/// blocks if the values are enough for that.
fn sample(len: usize, round: usize) -> (Vec<f64>, CompactVec) {
    let ordinary = |n: usize| {
        [reading(n), (n * 7919 % 100) as f64, (n * n % 8999) as f64, n as f64][[0, 1, 2, 1, 2, 3][round % 6]]
    };
    let values: Vec<f64> = (0..len).map(|n| [NA, PI].get(n % 97).copied().unwrap_or(ordinary(n))).collect();
    let options = [Options::new().outliers(true), Options::smallest(), Options::packed()];
    let vec = from_slice(&values, options[(round % 6).div_ceil(2).min(2)]);
    assert!(vec.is_compact() && vec.has_blocks() == (round % 6 == 5 && len > 18_000));
    (values, vec)
}

#[test]
fn stress_get_never_sees_a_half_expanded_element() {
    within_a_limit(|| {
        let samples: Vec<_> = (0..12).map(|round| sample([20_000, 10_000][round / 6], round)).collect();
        for (values, original) in samples.iter().cycle().take(420) {
            let vec = original.clone();
            // The last codes are the first that expansion overwrites.
            let read = || {
                for index in (0..values.len()).rev().step_by(501).cycle() {
                    assert_eq!(vec.get(index).unwrap().to_bits(), values[index].to_bits());
                    if !vec.is_compact() {
                        break;
                    }
                }
            };
            together(&[&read, &|| vec.expand()]);
            assert!(!vec.is_compact());
        }
    });
}

#[test]
fn stress_bulk_readers_beside_several_expanders() {
    within_a_limit(|| {
        for (round, len) in [3, 1000, 40_000].into_iter().cycle().take(150).enumerate() {
            let (values, vec) = sample(len, round / 3);
            let (expected, address) = (bits(values.iter().copied()), vec.address());
            together(&[
                &|| assert!(bits(vec.iter()) == expected),
                &|| assert!(bits(vec.as_slice().iter().copied()) == expected),
                &|| assert!(bits(vec.to_vec()) == expected),
                &|| assert!(bits(vec.clone()) == expected),
                &|| assert!(vec[len - 1].to_bits() == expected[len - 1]),
            ]);
            assert_expanded(&vec, &values);
            assert!(
                vec.address() == address || len < 16_384 && vec.options() != Options::new().outliers(true)
            );
        }
    });
}

#[test]
fn stress_operands_in_any_order_do_not_deadlock() {
    within_a_limit(|| {
        let values = readings(5000);
        let expected = bits(values.iter().map(|value| value + value));
        for _ in 0..300 {
            let [a, b] = [(); 2].map(|()| CompactVec::from(&values[..]));
            let add = |x: &CompactVec, y: &CompactVec| {
                let mut out = vec![0.0; values.len()];
                (0..20).for_each(|_| x.add_into(y, &mut out));
                assert!(bits(out) == expected);
            };
            together(&[&|| add(&a, &b), &|| add(&b, &a), &|| add(&a, &a), &|| a.expand(), &|| b.expand()]);
        }
    });
}

#[test]
fn copy_on_write_copies_only_the_codes() {
    let mut values = readings(100_000);
    let original = Arc::new(CompactVec::from(&values[..]));
    let mut copy = Arc::clone(&original);
    Arc::make_mut(&mut copy).set(0, 7.5);
    assert_compact(&original, &values);
    values[0] = 7.5;
    assert_compact(&copy, &values);
    assert!(copy.memory().resident < 5 * values.len());
}
