//! Quick ways to choose for a few values, where a full search would take many times longer than storing them.

use super::window::Window;
use crate::code::Width;
use crate::scheme::{Codec, Decoder, Kind, Periodic, Scale, Scaled, Scheme, SchemeSet, top_half};
use crate::vec::Options;

/// The most values for these functions.
pub(in crate::vec) const FEW: usize = 16;

/// What `first_exact` would choose for `values`, if that is a periodic scheme and none of them needs a reserved code.
#[inline]
pub(in crate::vec) fn first_periodic(schemes: SchemeSet, values: &[f64]) -> Option<Codec> {
    if !(1..=FEW).contains(&values.len()) || !values.iter().all(|value| value.is_finite()) {
        return None;
    }
    let holds = |kind: &Periodic| {
        schemes.contains(kind.scheme())
            && values.iter().all(|&value| kind.value(top_half(value)).to_bits() == value.to_bits())
    };
    (0..Periodic::COUNT).map(Periodic::new).find(holds).map(|kind| Codec::of(Decoder::Periodic(kind)))
}

/// The narrowest scaled codes for `values`, if each of them can have an ordinary one. A table of literals would take
/// more memory than so few codes do at any width.
#[inline(always)]
pub(in crate::vec) fn few_scaled(options: Options, values: &[f64]) -> Option<(Scaled, Codec)> {
    if !(1..=FEW).contains(&values.len()) || !options.schemes.contains(Scheme::SCALED_WITH_BASE) {
        return None;
    }
    let (mut decimals, mut power, mut least, mut most) = (0, 1.0, f64::INFINITY, f64::NEG_INFINITY);
    for &value in values {
        // A value that is exact at some number of decimals is exact at more, so the earlier ones need no second look.
        while (Scale::rounded(value * power) / power).to_bits() != value.to_bits() {
            (decimals, power) = (decimals + 1, power * 10.0);
            if decimals > Scaled::MAX_DECIMALS || (value * power).abs() > Scaled::MOST_DIGITS as f64 {
                return None;
            }
        }
        // A NaN replaces `most` for good, and so fails the test below.
        least = if value < least { value } else { least };
        most = if value <= most || most.is_nan() { most } else { value };
    }
    let ends = [least, most].map(|end| Scale::rounded(end * power));
    if !(-(Scaled::MOST_DIGITS as f64) <= ends[0] && ends[1] <= Scaled::MOST_DIGITS as f64) {
        return None;
    }
    let window = Window { decimals, first: ends[0] as i64, last: ends[1] as i64, specials: 0, outliers: 0 };
    let kind = window.place(window.narrowest(options, Width::B1)?, options, values.len(), None);
    Some((kind, window.codec(kind, options)))
}
