//! The work of `IntStore` that is more than one call of `PackedInts`. A refused allocation is a `MemoryError`.

use std::borrow::Cow;

use compact_vec::PackedInts;
use pyo3::prelude::*;

use crate::BUFFER;
use crate::indices::{self, Span, len};
use crate::shared::{no_memory, try_collect};

pub type Ints = PackedInts<i64>;

/// The values in `span`, which are copied unless they are all.
pub fn part(ints: &Ints, span: Span) -> PyResult<Cow<'_, Ints>> {
    if span == (0, ints.len()) {
        return Ok(Cow::Borrowed(ints));
    }
    let mut part = Ints::new();
    append(&mut part, ints, span)?;
    part.shrink_to_fit();
    Ok(Cow::Owned(part))
}

/// As [`part`], but always a copy.
pub fn copy(ints: &Ints, span: Span) -> PyResult<Ints> {
    match part(ints, span)? {
        Cow::Borrowed(all) => all.try_clone().map_err(no_memory),
        Cow::Owned(part) => Ok(part),
    }
}

/// Appends the values that `from` has in `span`.
pub fn append(to: &mut Ints, from: &Ints, span: Span) -> PyResult<()> {
    if span == (0, from.len()) {
        return to.try_extend_from(from).map_err(no_memory);
    }
    let buffer = &mut [0; BUFFER];
    for start in (span.0..span.1).step_by(BUFFER) {
        let values = &mut buffer[..BUFFER.min(span.1 - start)];
        from.decode_into(start, values);
        to.try_extend_from_slice(values).map_err(no_memory)?;
    }
    Ok(())
}

/// The values at signed `indices` into `span`. With a `fill`, -1 stands for it.
pub fn take(ints: &Ints, span: Span, indices: &[usize], fill: Option<i64>) -> PyResult<Ints> {
    let len = len(span);
    if span.0 == 0 && indices::all_below(indices, len) {
        return ints.try_take(indices).map_err(no_memory);
    }
    indices::check(indices, len, fill.is_some())?;
    let row = |&index: &usize| span.0 + indices::from_start(index, len);
    let Some(fill) = fill else {
        return ints.try_take(&try_collect(indices.iter().map(row))?).map_err(no_memory);
    };
    let (mut taken, rows, values) = (Ints::new(), &mut [0; BUFFER], &mut [0; BUFFER]);
    for indices in indices.chunks(BUFFER) {
        let (rows, values) = (&mut rows[..indices.len()], &mut values[..indices.len()]);
        // A gap takes the last value at first, if there is one, and is then overwritten.
        if len > 0 {
            rows.iter_mut().zip(indices).for_each(|(place, index)| *place = row(index));
            ints.gather_into(rows, values);
        }
        for (value, &index) in values.iter_mut().zip(indices) {
            *value = if indices::is_gap(index) { fill } else { *value };
        }
        taken.try_extend_from_slice(values).map_err(no_memory)?;
    }
    taken.shrink_to_fit();
    Ok(taken)
}

/// The distinct values in `span`, in the order in which they first appear. Each is from 0 to below `limit`.
pub fn first_seen(ints: &Ints, span: Span, limit: usize) -> PyResult<Vec<i64>> {
    let (mut is_seen, mut seen) = (try_collect((0..limit).map(|_| false))?, Vec::new());
    seen.try_reserve_exact(limit.min(len(span))).map_err(no_memory)?;
    ints.for_each_block(span.0..span.1, |values| {
        for &value in values {
            if !is_seen[value as usize] {
                is_seen[value as usize] = true;
                seen.push(value);
            }
        }
    });
    Ok(seen)
}
