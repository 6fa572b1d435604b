//! Storing one element, in as few instructions as may be.

use super::{Storage, state};
use crate::code::{Position, Width};

impl Storage {
    /// Replaces the element at `index` with `value`, or with the code that `encode` gives for the width, which for packed codes is
    /// [`Width::ANY_PACKED`]. Returns false if it gives none, if there is no such element, or if the values are outside.
    #[inline(always)]
    pub fn set(&mut self, index: usize, value: f64, encode: impl FnOnce(Width) -> Option<u32>) -> bool {
        // SAFETY: the index is that of an element.
        index < self.len && unsafe { self.put::<false>(index, value, encode) }
    }

    /// As [`set`](Self::set), but appends. Returns false too if there is no room.
    #[inline(always)]
    pub fn push(&mut self, value: f64, encode: impl FnOnce(Width) -> Option<u32>) -> bool {
        let len = self.len;
        // SAFETY: the index is the length, and there is a place for it.
        let pushed = len < self.capacity && unsafe { self.put::<true>(len, value, encode) };
        if pushed {
            self.len = len + 1;
        }
        pushed
    }

    /// Stores `value` at `index` if the elements are doubles, and otherwise the code that `encode` gives. Returns false if
    /// it gives none.
    ///
    /// # Safety
    ///
    /// With `APPENDS`, `index` is the length and is less than the capacity. Otherwise it is less than the length.
    #[inline(always)]
    unsafe fn put<const APPENDS: bool>(
        &mut self,
        index: usize,
        value: f64,
        encode: impl FnOnce(Width) -> Option<u32>,
    ) -> bool {
        let (state, start) = (*self.state.get_mut(), *self.start.get_mut());
        // The widths of whole bytes are written out, so that each gets an `encode` of its own.
        // SAFETY: the caller's promise, and the state says what the elements are. The start is aligned for any of them.
        unsafe {
            if state::has_32_bits(state) {
                encode(Width::B32).map(|code| start.cast::<u32>().add(index).write(code)).is_some()
            } else if state == 8 {
                encode(Width::B8).map(|code| start.add(index).write(code as u8)).is_some()
            } else if state == 16 {
                encode(Width::B16).map(|code| start.cast::<u16>().add(index).write(code as u16)).is_some()
            } else if state::has_up_to_24_bits(state) {
                let Some(code) = encode(Width::ANY_PACKED) else { return false };
                put_packed::<APPENDS>(start.cast(), Position::of_bits(state, index), code);
                true
            } else if state == state::OUTSIDE {
                false
            } else {
                start.cast::<f64>().add(index).write(value);
                true
            }
        }
    }

    /// Stores `codes` in storage that has no room yet. It panics unless there is at least one code,
    /// and fewer than `MAPPED_CAPACITY`, and aborts if there is no memory.
    #[inline(always)]
    pub fn start_with_few(&mut self, width: Width, codes: &[u32]) {
        let len = codes.len();
        self.allocate_few(width, len);
        let (start, codes) = (*self.start.get_mut(), codes.iter().copied().enumerate());
        // SAFETY: there is a place of this width for each code, and packed codes are appended in order.
        unsafe {
            match width {
                Width::B8 => codes.for_each(|(index, code)| start.add(index).write(code as u8)),
                Width::B16 => {
                    codes.for_each(|(index, code)| start.cast::<u16>().add(index).write(code as u16))
                }
                Width::B32 => codes.for_each(|(index, code)| start.cast::<u32>().add(index).write(code)),
                _ => codes.for_each(|(index, code)| {
                    put_packed::<true>(start.cast(), Position::of(width, index), code)
                }),
            }
        }
        self.len = len;
    }
}

/// Stores a packed code among `words`, and keeps the bits of other codes that share its words.
///
/// # Safety
///
/// The words of `position` are in the reservation. They are initialised, or with `APPENDS` those of all earlier codes are.
#[inline(always)]
unsafe fn put_packed<const APPENDS: bool>(words: *mut u32, position: Position, code: u32) {
    // SAFETY: the caller's promise. A word that no earlier code reaches is initialised before it is read.
    unsafe {
        if let (true, Some(begun)) = (APPENDS, position.word_begun()) {
            words.add(begun).write(0);
        }
        let (first, last) = (words.add(position.words[0]), words.add(position.words[1]));
        let [new_first, new_last] =
            position.write([u32::from_le(first.read()), u32::from_le(last.read())], code);
        last.write(new_last.to_le());
        first.write(new_first.to_le());
    }
}
