//! `compact_vec._native`: the storage under the pandas array. All that knows of pandas is written in Python.

mod bytes;
mod compare;
mod concat;
mod derive;
mod fork;
mod pairwise;
mod shared;
mod store;
mod whole;

use pyo3::prelude::*;

/// The most values that are decoded at a time: few enough to stay in the first-level cache.
const BUFFER: usize = 2048;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(fork::before_fork, module)?)?;
    module.add_function(wrap_pyfunction!(fork::after_fork_in_parent, module)?)?;
    module.add_function(wrap_pyfunction!(fork::after_fork_in_child, module)?)?;
    module.add_class::<store::Store>()
}
