//! Asking the CPU to bring memory into cache.

/// Asks for the cache line at `address`, which may be any address at all. Only x86-64 is asked.
#[inline(always)]
pub(crate) fn prefetch(_address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        fearless_simd::kernel!(
            #[inline(always)]
            fn ask(_sse2: Sse2, address: *const u8) {
                _mm_prefetch::<_MM_HINT_T0>(address.cast());
            }
        );
        // Every x86-64 CPU has SSE2, so this test is settled when the crate is compiled.
        if let Some(sse2) = fearless_simd::Level::baseline().as_sse2() {
            ask(sse2, _address);
        }
    }
}
