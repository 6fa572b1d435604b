//! The file reader, against `str::parse`.

mod body;
mod columns;
mod decimal_marks;
mod dialects;
mod headers;
mod layout;
mod memory;
mod mixed;
mod numbers;
mod quotes;
mod refusals;
mod separators;
mod short_rows;
#[path = "../support/mod.rs"]
mod support;

use compact_vec::text::{Dataset, NoticeKind, ReadError, ReadOptions};

#[track_caller]
fn read(file: impl AsRef<[u8]>) -> Dataset {
    read_with(ReadOptions::new(), file)
}

#[track_caller]
fn read_with(options: ReadOptions, file: impl AsRef<[u8]>) -> Dataset {
    let file = file.as_ref();
    match options.read(file) {
        Ok(data) => data,
        Err(error) => panic!("{error}, in {}", file[..file.len().min(400)].escape_ascii()),
    }
}

#[track_caller]
fn refusal(file: impl AsRef<[u8]>) -> ReadError {
    ReadOptions::new().read(file.as_ref()).expect_err("a refusal")
}

/// The line, column and text of the bad cell that `file` is refused for under `strict`.
#[track_caller]
fn bad_cell(file: impl AsRef<[u8]>) -> (u64, usize, String) {
    match ReadOptions::new().strict(true).read(file.as_ref()).expect_err("a refusal") {
        ReadError::BadCell { line, column, text, .. } => (line, column, text),
        other => panic!("{other}"),
    }
}

/// The kind, line, text and count of each notice.
fn notices(data: &Dataset) -> Vec<(NoticeKind, u64, &str, usize)> {
    data.notices.iter().map(|notice| (notice.kind, notice.line, &notice.text[..], notice.count)).collect()
}

fn names(data: &Dataset) -> Vec<&str> {
    data.columns.iter().map(|column| column.name.as_str()).collect()
}

/// Asserts that the numeric columns are compact and have the bits of `expected`.
#[track_caller]
fn assert_numbers(data: &Dataset, expected: &[&[f64]]) {
    let vectors: Vec<_> = data.columns.iter().filter_map(|column| column.values.as_ref()).collect();
    assert_eq!(vectors.len(), expected.len(), "{data:?}");
    for (vec, expected) in vectors.into_iter().zip(expected) {
        assert_eq!(data.rows, expected.len());
        support::assert_compact(vec, expected);
    }
}
