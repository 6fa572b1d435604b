//! The report for programs.

use compact_vec::text::{Column, Dataset, Notice};
use compact_vec::{CompactVec, NA, Options};
use serde_json::{Value, json};

use crate::escape::escaped_json;

pub fn is_missing(value: f64) -> bool {
    value.to_bits() == NA.to_bits()
}

/// Gives `values` the least memory that they can take, and returns their width and bytes then. It works in place, as a
/// copy could double the memory of the command, so it comes after their other figures.
pub fn make_smallest(values: &mut CompactVec) -> (usize, usize) {
    if values.options() != Options::smallest() {
        values.recompress_with(Options::smallest());
        values.shrink_to_fit();
    }
    (values.width(), values.memory().resident)
}

/// JSON has no infinities or NaN, so those are `null`, as are the extremes of no values.
fn column(column: &mut Column) -> Value {
    let Some(values) = &mut column.values else { return json!({ "name": column.name, "numeric": false }) };
    let (mut missing, mut min, mut max, mut sum) = (0u64, f64::NAN, f64::NAN, 0.0);
    for value in &*values {
        if is_missing(value) {
            missing += 1;
        } else {
            (min, max, sum) = (min.min(value), max.max(value), sum + value);
        }
    }
    let (is_compact, width, bytes) = (values.is_compact(), values.width(), values.memory().resident);
    let (smallest_width, smallest_bytes) = make_smallest(values);
    json!({
        "name": column.name,
        "numeric": true,
        "compact": is_compact,
        "missing": missing,
        "min": min,
        "max": max,
        "sum": sum,
        "width": width,
        "bytes": bytes,
        "smallest_width": smallest_width,
        "smallest_bytes": smallest_bytes,
    })
}

fn notice(notice: &Notice) -> Value {
    json!({
        "kind": notice.kind.name(),
        "line": notice.line,
        "column": notice.column.as_ref().map(|(position, _)| position),
        "name": notice.column.as_ref().map(|(_, name)| name),
        "text": notice.text,
        "count": notice.count,
        "message": notice.to_string(),
    })
}

/// An array within the report. It is written item by item, as the tree of a wide file would take many times its text.
fn array(items: impl Iterator<Item = Value>) -> String {
    let items: Vec<String> =
        items.map(|item| escaped_json(&format!("\n{item:#}")).replace('\n', "\n    ")).collect();
    if items.is_empty() { "[]".to_owned() } else { format!("[{}\n  ]", items.join(",")) }
}

pub fn report(data: &mut Dataset) -> String {
    let (columns, notices) =
        (array(data.columns.iter_mut().map(column)), array(data.notices.iter().map(notice)));
    format!("{{\n  \"rows\": {},\n  \"columns\": {columns},\n  \"notices\": {notices}\n}}\n", data.rows)
}
