//! The class `Switch`. `_native.pyi` describes it.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

#[pyclass(frozen, subclass, module = "compact_vec._native")]
pub struct Switch(Py<PyAny>);

#[pymethods]
impl Switch {
    #[new]
    fn new(choose: Py<PyAny>) -> Switch {
        Switch(choose)
    }

    #[pyo3(signature = (*args, **kwargs))]
    fn __call__<'py>(
        &self,
        args: &Bound<'py, PyTuple>,
        kwargs: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.0.bind(args.py()).call(args, kwargs)?.call(args, kwargs)
    }
}
