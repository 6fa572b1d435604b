//! The checks that the targets in `fuzz/` make, on a small corpus: the seeds, and each input that once found a fault.

mod ints;
mod read_from;
#[cfg(feature = "csv")]
mod text;

use std::fs;
use std::path::Path;

/// Calls `visit` with the bytes of each file in `folder`, which is under `tests`.
fn for_each_file(folder: &str, mut visit: impl FnMut(&[u8])) {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    paths.sort();
    for path in paths {
        // Shown only if the test fails.
        println!("{}", path.display());
        visit(&fs::read(path).unwrap());
    }
}

#[test]
fn stored_vectors() {
    let check_sample = |bytes: &[u8]| {
        assert!(read_from::check(bytes));
        // This asks for a long vector of the same codes.
        assert!(read_from::check(&[&bytes[..7], b"R", &bytes[8..]].concat()));
    };
    for_each_file("format-1", check_sample);
    for_each_file("format-2", check_sample);
    // This folder has stored integers too.
    for_each_file("format-3", |bytes| assert_eq!(read_from::check(bytes), !bytes.starts_with(b"\x89CVI")));
    for_each_file("fuzzed/corpus/read_from", |bytes| _ = read_from::check(bytes));
}

#[test]
fn stored_integers() {
    // The folder has stored doubles too.
    for_each_file("format-3", |bytes| assert_eq!(ints::check(bytes), bytes.starts_with(b"\x89CVI")));
}

#[cfg(feature = "csv")]
#[test]
fn data_files() {
    for_each_file("fuzzed/corpus/text", text::check);
}
