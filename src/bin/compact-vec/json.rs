//! The report for programs.

use compact_vec::NA;
use compact_vec::text::{Column, Dataset, Notice};
use serde_json::{Value, json};

use crate::escape::escaped_json;
use crate::sizes::Sizes;

pub fn is_missing(value: f64) -> bool {
    value.to_bits() == NA.to_bits()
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
    let Sizes { as_read, smallest, packed } = Sizes::measure(values);
    json!({
        "name": column.name,
        "numeric": true,
        "compact": as_read.is_compact,
        "missing": missing,
        "min": min,
        "max": max,
        "sum": sum,
        "width": as_read.width,
        "bytes": as_read.bytes,
        "smallest_width": smallest.width,
        "smallest_bytes": smallest.bytes,
        "packed_bits": packed.bits,
        "packed_blocks": packed.has_blocks,
        "packed_bytes": packed.bytes,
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
