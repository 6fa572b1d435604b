//! A value that is read without a lock, and can yet be dropped through a shared borrow.
//!
//! A vector's blocks are of no use once it has been expanded, which may happen through `&self` while other threads read single
//! values from them. A lock for each such read would cost more than the read. So a thread takes the lock only for its first,
//! to put its name down. If the expanding thread finds no name there but its own, no read can be under way, and the blocks are
//! freed at once. Otherwise they stay until the vector is next borrowed mutably.

use std::cell::{Cell, UnsafeCell};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};

use parking_lot::{RwLock, RwLockReadGuard};

/// What [`Retirable::peekers`] holds if it has no thread's name, and if it would need several.
const NOBODY: u64 = u64::MAX;
const MANY: u64 = u64::MAX - 1;

thread_local! {
    /// A number that no other thread has or will have, or zero until this one needs it.
    static NAME: Cell<u64> = const { Cell::new(0) };
}

pub(crate) struct Retirable<T> {
    /// Written under a shared borrow only by [`retire`](Self::retire), with the write lock.
    value: UnsafeCell<Option<T>>,
    lock: RwLock<()>,
    /// The thread that may read the value without the lock. It changes only under the read lock.
    peekers: AtomicU64,
}

// SAFETY: threads share `&T`, and one of them may take the value. The methods keep those from happening at once.
unsafe impl<T: Send + Sync> Sync for Retirable<T> {}

// Taking the value cannot be left half done.
impl<T> UnwindSafe for Retirable<T> {}
impl<T> RefUnwindSafe for Retirable<T> {}

/// Keeps a [`Retirable`] from being retired.
pub(crate) struct Held<'a, T> {
    owner: &'a Retirable<T>,
    _guard: RwLockReadGuard<'a, ()>,
}

impl<T> Held<'_, T> {
    /// The value, unless it had been retired already.
    #[inline]
    pub fn get(&self) -> Option<&T> {
        // SAFETY: the read lock keeps the value from being written.
        unsafe { &*self.owner.value.get() }.as_ref()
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

    /// A thread must not hold one value twice at once, nor peek at it meanwhile.
    pub fn hold(&self) -> Held<'_, T> {
        Held { owner: self, _guard: self.lock.read() }
    }

    /// What `read` makes of the value and `index`, or `None` if the value has been retired. `read` must not retire it, and as a
    /// plain function it has captured no way to.
    #[inline(always)]
    pub fn peek<R>(&self, index: usize, read: fn(&T, usize) -> R) -> Option<R> {
        let peekers = self.peekers.load(Acquire);
        if peekers != NAME.get() && peekers != MANY {
            self.put_name_down();
        }
        // SAFETY: this thread is among the peekers, so no other will write the value. A write before that happened before this
        // read: by the lock, or by the acquire load of `MANY`, which was stored under the lock.
        unsafe { &*self.value.get() }.as_ref().map(|value| read(value, index))
    }

    #[cold]
    #[inline(never)]
    fn put_name_down(&self) {
        static NEXT_NAME: AtomicU64 = AtomicU64::new(1);
        if NAME.get() == 0 {
            NAME.set(NEXT_NAME.fetch_add(1, Relaxed));
        }
        let _held = self.hold();
        if self.peekers.compare_exchange(NOBODY, NAME.get(), AcqRel, Acquire).is_err() {
            self.peekers.store(MANY, Release);
        }
    }

    /// Drops the value, unless another thread may be reading it without the lock. This thread must not be holding it.
    pub fn retire(&self) {
        let guard = self.lock.write();
        let is_unwatched = [NOBODY, NAME.get()].contains(&self.peekers.load(Acquire));
        // SAFETY: the write lock shuts out holders and new peekers, and the only other reader is this thread.
        let value = is_unwatched.then(|| unsafe { (*self.value.get()).take() });
        // The allocator may be user code, so the value is freed after the lock.
        drop(guard);
        drop(value);
    }
}
