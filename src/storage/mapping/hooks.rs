//! What the pool does when the process forks, and when the library that holds this crate is unloaded.
#![allow(clippy::missing_const_for_thread_local, reason = "it is constant, which clippy misses on Windows")]

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::sync::MutexGuard;

use once_cell::race::OnceBool;

use super::pool::{self, Pool};
use super::system;

/// Registers the hooks, unless that has been done since the program or library was loaded. It is called before the pool is used.
///
/// The hooks for `fork` are registered at loading too, but that is not enough. The handlers that were registered last run first,
/// and the pool must be locked before the allocator is, as the pool's holder may allocate.
///
/// Threads that come at the same time each register them, which does no harm. After a failure the next call tries again.
pub fn install() {
    static INSTALLED: OnceBool = OnceBool::new();
    /// Registering at first use would be too late for a fork that another thread has begun by then. The loader calls each
    /// function in this section before the program starts any thread.
    #[cfg(all(unix, not(target_family = "wasm")))]
    #[used]
    // SAFETY: the section is an array of pointers to functions, which may ignore their arguments.
    #[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
    #[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
    static ON_LOAD: extern "C" fn() = {
        extern "C" fn on_load() {
            system::around_fork(before_fork, after_fork);
        }
        on_load
    };
    // A linker takes from a static library only the object files that are referred to, so this refers to the entry.
    #[cfg(all(unix, not(target_family = "wasm")))]
    std::hint::black_box(&ON_LOAD);
    let _ = INSTALLED.get_or_try_init(|| {
        (system::around_fork(before_fork, after_fork) && call_on_unload()).then_some(true).ok_or(())
    });
}

thread_local! {
    /// The pool's lock, while this thread forks. `ManuallyDrop` leaves the variable without a destructor, so that it
    /// can still be used by a thread that forks as it ends.
    static HELD_LOCK: Cell<Option<ManuallyDrop<MutexGuard<'static, Pool>>>> = const { Cell::new(None) };
}

/// Takes the pool's lock. Otherwise another thread might hold it at the fork, and the child, which does not have that
/// thread, would find the pool locked for ever. If the hook is registered twice, the second call keeps the lock.
extern "C" fn before_fork() {
    HELD_LOCK.set(HELD_LOCK.take().or_else(|| Some(ManuallyDrop::new(pool::lock()))));
}

/// Releases the pool's lock, in the parent and in the child.
extern "C" fn after_fork() {
    drop(HELD_LOCK.take().map(ManuallyDrop::into_inner));
}

/// Runs at `dlclose`, after which nothing could reach the spares, and also when the process exits.
///
/// It does nothing if the pool is locked. That can be only as the process exits, when the thread that holds the lock may never
/// run again.
extern "C" fn on_unload() {
    pool::try_lock().into_iter().for_each(pool::release_unused);
}

/// The loader calls each function in the section `.fini_array` when it unloads a library. This needs no call at run
/// time, whereas glibc's `atexit` takes a lock that a forked child could inherit.
#[cfg(all(unix, not(target_vendor = "apple"), not(target_family = "wasm")))]
fn call_on_unload() -> bool {
    #[used]
    // SAFETY: the section is an array of pointers to functions of this type.
    #[unsafe(link_section = ".fini_array")]
    static ENTRY: extern "C" fn() = on_unload;
    // A linker takes from a static library only the object files that are referred to, so this refers to the entry.
    std::hint::black_box(&ENTRY);
    true
}

/// On these systems, what a library passes to `atexit` is called when the library is unloaded.
#[cfg(any(windows, target_vendor = "apple"))]
fn call_on_unload() -> bool {
    unsafe extern "C" {
        fn atexit(function: extern "C" fn()) -> std::ffi::c_int;
    }
    // SAFETY: the function may be called at any time.
    unsafe { atexit(on_unload) == 0 }
}

/// A system without mappings has no spares to return.
#[cfg(any(not(any(unix, windows)), target_family = "wasm"))]
fn call_on_unload() -> bool {
    let _ = on_unload;
    true
}
