//! Choosing the codec that takes the least memory, when narrow schemes are enabled.
//!
//! 1. Guess the decimals from a sample, and check them in one SIMD pass. That settles most real columns.
//! 2. If a dictionary or a narrower window with outliers could still be cheaper, find the distinct values.
//! 3. If nothing so far costs under 4 bytes a value, try the schemes that have no base.
//!
//! Each step gives up as soon as it cannot win.

mod scaled;
mod search;

use std::array;

use search::Search;

use super::guess::Guess;
use super::shortcut::{Known, Shortcut};
use super::{sample, total_len};
use crate::code::Width;
use crate::kernel::{self, Level, Source};
use crate::scheme::{Codec, Literals};
use crate::vec::Options;

/// When an empty vector is given up to this many values, its codes are chosen with all of them in view. Any other choice looks
/// at no more than half this many incoming values, and at a sample of the rest, which may then call for a second choice.
pub(in crate::vec) const SURVEYED: usize = 1 << 19;

/// The size of that sample.
const SAMPLED_BEYOND: usize = 4096;

pub(in crate::vec) struct Request<'a> {
    /// The values that the codec must hold.
    pub stored: [Source<'a>; 2],
    /// The values about to be written. It must hold the first.
    pub incoming: &'a [f64],
    /// The length that the vector is expected to reach.
    pub len: usize,
    pub options: Options,
    pub least_width: Width,
}

impl Request<'_> {
    /// How many codes to have beyond the `needed` ones. When a write calls for new packed codes, that is an eighth more. A
    /// series that drifts, or a list that grows, then gains that share from one pass to the next, so the passes cost a
    /// constant for each value.
    #[inline]
    fn codes_to_spare(&self, needed: u64) -> u64 {
        let is_for_a_write = !self.incoming.is_empty() && total_len(&self.stored) > 0;
        if self.options.packs && is_for_a_write { needed / 8 } else { 0 }
    }

    /// A sample that is large enough to show how frequent outliers are, and costs little beside a pass.
    fn larger_sample(&self) -> Vec<f64> {
        let parts = [self.stored[0], self.stored[1], Source::Values(self.incoming)];
        sample(&parts, (total_len(&parts) / 32).clamp(32, 512))
    }
}

/// The bytes that `len` values are reckoned to take.
#[inline]
pub(in crate::vec) fn cost(len: usize, width: Width, literals: usize) -> usize {
    let table = if literals == 0 { 0 } else { size_of::<Literals>() + literals * Literals::BYTES_EACH };
    len / 8 * width.bits() + (len % 8 * width.bits()).div_ceil(8) + table
}

/// The bytes that `len` values may take beyond the least, to have a dictionary in place of frequent outliers.
pub(in crate::vec) fn price_of_speed(len: usize) -> usize {
    len / 16
}

/// The cheapest codec, or `None` if plain doubles are cheaper.
pub(in crate::vec) fn smallest(request: &Request<'_>) -> Option<Codec> {
    let [before, after] = request.stored;
    let guess = Guess::of(&[before, after, Source::Values(request.incoming)]);
    // Literals are kept once each, so what a codec costs depends only on the distinct values. Narrow codes give those fast.
    let distinct = request.stored.map(|part| match part {
        Source::Codes(codes, codec)
            if codec.width().can_be_tabulated() && codes.len() as u64 > codec.width().code_count() =>
        {
            let codes = kernel::distinct_codes(Level::current(), codes, codec.width());
            Some(codes.into_iter().map(|code| codec.decode(code)).collect::<Vec<f64>>())
        }
        _ => None,
    });
    let [before, after] =
        array::from_fn(|side| distinct[side].as_deref().map_or(request.stored[side], Source::Values));
    let (head, rest) = request.incoming.split_at(request.incoming.len().min(SURVEYED / 2));
    let beyond: Vec<f64> = sample(&[Source::Values(rest)], SAMPLED_BEYOND);
    let parts = [before, after, Source::Values(head), Source::Values(&beyond)];
    let mut search = Search::new(request, &parts, &guess, false);
    search.run();
    // Its table of misfits can be large, and building the codec makes another.
    search.survey = None;
    search.take_codec()
}

/// As [`smallest`], for a vector that has no values yet. The shortcut writes the codes of `incoming`. A dictionary may come
/// with no index, which is made when a value is first looked up.
#[inline]
pub(in crate::vec) fn smallest_for_empty(
    incoming: &[f64],
    len: usize,
    options: Options,
) -> Option<(Codec, Shortcut)> {
    let request =
        Request { stored: [Source::Values(&[]); 2], incoming, len, options, least_width: Width::B1 };
    if incoming.len() > SURVEYED {
        return smallest(&request).map(|codec| (codec, Shortcut(Known::Nothing)));
    }
    let parts = [Source::Values(incoming)];
    let guess = Guess::of(&parts);
    let mut search = Search::new(&request, &parts, &guess, true);
    search.run();
    let codec = search.take_codec()?;
    let known = search.take_known(&codec);
    Some((codec, Shortcut(known)))
}
