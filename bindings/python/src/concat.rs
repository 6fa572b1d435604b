//! One vector from runs of several.

use std::ops::Range;
use std::ptr;

use compact_vec::{CompactVec, Scheme};
use pyo3::prelude::*;

use crate::derive::{PIECEWISE, finish, with_room};
use crate::shared::{Shared, detached, no_memory};

/// A part with no more than one in this many of the values has no say in how they are stored.
const MINOR: usize = 64;

type Part<'a> = (&'a Shared, Range<usize>);

/// What tells whether two vectors are likely to have the same codes, as the pieces of one column do.
#[derive(PartialEq)]
struct Form {
    scheme: Option<Scheme>,
    bits: usize,
    outliers: usize,
}

impl Form {
    fn of(vec: &CompactVec) -> Form {
        Form { scheme: vec.scheme(), bits: vec.bits(), outliers: vec.outlier_count() }
    }
}

/// The values of `parts`, one after another. Each part is locked in turn, and never two at once.
pub fn concat(py: Python<'_>, parts: &[Part<'_>]) -> PyResult<CompactVec> {
    let parts = &joined(parts);
    let total: usize = parts.iter().map(|(_, range)| range.len()).sum();
    let (mut plain, mut forms) = (0, Vec::new());
    for (part, range) in parts {
        let form = part.read(py, 0, |vec| Ok(Form::of(vec)))?;
        plain += if form.scheme.is_none() { range.len() } else { 0 };
        forms.extend((range.len() > total / MINOR).then_some(form));
    }
    // Codes are not worth looking for when most of the values have none.
    if plain > total / 2 {
        return appended(py, with_room(total, false)?, parts, total);
    }
    let (mut all, bits) = match &forms[..] {
        [form, others @ ..] if others.iter().all(|other| other == form) => {
            (under_same_codes(py, parts, total)?, form.bits)
        }
        _ => {
            let mut all = CompactVec::with_options(PIECEWISE);
            all.try_reserve_exact(total).map_err(no_memory)?;
            (appended(py, all, parts, total)?, 0)
        }
    };
    if all.bits() > bits {
        detached(py, || {
            finish(&mut all);
            Ok(())
        })?;
    }
    Ok(all)
}

/// The parts that have values. Those that follow each other in one vector become one, which is then just copied.
fn joined<'a>(parts: &[Part<'a>]) -> Vec<Part<'a>> {
    let mut joined: Vec<Part<'a>> = Vec::new();
    for (part, range) in parts.iter().filter(|(_, range)| !range.is_empty()) {
        match joined.last_mut() {
            Some((last, run)) if ptr::eq(*last, *part) && run.end == range.start => run.end = range.end,
            _ => joined.push((part, range.clone())),
        }
    }
    joined
}

/// The parts under the codes of the longest, which spares choosing any. No part may be empty.
fn under_same_codes(py: Python<'_>, parts: &[Part<'_>], total: usize) -> PyResult<CompactVec> {
    let mut parts: Vec<Part<'_>> = parts.to_vec();
    let longest = (0..parts.len()).rev().max_by_key(|&place| parts[place].1.len()).unwrap_or(0);
    let (part, range) = &parts[longest];
    let mut all =
        part.read(py, total, |vec| vec.view(range.clone()).try_to_compact_vec().map_err(no_memory))?;
    if longest == 0 {
        parts.remove(0);
    } else {
        // An empty vector would choose its codes afresh, so one place is kept for the first value.
        let (first, range) = &mut parts[0];
        first.read(py, total, |vec| {
            all.truncate(1);
            all.set(0, vec.get(range.start).expect("the part is not empty"));
            Ok(())
        })?;
        range.start += 1;
    }
    all.try_reserve_exact(total - all.len()).map_err(no_memory)?;
    appended(py, all, &parts, total)
}

fn appended(py: Python<'_>, mut all: CompactVec, parts: &[Part<'_>], total: usize) -> PyResult<CompactVec> {
    for (part, range) in parts {
        part.read(py, total, |vec| {
            all.extend_from_view(vec.view(range.clone()));
            Ok(())
        })?;
    }
    Ok(all)
}
