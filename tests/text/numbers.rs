//! What a cell is read as.

use compact_vec::text::{Decimal, NoticeKind, ReadError, ReadOptions};
use compact_vec::{NA, Options};

use crate::support::{assert_exact, assert_expanded, bits, from_slice};
use crate::{assert_numbers, bad_cell, notices, read, read_with, refusal};

#[test]
fn numbers_that_other_parsers_misround_are_right() {
    let data = read("0.002877\n0.8060667366\n0.66\n");
    let expected = [0x3F67_9181_9D23_91D5, 0x3FE9_CB4C_7802_E4EF, 0x3FE5_1EB8_51EB_851F];
    assert_eq!(bits(data.columns[0].values.as_ref().unwrap()), expected);
}

#[test]
fn any_digits_with_either_mark_round_as_str_parse_does() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut digits = |most: usize| -> String { (0..rng.usize(1..most)).map(|_| rng.digit(10)).collect() };
    let random = (0..20_000).map(|n| format!("{}.{}e{}", digits(20), digits(25), n % 660 - 345));
    let ties = ["9007199254740993.0", "2.4703282292062327e-324", "2.4703282292062328e-324", "1.8e308"];
    let cells: Vec<String> = random.chain(ties.map(String::from)).collect();
    let expected: Vec<f64> = cells.iter().map(|cell| cell.parse().unwrap()).collect();
    for mark in [".", ","] {
        let rows: String = cells.iter().map(|cell| format!("a;{}\n", cell.replace('.', mark))).collect();
        assert_expanded(read(format!("k;x\n{rows}")).columns[1].values.as_ref().unwrap(), &expected);
    }
}

#[test]
fn short_cells_of_any_form_are_read_as_str_parse_reads_them() {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut cell = || -> String {
        (0..rng.usize(2..18))
            .map(|_| {
                if rng.u8(..8) > 0 {
                    rng.digit(10)
                } else {
                    rng.choice(['.', '.', '.', '/', ':', '-', 'é']).unwrap()
                }
            })
            .collect()
    };
    let cells: Vec<String> =
        (0..20_000).map(|_| cell()).filter(|cell| cell.contains(|c: char| c.is_ascii_digit())).collect();
    let file = format!("{}\n{}\n", vec!["1.5"; cells.len()].join(","), cells.join(","));
    let data = read_with(ReadOptions::new().header(false).skip(0).decimal(Decimal::Point), file);
    for (column, cell) in data.columns.iter().zip(&cells) {
        let value = column.values.as_ref().map(|values| values.get(1).unwrap().to_bits());
        assert_eq!(value, cell.parse().map(f64::to_bits).ok(), "{cell}");
    }
}

#[test]
fn signs_exponents_and_words() {
    let data = read("x\n+1.5\n\u{2212}2.5\n1E3\n2.5e\u{2013}1\n.5\n5.\n-0\nINF\n-inf\n+Infinity\nnAn\n");
    let inf = f64::INFINITY;
    assert_numbers(&data, &[&[1.5, -2.5, 1e3, 0.25, 0.5, 5.0, -0.0, inf, -inf, inf, f64::NAN]]);
}

#[test]
fn missing_values_in_any_case_and_in_quotes() {
    let cells = ["", " ", "NA", "na", "N/A", "n/a", "null", "NULL", "#N/A", "#n/a", "\"NA\"", "\"\""];
    for cell in cells {
        let data = read(format!("a,b\n{cell},1\n1.5,{cell}\n"));
        assert_numbers(&data, &[&[NA, 1.5], &[1.0, NA]]);
    }
    let options = ReadOptions::new().missing("-").missing("-999");
    assert_numbers(&read_with(options, "a,b\n-,-999\n1.5,2\n"), &[&[NA, 1.5], &[NA, 2.0]]);
}

#[test]
fn markers_among_numbers_are_missing_and_each_is_counted() {
    let markers = ["?", "-", ".", "***", "None", "\\N", "#NULL!", "--", "\u{2014}"];
    let rows: String = markers.iter().map(|marker| format!("a,{marker}\nb,1.5\nc,{marker}\n")).collect();
    let data = read(format!("k,x\n{rows}"));
    assert_numbers(&data, &[&[NA, 1.5, NA].repeat(markers.len())]);
    let expected =
        markers.iter().zip((2..).step_by(3)).map(|(&text, line)| (NoticeKind::MissingMarker, line, text, 2));
    assert_eq!(notices(&data), expected.collect::<Vec<_>>());
}

