//! Private anonymous memory in whole pages, and everything that differs between operating systems.
//!
//! `design/systems.md` explains the design.

mod hooks;
mod own;
mod pool;
mod regions;
mod spares;
#[cfg_attr(all(unix, not(target_family = "wasm")), path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(any(not(any(unix, windows)), target_family = "wasm"), path = "unsupported.rs")]
mod system;
#[cfg(test)]
mod tests;

use std::mem::ManuallyDrop;
use std::ops::Range;
use std::ptr::NonNull;

pub(super) use system::{SUPPORTED, page_size};

/// A mapping taken apart, for an owner that stores it in its own way. All sizes are in bytes.
#[derive(Clone, Copy)]
pub(super) struct Parts {
    pub start: NonNull<u8>,
    /// A whole number of pages.
    pub len: usize,
    /// Past this, and past the bytes in use, the mapping reads as zero and occupies no memory. The owner may round
    /// it up, as far as `len`.
    pub touched: usize,
}

// SAFETY: the parts only describe pages, and any thread may use or return those.
unsafe impl Send for Parts {}

/// Initialised pages that occupy memory only once they are written.
///
/// The owner calls [`note_touched`](Self::note_touched) with the end of what it has written before it drops,
/// releases or remaps them.
pub(super) struct Mapping(Parts);

/// False if the machine's memory and swap together are known to be less than `bytes`.
pub(super) fn could_hold(bytes: usize) -> bool {
    /// Too little to be worth a system call.
    const SURELY: usize = 64 << 20;
    bytes <= SURELY || system::memory_and_swap().is_none_or(|total| bytes as u64 <= total)
}

/// The pages of `page` bytes that lie wholly inside `bytes`, in memory that begins at the address `start`.
pub(super) fn inward(start: usize, bytes: Range<usize>, page: usize) -> Range<usize> {
    let first = (start + bytes.start).next_multiple_of(page);
    let end = (start + bytes.end) / page * page;
    if first < end { first - start..end - start } else { 0..0 }
}

/// `len`, which is whole pages, rounded up to one of four sizes in each doubling.
fn size_class(len: usize) -> usize {
    len.next_multiple_of((len.next_power_of_two() / 8).max(1))
}

/// The address space behind a mapping of `len` bytes. Those that may be reused have a whole size class, so that a
/// vector of nearly the same length can take their place.
fn span(len: usize) -> usize {
    if len <= spares::LONGEST { size_class(len) } else { len }
}

/// `bytes` in whole pages, if that can be the length of a mapping.
fn whole_pages(bytes: usize) -> Option<usize> {
    bytes.checked_next_multiple_of(page_size()).filter(|len| (1..=isize::MAX as usize).contains(len))
}

/// Makes `len` bytes read as zero, by returning their pages or, failing that, by clearing the first `touched`.
///
/// # Safety
///
/// They are one or more whole pages of a mapping, nothing refers to them, and `touched` is at most `len`.
unsafe fn wipe(start: NonNull<u8>, len: usize, touched: usize) {
    // SAFETY: the caller's promise.
    unsafe {
        if !system::discard(start, len) {
            start.write_bytes(0, touched);
        }
    }
}

impl Mapping {
    /// `bytes` rounded up to whole pages, or `None` if the system refuses them or has no mappings.
    ///
    /// The owner is about to write the first `soon_written` bytes, so the pages that hold those may be used ones,
    /// with arbitrary contents. The rest are zero.
    pub fn new(bytes: usize, soon_written: usize) -> Option<Mapping> {
        let len = whole_pages(bytes).filter(|_| SUPPORTED)?;
        hooks::install();
        pool::take(len, soon_written.min(len).next_multiple_of(page_size())).map(Mapping)
    }

    #[inline(always)]
    pub fn into_parts(self) -> Parts {
        ManuallyDrop::new(self).0
    }

    /// # Safety
    ///
    /// `parts` came from [`into_parts`](Self::into_parts), and at most one mapping made of them is dropped.
    #[inline(always)]
    pub unsafe fn from_parts(parts: Parts) -> Mapping {
        Mapping(parts)
    }

    #[inline(always)]
    pub fn start(&self) -> *mut u8 {
        self.0.start.as_ptr()
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len
    }

    #[inline(always)]
    pub fn touched(&self) -> usize {
        self.0.touched
    }

    /// The bytes that occupy memory, given that the first `live` are in use.
    pub fn resident(&self, live: usize) -> usize {
        self.touched().max(live).next_multiple_of(page_size()).min(self.len())
    }

    #[inline]
    pub fn note_touched(&mut self, bytes: usize) {
        self.0.touched = self.touched().max(bytes).min(self.len());
    }

    /// Changes the length to `bytes`, in whole pages, if that takes no copying. The mapping may move.
    pub fn try_remap(&mut self, bytes: usize) -> bool {
        let Some(len) = whole_pages(bytes) else { return false };
        let (old_span, new_span) = (span(self.len()), span(len));
        if new_span != old_span {
            // SAFETY: the mapping came from the pool, and `&mut self` ends every borrow of its bytes.
            let Some(start) = (unsafe { pool::resize(self.0.start, new_span) }) else { return false };
            self.0.start = start;
        }
        let left_over = self.resident(0).min(new_span).saturating_sub(len);
        if left_over > 0 {
            // SAFETY: these are whole pages of the span, which the owner has just given up.
            unsafe { wipe(self.0.start.add(len), left_over, left_over) };
        }
        (self.0.len, self.0.touched) = (len, self.touched().min(len));
        true
    }

    /// Backs `bytes`, which are about to be written, with memory in fewer and cheaper steps than page faults
    /// would. It changes no contents, allocates nothing and takes no lock. Returns the end of what it backed, or zero.
    pub fn prefault(&self, bytes: Range<usize>) -> usize {
        const WORTH_A_CALL: usize = 64 << 10;
        let bytes = bytes.start.max(self.touched())..bytes.end.min(self.len());
        if bytes.len() < WORTH_A_CALL { 0 } else { system::populate(self.0.start, self.len(), bytes) }
    }

    /// Returns the whole pages past the first `keep` bytes to the system. Failure only costs the memory.
    pub fn release_from(&mut self, keep: usize) {
        let touched = self.resident(0);
        let pages = inward(self.start().addr(), keep.min(touched)..touched, page_size());
        // SAFETY: these are whole pages of this mapping, and `&mut self` ends every borrow of them.
        if !pages.is_empty() && unsafe { system::discard(self.0.start.add(pages.start), pages.len()) } {
            self.0.touched = pages.start;
        }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: the parts came from the pool, and nothing uses them again.
        unsafe { pool::give_back(self.0) }
    }
}
