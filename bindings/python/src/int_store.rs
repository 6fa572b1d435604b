//! The class `IntStore`. `_native.pyi` describes its methods.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use crate::bytes;
use crate::indices::{Span, booleans, len};
use crate::ints::{self, Ints};
use crate::shared::{Shared, detached, no_memory};

#[pyclass(frozen, module = "compact_vec._native")]
pub struct IntStore(Shared<Ints>);

impl From<Ints> for IntStore {
    fn from(ints: Ints) -> IntStore {
        IntStore(Shared::new(ints))
    }
}

impl IntStore {
    /// Runs `read` on the values in `span`.
    fn scan<R: Send>(
        &self,
        py: Python<'_>,
        span: Span,
        read: impl FnOnce(&Ints) -> PyResult<R> + Send,
    ) -> PyResult<R> {
        self.0.read(py, len(span), |all| read(&*ints::part(all, span)?))
    }

    fn edit(&self, py: Python<'_>, edit: impl FnOnce(&mut Ints) + Send) -> PyResult<()> {
        self.0.write(py, |ints| {
            edit(ints);
            Ok(())
        })
    }
}

#[pymethods]
impl IntStore {
    #[new]
    fn new() -> IntStore {
        Ints::new().into()
    }

    #[staticmethod]
    fn of(py: Python<'_>, values: PyReadonlyArray1<'_, i64>) -> PyResult<IntStore> {
        let values = values.as_slice()?;
        detached(py, || Ints::try_from_slice(values).map_err(no_memory)).map(IntStore::from)
    }

    #[staticmethod]
    fn concat(py: Python<'_>, parts: Vec<(Py<IntStore>, Span)>) -> PyResult<IntStore> {
        let mut all = Ints::new();
        for (store, span) in &parts {
            store.get().0.read(py, len(*span), |part| {
                if all.is_empty() {
                    ints::copy(part, *span).map(|copy| all = copy)
                } else {
                    ints::append(&mut all, part, *span)
                }
            })?;
        }
        all.shrink_to_fit();
        Ok(all.into())
    }

    #[staticmethod]
    fn load(py: Python<'_>, bytes: PyReadonlyArray1<'_, u8>) -> PyResult<IntStore> {
        let bytes = bytes.as_slice()?;
        detached(py, || Ints::read_from(bytes).map_err(bytes::exception)).map(IntStore::from)
    }

    fn save<'py>(&self, py: Python<'py>, span: Span) -> PyResult<Bound<'py, PyArray1<u8>>> {
        let save = |ints: &Ints| bytes::save(ints.memory().resident, |out| ints.write_to(out));
        Ok(self.scan(py, span, save)?.into_pyarray(py))
    }

    fn __len__(&self, py: Python<'_>) -> PyResult<usize> {
        self.0.read(py, 0, |ints| Ok(ints.len()))
    }

    fn nbytes(&self, py: Python<'_>) -> PyResult<usize> {
        self.0.read(py, 0, |ints| Ok(ints.memory().resident))
    }

    fn width(&self, py: Python<'_>) -> PyResult<usize> {
        Ok(self.bits(py)?.div_ceil(8).next_power_of_two())
    }

    fn bits(&self, py: Python<'_>) -> PyResult<usize> {
        self.0.read(py, 0, |ints| Ok((8 * ints.memory().resident / ints.len().max(1)).min(64)))
    }

    fn scheme(&self) -> &'static str {
        "blocks"
    }

    fn get(&self, py: Python<'_>, index: usize) -> PyResult<i64> {
        self.0.read(py, 1, |ints| ints.get(index).ok_or_else(|| PyIndexError::new_err(index)))
    }

    fn decode(&self, py: Python<'_>, start: usize, mut out: PyReadwriteArray1<'_, i64>) -> PyResult<()> {
        let out = out.as_slice_mut()?;
        self.0.read(py, out.len(), |ints| {
            ints.decode_into(start, out);
            Ok(())
        })
    }

    fn copy(&self, py: Python<'_>, span: Span) -> PyResult<IntStore> {
        self.0.read(py, len(span), |all| ints::copy(all, span)).map(IntStore::from)
    }

    fn take(
        &self,
        py: Python<'_>,
        span: Span,
        indices: PyReadonlyArray1<'_, usize>,
        fill: Option<i64>,
    ) -> PyResult<IntStore> {
        let indices = indices.as_slice()?;
        self.0.read(py, indices.len(), |all| ints::take(all, span, indices, fill)).map(IntStore::from)
    }

    fn filter(&self, py: Python<'_>, span: Span, mask: PyReadonlyArray1<'_, u8>) -> PyResult<IntStore> {
        let mask = mask.as_slice()?;
        self.scan(py, span, |ints| ints.try_filter(&booleans(mask)?).map_err(no_memory)).map(IntStore::from)
    }

    fn sum(&self, py: Python<'_>, span: Span) -> PyResult<i128> {
        self.scan(py, span, |ints| Ok(ints.sum()))
    }

    fn min(&self, py: Python<'_>, span: Span) -> PyResult<Option<i64>> {
        self.scan(py, span, |ints| Ok(ints.min()))
    }

    fn max(&self, py: Python<'_>, span: Span) -> PyResult<Option<i64>> {
        self.scan(py, span, |ints| Ok(ints.max()))
    }

    fn within(
        &self,
        py: Python<'_>,
        start: usize,
        low: i64,
        high: i64,
        mut out: PyReadwriteArray1<'_, bool>,
    ) -> PyResult<()> {
        let out = out.as_slice_mut()?;
        self.0.read(py, out.len(), |all| {
            all.within_into(start, low..=high, out);
            Ok(())
        })
    }

    fn first_seen<'py>(
        &self,
        py: Python<'py>,
        span: Span,
        limit: usize,
    ) -> PyResult<Bound<'py, PyArray1<i64>>> {
        Ok(self.0.read(py, len(span), |all| ints::first_seen(all, span, limit))?.into_pyarray(py))
    }

    fn set_run(&self, py: Python<'_>, start: usize, values: PyReadonlyArray1<'_, i64>) -> PyResult<()> {
        let values = values.as_slice()?;
        self.edit(py, |ints| ints.set_from_slice(start, values))
    }

    fn set_each(
        &self,
        py: Python<'_>,
        indices: PyReadonlyArray1<'_, usize>,
        values: PyReadonlyArray1<'_, i64>,
    ) -> PyResult<()> {
        let (indices, values) = (indices.as_slice()?, values.as_slice()?);
        self.edit(py, |ints| {
            indices.iter().zip(values.iter().cycle()).for_each(|(&index, &value)| ints.set(index, value));
        })
    }

    fn append(&self, py: Python<'_>, values: PyReadonlyArray1<'_, i64>) -> PyResult<()> {
        let values = values.as_slice()?;
        self.0.write(py, |ints| ints.try_extend_from_slice(values).map_err(no_memory))
    }

    fn truncate(&self, py: Python<'_>, len: usize) -> PyResult<()> {
        self.edit(py, |ints| {
            ints.truncate(len);
            ints.shrink_to_fit();
        })
    }

    fn shrink(&self, py: Python<'_>) -> PyResult<()> {
        self.edit(py, |ints| _ = ints.recompress())
    }
}
