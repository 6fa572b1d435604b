//! Finding the reserved codes among the rest.

use fearless_simd::prelude::*;
use fearless_simd::{i8x32, i16x16, i32x8};

use super::lanes::{LANES, for_each_group, is_reserved, part};
use super::{BLOCK, Level};
use crate::code::{Code, Codes, Width, blocks, on_unpacked};
use crate::level::{on_level, vectorized};
use crate::scheme::Reserved;

/// The test for a reserved code other than one, in the codes' own type. The scheme has ordinary codes.
#[derive(Clone, Copy)]
pub(super) struct ReservedExcept<C> {
    keep: C,
    highest: C,
    except: C,
}

impl<C: Code> ReservedExcept<C> {
    #[inline]
    pub fn new(reserved: Reserved, except: Option<u32>) -> Self {
        let (keep, highest) = (C::cut(reserved.keep), C::cut(reserved.highest as u32));
        // To leave out an ordinary code is to leave out nothing.
        ReservedExcept { keep, highest, except: except.map_or(highest, C::cut) }
    }

    /// Whether any of `codes` passes. The loop is a plain one, for the compiler to vectorise.
    #[inline(always)]
    fn is_any_among(self, codes: &[C]) -> bool {
        // The choice must be no branch: the loop is vectorised only if it loads nothing conditionally.
        let masked =
            |code: C| std::hint::select_unpredictable(code == self.except, self.highest, code & self.keep);
        codes.iter().fold(self.highest, |most, &code| most.max(masked(code))) > self.highest
    }

    /// Whether any code of `step` passes. Without `EXCEPTS`, the code to leave out is an ordinary one.
    #[inline(always)]
    pub fn is_any_in<S: Simd, const EXCEPTS: bool>(&self, simd: S, step: &[C; LANES]) -> bool {
        macro_rules! search_as {
            ($vector:ident, $type:ty) => {{
                let [keep, highest, except] =
                    [self.keep, self.highest, self.except].map(|code| code.extended() as $type);
                let highest = $vector::splat(simd, highest);
                let mut most = highest;
                for codes in step.chunks_exact(32 / size_of::<C>()) {
                    let codes = C::load_lanes(simd, codes).bitcast::<$vector<S>>();
                    let masked = if size_of::<C>() == 4 { codes & keep } else { codes };
                    most = most.max(if EXCEPTS {
                        codes.simd_eq(except).select(highest, masked)
                    } else {
                        masked
                    });
                }
                most.simd_gt(highest).any_true()
            }};
        }
        match C::WIDTH {
            Width::B8 => search_as!(i8x32, i8),
            Width::B16 => search_as!(i16x16, i16),
            _ => search_as!(i32x8, i32),
        }
    }
}

/// Calls `visit` with the index and the code of each reserved code, in order, but for those that are `except`. The
/// scheme has ordinary codes.
pub(crate) fn for_each_reserved(
    level: Level,
    codes: Codes<'_>,
    reserved: Reserved,
    except: Option<u32>,
    visit: &mut dyn FnMut(usize, u32),
) {
    fn search<C: Code>(
        level: Level,
        codes: &[C],
        reserved: Reserved,
        except: Option<u32>,
        visit: &mut dyn FnMut(usize, u32),
    ) {
        let (test, mut found) = (ReservedExcept::<C>::new(reserved, except), [0; BLOCK / LANES]);
        for range in blocks(0..codes.len(), u32::BITS as usize * BLOCK) {
            let some = &codes[range.clone()];
            let blocks_with_any = vectorized!(level, {
                let (test, mut bits) = (test, 0);
                for (number, block) in some.chunks(BLOCK).enumerate() {
                    bits |= u32::from(test.is_any_among(block)) << number;
                }
                bits
            });
            for start in set_bits(blocks_with_any).map(|number| range.start + number * BLOCK) {
                let block = &codes[start..range.end.min(start + BLOCK)];
                find(level, block, reserved, test.except.extended(), &mut found);
                for (step, &lanes) in found[..block.len().div_ceil(LANES)].iter().enumerate() {
                    set_bits(lanes)
                        .map(|lane| step * LANES + lane)
                        .for_each(|at| visit(start + at, block[at].extended()));
                }
            }
        }
    }
    debug_assert!(reserved.leaves_ordinary_codes());
    codes.for_each_run(level, |start, run| {
        on_unpacked!(run, run => search(level, run, reserved, except, &mut |index, code| visit(start + index, code)));
    });
}

/// Sets a bit in `found` for each reserved code but `except`, a word for each step.
#[inline(never)]
fn find<C: Code>(level: Level, codes: &[C], reserved: Reserved, except: u32, found: &mut [u32]) {
    #[inline(always)]
    fn in_step<S: Simd, C: Code>(simd: S, step: &[C; LANES], reserved: Reserved, except: u32) -> u32 {
        let mut bits = 0;
        for_each_group!(S, group => {
            let mut codes = S::i32s::splat(simd, 0);
            codes.as_mut_slice().iter_mut().zip(part::<S, _>(step, group)).for_each(|(to, &code)| *to = code.into());
            let lanes = is_reserved::<S>(reserved, codes) & !codes.simd_eq(except as i32);
            bits |= (lanes.to_bitmask() as u32) << (group * S::i32s::LEN);
        });
        bits
    }
    let (steps, words) = (codes.as_chunks::<LANES>().0, &mut *found);
    on_level!(level, simd => {
        for (word, step) in words.iter_mut().zip(steps) {
            *word = in_step(simd, step, reserved, except);
        }
    })
    .unwrap_or(());
    let done = level.stepped(0..codes.len()).end;
    for (word, step) in found[done / LANES..].iter_mut().zip(codes[done..].chunks(LANES)) {
        let is_found = |code: u32| reserved.contains(code) && code != except;
        *word = step.iter().rev().fold(0, |bits, code| bits << 1 | u32::from(is_found(code.extended())));
    }
}

/// The positions of the set bits, from the lowest.
#[inline]
pub(super) fn set_bits(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lowest)
    })
}

/// Whether any element `is_wanted`. It searches a block with no branch, and then stops if it has found one.
pub(crate) fn contains<T: Copy>(level: Level, elements: &[T], is_wanted: impl Fn(T) -> bool) -> bool {
    vectorized!(
        level,
        elements
            .chunks(BLOCK)
            .any(|block| block.iter().fold(false, |any, &element| any | is_wanted(element)))
    )
}
