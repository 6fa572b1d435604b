//! A box that is made through `&self` when it is first needed. `once_cell::race::OnceBox` is the same, but gives no `&mut`.

use std::marker::PhantomData;
use std::ptr;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{AcqRel, Acquire};

pub(super) struct LazyBox<T> {
    /// Null, or from `Box::into_raw`. Under a shared borrow it changes only from null.
    pointer: AtomicPtr<T>,
    owned: PhantomData<Box<T>>,
}

// SAFETY: threads share the `T`, and one may make it for another to drop.
unsafe impl<T: Send + Sync> Sync for LazyBox<T> {}

impl<T> LazyBox<T> {
    pub const fn new() -> LazyBox<T> {
        LazyBox { pointer: AtomicPtr::new(ptr::null_mut()), owned: PhantomData }
    }

    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        // SAFETY: the box lives until `self` is dropped, and the acquire load sees all that it was made with.
        unsafe { self.pointer.load(Acquire).as_ref() }
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> Option<&mut T> {
        // SAFETY: the box is ours alone.
        unsafe { self.pointer.get_mut().as_mut() }
    }
}

impl<T: Default> LazyBox<T> {
    #[inline(always)]
    pub fn get_or_default(&self) -> &T {
        self.get().unwrap_or_else(|| self.make())
    }

    /// Threads that come at the same time each make a box, and one is kept.
    #[cold]
    fn make(&self) -> &T {
        let new = Box::into_raw(Box::<T>::default());
        if self.pointer.compare_exchange(ptr::null_mut(), new, AcqRel, Acquire).is_err() {
            // SAFETY: no one else has seen this box.
            drop(unsafe { Box::from_raw(new) });
        }
        self.get().expect("one thread has stored its box")
    }
}

impl<T> Drop for LazyBox<T> {
    #[inline]
    fn drop(&mut self) {
        let pointer = *self.pointer.get_mut();
        if !pointer.is_null() {
            // SAFETY: the box is ours alone, and is not used again.
            drop(unsafe { Box::from_raw(pointer) });
        }
    }
}
