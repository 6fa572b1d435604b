//! The class `Store`. `_native.pyi` describes its methods.

use compact_vec::{CompactSlice, CompactVec};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use crate::concat::concat;
use crate::derive::{PIECEWISE, Source, finish, with_room};
use crate::indices::{Span, len};
use crate::shared::{Shared, detached, no_memory};
use crate::{BUFFER, bytes, compare, pairwise};

#[pyclass(frozen, module = "compact_vec._native")]
pub struct Store(Shared);

impl From<CompactVec> for Store {
    fn from(vec: CompactVec) -> Store {
        Store(Shared::new(vec))
    }
}

impl Store {
    /// Runs `read` on the values in `span`.
    fn scan<R: Send>(
        &self,
        py: Python<'_>,
        (start, end): Span,
        read: impl FnOnce(CompactSlice<'_>) -> PyResult<R> + Send,
    ) -> PyResult<R> {
        self.0.read(py, len((start, end)), |vec| read(vec.view(start..end)))
    }

    /// A store of what `make` makes from the values in `span`, going through about `count` of them.
    fn derive(
        &self,
        py: Python<'_>,
        (start, end): Span,
        count: usize,
        make: impl FnOnce(Source<'_>) -> PyResult<CompactVec> + Send,
    ) -> PyResult<Store> {
        self.0.read(py, count, |vec| make(Source::new(vec, start..end))).map(Store::from)
    }
}

#[pymethods]
impl Store {
    #[new]
    fn new() -> PyResult<Store> {
        with_room(0, true).map(Store::from)
    }

    #[staticmethod]
    fn of(py: Python<'_>, values: PyReadonlyArray1<'_, f64>) -> PyResult<Store> {
        let store = Store::new()?;
        store.append(py, values)?;
        Ok(store)
    }

    #[staticmethod]
    fn piecewise() -> Store {
        CompactVec::with_options(PIECEWISE).into()
    }

    #[staticmethod]
    fn concat(py: Python<'_>, parts: Vec<(Py<Store>, Span)>) -> PyResult<Store> {
        let parts: Vec<_> = parts.iter().map(|(store, span)| (&store.get().0, span.0..span.1)).collect();
        concat(py, &parts).map(Store::from)
    }

    #[staticmethod]
    fn load(py: Python<'_>, bytes: PyReadonlyArray1<'_, u8>) -> PyResult<Store> {
        let bytes = bytes.as_slice()?;
        detached(py, || CompactVec::read_from(bytes).map_err(bytes::exception)).map(Store::from)
    }

    fn save<'py>(&self, py: Python<'py>, span: Span) -> PyResult<Bound<'py, PyArray1<u8>>> {
        let save = |vec: &CompactVec| {
            bytes::save(len(span) * vec.width(), |out| vec.view(span.0..span.1).write_to(out))
        };
        Ok(self.0.read(py, len(span), save)?.into_pyarray(py))
    }

    fn __len__(&self, py: Python<'_>) -> PyResult<usize> {
        self.0.read(py, 0, |vec| Ok(vec.len()))
    }

    fn nbytes(&self, py: Python<'_>) -> PyResult<usize> {
        self.0.read(py, 0, |vec| Ok(vec.memory().resident))
    }

    fn width(&self, py: Python<'_>) -> PyResult<usize> {
        self.0.read(py, 0, |vec| Ok(vec.width()))
    }

    fn bits(&self, py: Python<'_>) -> PyResult<usize> {
        self.0.read(py, 0, |vec| Ok(vec.bits()))
    }

    fn scheme(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.0.read(py, 0, |vec| Ok(vec.scheme().map(|scheme| scheme.to_string())))
    }

    fn get(&self, py: Python<'_>, index: usize) -> PyResult<f64> {
        self.0.read(py, 1, |vec| vec.get(index).ok_or_else(|| PyIndexError::new_err(index)))
    }

    fn decode(&self, py: Python<'_>, start: usize, mut out: PyReadwriteArray1<'_, f64>) -> PyResult<()> {
        let out = out.as_slice_mut()?;
        self.scan(py, (start, start + out.len()), |values| {
            values.decode_into(0, out);
            Ok(())
        })
    }

    fn copy(&self, py: Python<'_>, span: Span) -> PyResult<Store> {
        self.derive(py, span, len(span), |values| values.copy())
    }

    fn negative(&self, py: Python<'_>, span: Span) -> PyResult<Store> {
        self.derive(py, span, len(span), |values| values.map(|value| -value))
    }

    fn absolute(&self, py: Python<'_>, span: Span) -> PyResult<Store> {
        self.derive(py, span, len(span), |values| values.map(f64::abs))
    }

