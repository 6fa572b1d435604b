//! Choosing the codec that takes the least memory, when narrow schemes are enabled.
//!
//! 1. Guess the decimals from a sample, and check them in one SIMD pass. That settles most real columns.
//! 2. If a dictionary or a narrower window with outliers could still be cheaper, find the distinct values.
//! 3. If nothing so far costs under 4 bytes a value, try the schemes that have no base.
//!
//! Each step gives up as soon as it cannot win.

use std::array;

use super::guess::Guess;
use super::request::{MOST_IN_VIEW, Request};
use super::search::Search;
use super::shortcut::Shortcut;
use crate::code::Width;
use crate::kernel::{self, Level, Source};
use crate::scheme::Codec;
use crate::vec::options::Options;
use crate::vec::plan::sample::sample;

/// The size of the sample that stands for the incoming values that are not in view.
const SAMPLED_BEYOND: usize = 4096;

/// The cheapest codec, or `None` if plain doubles are cheaper.
pub(super) fn smallest(request: &Request<'_>) -> Option<Codec> {
    let [before, after] = request.stored;
    let guess = Guess::of(&[before, after, Source::Values(request.incoming)]);
    // Literals are kept once each, so what a codec costs depends only on the distinct values. Narrow codes give those fast,
    // and so do most blocks.
    let distinct = request.stored.map(|part| match part {
        Source::Codes(codes, codec)
            if codec.width().can_be_tabulated() && codes.len() as u64 > codec.width().code_count() =>
        {
            Some(codec.decode_all(&kernel::distinct_codes(Level::current(), codes, codec.width())))
        }
        Source::Blocks { all, start, len } => all.distinct(start..start + len),
        _ => None,
    });
    let [before, after] =
        array::from_fn(|side| distinct[side].as_deref().map_or(request.stored[side], Source::Values));
    let (head, rest) = request.incoming.split_at(request.incoming.len().min(MOST_IN_VIEW / 2));
    let beyond: Vec<f64> = sample(&[Source::Values(rest)], SAMPLED_BEYOND);
    let parts = [before, after, Source::Values(head), Source::Values(&beyond)];
    let mut search = Search::new(request, &parts, &guess, false);
    search.run();
    // Its table of misfits can be large, and building the codec makes another.
    search.scan = None;
    search.take_codec()
}

/// As [`smallest`], for a vector that has no values yet. The shortcut writes the codes of `incoming`. A dictionary may come
/// with no index, which is made when a value is first looked up.
#[inline]
pub(in crate::vec::plan) fn first(
    incoming: &[f64],
    len: usize,
    options: Options,
) -> Option<(Codec, Shortcut)> {
    let request =
        Request { stored: [Source::Values(&[]); 2], incoming, len, options, least_width: Width::B1 };
    if incoming.len() > MOST_IN_VIEW {
        return smallest(&request).map(|codec| (codec, Shortcut::NONE));
    }
    let parts = [Source::Values(incoming)];
    let guess = Guess::of(&parts);
    let mut search = Search::new(&request, &parts, &guess, true);
    search.run();
    let codec = search.take_codec()?;
    let known = search.take_known(&codec);
    Some((codec, Shortcut(known)))
}
