//! Where a mapping comes from: a spare, else the system while the process can afford another area, else a region.
#![allow(clippy::missing_const_for_thread_local, reason = "it is constant, which clippy misses on Windows")]

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::own::OwnMaps;
use super::regions::Regions;
use super::spares::Spares;
use super::system::Map;
use super::{Parts, span, system, wipe};

/// The size from which a mapping gains much by being the system's own, which can grow without a copy.
const LARGE: usize = 4 << 20;

struct Pool {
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

thread_local! {
    /// The lock, while this thread forks. Without a destructor it is there even as the thread ends.
    static FORKING: Cell<Option<ManuallyDrop<MutexGuard<'static, Pool>>>> = const { Cell::new(None) };
}

/// Takes the lock, so that the child gets a whole pool, and no lock that a thread it lacks is holding.
extern "C" fn before_fork() {
    FORKING.set(FORKING.take().or_else(|| Some(ManuallyDrop::new(lock()))));
}

extern "C" fn after_fork() {
    drop(FORKING.take().map(ManuallyDrop::into_inner));
}

fn lock() -> MutexGuard<'static, Pool> {
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Not a `Once`, which a child could inherit half done. Threads that race here register the handlers twice, which
/// does no harm.
fn prepare_for_forks() {
    static PREPARED: AtomicBool = AtomicBool::new(false);
    if !PREPARED.load(Ordering::Acquire) && system::around_fork(before_fork, after_fork) {
        PREPARED.store(true, Ordering::Release);
    }
}

/// A mapping of `len` bytes, of which at most `most_touched` have been used. Both are whole pages.
pub fn take(len: usize, most_touched: usize) -> Option<Parts> {
    prepare_for_forks();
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
