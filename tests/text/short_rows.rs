//! Rows with too few fields, and the option `fill`.

use compact_vec::NA;
use compact_vec::text::{Dataset, NoticeKind, ReadError, ReadOptions};

use crate::{assert_numbers, names, notices, read, read_with, refusal};

#[track_caller]
fn filled(file: impl AsRef<[u8]>) -> Dataset {
    read_with(ReadOptions::new().fill(true).keep_text(true), file)
}

#[test]
fn the_error_for_a_short_row_names_the_option_that_pads_it() {
    let file = "day;a;b;c\n01/01;35;1;\n02/01;83;2;\n03/01;12;4";
    assert!(refusal(file).to_string().contains("`fill`"));
    let data = filled(file);
    assert_eq!(names(&data), ["day", "a", "b", "c"]);
    assert_numbers(&data, &[&[35.0, 83.0, 12.0], &[1.0, 2.0, 4.0], &[NA; 3]]);
}

#[test]
fn the_longest_row_sets_the_width_however_rare_it_is() {
    for separator in [",", ";", "\t", " "] {
        for (header, expected) in [("", ["V1", "V2", "V3"]), ("a,b,c\n", ["a", "b", "c"])] {
            let data = filled(format!("{header}1\n2,3\n4,5,6\n7,8\n9,10\n").replace(',', separator));
            assert_eq!(names(&data), expected, "{separator:?}");
            let columns = [[1.0, 2.0, 4.0, 7.0, 9.0], [NA, 3.0, 5.0, 8.0, 10.0], [NA, NA, 6.0, NA, NA]];
            assert_numbers(&data, &[&columns[0], &columns[1], &columns[2]]);
        }
    }
}

#[test]
fn a_short_row_may_be_the_first_or_the_last_and_lack_text() {
    for header in ["", "city,rain,remark\n"] {
        let data = filled(format!("{header}Oslo,1.5\nRome,2.5,dry\nLima,3.5,wet\nNew York\n"));
        assert_numbers(&data, &[&[1.5, 2.5, 3.5, NA]]);
        assert_eq!(data.columns[2].text.as_ref().unwrap(), &["", "dry", "wet", ""]);
    }
}

#[test]
fn titles_and_footers_are_not_padded_into_rows() {
    let data = filled("Rain by day\nk,x,y\na,1.5,2\nb,3.5\n\nSource: a gauge\n");
    assert_numbers(&data, &[&[1.5, 3.5], &[2.0, NA]]);
    let expected = [(NoticeKind::Title, 1, "Rain by day", 1), (NoticeKind::Footer, 6, "Source: a gauge", 1)];
    assert_eq!(notices(&data), expected);
}

#[test]
fn a_row_too_long_for_the_table_is_still_refused() {
    let file = format!("a,b\n{}1,2,3\n", "1,2\n".repeat(3000));
    let error = ReadOptions::new().fill(true).read(file.as_bytes()).unwrap_err();
    assert!(matches!(error, ReadError::FieldCount { line: 3002, found: 3, .. }), "{error}");
    assert!(!error.to_string().contains("fill"));
}

#[test]
fn a_row_may_leave_out_last_fields_that_are_often_empty() {
    let data = read("day;a;b\n1;35;\n2;83;4\n3;168\n4;12;");
    assert_numbers(&data, &[&[1.0, 2.0, 3.0, 4.0], &[35.0, 83.0, 168.0, 12.0], &[NA, 4.0, NA, NA]]);
    assert_eq!(notices(&data), [(NoticeKind::ShortRow, 4, "3;168", 1)]);
    let data = read("k,a,b,c\nx,1\ny,2,,\nz,3,4,5\nw,6,7\n\nSource: a gauge\n");
    assert_numbers(&data, &[&[1.0, 2.0, 3.0, 6.0], &[NA, NA, 4.0, 7.0], &[NA, NA, 5.0, NA]]);
}

#[test]
fn a_short_row_is_refused_if_the_file_may_be_cut_or_a_usual_field_is_lacking() {
    for rest in ["3;16", "3;16\n\n", "3\n4;12;", "3;see below\n4;12;", "3;1\n4;1;2\n5;1;2\n6;1;2"] {
        let error = refusal(format!("day;a;b\n1;35;\n2;83;4\n{rest}"));
        assert!(matches!(error, ReadError::FieldCount { line: 4, expected: 3, .. }), "{rest}: {error}");
    }
}
