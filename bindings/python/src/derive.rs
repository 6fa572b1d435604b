//! New vectors from the values of others. A refused allocation is a `MemoryError`.

use std::ops::Range;

use compact_vec::{CompactSlice, CompactVec, Options};
use pyo3::prelude::*;

use crate::indices::{self, all_below, booleans, from_start, is_gap};
use crate::shared::{no_memory, try_collect};

/// How columns are stored.
const OPTIONS: Options = Options::packed();
/// How a column is stored while pieces are appended to it. Codes of whole bytes have room for values that come
/// later, whereas packed ones would be chosen again and again, which takes five times as long.
pub const PIECEWISE: Options = Options::smallest();

/// Chooses the codes for a column that is whole, and returns the memory that it does not need.
pub fn finish(vec: &mut CompactVec) {
    vec.recompress_with(OPTIONS);
    vec.shrink_to_fit();
}

/// An empty vector with room for `len` values, which are to be stored as codes if `is_compact` and they allow it.
pub fn with_room(len: usize, is_compact: bool) -> PyResult<CompactVec> {
    let mut vec = CompactVec::with_options(OPTIONS);
    if !is_compact {
        vec.expand();
    }
    vec.try_reserve_exact(len).map_err(no_memory)?;
    Ok(vec)
}

/// The values that a new vector is made from. What is made from plain doubles is plain too: looking for codes again
/// would take many times longer than the copy, and seldom find any.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    Codes(CompactSlice<'a>),
    Doubles(&'a [f64]),
}

impl<'a> Source<'a> {
    pub fn new(vec: &'a CompactVec, range: Range<usize>) -> Source<'a> {
        if vec.is_compact() {
            Source::Codes(vec.view(range))
        } else {
            Source::Doubles(&vec.as_slice()[range])
        }
    }

    fn len(self) -> usize {
        match self {
            Source::Codes(view) => view.len(),
            Source::Doubles(values) => values.len(),
        }
    }

    pub fn copy(self) -> PyResult<CompactVec> {
        match self {
            Source::Codes(view) => view.try_to_compact_vec().map_err(no_memory),
            Source::Doubles(_) => self.map(|value| value),
        }
    }

    pub fn map(self, f: impl Fn(f64) -> f64) -> PyResult<CompactVec> {
        match self {
            Source::Codes(view) => view.try_map(f).map_err(no_memory),
            Source::Doubles(values) => plain(values.len(), values.iter().copied().map(f)),
        }
    }

    /// The values whose byte in `mask` is not zero.
    pub fn filter(self, mask: &[u8]) -> PyResult<CompactVec> {
        match self {
            Source::Codes(view) => view.try_filter(&booleans(mask)?).map_err(no_memory),
            Source::Doubles(values) => {
                let mask = mask.iter().map(|&byte| byte != 0);
                let count = mask.clone().filter(|&is_kept| is_kept).count();
                plain(count, values.iter().zip(mask).filter_map(|(&value, is_kept)| is_kept.then_some(value)))
            }
        }
    }

    /// The values at `indices`, which are the bits of signed numbers. With a `fill`, -1 stands for it; with none,
    /// negative indices count from the end.
    pub fn take(self, indices: &[usize], fill: Option<f64>) -> PyResult<CompactVec> {
        let len = self.len();
        if all_below(indices, len) {
            return self.gather(indices);
        }
        indices::check(indices, len, fill.is_some())?;
        if let (0, Some(fill)) = (len, fill) {
            let mut filled = with_room(indices.len(), true)?;
            filled.resize(indices.len(), fill);
            return Ok(filled);
        }
        // A gap takes the last value at first, and is then overwritten.
        let mut taken = self.gather(&try_collect(indices.iter().map(|&index| from_start(index, len)))?)?;
        if let Some(fill) = fill {
            (0..indices.len()).filter(|&at| is_gap(indices[at])).for_each(|at| taken.set(at, fill));
        }
        Ok(taken)
    }

    fn gather(self, indices: &[usize]) -> PyResult<CompactVec> {
        match self {
            Source::Codes(view) => view.try_take(indices).map_err(no_memory),
            Source::Doubles(values) => plain(indices.len(), indices.iter().map(|&index| values[index])),
        }
    }
}

/// The `len` values as plain doubles.
fn plain(len: usize, values: impl Iterator<Item = f64>) -> PyResult<CompactVec> {
    let mut vec = with_room(len, len == 0)?;
    vec.extend(values);
    Ok(vec)
}
