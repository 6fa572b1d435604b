//! Lines below the header that are no rows of data.

use compact_vec::NA;
use compact_vec::text::NoticeKind::{BlankLine, Comment, Footer, RepeatedHeader, RuledLine, TotalRow, Units};
use compact_vec::text::{ReadError, ReadOptions};

use crate::{assert_numbers, names, notices, read, read_with, refusal};

const AB: [&[f64]; 2] = [&[1.5, 3.5], &[2.0, 4.0]];

#[test]
fn ruled_lines_comments_and_repeated_headers_are_passed_over() {
    let lines = [
        ("-----", RuledLine),
        ("---,---", RuledLine),
        ("=== ===", RuledLine),
        ("```", RuledLine),
        ("# a remark", Comment),
        ("a,b", RepeatedHeader),
    ];
    for (line, kind) in lines {
        let data = read(format!("a,b\n1.5,2\n{line}\n3.5,4\n{line}\n"));
        assert_numbers(&data, &AB);
        assert_eq!((notices(&data), data.comment_rows + data.other_rows), (vec![(kind, 3, line, 2)], 2));
    }
}

#[test]
fn a_report_with_a_rule_under_its_header_and_a_source_at_its_end() {
    for (separator, rule) in [(",", "-------"), ("   ", "---  ---"), (" | ", "----+----")] {
        let data = read(format!("a,b\n{rule}\n1.5,2\n3.5,4\n\nSource: a gauge\n").replace(',', separator));
        assert_numbers(&data, &AB);
        assert_eq!(names(&data), ["a", "b"]);
        assert_eq!(notices(&data), [(RuledLine, 2, rule, 1), (Footer, 6, "Source: a gauge", 1)]);
    }
}

#[test]
fn footers_of_every_kind() {
    for footer in ["END", "(2 rows)", "Source: a gauge, 2020", "Total,6", "Notes:,\nall provisional,"] {
        let data = read(format!("a,b\n1.5,2\n3.5,4\n{footer}\n"));
        assert_numbers(&data, &AB);
        assert_eq!(notices(&data), [(Footer, 4, footer.lines().next().unwrap(), footer.lines().count())]);
    }
}

#[test]
fn what_a_row_follows_is_no_footer_and_nor_is_a_row() {
    let error = refusal("a,b\n1.5,2\n\nSource: a gauge\n3.5,4\n");
    assert!(matches!(error, ReadError::FieldCount { line: 4, .. }), "{error}");
    let data = read("k,x\na,1.5\nb,2.5\n\nNew York,\nc,3.5\nTotal,7.5\n");
    assert_numbers(&data, &[&[1.5, 2.5, NA, 3.5, 7.5]]);
    assert_eq!(notices(&data), [(TotalRow, 7, "Total,7.5", 1)]);
}

#[test]
fn a_blank_line_that_could_be_a_missing_value_is_reported() {
    assert_eq!(notices(&read("x\n1.5\n\n\n2.5\n\n")), [(BlankLine, 3, "", 2)]);
    assert_eq!(notices(&read("a,b\n1.5,2\n\n3.5,4\n")), []);
}

#[test]
fn a_lone_column_keeps_count_of_its_lines_whatever_interrupts_its_numbers() {
    let values: Vec<f64> = (0..30_000).map(|n| f64::from(n * 37 - 5000) / 100.0).collect();
    let run: String = values.iter().map(|value| format!("{value}\n")).collect();
    for end in ["\n", "\r\n", "\r"] {
        let data =
            read(format!("x\n{run}\n{run}# a remark\n{run}NA\n{run}\nSource: a gauge").replace('\n', end));
        assert_numbers(&data, &[&[&values[..], &values, &values, &[NA], &values].concat()]);
        let expected = [
            (BlankLine, 30_002, "", 1),
            (Comment, 60_003, "# a remark", 1),
            (Footer, 120_006, "Source: a gauge", 1),
        ];
        assert_eq!(notices(&data), expected);
    }
}

#[test]
fn a_line_with_the_mark_of_a_comment_and_the_shape_of_the_table_is_a_row() {
    for separator in [",", ";", "\t", " "] {
        for above in ["", "colour,n\n", "#made by hand\n", "#version,2\ncolour,n\n"] {
            for first in ["#ff0000", "//host", "\"# 1\""] {
                let file = format!("{above}{first},1\n#00ff00,2\nnone,3\nnone,4\n").replace(',', separator);
                let data = read(&file);
                assert_numbers(&data, &[&[1.0, 2.0, 3.0, 4.0]]);
                assert_eq!(data.format.skip, u64::from(above.starts_with('#')), "{file}");
            }
        }
    }
    assert_eq!(read_with(ReadOptions::new().header(false), "#f00,red\n#0f0,green\nnone,clear\n").rows, 3);
    let words = "#ff0000,dark red\n#00ff0080,pale green\nnone,clear\n";
    assert_eq!(read_with(ReadOptions::new().header(false), words).rows, 3);
    assert_eq!(read(words).columns[0].name, "#ff0000");
    for comment in ["#0.5,1", "# rows,2", "#a,1,2"] {
        assert_numbers(&read(format!("{comment}\n1.5,2\n3.5,4\n")), &AB);
    }
}

#[test]
fn dashes_under_the_header_are_units_unless_the_rows_have_them_too() {
    let data = read("id,kind,ratio,share\n,,-,-\n1,a,0.5,0.25");
    assert_numbers(&data, &[&[1.0], &[0.5], &[0.25]]);
    assert_eq!(notices(&data), [(Units, 2, ",,-,-", 1)]);
    assert_numbers(&read("a,b\n-,-\n1.5,-\n3.5,4\n"), &[&[NA, 1.5, 3.5], &[NA, NA, 4.0]]);
    assert_numbers(&read("k,a,b\nOslo,-,-\nRome,1.5,2\n"), &[&[NA, 1.5], &[NA, 2.0]]);
    assert_numbers(&read("x\n-\n1.5\n"), &[&[NA, 1.5]]);
}
