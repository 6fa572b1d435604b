//! The choice of instruction set, and the macros that compile a loop once for each.
#![cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(unused, reason = "only the portable level is built")
)]

mod detect;
mod loops;
mod prefetch;

pub(crate) use loops::{mark_in_rows, store_in_eights};
pub(crate) use prefetch::prefetch;

/// A buffer that begins a cache line. Anywhere else, each load and store of AVX-512 would touch two lines.
#[repr(align(64))]
pub(crate) struct Aligned<T>(pub T);

/// An instruction set, with proof that this CPU has it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Level {
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
    /// One value at a time, by the definitions in `scheme`.
    Portable,
}

impl Level {
    /// Every level that this CPU has, best first.
    pub fn available() -> impl Iterator<Item = Level> {
        let levels = [
            #[cfg(target_arch = "x86_64")]
            detect::avx512(),
            #[cfg(target_arch = "x86_64")]
            detect::avx2(),
            #[cfg(target_arch = "aarch64")]
            detect::neon(),
            Some(Level::Portable),
        ];
        levels.into_iter().flatten()
    }

    /// The level of this process.
    #[inline]
    pub fn current() -> Level {
        detect::chosen_once(|| {
            let wanted = std::env::var_os("COMPACT_VEC_SIMD").unwrap_or_default();
            let chosen = Level::available().find(|level| wanted == level.name());
            chosen.or_else(|| Level::available().next()).expect("the portable level is always there")
        })
    }

    fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "avx2",
            #[cfg(target_arch = "aarch64")]
            Level::Neon(_) => "neon",
            Level::Portable => "portable",
        }
    }
}

/// The instruction set that this process decodes with: `"avx512"`, `"avx2"`, `"neon"` or `"portable"`.
///
/// It is the best that the CPU has, unless at first use the environment variable `COMPACT_VEC_SIMD` names another
/// that it has. Results are the same on all.
///
/// ```
/// assert!(["avx512", "avx2", "neon", "portable"].contains(&compact_vec::simd_level()));
/// ```
pub fn simd_level() -> &'static str {
    Level::current().name()
}

/// Evaluates `$body` as a function of its own, compiled for the instruction set of the token `$simd`.
///
/// The compiler optimises such a function once and then inlines the result. With `#[inline(always)]` alone it
/// would optimise the body anew in every loop, and builds would take several times as long.
macro_rules! compiled_for {
    ($simd:ident, $body:expr) => {
        fearless_simd::Simd::vectorize(
            $simd,
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use compiled_for;

/// `Some($body)`, with `$simd` bound to the level's token, or `None` on the portable level. Whatever the body calls
/// with the token must be `#[inline(always)]`, or it is compiled for the baseline.
macro_rules! on_level {
    ($level:expr, $simd:ident => $body:expr) => {
        match $level {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512($simd) => Some(on_level!(@ $simd, $body)),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2($simd) => Some(on_level!(@ $simd, $body)),
            #[cfg(target_arch = "aarch64")]
            Level::Neon($simd) => Some(on_level!(@ $simd, $body)),
            Level::Portable => None,
        }
    };
    (@ $simd:ident, $body:expr) => {
        fearless_simd::Simd::vectorize($simd, #[inline(always)] move || $body)
    };
}
pub(crate) use on_level;

/// Evaluates `$body`, a plain loop, as the compiler vectorises it for the level.
macro_rules! vectorized {
    ($level:expr, $body:expr) => {
        $crate::level::run_vectorized(
            $level,
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorized;

#[inline(always)]
pub(crate) fn run_vectorized<R>(level: Level, work: impl FnOnce() -> R) -> R {
    match level {
        #[cfg(target_arch = "x86_64")]
        Level::Avx512(simd) => fearless_simd::Simd::vectorize(simd, work),
        #[cfg(target_arch = "x86_64")]
        Level::Avx2(simd) => fearless_simd::Simd::vectorize(simd, work),
        // NEON is in the baseline.
        _ => work(),
    }
}
