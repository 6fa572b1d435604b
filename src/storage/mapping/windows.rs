//! The system calls of Windows. `unix.rs` documents the items.

use std::alloc::{Layout, handle_alloc_error};
use std::ops::Range;
use std::ptr::{self, NonNull};
use std::thread;
use std::time::Duration;

use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_DECOMMIT, MEM_RELEASE, MEM_RESERVE, PAGE_READWRITE, VirtualAlloc, VirtualFree,
};

pub const SUPPORTED: bool = true;

/// Pages have 4 KiB on x86, x86-64 and ARM64 alike.
pub fn page_size() -> usize {
    4096
}

/// There is no need to ask: Windows refuses an allocation that memory and the page file could not hold.
pub fn memory_and_swap() -> Option<u64> {
    None
}

pub fn area_limit() -> usize {
    usize::MAX
}

pub fn around_fork(_before: extern "C" fn(), _after: extern "C" fn()) -> bool {
    true
}

/// The address of pages that `VirtualAlloc` reserved and committed.
pub struct Map(NonNull<u8>);

// SAFETY: a map owns its pages, and any thread may return them.
unsafe impl Send for Map {}

impl Map {
    pub fn new(len: usize) -> Option<Map> {
        // SAFETY: the system chooses an unused address.
        let start = unsafe { VirtualAlloc(ptr::null(), len, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE) };
        NonNull::new(start.cast()).map(Map)
    }

    pub fn for_region(len: usize) -> Option<Map> {
        Map::new(len)
    }

    pub fn start(&self) -> NonNull<u8> {
        self.0
    }

    pub unsafe fn resize(&mut self, _len: usize) -> bool {
        false
    }
}

impl Drop for Map {
    fn drop(&mut self) {
        // SAFETY: the address came from `VirtualAlloc`, and a map is dropped only when nothing uses its pages.
        unsafe { VirtualFree(self.0.as_ptr().cast(), 0, MEM_RELEASE) };
    }
}

/// Decommits the pages and commits them again. No other way to return memory on Windows promises that the pages then
/// read as zero.
pub unsafe fn discard(start: NonNull<u8>, len: usize) -> bool {
    let address = start.as_ptr().cast();
    // SAFETY: the caller's promise. The pages are usable again before this returns.
    unsafe {
        if VirtualFree(address, len, MEM_DECOMMIT) == 0 {
            return false;
        }
        // Windows limits the memory that all programs together commit, and another program may have taken what was just
        // given up. The page file then needs a moment to grow, so this tries for five seconds.
        for _ in 0..100 {
            if !VirtualAlloc(address, len, MEM_COMMIT, PAGE_READWRITE).is_null() {
                return true;
            }
            thread::sleep(Duration::from_millis(50));
        }
        handle_alloc_error(Layout::from_size_align_unchecked(len, 1))
    }
}

pub fn populate(_start: NonNull<u8>, _len: usize, _bytes: Range<usize>) -> usize {
    0
}
