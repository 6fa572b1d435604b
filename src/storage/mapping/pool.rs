//! Hands out mappings and takes them back.
//!
//! A request is served by a spare if one fits. Otherwise it gets a new map of its own, unless the process already has
//! many of those, in which case it gets a slot of a region.

use std::mem;
use std::ptr::NonNull;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::own::OwnMaps;
use super::regions::Regions;
use super::spares::Spares;
use super::system::Map;
use super::{Parts, span, system, wipe};

/// A mapping of at least this size is preferred when maps are scarce. A map of its own can grow without a copy, and the
/// larger the mapping, the more that saves.
const LARGE: usize = 4 << 20;

pub struct Pool {
    spares: Spares,
    regions: Regions,
    /// The maps that are not regions, whether a vector has them or they are spares.
    own: OwnMaps,
    /// How many areas the system allows a process, once it has been asked.
    area_limit: Option<usize>,
}

// This is the standard library's lock because its waiters are known only to the kernel, so a forked child inherits
// none. parking_lot would leave the child with a queue of threads that it does not have.
static POOL: Mutex<Pool> = Mutex::new(Pool {
    spares: Spares::new(),
    regions: Regions::new(),
    own: OwnMaps::new(),
    area_limit: None,
});

pub fn lock() -> MutexGuard<'static, Pool> {
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn try_lock() -> Option<MutexGuard<'static, Pool>> {
    POOL.try_lock().ok()
}

/// A mapping of `len` bytes, or `None` if the system refuses. At most the first `most_touched` bytes hold what an
/// earlier vector wrote, and the rest read as zero. Both sizes are whole pages.
pub fn take(len: usize, most_touched: usize) -> Option<Parts> {
    if let Some(spare) = lock().spares.take(len, most_touched) {
        return Some(spare);
    }
    loop {
        if let Some(start) = take_fresh(span(len)) {
            return Some(Parts { start, len, touched: 0 });
        }
        // The system refused, perhaps for lack of address space. Free a spare and try again, until none is left.
        let spare = lock().spares.evict()?;
        // SAFETY: it has left the pool, and no one else has it.
        unsafe { free(spare) };
    }
}

/// Finds `span` bytes that read as zero, without using up the areas that the system allows a process.
///
/// Every mapping gets a map of its own until those number an eighth of the limit, and [`LARGE`] ones do until a
/// quarter. Any other is a slot of a region. Regions may take another eighth.
fn take_fresh(span: usize) -> Option<NonNull<u8>> {
    let mut pool = lock();
    let eighth = *pool.area_limit.get_or_insert_with(system::area_limit) / 8;
    if pool.own.count() >= if span < LARGE { eighth } else { 2 * eighth } {
        return pool.regions.take(span, eighth);
    }
    pool.own.reserve_place()?;
    drop(pool);
    let map = Map::new(span);
    lock().own.fill_place(map)
}

/// Changes the address space of the mapping at `start` to `span` bytes, and returns its new address. Returns `None`,
/// and changes nothing, if that would take a copy: for a slot of a region, and on every system but Linux.
///
/// # Safety
///
/// `start` is that of a mapping from [`take`], and nothing refers to its bytes.
pub unsafe fn resize(start: NonNull<u8>, span: usize) -> Option<NonNull<u8>> {
    let mut map = lock().own.borrow(start)?;
    // SAFETY: the caller's promise.
    let is_resized = unsafe { map.resize(span) };
    lock().own.fill_place(Some(map)).filter(|_| is_resized)
}

/// Takes back a mapping, to keep it as a spare or else to free it.
///
/// # Safety
///
/// `parts` are those of a mapping from [`take`], and nothing uses it again.
pub unsafe fn give_back(parts: Parts) {
    let mut unwanted = if Spares::is_worth_keeping(&parts) { None } else { Some(parts) };
    let mut is_placed = unwanted.is_some();
    loop {
        if let Some(unwanted) = unwanted {
            // SAFETY: it is the caller's or has left the pool, and no one else has it.
            unsafe { free(unwanted) };
        }
        let mut pool = lock();
        unwanted = if is_placed { None } else { pool.spares.keep_or_evict(parts) };
        if unwanted.is_none() {
            is_placed = true;
            unwanted = pool.spare_that_pins_region_of(parts.start);
        }
        if unwanted.is_none() {
            return;
        }
    }
}

impl Pool {
    /// Removes a spare from the region that `start` lies in, if no vector has a slot there. A region can be gigabytes long, and
    /// would otherwise stay mapped for the sake of its spares.
    fn spare_that_pins_region_of(&mut self, start: NonNull<u8>) -> Option<Parts> {
        let (addresses, taken) = self.regions.around(start)?;
        self.spares.evict_if_alone(addresses, taken)
    }
}

/// Frees the spares, and the pool's own tables if no vector is left that needs them.
pub fn release_unused(mut pool: MutexGuard<'static, Pool>) {
    let mut spares = mem::replace(&mut pool.spares, Spares::new());
    drop(pool);
    while let Some(spare) = spares.evict() {
        // SAFETY: it has left the pool, and no one else has it.
        unsafe { free(spare) };
    }
    let mut pool = lock();
    if pool.own.count() == 0 && pool.regions.is_empty() {
        (pool.own, pool.regions) = (OwnMaps::new(), Regions::new());
    }
}

/// Returns a mapping's pages to the system. That can take long, so the pool is not locked meanwhile.
///
/// # Safety
///
/// As for [`give_back`].
unsafe fn free(Parts { start, len, touched }: Parts) {
    // The pool is unlocked again after this statement. The map is unmapped when it is dropped, as the function ends.
    let own_map = lock().own.remove(start);
    if own_map.is_none() {
        // SAFETY: the caller's promise. A mapping with no map of its own is a slot, which is as long as its span.
        unsafe {
            wipe(start, span(len), touched);
            lock().regions.give_back(start);
        }
    }
}
