//! Changing the elements, which takes `&mut self` and so needs no lock and no atomic access.

use std::ops::Range;
use std::{ptr, slice};

use super::{
    Caller, Elements, ElementsMut, Form, Home, MAPPED_CAPACITY, MOVED_AT_ONCE, Storage, first_width, state,
};
use crate::code::blocks;

impl Storage {
    /// As [`form`](Self::form), without the atomic load.
    #[inline(always)]
    pub fn form_unshared(&mut self) -> Form {
        state::form(*self.state.get_mut())
    }

    /// The bytes that the elements take.
    #[inline]
    pub(super) fn live_bytes(&mut self) -> usize {
        self.form_unshared().bytes_for(self.len)
    }

    /// The elements, with no lock.
    #[inline(always)]
    pub fn elements_unshared(&mut self) -> Elements<'_> {
        // SAFETY: the elements are initialised, and `&mut self` makes them ours.
        unsafe { Elements::new(self.form_unshared(), *self.start.get_mut(), self.len) }
    }

    /// Forgets the elements and returns their memory, as the owner now keeps their values outside.
    pub fn move_outside(&mut self) {
        // These record how far the elements reached, and free what an expansion left, while the form still tells that.
        self.change_mapping(|_| ());
        self.end_spill();
        (*self.state.get_mut(), *self.expansion_lock.get_mut()) = (state::OUTSIDE, None);
        // If the system refuses the smaller allocation, the storage keeps the one that it has.
        let _ = self.set_tight(self.is_tight);
        self.release_unused();
    }

    /// Sets the number of values that are outside, which is at most the capacity.
    #[inline]
    pub fn set_len_outside(&mut self, len: usize) {
        assert!(self.form_unshared() == Form::Outside && len <= self.capacity);
        self.len = len;
    }

    /// Panics if the values are outside.
    #[inline(always)]
    pub fn elements_mut(&mut self) -> ElementsMut<'_> {
        // SAFETY: the elements are initialised, and `&mut self` makes them ours.
        unsafe { ElementsMut::new(self.form_unshared(), *self.start.get_mut(), self.len) }
    }

    /// The bytes of the elements, in the machine's byte order.
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: as in `elements_mut`. Any bits are a valid element.
        unsafe { slice::from_raw_parts_mut(*self.start.get_mut(), self.live_bytes()) }
    }

    /// Shows `fill` the places in `range`, which begins at most at the length and ends within the capacity. It returns
    /// how many from the front it has written, and those become elements. Places past the length hold arbitrary bits.
    ///
    /// `fill` must leave the other places as they were, and not panic: pages past the elements may be counted on to
    /// hold zeros.
    #[inline]
    pub fn write(&mut self, range: Range<usize>, fill: impl FnOnce(ElementsMut<'_>) -> usize) -> usize {
        assert!(range.start <= self.len && range.start <= range.end && range.end <= self.capacity);
        let form = self.form_unshared();
        let live = self.live_bytes();
        // SAFETY: the places are within the capacity, and are initialised before they are shown.
        let places = unsafe {
            self.initialise(live..form.bytes_for(range.end));
            ElementsMut::new(form, *self.start.get_mut(), range.end).into_slice(range.clone())
        };
        let written = fill(places).min(range.len());
        self.len = self.len.max(range.start + written);
        written
    }

    /// Appends elements whose bits are all zero, up to `len`. Pages that were never written stay so.
    pub fn extend_with_zeros(&mut self, len: usize) {
        let (live, end) = (self.live_bytes(), self.form_unshared().bytes_for(len.min(self.capacity)));
        // A mapping may have old bytes as far as it was ever written, and is zero from there on. A heap block needs no
        // clearing here, as `write` zeroes its new places.
        let stale = self.change_mapping(|mapping| mapping.touched()).unwrap_or(0).min(end);
        if live < stale {
            // SAFETY: the bytes are within the capacity.
            unsafe { self.start.get_mut().add(live).write_bytes(0, stale - live) };
        }
        let added = self.len..len;
        self.write(added.clone(), |places| {
            // The last word of packed codes may have the bits of some that were removed.
            if let ElementsMut::Codes(mut codes) = places {
                (0..added.len().min(32)).for_each(|index| codes.set(index, 0));
            }
            added.len()
        });
    }

    /// Makes the range `bytes` of the reservation safe to read, by zeroing it on the heap. A mapping is left as it is,
    /// since all its bytes are initialised.
    ///
    /// # Safety
    ///
    /// They are empty or within the reservation, and nothing else accesses them.
    #[inline]
    pub(super) unsafe fn initialise(&self, bytes: Range<usize>) {
        if self.home != Home::Mapped && !bytes.is_empty() {
            // SAFETY: the caller's promise.
            unsafe { self.address().cast_mut().add(bytes.start).write_bytes(0, bytes.len()) };
        }
    }

    /// Drops the elements from `len` on. With none left, the storage holds codes again.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        if self.home == Home::Mapped {
            // This records how far the elements reach, so that the bytes of dropped ones are not taken for zeros.
            self.change_mapping(|_| ());
        }
        self.len = self.len.min(len);
        if self.len == 0 && self.form_unshared() != Form::Codes(first_width(self.is_tight)) {
            if self.form_unshared() == Form::Values {
                // Keeping the first pages spares a system call to a stack that is often empty.
                self.change_mapping(|mapping| mapping.release_from(MAPPED_CAPACITY * size_of::<f64>()));
            }
            self.set_form(Form::Codes(first_width(self.is_tight)), None);
        }
    }

    /// Changes the form of empty storage. `caller` is the line that asked for doubles, if one did.
    #[inline]
    pub fn set_form(&mut self, form: Form, caller: Option<Caller>) {
        assert!(self.len == 0);
        self.make_places_for(form);
        (*self.state.get_mut(), *self.expansion_lock.get_mut()) = (state::of(form), caller);
    }

    /// Changes the form in place. `convert` is shown a block at a time: the index of its first element, its elements as
    /// they were, and their places. A tight reservation moves if it must widen.
    pub fn convert(
        &mut self,
        form: Form,
        caller: Option<Caller>,
        convert: &mut dyn FnMut(usize, Elements<'_>, ElementsMut<'_>),
    ) {
        let (old, len) = (self.form_unshared(), self.len);
        self.make_places_for(form);
        let added = old.bytes_for(len)..form.bytes_for(len);
        self.change_mapping(|mapping| mapping.note_touched(mapping.prefault(added.clone())));
        // SAFETY: `make_places_for` has given the reservation room for the elements in both forms.
        unsafe { self.initialise(added) };
        (*self.state.get_mut(), *self.expansion_lock.get_mut()) = (state::of(form), caller);

        let (start, mut copy) = (*self.start.get_mut(), [0u64; MOVED_AT_ONCE]);
        let convert_block = |range: Range<usize>| {
            let copy = copy.as_mut_ptr().cast::<u8>();
            // SAFETY: the range is within the length in both forms, all of which is initialised. The copy has room for a
            // block of any form, and is apart from the places.
            let (elements, places) = unsafe {
                ptr::copy_nonoverlapping(
                    start.add(old.bytes_for(range.start)),
                    copy,
                    old.bytes_for(range.len()),
                );
                let places = start.add(form.bytes_for(range.start));
                (Elements::new(old, copy, range.len()), ElementsMut::new(form, places, range.len()))
            };
            convert(range.start, elements, places);
        };
        // In this order no store lands on an element that is yet to be read.
        if form.bits() > old.bits() {
            blocks(0..len, MOVED_AT_ONCE).rev().for_each(convert_block);
        } else {
            blocks(0..len, MOVED_AT_ONCE).for_each(convert_block);
        }
    }
}
