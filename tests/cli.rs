//! The `compact-vec` command, run as a user runs it.

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_compact-vec"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// Whether it succeeded, its standard output and its standard error.
fn finish(mut child: Child, input: &str) -> (bool, String, String) {
    // It may end before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    (
        output.status.success(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[track_caller]
fn output(arguments: &[&str], input: &str) -> String {
    let (succeeded, stdout, stderr) = finish(start(arguments), input);
    assert!(succeeded && stderr.is_empty(), "{stderr}");
    stdout
}

#[track_caller]
fn error(arguments: &[&str], input: &str) -> String {
    let (succeeded, stdout, stderr) = finish(start(arguments), input);
    assert!(!succeeded && stdout.is_empty() && stderr.starts_with("error: "), "{stdout}{stderr}");
    stderr
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    let squeezed = text.split_whitespace().collect::<Vec<_>>().join(" ");
    parts.iter().for_each(|part| assert!(squeezed.contains(part), "no {part:?} in\n{text}"));
}

#[test]
fn inspect_shows_each_column_its_guesses_and_the_total() {
    let row = |n: u32| format!("Oslo;{},25;{}\n", n % 100, if n == 6 { "3,141592653589793" } else { "1" });
    let file: String = ["city;temp;odd\n".to_owned()].into_iter().chain((0..131_072).map(row)).collect();
    let parts = [
        "131,072 rows, 3 columns",
        "UTF-8, separator semicolon, decimal comma, header",
        "city skipped",
        "temp compact whole 0 512.00 KiB 1.00 MiB 1",
        "expanded by 3.141592653589793 in row 7; compact with --outliers",
        "512.00 KiB saved (25%), with 1 of 2",
    ];
    assert_has(&output(&["inspect", "-"], &file), &parts);
    assert_has(&output(&["inspect", "--outliers", "-"], &file), &["odd compact", "1 outlier", "2 of 2"]);
    assert_has(
        &output(&["inspect", "-"], &file),
        &["KiB 1 B each", "With --smallest: 25", "With --packed: "],
    );
    assert_has(&output(&["inspect", "--packed", "-"], &file), &["bits", "with 2 of 2"]);
    assert_has(
        &output(&["inspect", "--smallest", "-"], &file),
        &["temp compact dictionary 0 12", "(87%), with 2 of 2"],
    );
}

#[test]
fn the_example_in_the_manual_is_what_it_prints() {
    let manual = include_str!("../design/files.md").replace('\r', "");
    let block =
        |kind: &str| manual.split(&format!("```{kind}\n")).nth(1).unwrap().split("```").next().unwrap();
    let (_, stdout, stderr) = finish(start(&["inspect", "-"]), block("csv"));
    assert_eq!(stdout.split_once('\n').unwrap().1.to_owned() + &stderr, block("text"));
}

#[test]
fn json_has_the_documented_fields() {
    let text = output(&["inspect", "--json", "-"], "k,x,y\na,1.5,NA\nb,,NA\nc,-0.25,NA\n");
    let columns = json!([
        {"name": "k", "numeric": false},
        {"name": "x", "numeric": true, "compact": true, "missing": 1, "min": -0.25, "max": 1.5, "sum": 1.25,
         "width": 4, "bytes": 24, "smallest_width": 1, "smallest_bytes": 3, "packed_bits": 8, "packed_bytes": 3,
         "packed_blocks": false},
        {"name": "y", "numeric": true, "compact": true, "missing": 3, "min": null, "max": null, "sum": 0.0,
         "width": 4, "bytes": 24, "smallest_width": 1, "smallest_bytes": 3, "packed_bits": 1, "packed_bytes": 4,
         "packed_blocks": false},
    ]);
    assert_eq!(
        serde_json::from_str::<Value>(&text).unwrap(),
        json!({"rows": 3, "columns": columns, "notices": []})
    );
}

#[test]
fn what_was_passed_over_is_reported_in_both_forms() {
    let (file, line) = ("Title\n\na,b\n1,2\n\n3,4\n", "Passed over: 2 lines above the table, 1 blank row");
    assert_has(&finish(start(&["inspect", "-"]), file).1, &[line]);
    assert_has(&finish(start(&["inspect", "--json", "-"]), file).2, &[line]);
}

#[test]
fn notices_go_to_standard_error_and_into_the_json() {
    let file = "team,seed,wins\nOwls,1,9\nRams,16a,?\nEels,8,4\n";
    let message =
        "line 3, column 2 (\"seed\"): \"16a\" is not a number, so the column is read as text (1 cell)";
    let [plain, json] =
        [&["inspect", "-"][..], &["inspect", "--json", "-"]].map(|arguments| finish(start(arguments), file));
    for (succeeded, _, stderr) in [&plain, &json] {
        assert!(succeeded);
        assert_has(stderr, &[&format!("notice: {message}"), "\"?\" is read as a missing value"]);
    }
    let notice = json!({
        "kind": "mixed_column", "line": 3, "column": 2, "name": "seed", "text": "16a", "count": 1, "message": message,
    });
    assert_eq!(serde_json::from_str::<Value>(&json.1).unwrap()["notices"][0], notice);
}

#[test]
fn each_error_says_what_to_do_and_the_flag_does_it() {
    let cases: [(&str, &str, &[&str]); 6] = [
        ("k\tx\na\t1,234\n", "line 2, column 2", &["--decimal", "comma"]),
        ("k,x\n1,2\n3,-x\n5,6\n", "line 3, column 2 (\"x\"): \"-x\"", &["--missing", "-x"]),
        ("k,x\n1,2\n3,ND\n5,6\n", "\"ND\"", &["--text", "x"]),
        ("k,x\n\"a,1\n\"b,2\n", "stray quote", &["--no-quotes"]),
        ("1,2\n3,4,5\n6,7,8\n", "line 1 has 2 fields", &["--skip", "1"]),
        ("a,b\n1,2\n3\n5,6\n", "line 3 has 1 field", &["--fill"]),
    ];
    for (file, message, flags) in cases {
        assert_has(&error(&["inspect", "--strict", "-"], file), &[message, flags[0]]);
        let (succeeded, stdout, _) = finish(start(&[&["inspect", "--strict", "-"], flags].concat()), file);
        assert!(succeeded && stdout.contains("Total"));
    }
    assert_has(&error(&["inspect", "no-such-file.csv"], ""), &["no-such-file.csv"]);
    assert_has(&error(&["inspect", "--separator", "commas", "-"], ""), &["semicolon"]);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let header = "\"a\x1B[2J\nb\u{202E}\",c\n1,2\n3,4\n";
    let mixed = format!("{header}\x1B[H,5\n");
    let (notice, refusal) =
        (finish(start(&["inspect", "-"]), &mixed).2, error(&["inspect", "--strict", "-"], &mixed));
    for text in [output(&["inspect", "-"], header), notice, refusal] {
        assert!(text.contains(r"a\u{1b}[2J\nb\u{202e}") && !text.contains('\x1B'), "{text}");
    }
}

#[test]
fn json_escapes_what_a_terminal_would_act_on_and_keeps_its_meaning() {
    let name = "a\u{9B}2J\u{7F}\u{202E}\u{200F}b";
    let (_, text, _) =
        finish(start(&["inspect", "--json", "-"]), &format!("{name},c\n1,2\n{name}!,3\n4,5\n"));
    assert!(text.is_ascii() && !text.contains('\x7F'), "{text:?}");
    let report: Value = serde_json::from_str(&text).unwrap();
    assert_eq!([&report["columns"][0]["name"], &report["notices"][0]["name"]], [name, name]);
}

#[test]
fn a_closed_pipe_is_quiet() {
    let mut child = start(&["inspect", "-"]);
    drop(child.stdout.take());
    assert_eq!(finish(child, "a,b\n1,2\n"), (true, String::new(), String::new()));
}

#[test]
fn design_prints_the_index_bits_and_the_size_or_the_reason() {
    assert_has(&output(&["design", "ddd.ddd", "dddd."], ""), &["m = 7, e = 0, f = 0", "512 bytes"]);
    assert_has(&error(&["design", "--bits", "6,0,0", "ddd.ddd"], ""), &["0.0"]);
    assert_has(&error(&["design", "dddddd.dddddd"], ""), &["50000000"]);
    assert_has(&error(&["design", "d.d.d"], ""), &["d.d.d"]);
}

#[test]
fn no_row_is_lost_and_a_word_is_no_number() {
    let (_, json, stderr) =
        finish(start(&["inspect", "--json", "-"]), "#f00,Na,1,\n#0f0,Na,2\nnone,Na,3,4\n");
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert!(json["rows"] == 3 && json["columns"][1]["numeric"] == false, "{json}");
    assert_has(&stderr, &["lacks its last fields"]);
}
