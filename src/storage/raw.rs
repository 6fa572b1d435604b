//! The loads and stores by which a vector's memory is read and expanded under a shared borrow. The
//! [gate](super::gate) decides when each of them is safe.

use std::ops::Range;
use std::ptr;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU8, AtomicU16, AtomicU32};

use super::gate::Cells;
use super::{Elements, Form};
use crate::code::{Codes, Width};

/// `start` points to at least `len` initialised elements, with permission to write them.
pub(super) struct RawCells<'a> {
    pub start: &'a AtomicPtr<u8>,
    pub len: usize,
}

impl RawCells<'_> {
    /// The address of the elements. The acquire load pairs with the release store in `move_codes`, so a thread that sees
    /// a new address also sees the codes that were copied there.
    #[inline(always)]
    fn start(&self) -> *mut u8 {
        self.start.load(Acquire)
    }

    /// Copies the codes to `to`, and makes that the start. The old block stays as it is, for any `get` under way.
    ///
    /// # Safety
    ///
    /// The caller holds the write lock of an expansion that has not yet stored a double. `to` has room for the codes,
    /// and nothing else refers to it.
    pub unsafe fn move_codes(&self, form: Form, to: *mut u8) {
        // SAFETY: the caller's promise. Others only load the codes meanwhile.
        unsafe { ptr::copy_nonoverlapping(self.start(), to, form.bytes_for(self.len)) };
        self.start.store(to, Release);
    }
}

impl Cells for RawCells<'_> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    unsafe fn load_word(&self, width: Width, index: usize) -> u32 {
        let start = self.start();
        // SAFETY: the caller's promise, in `Cells`.
        unsafe {
            match width {
                Width::B8 => AtomicU8::from_ptr(start.add(index)).load(Relaxed) as i8 as u32,
                Width::B16 => AtomicU16::from_ptr(start.cast::<u16>().add(index)).load(Relaxed) as i16 as u32,
                _ => AtomicU32::from_ptr(start.cast::<u32>().add(index)).load(Relaxed),
            }
        }
    }

    #[inline]
    unsafe fn store_values_as_words(&self, width: Width, first: usize, values: &[f64]) {
        macro_rules! store_as {
            ($atomic:ty, $word:ty) => {{
                let (from, count) =
                    (values.as_ptr().cast::<$word>(), size_of_val(values) / size_of::<$word>());
                // SAFETY: the caller's promise, in `Cells`. A double is a whole number of aligned words.
                unsafe {
                    let to = self.start().cast::<f64>().add(first).cast::<$word>();
                    (0..count)
                        .for_each(|at| <$atomic>::from_ptr(to.add(at)).store(from.add(at).read(), Relaxed));
                }
            }};
        }
        match width {
            Width::B8 => store_as!(AtomicU8, u8),
            Width::B16 => store_as!(AtomicU16, u16),
            _ => store_as!(AtomicU32, u32),
        }
    }

    #[inline]
    unsafe fn with_codes(&self, width: Width, range: Range<usize>, visit: impl FnOnce(Codes<'_>)) {
        assert!(range.start.is_multiple_of(32), "packed codes must begin a word");
        // SAFETY: the caller's promise, in `Cells`. The slice is gone before the caller's next store.
        let codes = unsafe {
            Elements::new(Form::Codes(width), self.start().add(width.bytes_for(range.start)), range.len())
        };
        if let Elements::Codes(codes) = codes {
            visit(codes);
        }
    }

    #[inline(always)]
    unsafe fn value(&self, index: usize) -> f64 {
        // SAFETY: the caller's promise, in `Cells`.
        unsafe { self.start().cast::<f64>().add(index).read() }
    }

    #[inline]
    unsafe fn set_values(&self, first: usize, values: &[f64]) {
        // SAFETY: the caller's promise, in `Cells`, by which `values` cannot be among the cells stored to.
        unsafe {
            ptr::copy_nonoverlapping(values.as_ptr(), self.start().cast::<f64>().add(first), values.len())
        }
    }
}
