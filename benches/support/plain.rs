//! The operations as plain loops, given the instruction set, huge pages and streaming stores that `CompactVec` gets.

use super::element::Element;
use super::{COEFFICIENTS, FACTOR, Operands, Operation};

/// The `len` items in a `Vec`, on huge pages where the system has them.
pub fn collect<T>(len: usize, items: impl Iterator<Item = T>) -> Vec<T> {
    let mut vec = Vec::<T>::with_capacity(len);
    #[cfg(target_os = "linux")]
    #[allow(unsafe_code)]
    if let Some(bytes) = (len * size_of::<T>()).checked_sub(2 << 20) {
        let start = vec.as_mut_ptr().cast::<u8>();
        // SAFETY: the range lies inside the allocation, and this advice changes no contents.
        unsafe { libc::madvise(start.add(start.align_offset(1 << 16)).cast(), bytes, libc::MADV_HUGEPAGE) };
    }
    vec.extend(items);
    vec
}

/// Runs `work`, which must be inlined, compiled for the instruction set that `CompactVec` is using.
#[inline(always)]
pub fn with_same_instructions<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        use fearless_simd::{Level, Simd};
        match (compact_vec::simd_level(), Level::new().as_avx512(), Level::new().as_avx2()) {
            ("avx512", Some(simd), _) => return simd.vectorize(work),
            ("avx2", _, Some(simd)) => return simd.vectorize(work),
            _ => {}
        }
    }
    work()
}

/// Evaluates `$body` by [`with_same_instructions`].
#[allow(unused_macros, reason = "only the ratios use it")]
macro_rules! tuned {
    ($body:expr) => {
        $crate::support::plain::with_same_instructions(
            #[inline(always)]
            || $body,
        )
    };
}
#[allow(unused_imports, reason = "only the ratios use it")]
pub(crate) use tuned;

/// Folds each of 32 lanes by itself, which the compiler turns into SIMD.
#[inline(always)]
pub fn in_lanes(a: &[f64], b: &[f64], first: f64, fold: impl Fn(f64, f64, f64) -> f64) -> [f64; 32] {
    let mut lanes = [first; 32];
    for (a, b) in a.as_chunks::<32>().0.iter().zip(b.as_chunks::<32>().0) {
        for lane in 0..32 {
            lanes[lane] = fold(lanes[lane], a[lane], b[lane]);
        }
    }
    std::hint::black_box(lanes)
}

#[allow(dead_code, reason = "only the ratios use it")]
#[inline(always)]
pub fn least(values: &[f64]) -> [f64; 32] {
    in_lanes(values, values, f64::INFINITY, |least, x, _| if x < least { x } else { least })
}

#[inline(always)]
pub fn sum_lanes<T: Element>(values: &[T]) -> f64 {
    let mut sums = [-0.0; 32];
    let (steps, rest) = values.as_chunks::<32>();
    for step in steps {
        for lane in 0..32 {
            sums[lane] += step[lane].value();
        }
    }
    // Through memory, which keeps the loop above in whole vectors.
    let mut sums = std::hint::black_box(sums);
    sums.iter_mut().zip(rest).for_each(|(sum, x)| *sum += x.value());
    for half in [16, 8, 4, 2, 1] {
        (0..half).for_each(|lane| sums[lane] += sums[lane + half]);
    }
    sums[0]
}

/// The outputs that `CompactVec` streams to have at least this many values.
pub const LARGE: usize = 4 << 20;

impl<T: Element> Operands for [Vec<T>; 3] {
    fn run(&self, operation: Operation, out: &mut [f64]) {
        run(self, operation, out, out.len() >= LARGE);
    }
}

/// Ordinary stores are those of a loop as most people write it.
pub fn run<T: Element>(vectors: &[Vec<T>; 3], operation: Operation, out: &mut [f64], streams: bool) {
    let len = out.len();
    let ([a, b, c], [p, q, r]) = (vectors.each_ref().map(|vec| &vec[..len]), COEFFICIENTS);
    with_same_instructions(
        #[inline(always)]
        move || match operation {
            Operation::Copy if !streams => T::copy(a, out),
            Operation::Copy => store(streams, out, [a, a, a], |x, _, _| x),
            Operation::Scale => store(streams, out, [a, a, a], |x, _, _| FACTOR * x),
            Operation::Add => store(streams, out, [a, b, b], |x, y, _| x + y),
            Operation::Combination => store(streams, out, [a, b, c], |x, y, z| p * x + q * y + r * z),
            Operation::SumLanes => out[0] = sum_lanes(a),
            Operation::Sum => out[0] = a.iter().map(|x| x.value()).sum(),
        },
    );
}

#[inline(always)]
fn store<T: Element>(
    streams: bool,
    out: &mut [f64],
    [a, b, c]: [&[T]; 3],
    combine: impl Fn(f64, f64, f64) -> f64,
) {
    let mut streamed = 0..0;
    #[cfg(target_arch = "x86_64")]
    if streams {
        let head = out.as_ptr().align_offset(64);
        let operands = [a, b, c].map(|values| &values[head..]);
        let count = match compact_vec::simd_level() {
            "avx512" => super::streaming::avx512(&mut out[head..], operands, &combine),
            "avx2" => super::streaming::avx2(&mut out[head..], operands, &combine),
            _ => 0,
        };
        streamed = head..head + count;
    }
    for part in [0..streamed.start, streamed.end..out.len()] {
        fill(&mut out[part.clone()], &a[part.clone()], &b[part.clone()], &c[part], &combine);
    }
}

#[inline(always)]
fn fill<T: Element>(out: &mut [f64], a: &[T], b: &[T], c: &[T], combine: impl Fn(f64, f64, f64) -> f64) {
    for (((out, x), y), z) in out.iter_mut().zip(a).zip(b).zip(c) {
        *out = combine(x.value(), y.value(), z.value());
    }
}
