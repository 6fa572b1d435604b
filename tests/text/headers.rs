//! Which line is the header, where more than one could be.

use compact_vec::text::NoticeKind::{
    DoubtfulHeader, DoubtfulRow, MixedColumn, RowNames, ShortHeader, Title, Units,
};
use compact_vec::text::{ReadError, ReadOptions};

use crate::{assert_numbers, names, notices, read, read_with, refusal};

#[test]
fn years_and_counts_name_columns_with_a_notice() {
    let files = [
        "region,2022\nnorth,1.5\nsouth,4.5",
        "region,2022\nnorth,1500\nsouth,4500",
        "region,2022,2021,2020\nnorth,1,2,3\nsouth,4,5,6",
        "region,2022,2021,2020\nnorth,1900,2100,3000\nsouth,4000,1950,6000",
        "name,q1,2020\na,1,2.5\nb,2,3.5",
        ",0,1\n0,5.5,7.25\n1,6.5,8.25",
        ",0,1\n0,5,7\n1,6,8",
        ",0\n0,5\n1,6",
        "0,1,2\n5.5,7.25,1.5\n6.5,8.25,2.5",
        "wave,400,410,420\n1,0.5,0.3,0.4\n2,0.7,0.1,0.1",
        "id,10,20,30\na,5.5,3.5,4.5\nb,7.5,1.5,1.5",
    ];
    for file in files {
        let (data, first) = (read(file), file.lines().next().unwrap());
        let expected: Vec<&str> =
            first.split(',').map(|name| if name.is_empty() { "V1" } else { name }).collect();
        assert_eq!((names(&data), data.rows), (expected, 2), "{file}");
        assert_eq!(notices(&data), [(DoubtfulHeader, 1, first, 1)]);
    }
}

#[test]
fn numbers_like_those_below_are_data_with_a_notice_if_they_could_be_names() {
    let files = [
        ("Bob,1985,1990\nAl,1970,2001\nCy,1999,2003", true),
        ("0,1,2\n3,4,5\n6,7,8", true),
        ("0,1\n0.1,0.995\n0.2,0.98", true),
        ("1,2,3\n5.5,7.25,1.5\n6.5,8.25,2.5", true),
        ("a,1,2,3\nb,40,50,60\nc,7,8,9", false),
        ("Ohio,4.5,3\nUtah,5.5,4\nIowa,1,2", false),
        ("NA,NA\n1,2\n3,4", false),
    ];
    for (file, is_doubtful) in files {
        let (data, first) = (read(file), file.lines().next().unwrap());
        assert_eq!(
            (data.format.header, data.rows, data.columns.len()),
            (false, 3, first.split(',').count()),
            "{file}"
        );
        assert_eq!(notices(&data), is_doubtful.then_some((DoubtfulRow, 1, first, 1)).as_slice());
    }
}

#[test]
fn a_first_row_of_bad_cells_is_neither_the_header_nor_units() {
    let data = read("Sample ID,Lead ppb\nS1,ND\nS2,1.5\nS3,2.5\n");
    assert_eq!((names(&data), data.rows), (vec!["Sample ID", "Lead ppb"], 3));
    assert_eq!(notices(&data), [(MixedColumn, 2, "ND", 1)]);
    for rows in [
        "S1,ND,ND\nS2,1.5,3\nS3,2.5,4",
        "east,ND,BDL\nwest,1.5,3\nsouth,2.5,4",
        "ND,ND,ND\n1,2,3\n4,5,6",
        "<1,<2,<3\n1,2,3\n4,5,6",
    ] {
        let data = read(format!("Sample ID,Lead ppb,Zinc ppb\n{rows}"));
        assert_eq!((names(&data)[2], data.rows), ("Zinc ppb", 3), "{rows}");
        assert!(data.notices.len() > 1 && data.notices.iter().all(|notice| notice.kind == MixedColumn));
    }
}

#[test]
fn units_under_the_header_are_passed_over() {
    for units in ["s,degC", ",degC", "(s),(°C)", "seconds,Celsius"] {
        let data = read(format!("time,air temp\n{units}\n0,20.5\n1,21.5\n"));
        assert_numbers(&data, &[&[0.0, 1.0], &[20.5, 21.5]]);
        assert_eq!((names(&data), notices(&data)), (vec!["time", "air temp"], vec![(Units, 2, units, 1)]));
    }
}

#[test]
fn the_line_that_names_the_most_columns_is_the_header() {
    let data = read(",north,,south,\nyear,low,high,dry,wet\n2020,1,2,3,4\n");
    assert_eq!(names(&data), ["year", "low", "high", "dry", "wet"]);
    assert_eq!(notices(&data), [(Title, 1, ",north,,south,", 1)]);
    for above in ["Title here\nAnother line of it", "Station: X, Y\nLat: 1.5, Lon: 2"] {
        let data = read(format!("{above}\na,b\n1,2\n3,4\n"));
        assert_numbers(&data, &[&[1.0, 3.0], &[2.0, 4.0]]);
        assert_eq!((names(&data), data.notices[0].count), (vec!["a", "b"], 2));
    }
}

#[test]
fn names_are_not_dropped() {
    assert_eq!(names(&read(",name\n0,Al\n1,Bo\n")), ["V1", "name"]);
    assert_eq!(
        names(&read("Year  Mean temp  Max temp\n2000  1.5  3\n2001  2.5  4\n")),
        ["Year", "Mean temp", "Max temp"]
    );
    for file in ["day;gate a;gate b\nmon;35;\ntue;83\nwed;12\n", "a,b,c\n1,2\n3,4\n"] {
        assert!(matches!(refusal(file), ReadError::FieldCount { found: 2, expected: 3, .. }), "{file}");
    }
}

#[test]
fn a_short_header_is_reported_with_how_it_was_read() {
    let file = "id,stamp,price\n1,1000,0.5,0\n2,1001,0.75,0\n";
    let data = read(file);
    assert_numbers(&data, &[&[1000.0, 1001.0], &[0.5, 0.75], &[0.0, 0.0]]);
    assert_eq!(notices(&data), [(RowNames, 1, "id,stamp,price", 1)]);
    assert!(data.notices[0].to_string().contains("one name short"));
    assert_eq!(names(&read_with(ReadOptions::new().row_names(false), file)), ["id", "stamp", "price", "V4"]);

    // Row names are all different.
    let data = read("id,stamp,price\n1,1000,0.5,0\n1,1001,0.75,0\n");
    assert_eq!((names(&data), data.notices[0].kind), (vec!["id", "stamp", "price", "V4"], ShortHeader));
}

#[test]
fn notes_beside_the_table_do_not_make_a_title_of_its_header() {
    let data = read("site,kind,count,,,,\nA,fern,1,,,note:,twice\nB,moss,2,,,by:,Ann\nC,fern,3,,,,\n");
    assert_eq!(names(&data), ["site", "kind", "count", "V4", "V5", "V6", "V7"]);
    assert_eq!((data.rows, notices(&data)), (3, vec![]));
}

#[test]
fn names_that_repeat_under_their_groups_are_the_header() {
    for groups in [2, 5] {
        let above: String = (0..groups).map(|group| format!(",Group {group},")).collect();
        let header = format!("Score{}", ",Number,Pct".repeat(groups));
        let (first, second) = (",119,99".repeat(groups), ",50,97".repeat(groups));
        let data = read(format!("\"\"{above}\n{header}\n800{first}\n790{second}\n"));
        assert_eq!((names(&data).join(","), data.rows, data.notices[0].kind), (header, 2, Title));
    }
}
