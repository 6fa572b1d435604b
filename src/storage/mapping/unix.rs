//! Pages on Unix. memmap2 makes, resizes and frees the maps, and libc does what memmap2 cannot.
//!
//! `windows.rs` and `unsupported.rs` have the same items, which are documented here.

#[cfg(target_os = "linux")]
#[path = "linux.rs"]
mod linux;

use std::alloc::{Layout, handle_alloc_error};
use std::ptr::NonNull;

#[cfg(target_os = "linux")]
pub use linux::{memory_and_swap, populate};
use memmap2::{MmapOptions, MmapRaw};

pub const SUPPORTED: bool = true;

pub fn page_size() -> usize {
    // SAFETY: `sysconf` has no preconditions.
    usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).expect("the system has a page size")
}

/// The machine's memory and swap together, in bytes. Only Linux is asked.
#[cfg(not(target_os = "linux"))]
pub fn memory_and_swap() -> Option<u64> {
    None
}

/// How many areas a process may have. An area is a run of pages that the system keeps one record for.
pub fn area_limit() -> usize {
    #[cfg(target_os = "linux")]
    if let Some(limit) = linux::area_limit() {
        return limit;
    }
    // This is Linux's default. Other systems are held to it too.
    65_530
}

/// Has `before` called before every fork, and `after` in both processes afterwards. False if that failed.
pub fn around_fork(before: extern "C" fn(), after: extern "C" fn()) -> bool {
    // SAFETY: the functions are safe to call at any time.
    unsafe { libc::pthread_atfork(Some(before), Some(after), Some(after)) == 0 }
}

/// Private pages from the system, which read as zero until they are written. Dropping the map returns them.
pub struct Map(MmapRaw);

impl Map {
    /// A map of `len` bytes, which are whole pages, or `None` if the system refuses.
    pub fn new(len: usize) -> Option<Map> {
        let mut options = MmapOptions::new();
        // Linux would otherwise refuse a map, or a fork, on account of pages that a compact vector never touches.
        #[cfg(target_os = "linux")]
        options.no_reserve_swap();
        let map = MmapRaw::from(options.len(len).map_anon().ok()?);
        // A huge page that lay across the end of the codes would take back up to 2 MiB of the saving. The advice
        // fails only on a kernel that has no huge pages.
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::NoHugePage);
        Some(Map(map))
    }

    /// As [`new`](Self::new), for a map whose parts several threads will fill at once.
    pub fn for_region(len: usize) -> Option<Map> {
        let map = Map::new(len)?;
        // `populate` splits an area for a moment. Linux joins the parts again only if they share one record of their
        // anonymous pages, and it makes that record at the first write. So write once before any split.
        #[cfg(target_os = "linux")]
        // SAFETY: the first page is new, so nothing else refers to it.
        unsafe {
            map.start().write_volatile(0);
            discard(map.start(), page_size());
        }
        Some(map)
    }

    pub fn start(&self) -> NonNull<u8> {
        NonNull::new(self.0.as_mut_ptr()).expect("a map has an address")
    }

    /// Changes the length to `_len` bytes without copying, which may move the map. Only Linux can. Returns false if
    /// nothing changed.
    ///
    /// # Safety
    ///
    /// Nothing refers to the map's bytes.
    pub unsafe fn resize(&mut self, _len: usize) -> bool {
        #[cfg(target_os = "linux")]
        if cfg!(not(compact_vec_no_mremap)) {
            // SAFETY: the caller's promise. The map is anonymous, so there is no file whose end it could pass.
            return unsafe { self.0.remap(_len, memmap2::RemapOptions::new().may_move(true)) }.is_ok();
        }
        false
    }
}

/// Linux refuses to unmap if that would split an area when the process has as many as it may. memmap2 ignores the
/// failure, so the memory is returned first, and only addresses can be lost.
#[cfg(target_os = "linux")]
impl Drop for Map {
    fn drop(&mut self) {
        // SAFETY: the map is about to be unmapped, so nothing reads it again.
        let _ = unsafe { self.0.unchecked_advise(memmap2::UncheckedAdvice::DontNeed) };
    }
}

/// Maps fresh pages over the `len` bytes at `start`, which memmap2 cannot do. Returns false if that failed.
///
/// # Safety
///
/// As for [`discard`].
unsafe fn replace_pages(start: NonNull<u8>, len: usize) -> bool {
    // These are the flags and the advice of `Map::new`, so that the new pages join the area around them.
    let flags = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_FIXED;
    #[cfg(target_os = "linux")]
    let flags = flags | libc::MAP_NORESERVE;
    // SAFETY: the caller's promise.
    let mapped =
        unsafe { libc::mmap(start.as_ptr().cast(), len, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0) };
    #[cfg(target_os = "linux")]
    linux::keep_pages_small(start, len);
    mapped != libc::MAP_FAILED
}

/// Returns pages to the system, after which they read as zero. If it fails, each byte is zero or what it was.
///
/// # Safety
///
/// These are whole pages of one mapping, at least one, and nothing refers to them.
pub unsafe fn discard(start: NonNull<u8>, len: usize) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        #[cfg(target_os = "linux")]
        if cfg!(not(compact_vec_fresh_pages)) {
            return linux::discard(start, len);
        }
        // Other systems have no `madvise` that both frees the memory at once and promises zeros, so the pages are
        // replaced with fresh ones.
        let replaced = replace_pages(start, len);
        // POSIX allows a failed `mmap` to leave the range unmapped, and `msync` fails if it did. The vector would then
        // crash on a later access, so this aborts as for a lack of memory.
        if !replaced && libc::msync(start.as_ptr().cast(), len, libc::MS_ASYNC) != 0 {
            handle_alloc_error(Layout::from_size_align_unchecked(len, 1));
        }
        replaced
    }
}

/// On Linux this gets memory for pages that are about to be written. Other systems have no such call, so it returns
/// zero, which means that it got none.
#[cfg(not(target_os = "linux"))]
pub fn populate(_start: NonNull<u8>, _len: usize, _bytes: std::ops::Range<usize>) -> usize {
    0
}
