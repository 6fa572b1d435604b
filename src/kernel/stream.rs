//! Telling the cache what is coming: prefetches, and stores that bypass it for an output too large to stay in it.
//!
//! An ordinary store first reads its cache line from memory, which is two fifths of the traffic of a loop that
//! decodes. Only x86-64 needs to be told; ARM cores see such a loop for themselves.
#![allow(unsafe_code)]

use std::mem;

use fearless_simd::prelude::*;

use super::lanes::{LANES, Pair, Step, store};

/// The least number of values in an output that is streamed: 32 MiB, the size of a common last-level cache.
pub(super) const LARGE: usize = 4 << 20;

const LINE: usize = 64;

/// Asks for the codes 4 KiB after `step` to be brought into cache, and returns `step`. The CPU's own prefetching misses
/// loops that stop and start every few hundred values. For plain doubles this does nothing: they take so many cache lines
/// that asking for each slows their loops.
#[inline(always)]
pub(super) fn prefetch_ahead<T>(step: &[T; LANES]) -> &[T; LANES] {
    const AHEAD: usize = 4096;
    for line in 0..if size_of::<T>() < size_of::<f64>() { size_of_val(step).div_ceil(LINE) } else { 0 } {
        crate::level::prefetch(step.as_ptr().cast::<u8>().wrapping_add(AHEAD + line * LINE));
    }
    step
}

/// The whole steps of an output, which are each written once, in order.
pub(super) struct Output<'a> {
    /// Those not yet written.
    steps: &'a mut [Step],
    /// If true, they begin cache lines, and none is accessed again before the fence in `drop`.
    is_streamed: bool,
}

impl<'a> Output<'a> {
    /// How many values of `out` to write one by one, so that the rest can be streamed.
    #[inline]
    pub fn head(out: &[f64]) -> usize {
        if out.len() < LARGE { 0 } else { out.as_ptr().addr().wrapping_neg() % LINE / size_of::<f64>() }
    }

    #[inline]
    pub fn new(out: &'a mut [f64]) -> Output<'a> {
        let is_streamed = out.len() + LANES >= LARGE && out.as_ptr().addr().is_multiple_of(LINE);
        Output { steps: out.as_chunks_mut().0, is_streamed: is_streamed && cfg!(target_arch = "x86_64") }
    }

    #[inline]
    pub fn is_streamed(&self) -> bool {
        self.is_streamed
    }

    /// Has `fill` write each of the next `count` steps, given its number, up to the first that `stops_at`. Returns how
    /// many it has written.
    #[inline(always)]
    pub fn write(
        &mut self,
        count: usize,
        stops_at: impl Fn(usize) -> bool,
        fill: impl Fn(usize, Place<'_>),
    ) -> usize {
        let (steps, is_streamed, mut done) = (mem::take(&mut self.steps), self.is_streamed, 0);
        for step in &mut steps[..count] {
            if stops_at(done) {
                break;
            }
            fill(done, Place { step, is_streamed });
            done += 1;
        }
        self.steps = &mut steps[done..];
        done
    }
}

/// One step of an [`Output`].
pub(super) struct Place<'a> {
    step: &'a mut Step,
    is_streamed: bool,
}

impl Place<'_> {
    /// Call it once for each group.
    #[inline(always)]
    pub fn store<S: Simd>(&mut self, simd: S, group: usize, pair: Pair<S>) {
        if self.is_streamed {
            // SAFETY: by the promise of `Output::is_streamed`; the step has left the output, which borrows it still.
            // Each group is stored once.
            unsafe { stream(simd, pair, self.step, group) }
        } else {
            store::<S>(pair, self.step, group);
        }
    }
}

/// Ends a run of streaming stores, even in a panic. The crate never leaks an `Output`.
impl Drop for Output<'_> {
    #[inline]
    fn drop(&mut self) {
        #[cfg(target_arch = "x86_64")]
        if self.is_streamed {
            // SAFETY: every x86-64 CPU has the instruction.
            unsafe { std::arch::x86_64::_mm_sfence() };
        }
    }
}

/// # Safety
///
/// `out` begins a cache line, and is not accessed again until this thread has issued a store fence.
#[inline(always)]
unsafe fn stream<S: Simd>(_simd: S, pair: Pair<S>, out: &mut Step, group: usize) {
    #[cfg(target_arch = "x86_64")]
    for (vector, out) in
        pair.into_iter().zip(super::lanes::part_mut::<S, _>(out, group).chunks_exact_mut(S::f64s::LEN))
    {
        use std::arch::x86_64::{_mm256_loadu_pd, _mm256_stream_pd, _mm512_loadu_pd, _mm512_stream_pd};
        let (from, to) = (vector.as_slice().as_ptr(), out.as_mut_ptr());
        // SAFETY: the level proves the instructions, both slices are as long as its vectors, and the caller's promise.
        unsafe {
            match S::f64s::LEN {
                8 if _simd.level().as_avx512().is_some() => _mm512_stream_pd(to, _mm512_loadu_pd(from)),
                4 if _simd.level().as_avx2().is_some() => _mm256_stream_pd(to, _mm256_loadu_pd(from)),
                _ => vector.store_slice(out),
            }
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    store::<S>(pair, out, group);
}
