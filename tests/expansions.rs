//! The two ways to see where a program expands its vectors: `COMPACT_VEC_TRACE` and `--cfg compact_vec_strict`.

use std::backtrace::Backtrace;
use std::f64::consts::PI;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use compact_vec::{PackedVec, compact_vec, packed_vec};

fn written_by_index(write: fn(&mut PackedVec, usize, f64)) {
    let mut vec = packed_vec![1.5; 1000];
    for index in 0..1000 {
        write(&mut vec, index, (index as f64 + 2.0).ln());
        if !vec.is_compact() {
            return;
        }
    }
    panic!("the vector did not expand");
}

#[test]
fn the_trace_names_each_of_the_programs_own_lines_once() {
    const NAME: &str = "the_trace_names_each_of_the_programs_own_lines_once";
    const MARK: &str = "COMPACT_VEC_TEST_TRACED";
    let causes: [(u32, fn()); 4] = [
        (line!(), || assert_eq!(compact_vec![1.5; 1000][7], 1.5)),
        (line!(), || compact_vec![1.5; 1000].set(7, PI)),
        // Through the standard library's `AsRef` for references.
        (line!(), || assert_eq!(AsRef::<[f64]>::as_ref(&&compact_vec![1.5; 1000])[7], 1.5)),
        // The writes are made later, and the first of them that cannot be held expands the vector.
        (line!(), || written_by_index(|v, index, value| v[index] = value)),
    ];
    if env::var_os(MARK).is_some() {
        assert_eq!(compact_vec![1.5; 500][7], 1.5, "too short to be traced");
        assert_eq!(packed_vec![1.5; 1000][7], 1.5, "not an expansion");
        return causes.iter().cycle().take(9).for_each(|(_, cause)| cause());
    }
    let printed = |trace: &str| {
        let mut command = Command::new(env::current_exe().unwrap());
        let output = command.args(["--exact", NAME]).env(MARK, "1").env("COMPACT_VEC_TRACE", trace).output();
        String::from_utf8(output.unwrap().stderr).unwrap()
    };
    assert_eq!(printed("0"), "");
    let trace = printed("1");
    assert_eq!(trace.lines().count(), causes.len(), "{trace}");
    let stack_has_lines = Backtrace::force_capture().to_string().contains("expansions.rs:");
    for (number, (printed, (line, _))) in trace.lines().zip(causes).enumerate() {
        let place = match number % 3 == 0 || stack_has_lines {
            // A backtrace has no columns under MSVC, so only the line is looked for.
            true => format!("{}:{line}", file!()),
            false => "build with debug information".to_owned(),
        };
        assert!(printed.contains(&place) && (number == 3 || printed.contains("4000 more bytes")), "{trace}");
    }
}

/// The lines marked with a comment expand with no word of it.
const PROGRAM: &str = "
use compact_vec::{CompactVec, PackedVec};
pub fn takes(_: &[f64]) {}
pub fn index(v: &CompactVec) -> f64 { v[0] } //
pub fn index_mut(v: &mut CompactVec) { v[0] = 1.0 } //
pub fn coerce(v: &CompactVec) { takes(v) } //
pub fn method(v: &mut CompactVec) { v.get_mut(0); } //
pub fn as_ref(v: &CompactVec) { takes(AsRef::as_ref(v)) } //
pub fn borrow(v: &CompactVec) { takes(std::borrow::Borrow::borrow(v)) } //
pub fn each(v: &mut CompactVec) { for _ in v {} } //
pub fn one(v: &mut PackedVec) { v[0] += v[1] }
pub fn range(v: &PackedVec) { takes(&v[1..]) } //
pub fn windows(v: &PackedVec) { v.windows(2); } //
pub fn explicit(v: &mut CompactVec) { takes(v.as_slice()); v.as_mut_slice(); v.as_ptr(); v.expand() }
pub fn compact(v: &CompactVec) -> f64 { v.iter().chain(v.get(0)).chain(v.view(..).min()).sum() }
";

#[test]
fn a_strict_build_lists_every_implicit_expansion() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("strict");
    fs::create_dir_all(folder.join("src")).unwrap();
    let root = env!("CARGO_MANIFEST_DIR");
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[dependencies]\ncompact-vec.path = '{root}'\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(Path::new(root).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    fs::write(folder.join("src/lib.rs"), PROGRAM).unwrap();

    let mut check = Command::new(env!("CARGO"));
    check.args(["check", "--offline", "--message-format=short", "--target-dir=target"]).current_dir(folder);
    let errors = check.env("RUSTFLAGS", "--cfg compact_vec_strict").output().unwrap().stderr;
    let errors = String::from_utf8(errors).unwrap();
    for (line, text) in (1..).zip(PROGRAM.lines()) {
        assert_eq!(errors.contains(&format!("lib.rs:{line}:")), text.ends_with("//"), "{text}\n{errors}");
    }
}
