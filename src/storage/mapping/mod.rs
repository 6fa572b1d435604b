//! The memory of long vectors, and everything about it that differs between operating systems.
//!
//! A *mapping* is a run of private pages that one vector uses. A *map* is a run that was asked of the system in one
//! call. It is either one mapping, or a *region* that is cut into *slots*, each of which is a mapping. A *spare* is the
//! mapping of a dropped vector, kept for reuse. The *pool* keeps track of all of these. An *area* is a run of like
//! pages for which the kernel keeps one record; a process may have only so many.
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

/// The fields of a [`Mapping`], for an owner that packs them into fields of its own. All sizes are in bytes.
#[derive(Clone, Copy)]
pub(super) struct Parts {
    pub start: NonNull<u8>,
    /// A whole number of pages.
    pub len: usize,
    /// How far from the start the mapping may have been written, not counting bytes that the owner is using and has yet
    /// to report. Beyond both, the mapping reads as zero and occupies no memory. The owner may round this up, as far as
    /// `len`.
    pub touched: usize,
}

// SAFETY: the parts only describe pages, and any thread may use or return those.
unsafe impl Send for Parts {}

/// Initialised pages that occupy memory only once they are written.
///
/// The owner calls [`note_touched`](Self::note_touched) with the end of what it has written before it drops,
/// releases or remaps them.
pub(super) struct Mapping(Parts);

/// Returns to the system the memory that is kept from dropped vectors, which is at most 32 MiB.
///
/// The pages of a long vector are kept for the next one of about its size, as fresh pages take longer to get than to fill. A vector
/// that grows, or is loaded, leaves some behind too. Call this once a program has loaded its data, or before it measures its memory.
///
/// ```
/// drop(compact_vec::packed_vec![1.5; 1_000_000]);
/// compact_vec::release_spares();
/// ```
pub fn release_spares() {
    if SUPPORTED {
        hooks::install();
        pool::release_unused(pool::lock());
    }
}

/// False if the machine's memory and swap together are known to be less than `bytes`.
pub(super) fn could_hold(bytes: usize) -> bool {
    /// Any machine has this much, so smaller requests are granted without a system call.
    const SURELY: usize = 64 << 20;
    bytes <= SURELY || system::memory_and_swap().is_none_or(|total| bytes as u64 <= total)
}

/// Shrinks the range `bytes` to the whole pages inside it, or to `0..0` if there are none. Both ranges are offsets from
/// the address `start`, and `page` is the size of a page.
pub(super) fn inward(start: usize, bytes: Range<usize>, page: usize) -> Range<usize> {
    let first = (start + bytes.start).next_multiple_of(page);
    let end = (start + bytes.end) / page * page;
    if first < end { first - start..end - start } else { 0..0 }
}

/// Rounds `len`, which is whole pages, up to one of four sizes in each doubling: 1, 1.25, 1.5 or 1.75 times a power of
/// two.
fn size_class(len: usize) -> usize {
    len.next_multiple_of((len.next_power_of_two() / 8).max(1))
}

/// The address space that is reserved for a mapping of `len` bytes. A mapping that is short enough to become a spare is
/// rounded up to its [`size_class`], so that a vector of nearly the same length can reuse it.
fn span(len: usize) -> usize {
    if len <= spares::LONGEST { size_class(len) } else { len }
}

/// Rounds `bytes` up to whole pages. Returns `None` for zero, and for more than any allocation may have.
fn whole_pages(bytes: usize) -> Option<usize> {
    bytes.checked_next_multiple_of(page_size()).filter(|len| (1..=isize::MAX as usize).contains(len))
}

/// Makes `len` bytes read as zero, by returning their pages or, failing that, by clearing the first `touched`.
///
/// # Safety
///
/// The `len` bytes at `start` are one or more whole pages of a mapping, nothing refers to them, and `touched` is at
/// most `len`.
unsafe fn wipe(start: NonNull<u8>, len: usize, touched: usize) {
    // SAFETY: the caller's promise.
    unsafe {
        if !system::discard(start, len) {
            start.write_bytes(0, touched);
        }
    }
}

impl Mapping {
    /// A mapping of `bytes`, rounded up to whole pages, or `None` if the system refuses or has no mappings.
    ///
    /// The caller is about to write the first `soon_written` bytes. The pages that hold those may come from a dropped
    /// vector, and have any contents. The other pages read as zero.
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

    /// How far from the start the mapping is known to have been written. See [`Parts::touched`].
    #[inline(always)]
    pub fn touched(&self) -> usize {
        self.0.touched
    }

    /// How many bytes of the mapping occupy memory, given that the owner is using the first `live`.
    pub fn resident(&self, live: usize) -> usize {
        self.touched().max(live).next_multiple_of(page_size()).min(self.len())
    }

    /// Records that the first `bytes` may have been written.
    #[inline]
    pub fn note_touched(&mut self, bytes: usize) {
        self.0.touched = self.touched().max(bytes).min(self.len());
    }

    /// Changes the length to `bytes`, rounded up to whole pages. The mapping may move. Returns false, and changes
    /// nothing, if the system refuses or the contents would have to be copied.
    pub fn try_remap(&mut self, bytes: usize) -> bool {
        let Some(len) = whole_pages(bytes) else { return false };
        let (old_span, new_span) = (span(self.len()), span(len));
        if new_span != old_span {
            // SAFETY: the mapping came from the pool, and `&mut self` ends every borrow of its bytes.
            let Some(start) = (unsafe { pool::resize(self.0.start, new_span) }) else { return false };
            self.0.start = start;
        }
        // After shrinking, written pages may lie past the new length but inside the reserved address space. They must
        // read as zero if the mapping grows again.
        let left_over = self.resident(0).min(new_span).saturating_sub(len);
        if left_over > 0 {
            // SAFETY: these are whole pages of the span, which the owner has just given up.
            unsafe { wipe(self.0.start.add(len), left_over, left_over) };
        }
        (self.0.len, self.0.touched) = (len, self.touched().min(len));
        true
    }

    /// Asks the system for the memory behind `bytes`, which are about to be written. One call is cheaper than a page
    /// fault for each page. It changes no contents, allocates nothing and takes no lock.
    ///
    /// Returns the offset up to which memory was obtained, or zero if none was.
    pub fn prefault(&self, bytes: Range<usize>) -> usize {
        const WORTH_A_CALL: usize = 64 << 10;
        let bytes = bytes.start.max(self.touched())..bytes.end.min(self.len());
        if bytes.len() < WORTH_A_CALL { 0 } else { system::populate(self.0.start, self.len(), bytes) }
    }

    /// Returns the whole pages past the first `keep` bytes to the system. If that fails, they stay in memory and still
    /// count as touched.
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
