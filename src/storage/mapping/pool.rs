//! Where a mapping comes from: a spare, else the system while the process can afford another area, else a region.

use std::mem;
use std::ptr::NonNull;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::own::OwnMaps;
use super::regions::Regions;
use super::spares::Spares;
use super::system::Map;
use super::{Parts, span, system, wipe};

/// The size from which a mapping gains much by being the system's own, which can grow without a copy.
const LARGE: usize = 4 << 20;

pub struct Pool {
    spares: Spares,
    regions: Regions,
    /// The maps that are not regions, whether a vector has them or they are spares.
    own: OwnMaps,
    /// How many areas the system allows a process, once it has been asked.
    area_limit: Option<usize>,
}

// The standard lock keeps its waiters in the kernel, so a forked child inherits none.
static POOL: Mutex<Pool> = Mutex::new(Pool {
    spares: Spares::new(),
    regions: Regions::new(),
    own: OwnMaps::new(),
    area_limit: None,
});

pub fn lock() -> MutexGuard<'static, Pool> {
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A mapping of `len` bytes, of which at most `most_touched` have been used. Both are whole pages.
pub fn take(len: usize, most_touched: usize) -> Option<Parts> {
    if let Some(spare) = lock().spares.take(len, most_touched) {
        return Some(spare);
    }
    loop {
        if let Some(start) = take_fresh(span(len)) {
            return Some(Parts { start, len, touched: 0 });
        }
        // The spares may hold the address space that is missing.
        let spare = lock().spares.evict()?;
        // SAFETY: it has left the pool, and no one else has it.
        unsafe { free(spare) };
    }
}

/// The system's own mappings take at most a quarter of its limit, the second eighth being kept for large ones, and
/// regions at most another eighth.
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

/// # Safety
///
/// `parts` are those of a mapping from [`take`], and nothing uses it again.
pub unsafe fn give_back(parts: Parts) {
    if !Spares::is_worth_keeping(&parts) {
        // SAFETY: the caller's promise.
        return unsafe { free(parts) };
    }
    loop {
        let Some(oldest) = lock().spares.keep_or_evict(parts) else { return };
        // SAFETY: it has left the pool, and no one else has it.
        unsafe { free(oldest) };
    }
}

/// Frees the spares, and the pool's own tables if no vector is left that needs them.
///
/// It does nothing if the pool is locked. That can be only as the process exits, when the thread that holds the lock
/// may never run again.
pub fn release_unused() {
    let Ok(mut pool) = POOL.try_lock() else { return };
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

/// Returns the pages to the system, which can take long, so it is done without the lock.
///
/// # Safety
///
/// As for [`give_back`].
unsafe fn free(Parts { start, len, touched }: Parts) {
    // The lock is released at the end of this statement. A map is unmapped when it is dropped, at the end of the function.
    let own_map = lock().own.remove(start);
    if own_map.is_none() {
        // SAFETY: the caller's promise. A mapping with no map of its own is a slot, which is as long as its span.
        unsafe {
            wipe(start, span(len), touched);
            lock().regions.give_back(start);
        }
    }
}
