//! Quick ways to choose for a few values, where a full search would take many times longer than storing them.

use super::guess::widened;
use super::window::Window;
use crate::code::Width;
use crate::scheme::{AnyKind, Codec, Dictionary, Scale, Scaled, Scheme, SchemeSet};
use crate::vec::options::Options;
use crate::vec::plan::limits::FEW;

/// Scaled codes for `values`, or else a dictionary, if either is plainly the best. It puts their codes in `codes`.
pub(in crate::vec::plan) fn few(values: &[f64], options: Options, codes: &mut [u32; FEW]) -> Option<Codec> {
    let Some((kind, codec)) = few_scaled(options, values) else { return few_entries(options, values, codes) };
    let (power, offset) = (Scale::power(kind.decimals), Scale::ROUNDER - kind.base);
    for (code, value) in codes.iter_mut().zip(values) {
        *code = (Scale::rounded(value * power) + offset).to_bits() as u32;
    }
    Some(codec)
}

/// The narrowest scaled codes for `values`, if each of them can have an ordinary one. A table of literals would take
/// more memory than so few codes do at any width.
#[inline(always)]
fn few_scaled(options: Options, values: &[f64]) -> Option<(Scaled, Codec)> {
    if !options.schemes.contains(Scheme::SCALED_WITH_BASE) {
        return None;
    }
    let (mut decimals, mut power, mut least, mut most) = (0, 1.0, f64::INFINITY, f64::NEG_INFINITY);
    for &value in values {
        // A value that is exact at some number of decimals is exact at more, so the earlier ones need no second look.
        while (Scale::rounded(value * power) / power).to_bits() != value.to_bits() {
            (decimals, power) = (decimals + 1, power * 10.0);
            ((value * power).abs() <= Scaled::MOST_DIGITS as f64 && decimals <= Scaled::MAX_DECIMALS)
                .then_some(())?;
        }
        (!value.is_nan()).then_some(())?;
        [least, most] = widened([least, most], value);
    }
    let ends = [least * power, most * power];
    (-(Scaled::MOST_DIGITS as f64) <= ends[0] && ends[1] <= Scaled::MOST_DIGITS as f64).then_some(())?;
    // The low bits of these sums are the nearest whole numbers.
    let [first, last] =
        ends.map(|end| (end + Scale::ROUNDER).to_bits().wrapping_sub(Scale::ROUNDER.to_bits()) as i64);
    let window = Window { decimals, first, last, specials: 0, outliers: 0 };
    let kind = window.place(window.narrowest(options, Width::B1)?, options, values.len(), None);
    Some((kind, window.codec(kind, options)))
}

/// A dictionary of `values`, if [`few_scaled`] has failed and one of them fits no scheme of 4 bytes either.
/// Such are most results of arithmetic.
fn few_entries(options: Options, values: &[f64], codes: &mut [u32; FEW]) -> Option<Codec> {
    // The quick test for Z passes the decimals that any built-in top-half scheme is meant for.
    let fits_nothing =
        |&value: &f64| ![Scheme::SINGLE, Scheme::Z].iter().any(|scheme| scheme.may_hold(value));
    let is_built_in = options.schemes.without(SchemeSet::ALL | SchemeSet::NARROW).is_empty();
    if !is_built_in || !options.schemes.contains(Scheme::DICTIONARY) || !values.iter().any(fits_nothing) {
        return None;
    }
    let (mut entries, mut count) = ([0.0f64; FEW], 0);
    for (code, &value) in codes.iter_mut().zip(values) {
        let position =
            entries[..count].iter().position(|entry| entry.to_bits() == value.to_bits()).unwrap_or(count);
        (entries[position], count, *code) = (value, count.max(position + 1), position as u32);
    }
    let mut codec = Codec::of(AnyKind::Dictionary(Dictionary(options.width_for(count as u64)?)));
    codec.allow_literals(count, 0).set_unindexed(&entries[..count])?;
    Some(codec)
}
