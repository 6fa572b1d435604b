//! A source whose kind is known when the loop is compiled, read a step at a time.

use fearless_simd::Simd;

use super::Source;
use super::kind::{Common, SimdDecoder};
use super::lanes::{LANES, Pair, load, part};
use super::scan::ReservedExcept;
use crate::code::Code;
use crate::level::compiled_for;
use crate::scheme::Codec;

/// What a loop does at a step with a *rare* code, which is a reserved code that its decoder gives a wrong value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum AtRareCodes {
    /// It stops before that step.
    Stop,
    /// It goes on, and the caller corrects the results.
    GoOn,
}

pub(super) trait Operand<'a>: Copy {
    type Element: 'a;

    /// The elements, 32 at a time.
    fn steps(&self) -> &'a [[Self::Element; LANES]];

    /// The values of one group of a step.
    fn pair<S: Simd>(&self, simd: S, step: &[Self::Element; LANES], group: usize) -> Pair<S>;

    /// Whether the loop must stop before `step`, as [`pair`](Self::pair) would give a wrong value for one of its codes.
    #[inline(always)]
    fn stops_at<S: Simd>(&self, _simd: S, _step: &[Self::Element; LANES]) -> bool {
        false
    }
}

impl<'a> Operand<'a> for &'a [f64] {
    type Element = f64;

    #[inline(always)]
    fn steps(&self) -> &'a [[f64; LANES]] {
        self.as_chunks().0
    }

    #[inline(always)]
    fn pair<S: Simd>(&self, simd: S, step: &[f64; LANES], group: usize) -> Pair<S> {
        compiled_for!(simd, load(simd, step, group))
    }
}

/// Codes with their SIMD decoder. With `BLENDS`, the vector's most common special value is decoded too.
#[derive(Clone, Copy)]
pub(super) struct Coded<'a, T: SimdDecoder, const BLENDS: bool> {
    decoder: T,
    steps: &'a [[T::Code; LANES]],
    common: Common,
    /// The codes to stop at, if the vector may have any.
    rare: Option<ReservedExcept<T::Code>>,
}

impl<'a, T: SimdDecoder, const BLENDS: bool> Coded<'a, T, BLENDS> {
    /// `source` as an operand, if it has unpacked codes of this type and `decoder` makes a SIMD decoder of its codec.
    #[inline]
    pub fn of(
        source: Source<'a>,
        at_rare: AtRareCodes,
        decoder: impl FnOnce(&'a Codec) -> Option<T>,
    ) -> Option<Self> {
        let Source::Codes(codes, codec) = source else { return None };
        let decoder = (codec.width().unpacked() == T::Code::WIDTH).then(|| decoder(codec))??;
        // Another operand may need the blending loop. If this one has no special value, it blends in an ordinary code.
        let (code, value) = codec.common_special().unwrap_or_else(|| {
            let code = codec.reserved().highest as u32;
            (code, if BLENDS { codec.decode(code) } else { 0.0 })
        });
        let stops = at_rare == AtRareCodes::Stop && codec.may_have_rare_codes();
        Some(Coded {
            decoder,
            steps: T::Code::slice(codes.as_unpacked()?).as_chunks().0,
            common: Common::new(code, value),
            rare: stops.then(|| ReservedExcept::new(codec.reserved(), Some(code))),
        })
    }
}

impl<'a, T: SimdDecoder, const BLENDS: bool> Operand<'a> for Coded<'a, T, BLENDS> {
    type Element = T::Code;

    #[inline(always)]
    fn steps(&self) -> &'a [[T::Code; LANES]] {
        self.steps
    }

    #[inline(always)]
    fn pair<S: Simd>(&self, simd: S, step: &[T::Code; LANES], group: usize) -> Pair<S> {
        self.decoder.decode(simd, part::<S, _>(step, group), BLENDS.then_some(self.common))
    }

    #[inline(always)]
    fn stops_at<S: Simd>(&self, simd: S, step: &[T::Code; LANES]) -> bool {
        let (true, Some(rare)) = (T::MAY_HAVE_RARE_CODES, &self.rare) else { return false };
        // If the compiler sees that the search and the decoder read the same four-byte codes, it shares their loads one code
        // at a time, which more than doubles the time of a sum.
        let step = if size_of::<T::Code>() == 4 { std::hint::black_box(step) } else { step };
        compiled_for!(simd, rare.is_any_in::<S, BLENDS>(simd, step))
    }
}

/// A loop over the whole steps of `N` operands of one type and length. It is compiled once for each type and level.
pub(super) trait Kernel<const N: usize> {
    /// Whether it does nothing but store the values.
    const ONLY_DECODES: bool = false;

    /// Does the steps up to the first that an operand [stops at](Operand::stops_at), and returns how many that is.
    fn run<'a, S: Simd>(&mut self, simd: S, operands: &[impl Operand<'a>; N]) -> usize;
}
