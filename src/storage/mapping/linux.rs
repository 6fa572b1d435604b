//! What only Linux offers: ways to ask for its limits, huge pages, and getting or returning the memory of many pages in
//! one call.
//!
//! The advice here goes through libc. memmap2 gives advice only through a map's handle, which is behind the pool's
//! lock, and these calls must neither wait for that lock nor hold it for as long as they take.

use std::fs::File;
use std::io::Read;
use std::mem;
use std::ops::Range;
use std::ptr::NonNull;

use super::super::inward;
use super::page_size;

const HUGE_PAGE: usize = 2 << 20;

/// The machine's memory and swap together, in bytes.
pub fn memory_and_swap() -> Option<u64> {
    // SAFETY: zeros are a valid `sysinfo`, and the pointer is to one.
    let info = unsafe {
        let mut info: libc::sysinfo = mem::zeroed();
        (libc::sysinfo(&mut info) == 0).then_some(info)?
    };
    #[allow(clippy::unnecessary_cast, reason = "the fields have 32 bits on some targets")]
    Some((info.totalram as u64 + info.totalswap as u64) * u64::from(info.mem_unit))
}

/// How many areas a process may have. This allocates nothing, because it can run inside `try_reserve`, which must not
/// abort when memory is short.
pub fn area_limit() -> Option<usize> {
    let mut text = [0; 24];
    let len = File::open("/proc/sys/vm/max_map_count").ok()?.read(&mut text).ok()?;
    str::from_utf8(&text[..len]).ok()?.trim().parse().ok()
}

/// Returns pages to the system, and says whether they now read as zero.
///
/// # Safety
///
/// As for [`super::discard`].
pub unsafe fn discard(start: NonNull<u8>, len: usize) -> bool {
    // Some emulators, such as older qemu, report success and discard nothing. To detect that, the first byte is set
    // before the call, and must read as zero after it.
    // SAFETY: the caller's promise.
    unsafe {
        start.write_volatile(1);
        let succeeded = libc::madvise(start.as_ptr().cast(), len, libc::MADV_DONTNEED) == 0;
        let survived = start.read_volatile() != 0;
        if survived {
            start.write(0);
        }
        succeeded && !survived
    }
}

/// Calls `madvise` on the range `bytes` from `start`, and returns whether it succeeded. The `advice` must be of a kind
/// that changes no contents.
fn advise(start: NonNull<u8>, bytes: &Range<usize>, advice: libc::c_int) -> bool {
    // SAFETY: such advice is harmless at any address.
    unsafe { libc::madvise(start.as_ptr().wrapping_add(bytes.start).cast(), bytes.len(), advice) == 0 }
}

/// Forbids huge pages in the `len` bytes at `start`. One that lay across the end of a vector's codes would occupy up to
/// 2 MiB that the vector does not use.
pub fn keep_pages_small(start: NonNull<u8>, len: usize) {
    advise(start, &(0..len), libc::MADV_NOHUGEPAGE);
}

/// Gets memory for some of the range `bytes` of the mapping of `len` bytes at `start`, as huge pages where the range
/// holds whole ones. Returns the offset up to which it got memory, or zero if it got none.
pub fn populate(start: NonNull<u8>, len: usize, bytes: Range<usize>) -> usize {
    let address = start.addr().get();
    let huge = inward(address, bytes.clone(), HUGE_PAGE);
    if huge.is_empty() {
        // The range holds no whole huge page, so it gets small ones. They stop at the next 2 MiB boundary if a huge
        // page would fit there, because small pages past it would keep a later call from using a huge one.
        let next_run = (address + bytes.start).next_multiple_of(HUGE_PAGE) - address;
        let end = if next_run + HUGE_PAGE <= len { bytes.end.min(next_run) } else { bytes.end };
        let pages = inward(address, bytes.start..end, page_size());
        let backed = !pages.is_empty() && advise(start, &pages, libc::MADV_POPULATE_WRITE);
        return if backed { pages.end } else { 0 };
    }
    advise(start, &huge, libc::MADV_HUGEPAGE);
    let backed = advise(start, &huge, libc::MADV_POPULATE_WRITE);
    // Different advice for a part of the mapping has split its area in the kernel. Restoring the old advice joins the
    // parts again, and the huge pages stay.
    advise(start, &huge, libc::MADV_NOHUGEPAGE);
    if backed { huge.end } else { 0 }
}
