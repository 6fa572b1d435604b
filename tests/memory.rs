//! Memory as the operating system and the allocator count it.
#![cfg(target_os = "linux")]
#![allow(unsafe_code, reason = "a counting allocator, and system calls that set limits")]

mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::f64::consts::PI;
use std::fs;

use compact_vec::{CompactVec, Options, Scheme};
use support::process::{alone, status};
use support::*;

struct Counting;

thread_local!(static ALLOCATED: Cell<usize> = const { Cell::new(0) });

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get().wrapping_add(layout.size()));
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocated_by(work: impl FnOnce()) -> usize {
    let before = ALLOCATED.get();
    work();
    ALLOCATED.get() - before
}

fn is_readings(vec: &CompactVec, len: usize) -> bool {
    vec.iter().map(f64::to_bits).eq((0..len).map(|index| reading(index).to_bits()))
}

fn twenty_million(build: fn(usize) -> CompactVec) {
    const LEN: usize = 20_000_000;
    let base = status("VmRSS");
    let share = |field: &str| (status(field) - base) / (8 * LEN) as f64;
    let agrees =
        |vec: &CompactVec| (vec.memory().resident as f64 / (8 * LEN) as f64 - share("VmRSS")).abs() < 0.02;

    let mut vec = build(LEN);
    assert!(vec.is_compact() && share("VmHWM") <= 0.52 && agrees(&vec), "{}", share("VmHWM"));
    let address = vec.address();
    assert_eq!(allocated_by(|| vec.set(5, PI)), 0);
    assert!(!vec.is_compact() && share("VmHWM") <= 1.03 && agrees(&vec), "{}", share("VmHWM"));
    vec.set(5, reading(5));
    assert!(vec.recompress() && share("VmRSS") <= 0.52 && agrees(&vec), "{}", share("VmRSS"));
    assert_eq!(allocated_by(|| vec.expand()), 0);
    assert!(share("VmHWM") <= 1.03 && vec.address() == address && is_readings(&vec, LEN));

    vec.truncate(LEN / 10);
    vec.shrink_to_fit();
    assert!(share("VmRSS") <= 0.12 && agrees(&vec) && is_readings(&vec, LEN / 10));
}

#[test]
fn twenty_million_collected_values_take_half() {
    alone(|| twenty_million(|len| (0..len).map(reading).collect()));
}

// Without mremap, growth holds the old and the new codes for a moment.
#[cfg(not(compact_vec_no_mremap))]
#[test]
fn twenty_million_pushed_values_take_half() {
    alone(|| {
        twenty_million(|len| {
            let mut vec = CompactVec::new();
            (0..len).for_each(|index| vec.push(reading(index)));
            vec
        });
    });
}

#[test]
fn building_from_a_slice_and_cloning_make_no_full_size_copy() {
    alone(|| {
        let values = readings(10_000_000);
        let base = status("VmRSS");
        let vec = CompactVec::from(&values[..]);
        let copy = vec.clone();
        assert!(status("VmHWM") - base <= 2.0 * 0.52 * 8e7);
        assert_compact(&copy, &values);
    });
}

#[test]
fn outliers_at_full_budget_take_five_bytes_a_value() {
    alone(|| {
        const LEN: usize = 8_000_000;
        // This leaves out the pages of the program itself, which are read in as it runs.
        let base = status("RssAnon");
        let mut vec = CompactVec::with_options(Options::new().outliers(true));
        vec.extend((0..LEN).map(|index| if index % 16 == 15 { PI + index as f64 } else { reading(index) }));
        assert_eq!(vec.outlier_count(), LEN / 16);
        assert!(vec.memory().resident <= 5 * LEN);
        let each = (status("RssAnon") - base) / LEN as f64;
        assert!(each <= 5.1, "{each}");
    });
}

// Without mremap, growth holds the old and the new codes for a moment.
#[cfg(not(compact_vec_no_mremap))]
#[test]
fn narrow_codes_are_never_held_at_full_size() {
    alone(|| {
        const LEN: usize = 16_000_000;
        let base = status("VmRSS");
        let peak = || (status("VmHWM") - base) / LEN as f64;
        let mut vec = CompactVec::with_options(Options::smallest());
        vec.extend((0..LEN).filter(|_| true).map(|index| (1 + index * 7 % 200) as f64));
        vec.sort_total();
        assert_eq!(vec.view(..).kth_smallest(0), Some(1.0));
        assert!(vec.width() == 1 && vec.recompress() && peak() <= 1.3, "{}", peak());
        let logs = vec.map(f64::ln);
        assert!(logs.width() == 1 && peak() <= 2.4, "{}", peak());
    });
}

