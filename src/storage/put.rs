//! Storing one element, in as few instructions as may be.

use super::{Storage, state};
use crate::code::{Position, Width};

impl Storage {
    /// Replaces the element at `index` with `value`, or with the code that `encode` gives for the width. Returns false
    /// if it gives none, or if there is no such element.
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
        macro_rules! put_code {
            ($width:expr) => {{
                let Some(code) = encode($width) else { return false };
                // SAFETY: the caller's promise, and the state says that the elements have this width.
                unsafe {
                    if APPENDS {
                        self.append_code($width, index, code)
                    } else {
                        self.replace_code($width, index, code)
                    }
                }
            }};
        }
        // The widths of whole bytes are written out, so that each gets an `encode` of its own.
        match *self.state.get_mut() {
            32 => put_code!(Width::B32),
            8 => put_code!(Width::B8),
            16 => put_code!(Width::B16),
            other => match state::packed_width(other) {
                Some(width) => put_code!(width),
                // SAFETY: the caller's promise, and under `&mut self` any other state is that of doubles.
                None => unsafe { self.start.get_mut().cast::<f64>().add(index).write(value) },
            },
        }
        true
    }

    /// Stores `code` at `index`, and keeps the bits of other codes that share its words.
    ///
    /// # Safety
    ///
    /// The places are for codes of `width`, and there is one at `index`. If they are packed, its words are initialised.
    #[inline(always)]
    unsafe fn replace_code(&mut self, width: Width, index: usize, code: u32) {
        let start = *self.start.get_mut();
        // SAFETY: the caller's promise. The start is aligned for any element.
        unsafe {
            match width {
                Width::B8 => start.add(index).write(code as u8),
                Width::B16 => start.cast::<u16>().add(index).write(code as u16),
                Width::B32 => start.cast::<u32>().add(index).write(code),
                _ => {
                    let position = Position::of(width, index);
                    let [first, last] = position.words.map(|word| start.cast::<u32>().add(word));
                    let words = position.write([u32::from_le(first.read()), u32::from_le(last.read())], code);
                    last.write(words[1].to_le());
                    first.write(words[0].to_le());
                }
            }
        }
    }

    /// Stores `code` just past the elements, where the memory may not be initialised. It leaves the length to the caller.
    ///
    /// # Safety
    ///
    /// The places are for codes of `width`, there is one at `index`, and the bytes of those before it are initialised.
    #[inline(always)]
    pub(super) unsafe fn append_code(&mut self, width: Width, index: usize, code: u32) {
        // SAFETY: the caller's promise. A word that no earlier code reaches is initialised here.
        unsafe {
            if let (true, Some(word)) = (width.is_packed(), Position::of(width, index).word_begun()) {
                self.start.get_mut().cast::<u32>().add(word).write(0);
            }
            self.replace_code(width, index, code);
        }
    }
}
