//! Checks real columns against a list of how compact each should be, and that every value is exact.
//!
//! `cargo run --release --features csv --example check_data -- FOLDER` reads `FOLDER/expected.tsv`, whose columns
//! are a file, a column's name (`-` without a header), the number of values, and the least that keeps them compact:
//! `paper`, `wide`, `outliers` or `none`. A `.f64` file is little-endian doubles, and a `.csv` has no quoted commas.
//!
//! `FOLDER/smallest.tsv` has a file, a column, the numbers of values and of distinct ones, and the most that `width`
//! may be under `Options::smallest`. The columns of a file named `weather.csv` must then take at most a fifth of
//! `Vec<f64>`'s memory together, and 0.12 of it under `Options::packed`.
//!
//! `FOLDER/columns.f64` has many columns, each a little-endian `u64` length and then its doubles. Together they must take
//! at most 1.39 bytes a value under `Options::smallest`, and 0.72 under `Options::packed`.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use compact_vec::text::ReadOptions;
use compact_vec::{CompactVec, NA, Options, SchemeSet};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// From the least capable to the most.
const LEVELS: [(&str, Options); 3] = [
    ("paper", Options::new().schemes(SchemeSet::PAPER)),
    ("wide", Options::new()),
    ("outliers", Options::new().outliers(true)),
];

/// The values by the standard library alone.
fn oracle(path: &Path, column: &str) -> Outcome<Vec<f64>> {
    if path.extension() == Some("f64".as_ref()) {
        return Ok(fs::read(path)?.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect());
    }
    let text = fs::read_to_string(path)?;
    let mut lines = text.lines();
    let position = match column {
        "-" => 0,
        _ => lines
            .next()
            .and_then(|header| header.split(',').position(|name| name == column))
            .ok_or("no such column")?,
    };
    let value = |line: &str| match line.split(',').nth(position).ok_or("a short row")?.trim() {
        "NA" => Ok(NA),
        cell => Ok(cell.parse()?),
    };
    lines.map(value).collect()
}

/// The column through each way in that it has.
fn vectors(path: &Path, column: &str, values: &[f64], options: Options) -> Outcome<Vec<CompactVec>> {
    let mut vectors = vec![CompactVec::with_options(options)];
    vectors[0].extend_from_slice(values);
    if path.extension() == Some("csv".as_ref()) {
        let mut columns = ReadOptions::new().storage(options).read_path(path)?.columns.into_iter();
        let found = columns.find(|found| column == "-" || found.name == column);
        vectors.push(found.and_then(|found| found.values).ok_or("the reader found no such numeric column")?);
    }
    Ok(vectors)
}

/// Fails unless `vec` has the `count` values, also once expanded, and recompresses to as few bytes a value as it had.
fn survives(mut vec: CompactVec, values: &[f64], count: usize) -> Outcome<()> {
    let is_exact = |vec: &CompactVec| {
        vec.len() == count && vec.iter().map(f64::to_bits).eq(values.iter().map(|x| x.to_bits()))
    };
    let (width, was_exact) = (vec.width(), is_exact(&vec));
    vec.expand();
    if was_exact
        && is_exact(&vec)
        && vec.recompress() == (width < 8)
        && vec.width() <= width
        && is_exact(&vec)
    {
        Ok(())
    } else {
        Err(format!("the values or the width changed under {:?}", vec.options()).into())
    }
}

/// The first of `LEVELS` from which the column is compact.
fn check(path: &Path, column: &str, count: usize) -> Outcome<usize> {
    let (values, mut reached) = (oracle(path, column)?, 0);
    for (level, (_, options)) in LEVELS.into_iter().enumerate() {
        for vec in vectors(path, column, &values, options)? {
            if !vec.is_compact() {
                reached = level + 1;
            }
            survives(vec, &values, count)?;
        }
    }
    Ok(reached)
}

/// The greatest width and memory that the column comes to under `options`.
fn check_narrow(path: &Path, column: &str, count: usize, options: Options) -> Outcome<(usize, usize)> {
    let (values, mut most) = (oracle(path, column)?, (0, 0));
    for vec in vectors(path, column, &values, options)? {
        most = most.max((vec.width(), vec.memory().resident));
        survives(vec, &values, count)?;
    }
    Ok(most)
}

