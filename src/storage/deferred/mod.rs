//! A vector with at most one write that is yet to be made, so that `v[i] = x` can be given a `&mut f64`.
//!
//! The reference is to a place beside the vector. Whatever next reaches the vector first stores that place's value in it. That
//! can be through `&self`, and from several threads at once, so it is a step that happens once, as a `OnceLock` is set.

#[cfg(test)]
mod loom_model;

use std::cell::UnsafeCell;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use parking_lot::RwLock;

use super::lazy_box::LazyBox;
use super::sync::{Native, Primitives};

/// The states of the write.
const MADE: u8 = 0;
const WAITING: u8 = 1;

/// What a [`Deferred`] holds.
pub(crate) trait Writable {
    /// What is kept beside it for lending values through `&self`.
    type Loans: Default;

    fn write(&mut self, index: usize, value: f64);

    /// Called at each mutable borrow, when nothing that was lent can be in use any more.
    fn end_loans(loans: &mut Self::Loans);
}

pub(crate) struct Deferred<T: Writable> {
    /// While a write is waiting, nothing refers to it.
    target: UnsafeCell<T>,
    /// Made when it is first needed, so that a vector that is never indexed pays for one pointer.
    beside: LazyBox<Beside<T::Loans>>,
}

#[derive(Default)]
struct Beside<Loans> {
    /// It becomes `WAITING` only through `&mut self`.
    state: AtomicU8,
    /// Write-locked by the thread that makes the waiting write through `&self`.
    lock: RwLock<()>,
    index: usize,
    value: f64,
    loans: Loans,
}

// SAFETY: one thread may write to the target, and all may then share it. `make_once` keeps those apart.
unsafe impl<T: Writable<Loans: Send + Sync> + Send + Sync> Sync for Deferred<T> {}

// If the write panics, it is still waiting, and nothing has been shown the target.
impl<T: Writable + UnwindSafe> UnwindSafe for Deferred<T> {}
impl<T: Writable + RefUnwindSafe> RefUnwindSafe for Deferred<T> {}

/// Runs `write` if `state` says that a write is waiting, unless another thread does. On return the write has been made, and
/// happened before whatever the caller does next.
#[inline(always)]
fn make_once<P: Primitives>(state: &P::Atomic, lock: &P::Lock<()>, write: impl FnOnce()) {
    #[cold]
    #[inline(never)]
    fn make<P: Primitives>(state: &P::Atomic, lock: &P::Lock<()>, write: impl FnOnce()) {
        let _guard = P::write(lock);
        if P::load(state, Relaxed) == WAITING {
            write();
            P::store(state, MADE, Release);
        }
    }
    if P::load(state, Acquire) == WAITING {
        make::<P>(state, lock, write);
    }
}

impl<T: Writable> Deferred<T> {
    #[inline]
    pub const fn new(target: T) -> Deferred<T> {
        Deferred { target: UnsafeCell::new(target), beside: LazyBox::new() }
    }

    /// The target, with every write made.
    #[inline(always)]
    pub fn get(&self) -> &T {
        if let Some(beside) = self.beside.get() {
            // SAFETY: the write has been waiting since the last mutable borrow, so every call of this method since then is still
            // in `make_once`, and no reference to the target exists.
            let write = || unsafe { (*self.target.get()).write(beside.index, beside.value) };
            make_once::<Native>(&beside.state, &beside.lock, write);
        }
        // SAFETY: no write is waiting, and none can begin to while `self` is borrowed.
        unsafe { &*self.target.get() }
    }

    /// The target, with every write made and every loan ended.
    #[inline(always)]
    pub fn get_mut(&mut self) -> &mut T {
        if let Some(beside) = self.beside.get_mut() {
            T::end_loans(&mut beside.loans);
            if std::mem::replace(beside.state.get_mut(), MADE) == WAITING {
                self.target.get_mut().write(beside.index, beside.value);
            }
        }
        self.target.get_mut()
    }

    #[inline]
    pub fn into_inner(mut self) -> T {
        self.get_mut();
        self.target.into_inner()
    }

    /// A place that has `value`. Whatever it has at the next access is written to `index`. The caller has just called
    /// [`get_mut`](Self::get_mut), or else an earlier write is lost.
    #[inline(always)]
    pub fn defer(&mut self, index: usize, value: f64) -> &mut f64 {
        self.beside.get_or_default();
        let beside = self.beside.get_mut().expect("it has just been made");
        (*beside.state.get_mut(), beside.index, beside.value) = (WAITING, index, value);
        &mut beside.value
    }

    pub fn loans(&self) -> &T::Loans {
        &self.beside.get_or_default().loans
    }

    /// The bytes on the heap that indexing has made it take, given a way to count those of the loans.
    pub fn bytes(&self, of_loans: impl FnOnce(&T::Loans) -> usize) -> usize {
        self.beside.get().map_or(0, |beside| size_of_val(beside) + of_loans(&beside.loans))
    }
}
