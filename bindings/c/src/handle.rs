//! Counted references to a vector. `Arc` would abort where this reports that there is no memory.

use std::alloc::{Layout, alloc};
use std::cell::UnsafeCell;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicUsize, fence};

use compact_vec::CompactVec;

use crate::arguments::{array_start, non_null, output, storage_options};
use crate::status::CvStatus::{CV_NO_MEMORY, CV_SHARED};
use crate::status::{CvStatus, Outcome, fail, guard};

/// A vector of doubles, with a count of the references to it.
pub struct CvVec {
    references: AtomicUsize,
    values: UnsafeCell<CompactVec>,
}

impl CvVec {
    /// The first reference to `values`.
    pub fn create(values: CompactVec) -> Outcome<*mut CvVec> {
        // SAFETY: the layout is not empty.
        let vec = unsafe { alloc(Layout::new::<CvVec>()) }.cast::<CvVec>();
        if vec.is_null() {
            return Err(fail(CV_NO_MEMORY, "there is no memory for a handle"));
        }
        // SAFETY: just allocated for this type.
        unsafe { vec.write(CvVec { references: AtomicUsize::new(1), values: UnsafeCell::new(values) }) };
        Ok(vec)
    }

    /// # Safety
    ///
    /// `vec` is null, or a reference that is neither released nor changed through during the call.
    #[inline]
    pub unsafe fn read<'a>(vec: *const CvVec) -> Outcome<&'a CompactVec> {
        // SAFETY: the caller's promise. No other reference can be changed through while this one is counted.
        Ok(unsafe { &*non_null(vec, "vec")?.as_ref().values.get() })
    }

    /// # Safety
    ///
    /// `vec` is null, or a reference that nothing else uses during the call.
    #[inline]
    pub unsafe fn change<'a>(vec: *mut CvVec) -> Outcome<&'a mut CompactVec> {
        // SAFETY: the caller's promise.
        let vec = unsafe { non_null(vec, "vec")?.as_ref() };
        if !vec.is_unique() {
            return Err(fail(CV_SHARED, "the vector has other references; call cv_make_unique first"));
        }
        // SAFETY: there is no other reference, and no other use of this one.
        Ok(unsafe { &mut *vec.values.get() })
    }

    /// # Safety
    ///
    /// `vec` is null or a reference.
    pub unsafe fn retain(vec: *const CvVec) -> Outcome {
        // SAFETY: the caller's promise.
        let references = unsafe { &non_null(vec, "vec")?.as_ref().references };
        let counted = references.try_update(Relaxed, Relaxed, |count| count.checked_add(1));
        counted.map(drop).map_err(|_| fail(CV_NO_MEMORY, "there are too many references"))
    }

    /// If true, all that was done through other references happened before.
    #[inline]
    fn is_unique(&self) -> bool {
        self.references.load(Acquire) == 1
    }
}

/// The whole of a call that answers a `query` which cannot fail.
///
/// # Safety
///
/// The header's rules hold for `vec` and `out`.
#[inline]
pub unsafe fn report<T>(vec: *const CvVec, out: *mut T, query: impl FnOnce(&CompactVec) -> T) -> CvStatus {
    guard(|| {
        // SAFETY: the caller's promise.
        let (vec, out) = unsafe { (CvVec::read(vec)?, output(out, "out")?) };
        out.write(query(vec));
        Ok(())
    })
}

/// Makes a vector of the `len` `values`. `options` is zero, or any of
/// `CV_PACKED | CV_SMALLEST | CV_OUTLIERS | CV_PAPER_SCHEMES`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_new(
    values: *const f64,
    len: usize,
    options: u32,
    out: *mut *mut CvVec,
) -> CvStatus {
    // SAFETY: the header's rules.
    guard(|| unsafe {
        let (start, out) = (array_start(values, len, "values")?, output(out, "out")?);
        let mut vec = CompactVec::with_options(storage_options(options)?);
        vec.try_reserve_exact(len)?;
        vec.extend_from_slice(std::slice::from_raw_parts(start.as_ptr(), len));
        out.write(CvVec::create(vec)?);
        Ok(())
    })
}

/// Makes a vector with the values, options and state of `vec`. Of a compact one it copies only the codes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_copy(vec: *const CvVec, out: *mut *mut CvVec) -> CvStatus {
    // SAFETY: the header's rules.
    guard(|| unsafe {
        let (values, out) = (CvVec::read(vec)?, output(out, "out")?);
        out.write(CvVec::create(values.try_clone()?)?);
        Ok(())
    })
}

/// Adds a reference.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_retain(vec: *const CvVec) -> CvStatus {
    // SAFETY: the header's rules.
    guard(|| unsafe { CvVec::retain(vec) })
}

/// Gives up a reference, and frees the vector with the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_release(vec: *mut CvVec) -> CvStatus {
    // SAFETY: the header's rules. The last reference owns what `create` allocated as a `Box` would.
    guard(|| unsafe {
        if (*non_null(vec, "vec")?.as_ptr()).references.fetch_sub(1, Release) == 1 {
            fence(Acquire);
            drop(Box::from_raw(vec));
        }
        Ok(())
    })
}

/// Copy on write: if `*vec` has other references, gives this one up and puts a copy in its place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_make_unique(vec: *mut *mut CvVec) -> CvStatus {
    // SAFETY: the header's rules.
    guard(|| unsafe {
        let old = non_null(vec, "vec")?.read();
        if !non_null(old, "*vec")?.as_ref().is_unique() {
            vec.write(CvVec::create(CvVec::read(old)?.try_clone()?)?);
            cv_release(old);
        }
        Ok(())
    })
}
