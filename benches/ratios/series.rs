//! Long real columns, each in a gzipped file of little-endian numbers.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use flate2::read::GzDecoder;

/// The length that the columns are repeated to for timing, so that as plain numbers they fit in no cache.
pub const TIMED_LEN: usize = 20_000_000;

/// The columns whose file names end with `ending`, such as `".i64.gz"`, each with the rest of its name. They are those
/// in `folders`, and in a folder `series` inside each.
pub fn columns<T>(
    folders: &[PathBuf],
    ending: &str,
    from_le_bytes: fn([u8; 8]) -> T,
) -> io::Result<Vec<(String, Vec<T>)>> {
    let mut found = Vec::new();
    for folder in folders.iter().flat_map(|folder| [folder.clone(), folder.join("series")]) {
        for entry in fs::read_dir(folder).into_iter().flatten() {
            let path = entry?.path();
            if let Some(name) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(ending)) {
                let values = unzipped(&path)?.as_chunks().0.iter().copied().map(from_le_bytes).collect();
                found.push((name.to_owned(), values));
            }
        }
    }
    found.sort_by(|(a, _), (b, _)| a.cmp(b));
    Ok(found)
}

/// The one of `columns` that has this name.
pub fn named<'a, T>(columns: &'a [(String, Vec<T>)], wanted: &str) -> Option<&'a [T]> {
    columns.iter().find(|(name, _)| name == wanted).map(|(_, values)| &values[..])
}

fn unzipped(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    GzDecoder::new(File::open(path)?).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// `values` over and over, to [`TIMED_LEN`].
pub fn repeated<T: Copy>(values: &[T]) -> impl Iterator<Item = T> {
    values.iter().copied().cycle().take(TIMED_LEN)
}
