//! Comparisons, under the names of NumPy's ufuncs.

use compact_vec::Comparison;
use fearless_simd::{Level, dispatch};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub fn named(ufunc: &str) -> PyResult<Comparison> {
    Ok(match ufunc {
        "less" => Comparison::Less,
        "less_equal" => Comparison::LessOrEqual,
        "equal" => Comparison::Equal,
        "not_equal" => Comparison::NotEqual,
        "greater_equal" => Comparison::GreaterOrEqual,
        "greater" => Comparison::Greater,
        _ => return Err(PyValueError::new_err(format!("{ufunc} is not a comparison"))),
    })
}

/// Compares each of `left` with the value at the same place in `right`.
pub fn pairs(comparison: Comparison, left: &[f64], right: &[f64], out: &mut [bool]) {
    dispatch!(Level::new(), _ => match comparison {
        Comparison::Less => fill(left, right, out, |a, b| a < b),
        Comparison::LessOrEqual => fill(left, right, out, |a, b| a <= b),
        Comparison::Equal => fill(left, right, out, |a, b| a == b),
        Comparison::NotEqual => fill(left, right, out, |a, b| a != b),
        Comparison::GreaterOrEqual => fill(left, right, out, |a, b| a >= b),
        Comparison::Greater => fill(left, right, out, |a, b| a > b),
    });
}

#[inline(always)]
fn fill(left: &[f64], right: &[f64], out: &mut [bool], test: impl Fn(f64, f64) -> bool) {
    // A fixed count lets the compiler pack the results of several registers into one store.
    const ROW: usize = 32;
    let (rows, rest) = out.as_chunks_mut::<ROW>();
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<ROW>(), right.as_chunks::<ROW>());
    for ((row, left), right) in rows.iter_mut().zip(left).zip(right) {
        let mut results = [false; ROW];
        for place in 0..ROW {
            results[place] = test(left[place], right[place]);
        }
        *row = results;
    }
    for ((place, &a), &b) in rest.iter_mut().zip(left_rest).zip(right_rest) {
        *place = test(a, b);
    }
}
