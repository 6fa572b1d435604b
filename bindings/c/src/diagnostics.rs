//! What state a vector is in, and why. Nothing here changes it.

use std::ffi::{c_char, c_void};

use compact_vec::{CompactVec, Expansion};

use crate::handle::{CvVec, report};
use crate::status::{CvStatus, c_text};

/// The bytes of the array that `cv_scheme` and `cv_expansion` write to.
pub const CV_TEXT_SIZE: usize = 128;

/// The number of values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_len(vec: *const CvVec, out: *mut usize) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe { report(vec, out, CompactVec::len) }
}

/// Whether the values are stored as codes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_is_compact(vec: *const CvVec, out: *mut bool) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe { report(vec, out, CompactVec::is_compact) }
}

/// The fewest of 1, 2, 4 or 8 bytes that hold one stored element: 8 once the vector is expanded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_width(vec: *const CvVec, out: *mut usize) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe { report(vec, out, CompactVec::width) }
}

/// The bits that one stored element takes: 64 once the vector is expanded. Only under `CV_PACKED` can it be other than
/// 8 times `cv_width`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_bits(vec: *const CvVec, out: *mut usize) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe { report(vec, out, CompactVec::bits) }
}

/// The bytes that occupy memory. Without `CV_SMALLEST` nothing is saved below 16,384 values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_resident_bytes(vec: *const CvVec, out: *mut usize) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe { report(vec, out, |vec| vec.memory().resident) }
}

/// The bytes of address space: 8 for each value there is room for, and the outliers. A short vector under
/// `CV_SMALLEST` reserves only the width of its codes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_reserved_bytes(vec: *const CvVec, out: *mut usize) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe { report(vec, out, |vec| vec.memory().reserved) }
}

/// The number of distinct outliers kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_outlier_count(vec: *const CvVec, out: *mut usize) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe { report(vec, out, CompactVec::outlier_count) }
}

/// The start of the storage, for comparison only. A short vector under `CV_SMALLEST` moves when its width changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_address(vec: *const CvVec, out: *mut *const c_void) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe { report(vec, out, |vec| vec.address().cast()) }
}

/// Writes the name of the scheme in use to the `CV_TEXT_SIZE` bytes at `out`, or an empty string if the vector is
/// expanded or empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_scheme(vec: *const CvVec, out: *mut c_char) -> CvStatus {
    let name = |vec: &CompactVec| vec.scheme().map_or([0; CV_TEXT_SIZE], c_text);
    // SAFETY: the header's rules.
    unsafe { report(vec, out.cast(), name) }
}

/// Writes why the vector was expanded to the `CV_TEXT_SIZE` bytes at `out`, or an empty string if it is compact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_expansion(vec: *const CvVec, out: *mut c_char) -> CvStatus {
    let reason = |vec: &CompactVec| match vec.expansion() {
        None => [0; CV_TEXT_SIZE],
        // The caller on record is this library.
        Some(Expansion::Caller { .. }) => c_text("the data pointer was asked for"),
        Some(why) => c_text(why),
    };
    // SAFETY: the header's rules.
    unsafe { report(vec, out.cast(), reason) }
}
