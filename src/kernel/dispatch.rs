//! The choice of the loop that reads some sources.

use std::array;
use std::marker::PhantomData;

use super::kind::{Encoder, FewEntries, ManyEntries, SimdDecoder, on_encoder};
use super::lanes::LANES;
use super::operand::{AtRareCodes, Coded, Kernel, Operand};
use super::{BLOCK, Block, Level, Source};
use crate::code::{Buffer, Code, Codes, RUN, Unpacked, blocks};
use crate::level::{Aligned, on_level};
use crate::scheme::Codec;

/// The values of blocks that are decoded at a time. That many doubles stay in the fastest cache, even for three operands.
const DECODED_RUN: usize = 1024;

/// Runs `kernel` on `sources`, which are whole steps of one length.
///
/// Sources of one kind are decoded in the kernel's own loop, so that decoding overlaps the waits for memory. Sources of
/// different kinds are first decoded into blocks of doubles, and so is a step that has a rare code.
#[inline]
pub(super) fn run<const N: usize>(level: Level, sources: &[Source<'_>; N], kernel: &mut impl Kernel<N>) {
    let run_fused = &mut |sources: &[Source<'_>; N]| run_fused(level, sources, AtRareCodes::Stop, kernel);
    unpacked(level, sources, &mut |_, sources| {
        let done = run_fused(sources);
        if done != Some(sources[0].len()) {
            run_in_stretches(level, sources, done, run_fused);
        }
    });
}

/// Shows `visit` all of `sources` in step, with no packed codes and no blocks among them, and the index at which each part begins.
#[inline]
pub(super) fn unpacked<const N: usize>(
    level: Level,
    sources: &[Source<'_>; N],
    visit: &mut dyn FnMut(usize, &[Source<'_>; N]),
) {
    #[inline(never)]
    fn in_runs<const N: usize>(
        level: Level,
        sources: &[Source<'_>; N],
        visit: &mut dyn FnMut(usize, &[Source<'_>; N]),
    ) {
        let mut buffers = [&mut Buffer::new(), &mut Buffer::new(), &mut Buffer::new()];
        let mut decoded = [&mut None, &mut None, &mut None];
        let has_blocks = sources.iter().any(|source| matches!(source, Source::Blocks { .. }));
        for range in blocks(0..sources[0].len(), if has_blocks { DECODED_RUN } else { RUN }) {
            let mut runs = sources.map(|source| source.slice(range.clone()));
            for ((run, buffer), values) in runs.iter_mut().zip(&mut buffers).zip(&mut decoded) {
                match run {
                    Source::Codes(codes, _) => *codes = Codes::Unpacked(codes.unpack(level, buffer)),
                    Source::Blocks { all, start, len } => {
                        let values = &mut values.get_or_insert_with(|| Aligned([0.0; DECODED_RUN])).0[..*len];
                        all.decode_into(level, *start, values);
                        *run = Source::Values(values);
                    }
                    Source::Values(_) => {}
                }
            }
            visit(range.start, &runs);
        }
    }
    const { assert!(N <= 3) };
    if sources
        .iter()
        .any(|source| matches!(source, Source::Codes(Codes::Packed(_), _) | Source::Blocks { .. }))
    {
        in_runs(level, sources, visit);
    } else if sources[0].len() > 0 {
        visit(0, sources);
    }
}

/// Goes on from where `run_fused` stopped, having returned `done`. It takes turns between decoding some values apart and
/// running the fused loop again.
#[inline(never)]
fn run_in_stretches<const N: usize>(
    level: Level,
    sources: &[Source<'_>; N],
    mut done: Option<usize>,
    run_fused: &mut dyn FnMut(&[Source<'_>; N]) -> Option<usize>,
) {
    /// The most values that are decoded apart before the fused loop is tried again.
    const MOST_APART: usize = 16 * BLOCK;
    let (len, mut start, mut apart) = (sources[0].len(), 0, LANES);
    let mut buffers: [Block; N] = array::from_fn(|_| Block::new());
    loop {
        start += done.unwrap_or(0);
        // Where rare codes are close together, starting the fused loop each time would cost more than it saves.
        apart = match done {
            None => len,
            Some(..BLOCK) => MOST_APART.min(2 * apart),
            Some(_) => LANES,
        };
        for block in blocks(start..len.min(start + apart), BLOCK) {
            let mut decoded = [Source::Values(&[]); N];
            for (position, buffer) in buffers.iter_mut().enumerate() {
                decoded[position] =
                    Source::Values(sources[position].slice(block.clone()).values(level, buffer));
            }
            run_fused(&decoded);
            start = block.end;
        }
        if start == len {
            return;
        }
        done = run_fused(&sources.map(|source| source.slice(start..len)));
    }
}

/// Runs `kernel` on `sources`, which are not packed, and returns how many values it has done. It does nothing, and returns
/// `None`, unless they can all be operands of one type.
#[inline]
pub(super) fn run_fused<const N: usize>(
    level: Level,
    sources: &[Source<'_>; N],
    at_rare: AtRareCodes,
    kernel: &mut impl Kernel<N>,
) -> Option<usize> {
    let Source::Codes(codes, codec) = sources[0] else {
        let plain = |at: usize| if let Source::Values(values) = sources[at] { Some(values) } else { None };
        return run_as(level, plain, kernel);
    };
    on_encoder!(
        codec.kind(),
        decoder => run_like(decoder, level, sources, at_rare, kernel),
        match codes.as_unpacked()? {
            Unpacked::One(_) => run_on_few_entries(level, sources, kernel),
            Unpacked::Two(_) => run_on_many_entries::<i16, _, N>(level, sources, kernel),
            Unpacked::Four(_) => run_on_many_entries::<i32, _, N>(level, sources, kernel),
        }
    )
}

/// Runs `kernel` if all of `sources` have SIMD decoders of the type `T`.
#[inline]
fn run_like<T: Encoder, K: Kernel<N>, const N: usize>(
    _: T,
    level: Level,
    sources: &[Source<'_>; N],
    at_rare: AtRareCodes,
    kernel: &mut K,
) -> Option<usize> {
    let blends =
        |source: &Source<'_>| matches!(source, Source::Codes(_, codec) if codec.common_special().is_some());
    let decoder = |codec: &Codec| T::of(codec.kind());
    if const { T::IS_SLOW && !K::ONLY_DECODES } {
        None
    } else if sources.iter().any(blends) {
        run_as(level, |at| Coded::<T, true>::of(sources[at], at_rare, decoder), kernel)
    } else {
        run_as(level, |at| Coded::<T, false>::of(sources[at], at_rare, decoder), kernel)
    }
}

/// Runs `kernel` if all of `sources` are dictionaries with codes of up to 8 bits.
#[inline(never)]
fn run_on_few_entries<const N: usize>(
    level: Level,
    sources: &[Source<'_>; N],
    kernel: &mut impl Kernel<N>,
) -> Option<usize> {
    let mut tables = [[0.0; 256]; N];
    for (table, source) in tables.iter_mut().zip(sources) {
        match source {
            Source::Codes(_, codec) if !codec.has_ordinary_codes() && codec.width().bits() <= 8 => {
                table[..codec.literals().len()].copy_from_slice(codec.literals());
            }
            _ => return None,
        }
    }
    let operand =
        |at: usize| Coded::<_, false>::of(sources[at], AtRareCodes::GoOn, |_| Some(FewEntries(&tables[at])));
    run_as(level, operand, kernel)
}

/// Runs `kernel` if all of `sources` are dictionaries with codes of the type `C`.
#[inline]
fn run_on_many_entries<C: Code, K: Kernel<N>, const N: usize>(
    level: Level,
    sources: &[Source<'_>; N],
    kernel: &mut K,
) -> Option<usize> {
    if const { ManyEntries::<C>::IS_SLOW && !K::ONLY_DECODES } {
        None
    } else {
        let entries = |codec| {
            (!Codec::has_ordinary_codes(codec)).then(|| ManyEntries(codec.literals(), PhantomData::<C>))
        };
        run_as(level, |at| Coded::<_, false>::of(sources[at], AtRareCodes::GoOn, entries), kernel)
    }
}

/// Runs `kernel` if there is an `operand` at each position, and returns how many values it has done.
#[inline(never)]
fn run_as<'a, O: Operand<'a>, const N: usize>(
    level: Level,
    operand: impl Fn(usize) -> Option<O>,
    kernel: &mut impl Kernel<N>,
) -> Option<usize> {
    let mut operands = [operand(0)?; N];
    for (position, place) in operands.iter_mut().enumerate().skip(1) {
        *place = operand(position)?;
    }
    let operands = &operands;
    on_level!(level, simd => LANES * kernel.run(simd, operands))
}
