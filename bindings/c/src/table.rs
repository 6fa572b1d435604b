//! Data files, read into vectors and text.

use std::ffi::{CStr, c_char};
use std::path::Path;
use std::ptr;

use compact_vec::text::{Dataset, ReadError, ReadOptions};

use crate::arguments::{array, check_index, non_null, output, storage_options, string};
use crate::handle::{CvVec, cv_release};
use crate::status::CvStatus::{CV_BAD_ARGUMENT, CV_BAD_FILE, CV_NO_MEMORY};
use crate::status::{CvStatus, Outcome, fail, guard};

/// The columns of a file.
pub struct CvTable {
    /// Without the numeric columns' values.
    pub data: Dataset,
    /// For each column a reference, or null for text.
    vectors: Vec<*mut CvVec>,
    /// Each notice in words.
    pub messages: Vec<String>,
}

/// UTF-8 with no zero at its end, which lives as long as its table. `start` is null if there is no such text.
#[repr(C)]
pub struct CvText {
    /// The first byte.
    pub start: *const c_char,
    /// The number of bytes.
    pub len: usize,
}

impl CvText {
    pub fn of(text: Option<&str>) -> CvText {
        let start = text.map_or(ptr::null(), |text| text.as_ptr().cast());
        CvText { start, len: text.map_or(0, str::len) }
    }
}

impl Drop for CvTable {
    fn drop(&mut self) {
        for &vec in self.vectors.iter().filter(|vec| !vec.is_null()) {
            // SAFETY: the table holds this reference.
            unsafe { cv_release(vec) };
        }
    }
}

fn with_setting(options: ReadOptions, setting: &CStr) -> Option<ReadOptions> {
    let (name, value) = setting.to_str().ok()?.split_once('=')?;
    Some(match name {
        "separator" => options.separator(value.parse().ok()?),
        "decimal" => options.decimal(value.parse().ok()?),
        "encoding" => options.encoding(value),
        "skip" => options.skip(value.parse().ok()?),
        "header" => options.header(value.parse().ok()?),
        "row_names" => options.row_names(value.parse().ok()?),
        "quotes" => options.quotes(value.parse().ok()?),
        "strict" => options.strict(value.parse().ok()?),
        "fill" => options.fill(value.parse().ok()?),
        "missing" => options.missing(value),
        "text" => options.text(value),
        "select" => options.select(value),
        _ => return None,
    })
}

fn read(path: &CStr, options: &ReadOptions) -> Outcome<CvTable> {
    let name = path.to_string_lossy();
    #[cfg(unix)]
    let path = Path::new(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path.to_bytes()));
    #[cfg(not(unix))]
    let path = Path::new(&*name);
    let data = options.read_path(path).map_err(|error| {
        let status = match error {
            ReadError::OutOfMemory => CV_NO_MEMORY,
            ReadError::BadOption { .. } => CV_BAD_ARGUMENT,
            _ => CV_BAD_FILE,
        };
        fail(status, format_args!("{name}: {error}"))
    })?;
    let messages = data.notices.iter().map(ToString::to_string).collect();
    let mut table = CvTable { data, vectors: Vec::new(), messages };
    table.vectors.try_reserve_exact(table.data.columns.len())?;
    for column in &mut table.data.columns {
        table.vectors.push(column.values.take().map_or(Ok(ptr::null_mut()), CvVec::create)?);
    }
    Ok(table)
}

/// Reads a table of text, guessing how it was saved. `options` are those of `cv_new`.
///
/// Each of the `count` `settings` overrides a guess: `separator=` comma, semicolon, tab, whitespace, none or one
/// character; `decimal=` point or comma; `encoding=` a name; `skip=` a number of lines; `header=`, `row_names=` and
/// `quotes=` true or false; and, as often as need be, `missing=` a cell and `text=` a column's name. With `strict=true`
/// a column of numbers that has other cells too is an error, rather than text. With `fill=true` a row with too few
/// fields is padded with empty ones, rather than an error. Each `select=` names a column to keep; the table then has
/// only those, in that order. Show the user the table's notices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_table_read(
    path: *const c_char,
    options: u32,
    settings: *const *const c_char,
    count: usize,
    out: *mut *mut CvTable,
) -> CvStatus {
    // SAFETY: the header's rules.
    guard(|| unsafe {
        let (path, out) = (string(path, "path")?, output(out, "out")?);
        let mut options =
            ReadOptions::new().storage(storage_options(options)?).keep_text(true).pack_text(true);
        for &setting in array(settings, count, "settings")? {
            let setting = string(setting, "settings[i]")?;
            let refusal = || fail(CV_BAD_ARGUMENT, format_args!("the setting {setting:?} cannot be used"));
            options = with_setting(options, setting).ok_or_else(refusal)?;
        }
        out.write(Box::into_raw(Box::new(read(path, &options)?)));
        Ok(())
    })
}