/// Prints what `check` says of each row of `list`, and returns whether there are some and all pass. It is given a file,
/// a column, the number of values, and the other fields.
fn check_list(
    list: &Path,
    mut check: impl FnMut(&Path, &str, usize, &[&str]) -> Outcome<String>,
) -> Outcome<bool> {
    let (mut passed, mut failed) = (0, 0);
    for line in fs::read_to_string(list)?.lines().skip(1) {
        let fields: Vec<&str> = line.split('\t').collect();
        let [file, column, count, ref rest @ ..] = fields[..] else {
            return Err(format!("too few fields in {line:?}").into());
        };
        let outcome = check(&list.with_file_name(file), column, count.parse()?, rest);
        *if outcome.is_ok() { &mut passed } else { &mut failed } += 1;
        let (verdict, found) =
            outcome.map_or_else(|error| ("FAIL", error.to_string()), |found| ("ok", found));
        println!("{verdict:<5}{file:<34}{column:<12}{found}");
    }
    println!("{}: {passed} passed, {failed} failed", list.display());
    Ok(failed == 0 && passed > 0)
}

/// Prints what the columns in the file at `path` take under each set of options, and returns whether that is little enough.
fn check_many(path: &Path) -> Outcome<bool> {
    let (bytes, mut columns) = (fs::read(path)?, Vec::<Vec<f64>>::new());
    let mut words = bytes.as_chunks().0.iter().copied();
    while let Some(len) = words.next().map(u64::from_le_bytes) {
        columns.push(words.by_ref().take(len as usize).map(f64::from_le_bytes).collect());
    }
    let limits = [
        ("paper", LEVELS[0].1, 8.0),
        ("default", LEVELS[1].1, 8.0),
        ("outliers", LEVELS[2].1, 8.0),
        ("smallest", Options::smallest(), 1.39),
        ("packed", Options::packed(), 0.72),
    ];
    let mut are_small = true;
    for (name, options, limit) in limits {
        let (mut resident, mut compact) = (0, 0);
        for values in &columns {
            let vec = CompactVec::with_values(options, values);
            (resident, compact) = (resident + vec.memory().resident, compact + usize::from(vec.is_compact()));
            survives(vec, values, values.len())?;
        }
        let each = resident as f64 / columns.iter().map(Vec::len).sum::<usize>() as f64;
        println!("{name:<9}{each:.3} bytes a value, with {compact} of {} columns compact", columns.len());
        are_small &= each <= limit;
    }
    Ok(are_small)
}

fn main() -> Outcome<()> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("give the folder that has expected.tsv")?);
    let names: Vec<&str> = LEVELS.iter().map(|&(name, _)| name).chain(["none"]).collect();
    let are_compact = check_list(&folder.join("expected.tsv"), |path, column, count, rest| {
        let allowed = names.iter().position(|name| rest.first() == Some(name)).ok_or("an unknown level")?;
        let reached = check(path, column, count)?;
        let found = format!("listed {:<9}found {}", names[allowed], names[reached]);
        if reached <= allowed { Ok(found) } else { Err(found.into()) }
    })?;

    let (mut weather_bytes, mut weather_values) = ([0, 0], 0);
    let are_narrow = check_list(&folder.join("smallest.tsv"), |path, column, count, rest| {
        let listed: usize = rest.get(1).ok_or("no width")?.parse()?;
        let (width, bytes) = check_narrow(path, column, count, Options::smallest())?;
        let (_, packed) = check_narrow(path, column, count, Options::packed())?;
        if path.ends_with("weather.csv") {
            (weather_bytes, weather_values) =
                ([weather_bytes[0] + bytes, weather_bytes[1] + packed], weather_values + count);
        }
        let found =
            format!("listed width {listed}, found {width}: {:.2} bytes a value", bytes as f64 / count as f64);
        if width <= listed { Ok(found) } else { Err(found.into()) }
    })?;
    let [smallest, packed] = weather_bytes.map(|bytes| bytes as f64 / (8 * weather_values).max(1) as f64);
    println!("weather.csv takes {smallest:.3} of the memory of Vec<f64>, and {packed:.3} packed");
    let are_small = check_many(&folder.join("columns.f64"))?;
    if are_compact && are_narrow && are_small && smallest <= 0.2 && packed <= 0.12 {
        Ok(())
    } else {
        Err("some columns are not as listed".into())
    }
}
