//! A vector that Python threads share, and the one way in which Rust code is run on it.
//!
//! No thread waits for the GIL while it holds a vector's lock, nor for that lock while it holds the GIL, and none
//! holds two locks. So nothing can deadlock.

use std::collections::TryReserveError;
use std::panic::{AssertUnwindSafe, catch_unwind};

use compact_vec::CompactVec;
use parking_lot::RwLock;
use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;

use crate::fork::Permit;

/// A call that goes through fewer values than this keeps the GIL, as getting it back can take longer than the call.
const LONG: usize = 4096;

pub struct Shared<V = CompactVec>(RwLock<V>);

impl<V: Send + Sync> Shared<V> {
    pub fn new(vec: V) -> Shared<V> {
        Shared(RwLock::new(vec))
    }

    /// Runs `read`, which goes through about `values` values and must not touch Python.
    pub fn read<R: Send>(
        &self,
        py: Python<'_>,
        values: usize,
        read: impl FnOnce(&V) -> PyResult<R> + Send,
    ) -> PyResult<R> {
        if values < LONG
            && let Some(vec) = self.0.try_read()
        {
            return catching(|| read(&vec));
        }
        detached(py, || read(&self.0.read()))
    }

    /// Runs `write`, which must not touch Python. It always releases the GIL, as one value can widen all the others.
    pub fn write<R: Send>(
        &self,
        py: Python<'_>,
        write: impl FnOnce(&mut V) -> PyResult<R> + Send,
    ) -> PyResult<R> {
        detached(py, || write(&mut self.0.write()))
    }
}

impl Shared {
    /// Fills `out` with the values from `start` on. The caller must have released the GIL with [`detached`].
    pub fn decode_detached(&self, start: usize, out: &mut [f64]) {
        self.0.read().view(..).decode_into(start, out);
    }
}

/// Runs `work` without the GIL, unless another thread is about to fork.
pub fn detached<R: Send>(py: Python<'_>, work: impl FnOnce() -> PyResult<R> + Send) -> PyResult<R> {
    let Some(permit) = Permit::new(py) else { return catching(work) };
    py.detach(|| {
        // Dropped before the GIL is taken again, since a thread that forks holds the GIL while it waits for this.
        let _permit = permit;
        catching(work)
    })
}

/// Turns a panic into a `RuntimeError`. PyO3's own `PanicException` would pass through `except Exception`.
fn catching<R>(work: impl FnOnce() -> PyResult<R>) -> PyResult<R> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str);
        let message = message.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(PyRuntimeError::new_err(format!("compact_vec panicked: {message}")))
    })
}

/// The exception for a refused allocation.
pub fn no_memory(error: TryReserveError) -> PyErr {
    PyMemoryError::new_err(error.to_string())
}

/// Collects `items`, or raises `MemoryError`.
pub fn try_collect<T>(items: impl ExactSizeIterator<Item = T>) -> PyResult<Vec<T>> {
    let mut all = Vec::new();
    all.try_reserve_exact(items.len()).map_err(no_memory)?;
    all.extend(items);
    Ok(all)
}
