//! Allocating, resizing and freeing a vector's memory, which is a heap block if it is short and a mapping if it is long.

use std::alloc::{self, Layout};
use std::mem::ManuallyDrop;
use std::ptr::{self, NonNull};
use std::sync::atomic::Ordering::Acquire;

use super::mapping::{self, Mapping, Parts};
use super::{Form, Refusal, Storage, state};
use crate::code::Width;

/// The capacity from which a reservation is a mapping. A smaller one would save only a few pages.
pub(crate) const MAPPED_CAPACITY: usize = 16 << 10;

/// The start of a reservation of no bytes.
pub(super) const NOWHERE: *mut u8 = ptr::without_provenance_mut(size_of::<u64>());

/// The bytes in a unit of `Storage::touched`.
const UNIT: usize = 4 << 10;

/// Where a reservation's memory came from, which also says how large it is and how to free it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Home {
    /// A heap block of 8 bytes a place, or nothing at capacity zero.
    Heap,
    /// A heap block of the size that elements of this form, which are not doubles, would need to fill the capacity. The
    /// present elements may have another form, but need no more bytes.
    ///
    /// Expansion under a shared borrow cannot free it, as `get` may be reading it. It moves the elements to a
    /// [`Spill`] and leaves the home as it is, so expanded storage with this home owns both.
    Tight(Form),
    /// A [`Spill`] alone, once the tight block has been freed.
    Spill,
    /// A mapping of 8 bytes a place.
    Mapped,
}

/// The heap block that a tight reservation expands into. It has 8 bytes for each place, and 8 more for the address of the
/// tight block, which is freed later.
pub(super) struct Spill {
    pub start: *mut u8,
    capacity: usize,
}

impl Spill {
    /// A spill of `capacity` places that remembers the address of the `tight` block. Aborts if there is no memory.
    pub fn new(capacity: usize, tight: *mut u8) -> Spill {
        let start = allocate(words(capacity + 1));
        // SAFETY: that is the block's last word.
        unsafe { start.cast::<u64>().add(capacity).cast::<*mut u8>().write(tight) };
        Spill { start, capacity }
    }
}

/// A new heap block. Aborts if there is no memory.
#[inline]
fn allocate(layout: Layout) -> *mut u8 {
    assert!(layout.size() > 0);
    // SAFETY: the size is not zero.
    let start = unsafe { alloc::alloc(layout) };
    if start.is_null() {
        alloc::handle_alloc_error(layout);
    }
    start
}

impl Drop for Spill {
    fn drop(&mut self) {
        // SAFETY: `new` allocated the block with this layout.
        unsafe { alloc::dealloc(self.start, words(self.capacity + 1)) };
    }
}

/// The layout of a heap block, of a size that was checked when it was reserved.
#[inline]
fn block(bytes: usize) -> Layout {
    // Allocators have a slow path for a block that is smaller than its alignment.
    Layout::from_size_align(bytes.max(size_of::<u64>()), size_of::<u64>()).expect("the size was checked")
}

#[inline]
fn words(count: usize) -> Layout {
    block(count * size_of::<u64>())
}

impl Home {
    /// The bytes in a reservation of `capacity` places.
    #[inline]
    fn bytes_for(self, capacity: usize) -> usize {
        match self {
            Home::Tight(form) => form.bytes_for(capacity),
            Home::Spill => (capacity + 1) * size_of::<f64>(),
            Home::Heap | Home::Mapped => capacity * size_of::<f64>(),
        }
    }
}

impl Storage {
    /// Gives storage that has no room yet a heap block of `capacity` places for codes of `width`. Aborts if there is no memory.
    #[inline(always)]
    pub(super) fn allocate_few(&mut self, width: Width, capacity: usize) {
        assert!(self.capacity == 0 && (1..MAPPED_CAPACITY).contains(&capacity));
        let home = self.home_for(capacity, Form::Codes(width));
        *self.state.get_mut() = state::of(Form::Codes(width));
        (*self.start.get_mut(), self.capacity, self.home) =
            (allocate(block(home.bytes_for(capacity))), capacity, home);
    }

    /// Changes the capacity to at least `capacity` and the length. `soon_len` is a length that the caller is about
    /// to reach, or zero. On failure nothing changes.
    #[inline]
    pub fn try_set_capacity(&mut self, capacity: usize, soon_len: usize) -> Result<(), Refusal> {
        let form = self.form_unshared();
        if self.capacity == 0 && (1..MAPPED_CAPACITY).contains(&capacity) {
            return self.move_to_heap(self.home_for(capacity, form), capacity);
        }
        self.reserve_for(form, capacity.max(self.len), soon_len)
    }

