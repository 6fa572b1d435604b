//! An allocator that counts what each thread holds, and can be made to refuse.
#![allow(unsafe_code, reason = "a counting allocator")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { held: 0, peak: 0, total: 0 }) };
    /// How many more requests for more memory are granted.
    static GRANTS: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// Bytes, counted from the start of some work.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    pub held: isize,
    pub peak: isize,
    /// The sum of the sizes that were asked for, which bounds how much was copied or built.
    pub total: usize,
}

/// Counts a change of size, unless it is refused.
fn is_granted(old: usize, new: usize) -> bool {
    if new > old {
        let Some(left) = GRANTS.get().checked_sub(1) else { return false };
        GRANTS.set(left);
    }
    let Usage { held, peak, total } = USAGE.get();
    let held = held + new as isize - old as isize;
    USAGE.set(Usage { held, peak: peak.max(held), total: total + new });
    true
}

struct Counting;

// SAFETY: it passes every call on to the system's allocator, or fails it.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        if is_granted(0, layout.size()) { unsafe { System.alloc(layout) } } else { std::ptr::null_mut() }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if !is_granted(layout.size(), size) {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promise.
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        is_granted(layout.size(), 0);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

pub fn measured<R>(work: impl FnOnce() -> R) -> (R, Usage) {
    USAGE.set(Usage { held: 0, peak: 0, total: 0 });
    (work(), USAGE.get())
}

/// Runs `work`, and refuses every request for more memory after the first `grants`.
pub fn refusing_after<R>(grants: usize, work: impl FnOnce() -> R) -> R {
    GRANTS.set(grants);
    let result = work();
    GRANTS.set(usize::MAX);
    result
}
