//! The crate's stored form, to and from memory. Pickles hold it.

use std::io::{self, ErrorKind, Write};

use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

use crate::shared::no_memory;

/// Room for the header and a small dictionary.
const SPARE: usize = 4096;

/// The bytes that `write` writes, of which there are about `size`.
pub fn save(size: usize, write: impl FnOnce(Fallible<'_>) -> io::Result<()>) -> PyResult<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size + SPARE).map_err(no_memory)?;
    write(Fallible(&mut bytes)).map_err(exception)?;
    Ok(bytes)
}

/// A writer to memory that gives an error where `Vec` would abort.
pub struct Fallible<'a>(&'a mut Vec<u8>);

impl Write for Fallible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The exception for a stored form that cannot be written or read.
pub fn exception(error: io::Error) -> PyErr {
    match error.kind() {
        ErrorKind::OutOfMemory => PyMemoryError::new_err(error.to_string()),
        _ => PyValueError::new_err(format!("cannot load a compact array: {error}")),
    }
}
