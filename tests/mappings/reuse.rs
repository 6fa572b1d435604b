//! Dropped mappings that are kept for the next vector.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use compact_vec::{CompactVec, compact_vec};

use crate::in_child;
use crate::support::process::{alone, status};
use crate::support::*;

#[test]
fn spares_occupy_at_most_32_mebibytes() {
    alone(|| {
        let values = readings(1_000_000);
        let (resident, size) = (status("VmRSS"), status("VmSize"));
        for len in [20_000, 300_000, 1_000_000] {
            let vectors: Vec<_> = (0..16_000_000 / len).map(|_| CompactVec::from(&values[..len])).collect();
            vectors.iter().step_by(2).for_each(CompactVec::expand);
            drop(vectors);
            assert!(status("VmRSS") - resident < f64::from(34 << 20), "{}", status("VmRSS") - resident);
            assert!(status("VmSize") - size < f64::from(66 << 20), "{}", status("VmSize") - size);
        }
    });
}

#[test]
fn a_dropped_vector_never_shows_through() {
    for len in [20_000, 100_000] {
        drop(CompactVec::from(readings(len)));
        assert_compact(&compact_vec![0.0; len], &vec![0.0; len]);
        let mut vec = CompactVec::from(readings(len - 10));
        vec.truncate(1);
        vec.resize(len, 0.0);
        assert_compact(&vec, &[vec![reading(0)], vec![0.0; len - 1]].concat());
    }
}

#[test]
fn a_child_can_make_vectors_whatever_other_threads_were_doing() {
    alone(|| {
        let (values, done) = (readings(20_000), AtomicBool::new(false));
        let kept = CompactVec::from(&values[..]);
        thread::scope(|scope| {
            for _ in 0..2 {
                scope.spawn(|| {
                    while !done.load(Ordering::Relaxed) {
                        CompactVec::with_capacity(20_000).push(1.5);
                    }
                });
            }
            let forks = scope.spawn(|| (0..300).for_each(|_| in_child(|| assert!(kept.clone() == values))));
            let outcome = forks.join();
            done.store(true, Ordering::Relaxed);
            outcome.unwrap();
        });
    });
}

#[test]
fn release_spares_gives_back_what_loading_left() {
    alone(|| {
        let mut bytes = Vec::new();
        CompactVec::from(readings(4_000_000)).write_to(&mut bytes).unwrap();
        compact_vec::release_spares();
        let before = status("VmRSS");
        let loaded = CompactVec::read_from(&bytes[..]).unwrap();
        drop(loaded.clone());
        compact_vec::release_spares();
        assert!(
            status("VmRSS") - before < 1.1 * loaded.memory().resident as f64,
            "{}",
            status("VmRSS") - before
        );
    });
}
