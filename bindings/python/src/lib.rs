//! `compact_vec._native`: the storage under the pandas array. All that knows of pandas is written in Python.

mod bytes;
mod compare;
mod concat;
mod derive;
mod fork;
mod indices;
mod int_store;
mod ints;
mod pairwise;
mod shared;
mod store;
mod switch;

use pyo3::prelude::*;

/// The most values that are decoded at a time: few enough to stay in the first-level cache.
const BUFFER: usize = 2048;

// PyO3 would otherwise declare that the module needs no GIL. The guard around a fork counts on it, and so does the
// Python code that adds strings to a column's table.
#[pymodule(gil_used = true)]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(fork::before_fork, module)?)?;
    module.add_function(wrap_pyfunction!(fork::after_fork_in_parent, module)?)?;
    module.add_function(wrap_pyfunction!(fork::after_fork_in_child, module)?)?;
    module.add_class::<int_store::IntStore>()?;
    module.add_class::<switch::Switch>()?;
    module.add_class::<store::Store>()
}
