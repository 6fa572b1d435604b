//! A vector as bytes, in the form in which it is stored, through the caller's callbacks.

use std::ffi::c_void;
use std::io::{self, ErrorKind, Read, Write};

use compact_vec::CompactVec;

use crate::arguments::output;
use crate::handle::CvVec;
use crate::status::CvStatus::{CV_BAD_FILE, CV_NO_MEMORY, CV_NULL_ARGUMENT, CV_WRITE_FAILED};
use crate::status::{CvStatus, fail, guard};

/// Takes the `len` `bytes`, and returns how many it took, as `fwrite` does. Fewer than `len` is a failure. It must
/// return, and not leave by `longjmp` or an exception.
pub type CvWrite = Option<unsafe extern "C" fn(context: *mut c_void, bytes: *const u8, len: usize) -> usize>;

/// Puts up to `len` bytes at `bytes`, and returns how many, as `fread` does. Zero means the end, or a failure. It must
/// return, and not leave by `longjmp` or an exception.
pub type CvRead = Option<unsafe extern "C" fn(context: *mut c_void, bytes: *mut u8, len: usize) -> usize>;

/// A closure as a stream.
struct Callback<F>(F);

impl<F: FnMut(&[u8]) -> usize> Write for Callback<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0(bytes) == bytes.len() { Ok(bytes.len()) } else { Err(ErrorKind::WriteZero.into()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<F: FnMut(&mut [u8]) -> usize> Read for Callback<F> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        match self.0(bytes) {
            count if count <= bytes.len() => Ok(count),
            _ => Err(io::Error::other("the callback claims more bytes than it was asked for")),
        }
    }
}

/// Gives `write` the bytes of the vector as it is stored, with its options and checksums. It expands nothing, and
/// `write` must not change the vector. Every later release reads these bytes; the manual's page on the format has them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_write(vec: *const CvVec, write: CvWrite, context: *mut c_void) -> CvStatus {
    // SAFETY: the header's rules, and the callback gets bytes that live through its call.
    guard(|| unsafe {
        let vec = CvVec::read(vec)?;
        let write = write.ok_or_else(|| fail(CV_NULL_ARGUMENT, "`write` is null"))?;
        let out = Callback(|bytes: &[u8]| write(context, bytes.as_ptr(), bytes.len()));
        vec.write_to(out).map_err(|error| match error.kind() {
            ErrorKind::OutOfMemory => fail(CV_NO_MEMORY, error),
            _ => fail(CV_WRITE_FAILED, "the callback did not take all the bytes"),
        })
    })
}

/// Makes a vector of bytes from `cv_write`, and asks `read` for no byte more, so that several vectors may follow each
/// other. Bytes that are cut short, damaged or of a later format are `CV_BAD_FILE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_read(read: CvRead, context: *mut c_void, out: *mut *mut CvVec) -> CvStatus {
    // SAFETY: the header's rules, and the callback gets room that lives through its call.
    guard(|| unsafe {
        let out = output(out, "out")?;
        let read = read.ok_or_else(|| fail(CV_NULL_ARGUMENT, "`read` is null"))?;
        let input = Callback(|bytes: &mut [u8]| read(context, bytes.as_mut_ptr(), bytes.len()));
        let vec = CompactVec::read_from(input).map_err(|error| match error.kind() {
            ErrorKind::OutOfMemory => fail(CV_NO_MEMORY, error),
            _ => fail(CV_BAD_FILE, error),
        })?;
        out.write(CvVec::create(vec)?);
        Ok(())
    })
}