    /// Sets whether short reservations of codes are tight from now on, and resizes the present one to match. A tight one
    /// that is larger than its codes need shrinks. On failure nothing changes.
    pub fn set_tight(&mut self, is_tight: bool) -> Result<(), Refusal> {
        let (form, was_tight) = (self.form_unshared(), std::mem::replace(&mut self.is_tight, is_tight));
        self.end_spill();
        let wanted = self.home_for(self.capacity, form);
        if self.home == wanted || (self.home, wanted) == (Home::Spill, Home::Heap) {
            return Ok(());
        }
        self.reserve_for(form, self.capacity, 0).inspect_err(|_| self.is_tight = was_tight)
    }

    /// The kind of reservation that this storage should have for `capacity` elements of `form`.
    #[inline]
    fn home_for(&self, capacity: usize, form: Form) -> Home {
        match form {
            _ if capacity >= MAPPED_CAPACITY && mapping::SUPPORTED => Home::Mapped,
            // On a system without mappings, a long reservation comes here too. It is not made tight, as expansion would
            // then need a large allocation and could not report a refusal.
            Form::Codes(_) | Form::Outside if self.is_tight && (1..MAPPED_CAPACITY).contains(&capacity) => {
                Home::Tight(form)
            }
            _ => Home::Heap,
        }
    }

    /// Makes sure that the reservation can be filled with elements of `form`, as well as with the present ones. A tight
    /// reservation may have to grow, and so to move. If there is no memory for that, this aborts.
    #[inline]
    pub(super) fn make_places_for(&mut self, form: Form) {
        self.end_spill();
        // Packed codes take whole words, so narrower codes can need more bytes: one code takes 4 bytes at 7 bits, and 1
        // byte at 8. That is why this compares bytes and not widths.
        let capacity = self.capacity;
        if matches!(self.home, Home::Tight(had) if form.bytes_for(capacity) > had.bytes_for(capacity)) {
            self.move_to_heap(self.home_for(capacity, form), capacity)
                .unwrap_or_else(|refusal| refusal.raise());
        }
    }

    /// Changes the reservation to one of `capacity` places, which is at least the length. `form` is that of the elements,
    /// and `soon_len` is a length that the caller is about to reach, or zero.
    fn reserve_for(&mut self, form: Form, capacity: usize, soon_len: usize) -> Result<(), Refusal> {
        let fits = |bytes: &usize| Layout::from_size_align(*bytes, size_of::<u64>()).is_ok();
        let layout = block(capacity.checked_mul(size_of::<f64>()).filter(fits).ok_or(Refusal::Overflow)?);
        self.end_spill();
        let (home, live) = (self.home_for(capacity, form), self.live_bytes());
        if home != Home::Mapped {
            return self.move_to_heap(home, capacity);
        }
        // The system may grant a mapping without setting memory aside, even one that could never be filled. So that is
        // refused here, while it can still be an error.
        if capacity > self.capacity && !mapping::could_hold(form.bytes_for(capacity)) {
            return Err(Refusal::NoMemory(layout));
        }
        if self.change_mapping(|mapping| mapping.try_remap(layout.size())) == Some(true) {
            return Ok(());
        }
        let soon_written = live.max(form.bytes_for(soon_len.min(capacity)));
        let mut new = Mapping::new(layout.size(), soon_written).ok_or(Refusal::NoMemory(layout))?;
        let ready = new.prefault(0..live);
        new.note_touched(ready);
        // SAFETY: the new mapping has room for the elements, and is ours alone.
        unsafe { self.move_elements(new.start()) };
        self.adopt(new);
        Ok(())
    }

    /// Makes the reservation a heap block of the kind `home`, and keeps the elements. The block must be large enough for
    /// them, 8 times `capacity` must be a valid size, and [`end_spill`](Self::end_spill) must have been called.
    #[inline]
    fn move_to_heap(&mut self, home: Home, capacity: usize) -> Result<(), Refusal> {
        let layout = block(home.bytes_for(capacity));
        let in_place = self.home != Home::Mapped && self.capacity > 0 && capacity > 0;
        // SAFETY: neither size is zero, and `realloc` is given our block, which is not spilled, with its layout.
        let start = unsafe {
            match capacity {
                0 => NOWHERE,
                _ if in_place => alloc::realloc(
                    *self.start.get_mut(),
                    block(self.home.bytes_for(self.capacity)),
                    layout.size(),
                ),
                _ => alloc::alloc(layout),
            }
        };
        if start.is_null() {
            return Err(Refusal::NoMemory(layout));
        }
        if !in_place && self.capacity > 0 {
            // SAFETY: the new block has room for the elements, and is ours alone.
            unsafe { self.move_elements(start) };
        }
        (*self.start.get_mut(), self.capacity, self.home, self.touched) = (start, capacity, home, 0);
        Ok(())
    }

