//! How to read a file.

use std::fs::File;
use std::io::{Cursor, Read, Seek};
use std::path::Path;

use super::fields::Syntax;
use super::read::read;
use super::{Dataset, Decimal, ReadError, Separator};
use crate::Options;

/// How to read a file. Whatever is not set is guessed.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(super) storage: Options,
    pub(super) encoding: Option<String>,
    pub(super) separator: Option<Separator>,
    pub(super) decimal: Option<Decimal>,
    pub(super) skip: Option<u64>,
    pub(super) header: Option<bool>,
    pub(super) row_names: Option<bool>,
    pub(super) missing: Vec<String>,
    pub(super) text: Vec<String>,
    pub(super) select: Vec<String>,
    pub(super) quotes: Option<bool>,
    pub(super) fill: bool,
    pub(super) keep_text: bool,
    pub(super) pack_text: bool,
    pub(super) strict: bool,
}

impl ReadOptions {
    /// Options that guess everything.
    ///
    /// ```
    /// let data = compact_vec::text::ReadOptions::new().read("x,y\n1,2\n".as_bytes())?;
    /// assert_eq!((data.rows, data.columns.len()), (1, 2));
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn new() -> ReadOptions {
        ReadOptions::default()
    }

    /// The options of each column's vector. Under [`Options::smallest`] or [`Options::packed`], each column's codes are
    /// chosen again once it is whole.
    ///
    /// ```
    /// use compact_vec::{Options, text::ReadOptions};
    ///
    /// let data = ReadOptions::new().storage(Options::packed()).read("wet\n0\n1\n1\n0\n".as_bytes())?;
    /// assert_eq!(data.columns[0].values.as_ref().unwrap().bits(), 1);
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn storage(self, storage: Options) -> ReadOptions {
        ReadOptions { storage, ..self }
    }

    /// The encoding, by any of its names on the web, such as `latin2` or `shift_jis`. A byte-order mark comes first.
    ///
    /// ```
    /// let data = compact_vec::text::ReadOptions::new().encoding("latin2").read(&b"\xB3\xB1ka\n1.5\n"[..])?;
    /// assert_eq!(data.columns[0].name, "łąka");
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn encoding(self, name: impl Into<String>) -> ReadOptions {
        ReadOptions { encoding: Some(name.into()), ..self }
    }

    /// What separates fields.
    ///
    /// ```
    /// use compact_vec::text::{ReadOptions, Separator};
    ///
    /// let data = ReadOptions::new().separator(Separator::Byte(b':')).read("x:y\n1:2\n".as_bytes())?;
    /// assert_eq!(data.columns.len(), 2);
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn separator(self, separator: Separator) -> ReadOptions {
        ReadOptions { separator: Some(separator), ..self }
    }

    /// The decimal mark of every column.
    ///
    /// ```
    /// use compact_vec::text::{Decimal, ReadOptions};
    ///
    /// let data = ReadOptions::new().decimal(Decimal::Comma).read("x;y\n1,250;2\n".as_bytes())?;
    /// assert_eq!(*data.columns[0].values.as_ref().unwrap(), [1.25]);
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn decimal(self, decimal: Decimal) -> ReadOptions {
        ReadOptions { decimal: Some(decimal), ..self }
    }

    /// The number of lines above the header, or above the first row if there is no header.
    ///
    /// ```
    /// let data = compact_vec::text::ReadOptions::new().skip(1).read("9,9\nx,y\n1,2\n".as_bytes())?;
    /// assert_eq!((data.rows, data.columns[0].name.as_str()), (1, "x"));
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn skip(self, lines: u64) -> ReadOptions {
        ReadOptions { skip: Some(lines), ..self }
    }

    /// Whether a header names the columns.
    ///
    /// ```
    /// let data = compact_vec::text::ReadOptions::new().header(true).read("5,7\n4,8\n".as_bytes())?;
    /// assert_eq!(data.columns[0].name, "5");
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn header(self, header: bool) -> ReadOptions {
        ReadOptions { header: Some(header), ..self }
    }

    /// Whether each row begins with its name, which is then not a column.
    ///
    /// ```
    /// let data = compact_vec::text::ReadOptions::new().row_names(true).read("city,temp\nOslo,3.5\n".as_bytes())?;
    /// assert_eq!(data.columns[0].name, "temp");
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn row_names(self, row_names: bool) -> ReadOptions {
        ReadOptions { row_names: Some(row_names), ..self }
    }

    /// Whether quotes enclose fields. If not, they are characters like any other. Unless this is set they do, but a
    /// quote that seems to be a stray one, and would make one row of several, is an error.
    ///
    /// ```
    /// let data = compact_vec::text::ReadOptions::new().quotes(false).read("mark,x\n\",1\n\",2\n".as_bytes())?;
    /// assert_eq!(data.rows, 2);
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn quotes(self, quotes: bool) -> ReadOptions {
        ReadOptions { quotes: Some(quotes), ..self }
    }

    /// Whether a row with too few fields is padded at its end with empty ones. Off by default: such a row is an error.
    ///
    /// ```
    /// let data = compact_vec::text::ReadOptions::new().fill(true).read("x,y\n1,2\n3\n5,6\n".as_bytes())?;
    /// assert_eq!(data.columns[1].values.as_ref().unwrap().count_nan(), 1);
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn fill(self, fill: bool) -> ReadOptions {
        ReadOptions { fill, ..self }
    }

