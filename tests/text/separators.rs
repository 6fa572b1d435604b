//! Which separator is chosen, where more than one could be.

use compact_vec::text::{NoticeKind, ReadError, ReadOptions, Separator};

use crate::{assert_numbers, names, notices, read, read_with, refusal};

#[test]
fn a_separator_that_splits_every_line_evenly_beats_spaces() {
    let tables: [(&str, &[&[f64]]); 5] = [
        ("month\tnet sales\nJan 2024\t3.5\nFeb 2024\t4.25\n", &[&[3.5, 4.25]]),
        ("month\tnet sales\nJan 2024\t3\nFeb 2024\t4\n", &[&[3.0, 4.0]]),
        ("item\tsize\tprice\nrice\t5 kg\t3.5\noil\t2 l\t4.25\n", &[&[3.5, 4.25]]),
        ("Who?\tDid you like the 2016 show?\nAnn\tyes\nBo\tno\n", &[]),
        ("the room\tits size\nRoom 1\t20 m2\nRoom 2\t30 m2\n", &[]),
    ];
    for (table, numbers) in tables {
        for separator in ["\t", ";", "|", ","] {
            for (above, below) in [("", ""), ("Our survey\n\n", ""), ("# a remark\n", "\nSource: a poll\n")] {
                let file = format!("{above}{}{below}", table.replace('\t', separator));
                let data = read(&file);
                let header: Vec<&str> = table.lines().next().unwrap().split('\t').collect();
                assert_eq!((names(&data), data.rows), (header, 2), "{file}");
                assert_numbers(&data, numbers);
            }
        }
    }
}

#[test]
fn an_even_separator_beats_spaces_with_no_header_too() {
    for above in ["", "Sales\n"] {
        assert_numbers(&read(format!("{above}Jan 2024\t3.5\nFeb 2024\t4.25\n")), &[&[3.5, 4.25]]);
    }
}

#[test]
fn spaces_win_where_the_other_separator_is_within_cells_or_titles() {
    let files = [
        "1,5 2\n3,5 4\n",
        "1.5 2 \"a; b\"\n3.5 4 \"c; d\"\n",
        "x y\n1.5\t2\n3.5\t4\n",
        "Lee, Ann\nNg, Bo\nFox, Di\n1.5 2\n3.5 4\n",
    ];
    for file in files {
        let data = read(file);
        assert_eq!(data.format.separator, Separator::Whitespace, "{file}");
        assert_numbers(&data, &[&[1.5, 3.5], &[2.0, 4.0]]);
    }
}

#[test]
fn a_few_numbers_among_words_do_not_make_titles_and_footers_of_the_rest() {
    let people = ["Ann Lee", "Bo Ng", "Cy Young", "Di Fox", "Ed Ho", "Flo"];
    for odd in ["Room 12", "Did you like the 2016 show?"] {
        for at in 0..=people.len() {
            let file = [&["name"], &people[..at], &[odd], &people[at..]].concat().join("\n");
            let data = read(&file);
            assert_eq!((names(&data), data.rows), (vec!["name"], 7), "{file}");
        }
    }
    let error = refusal("a,b\nx,y\nz,w\nq,r\ns,t\n1,2,3\n");
    assert!(matches!(error, ReadError::FieldCount { line: 6, .. }), "{error}");
}

#[test]
fn a_short_table_is_found_under_a_long_preamble() {
    let preamble: String = (1..12).map(|words| "word ".repeat(words + 3) + "\n").collect();
    for separator in [",", "\t", " "] {
        for table in ["1.5,2\n3.5,4\n5.5,6\n", "k,l,x,y\na,b,1.5,2\nc,d,3.5,4\ne,f,5.5,6\n"] {
            let data = read(format!("{preamble}\n{}", table.replace(',', separator)));
            assert_numbers(&data, &[&[1.5, 3.5, 5.5], &[2.0, 4.0, 6.0]]);
        }
    }
}

#[test]
fn a_lone_column_that_could_be_two_under_a_title_is_reported() {
    let file = "Sensor log\n1,20\n2,35\n3,41\n";
    let data = read(file);
    assert_numbers(&data, &[&[1.2, 2.35, 3.41]]);
    assert_eq!(notices(&data), [(NoticeKind::DoubtfulSeparator, 1, "Sensor log", 1)]);

    let with = |separator: Separator| ReadOptions::new().separator(separator);
    assert_eq!(notices(&read_with(with(Separator::None), file)), []);
    let two = read_with(with(Separator::Byte(b',')).skip(1), file);
    assert_numbers(&two, &[&[1.0, 2.0, 3.0], &[20.0, 35.0, 41.0]]);
    // A fraction that begins with a zero, or a row with no comma, leaves no doubt.
    for last in ["4,05", "4"] {
        assert_eq!(notices(&read(format!("{file}{last}\n"))), []);
    }
}
