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

use super::Caller;
use super::lazy_box::LazyBox;
use super::sync::{Native, Primitives};

/// The states of the write.
const MADE: u8 = 0;
const WAITING: u8 = 1;

/// What a [`Deferred`] holds.
pub(crate) trait Writable {
    /// What is kept beside it for lending values through `&self`.
    type Loans: Default;

    /// What is left to do after a write, which must wait until no lock is held.
    type Sequel: FnOnce();

    /// `caller` is the line that asked for the write.
    fn write(&mut self, index: usize, value: f64, caller: Caller) -> Option<Self::Sequel>;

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
    caller: Option<Caller>,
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
fn make_once<P: Primitives, S: FnOnce()>(
    state: &P::Atomic,
    lock: &P::Lock<()>,
    write: impl FnOnce() -> Option<S>,
) {
    #[cold]
    #[inline(never)]
    fn make<P: Primitives, S: FnOnce()>(
        state: &P::Atomic,
        lock: &P::Lock<()>,
        write: impl FnOnce() -> Option<S>,
    ) {
        let guard = P::write(lock);
        if P::load(state, Relaxed) == WAITING {
            let sequel = write();
            P::store(state, MADE, Release);
            drop(guard);
            sequel.into_iter().for_each(|sequel| sequel());
        }
    }
    if P::load(state, Acquire) == WAITING {
        make::<P, S>(state, lock, write);
    }
}

impl<Loans> Beside<Loans> {
    #[inline(always)]
    fn write_to<T: Writable>(&self, target: &mut T) -> Option<T::Sequel> {
        target.write(self.index, self.value, self.caller?)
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
            let write = || beside.write_to(unsafe { &mut *self.target.get() });
            make_once::<Native, _>(&beside.state, &beside.lock, write);
        }
        // SAFETY: no write is waiting, and none can begin to while `self` is borrowed.
        unsafe { &*self.target.get() }
    }

    /// The target, with every write made and every loan ended.
    #[inline(always)]
    pub fn get_mut(&mut self) -> &mut T {
        if let Some(beside) = self.beside.get_mut() {
            T::end_loans(&mut beside.loans);
            if *beside.state.get_mut() == WAITING {
                let sequel = beside.write_to(self.target.get_mut());
                *beside.state.get_mut() = MADE;
                sequel.into_iter().for_each(|sequel| sequel());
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
    pub fn defer(&mut self, index: usize, value: f64, caller: Caller) -> &mut f64 {
        self.beside.get_or_default();
        let beside = self.beside.get_mut().expect("it has just been made");
        debug_assert!(*beside.state.get_mut() == MADE);
        (*beside.state.get_mut(), beside.index, beside.value, beside.caller) =
            (WAITING, index, value, Some(caller));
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