    /// Adds a cell that means a missing value, such as `ND` or `-999`. An empty cell, and `NA`, `N/A`, `null` and
    /// `#N/A` in any case, always do. Among numbers so do markers such as `?` and `-`, with a notice.
    ///
    /// ```
    /// let data = compact_vec::text::ReadOptions::new().missing("-999").read("x\n1.5\n-999\n".as_bytes())?;
    /// assert_eq!(data.columns[0].values.as_ref().unwrap().min(), Some(1.5));
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn missing(mut self, cell: impl Into<String>) -> ReadOptions {
        self.missing.push(cell.into());
        self
    }

    /// Adds a column, by name, that is text however many of its cells are numbers.
    ///
    /// ```
    /// let data = compact_vec::text::ReadOptions::new().text("zip").read("zip,x\n02134,1.5\n".as_bytes())?;
    /// assert!(data.columns[0].values.is_none());
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn text(mut self, column: impl Into<String>) -> ReadOptions {
        self.text.push(column.into());
        self
    }

    /// Adds a column, by name, to those to keep, which come in the order of these calls. By default all are kept.
    ///
    /// ```
    /// let data = compact_vec::text::ReadOptions::new().select("z").select("x").read("x,y,z\n1,2,3\n".as_bytes())?;
    /// assert!(data.columns.iter().map(|column| &column.name).eq(["z", "x"]));
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn select(mut self, column: impl Into<String>) -> ReadOptions {
        self.select.push(column.into());
        self
    }

    /// Whether to keep the cells of the columns that are not numeric. Off by default.
    ///
    /// ```
    /// let data = compact_vec::text::ReadOptions::new().keep_text(true).read("city,temp\nOslo,3.5\n".as_bytes())?;
    /// assert_eq!(data.columns[0].text.as_deref().unwrap(), ["Oslo"]);
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn keep_text(self, keep_text: bool) -> ReadOptions {
        ReadOptions { keep_text, ..self }
    }

    /// Whether text that is kept goes to [`Column::packed_text`](super::Column::packed_text) rather than to a
    /// `String` for each cell, which takes more time and memory. Off by default.
    ///
    /// ```
    /// use compact_vec::text::ReadOptions;
    ///
    /// let data = ReadOptions::new().keep_text(true).pack_text(true).read("city,temp\nOslo,3.5\n".as_bytes())?;
    /// assert_eq!(data.columns[0].packed_text.as_ref().unwrap().get(0), Some("Oslo"));
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn pack_text(self, pack_text: bool) -> ReadOptions {
        ReadOptions { pack_text, ..self }
    }

    /// Whether a column that is at least half numbers, but has other cells too, is an error. Off by default: such a
    /// column is read as text, with a notice.
    ///
    /// ```
    /// use compact_vec::text::ReadOptions;
    ///
    /// let file = "x,y\n1,2\n16a,4\n5,6\n".as_bytes();
    /// assert!(ReadOptions::new().read(file).is_ok());
    /// assert!(ReadOptions::new().strict(true).read(file).is_err());
    /// ```
    pub fn strict(self, strict: bool) -> ReadOptions {
        ReadOptions { strict, ..self }
    }

    pub(super) fn syntax(&self, separator: Separator) -> Syntax {
        Syntax { separator, quotes: self.quotes != Some(false) }
    }

    /// Reads `input` to its end. It needs no buffering.
    ///
    /// ```
    /// let data = compact_vec::text::ReadOptions::new().read("x\n1.5\n2.5\n".as_bytes())?;
    /// assert_eq!(*data.columns[0].values.as_ref().unwrap(), [1.5, 2.5]);
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it cannot be read as a table. With [`keep_text`](Self::keep_text), also if a column turns out to be text
    /// only after the first 2,000 rows of more than 1 MiB, as its cells have gone by then.
    pub fn read(&self, mut input: impl Read) -> Result<Dataset, ReadError> {
        // A short stream is held, so that it can be read again.
        const HELD: usize = 1 << 20;
        let mut head = Vec::new();
        if self.keep_text && input.by_ref().take(HELD as u64 + 1).read_to_end(&mut head)? <= HELD {
            return self.read_twice_if_needed(Cursor::new(head));
        }
        read(&mut head.chain(input), self, &mut Vec::new())
    }

    /// Reads the file at `path`. If text is kept and a column turns out late to be text, it reads the file twice.
    ///
    /// ```no_run
    /// let data = compact_vec::text::ReadOptions::new().read_path("weather.csv.gz")?;
    /// data.notices.iter().for_each(|notice| eprintln!("{notice}"));
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it cannot be read as a table. A pipe is read as by [`read`](Self::read).
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Dataset, ReadError> {
        let file = File::open(path)?;
        if file.metadata()?.is_file() { self.read_twice_if_needed(file) } else { self.read(file) }
    }

    fn read_twice_if_needed(&self, mut input: impl Read + Seek) -> Result<Dataset, ReadError> {
        let mut late_text = Vec::new();
        match read(&mut input, self, &mut late_text) {
            Err(_) if !late_text.is_empty() => input.rewind()?,
            result => return result,
        }
        read(&mut input, self, &mut late_text)
    }
}