    fn take(
        &self,
        py: Python<'_>,
        span: Span,
        indices: PyReadonlyArray1<'_, usize>,
        fill: Option<f64>,
    ) -> PyResult<Store> {
        let indices = indices.as_slice()?;
        self.derive(py, span, indices.len(), |values| values.take(indices, fill))
    }

    fn filter(&self, py: Python<'_>, span: Span, mask: PyReadonlyArray1<'_, u8>) -> PyResult<Store> {
        let mask = mask.as_slice()?;
        self.derive(py, span, mask.len(), |values| values.filter(mask))
    }

    #[pyo3(signature = (span, skip_nan, run = None))]
    fn sum(&self, py: Python<'_>, span: Span, skip_nan: bool, run: Option<usize>) -> PyResult<f64> {
        self.scan(py, span, |values| Ok(pairwise::sum(values, skip_nan, run.unwrap_or(values.len()).max(1))))
    }

    fn min(&self, py: Python<'_>, span: Span) -> PyResult<Option<f64>> {
        self.scan(py, span, |values| Ok(values.min()))
    }

    fn max(&self, py: Python<'_>, span: Span) -> PyResult<Option<f64>> {
        self.scan(py, span, |values| Ok(values.max()))
    }

    fn count_nan(&self, py: Python<'_>, span: Span) -> PyResult<usize> {
        self.scan(py, span, |values| Ok(values.count_nan()))
    }

    fn is_nan(&self, py: Python<'_>, span: Span, mut out: PyReadwriteArray1<'_, bool>) -> PyResult<()> {
        let out = out.as_slice_mut()?;
        self.scan(py, span, |values| {
            values.is_nan_into(out);
            Ok(())
        })
    }

    fn compare(
        &self,
        py: Python<'_>,
        span: Span,
        ufunc: &str,
        other: f64,
        mut out: PyReadwriteArray1<'_, bool>,
    ) -> PyResult<()> {
        let comparison = compare::named(ufunc)?;
        let out = out.as_slice_mut()?;
        self.scan(py, span, |values| {
            values.compare_into(comparison, other, out);
            Ok(())
        })
    }

    fn compare_pairs(
        &self,
        py: Python<'_>,
        start: usize,
        ufunc: &str,
        other: &Store,
        other_start: usize,
        mut out: PyReadwriteArray1<'_, bool>,
    ) -> PyResult<()> {
        // Two blocks are in use at once, and must fit the cache together.
        const BLOCK: usize = BUFFER / 2;
        let (comparison, out) = (compare::named(ufunc)?, out.as_slice_mut()?);
        detached(py, || {
            let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
            for (done, out) in (0..).step_by(BLOCK).zip(out.chunks_mut(BLOCK)) {
                let (left, right) = (&mut left[..out.len()], &mut right[..out.len()]);
                self.0.decode_detached(start + done, left);
                other.0.decode_detached(other_start + done, right);
                compare::pairs(comparison, left, right, out);
            }
            Ok(())
        })
    }

    fn set(&self, py: Python<'_>, index: usize, value: f64) -> PyResult<()> {
        self.0.write(py, |vec| {
            vec.set(index, value);
            Ok(())
        })
    }

    fn set_run(&self, py: Python<'_>, start: usize, values: PyReadonlyArray1<'_, f64>) -> PyResult<()> {
        let values = values.as_slice()?;
        self.0.write(py, |vec| {
            vec.set_from_slice(start, values);
            Ok(())
        })
    }

    fn set_each(
        &self,
        py: Python<'_>,
        indices: PyReadonlyArray1<'_, usize>,
        values: PyReadonlyArray1<'_, f64>,
    ) -> PyResult<()> {
        let (indices, values) = (indices.as_slice()?, values.as_slice()?);
        self.0.write(py, |vec| {
            indices.iter().zip(values.iter().cycle()).for_each(|(&index, &value)| vec.set(index, value));
            Ok(())
        })
    }

    fn append(&self, py: Python<'_>, values: PyReadonlyArray1<'_, f64>) -> PyResult<()> {
        let values = values.as_slice()?;
        self.0.write(py, |vec| {
            vec.try_reserve(values.len())
                .or_else(|_| vec.try_reserve_exact(values.len()))
                .map_err(no_memory)?;
            vec.extend_from_slice(values);
            Ok(())
        })
    }

    fn truncate(&self, py: Python<'_>, len: usize) -> PyResult<()> {
        self.0.write(py, |vec| {
            vec.truncate(len);
            vec.shrink_to_fit();
            Ok(())
        })
    }

    fn shrink(&self, py: Python<'_>) -> PyResult<()> {
        self.0.write(py, |vec| {
            finish(vec);
            Ok(())
        })
    }
}
