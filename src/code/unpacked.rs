//! Codes as a slice of `i8`, `i16` or `i32`, which is the form that the SIMD loops take.

use fearless_simd::prelude::*;
use fearless_simd::{i8x32, i16x16, i32x8, u64x4};
use smallvec::SmallVec;

use super::{RUN, Width};

/// An integer type that holds one code. Where the type is not known, a code is passed as a `u32`, extended by its sign.
pub(crate) trait Code:
    Copy + Default + Ord + std::ops::BitAnd<Output = Self> + Into<i32> + 'static
{
    const WIDTH: Width;

    /// The low bits of `code`.
    fn cut(code: u32) -> Self;

    #[inline(always)]
    fn extended(self) -> u32 {
        self.into() as u32
    }

    /// The slice inside `codes`, which must be of this type.
    fn slice(codes: Unpacked<'_>) -> &[Self];

    /// The slice inside `codes`, which must be of this type.
    fn slice_mut(codes: UnpackedMut<'_>) -> &mut [Self];

    /// The 32 bytes of `codes`, as four 64-bit lanes.
    fn load_lanes<S: Simd>(simd: S, codes: &[Self]) -> u64x4<S>;

    /// The opposite of [`load_lanes`](Self::load_lanes).
    fn store_lanes<S: Simd>(lanes: u64x4<S>, codes: &mut [Self]);
}

macro_rules! code_types {
    ($($type:ty: $variant:ident, $width:ident, $vector:ident;)*) => {$(
        impl Code for $type {
            const WIDTH: Width = Width::$width;

            #[inline(always)]
            fn cut(code: u32) -> $type {
                code as $type
            }

            #[inline(always)]
            fn slice(codes: Unpacked<'_>) -> &[$type] {
                let Unpacked::$variant(codes) = codes else { wrong_width() };
                codes
            }

            #[inline(always)]
            fn slice_mut(codes: UnpackedMut<'_>) -> &mut [$type] {
                let UnpackedMut::$variant(codes) = codes else { wrong_width() };
                codes
            }

            #[inline(always)]
            fn load_lanes<S: Simd>(simd: S, codes: &[$type]) -> u64x4<S> {
                $vector::from_slice(simd, codes).bitcast()
            }

            #[inline(always)]
            fn store_lanes<S: Simd>(lanes: u64x4<S>, codes: &mut [$type]) {
                lanes.bitcast::<$vector<S>>().store_slice(codes);
            }
        }
    )*};
}

code_types! {
    i8: One, B8, i8x32;
    i16: Two, B16, i16x16;
    i32: Four, B32, i32x8;
}

#[cold]
pub(super) fn wrong_width() -> ! {
    unreachable!("the codes have the width of their scheme")
}

/// A slice of codes. The variants are named for the bytes in each.
#[derive(Clone, Copy)]
pub(crate) enum Unpacked<'a> {
    One(&'a [i8]),
    Two(&'a [i16]),
    Four(&'a [i32]),
}

/// A slice of codes to write.
pub(crate) enum UnpackedMut<'a> {
    One(&'a mut [i8]),
    Two(&'a mut [i16]),
    Four(&'a mut [i32]),
}

/// Evaluates `$body` with `$slice` bound to the slice inside `$codes`, an `Unpacked` or after `mut` an `UnpackedMut`.
/// With `map`, the body gives a slice of the same type, which is wrapped in a `$result`.
macro_rules! on_unpacked {
    (map $from:ident to $result:ident, $codes:expr, $slice:ident => $body:expr) => {
        match $codes {
            $crate::code::$from::One($slice) => $crate::code::$result::One($body),
            $crate::code::$from::Two($slice) => $crate::code::$result::Two($body),
            $crate::code::$from::Four($slice) => $crate::code::$result::Four($body),
        }
    };
    (@ $type:ident, $codes:expr, $slice:ident => $body:expr) => {
        match $codes {
            $crate::code::$type::One($slice) => $body,
            $crate::code::$type::Two($slice) => $body,
            $crate::code::$type::Four($slice) => $body,
        }
    };
    (mut $codes:expr, $slice:ident => $body:expr) => {
        $crate::code::on_unpacked!(@ UnpackedMut, $codes, $slice => $body)
    };
    ($codes:expr, $slice:ident => $body:expr) => {
        $crate::code::on_unpacked!(@ Unpacked, $codes, $slice => $body)
    };
}
pub(crate) use on_unpacked;

impl Unpacked<'_> {
    #[inline]
    pub fn len(self) -> usize {
        on_unpacked!(self, codes => codes.len())
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> u32 {
        on_unpacked!(self, codes => codes[index].extended())
    }
}

impl<'a> UnpackedMut<'a> {
    #[inline]
    pub fn reborrow(&mut self) -> UnpackedMut<'_> {
        on_unpacked!(map UnpackedMut to UnpackedMut, self, codes => codes)
    }

    #[inline]
    pub fn into_shared(self) -> Unpacked<'a> {
        on_unpacked!(map UnpackedMut to Unpacked, self, codes => codes)
    }
}

/// Room to unpack codes into. Up to [`RUN`] of them are on the stack, and only the places that are used are cleared.
pub(crate) struct Buffer {
    ones: SmallVec<[i8; RUN]>,
    twos: SmallVec<[i16; RUN]>,
    fours: SmallVec<[i32; RUN]>,
}

impl Buffer {
    #[inline(always)]
    pub fn new() -> Buffer {
        Buffer { ones: SmallVec::new(), twos: SmallVec::new(), fours: SmallVec::new() }
    }

    /// Places for `len` codes of `width`. They hold whatever was last put there.
    pub fn places(&mut self, width: Width, len: usize) -> UnpackedMut<'_> {
        fn front<C: Code>(codes: &mut SmallVec<[C; RUN]>, len: usize) -> &mut [C] {
            if codes.len() < len {
                codes.resize(len, C::default());
            }
            &mut codes[..len]
        }
        match width.unpacked() {
            Width::B8 => UnpackedMut::One(front(&mut self.ones, len)),
            Width::B16 => UnpackedMut::Two(front(&mut self.twos, len)),
            _ => UnpackedMut::Four(front(&mut self.fours, len)),
        }
    }
}
