//! One series for each rule of blocks. The sample files of version 3 hold the first 3,000 values of each, so these never change.

use std::f64::consts::PI;

use compact_vec::{NA, Scheme};

/// A name, the scheme that its blocks report, and the value at each index.
pub type Series = (&'static str, Scheme, fn(f64) -> f64);

pub const ALL: [Series; 6] =
    [
        ("clock", Scheme::SCALED_WITH_BASE, |n| (1.7e15 + 25_013.0 * n + n * n % 7.0) / 1e6),
        ("hours", Scheme::SCALED_WITH_BASE, |n| (1.7e9 + 3600.0 * (n / 90.0).floor()) * 1e9),
        ("sparse", Scheme::SCALED_WITH_BASE, |n| {
            if n * n % 61.0 == 3.0 { n * 7919.0 % 9973.0 / 10.0 } else { 0.0 }
        }),
        ("single", Scheme::SINGLE, |n| f64::from((280.0 + n / 3e4 + n * n % 11.0 / 1e3) as f32)),
        ("dictionary", Scheme::DICTIONARY, |n| PI * (1.0 + (n / 200.0).floor() % 90.0 + n * n % 3.0) / 7.0),
        ("bits", Scheme::SCALED_WITH_BASE, |n| f64::from_bits((1000.0 + 9.0 * n + n * n % 5.0) as u64)),
    ];

/// The first `len` values of a series, with some missing and a few that no rule has ordinary integers for.
pub fn values(value: fn(f64) -> f64, len: usize) -> Vec<f64> {
    let odd = [f64::NEG_INFINITY, -0.0, f64::NAN, -PI * 1e300];
    (0..len)
        .map(
            |n| {
                if n % 211 == 5 {
                    NA
                } else {
                    odd.get(n.wrapping_sub(700)).copied().unwrap_or(value(n as f64))
                }
            },
        )
        .collect()
}
