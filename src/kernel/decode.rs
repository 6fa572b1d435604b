//! Codes to values.

use fearless_simd::prelude::*;

use super::dispatch;
use super::kind::{Common, ScaledAt, SimdDecoder};
use super::lanes::{LANES, Step, for_each_group, part, part_mut, store};
use super::operand::{AtRareCodes, Kernel, Operand};
use super::stream::{self, Output, prefetch_ahead};
use super::{Level, Source};
use crate::code::{Code, Codes, Packed, RUN, Width, blocks, fields, on_unpacked};
use crate::level::on_level;
use crate::scheme::{AnyKind, Codec, Kind};

impl Kernel<1> for Output<'_> {
    const ONLY_DECODES: bool = true;

    #[inline(always)]
    fn run<'a, S: Simd>(&mut self, simd: S, &[a]: &[impl Operand<'a>; 1]) -> usize {
        self.write(
            a.steps().len(),
            #[inline(always)]
            |number| a.stops_at(simd, &a.steps()[number]),
            #[inline(always)]
            |number, mut place| {
                let step = prefetch_ahead(&a.steps()[number]);
                for_each_group!(S, group => place.store(simd, group, a.pair(simd, step, group)));
            },
        )
    }
}

/// Fills `out`, which has the length of `source`.
#[inline]
pub(crate) fn copy(level: Level, source: Source<'_>, out: &mut [f64]) {
    match (source, out.len()) {
        (Source::Values(values), ..stream::LARGE) => out.copy_from_slice(values),
        (Source::Blocks { all, start, .. }, _) => all.decode_into(level, start, out),
        (_, ..LANES) => copy_tail(source, out),
        (Source::Codes(Codes::Packed(codes), codec), ..stream::LARGE) => {
            copy_packed(level, codes, codec, out)
        }
        _ => copy_many(level, source, out),
    }
}

/// Unpacks and decodes in one loop, if the codes are scaled. That is quicker than unpacking into a buffer first.
fn copy_packed(level: Level, codes: Packed<&[u8]>, codec: &Codec, out: &mut [f64]) {
    let (source, (fused, bytes)) = (Source::Codes(Codes::Packed(codes), codec), codes.as_fields(LANES));
    let (AnyKind::Scaled(kind), true) =
        (*codec.kind(), cfg!(target_endian = "little") && !codec.may_have_rare_codes())
    else {
        return copy_many(level, source, out);
    };
    let (decoder, width, steps) =
        (ScaledAt::<i32>::new(kind), codec.width().bits(), out[fused.clone()].as_chunks_mut::<LANES>().0);
    let is_done = match codec.common_special().map(|(code, value)| Common::new(code, value)) {
        None => on_level!(level, simd => unpack_and_decode(simd, decoder, None, width, bytes, steps)),
        Some(common) => {
            on_level!(level, simd => unpack_and_decode(simd, decoder, Some(common), width, bytes, steps))
        }
    };
    let fused = is_done.map_or(0..0, |()| fused);
    for part in [0..fused.start, fused.end..out.len()].into_iter().filter(|part| !part.is_empty()) {
        let (source, out) = (source.slice(part.clone()), &mut out[part]);
        if out.len() < LANES { copy_tail(source, out) } else { copy_many(level, source, out) }
    }
}

#[inline(always)]
fn unpack_and_decode<S: Simd>(
    simd: S,
    decoder: ScaledAt<i32>,
    common: Option<Common>,
    width: usize,
    bytes: &[u8],
    steps: &mut [Step],
) {
    assert!(width <= Width::ANY_PACKED.bits());
    for (number, step) in steps.iter_mut().enumerate() {
        let (mut unsigned, mut codes) = ([0; LANES], [0; LANES]);
        fields::unpack(simd, width as u8, &bytes[number * (LANES / 8) * width..], &mut unsigned);
        for_each_group!(S, group => {
            let lanes = S::u32s::from_slice(simd, part::<S, _>(&unsigned, group));
            lanes.cast_signed().store_slice(part_mut::<S, _>(&mut codes, group));
        });
        for_each_group!(S, group => store::<S>(decoder.decode(simd, part::<S, _>(&codes, group), common), step, group));
    }
}

fn copy_many(level: Level, source: Source<'_>, out: &mut [f64]) {
    let stepped = level.stepped(Output::head(out)..out.len());
    for part in [0..stepped.start, stepped.end..out.len()].into_iter().filter(|part| !part.is_empty()) {
        copy_tail(source.slice(part.clone()), &mut out[part]);
    }
    let (source, out) = (source.slice(stepped.clone()), &mut out[stepped]);
    if !matches!(source, Source::Codes(_, codec) if codec.may_have_rare_codes())
        || Output::new(out).is_streamed()
    {
        return dispatch::run(level, &[source], &mut Output::new(out));
    }
    // An output that stays in cache can be corrected afterwards, which is quicker than stopping at each rare code.
    dispatch::unpacked(level, &[source], &mut |start, [source]| {
        for range in blocks(0..source.len(), RUN) {
            let (source, out) = (source.slice(range.clone()), &mut out[start..][range]);
            dispatch::run_fused(level, &[source], AtRareCodes::GoOn, &mut Output::new(out));
            source.patch(level, out);
        }
    });
}

#[inline(never)]
fn copy_tail(source: Source<'_>, out: &mut [f64]) {
    copy_few(source, out);
}

/// The most values for which [`copy_few`] is quicker than [`copy`].
pub(crate) const SHORT_RUN: usize = LANES;

/// As [`copy`], by the definitions in `scheme`. For a few values that is quicker than choosing a SIMD loop.
#[inline(always)]
pub(crate) fn copy_few(source: Source<'_>, out: &mut [f64]) {
    #[inline(always)]
    fn decode(codes: impl Iterator<Item = u32> + Clone, codec: &Codec, out: &mut [f64]) {
        if let AnyKind::Scaled(kind) = *codec.kind() {
            // With no branch in the loop, the compiler does several divisions at once.
            let mut has_reserved = false;
            for (value, code) in out.iter_mut().zip(codes.clone()) {
                (*value, has_reserved) = (kind.value(code), has_reserved | (code as i32 > kind.highest));
            }
            if !has_reserved {
                return;
            }
        }
        let width = codec.width();
        out.iter_mut().zip(codes).for_each(|(value, code)| *value = codec.decode_at(width, code));
    }
    match source {
        Source::Values(values) => out.copy_from_slice(values),
        Source::Blocks { all, start, .. } => all.decode_into(Level::current(), start, out),
        Source::Codes(Codes::Unpacked(codes), codec) => {
            on_unpacked!(codes, codes => decode(codes.iter().map(|code| code.extended()), codec, out))
        }
        Source::Codes(Codes::Packed(codes), codec) => {
            let mut unpacked = [0i32; SHORT_RUN];
            for (number, out) in out.chunks_mut(SHORT_RUN).enumerate() {
                let unpacked = &mut unpacked[..out.len()];
                codes.unpack_few(number * SHORT_RUN, unpacked);
                decode(unpacked.iter().map(|code| code.extended()), codec, out);
            }
        }
    }
}
