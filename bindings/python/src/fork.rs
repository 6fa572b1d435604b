//! Keeps a fork from copying a lock that another thread holds, which nothing in the child would ever release.
//!
//! A thread can be inside a vector while another forks only if it has released the GIL. So Python's hook before a
//! fork waits for such calls to end, and until the fork is over new calls keep the GIL.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;

/// The calls that are running without the GIL. It rises only while the GIL is held.
static RUNNING: AtomicUsize = AtomicUsize::new(0);
/// The threads that are about to fork. It changes only while the GIL is held.
static FORKING: AtomicUsize = AtomicUsize::new(0);

/// Counts as one running call until it is dropped.
pub struct Permit(());

impl Permit {
    /// Leave to release the GIL, unless a fork is under way.
    pub fn new(_holding_the_gil: Python<'_>) -> Option<Permit> {
        (FORKING.load(SeqCst) == 0).then(|| {
            RUNNING.fetch_add(1, SeqCst);
            Permit(())
        })
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        RUNNING.fetch_sub(1, SeqCst);
    }
}

#[pyfunction]
pub fn before_fork() {
    FORKING.fetch_add(1, SeqCst);
    while RUNNING.load(SeqCst) > 0 {
        thread::sleep(Duration::from_micros(100));
    }
}

#[pyfunction]
pub fn after_fork_in_parent() {
    // The count is already 0 if the package was imported after this fork had run its first hooks.
    FORKING.store(FORKING.load(SeqCst).saturating_sub(1), SeqCst);
}

#[pyfunction]
pub fn after_fork_in_child() {
    FORKING.store(0, SeqCst);
}
