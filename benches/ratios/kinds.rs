//! The bytes a value of each kind of real column, beside Vortex and pco.
//!
//! Ours and pco's are measured here. Vortex's are read from the column `vortex` of the `manifest.tsv` that lists the series.

use std::error::Error;
use std::path::PathBuf;

use compact_vec::{PackedInts, PackedVec};

use crate::compressors::{Pco, Stored};
use crate::timing::heading;
use crate::{ints, series};

/// The name of each kind, and the beginnings of the words for it in the manifest.
const KINDS: [(&str, &[&str]); 8] = [
    ("Sparse or mostly missing", &["sparse"]),
    ("Identifiers", &["ids"]),
    ("Time stamps", &["time_"]),
    ("Sensors and metrics", &["sensor", "metrics"]),
    ("Amounts and prices", &["amounts", "prices"]),
    ("Grids of single precision", &["f32_grid"]),
    ("Coordinates", &["coords"]),
    ("Computed ratios and angles", &["computed"]),
];

pub struct Kind {
    pub name: &'static str,
    pub columns: usize,
    /// The bytes a value that we, Vortex and pco take.
    pub bytes: [Option<f64>; 3],
}

fn of_doubles(values: &[f64]) -> [usize; 2] {
    [PackedVec::from(values).memory().resident, Pco::new(values, 1 << 18).bytes()]
}

/// The figure for the survey `tables` is their total. That for a kind of series is the mean of its columns.
pub fn measure(
    folders: &[PathBuf],
    tables: &[Vec<f64>],
    doubles: &[(String, Vec<f64>)],
    integers: &[(String, Vec<i64>)],
) -> Result<Vec<Kind>, Box<dyn Error>> {
    let manifest =
        folders.iter().map(|folder| folder.join("series/manifest.tsv")).find(|path| path.is_file());
    let manifest = manifest.ok_or("give a folder that has series/manifest.tsv")?;
    let mut columns = Vec::new();
    for row in csv::ReaderBuilder::new().delimiter(b'\t').quoting(false).from_path(manifest)?.records() {
        // The first fields are the file, its kind, its length, and its size in an earlier release and in Vortex.
        let row = row?;
        let name = row[0].split('.').next().unwrap_or_default();
        let of_integers =
            |values| [PackedInts::<i64>::from(values).memory().resident, ints::pco(values).len()];
        let sizes =
            series::named(doubles, name).map(of_doubles).or(series::named(integers, name).map(of_integers));
        let len: f64 = row[2].parse()?;
        let [ours, pco] =
            sizes.ok_or(format!("{name} is listed but missing"))?.map(|bytes| bytes as f64 / len);
        columns.push((row[1].to_owned(), [ours, row[4].parse()?, pco]));
    }

    let len: usize = tables.iter().map(Vec::len).sum();
    let sizes: Vec<[usize; 2]> = tables.iter().map(|values| of_doubles(values)).collect();
    let total = |at: usize| Some(sizes.iter().map(|sizes| sizes[at]).sum::<usize>() as f64 / len as f64);
    let mut kinds =
        vec![Kind { name: "Survey tables", columns: tables.len(), bytes: [total(0), None, total(1)] }];
    for (name, words) in KINDS {
        let its = columns.iter().filter(|(kind, _)| words.iter().any(|word| kind.starts_with(word)));
        let count = its.clone().count();
        let mean = |at: usize| Some(its.clone().map(|(_, bytes)| bytes[at]).sum::<f64>() / count as f64);
        kinds.push(Kind { name, columns: count, bytes: std::array::from_fn(mean) });
    }
    heading("Bytes a value, by kind of column", &["Kind", "Columns", "Ours", "Vortex", "`pco`"]);
    for kind in &kinds {
        let cells = kind.bytes.map(|bytes| bytes.map_or(String::new(), |bytes| format!("{bytes:.2}")));
        println!("| {} | {} | {} |", kind.name, kind.columns, cells.join(" | "));
    }
    Ok(kinds)
}
