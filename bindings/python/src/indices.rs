//! The indices and masks that NumPy passes.

use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;

use crate::shared::try_collect;

/// The start and the end of a run of values.
pub type Span = (usize, usize);

pub fn len((start, end): Span) -> usize {
    end.saturating_sub(start)
}

/// Whether an index, which is the bits of a signed number, is -1.
pub fn is_gap(index: usize) -> bool {
    index.cast_signed() == -1
}

/// Whether each index is below `len`, which is at most `isize::MAX`. It has no branch, so that it is vectorised.
pub fn all_below(indices: &[usize], len: usize) -> bool {
    indices.iter().fold(usize::MAX, |all, &index| all & !index & index.wrapping_sub(len)).cast_signed() < 0
}

/// Checks signed indices into `len` values. If `has_fill`, -1 stands for a gap, and no other may be negative.
pub fn check(indices: &[usize], len: usize, has_fill: bool) -> PyResult<()> {
    if has_fill && indices.iter().any(|index| index.cast_signed() < -1) {
        return Err(PyValueError::new_err("with allow_fill, the only negative index allowed is -1"));
    }
    match indices.iter().find(|&&index| !(has_fill && is_gap(index)) && from_start(index, len) >= len) {
        None => Ok(()),
        Some(index) => Err(PyIndexError::new_err(match len {
            0 => "cannot do a non-empty take from an empty axes: the index is out of bounds".to_owned(),
            _ => format!("index {} is out of bounds for axis 0 with size {len}", index.cast_signed()),
        })),
    }
}

/// A signed index into `len` values, counted from their start.
pub fn from_start(index: usize, len: usize) -> usize {
    if index.cast_signed() < 0 { index.wrapping_add(len) } else { index }
}

/// Which bytes are not zero. NumPy's booleans may be any byte, and Rust's may not.
pub fn booleans(mask: &[u8]) -> PyResult<Vec<bool>> {
    try_collect(mask.iter().map(|&byte| byte != 0))
}
