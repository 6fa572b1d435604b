//! The report for people.

use compact_vec::text::{Column, Dataset, Decimal};
use compact_vec::{CompactVec, Expansion, Options};
use indicatif::{HumanBytes, HumanCount};

use crate::escape::escaped;
use crate::json::is_missing;
use crate::sizes::{Size, Sizes};
use crate::table::aligned;

/// A vector shorter than this has no pages of its own.
const SHORT: usize = 16_384;

fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", HumanCount(count), if count == 1 { "" } else { "s" })
}

fn bytes(count: usize) -> String {
    HumanBytes(count as u64).to_string()
}

fn guesses(data: &Dataset) -> String {
    let uses = |mark: Decimal| data.columns.iter().any(|column| column.decimal == Some(mark));
    let decimal = match (uses(Decimal::Point), uses(Decimal::Comma)) {
        (true, true) => "decimal point or comma by column",
        (true, false) => "decimal point",
        (false, true) => "decimal comma",
        (false, false) => "no decimal mark",
    };
    let format = &data.format;
    format!(
        "Read as: {}{}, separator {}, {decimal}, {}\n",
        if format.gzip { "gzip, " } else { "" },
        format.encoding,
        format.separator,
        if format.header { "header" } else { "no header" },
    )
}

/// A line on all in the file that is in no column, if there is any.
pub fn passed_over(data: &Dataset) -> Option<String> {
    let some = |count: u64, noun: &str, place: &str| (count > 0).then(|| counted(count, noun) + place);
    let parts = [
        some(data.format.skip, "line", " above the table"),
        some(data.blank_rows as u64, "blank row", ""),
        some(data.comment_rows as u64, "comment line", ""),
        some(data.other_rows as u64, "other line", ""),
        data.format.row_names.then(|| "the row names".to_owned()),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    (!parts.is_empty()).then(|| format!("Passed over: {}\n", parts.join(", ")))
}

fn note(values: &CompactVec, would_fit: bool) -> String {
    match values.expansion() {
        Some(Expansion::Value { index, value, .. }) => {
            let advice = if would_fit { "; compact with --outliers" } else { "" };
            format!("expanded by {value:?} in row {}{advice}", index + 1)
        }
        Some(other) => other.to_string(),
        None if values.outlier_count() > 0 => counted(values.outlier_count() as u64, "outlier"),
        None => String::new(),
    }
}

/// A line of the table. The sizes of a numeric column are added to `all_sizes`, and its options change.
fn row(column: &mut Column, all_sizes: &mut Vec<Sizes>) -> [String; 11] {
    let name = escaped(&column.name);
    let lacks_outliers = |values: &CompactVec| values.options() == Options::new() && !values.is_compact();
    let would_fit = column.values.as_ref().is_some_and(lacks_outliers) && column.fits_with_outliers();
    let Some(values) = &mut column.values else {
        return [&name, "skipped", "", "", "", "", "", "", "", "", "not numeric"].map(str::to_owned);
    };
    let state = if values.is_compact() { "compact" } else { "expanded" }.to_owned();
    let scheme = values.scheme().map_or(String::new(), |scheme| scheme.to_string());
    let missing = HumanCount(values.iter().filter(|&value| is_missing(value)).count() as u64).to_string();
    let (resident, plain) = (bytes(values.memory().resident), bytes(values.len() * size_of::<f64>()));
    let note = note(values, would_fit);
    let sizes @ Sizes { smallest, packed, .. } = Sizes::measure(values);
    all_sizes.push(sizes);
    let (width, bits) = (format!("{} B each", smallest.width), counted(packed.bits as u64, "bit"));
    let bits = if packed.has_blocks { bits + ", in blocks" } else { bits };
    [
        name,
        state,
        scheme,
        missing,
        resident,
        plain,
        bytes(smallest.bytes),
        width,
        bytes(packed.bytes),
        bits,
        note,
    ]
}

/// A line on all the numeric columns together, each at the size that `pick` gives.
fn total(rows: usize, columns: &[Sizes], pick: fn(&Sizes) -> Size) -> String {
    let resident: usize = columns.iter().map(|sizes| pick(sizes).bytes).sum();
    let plain = columns.len() * rows * size_of::<f64>();
    let saved = plain.saturating_sub(resident);
    format!(
        "{} against {} as Vec<f64>; {} saved ({:.0}%), with {} of {} compact\n",
        bytes(resident),
        bytes(plain),
        bytes(saved),
        100.0 * saved as f64 / plain.max(1) as f64,
        columns.iter().filter(|sizes| pick(sizes).is_compact).count(),
        counted(columns.len() as u64, "numeric column"),
    )
}

pub fn report(data: &mut Dataset) -> String {
    let options = data
        .columns
        .iter()
        .find_map(|column| column.values.as_ref())
        .map_or(Options::packed(), CompactVec::options);
    let heading =
        ["Column", "State", "Scheme", "Missing", "Resident", "Vec<f64>", "Smallest", "", "Packed", "", ""];
    let (mut rows, mut sizes) = (vec![heading.map(str::to_owned)], Vec::new());
    rows.extend(data.columns.iter_mut().map(|column| row(column, &mut sizes)));
    let mut totals = format!("Total: {}", total(data.rows, &sizes, |sizes| sizes.as_read));
    let is_narrow = [Options::smallest(), Options::packed()].contains(&options);
    if !is_narrow {
        totals += &format!("With --smallest: {}", total(data.rows, &sizes, |sizes| sizes.smallest));
    }
    if options != Options::packed() {
        totals += &format!("With --packed: {}", total(data.rows, &sizes, |sizes| sizes.packed));
    }
    if !is_narrow && data.rows < SHORT {
        totals +=
            &format!("Without either, a column saves memory only from {}.\n", counted(SHORT as u64, "row"));
    }
    format!(
        "{}, {}; decoding with {}\n{}{}\n{}\n{totals}",
        counted(data.rows as u64, "row"),
        counted(data.columns.len() as u64, "column"),
        compact_vec::simd_level(),
        guesses(data),
        passed_over(data).unwrap_or_default(),
        aligned(&rows, &[3, 4, 5, 6, 8]),
    )
}