#[test]
fn markers_are_text_where_there_are_no_numbers() {
    let data = read_with(ReadOptions::new().keep_text(true), "x,sign,pet\n1,-,None\n2,-,cat\n");
    assert_eq!(data.columns[1].text.as_ref().unwrap(), &["-", "-"]);
    assert_eq!(data.columns[2].text.as_ref().unwrap(), &["None", "cat"]);
    assert_eq!(notices(&data), []);
}

#[test]
fn whole_numbers_that_a_double_cannot_hold_are_reported() {
    let held =
        ["9007199254740992", "9007199254740994", "-18446744073709551616", "1e23", "9007199254740993.5"];
    let rounded =
        ["9007199254740993", "-9007199254740995", "9007199254740993.0", "123456789012345678901234567890"];
    for cell in held.into_iter().chain(rounded) {
        let data = read(format!("id\n1\n{cell}\n{cell}\n"));
        assert_exact(
            data.columns[0].values.as_ref().unwrap(),
            &["1", cell, cell].map(|cell| cell.parse().unwrap()),
        );
        let expected = rounded.contains(&cell).then_some((NoticeKind::Rounded, 3, cell, 2));
        assert_eq!(notices(&data), expected.as_slice());
    }
}

#[test]
fn numbers_too_large_for_a_double_are_reported() {
    for cell in ["12E345", "-1.8e308", "1,8e308", &"9".repeat(400)] {
        let data = read(format!("id;v\n{cell};1\n713752e1;2\n{cell};3\ninf;4\n"));
        let value = cell.replace(',', ".").parse().unwrap();
        assert_numbers(&data, &[&[value, 7_137_520.0, value, f64::INFINITY], &[1.0, 2.0, 3.0, 4.0]]);
        assert_eq!(notices(&data), [(NoticeKind::Overflow, 2, &cell[..cell.len().min(60)], 2)]);
    }
}

#[test]
fn one_stray_comma_does_not_make_decimals_of_thousands_unnoticed() {
    let data = read("ref,amount\n7,\"1,200\"\n\"3,4\",900\n9,\"3,400\"\n");
    assert_numbers(&data, &[&[1200.0, 900.0, 3400.0]]);
    assert_eq!(notices(&data), [(NoticeKind::MixedColumn, 3, "3,4", 1)]);

    // With tabs nothing speaks against a decimal comma, whether the cell is in the sample or far past it.
    for rows in [1, 5000] {
        let data = read(format!("ref\tamount\n{}3,4\t900\n", "7\t1,200\n".repeat(rows)));
        assert_eq!(notices(&data)[0], (NoticeKind::DecimalComma, 2, "1,200", rows));
    }
}

#[test]
fn fortran_exponents_are_numbers_and_codes_like_them_are_not() {
    assert_numbers(&read("1.0D+03  2.5D-01\n-1.5d2  1D+00\n"), &[&[1000.0, -150.0], &[0.25, 1.0]]);
    assert_numbers(&read("seat,x\n12D4,1\n3D2,2\n"), &[&[1.0, 2.0]]);
}

#[test]
fn thousands_separators_that_leave_no_doubt() {
    let cells = [
        "1,234,567.5",
        "12,34,567.5",
        "1.234.567,5",
        "1 234 567,5",
        "1\u{202F}234\u{202F}567,5",
        "1'234'567.5",
    ];
    for cell in cells {
        assert_numbers(&read(format!("a\tb\n{cell}\t1\n12\t2\n")), &[&[1_234_567.5, 12.0], &[1.0, 2.0]]);
    }
    assert_numbers(&read("a,b\n\"1,234\",1.5\n"), &[&[1234.0], &[1.5]]);
}

#[test]
fn near_numbers_among_point_decimals_are_reported() {
    for cell in ["+.", "0e", "1,2", "1.2.3", "1,23,4.5", "0x10", "1_000", "12 kg", "--1", "infinite"] {
        let file = format!("a,b\n1.5,2.25\n2.5,\"{cell}\"\n3.5,4.75\n");
        assert_eq!(bad_cell(&file), (3, 2, cell.to_owned()));
        let data = read(&file);
        assert_numbers(&data, &[&[1.5, 2.5, 3.5]]);
        let message = data.notices[0].to_string();
        assert!(message.contains("line 3, column 2 (\"b\")") && message.contains(cell), "{message}");
    }
}

