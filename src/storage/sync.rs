//! The atomics and the lock that threads share a vector by, behind a trait so that loom's can stand in.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{self, AtomicU8, Ordering};

use parking_lot::{RwLock, RwLockReadGuard, RwLockWriteGuard};

pub(crate) trait Primitives {
    type Atomic;
    type Lock<T>;
    type ReadGuard<'a, T: 'a>: Deref<Target = T>;
    type WriteGuard<'a, T: 'a>: DerefMut<Target = T>;

    fn load(atomic: &Self::Atomic, order: Ordering) -> u8;
    fn store(atomic: &Self::Atomic, value: u8, order: Ordering);
    fn fence(order: Ordering);
    fn read<T>(lock: &Self::Lock<T>) -> Self::ReadGuard<'_, T>;
    fn write<T>(lock: &Self::Lock<T>) -> Self::WriteGuard<'_, T>;
    fn try_write<T>(lock: &Self::Lock<T>) -> Option<Self::WriteGuard<'_, T>>;
}

/// The real ones.
pub(crate) struct Native;

impl Primitives for Native {
    type Atomic = AtomicU8;
    type Lock<T> = RwLock<T>;
    type ReadGuard<'a, T: 'a> = RwLockReadGuard<'a, T>;
    type WriteGuard<'a, T: 'a> = RwLockWriteGuard<'a, T>;

    #[inline(always)]
    fn load(atomic: &AtomicU8, order: Ordering) -> u8 {
        atomic.load(order)
    }

    #[inline(always)]
    fn store(atomic: &AtomicU8, value: u8, order: Ordering) {
        atomic.store(value, order);
    }

    #[inline(always)]
    fn fence(order: Ordering) {
        atomic::fence(order);
    }

    #[inline]
    fn read<T>(lock: &RwLock<T>) -> RwLockReadGuard<'_, T> {
        lock.read()
    }

    #[inline]
    fn write<T>(lock: &RwLock<T>) -> RwLockWriteGuard<'_, T> {
        lock.write()
    }

    fn try_write<T>(lock: &RwLock<T>) -> Option<RwLockWriteGuard<'_, T>> {
        lock.try_write()
    }
}

#[cfg(test)]
pub(super) use model::Loom;

/// Those of loom, for its models.
#[cfg(test)]
mod model {
    use loom::sync::atomic::{AtomicU8, Ordering, fence};
    use loom::sync::{RwLock, RwLockReadGuard, RwLockWriteGuard};

    use super::Primitives;

    pub(crate) struct Loom;

    impl Primitives for Loom {
        type Atomic = AtomicU8;
        type Lock<T> = RwLock<T>;
        type ReadGuard<'a, T: 'a> = RwLockReadGuard<'a, T>;
        type WriteGuard<'a, T: 'a> = RwLockWriteGuard<'a, T>;

        fn load(atomic: &AtomicU8, order: Ordering) -> u8 {
            atomic.load(order)
        }

        fn store(atomic: &AtomicU8, value: u8, order: Ordering) {
            atomic.store(value, order);
        }

        fn fence(order: Ordering) {
            fence(order);
        }

        fn read<T>(lock: &RwLock<T>) -> RwLockReadGuard<'_, T> {
            lock.read().unwrap()
        }

        fn write<T>(lock: &RwLock<T>) -> RwLockWriteGuard<'_, T> {
            lock.write().unwrap()
        }

        fn try_write<T>(lock: &RwLock<T>) -> Option<RwLockWriteGuard<'_, T>> {
            lock.try_write().ok()
        }
    }
}
