//! What vectors ask of the operating system, and what they give back.
#![allow(unsafe_code, reason = "system calls that fork, set limits and lock pages")]

#[cfg(target_os = "linux")]
mod first_use;
#[cfg(target_os = "linux")]
mod ignored_advice;
#[cfg(target_os = "linux")]
mod limits;
mod pages;
#[cfg(target_os = "linux")]
mod reuse;
#[cfg(target_os = "linux")]
mod stored;
#[path = "../support/mod.rs"]
mod support;

/// Runs `body` in a forked child, and asserts that it ends well within a minute.
#[cfg(target_os = "linux")]
fn in_child(body: impl FnOnce()) {
    use std::panic::{AssertUnwindSafe, catch_unwind};
    // SAFETY: the C library makes allocation safe in the child, which never returns from here.
    unsafe {
        let child = libc::fork();
        assert!(child >= 0, "{}", std::io::Error::last_os_error());
        if child == 0 {
            libc::alarm(60);
            libc::_exit(catch_unwind(AssertUnwindSafe(body)).is_err().into());
        }
        let mut status = -1;
        assert_eq!((libc::waitpid(child, &mut status, 0), status), (child, 0));
    }
}