#[cfg(not(compact_vec_no_mremap))]
#[test]
fn writing_and_reading_stream() {
    alone(|| {
        const LEN: usize = 16_000_000;
        let vec: CompactVec = (0..LEN).map(reading).collect();
        let ((input, output), base) = (std::io::pipe().unwrap(), status("VmRSS"));
        let loaded = std::thread::scope(|scope| {
            scope.spawn(|| vec.write_to(output).unwrap());
            CompactVec::read_from(input).unwrap()
        });
        assert!(status("VmHWM") - base <= 1.05 * (4 * LEN) as f64, "{}", status("VmHWM") - base);
        assert!(vec.is_compact() && loaded.is_compact() && is_readings(&loaded, LEN));
    });
}

#[test]
fn with_no_room_for_its_designed_scheme_a_vector_loads_expanded() {
    alone(|| {
        let design = |n: u32| {
            compact_vec::Design::from_values([PI + f64::from(n) / 3.0]).unwrap().index_bits(n % 8, n / 8, 0)
        };
        (0..32).for_each(|n| _ = design(n).build().unwrap().register().unwrap());
        let vec = CompactVec::read_from(&include_bytes!("format-1/designed.cvf")[..]).unwrap();
        assert!(!vec.is_compact() && vec.get(9) == Some(10.0 / 11.0) && vec.last() == Some(-1e300));
    });
}

#[test]
fn outliers_at_the_front_of_a_known_length_cause_no_expansion_on_the_way() {
    alone(|| {
        const LEN: usize = 4_000_000;
        let value = |n: usize| if n < LEN / 24 { PI + n as f64 } else { 1.7e12 + 500.0 * n as f64 };
        let (base, mut vec) = (status("VmRSS"), CompactVec::with_options(Options::smallest()));
        vec.extend((0..LEN).map(value));
        let peak = (status("VmHWM") - base) / LEN as f64;
        // Much of it is the tables of outliers of the codecs that were tried.
        assert!(vec.width() == 4 && peak < 7.8, "{peak}");
        assert!(vec.iter().map(f64::to_bits).eq((0..LEN).map(|n| value(n).to_bits())));
    });
}

#[test]
fn sorting_and_selecting_make_no_full_size_copy() {
    alone(|| {
        const LEN: usize = 4_000_000;
        let base = status("VmRSS");
        let mut vec: CompactVec = (0..LEN).map(reading).collect();
        let median = vec.view(..).kth_smallest(LEN / 2);
        vec.sort_total();
        assert!(vec.is_compact() && vec.get(LEN / 2) == median);
        assert!(status("VmHWM") - base <= 5.0 * LEN as f64, "{}", (status("VmHWM") - base) / LEN as f64);
    });
}

#[test]
fn zeros_take_no_memory_until_they_are_written() {
    alone(|| {
        let base = status("VmRSS");
        let vec = compact_vec::compact_vec![0.0; 100_000_000];
        assert!(status("VmHWM") - base < f64::from(4 << 20) && vec.last() == Some(0.0) && vec.is_compact());
    });
}

#[test]
fn a_splice_of_equal_length_does_not_touch_the_tail() {
    alone(|| {
        let mut vec = compact_vec::compact_vec![0.0; 4_000_000];
        let base = status("VmRSS");
        assert_eq!(vec.splice(0..1, [2.0]).collect::<Vec<f64>>(), [0.0]);
        assert!(
            status("VmHWM") - base < f64::from(4 << 20) && vec.starts_with(&[2.0, 0.0]) && vec.is_compact()
        );
    });
}

#[test]
fn many_short_vectors_take_little_memory() {
    fn taken_by<T>(count: usize, make: impl Fn() -> T) -> f64 {
        let base = status("VmRSS");
        std::mem::forget(std::hint::black_box((0..count).map(|_| make()).collect::<Vec<T>>()));
        status("VmRSS") - base
    }
    alone(|| {
        let five = readings(5);
        let ratio =
            taken_by(1_000_000, || CompactVec::from(&five[..])) / taken_by(1_000_000, || five.clone());
        assert!(ratio <= 2.0, "{ratio}");
        let years: Vec<f64> = (0..1000).map(|n| f64::from(1900 + n % 120)).collect();
        let each = taken_by(20_000, || from_slice(&years, Options::smallest())) / 20_000.0;
        assert!(each <= 1150.0 + size_of::<CompactVec>() as f64, "{each}");
    });
}

#[cfg(feature = "csv")]
fn read_within_bounds(rows: usize, columns: usize) {
    use std::io::{BufWriter, Write};
    let (input, output) = std::io::pipe().unwrap();
    let data = std::thread::scope(|scope| {
        scope.spawn(|| {
            let mut output = BufWriter::new(output);
            let row = ["12.25,".repeat(columns - 1), "0.1\n".to_owned()].concat();
            (0..rows).for_each(|_| output.write_all(row.as_bytes()).unwrap());
        });
        compact_vec::text::ReadOptions::new().read(input).unwrap()
    });
    let vectors = || data.columns.iter().map(|column| column.values.as_ref().unwrap());
    assert!(vectors().all(|vec| vec.is_compact() && vec.len() == rows) && vectors().count() == columns);
    let resident: usize = vectors().map(|vec| vec.memory().resident).sum();
    assert!(
        status("VmHWM") <= f64::from(16 << 20) + 1.15 * resident as f64,
        "{} {resident}",
        status("VmHWM")
    );
}

