//! The checks on what C passes in.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::ptr::NonNull;
use std::slice;

use compact_vec::{Options, SchemeSet};

use crate::status::CvStatus::{CV_BAD_ARGUMENT, CV_NO_MEMORY, CV_NULL_ARGUMENT, CV_OUT_OF_RANGE};
use crate::status::{Outcome, fail};

/// An option: keep values that fit no scheme in a table, up to one distinct for 16 values, instead of expanding.
pub const CV_OUTLIERS: u32 = 1;

/// An option: use only the ten schemes of Neal's paper.
pub const CV_PAPER_SCHEMES: u32 = 2;

/// An option: take the least memory in whole bytes, with codes of 1 or 2 bytes where they will do. It implies `CV_OUTLIERS`.
pub const CV_SMALLEST: u32 = 4;

/// An option: as `CV_SMALLEST`, which it implies, with codes of any number of bits from 1 to 24, or 32.
pub const CV_PACKED: u32 = 8;

pub fn storage_options(flags: u32) -> Outcome<Options> {
    if flags & !(CV_OUTLIERS | CV_PAPER_SCHEMES | CV_SMALLEST | CV_PACKED) != 0 {
        return Err(fail(CV_BAD_ARGUMENT, format_args!("the options {flags:#x} have an unknown flag")));
    }
    let (options, flags) = if flags & CV_PACKED == 0 {
        (Options::new(), flags)
    } else {
        (Options::packed(), flags | CV_SMALLEST)
    };
    let schemes = if flags & CV_PAPER_SCHEMES == 0 { SchemeSet::ALL } else { SchemeSet::PAPER };
    let schemes = if flags & CV_SMALLEST == 0 { schemes } else { schemes | SchemeSet::NARROW };
    Ok(options.schemes(schemes).outliers(flags & (CV_OUTLIERS | CV_SMALLEST) != 0))
}

#[inline]
pub fn non_null<T>(pointer: *const T, name: &str) -> Outcome<NonNull<T>> {
    NonNull::new(pointer.cast_mut()).ok_or_else(|| fail(CV_NULL_ARGUMENT, format_args!("`{name}` is null")))
}

/// # Safety
///
/// `pointer` is null, or to a `T` that nothing else uses during the call.
#[inline]
pub unsafe fn output<'a, T>(pointer: *mut T, name: &str) -> Outcome<&'a mut MaybeUninit<T>> {
    // SAFETY: the caller's promise.
    Ok(unsafe { non_null(pointer, name)?.cast().as_mut() })
}

/// The start of an array, checked as far as it can be.
#[inline]
pub fn array_start<T>(start: *const T, len: usize, name: &str) -> Outcome<NonNull<T>> {
    let start = if len == 0 { NonNull::dangling() } else { non_null(start, name)? };
    if len > isize::MAX as usize / size_of::<T>() {
        return Err(fail(CV_NO_MEMORY, format_args!("`{name}` cannot have {len} elements")));
    }
    Ok(start)
}

/// # Safety
///
/// `start` is null, or to `len` elements that nothing writes during the call.
#[inline]
pub unsafe fn array<'a, T>(start: *const T, len: usize, name: &str) -> Outcome<&'a [T]> {
    // SAFETY: the caller's promise.
    Ok(unsafe { slice::from_raw_parts(array_start(start, len, name)?.as_ptr(), len) })
}

/// # Safety
///
/// `text` is null, or a C string that nothing writes during the call.
pub unsafe fn string<'a>(text: *const c_char, name: &str) -> Outcome<&'a CStr> {
    // SAFETY: the caller's promise.
    Ok(unsafe { CStr::from_ptr(non_null(text, name)?.as_ptr()) })
}

#[inline]
pub fn check_index(index: usize, len: usize) -> Outcome {
    if index < len {
        return Ok(());
    }
    Err(fail(CV_OUT_OF_RANGE, format_args!("the index is {index} but the length is {len}")))
}

#[inline]
pub fn check_region(start: usize, count: usize, len: usize) -> Outcome {
    if start <= len && count <= len - start {
        return Ok(());
    }
    Err(fail(CV_OUT_OF_RANGE, format_args!("{count} values from index {start} reach past the length {len}")))
}
