//! Asking the CPU to bring memory into cache.
#![allow(unsafe_code)]

/// Asks for the cache line at `address`, which may be any address at all. Only x86-64 is asked.
#[inline(always)]
pub(crate) fn prefetch(_address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 CPU has the instruction, and it accesses nothing, whatever the address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(_address.cast()) };
    }
}
