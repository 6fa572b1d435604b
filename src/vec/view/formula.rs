//! A new vector from any number of views, a block at a time, so that only the result is ever encoded.

use smallvec::SmallVec;

use super::CompactSlice;
use super::derive::Made;
use crate::kernel::Level;
use crate::level::vectorized;
use crate::storage::Refusal;
use crate::vec::Options;
use crate::vec::build::{BATCH, Waiting, computed, lengthen};
use crate::vec::repr::Repr;

/// The values of each input that are decoded at a time. Those of a few inputs and the results fit in the first-level cache.
const AT_ONCE: usize = BATCH / 2;

/// The inputs that need no allocation.
const INLINE_INPUTS: usize = 8;

/// A shorter result of [`PackedVec::compute`](crate::PackedVec::compute) stays plain. Choosing its codes would take many times
/// longer than computing it, to save a few hundred bytes at most.
pub(in crate::vec) const SHORTEST_ENCODED: usize = 64;

/// Views of one length, and room for a block of each.
pub(in crate::vec) struct Formula<'a> {
    inputs: &'a [CompactSlice<'a>],
    pub len: usize,
}

impl<'a> Formula<'a> {
    /// Panics if the lengths differ.
    #[inline]
    #[track_caller]
    pub fn over(inputs: &'a [CompactSlice<'a>]) -> Formula<'a> {
        let len = inputs.first().map_or(0, |input| input.len);
        if let Some(at) = inputs.iter().position(|input| input.len != len) {
            panic!("length mismatch: input 0 has {len} values and input {at} has {}", inputs[at].len);
        }
        Formula { inputs, len }
    }

    /// A vector of what `f` makes of the inputs.
    #[inline]
    pub fn encoded(&self, options: Options, mut f: impl FnMut(&[&[f64]], &mut [f64])) -> Made {
        let room = &mut Waiting::new();
        self.inputs.iter().for_each(|_| lengthen(room, AT_ONCE.min(self.len)));
        // A store that crosses a cache line is slower, so the blocks begin at the start of one if there is room to spare.
        let skipped =
            (room.as_ptr().addr().wrapping_neg() % 64 / size_of::<f64>()).min(room.capacity() - room.len());
        lengthen(room, skipped);
        let room = &mut room[skipped..];
        computed(options, self.len, &mut |start, out| {
            for (out, start) in out.chunks_mut(AT_ONCE).zip((start..).step_by(AT_ONCE)) {
                let blocks = &mut SmallVec::new();
                self.decode(start, out.len(), room, blocks);
                vectorized!(Level::current(), f(blocks, out));
            }
        })
    }

    /// As [`encoded`](Self::encoded), for fewer than [`SHORTEST_ENCODED`] values, which the new vector `repr` keeps as doubles.
    #[inline(always)]
    pub fn plain(&self, repr: &mut Repr, mut f: impl FnMut(&[&[f64]], &mut [f64])) -> Result<(), Refusal> {
        if self.len > 0 {
            let coded = self.inputs.iter().filter(|input| input.as_plain().is_none()).count();
            let (room, blocks) = (&mut SmallVec::<[f64; 4 * SHORTEST_ENCODED]>::new(), &mut SmallVec::new());
            (0..coded).for_each(|_| room.extend_from_slice(&[0.0; SHORTEST_ENCODED][..self.len]));
            self.decode(0, self.len, room, blocks);
            f(blocks, repr.start_short(self.len)?);
        }
        Ok(())
    }

    /// Appends to `blocks` the `count` values from `start` of each input. Those that are not plain doubles are decoded into `room`.
    #[inline(always)]
    fn decode<'b>(
        &'b self,
        start: usize,
        count: usize,
        mut room: &'b mut [f64],
        blocks: &mut SmallVec<[&'b [f64]; INLINE_INPUTS]>,
    ) {
        for input in self.inputs {
            blocks.push(match input.as_plain() {
                Some(values) => &values[start..][..count],
                None => {
                    let block = room.split_off_mut(..count).expect("there is room for each input");
                    match count {
                        // Reading single values takes no lock.
                        ..4 => {
                            block.iter_mut().zip(start..).for_each(|(value, index)| *value = input.at(index))
                        }
                        4..SHORTEST_ENCODED => input.view(start..start + count).decode_few(block),
                        _ => input.decode_into(start, block),
                    }
                    block
                }
            });
        }
    }
}
