//! With `COMPACT_VEC_TRACE=1`, each cause of an expansion is printed once to standard error.
#![allow(clippy::missing_const_for_thread_local, reason = "it is constant, which clippy misses on Windows")]

use std::backtrace::Backtrace;
use std::cell::Cell;
use std::collections::BTreeSet;
use std::io::Write;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

use once_cell::race::OnceBool;
use parking_lot::Mutex;

use crate::storage::{Caller, Form};
use crate::vec::expansion::Expansion;

/// The doubles of a shorter vector take less than a page of 4 KiB, so its expansion is not worth a line.
const FEWEST_REPORTED: usize = 512;

/// The cause of an expansion, the number of values, and the form that they had.
type Report = (Expansion, usize, Form);

thread_local! {
    /// While [`postponed`] runs, a place for the report.
    static POSTPONED: Cell<Option<Option<Report>>> = const { Cell::new(None) };
}

#[inline]
pub(super) fn is_on() -> bool {
    static IS_ON: OnceBool = OnceBool::new();
    IS_ON.get_or_init(|| {
        std::env::var_os("COMPACT_VEC_TRACE").is_some_and(|value| !value.is_empty() && value != "0")
    })
}

/// `len` values that were stored in `form` have just been expanded. No lock may be held, except within [`postponed`].
#[inline]
pub(super) fn report(cause: Expansion, len: usize, form: Form) {
    if len >= FEWEST_REPORTED && is_on() {
        match POSTPONED.get() {
            Some(_) => POSTPONED.set(Some(Some((cause, len, form)))),
            None => unless_forked_while_printing(|| print((cause, len, form), None)),
        }
    }
}

/// Runs `work`, which `caller` asked for earlier. If that expands a vector, this returns a function that prints the report.
#[cold]
pub(super) fn postponed(caller: Caller, work: impl FnOnce()) -> Option<Box<dyn FnOnce()>> {
    POSTPONED.set(Some(None));
    work();
    let report = POSTPONED.take()??;
    Some(Box::new(move || unless_forked_while_printing(|| print(report, Some(caller)))))
}

/// Printing takes locks, among them the standard library's for backtraces and for standard error. A child that was
/// forked while a thread held one would wait for it for ever, so such a child prints no trace.
#[cold]
fn unless_forked_while_printing(print: impl FnOnce()) {
    /// How many threads are printing, and the process to which they belong.
    static THREADS: AtomicU32 = AtomicU32::new(0);
    static PROCESS: AtomicU32 = AtomicU32::new(0);
    if THREADS.load(SeqCst) == 0 || PROCESS.load(SeqCst) == std::process::id() {
        PROCESS.store(std::process::id(), SeqCst);
        THREADS.fetch_add(1, SeqCst);
        print();
        THREADS.fetch_sub(1, SeqCst);
    }
}

/// `caller` is the line that led to the expansion, if that is not on the stack.
#[cold]
#[inline(never)]
fn print((cause, len, form): Report, caller: Option<Caller>) {
    static PRINTED: Mutex<BTreeSet<(String, bool)>> = Mutex::new(BTreeSet::new());
    let from_stack = || users_line(&Backtrace::force_capture().to_string());
    let (line, reason) = match cause {
        Expansion::Caller { location } if !is_library(location.file()) => {
            (location.to_string(), "plain doubles were asked for".to_owned())
        }
        _ => (caller.map_or_else(from_stack, ToString::to_string), cause.to_string()),
    };
    // Without debug information, one name stands for many lines.
    if PRINTED.lock().insert((line.clone(), matches!(cause, Expansion::Value { .. }))) {
        let bytes = Form::Values.bytes_for(len) - form.bytes_for(len);
        // A closed standard error is no reason to panic.
        let _ = writeln!(
            std::io::stderr(),
            "compact-vec: {line} expanded {len} values, for {bytes} more bytes: {reason}"
        );
    }
}

/// Whether a source file belongs to the standard library, to a crate that cargo fetched, or to this crate.
fn is_library(file: &str) -> bool {
    const MARKS: [&str; 7] = [
        "/rustc/",
        "/rustlib/",
        "library/core/",
        "library/alloc/",
        "library/std/",
        "/registry/src/",
        "/git/checkouts/",
    ];
    let file = file.replace('\\', "/");
    let ours = [env!("CARGO_MANIFEST_DIR"), "/src/"].concat().replace('\\', "/");
    MARKS.iter().any(|mark| file.contains(mark)) || file.starts_with(&ours)
}

/// The innermost frame of a printed backtrace that is the user's own. A frame is a line with its function, and with
/// debug information another with its file.
fn users_line(backtrace: &str) -> String {
    let mut lines = backtrace.lines().map(str::trim).peekable();
    while let Some(frame) = lines.next() {
        let function = frame.split_once(": ").map_or(frame, |(_, function)| function);
        let file = lines.next_if(|line| line.starts_with("at ")).map(|line| &line["at ".len()..]);
        let path = function.trim_start_matches(['<', '&']).trim_start_matches("mut ");
        let is_ours =
            ["compact_vec::", "core::", "alloc::", "std::"].iter().any(|name| path.starts_with(name))
                || function.contains(" as core::") && function.starts_with("<&");
        match file {
            _ if is_ours => {}
            Some(file) if is_library(file) || is_ours_nearby(file) => {}
            Some(file) => return file.trim_start_matches("./").to_owned(),
            None => return format!("{function} (build with debug information for the line)"),
        }
    }
    "an unknown line".to_owned()
}

/// A backtrace gives files below the working directory as relative paths.
fn is_ours_nearby(file: &str) -> bool {
    let absolute =
        file.strip_prefix("./").zip(std::env::current_dir().ok()).map(|(file, here)| here.join(file));
    absolute.is_some_and(|file| is_library(&file.to_string_lossy()))
}