    /// Copies the elements to `to`, and frees the reservation.
    ///
    /// # Safety
    ///
    /// `to` has room for them, and the caller makes it the reservation at once.
    unsafe fn move_elements(&mut self, to: *mut u8) {
        // SAFETY: the caller's promises.
        unsafe {
            ptr::copy_nonoverlapping(*self.start.get_mut(), to, self.live_bytes());
            self.free();
        }
    }

    /// Returns the reservation to the allocator, or to the pool of mappings.
    ///
    /// # Safety
    ///
    /// The reservation is not used again.
    #[inline]
    unsafe fn free(&mut self) {
        self.end_spill();
        if self.home == Home::Mapped {
            let live = self.live_bytes();
            let mut mapping = ManuallyDrop::into_inner(self.mapping());
            mapping.note_touched(live);
        } else if self.capacity > 0 {
            // SAFETY: the home and the capacity give the layout that the block was allocated with.
            unsafe { alloc::dealloc(*self.start.get_mut(), block(self.home.bytes_for(self.capacity))) };
        }
    }

    /// If expansion under a shared borrow has moved the elements to a [`Spill`], frees the tight block that they left.
    #[inline]
    pub(super) fn end_spill(&mut self) {
        if let (Home::Tight(had), Form::Values) = (self.home, self.form_unshared()) {
            // SAFETY: the start is a spill's, and `&mut self` ends every read of the tight block.
            unsafe {
                let tight = self.start.get_mut().cast::<u64>().add(self.capacity).cast::<*mut u8>().read();
                alloc::dealloc(tight, block(had.bytes_for(self.capacity)));
            }
            self.home = Home::Spill;
        }
    }

    /// The reservation as a `Mapping`, which must not be dropped while the storage uses it. This panics if the
    /// reservation is on the heap.
    #[inline]
    pub(super) fn mapping(&self) -> ManuallyDrop<Mapping> {
        assert!(self.home == Home::Mapped);
        let len = self.capacity * size_of::<f64>();
        let touched = if self.touched == u32::MAX {
            len
        } else {
            len.min((self.touched as usize).saturating_mul(UNIT))
        };
        let start = NonNull::new(self.start.load(Acquire)).expect("a mapping has an address");
        // SAFETY: these are the parts that `adopt` was given, and only `free` drops the result.
        ManuallyDrop::new(unsafe { Mapping::from_parts(Parts { start, len, touched }) })
    }

    /// Makes `mapping` the reservation, without freeing the one before.
    #[inline]
    fn adopt(&mut self, mapping: Mapping) {
        let Parts { start, len, touched } = mapping.into_parts();
        (*self.start.get_mut(), self.capacity, self.home) =
            (start.as_ptr(), len / size_of::<f64>(), Home::Mapped);
        self.touched = u32::try_from(touched.div_ceil(UNIT)).unwrap_or(u32::MAX);
    }

    /// If the reservation is a mapping, records that it has been written as far as the elements reach, and then runs
    /// `change` on it.
    #[inline]
    pub(super) fn change_mapping<R>(&mut self, change: impl FnOnce(&mut Mapping) -> R) -> Option<R> {
        (self.home == Home::Mapped).then(|| {
            let mut mapping = self.mapping();
            mapping.note_touched(self.live_bytes());
            let result = change(&mut mapping);
            self.adopt(ManuallyDrop::into_inner(mapping));
            result
        })
    }

    /// Gets pages ready for the places from the length up to `len`, which are about to be written.
    #[inline]
    pub fn prefault(&mut self, len: usize) {
        let bytes = self.live_bytes()..self.form_unshared().bytes_for(len.min(self.capacity));
        self.change_mapping(|mapping| mapping.note_touched(mapping.prefault(bytes)));
    }

    /// Returns the pages past the elements to the system.
    #[inline]
    pub fn release_unused(&mut self) {
        let live = self.live_bytes();
        self.change_mapping(|mapping| mapping.release_from(live));
    }

    /// The bytes of address space, and those of them that occupy memory.
    pub fn memory(&self) -> [usize; 2] {
        let form = self.form();
        let reserved = self.home.bytes_for(self.capacity);
        match (self.home, form) {
            (Home::Mapped, _) => [reserved, self.mapping().resident(form.bytes_for(self.len))],
            (Home::Tight(_), Form::Values) => [reserved + words(self.capacity + 1).size(); 2],
            _ => [reserved; 2],
        }
    }
}

impl Drop for Storage {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the storage is being dropped, so nothing uses its reservation again.
        unsafe { self.free() };
    }
}
