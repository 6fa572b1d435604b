//! The elements as they are stored, which are codes or doubles, and the ways to move them about.

use std::ops::{Range, RangeBounds};
use std::slice;

use crate::code::{
    Codes, CodesMut, Packed, Selection, Unpacked, UnpackedMut, Width, checked_range, keep, stand_in,
};

/// What the elements are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Codes(Width),
    Values,
    /// The owner keeps the values somewhere else. Their places are reserved, and hold nothing.
    Outside,
}

impl Form {
    /// The bits in one element.
    #[inline(always)]
    pub fn bits(self) -> usize {
        match self {
            Form::Codes(width) => width.bits(),
            Form::Values => 64,
            Form::Outside => 0,
        }
    }

    /// The bytes of the narrowest type that holds one element: 1, 2, 4 or 8.
    #[inline(always)]
    pub fn unpacked_bytes(self) -> usize {
        self.bits().next_power_of_two().div_ceil(8)
    }

    /// The bytes that `len` elements take.
    #[inline(always)]
    pub fn bytes_for(self, len: usize) -> usize {
        match self {
            Form::Codes(width) => width.bytes_for(len),
            Form::Values => len * size_of::<f64>(),
            Form::Outside => 0,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Elements<'a> {
    Codes(Codes<'a>),
    Values(&'a [f64]),
    /// This many values are [outside](Form::Outside).
    Outside(usize),
}

pub(crate) enum ElementsMut<'a> {
    Codes(CodesMut<'a>),
    Values(&'a mut [f64]),
}

impl<'a> Elements<'a> {
    /// # Safety
    ///
    /// `start` is aligned for `form`, and points to [`Form::bytes_for`] `len` elements. Those bytes are initialised, and
    /// are not written during `'a`.
    #[inline(always)]
    pub(super) unsafe fn new(form: Form, start: *const u8, len: usize) -> Elements<'a> {
        use slice::from_raw_parts as parts;
        // SAFETY: the caller's promise. Any bits are a valid element.
        Elements::Codes(unsafe {
            match form {
                Form::Codes(Width::B8) => Codes::Unpacked(Unpacked::One(parts(start.cast(), len))),
                Form::Codes(Width::B16) => Codes::Unpacked(Unpacked::Two(parts(start.cast(), len))),
                Form::Codes(Width::B32) => Codes::Unpacked(Unpacked::Four(parts(start.cast(), len))),
                Form::Codes(width) => {
                    Codes::Packed(Packed::new(parts(start, width.bytes_for(len)), width, len))
                }
                Form::Values => return Elements::Values(parts(start.cast(), len)),
                Form::Outside => return Elements::Outside(len),
            }
        })
    }

    #[inline]
    pub fn slice(self, range: Range<usize>) -> Elements<'a> {
        match self {
            Elements::Codes(codes) => Elements::Codes(codes.slice(range)),
            Elements::Values(values) => Elements::Values(&values[range]),
            Elements::Outside(_) => Elements::Outside(range.len()),
        }
    }
}

/// The methods that a slice has too do what the slice's do, and panic as they do.
impl<'a> ElementsMut<'a> {
    /// # Safety
    ///
    /// As for [`Elements::new`], and nothing else accesses those bytes during `'a`.
    #[inline(always)]
    pub(super) unsafe fn new(form: Form, start: *mut u8, len: usize) -> ElementsMut<'a> {
        use slice::from_raw_parts_mut as parts;
        // SAFETY: the caller's promise. Any bits are a valid element.
        ElementsMut::Codes(unsafe {
            match form {
                Form::Codes(Width::B8) => CodesMut::Unpacked(UnpackedMut::One(parts(start.cast(), len))),
                Form::Codes(Width::B16) => CodesMut::Unpacked(UnpackedMut::Two(parts(start.cast(), len))),
                Form::Codes(Width::B32) => CodesMut::Unpacked(UnpackedMut::Four(parts(start.cast(), len))),
                Form::Codes(width) => {
                    CodesMut::Packed(Packed::new(parts(start, width.bytes_for(len)), width, len))
                }
                Form::Values => return ElementsMut::Values(parts(start.cast(), len)),
                Form::Outside => unreachable!("values that are outside are written there"),
            }
        })
    }

    #[inline]
    fn len(&self) -> usize {
        match self {
            ElementsMut::Codes(codes) => codes.len(),
            ElementsMut::Values(values) => values.len(),
        }
    }

    #[inline]
    pub fn into_slice(self, range: Range<usize>) -> ElementsMut<'a> {
        match self {
            ElementsMut::Codes(codes) => ElementsMut::Codes(codes.into_slice(range)),
            ElementsMut::Values(values) => ElementsMut::Values(&mut values[range]),
        }
    }

    #[inline]
    pub fn into_shared(self) -> Elements<'a> {
        match self {
            ElementsMut::Codes(codes) => Elements::Codes(codes.into_shared()),
            ElementsMut::Values(values) => Elements::Values(values),
        }
    }

    #[inline]
    #[track_caller]
    pub fn swap(self, a: usize, b: usize) {
        match self {
            ElementsMut::Codes(codes) => codes.swap(a, b),
            ElementsMut::Values(values) => values.swap(a, b),
        }
    }

    pub fn reverse(self) {
        match self {
            ElementsMut::Codes(codes) => codes.reverse(),
            ElementsMut::Values(values) => values.reverse(),
        }
    }

    #[track_caller]
    pub fn rotate_left(self, count: usize) {
        stand_in(self.len()).rotate_left(count);
        match self {
            ElementsMut::Codes(codes) => codes.rotate_left(count),
            ElementsMut::Values(values) => values.rotate_left(count),
        }
    }

    #[track_caller]
    pub fn copy_within(self, from: impl RangeBounds<usize>, to: usize) {
        let from = checked_range(from, self.len());
        stand_in(self.len()).copy_within(from.clone(), to);
        match self {
            ElementsMut::Codes(codes) => codes.copy_within(from, to),
            ElementsMut::Values(values) => values.copy_within(from, to),
        }
    }

    /// Copies the element at `from` to every place in `to`.
    #[inline]
    pub fn fill_from(self, from: usize, to: Range<usize>) {
        match self {
            ElementsMut::Codes(mut codes) => {
                let code = codes.shared().get(from);
                if to.len() == 1 { codes.set(to.start, code) } else { codes.into_slice(to).fill(code) }
            }
            ElementsMut::Values(values) => {
                let value = values[from];
                values[to].fill(value);
            }
        }
    }

    /// Moves down to `to` those of the elements from `from` on at which `mask` is true. Returns how many they are.
    pub fn keep(self, from: usize, mask: &[bool], to: usize) -> usize {
        match self {
            ElementsMut::Codes(codes) => codes.keep(from, mask, to),
            ElementsMut::Values(values) => keep(values, from, mask, to),
        }
    }

    /// Overwrites the elements with those that `selection` picks out of `from`, which are as many. If one side has codes
    /// and the other doubles, it does nothing and returns false.
    pub fn pick(self, from: Elements<'_>, selection: Selection<'_>) -> bool {
        match (self, from) {
            (ElementsMut::Codes(to), Elements::Codes(from)) => to.pick(from, selection),
            (ElementsMut::Values(to), Elements::Values(from)) => selection.pick(from, to),
            _ => return false,
        }
        true
    }
}