#[cfg(all(feature = "csv", not(compact_vec_no_mremap)))]
#[test]
fn reading_a_long_file_peaks_near_its_vectors() {
    alone(|| read_within_bounds(4_200_000, 3));
}

#[cfg(feature = "csv")]
#[test]
fn reading_a_wide_file_peaks_near_its_vectors() {
    alone(|| read_within_bounds(17_000, 500));
}

#[cfg(feature = "csv")]
#[test]
fn reading_a_wide_and_short_file_peaks_near_its_vectors() {
    alone(|| read_within_bounds(1030, 5000));
}

#[test]
fn common_data_builds_no_table() {
    alone(|| {
        let mut vec = CompactVec::with_capacity(1_000_000);
        assert!(allocated_by(|| vec.extend((0..1_000_000).map(|n| f64::from(n) / 100.0))) < 1024);
        assert_eq!(vec.scheme(), Some(Scheme::B));
        assert_eq!(allocated_by(|| vec.set(0, PI)), 0);
    });
}

#[test]
fn a_million_short_vectors_need_few_mappings() {
    alone(|| {
        let make = |n: usize| CompactVec::from(readings(n % 9));
        let mut vectors: Vec<CompactVec> = (0..1_000_000).map(make).collect();
        vectors.iter_mut().step_by(2).for_each(|vec| *vec = CompactVec::new());
        vectors.extend((1_000_000..2_000_000).map(make));
        assert!(fs::read_to_string("/proc/self/maps").unwrap().lines().count() < 200);
        assert!(
            (1..2_000_000).step_by(2).all(|n| vectors[n].is_compact() && is_readings(&vectors[n], n % 9))
        );
    });
}

#[test]
fn with_little_address_space_pushes_work_and_refusals_lose_nothing() {
    alone(|| {
        let limit = libc::rlimit { rlim_cur: 1_000_000_000, rlim_max: 1_000_000_000 };
        // SAFETY: the pointer is to a valid limit.
        assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_AS, &limit) }, 0);
        for len in [10, 5_000_000] {
            let mut vec = CompactVec::new();
            (0..len).for_each(|index| vec.push(reading(index)));
            let error = vec.try_reserve(200_000_000).unwrap_err();
            assert_eq!(
                error.to_string(),
                Vec::<f64>::new().try_reserve(200_000_000).unwrap_err().to_string()
            );
            vec.push(reading(len));
            assert!(vec.is_compact() && is_readings(&vec, len + 1));
        }
    });
}

#[test]
fn a_failed_madvise_costs_only_memory() {
    let values = readings(20_000);
    let mut vec = CompactVec::from(&values[..]);
    vec.expand();
    let expanded = vec.memory();
    // SAFETY: locking changes no contents. Locked pages cannot be discarded.
    assert_eq!(unsafe { libc::mlock(vec.address().add(100_000).cast(), 60_000) }, 0);
    assert!(vec.recompress());
    assert_compact(&vec, &values);
    assert_eq!(vec.memory(), expanded);
    // The lock also splits the mapping, which mremap refuses.
    vec.reserve(1_000_000);
    assert_compact(&vec, &values);
}

#[test]
fn a_forked_child_cannot_change_its_parent() {
    alone(|| {
        let mut vec = CompactVec::from(readings(100_000));
        // SAFETY: the child only writes to the vector, which allocates nothing, and exits.
        unsafe {
            let child = libc::fork();
            if child == 0 {
                vec.as_mut_slice().fill(PI);
                libc::_exit(0);
            }
            let mut status = -1;
            assert!(libc::waitpid(child, &mut status, 0) == child && status == 0);
        }
        assert!(vec.is_compact() && is_readings(&vec, 100_000));
    });
}

#[test]
fn collecting_time_stamps_takes_little_more_at_its_peak_than_at_its_end() {
    const LEN: usize = 6_000_000;
    let time = |n: usize| (1_700_000_000_000_000 + 250_000 * n + n * 7919 % 90) as f64;
    alone(|| {
        let base = status("VmRSS");
        let vec: compact_vec::PackedVec = (0..LEN).map(time).collect();
        let peak = (status("VmHWM") - base) / LEN as f64;
        assert!(vec.has_blocks() && vec.bits() <= 9 && peak < 2.0, "{peak} bytes a value");
        assert!(vec.iter().map(f64::to_bits).eq((0..LEN).map(|n| time(n).to_bits())));
    });
}