#[test]
fn a_semicolon_file_has_decimal_commas_and_reports_a_point() {
    assert_numbers(&read("a;b\n1,2;3\n4,5;6\n"), &[&[1.2, 4.5], &[3.0, 6.0]]);
    assert_eq!(bad_cell("a;b\n1,2;3\n2.1;4\n4,5;6\n"), (3, 1, "2.1".to_owned()));
    assert_eq!(notices(&read("a;b\n1,2;3\n2.1;4\n4,5;6\n")), [(NoticeKind::MixedColumn, 3, "2.1", 1)]);
}

#[test]
fn a_truly_ambiguous_column_names_the_option_that_settles_it() {
    let file = "k\tx\na\t1,234\nb\t56,789\n";
    let error = refusal(file);
    assert!(matches!(error, ReadError::Ambiguous { line: 2, column: 2, .. }));
    assert!(error.to_string().contains("`decimal`"));
    assert_numbers(&read_with(ReadOptions::new().decimal(Decimal::Point), file), &[&[1234.0, 56789.0]]);
    assert_numbers(&read_with(ReadOptions::new().decimal(Decimal::Comma), file), &[&[1.234, 56.789]]);
}

#[test]
fn the_last_row_can_settle_the_mark() {
    const ROWS: usize = 50_000;
    for (last, earlier, value) in [("0,5", 1.234, 0.5), ("1,234,567", 1234.0, 1_234_567.0)] {
        let data = read(format!("k\tx\n{}z\t{last}\n", "a\t1,234\n".repeat(ROWS)));
        let expected = [vec![earlier; ROWS], vec![value]].concat();
        assert_numbers(&data, &[&expected]);
    }
}

#[test]
fn columns_of_text_and_dates_are_skipped_or_kept() {
    let file = "day,time,code,x\n2024-01-31,12:30,A1,1.5\n31/01/2024,1:05,17,2.5\n31.01.2024,9:00,B2,3.5\n";
    assert_numbers(&read(file), &[&[1.5, 2.5, 3.5]]);
    assert!(read(file).columns.iter().all(|column| column.text.is_none()));
    let kept = read_with(ReadOptions::new().keep_text(true).text("x"), file);
    assert_eq!(kept.columns[2].text.as_ref().unwrap(), &["A1", "17", "B2"]);
    assert_eq!(kept.columns[3].text.as_ref().unwrap(), &["1.5", "2.5", "3.5"]);
}

#[test]
fn outliers_keep_a_column_compact_wherever_they_are() {
    let cell = |n: u32| if n < 200 { f64::from(n).sqrt() } else { f64::from(n) / 100.0 };
    let values: Vec<f64> = (0..5000).map(cell).collect();
    let file: String = values.iter().map(|value| format!("{value:?}\n")).collect();
    let plain = &read(&file).columns[0];
    assert_exact(plain.values.as_ref().unwrap(), &values);
    assert!(!plain.values.as_ref().unwrap().is_compact() && plain.fits_with_outliers());
    assert_numbers(&read_with(ReadOptions::new().storage(Options::new().outliers(true)), &file), &[&values]);
}

#[test]
fn under_smallest_each_column_ends_as_small_as_if_it_were_stored_at_once() {
    type Value = fn(f64) -> f64;
    let kinds: [(Value, usize); 7] = [
        (|n| 1900.0 + n % 125.0, 1),
        (|n| if n % 50.0 == 0.0 { NA } else { (n * 7919.0 % 30_000.0) / 100.0 }, 2),
        (|n| (1.0 + n % 200.0).ln(), 1),
        (|n| (1.0 + n % 3000.0).ln(), 2),
        (|n| if n < 1500.0 { n.sqrt() } else { n % 7.0 }, 2),
        (|n| 1.7e12 + n * 1000.0, 4),
        (|n| (n + 0.5).sqrt(), 8),
    ];
    let columns = kinds.map(|(value, _)| (0..70_000).map(f64::from).map(value).collect::<Vec<f64>>());
    let cell = |value: f64| if value.is_nan() { "NA".to_owned() } else { value.to_string() };
    let file: String =
        (0..70_000).map(|row| columns.each_ref().map(|all| cell(all[row])).join(",") + "\n").collect();
    let data = read_with(ReadOptions::new().storage(Options::smallest()).header(false), file);
    for ((column, expected), (_, width)) in data.columns.iter().zip(&columns).zip(kinds) {
        let (values, at_once) = (column.values.as_ref().unwrap(), from_slice(expected, Options::smallest()));
        assert_exact(values, expected);
        let [ours, least] = [values, &at_once].map(|vec| vec.memory().resident);
        assert!(
            values.width() == width && ours <= least + least / 50,
            "{}: {} {ours} {least}",
            column.name,
            values.width()
        );
    }
}
