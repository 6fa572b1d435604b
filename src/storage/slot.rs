//! A place for one double that is filled at most once, so that a reference to it can be lent through `&self`.

use std::alloc::{self, Layout};
use std::hint::select_unpredictable;
use std::ptr;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{AcqRel, Acquire};

/// It is vacant while all its bits are zero. Under a shared borrow they change only from that, and so only once.
#[repr(transparent)]
pub(crate) struct Slot(AtomicU64);

impl Slot {
    /// `count` vacant slots, or `None` if there is no memory. Many of them take memory only as they are filled.
    pub fn vacant(count: usize) -> Option<Box<[Slot]>> {
        let layout = Layout::array::<Slot>(count).ok().filter(|layout| layout.size() > 0)?;
        // SAFETY: the size is not zero. Zeros are valid slots, and the block has the layout that the box frees it with.
        unsafe {
            let start = ptr::NonNull::new(alloc::alloc_zeroed(layout))?;
            Some(Box::from_raw(ptr::slice_from_raw_parts_mut(start.as_ptr().cast(), count)))
        }
    }

    /// The value, or a zero that lies elsewhere if the slot is vacant.
    #[inline(always)]
    pub fn get(&self) -> &f64 {
        static ZERO: f64 = 0.0;
        let place = select_unpredictable(
            self.0.load(Acquire) == 0,
            &raw const ZERO,
            self.0.as_ptr().cast_const().cast(),
        );
        // SAFETY: a filled slot is not written again while it is borrowed, as an exchange that fails only reads. The acquire
        // load has ordered the one write before any read through this reference.
        unsafe { &*place }
    }

    /// Stores `value` if the slot is vacant, and returns what the slot then has.
    pub fn fill(&self, value: f64) -> &f64 {
        let _ = self.0.compare_exchange(0, value.to_bits(), AcqRel, Acquire);
        self.get()
    }
}
