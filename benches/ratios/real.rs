//! Real columns from a folder.

use std::error::Error;
use std::fs;
use std::path::Path;

use compact_vec::text::ReadOptions;
use compact_vec::{CompactVec, Options};

use crate::operations::{check, ratios};
use crate::support::{Operation, plain};
use crate::timing::{heading, is_wanted, row};

/// A name, and the values.
pub type Column = (String, Vec<f64>);

/// The name of the file that has many columns.
const MANY: &str = "columns.f64";

/// The columns of that file, if `folder` has it.
pub fn many_columns(folder: &Path) -> Result<Vec<Vec<f64>>, Box<dyn Error>> {
    let bytes = if folder.join(MANY).exists() { fs::read(folder.join(MANY))? } else { Vec::new() };
    let (mut words, mut columns) = (bytes.as_chunks().0.iter().copied(), Vec::new());
    while let Some(len) = words.next().map(u64::from_le_bytes) {
        columns.push(words.by_ref().take(len as usize).map(f64::from_le_bytes).collect());
    }
    Ok(columns)
}

/// The numeric columns of the other files in and below `folder`.
pub fn columns(folder: &Path) -> Result<Vec<Column>, Box<dyn Error>> {
    let mut paths =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    let mut found = Vec::new();
    for path in paths {
        let file = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        match path.extension().and_then(|extension| extension.to_str()) {
            _ if path.is_dir() => found.extend(columns(&path)?),
            Some("f64") if !path.ends_with(MANY) => {
                found.push((
                    file,
                    fs::read(&path)?.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect(),
                ));
            }
            Some("csv") => {
                let data = ReadOptions::new().read_path(&path).map_err(|error| format!("{file}: {error}"))?;
                for column in &data.columns {
                    let name = if data.columns.len() == 1 {
                        file.clone()
                    } else {
                        format!("{file} {}", column.name)
                    };
                    found.extend(column.values.as_ref().map(|values| (name, values.to_vec())));
                }
            }
            _ => {}
        }
    }
    found.retain(|(_, values)| !values.is_empty());
    Ok(found)
}

/// `values` under `Options::smallest`, compact or not.
pub fn stored(values: &[f64]) -> CompactVec {
    let mut vec = CompactVec::with_options(Options::smallest());
    vec.extend_from_slice(values);
    vec
}

/// Prints a row for each column that is long enough to save memory under the default options.
pub fn operations(columns: &[Column]) {
    const LEN: usize = 10_000_000;
    let titles =
        [&["Column", "Bytes a value: default", "smallest"][..], &Operation::ALL.map(Operation::name)]
            .concat();
    heading(&format!("Real columns, each repeated to {LEN} values for timing"), &titles);
    for (name, values) in columns.iter().filter(|(name, values)| values.len() >= 16_384 && is_wanted(name)) {
        // Judged at its own length: any column that is repeated has few distinct values.
        let (default, smallest) = (CompactVec::from(&values[..]), stored(values));
        let bytes_a_value =
            [&default, &smallest].map(|vec| vec.memory().resident as f64 / values.len() as f64);
        let thirds = [0, 1, 2].map(|third| third * values.len() / 3);
        let ours = thirds.map(|start| {
            let mut vec = smallest.repeat(LEN.div_ceil(values.len()));
            vec.rotate_left(start);
            vec.truncate(LEN);
            vec
        });
        let doubles =
            thirds.map(|start| plain::collect(LEN, values.iter().copied().cycle().skip(start).take(LEN)));
        check(&doubles, &ours);
        let ratios = ratios(LEN, &[&doubles, &ours])[0];
        let scheme = smallest.scheme().map_or("expanded".to_owned(), |scheme| scheme.to_string());
        let outliers = if smallest.outlier_count() > 0 { " with outliers" } else { "" };
        row(&format!("{name}: {scheme}{outliers}"), &[&bytes_a_value[..], &ratios].concat());
    }
}
