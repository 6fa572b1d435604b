//! Values to codes. A code is accepted only if it decodes to the very bits of its value.

use fearless_simd::prelude::*;

use super::kind::{Encoder, on_encoder};
use super::lanes::{LANES, Step, for_each_group, load, part_mut};
use super::scan::set_bits;
use super::stream::prefetch_ahead;
use super::{Level, Source};
use crate::code::{Buffer, Code, CodesMut, Unpacked, UnpackedMut, on_unpacked};
use crate::level::{on_level, vectorized};
use crate::scheme::Codec;

/// Encodes `values` into `codes` up to the first that `codec` cannot take, and returns how many that is. The other
/// codes are left as they were.
#[inline]
pub(crate) fn encode(level: Level, codec: &mut Codec, values: &[f64], codes: CodesMut<'_>) -> usize {
    let encode = &mut |range, places: UnpackedMut<'_>| encode_unpacked(level, codec, &values[range], places);
    codes.into_slice(0..values.len()).write_runs(level, encode)
}

/// As [`encode`], into a slice of integers.
pub(crate) fn encode_unpacked(
    level: Level,
    codec: &mut Codec,
    values: &[f64],
    mut codes: UnpackedMut<'_>,
) -> usize {
    fn in_steps<T: Encoder>(
        level: Level,
        encoder: T,
        codec: &mut Codec,
        values: &[f64],
        codes: UnpackedMut<'_>,
    ) -> usize {
        let (codes, mut start) = (T::Code::slice_mut(codes), 0);
        loop {
            let (codec, rest, places) = (&mut *codec, &values[start..], &mut codes[start..]);
            let done = start
                + on_level!(level, simd => encode_steps(simd, encoder, codec, rest, places)).unwrap_or(0);
            if start > 0 || done != values.len() / LANES * LANES || done == values.len() {
                return done;
            }
            // The last few values go in a step that overlaps the one before, which gives those the same codes again.
            start = values.len() - LANES;
        }
    }
    fn one_by_one<C: Code>(codec: &mut Codec, values: &[f64], codes: &mut [C]) -> usize {
        let encoded = values
            .iter()
            .map_while(|&value| codec.encode_at(codec.width(), value).or_else(|| codec.encode(value)));
        encoded.zip(codes).map(|(code, place)| *place = C::cut(code)).count()
    }
    let done = match values.len() {
        ..LANES => 0,
        _ => on_encoder!(
            codec.kind(),
            encoder => in_steps(level, encoder, codec, values, codes.reborrow()),
            on_unpacked!(mut codes.reborrow(), codes => look_up(level, codec, values, codes))
        ),
    };
    done + on_unpacked!(mut codes, codes => one_by_one(codec, &values[done..], &mut codes[done..]))
}

/// Encodes under a dictionary, a block at a time. The hashes come from SIMD, and most values are then found with no branch.
fn look_up<C: Code>(level: Level, dictionary: &mut Codec, values: &[f64], codes: &mut [C]) -> usize {
    const AT_ONCE: usize = u64::BITS as usize;
    let Some(entries) = dictionary.literal_table_mut() else { return 0 };
    let (hash, mut hashes, mut positions) = (entries.hasher(), [0; AT_ONCE], [0; AT_ONCE]);
    vectorized!(level, {
        let mut done = 0;
        for (values, codes) in values.chunks(AT_ONCE).zip(codes.chunks_mut(AT_ONCE)) {
            hashes.iter_mut().zip(values).for_each(|(place, &value)| *place = hash(value));
            let mut missed = entries.find_at_first_try(values, &hashes, &mut positions);
            while let index = missed.trailing_zeros() as usize
                && index < values.len()
                && let Some(position) = entries.intern_hashed(values[index], hashes[index])
            {
                (positions[index], missed) = (position as u32, missed & (missed - 1));
            }
            let count = values.len().min(missed.trailing_zeros() as usize);
            codes[..count].iter_mut().zip(&positions).for_each(|(code, &position)| *code = C::cut(position));
            done += count;
            if count < values.len() {
                break;
            }
        }
        done
    })
}

#[inline(always)]
fn encode_steps<S: Simd, T: Encoder>(
    simd: S,
    encoder: T,
    codec: &mut Codec,
    values: &[f64],
    codes: &mut [T::Code],
) -> usize {
    let (mut done, mut last_reserved) = (0, None);
    for (values, codes) in values.as_chunks().0.iter().zip(codes.as_chunks_mut::<LANES>().0) {
        prefetch_ahead(values);
        let (mut candidates, mut misses) = ([0; LANES], 0);
        for_each_group!(S, group => {
            let (codes, missed) = encoder.encode(simd, load(simd, values, group));
            codes.store_slice(part_mut::<S, _>(&mut candidates, group));
            misses |= (missed.to_bitmask() as u32) << (group * S::i32s::LEN);
        });
        if misses == 0 {
            codes
                .iter_mut()
                .zip(candidates)
                .for_each(|(code, candidate)| *code = Code::cut(candidate as u32));
        } else {
            let stored = store_with_literals(codec, &mut last_reserved, values, misses, candidates, codes);
            if stored < LANES {
                return done + stored;
            }
        }
        done += LANES;
    }
    done
}

/// Stores a step in which the lanes in `misses` need reserved codes, up to the first that gets none. `last` has the bits
/// of the last value that got one, and its code.
#[inline(never)]
fn store_with_literals<C: Code>(
    codec: &mut Codec,
    last: &mut Option<(u64, u32)>,
    values: &Step,
    misses: u32,
    mut candidates: [i32; LANES],
    codes: &mut [C; LANES],
) -> usize {
    // The same value is often missed again, as NA is.
    let mut refused = |&lane: &usize| {
        if last.is_none_or(|(bits, _)| bits != values[lane].to_bits()) {
            *last = codec.encode_as_reserved(values[lane]).map(|code| (values[lane].to_bits(), code));
        }
        last.map(|(_, code)| candidates[lane] = code as i32).is_none()
    };
    let stored = set_bits(misses).find(&mut refused).unwrap_or(LANES);
    codes[..stored]
        .iter_mut()
        .zip(&candidates)
        .for_each(|(code, &candidate)| *code = C::cut(candidate as u32));
    stored
}

/// Whether `codec` can take all of `source`. It keeps the literals that it met on the way.
#[inline]
pub(crate) fn verify(level: Level, codec: &mut Codec, source: Source<'_>) -> bool {
    // Most schemes that fail do so at once.
    let few = source.len().min(LANES);
    (0..few).all(|index| codec.encode(source.get(index)).is_some())
        && (few == source.len() || encode_runs(level, codec, source.slice(few..source.len()), &mut |_| ()))
}

/// Shows `visit` the codes of `source`, some at a time, and returns whether `codec` took it all.
pub(crate) fn encode_runs(
    level: Level,
    codec: &mut Codec,
    source: Source<'_>,
    visit: &mut dyn FnMut(Unpacked<'_>),
) -> bool {
    let (width, buffer) = (codec.width(), &mut Buffer::new());
    source.all_runs(level, &mut |values| {
        let count = encode_unpacked(level, codec, values, buffer.places(width, values.len()));
        visit(buffer.places(width, count).into_shared());
        count == values.len()
    })
}
