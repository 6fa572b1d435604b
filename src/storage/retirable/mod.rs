//! A value that is read without a lock, and can yet be dropped through a shared borrow.
//!
//! A vector's blocks are of no use once it has been expanded, which may happen through `&self` while other threads read single
//! values from them. A lock for each such read would cost more than the read. So a thread takes the lock only for its first,
//! to put its name down. If the expanding thread finds no name there but its own, and no one holds the lock, no read can be under
//! way, and the blocks are freed at once. Otherwise they stay, for their owner to free through a mutable borrow.
#![allow(clippy::missing_const_for_thread_local, reason = "it is constant, which clippy misses on Windows")]

#[cfg(test)]
mod loom_model;

use std::cell::{Cell, UnsafeCell};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{self, AcqRel, Acquire, Relaxed, Release};

use parking_lot::RwLock;

use super::sync::{Native, Primitives};

/// What [`Retirable::peekers`] holds if it has no thread's name, and if it would need several.
const NOBODY: u64 = u64::MAX;
const MANY: u64 = u64::MAX - 1;

/// The names of threads, an atomic place for one, and the cell of the value, behind a trait so that loom's can stand in.
pub(crate) trait Names: Primitives {
    type Place;
    type Cell<T>;

    /// A pointer to the contents of `cell`, which are about to be read, or if `writes` to be written.
    fn contents<T>(cell: &Self::Cell<T>, writes: bool) -> *mut T;

    /// A number that no other thread has or will have. It may be zero until [`take_name`](Self::take_name) has been called.
    fn name() -> u64;
    fn take_name() -> u64;
    fn load_name(place: &Self::Place, order: Ordering) -> u64;
    fn store_name(place: &Self::Place, name: u64, order: Ordering);
    /// Stores `new` if the place has `old`, and returns whether it had.
    fn exchange_name(place: &Self::Place, old: u64, new: u64, orders: [Ordering; 2]) -> bool;
}

thread_local! {
    static NAME: Cell<u64> = const { Cell::new(0) };
}

impl Names for Native {
    type Place = AtomicU64;
    type Cell<T> = UnsafeCell<T>;

    #[inline(always)]
    fn contents<T>(cell: &UnsafeCell<T>, _: bool) -> *mut T {
        cell.get()
    }

    #[inline(always)]
    fn name() -> u64 {
        NAME.get()
    }

    fn take_name() -> u64 {
        static NEXT_NAME: AtomicU64 = AtomicU64::new(1);
        if NAME.get() == 0 {
            NAME.set(NEXT_NAME.fetch_add(1, Relaxed));
        }
        NAME.get()
    }

    #[inline(always)]
    fn load_name(place: &AtomicU64, order: Ordering) -> u64 {
        place.load(order)
    }

    fn store_name(place: &AtomicU64, name: u64, order: Ordering) {
        place.store(name, order);
    }

    fn exchange_name(place: &AtomicU64, old: u64, new: u64, [success, failure]: [Ordering; 2]) -> bool {
        place.compare_exchange(old, new, success, failure).is_ok()
    }
}

pub(crate) struct Retirable<T, P: Names = Native> {
    /// Written under a shared borrow only by [`retire`](Self::retire), with the write lock.
    value: P::Cell<Option<T>>,
    /// No thread ever waits for the write lock, so one may take the read lock twice.
    lock: P::Lock<()>,
    /// The thread that may read the value without the lock. It changes only under the read lock.
    peekers: P::Place,
}

// SAFETY: threads share `&T`, and one of them may take the value. The methods keep those from happening at once.
unsafe impl<T: Send + Sync> Sync for Retirable<T> {}

// Taking the value cannot be left half done.
impl<T> UnwindSafe for Retirable<T> {}
impl<T> RefUnwindSafe for Retirable<T> {}

/// Keeps a [`Retirable`] from being retired.
pub(crate) struct Held<'a, T, P: Names = Native> {
    owner: &'a Retirable<T, P>,
    _guard: P::ReadGuard<'a, ()>,
}

impl<T, P: Names> Held<'_, T, P> {
    /// The value, unless it had been retired already.
    #[inline]
    pub fn get(&self) -> Option<&T> {
        // SAFETY: the read lock keeps the value from being written.
        unsafe { &*P::contents(&self.owner.value, false) }.as_ref()
    }
}

impl<T> Retirable<T> {
    pub fn new(value: T) -> Retirable<T> {
        Retirable {
            value: UnsafeCell::new(Some(value)),
            lock: RwLock::new(()),
            peekers: AtomicU64::new(NOBODY),
        }
    }

    /// The value, unless it has been retired. No read is under way now, so the names are forgotten.
    #[inline]
    pub fn get_mut(&mut self) -> Option<&mut T> {
        // This thread's own name may stay, which spares the lock to one that reads and writes by turns.
        if *self.peekers.get_mut() != NAME.get() {
            *self.peekers.get_mut() = NOBODY;
        }
        self.value.get_mut().as_mut()
    }
}

impl<T, P: Names> Retirable<T, P> {
    pub fn hold(&self) -> Held<'_, T, P> {
        Held { owner: self, _guard: P::read(&self.lock) }
    }

    /// What `read` makes of the value and `index`, or `None` if the value has been retired. `read` must not lead to
    /// [`retire`](Self::retire). As a plain function it has captured no way to, and it must not allocate, as the allocator may be
    /// the program's own code.
    #[inline(always)]
    pub fn peek<R>(&self, index: usize, read: fn(&T, usize) -> R) -> Option<R> {
        let peekers = P::load_name(&self.peekers, Acquire);
        if peekers != P::name() && peekers != MANY {
            self.put_name_down();
        }
        // SAFETY: this thread is among the peekers, so no other will write the value. A write before that happened before this
        // read: by the lock, or by the acquire load of `MANY`, which was stored under the lock.
        unsafe { &*P::contents(&self.value, false) }.as_ref().map(|value| read(value, index))
    }

    #[cold]
    #[inline(never)]
    fn put_name_down(&self) {
        let (name, _held) = (P::take_name(), self.hold());
        if !P::exchange_name(&self.peekers, NOBODY, name, [AcqRel, Acquire]) {
            P::store_name(&self.peekers, MANY, Release);
        }
    }

    /// Drops the value, unless it is held, or another thread may be reading it without the lock.
    pub fn retire(&self) {
        let Some(guard) = P::try_write(&self.lock) else { return };
        let is_unwatched = [NOBODY, P::name()].contains(&P::load_name(&self.peekers, Acquire));
        // SAFETY: the write lock shuts out holders and new peekers, and the only other reader is this thread.
        let value = is_unwatched.then(|| unsafe { (*P::contents(&self.value, true)).take() });
        // The allocator may be user code, so the value is freed after the lock.
        drop(guard);
        drop(value);
    }
}
