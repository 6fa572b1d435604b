//! Forking while another thread is making a value that the crate makes on first use.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;
use std::{env, thread};

use compact_vec::{CompactVec, Design, Options, Scheme, SchemeSet};

use crate::in_child;
use crate::support::process::alone;
use crate::support::*;

thread_local! {
    /// How many more allocations this thread makes before it pauses in one, if it is to.
    static PAUSE_AFTER: Cell<Option<usize>> = const { Cell::new(None) };
}
static IS_PAUSED: AtomicBool = AtomicBool::new(false);

/// An allocator that can stop a thread in the middle of its work, so that no test depends on timing.
struct Pausing;

#[global_allocator]
static ALLOCATOR: Pausing = Pausing;

// SAFETY: all the memory is the system allocator's.
unsafe impl GlobalAlloc for Pausing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if PAUSE_AFTER.replace(PAUSE_AFTER.get().and_then(|left| left.checked_sub(1))) == Some(0) {
            IS_PAUSED.store(true, SeqCst);
            while IS_PAUSED.load(SeqCst) {
                thread::yield_now();
            }
        }
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(start, layout) }
    }
}

/// For each of its first allocations in turn: a thread of a new process does `work` as far as that allocation, the
/// process forks, and the child does the same work.
fn fork_in_the_middle_of(work: impl Fn() + Sync) {
    for allocations in [0, 1, 2, 3, 5, 8, 20] {
        in_child(|| {
            thread::scope(|scope| {
                let worker = scope.spawn(|| {
                    PAUSE_AFTER.set(Some(allocations));
                    work();
                    PAUSE_AFTER.set(None);
                });
                while !IS_PAUSED.load(SeqCst) && !worker.is_finished() {
                    thread::yield_now();
                }
                assert!(allocations > 0 || IS_PAUSED.load(SeqCst), "the work allocates nothing");
                in_child(&work);
                IS_PAUSED.store(false, SeqCst);
            });
        });
    }
}

#[test]
fn a_child_can_build_a_table_that_its_parent_was_building() {
    alone(|| {
        let values = [123456.0, 1.23456, 1.23e-7];
        let options = Options::new().schemes(Scheme::Y.into());
        fork_in_the_middle_of(|| assert_compact(&from_slice(&values, options), &values));
    });
}

#[test]
fn a_child_can_register_a_table_that_its_parent_was_registering() {
    alone(|| {
        let table = Design::from_values([0.1]).unwrap().build().unwrap();
        fork_in_the_middle_of(|| assert_eq!(table.clone().register().unwrap().to_string(), "designed(0)"));
    });
}

#[test]
fn a_child_can_choose_the_simd_level_while_its_parent_was_choosing() {
    alone(|| {
        // SAFETY: this test is alone in its process.
        unsafe { env::set_var("COMPACT_VEC_SIMD", "portable") };
        fork_in_the_middle_of(|| assert_eq!(compact_vec::simd_level(), "portable"));
    });
}

#[test]
fn a_child_can_expand_a_vector_while_its_parent_was_tracing_an_expansion() {
    alone(|| {
        // SAFETY: this test is alone in its process.
        unsafe { env::set_var("COMPACT_VEC_TRACE", "1") };
        fork_in_the_middle_of(|| {
            let mut vec = CompactVec::with_options(Options::new().schemes(SchemeSet::from(Scheme::A)));
            vec.push(1.5);
            vec.push(std::f64::consts::PI);
            assert_expanded(&vec, &[1.5, std::f64::consts::PI]);
        });
    });
}

#[test]
fn a_fork_that_has_begun_is_safe_from_the_first_long_vector() {
    static HAS_BEGUN: AtomicBool = AtomicBool::new(false);
    /// Runs in the parent as the fork begins, and waits for the other thread to pause with the pool's lock.
    extern "C" fn before_fork() {
        HAS_BEGUN.store(true, SeqCst);
        (0..1000)
            .take_while(|_| !IS_PAUSED.load(SeqCst))
            .for_each(|_| thread::sleep(Duration::from_millis(1)));
    }
    alone(|| {
        // SAFETY: the function may be called at any time.
        assert_eq!(unsafe { libc::pthread_atfork(Some(before_fork), None, None) }, 0);
        let wait_for = |flag: &AtomicBool| {
            while !flag.load(SeqCst) {
                thread::yield_now();
            }
        };
        thread::scope(|scope| {
            scope.spawn(|| {
                wait_for(&HAS_BEGUN);
                PAUSE_AFTER.set(Some(0));
                drop(CompactVec::with_capacity(20_000));
            });
            scope.spawn(|| {
                wait_for(&IS_PAUSED);
                thread::sleep(Duration::from_millis(200));
                IS_PAUSED.store(false, SeqCst);
            });
            in_child(|| assert!(CompactVec::with_capacity(20_000).capacity() >= 20_000));
        });
    });
}

/// An allocator's handler locks the allocator. Were that done first, the fork would wait for a thread that allocates under the pool's lock.
#[test]
fn a_fork_locks_the_pool_before_it_runs_handlers_that_the_program_registered_earlier() {
    static HAS_BEGUN: AtomicBool = AtomicBool::new(false);
    static HAS_USED_POOL: AtomicBool = AtomicBool::new(false);
    static WAS_UNLOCKED: AtomicBool = AtomicBool::new(false);
    extern "C" fn before_fork() {
        HAS_BEGUN.store(true, SeqCst);
        thread::sleep(Duration::from_millis(200));
        WAS_UNLOCKED.store(HAS_USED_POOL.load(SeqCst), SeqCst);
    }
    alone(|| {
        // SAFETY: the function may be called at any time.
        assert_eq!(unsafe { libc::pthread_atfork(Some(before_fork), None, None) }, 0);
        drop(CompactVec::with_capacity(20_000));
        thread::scope(|scope| {
            scope.spawn(|| {
                while !HAS_BEGUN.load(SeqCst) {
                    thread::yield_now();
                }
                drop(CompactVec::with_capacity(20_000));
                HAS_USED_POOL.store(true, SeqCst);
            });
            in_child(|| ());
        });
        assert!(HAS_USED_POOL.load(SeqCst) && !WAS_UNLOCKED.load(SeqCst));
    });
}
