//! Which columns are kept, and how text is held.

use std::collections::HashSet;

use compact_vec::text::{ReadError, ReadOptions};

use crate::{assert_numbers, names, notices, read_with};

#[test]
fn select_keeps_the_named_columns_in_their_order() {
    let options = ReadOptions::new().keep_text(true).select("c").select("k").select("a");
    let data = read_with(options, "k a b c\nr1 x 1 2 3.5\nr2 y 4 5 6.5\n");
    assert_eq!(names(&data), ["c", "k", "a"]);
    assert_numbers(&data, &[&[3.5, 6.5], &[1.0, 4.0]]);
    assert_eq!(data.columns[1].text.as_ref().unwrap(), &["x", "y"]);
    assert_eq!(data.row_names.unwrap(), ["r1", "r2"]);
    let error = ReadOptions::new().select("z").read(&b"x,y\n1,2\n"[..]).unwrap_err();
    assert!(matches!(error, ReadError::BadOption { option: "select", .. }), "{error}");
}

#[test]
fn a_column_that_is_left_out_has_no_errors_and_no_notices() {
    let file = format!("ambiguous\tlate\tx\n{}1,234\t16a\t2\n", "1,234\t?\t2\n1,234\t5\t2\n".repeat(60_000));
    let data = read_with(ReadOptions::new().keep_text(true).strict(true).select("x"), file);
    assert_numbers(&data, &[&vec![2.0; 120_001]]);
    assert_eq!(notices(&data), []);
}

#[test]
fn a_column_that_is_left_out_still_shows_the_decimal_mark() {
    let only_a =
        |file: String| read_with(ReadOptions::new().select("a"), file).columns.remove(0).values.unwrap();
    assert_eq!(only_a(format!("a\tb\n{}1\t5,5\n1.234\t6\n", "1\t5\n".repeat(3000))).last(), Some(1234.0));
    assert_eq!(only_a(format!("a;b\n{}1;5,5\n", "1,234;5\n".repeat(3000))).get(0), Some(1.234));
}

#[test]
fn a_selected_column_may_be_empty_or_turn_out_late_to_be_text() {
    assert_eq!(names(&read_with(ReadOptions::new().select("V3").select("V1"), "1,2,\n3,4,\n")), ["V3", "V1"]);
    let (options, file) = (ReadOptions::new().select("b"), format!("a,b\n{}1,16a\n", "1,07\n".repeat(3000)));
    assert_eq!(read_with(options.clone().keep_text(true), &file).columns[0].text.as_ref().unwrap()[0], "07");
    let error = options.strict(true).read(file.as_bytes()).unwrap_err();
    assert!(matches!(&error, ReadError::BadCell { column: 2, name, .. } if name == "b"), "{error}");
}

#[test]
fn text_is_the_files_own_however_much_it_repeats() {
    let mut rng = fastrand::Rng::with_seed(5);
    for distinct in [3, 5000, usize::MAX] {
        let mut cell = || rng.usize(..distinct);
        let cells: Vec<String> =
            (0..80_000).map(|_| cell()).map(|n| format!("k{n}{}", "é".repeat(n % 9))).collect();
        let file: String = cells.iter().map(|cell| format!("{cell},1\n")).collect();
        let data = read_with(ReadOptions::new().keep_text(true).pack_text(true).header(false), file);
        let text = data.columns[0].packed_text.as_ref().unwrap();
        assert!(text.iter().eq(&cells));
        let places: HashSet<_> = text.iter().map(str::as_ptr).collect();
        assert!(places.len() <= distinct.saturating_add(distinct / 100), "{} of {distinct}", places.len());
    }
}

#[test]
fn text_that_begins_to_repeat_late_is_shared_from_then_on() {
    let file: String = (0..300_000).map(|n| format!("k{},1\n", n % 100_000)).collect();
    let data = read_with(ReadOptions::new().keep_text(true).pack_text(true).header(false), file);
    let text = data.columns[0].packed_text.as_ref().unwrap();
    assert!(text.iter().eq((0..300_000).map(|n| format!("k{}", n % 100_000))));
    assert!(text.iter().map(str::as_ptr).collect::<HashSet<_>>().len() < 101_000);
}
