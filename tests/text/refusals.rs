//! Files that cannot be read, and the limits.

use std::io::{self, Read};

use compact_vec::text::{ReadError, ReadOptions, Separator};

use crate::dialects::gzip;
use crate::{assert_numbers, bad_cell, names, read, refusal};

#[test]
fn a_bad_cell_on_the_last_of_two_million_rows_is_reported() {
    let file = format!("x\n{}1.5x\n", "1.5\n".repeat(1_999_999));
    assert_eq!(bad_cell(file), (2_000_001, 1, "1.5x".to_owned()));
}

#[test]
fn lines_are_counted_as_an_editor_counts_them() {
    for end in ["\n", "\r\n", "\r"] {
        let file = "Title\n\nk,x\n\"two\nlines\",1.5\n\nb,2.5\nc,2x\n".replace('\n', end);
        assert_eq!(bad_cell(file), (8, 2, "2x".to_owned()));
    }
}

#[test]
fn rows_of_the_wrong_width_and_open_quotes() {
    let rows = "a,b,c\n1,2,3\n4,5,6\n7,8,9\n";
    let with = |last: &str| refusal(format!("{rows}{last}"));
    assert!(matches!(with("1,2\n"), ReadError::FieldCount { line: 5, found: 2, expected: 3, .. }));
    assert!(matches!(with("1,2,3,4\n"), ReadError::FieldCount { line: 5, found: 4, expected: 3, .. }));
    assert!(matches!(refusal("a,b\n1,2\n4,5\n3"), ReadError::FieldCount { line: 4, .. }));
    assert!(matches!(with("1,2,\"3\n4,5,6\n"), ReadError::OpenQuote { line: 5, .. }));
}

#[test]
fn what_is_no_table_is_named() {
    assert!(matches!([refusal(""), refusal("\n \n")], [ReadError::Empty, ReadError::Empty]));
    assert!(refusal(b"PK\x03\x04\x14\0").to_string().contains("spreadsheet"));
    assert!(refusal(b"\x7FELF\x02\x01\x01\0\0\0\0\0").to_string().contains("binary"));
    let whole = gzip("1.5\n".repeat(1000).as_bytes());
    assert!(matches!(refusal(&whole[..whole.len() - 6]), ReadError::Io(_)));
    assert!(matches!(ReadOptions::new().read_path("no/such/file"), Err(ReadError::Io(_))));
}

#[test]
fn json_is_refused_but_names_in_brackets_are_not() {
    for file in
        ["[[1,2.5,7],\n[3,4.5,8]]", "{\"a\": 1, \"b\": null}\n{\"a\": 3, \"b\": \"}\"}\n", " [\n1,\n2\n]\n"]
    {
        assert!(matches!(refusal(file), ReadError::NotText { kind: "JSON", .. }), "{file}");
    }
    assert_eq!(names(&read("[m],[s]\n1,2\n")), ["[m]", "[s]"]);
}

#[test]
fn gzip_may_have_several_members_and_zeros_after_them() {
    let members = [gzip(b"x\n1.5\n"), gzip(b"2.5\n")].concat();
    for zeros in [0, 1, 100_000] {
        assert_numbers(&read([&members[..], &vec![0; zeros]].concat()), &[&[1.5, 2.5]]);
    }
    assert!(matches!(refusal([&members[..], b"\0\0 and other bytes"].concat()), ReadError::Io(_)));
}

#[test]
fn options_that_cannot_be_used() {
    let new = ReadOptions::new;
    for options in [new().encoding("klingon"), new().separator(Separator::Byte(b'"')), new().text("c")] {
        assert!(matches!(options.read(&b"a,b\n1,2\n"[..]), Err(ReadError::BadOption { .. })));
    }
}

#[test]
fn an_endless_line_is_refused_after_a_few_mebibytes() {
    for start in ["", "a,b\n1,2\n", "a,b\n1,2\n3,\"", "a b\n1 2\n3 "] {
        for byte in *b"7, " {
            let mut input = start.as_bytes().chain(io::repeat(byte)).take(64 << 20);
            let error = ReadOptions::new().read(&mut input).unwrap_err();
            let is_limit = matches!(error, ReadError::LineTooLong { .. } | ReadError::TooManyColumns { .. });
            assert!(is_limit && error.to_string().contains("limit"), "{start:?} {byte}: {error}");
            assert!(input.limit() > 50 << 20);
        }
    }
}

#[test]
fn the_limit_on_columns_is_exact() {
    let row = |width: usize| vec!["1.5"; width].join(",") + "\n";
    assert_eq!(read(row(100_000).repeat(2)).columns.len(), 100_000);
    assert!(matches!(refusal(row(100_001)), ReadError::TooManyColumns { line: 1, limit: 100_000, .. }));
}

#[test]
fn random_bytes_give_an_error_or_columns_of_one_length() {
    let mut rng = fastrand::Rng::with_seed(2);
    let pieces: [&[u8]; 18] = [
        b"1",
        b"23",
        b"456",
        b".",
        b",",
        b";",
        b"\t",
        b" ",
        b"\n",
        b"\n",
        b"\r",
        b"\"",
        b"#",
        b"a",
        b"NA",
        b"-",
        b"\xE2\x88",
        b"sep=",
    ];
    let mut accepted = 0;
    for _ in 0..20_000 {
        let file: Vec<u8> = (0..rng.usize(..24)).flat_map(|_| rng.choice(pieces).unwrap()).copied().collect();
        let mut options = ReadOptions::new().keep_text(true).fill(rng.u8(..4) == 0);
        options = if rng.u8(..4) == 0 { options.header(rng.bool()) } else { options };
        options = if rng.u8(..4) == 0 { options.row_names(rng.bool()) } else { options };
        options = if rng.u8(..4) == 0 { options.skip(rng.u64(..3)) } else { options };
        let Ok(data) = options.read(&file[..]) else { continue };
        for column in &data.columns {
            let len =
                column.values.as_ref().map(|values| values.len()).or(column.text.as_ref().map(Vec::len));
            assert_eq!(len, Some(data.rows), "{}", file.escape_ascii());
        }
        accepted += 1;
    }
    assert!(accepted > 5000, "{accepted}");
}