/// Frees the table and gives up its references. No other use of it may overlap this.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_table_free(table: *mut CvTable) -> CvStatus {
    // SAFETY: the header's rules; `cv_table_read` made the box.
    guard(|| non_null(table, "table").map(|table| drop(unsafe { Box::from_raw(table.as_ptr()) })))
}

/// # Safety
///
/// The header's rules hold for `table` and `out`.
pub unsafe fn report<T>(
    table: *const CvTable,
    out: *mut T,
    query: impl FnOnce(&CvTable) -> Outcome<T>,
) -> CvStatus {
    guard(|| {
        // SAFETY: the caller's promise.
        let (table, out) = unsafe { (non_null(table, "table")?.as_ref(), output(out, "out")?) };
        out.write(query(table)?);
        Ok(())
    })
}

pub fn at<T>(items: &[T], index: usize) -> Outcome<&T> {
    check_index(index, items.len()).map(|()| &items[index])
}

/// The number of rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_table_rows(table: *const CvTable, out: *mut usize) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe { report(table, out, |table| Ok(table.data.rows)) }
}

/// The number of columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_table_columns(table: *const CvTable, out: *mut usize) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe { report(table, out, |table| Ok(table.vectors.len())) }
}

/// The number of lines that were passed over: titles, blank rows, comments, units, footers and the like.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_table_passed_over(table: *const CvTable, out: *mut usize) -> CvStatus {
    let lines =
        |data: &Dataset| data.format.skip as usize + data.blank_rows + data.comment_rows + data.other_rows;
    // SAFETY: the header's rules.
    unsafe { report(table, out, |table| Ok(lines(&table.data))) }
}

/// The name of a column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_table_name(table: *const CvTable, column: usize, out: *mut CvText) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe { report(table, out, |table| Ok(CvText::of(Some(&at(&table.data.columns, column)?.name)))) }
}

/// A new reference to a numeric column, in which a missing value has the bits of R's NA, or null for a column of
/// text. The table holds a reference too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_table_vector(
    table: *const CvTable,
    column: usize,
    out: *mut *mut CvVec,
) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe {
        report(table, out, |table| match *at(&table.vectors, column)? {
            vec if vec.is_null() => Ok(vec),
            vec => CvVec::retain(vec).map(|()| vec),
        })
    }
}

/// A cell of a column of text. A numeric column has none. Cells that repeat mostly have the same `start`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_table_text(
    table: *const CvTable,
    column: usize,
    row: usize,
    out: *mut CvText,
) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe {
        report(table, out, |CvTable { data, .. }| {
            let cells = at(&data.columns, column)?.packed_text.as_ref();
            check_index(row, data.rows).map(|()| CvText::of(cells.and_then(|cells| cells.get(row))))
        })
    }
}

/// Whether a cell of a column of text is `NA` without quotes, which is how R writes missing text. `cv_table_text`
/// gives `NA` for that and for the word `"NA"` alike. It is false in a numeric column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_table_text_is_missing(
    table: *const CvTable,
    column: usize,
    row: usize,
    out: *mut bool,
) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe {
        report(table, out, |CvTable { data, .. }| {
            let cells = at(&data.columns, column)?.packed_text.as_ref();
            check_index(row, data.rows).map(|()| cells.is_some_and(|cells| cells.is_missing(row)))
        })
    }
}

/// The name of a row, if the file has row names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cv_table_row_name(table: *const CvTable, row: usize, out: *mut CvText) -> CvStatus {
    // SAFETY: the header's rules.
    unsafe {
        report(table, out, |CvTable { data, .. }| {
            check_index(row, data.rows)
                .map(|()| CvText::of(data.row_names.as_ref().map(|names| &*names[row])))
        })
    }
}
