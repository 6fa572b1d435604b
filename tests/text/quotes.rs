//! Quotes protect text, and stray ones lose no row in silence.

use compact_vec::NA;
use compact_vec::text::{Dataset, NoticeKind, ReadError, ReadOptions};

use crate::{assert_numbers, names, notices, read, read_with, refusal};

#[test]
fn stray_quotes_that_pair_up_are_an_error_which_the_option_settles() {
    for (open, close) in [("\"big", "\"small"), ("\"big", "small\""), ("\"", "\"")] {
        let file = format!("id,name,v\n1,a,1.5\n2,{open},2.5\n3,c,3.5\n4,{close},4.5\n");
        let error = refusal(&file);
        assert!(matches!(error, ReadError::StrayQuote { line: 3, last_line: 5, .. }), "{error}");
        let rows = |quotes: bool| read_with(ReadOptions::new().quotes(quotes), &file);
        assert_numbers(&rows(false), &[&[1.0, 2.0, 3.0, 4.0], &[1.5, 2.5, 3.5, 4.5]]);
        assert_numbers(&rows(true), &[&[1.0, 2.0], &[1.5, 4.5]]);
    }
}

#[test]
fn quotes_at_random_give_every_row_or_say_so() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..500 {
        let name =
            |rng: &mut fastrand::Rng| rng.choice(["a", "b c", "\"a", "a\"", "\"a\"", "6\" x", "\""]).unwrap();
        let rows: String = (1..=6).map(|n| format!("{n},{},{n}.5\n", name(&mut rng))).collect();
        match ReadOptions::new().read(format!("id,name,v\n{rows}").as_bytes()) {
            Ok(data) => {
                assert_numbers(&data, &[&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0], &[1.5, 2.5, 3.5, 4.5, 5.5, 6.5]])
            }
            Err(error) => assert!(error.to_string().contains("quote"), "{error} in {rows}"),
        }
    }
}

#[test]
fn a_field_that_goes_on_after_its_quote_is_text() {
    let data = read_with(ReadOptions::new().keep_text(true), "a,b\n\"12\"34,1\n5,6\n7,8\n");
    assert_eq!(data.columns[0].text.as_ref().unwrap(), &["\"12\"34", "5", "7"]);
    assert_eq!(notices(&data)[0], (NoticeKind::StrayQuote, 2, "\"12\"34", 1));
}

#[test]
fn a_remark_over_several_lines_is_one_field() {
    let data = read("id,remark,v\n1,\"one, two\nthree\",1.5\n2,b,2.5\n");
    assert_numbers(&data, &[&[1.0, 2.0], &[1.5, 2.5]]);
    assert_eq!(notices(&data), []);
    let doubtful = read("name,k\n\"big,x\nsmall\",y\nc,z\n");
    assert_eq!((doubtful.rows, doubtful.notices[0].kind), (2, NoticeKind::QuotedRows));
}

/// The cells of the first column, with `None` for those that are missing.
fn first_text(data: &Dataset) -> Vec<Option<&str>> {
    let cells = data.columns[0].packed_text.as_ref().expect("a column of text");
    (0..data.rows).map(|row| cells.get(row).filter(|_| !cells.is_missing(row))).collect()
}

fn packed(file: impl AsRef<[u8]>) -> Dataset {
    read_with(ReadOptions::new().keep_text(true).pack_text(true), file)
}

#[test]
fn a_quoted_na_is_a_word_except_among_numbers() {
    let data = packed("land,n\n\"NA\",1\n\"DE\",\"NA\"\nNA,3\n");
    assert_eq!(first_text(&data), [Some("NA"), Some("DE"), None]);
    assert_numbers(&data, &[&[1.0, NA, 3.0]]);
    assert_eq!(notices(&data), []);
    assert_eq!(first_text(&packed("land,n\n\"NA\",1\nNA,2\n")), [Some("NA"), None]);
    let told = read_with(ReadOptions::new().missing("NA"), "x,n\n\"NA\",1\n\"\",2\n");
    assert_numbers(&told, &[&[NA, NA], &[1.0, 2.0]]);
}

#[test]
fn quotes_keep_the_spaces_of_text_and_of_names() {
    for separator in [",", ";", "\t", " "] {
        let file = "\" name\",n\n\"Ann \",\" 1 \"\n\" 6\"\" \",2\n\" \",3\n Bo,4\n";
        let data = packed(file.replace(',', separator));
        assert_eq!(first_text(&data), ["Ann ", " 6\" ", " ", "Bo"].map(Some), "{separator:?}");
        assert_eq!(names(&data), [" name", "n"]);
        assert_numbers(&data, &[&[1.0, 2.0, 3.0, 4.0]]);
    }
    assert_eq!(first_text(&packed("gap,n\n\" \",1\n\"  \",2\n")), [Some(" "), Some("  ")]);
    assert_numbers(&read("x,n\n\" \",1\n2,2\n"), &[&[NA, 2.0], &[1.0, 2.0]]);
    assert_eq!(names(&read("\"# of rooms\",n\n1,2\n")), ["# of rooms", "n"]);
}
