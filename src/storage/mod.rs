//! The memory of one vector. Nothing here knows what a code means.
//!
//! A vector's *elements* are either all codes of one width or all doubles, and to *expand* it is to replace its codes
//! with doubles. They lie at the front of its *reservation*, which is a heap block or a mapping with a *place* for each
//! element of the capacity. A place has 8 bytes, so that the elements can widen without moving. The exception is a
//! *tight* reservation, a short heap block that has room only for the codes. A vector may also keep its values *outside*,
//! in a [`Retirable`]. Its places then hold nothing until it is expanded.
//!
//! This module holds the crate's raw memory access behind a safe interface; `design/safety.md` has the argument.
#![allow(unsafe_code)]

mod deferred;
mod elements;
mod exclusive;
mod gate;
#[cfg(not(compact_vec_strict))]
mod index;
mod lazy_box;
mod mapping;
mod put;
mod raw;
mod refusal;
mod reservation;
mod retirable;
mod shared;
mod slot;
mod state;
mod sync;
#[cfg(test)]
mod tests;

use std::panic::{Location, RefUnwindSafe, UnwindSafe};
use std::sync::atomic::{AtomicPtr, AtomicU8};

pub(crate) use deferred::{Deferred, Writable};
pub(crate) use elements::{Elements, ElementsMut, Form};
#[cfg(not(compact_vec_strict))]
pub(crate) use index::KnownIndex;
pub use mapping::release_spares;
use parking_lot::RwLock;
pub(crate) use refusal::{Refusal, ensure_room};
use reservation::Home;
pub(crate) use reservation::MAPPED_CAPACITY;
pub(crate) use retirable::{Held, Retirable};
pub(crate) use shared::Reading;
pub(crate) use slot::Slot;

use crate::code::Width;

/// The elements that a change of width moves at a time, through a buffer on the stack. It is a multiple of 32, so that
/// each block of packed codes begins a word.
const MOVED_AT_ONCE: usize = 512;

/// The line of a program that asked for plain doubles.
pub(crate) type Caller = &'static Location<'static>;

/// Room for `capacity` elements, holding `len` of them from its start: all codes of one width, or all doubles.
///
/// The bytes of those `len` elements are initialised, for packed codes up to a whole word. In a mapping all bytes are.
pub(crate) struct Storage {
    /// Aligned to 8 bytes. Under a shared borrow it changes only when a tight reservation is expanded.
    start: AtomicPtr<u8>,
    /// Never more than the capacity.
    len: usize,
    capacity: usize,
    /// Read-locked to read codes in bulk, and write-locked for the whole of an expansion under a shared borrow. It holds
    /// the line that asked for the expansion.
    expansion_lock: RwLock<Option<Caller>>,
    /// How far from its start a mapping may have been written, in units of 4 KiB. Bytes past both this mark and the
    /// elements are zero. `u32::MAX` stands for the whole mapping.
    touched: u32,
    /// What the elements are: see [`state`].
    state: AtomicU8,
    home: Home,
    /// Whether the reservation is to be tight whenever it holds codes and has fewer than `MAPPED_CAPACITY` places.
    is_tight: bool,
}

// Expansion runs no user code, so no panic can leave it half done.
impl UnwindSafe for Storage {}
impl RefUnwindSafe for Storage {}

impl Storage {
    #[inline]
    pub const fn new(is_tight: bool) -> Storage {
        Storage {
            start: AtomicPtr::new(reservation::NOWHERE),
            len: 0,
            capacity: 0,
            expansion_lock: RwLock::new(None),
            touched: 0,
            state: AtomicU8::new(first_width(is_tight) as u8),
            home: Home::Heap,
            is_tight,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn capacity(&self) -> usize {
        self.capacity
    }
}

/// The width that new or emptied storage has until codes are chosen for its first values.
const fn first_width(is_tight: bool) -> Width {
    if is_tight { Width::B8 } else { Width::B32 }
}
