//! Which cells are evidence of the decimal mark.

use compact_vec::text::{ReadError, ReadOptions};

use crate::{assert_numbers, read, read_with, refusal};

#[test]
fn a_column_of_text_does_not_sway_the_others() {
    let (short, full) = ("10.0.0.1", "192.168.100.200");
    for hosts in [[short, full, full], [full, full, short], [full, short, short], [full, full, "localhost"]] {
        let [a, b, c] = hosts;
        let data = read(format!("host,secs\n{a},1.234\n{b},2.512\n{c},3.125\n"));
        assert_numbers(&data, &[&[1.234, 2.512, 3.125]]);
        assert!(data.notices.iter().all(|notice| notice.column.as_ref().unwrap().1 == "host"), "{data:?}");
    }
}

#[test]
fn a_column_is_text_though_its_only_word_is_in_a_row_with_no_number() {
    let data = read("host,secs\n192.168.100.200,1.234\nlocalhost,\n192.168.100.201,2.512\n");
    assert_numbers(&data, &[&[1.234, compact_vec::NA, 2.512]]);
}

#[test]
fn a_column_that_the_user_calls_text_does_not_sway_the_others() {
    let file = "host,secs\n192.168.100.200,1.234\n192.168.100.201,2.512\n";
    assert_numbers(&read_with(ReadOptions::new().text("host"), file), &[&[1.234, 2.512]]);
}

#[test]
fn version_numbers_do_not_settle_an_ambiguous_column() {
    for first in ["1.2", "1.200"] {
        let error = refusal(format!("version\tx\n{first}\t1,234\n1.2.1\t2,512\n"));
        assert!(matches!(error, ReadError::Ambiguous { column: 2, .. }), "{error}");
    }
}

#[test]
fn words_that_are_passed_over_leave_a_column_its_say() {
    for line in ["a\tb", "# 2 more", "Source: a gauge", "Total\t3,746"] {
        let data = read(format!("a\tb\n1,5\t1,234\n2,5\t2,512\n{line}\n"));
        assert_numbers(&data, &[&[1.5, 2.5], &[1.234, 2.512]]);
    }
}
