//! The types that a [`PackedInts`](super::PackedInts) can hold.

use std::fmt::Debug;
use std::hash::Hash;

/// `bool`, or an integer type of up to 64 bits. No other type can implement it.
///
/// ```
/// fn total<T: compact_vec::Int>(values: &[T]) -> i128 {
///     compact_vec::PackedInts::from(values).sum()
/// }
/// assert_eq!((total(&[true, true]), total(&[-1_i8, 5])), (2, 4));
/// ```
pub trait Int: Copy + Ord + Hash + Debug + Default + Send + Sync + 'static + Sealed {}

/// How a type is held as an `i64`. It cannot be named outside this crate.
pub trait Sealed: Sized {
    /// The type's number in the stored form: its bits, plus 128 if it is signed. `usize` and `isize` have 64 bits there.
    #[doc(hidden)]
    const STORED_TYPE: u8;

    /// Whether the upper half of the type's values are held as negative numbers.
    #[doc(hidden)]
    const WRAPS: bool = Self::STORED_TYPE == 64;

    #[doc(hidden)]
    fn to_wide(self) -> i64;

    #[doc(hidden)]
    fn from_wide(wide: i64) -> Self;

    /// The same slice, if this type is `i64`. That spares a copy.
    #[doc(hidden)]
    #[inline(always)]
    fn as_wide(_values: &[Self]) -> Option<&[i64]> {
        None
    }

    #[doc(hidden)]
    #[inline(always)]
    fn as_wide_mut(_values: &mut [Self]) -> Option<&mut [i64]> {
        None
    }
}

macro_rules! ints {
    ($($type:ty: $stored:expr, |$wide:ident| $narrowed:expr $(, { $($more:item)* })?;)*) => {$(
        impl Int for $type {}

        impl Sealed for $type {
            const STORED_TYPE: u8 = $stored;

            #[inline(always)]
            fn to_wide(self) -> i64 {
                self as i64
            }

            #[inline(always)]
            fn from_wide($wide: i64) -> $type {
                $narrowed
            }

            $($($more)*)?
        }
    )*};
}

ints! {
    bool: 1, |wide| wide & 1 == 1;
    u8: 8, |wide| wide as u8;
    u16: 16, |wide| wide as u16;
    u32: 32, |wide| wide as u32;
    u64: 64, |wide| wide as u64;
    usize: 64, |wide| wide as usize;
    i8: 128 + 8, |wide| wide as i8;
    i16: 128 + 16, |wide| wide as i16;
    i32: 128 + 32, |wide| wide as i32;
    isize: 128 + 64, |wide| wide as isize;
    i64: 128 + 64, |wide| wide, {
        #[inline(always)]
        fn as_wide(values: &[i64]) -> Option<&[i64]> {
            Some(values)
        }

        #[inline(always)]
        fn as_wide_mut(values: &mut [i64]) -> Option<&mut [i64]> {
            Some(values)
        }
    };
}

/// Fills `out` from the start of `values`.
#[inline]
pub(super) fn widen<T: Int>(values: &[T], out: &mut [i64]) {
    out.iter_mut().zip(values).for_each(|(out, value)| *out = value.to_wide());
}

/// Shows `take` all of `values` as `i64`, in parts, each with the index of its first. It stops at an error.
#[inline]
pub(super) fn try_widened<T: Int, E>(
    values: &[T],
    mut take: impl FnMut(usize, &[i64]) -> Result<(), E>,
) -> Result<(), E> {
    if let Some(values) = T::as_wide(values) {
        return take(0, values);
    }
    let buffer = &mut [0; super::CHUNK];
    values.chunks(super::CHUNK).enumerate().try_for_each(|(index, part)| {
        widen(part, buffer);
        take(index * super::CHUNK, &buffer[..part.len()])
    })
}

/// Has `fill` give the values for `out` as `i64`, in parts, each with the index of its first.
#[inline]
pub(super) fn fill_narrowed<T: Int>(out: &mut [T], mut fill: impl FnMut(usize, &mut [i64])) {
    if let Some(out) = T::as_wide_mut(out) {
        return fill(0, out);
    }
    let buffer = &mut [0; super::CHUNK];
    for (index, part) in out.chunks_mut(super::CHUNK).enumerate() {
        fill(index * super::CHUNK, &mut buffer[..part.len()]);
        part.iter_mut().zip(&*buffer).for_each(|(out, &wide)| *out = T::from_wide(wide));
    }
}
