//! The system's limits on areas, address space and memory.

use std::{fs, thread};

use compact_vec::CompactVec;

use crate::in_child;
use crate::support::process::{alone, status};
use crate::support::*;

fn setting(name: &str) -> usize {
    fs::read_to_string(format!("/proc/sys/vm/{name}")).unwrap().trim().parse().unwrap()
}

/// As [`alone`], for a test that reserves more than the machine has.
fn overcommitted(body: impl FnOnce()) {
    if setting("overcommit_memory") == 2 {
        return eprintln!("skipped: strict accounting charges for all 8 bytes a value");
    }
    alone(body);
}

/// As [`alone`], among so many vectors that all further ones are carved from regions.
fn in_a_crowd(body: impl FnOnce()) {
    let limit = setting("max_map_count");
    if limit > 65_530 {
        return eprintln!("skipped: the limit on areas has been raised to {limit}");
    }
    overcommitted(|| {
        let _crowd: Vec<_> = (0..limit / 4).map(|_| CompactVec::with_capacity(1 << 19)).collect();
        body();
    });
}

fn areas() -> usize {
    fs::read_to_string("/proc/self/maps").unwrap().lines().count()
}

#[track_caller]
fn assert_areas_to_spare() {
    assert!(areas() < setting("max_map_count") / 2, "{}", areas());
    thread::spawn(|| ()).join().unwrap();
}

/// A vector with room for `capacity` values that holds one, which tells it from others.
fn marked(mark: usize, capacity: usize) -> CompactVec {
    let mut vec = CompactVec::with_capacity(capacity);
    vec.push(reading(mark));
    vec
}

pub fn limit_address_space(bytes: f64) {
    let limit = libc::rlimit { rlim_cur: bytes as _, rlim_max: bytes as _ };
    // SAFETY: the pointer is to a valid limit.
    assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_AS, &limit) }, 0);
}

#[test]
fn seventy_thousand_grown_vectors_leave_areas_to_spare() {
    overcommitted(|| {
        let grown = |mark| {
            let mut vec = marked(mark, 16_384);
            vec.reserve(20_000);
            vec
        };
        let vectors: Vec<_> = (0..70_000).map(grown).collect();
        assert_areas_to_spare();
        vectors.iter().enumerate().for_each(|(mark, vec)| assert_compact(vec, &[reading(mark)]));
    });
}

#[test]
fn dropping_every_other_vector_leaves_areas_to_spare() {
    overcommitted(|| {
        let (areas_before, size_before) = (areas(), status("VmSize"));
        // Most are left empty, which spares the test a gigabyte.
        let make =
            |n, capacity| if n % 7 == 0 { marked(n, capacity) } else { CompactVec::with_capacity(capacity) };
        for capacities in [[20_000; 3], [16_384, 70_000, 600_000]] {
            let mut vectors: Vec<_> = (0..140_000).map(|n| make(n, capacities[n % 3])).collect();
            vectors.iter_mut().step_by(2).for_each(|vec| *vec = CompactVec::new());
            assert_areas_to_spare();
            (7..140_000).step_by(14).for_each(|n| assert_compact(&vectors[n], &[reading(n)]));
        }
        assert!(areas() < areas_before + 100, "{}", areas());
        (0..64).map(|n| marked(n, 16_384)).collect::<Vec<_>>().clear();
        assert!(status("VmSize") < size_before + 5e8, "{}", status("VmSize"));
    });
}

#[test]
fn vectors_in_a_crowd_keep_the_saving() {
    in_a_crowd(|| {
        const LEN: usize = 50_000;
        let values = readings(LEN);
        let base = status("VmRSS");
        let bytes_a_value = || (status("VmRSS") - base) / (300 * LEN) as f64;
        let mut vectors: Vec<_> = (0..300).map(|_| CompactVec::from(&values[..])).collect();
        assert!(bytes_a_value() < 4.3, "{}", bytes_a_value());
        vectors.iter().for_each(CompactVec::expand);
        assert!(bytes_a_value() > 7.9 && vectors.iter_mut().all(CompactVec::recompress));
        assert!(bytes_a_value() < 4.3, "{}", bytes_a_value());
        for vec in vectors.iter_mut().step_by(10) {
            vec.reserve(LEN);
            vec.shrink_to_fit();
        }
        vectors.iter().step_by(5).for_each(|vec| assert_compact(vec, &values));
    });
}

