//! Reading and expanding through `&self`, by way of the [gate](super::gate).

use std::mem;
use std::slice;
use std::sync::atomic::Ordering::{Acquire, Relaxed};

use parking_lot::RwLockReadGuard;

use super::gate::Gate;
use super::raw::RawCells;
use super::reservation::Spill;
use super::sync::Native;
use super::{Caller, Elements, Form, Home, MOVED_AT_ONCE, Storage, state};
use crate::code::Width;

/// Holds off expansion, so that the elements can be read in bulk. Run no user code while it lives.
pub(crate) struct Reading<'a> {
    storage: &'a Storage,
    /// `None` once the storage is expanded.
    codes: Option<(Form, RwLockReadGuard<'a, Option<Caller>>)>,
}

impl Reading<'_> {
    #[inline(always)]
    pub fn elements(&self) -> Elements<'_> {
        let form = self.codes.as_ref().map_or(Form::Values, |&(form, _)| form);
        // SAFETY: the elements have this form. Codes are not written while the lock is held, and values are not
        // written while the storage is borrowed.
        unsafe { Elements::new(form, self.storage.address(), self.storage.len) }
    }
}

impl Storage {
    #[inline(always)]
    fn gate(&self) -> Gate<'_, Native, Caller> {
        Gate { state: &self.state, cause: &self.expansion_lock }
    }

    #[inline(always)]
    fn cells(&self) -> RawCells<'_> {
        RawCells { start: &self.start, len: self.len }
    }

    #[inline]
    pub fn address(&self) -> *const u8 {
        self.start.load(Acquire)
    }

    /// Storage that is being expanded counts as holding values.
    #[inline]
    pub fn form(&self) -> Form {
        state::form(self.state.load(Acquire))
    }

    /// The line that asked for plain doubles, if that is why the storage is expanded. It waits for an expansion under way.
    pub fn caller(&self) -> Option<Caller> {
        *self.expansion_lock.read()
    }

    /// One value, without a lock. `decode` is given the code and its width, or for packed codes [`Width::ANY_PACKED`].
    /// If the values are outside, `outside` gives the value. It may give `None` once the storage has been expanded. A
    /// double is given to `plain`.
    #[inline(always)]
    pub fn get<R>(
        &self,
        index: usize,
        decode: impl FnOnce(Width, u32) -> R,
        outside: impl FnOnce() -> Option<R>,
        plain: impl FnOnce(f64) -> R,
    ) -> Option<R> {
        if index >= self.len {
            return None;
        }
        // SAFETY: the cells are the ones this gate guards, and the index is in range.
        Some(unsafe { self.gate().get(&self.cells(), index, decode, outside, plain) })
    }

    /// Waits for an expansion under way. A thread must not read one storage twice at once.
    #[inline(always)]
    pub fn read(&self) -> Reading<'_> {
        Reading { storage: self, codes: self.gate().hold_codes() }
    }

    /// The doubles, if the storage is expanded.
    #[inline]
    pub fn values(&self) -> Option<&[f64]> {
        // SAFETY: once the storage is expanded, only `&mut self` can write or move its `len` doubles again.
        self.gate().is_expanded().then(|| unsafe { slice::from_raw_parts(self.address().cast(), self.len) })
    }

    /// The doubles, if they have been lent to the program before.
    #[inline]
    pub fn lent_values(&self) -> Option<&[f64]> {
        // SAFETY: as in `values`, for storage that has been lent is expanded.
        self.gate().is_lent().then(|| unsafe { slice::from_raw_parts(self.address().cast(), self.len) })
    }

    /// If the storage is expanded, records that the program is given a reference or a pointer to the doubles, and returns
    /// true. The record lasts until the storage holds codes again.
    pub fn lend(&self) -> bool {
        self.gate().lend()
    }

    /// Replaces the codes with doubles unless another thread has, and returns the form that they had if this call did.
    /// The doubles count as lent. `decode` is given some elements, after the index of the first, and must not panic.
    pub fn expand(
        &self,
        caller: Caller,
        decode: impl FnMut(usize, Elements<'_>, &mut [f64]),
    ) -> Option<Form> {
        // A tight block has no room for doubles, so they need a new one. It is allocated before the lock is taken, as the
        // allocator may be user code. If another thread expands the storage first, it is freed unused, after the lock.
        let is_tight = matches!(self.home, Home::Tight(_));
        let mut spill = is_tight.then(|| Spill::new(self.capacity, self.start.load(Relaxed)));
        let prepare = |form: Form| {
            let added = form.bytes_for(self.len)..self.len * size_of::<f64>();
            if let Some(spill) = spill.take() {
                // SAFETY: the spill has room for the codes and is ours. From now on the storage frees it, as a
                // tight home with expanded elements means that it owns a spill.
                unsafe { self.cells().move_codes(form, spill.start) };
                mem::forget(spill);
            } else if self.home == Home::Mapped {
                self.mapping().prefault(added.clone());
            }
            // SAFETY: the reservation now has 8 bytes a place, and `get` loads only codes.
            unsafe { self.initialise(added) };
        };
        // SAFETY: the cells are the ones this gate guards, and `prepare` gives them room for doubles.
        unsafe { self.gate().expand::<MOVED_AT_ONCE>(&self.cells(), caller, prepare, decode) }
    }
}
