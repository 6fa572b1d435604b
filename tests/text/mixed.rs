//! Columns of both numbers and text, and the bound on notices.

use std::fs;

use compact_vec::NA;
use compact_vec::text::{NoticeKind, ReadError, ReadOptions};

use crate::dialects::gzip;
use crate::{assert_numbers, notices, read, read_with};

#[test]
fn a_mixed_column_is_text_and_the_rest_is_read() {
    let file = "id,ticket,fare\n1,K/5 100,7.25\n2,11380,71.5\n3,37345,8.05\n";
    let data = read_with(ReadOptions::new().keep_text(true), file);
    assert_numbers(&data, &[&[1.0, 2.0, 3.0], &[7.25, 71.5, 8.05]]);
    assert_eq!(data.columns[1].text.as_ref().unwrap(), &["K/5 100", "11380", "37345"]);
    assert_eq!(notices(&data), [(NoticeKind::MixedColumn, 2, "K/5 100", 1)]);
    assert_eq!(data.notices[0].column, Some((2, "ticket".to_owned())));
}

#[test]
fn strict_names_all_mixed_columns_at_once() {
    let file = "a,b,c,d\n1,2,3,x\n4,5,6y,y\n7z,8,9,1\n";
    let error = ReadOptions::new().strict(true).read(file.as_bytes()).unwrap_err();
    let ReadError::BadCell { line: 3, column: 3, others, .. } = &error else { panic!("{error}") };
    assert_eq!(others.iter().map(|other| (other.line, &other.text[..])).collect::<Vec<_>>(), [(4, "7z")]);
    assert!(error.to_string().contains("\"6y\"") && error.to_string().contains("\"7z\""));
}

/// A file of `rows` and one more, whose last cell is the first that is no number, and the cells of that column.
fn late_text(rows: usize) -> (String, Vec<String>) {
    let forms = ["007", "1.50", "1e3", "NA", "", "-", "+2"];
    let cells: Vec<String> = forms.into_iter().cycle().take(rows).chain(["16a"]).map(String::from).collect();
    let rows: String = cells.iter().map(|cell| format!("1.5,{cell}\n")).collect();
    (format!("x,seed\n{rows}"), cells)
}

#[test]
fn kept_text_is_the_files_own_though_the_bad_cell_comes_last() {
    let options = ReadOptions::new().keep_text(true);
    let (short, cells) = late_text(5000);
    assert!(read_with(options.clone(), short).columns[1].text == Some(cells));

    let (long, cells) = late_text(200_000);
    let path = std::env::temp_dir().join(format!("compact-vec-late-{}.csv", std::process::id()));
    for bytes in [long.clone().into_bytes(), gzip(long.as_bytes())] {
        fs::write(&path, bytes).unwrap();
        let data = options.clone().pack_text(true).read_path(&path).unwrap();
        assert!(data.columns[1].packed_text.as_ref().unwrap().iter().eq(&cells));
        assert_numbers(&data, &[&vec![1.5; cells.len()]]);
        assert_eq!(notices(&data), [(NoticeKind::MixedColumn, 200_002, "16a", 1)]);
    }
    fs::remove_file(path).unwrap();
}

#[test]
fn a_long_stream_that_cannot_give_its_text_again_is_an_error() {
    let (file, cells) = late_text(200_000);
    let options = ReadOptions::new().keep_text(true);
    let error = options.read(file.as_bytes()).unwrap_err();
    assert!(matches!(error, ReadError::BadCell { line: 200_002, is_text_lost: true, .. }), "{error}");
    assert!(read_with(options.text("seed"), &file).columns[1].text == Some(cells));
    assert_eq!(read(&file).notices.len(), 1);
}

#[test]
fn notices_are_bounded_in_number_and_length() {
    let row = |cell: &str| vec![cell; 100].join(",") + "\n";
    let names: Vec<String> = (0..100).map(|n| format!("x{n}")).collect();
    let data = read(names.join(",") + "\n" + &row("1").repeat(3) + &row(&"z".repeat(500)) + &row("2"));
    assert_eq!((data.notices.len(), data.notices[0].text.len()), (21, 60));
    assert_eq!(notices(&data)[20], (NoticeKind::More, 5, "mixed_column", 80));

    let data = read((1..50).map(|n| format!("a,1.5\nb,{}\n", "?".repeat(n))).collect::<String>());
    assert!(data.notices.len() == 21 && data.notices[..20].iter().all(|notice| notice.count == 1));
}

#[test]
fn a_word_that_only_resembles_a_missing_value_is_text_unless_the_column_has_a_number() {
    for (word, value) in
        [("Na", NA), ("Null", NA), ("Nan", f64::NAN), ("\"NaN\"", f64::NAN), ("\"null\"", NA)]
    {
        let options = ReadOptions::new().keep_text(true);
        let data = read_with(options.clone(), format!("ion,n\n{word},1\n,2\n{word},3\n"));
        let text = word.trim_matches('"');
        assert_eq!(data.columns[0].text.as_ref().unwrap(), &[text, "", text]);
        assert_eq!(notices(&data), []);
        assert_eq!(notices(&read(format!("name,n\n{word},1\nBo,2\n"))), []);
        assert_numbers(&read_with(options, format!("x,n\n{word},1\n2.5,2\n")), &[&[value, 2.5], &[1.0, 2.0]]);
    }
    for (usual, value) in [("NA", NA), ("NULL", NA), ("#N/A", NA), ("\"\"", NA), ("NaN", f64::NAN)] {
        assert_numbers(&read(format!("x,n\n{usual},1\n{usual},2\n")), &[&[value; 2], &[1.0, 2.0]]);
    }
}
