//! Finding out which instruction sets the CPU has, in a way that never waits for another thread.
//!
//! `fearless_simd::Level::new` does the same behind a `LazyLock` on x86. If the process forked while a thread held that
//! lock, the child would wait for ever for a thread that it does not have.
#![allow(unsafe_code)]

use std::num::NonZeroUsize;

use once_cell::race::OnceNonZeroUsize;

use super::Level;

/// Defines a function that returns the level `$token` if the CPU has every one of the features.
#[cfg(target_arch = "x86_64")]
macro_rules! detector {
    ($name:ident, $token:ident, $($feature:tt)*) => {
        pub(super) fn $name() -> Option<Level> {
            // This has no `unsafe` block, so it compiles only if the list has all that the token stands for.
            $(#[target_feature(enable = $feature)])*
            fn level() -> Level {
                Level::$token(fearless_simd::$token::assume_supported())
            }
            // SAFETY: the CPU has every feature that `level` enables.
            ($(std::arch::is_x86_feature_detected!($feature))&&*).then(|| unsafe { level() })
        }
    };
}

#[cfg(target_arch = "x86_64")]
detector!(avx2, Avx2, "avx2" "bmi1" "bmi2" "cmpxchg16b" "f16c" "fma" "fxsr" "lzcnt" "movbe" "popcnt" "xsave");

#[cfg(target_arch = "x86_64")]
detector!(
    avx512, Avx512,
    "adx" "aes" "avx512bitalg" "avx512bw" "avx512cd" "avx512dq" "avx512f" "avx512ifma" "avx512vbmi" "avx512vbmi2"
    "avx512vl" "avx512vnni" "avx512vpopcntdq" "bmi1" "bmi2" "cmpxchg16b" "fma" "fxsr" "gfni" "lzcnt" "movbe"
    "pclmulqdq" "popcnt" "rdrand" "rdseed" "sha" "vaes" "vpclmulqdq" "xsave" "xsavec" "xsaveopt" "xsaves"
);

/// Whether there is NEON is known when the crate is compiled, so this takes no lock.
#[cfg(target_arch = "aarch64")]
pub(super) fn neon() -> Option<Level> {
    fearless_simd::Level::new().as_neon().map(Level::Neon)
}

/// The level that `choose` returned on the first call. It is kept as a number, so that nothing is allocated.
#[inline]
pub(super) fn chosen_once(choose: fn() -> Level) -> Level {
    static CHOSEN: OnceNonZeroUsize = OnceNonZeroUsize::new();
    match CHOSEN.get_or_init(|| number(choose())).get() {
        // SAFETY: this number is stored only for a `Level::Avx512`, which is proof that the CPU has it.
        #[cfg(target_arch = "x86_64")]
        4 => Level::Avx512(unsafe { fearless_simd::Avx512::assume_supported() }),
        // SAFETY: this number is stored only for a `Level::Avx2`, which is proof that the CPU has it.
        #[cfg(target_arch = "x86_64")]
        3 => Level::Avx2(unsafe { fearless_simd::Avx2::assume_supported() }),
        #[cfg(target_arch = "aarch64")]
        2 => neon().unwrap_or(Level::Portable),
        _ => Level::Portable,
    }
}

fn number(level: Level) -> NonZeroUsize {
    let number = match level {
        #[cfg(target_arch = "x86_64")]
        Level::Avx512(_) => 4,
        #[cfg(target_arch = "x86_64")]
        Level::Avx2(_) => 3,
        #[cfg(target_arch = "aarch64")]
        Level::Neon(_) => 2,
        Level::Portable => 1,
    };
    NonZeroUsize::new(number).expect("the numbers start at 1")
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    #[test]
    fn the_levels_found_are_those_that_fearless_simd_finds() {
        let best = fearless_simd::Level::new();
        assert_eq!(avx2().is_some(), best.as_avx2().is_some());
        assert_eq!(avx512().is_some(), best.as_avx512().is_some());
    }
}
