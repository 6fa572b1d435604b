//! The plain loops with stores that bypass the cache.
#![allow(unsafe_code)]

use std::arch::x86_64::{_mm_sfence, _mm256_loadu_pd, _mm256_stream_pd, _mm512_loadu_pd, _mm512_stream_pd};

use fearless_simd::{Level, Simd};

use super::element::Element;

macro_rules! streaming_loop {
    ($name:ident, $token:ident, $width:literal, $load:ident, $stream:ident) => {
        /// Fills the whole steps of `out`, which begins a cache line, and returns how many values that is.
        pub fn $name<T: Element>(
            out: &mut [f64],
            operands: [&[T]; 3],
            combine: impl Fn(f64, f64, f64) -> f64,
        ) -> usize {
            assert!(out.as_ptr().addr().is_multiple_of(64));
            let (steps, [a, b, c]) =
                (out.as_chunks_mut::<32>().0, operands.map(|values| values.as_chunks::<32>().0));
            Level::new().$token().expect("the CPU has this level").vectorize(
                #[inline(always)]
                || {
                    for (((out, x), y), z) in steps.iter_mut().zip(a).zip(b).zip(c) {
                        for at in (0..32).step_by($width) {
                            let mut values = [0.0; $width];
                            for (value, lane) in values.iter_mut().zip(at..) {
                                *value = combine(x[lane].value(), y[lane].value(), z[lane].value());
                            }
                            // SAFETY: the CPU has the instructions, the place is aligned, and a fence follows.
                            unsafe { $stream(out[at..at + $width].as_mut_ptr(), $load(values.as_ptr())) };
                        }
                    }
                },
            );
            // SAFETY: every x86-64 CPU has the instruction.
            unsafe { _mm_sfence() };
            32 * steps.len()
        }
    };
}

streaming_loop!(avx512, as_avx512, 8, _mm512_loadu_pd, _mm512_stream_pd);
streaming_loop!(avx2, as_avx2, 4, _mm256_loadu_pd, _mm256_stream_pd);