#[test]
fn freed_slots_come_back_as_zeros_even_if_locked() {
    in_a_crowd(|| {
        let mut vectors: Vec<_> = (0..200).map(|_| CompactVec::from(readings(20_000))).collect();
        // SAFETY: locking changes no contents. Locked pages cannot be discarded.
        assert_eq!(unsafe { libc::mlock(vectors[1].address().cast(), 4096) }, 0);
        vectors.truncate(1);
        vectors.extend((0..200).map(|_| compact_vec::compact_vec![0.0; 20_000]));
        vectors[1..].iter().for_each(|vec| assert_compact(vec, &[0.0; 20_000]));
    });
}

// Fresh pages do not join the area around them in a child on Linux, where they are only a test of other systems' way.
#[cfg(not(compact_vec_fresh_pages))]
#[test]
fn huge_pages_threads_and_forks_do_not_split_regions() {
    in_a_crowd(|| {
        let values = readings(1_100_000);
        let churn = || {
            let mut vectors: Vec<_> = (0..12).map(|_| CompactVec::from(&values[..])).collect();
            vectors.iter().for_each(CompactVec::expand);
            assert!(vectors.iter_mut().all(CompactVec::recompress));
            vectors
        };
        // Only areas with the flags of ours are counted, as threads bring their own.
        let ours = || fs::read_to_string("/proc/self/smaps").unwrap().matches(" nr nh").count();
        let before = ours();
        let vectors =
            thread::scope(|scope| [scope.spawn(churn), scope.spawn(churn)].map(|t| t.join().unwrap()));
        // Two dozen vectors of this size lie in ten regions.
        assert!(ours() <= before + 10, "{} after {before}", ours());
        in_child(|| {
            let before = ours();
            vectors.iter().flatten().for_each(CompactVec::expand);
            assert!(ours() <= before && vectors[1][5].as_slice() == values);
        });
    });
}

#[test]
fn a_crowd_can_use_nearly_all_of_a_limited_address_space() {
    in_a_crowd(|| {
        let mut vectors = Vec::with_capacity(10_000);
        limit_address_space(status("VmSize") + 1e9);
        loop {
            let mut vec = CompactVec::new();
            if vec.try_reserve_exact(20_000).is_err() {
                break;
            }
            vectors.push(vec);
        }
        let count = vectors.len();
        drop(vectors);
        assert!((9.5e8..1e9).contains(&(count as f64 * 160_000.0)), "{count}");
    });
}

#[test]
fn spares_give_way_when_address_space_runs_out() {
    alone(|| {
        limit_address_space(status("VmSize") + 1e8);
        drop([(); 8].map(|()| marked(0, 1_000_000)));
        assert!(CompactVec::new().try_reserve_exact(11_000_000).is_ok());
    });
}

#[test]
fn room_that_fits_only_as_codes_is_given_and_survives_a_fork() {
    overcommitted(|| {
        let memory = fs::read_to_string("/proc/meminfo").unwrap();
        let totals =
            memory.lines().filter(|line| line.starts_with("MemTotal") || line.starts_with("SwapTotal"));
        let bytes: usize =
            totals.map(|line| 1024 * line.split_whitespace().nth(1).unwrap().parse::<usize>().unwrap()).sum();
        for columns in [1, 20] {
            let vectors: Vec<_> = (0..columns).map(|n| marked(n, bytes / 5 / columns)).collect();
            in_child(|| assert_compact(&vectors[0], &[reading(0)]));
        }
        let mut vec = marked(0, 20_000);
        assert!(vec.try_reserve(bytes / 5).is_ok() && vec.try_reserve(2 * bytes).is_err());
        assert_compact(&vec, &[reading(0)]);
    });
}

#[test]
fn spares_keep_no_region_mapped() {
    overcommitted(|| {
        let size_before = status("VmSize");
        let mut vectors: Vec<_> = (0..40_000).map(|mark| marked(mark, 20_000)).collect();
        fastrand::Rng::with_seed(1).shuffle(&mut vectors);
        drop(vectors);
        assert!(status("VmSize") < size_before + f64::from(70 << 20), "{}", status("VmSize") - size_before);
    });
}
