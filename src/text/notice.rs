//! What the reader decided that could surprise.

use std::fmt;

use super::bytes::decode;

/// The most characters of a line or cell that are quoted.
const QUOTED: usize = 60;

/// The most notices of one kind that are listed.
pub(super) const LISTED: usize = 20;

/// Something that the reader decided, and that could surprise. It prints as one line.
///
/// ```
/// use compact_vec::text::{NoticeKind, ReadOptions};
///
/// let data = ReadOptions::new().read("team,seed\nOwls,1\nRams,16a\nEels,8\n".as_bytes())?;
/// let notice = &data.notices[0];
/// assert_eq!((notice.kind, notice.line, &notice.text[..]), (NoticeKind::MixedColumn, 3, "16a"));
/// # Ok::<(), compact_vec::text::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// What was decided.
    pub kind: NoticeKind,
    /// The first line that it concerns, counting from 1.
    pub line: u64,
    /// The position in the file, counting from 1, and the name of the column, if it concerns one.
    pub column: Option<(usize, String)>,
    /// That line or cell, cut short if it is long.
    pub text: String,
    /// The number of lines or cells that were treated so.
    pub count: usize,
}

/// Defines the kinds, each with its name and the words that follow the quoted text, which are also its documentation.
macro_rules! kinds {
    ($($kind:ident, $name:literal, $words:literal;)*) => {
        /// What a [`Notice`] is about.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum NoticeKind {
            $(#[doc = concat!("The notice's text ", $words, ".")] $kind,)*
        }

        /// The name and the words of each kind, in order.
        const TEXTS: &[(&str, &str)] = &[$(($name, $words)),*];
    };
}

kinds! {
    Title, "title", "is above the table, and is passed over";
    DoubtfulHeader, "doubtful_header", "is read as the header, but could be data; the option `header` settles it";
    DoubtfulRow, "doubtful_row", "is read as data, but could be the header; the option `header` settles it";
    RowNames, "row_names",
        "is a header one name short, so each row's first field is read as its name and the names go to the other \
         fields; the option `row_names` settles it";
    ShortHeader, "short_header",
        "is a header short of names, so they go to the first columns and the others are named by position";
    Units, "units", "is under the header, and is passed over as units";
    RuledLine, "ruled_line", "is a ruled line, and is passed over";
    Comment, "comment", "is a comment, and is passed over";
    RepeatedHeader, "repeated_header", "repeats the head of the table, and is passed over";
    BlankLine, "blank_line", "is a blank line, and is passed over rather than read as a missing value";
    Footer, "footer", "is below the table, and is passed over";
    TotalRow, "total_row", "is read as a row like the others, but seems to sum them up";
    StrayQuote, "stray_quote", "goes on after its closing quote, and is read as text, quotes and all";
    QuotedRows, "quoted_rows",
        "is read as one row, though its quotes enclose lines that look like rows; the option `quotes` settles it";
    MixedColumn, "mixed_column", "is not a number, so the column is read as text";
    MissingMarker, "missing_marker", "is read as a missing value";
    Rounded, "rounded",
        "is a whole number that a double cannot hold, and is rounded; the option `text` keeps its digits";
    DecimalComma, "decimal_comma",
        "is read with the comma as decimal mark, on little evidence; the option `decimal` settles it";
    DecimalPoint, "decimal_point",
        "is read with the point as decimal mark, on little evidence; the option `decimal` settles it";
    More, "more", "is the name of a kind, and this notice counts those of that kind past the first 20";
    Overflow, "overflow", "is too large for a double, and is read as infinite; the option `text` keeps its digits";
    DoubtfulSeparator, "doubtful_separator",
        "is read as the header of one column, but could be a title over several; the options `separator` and `skip` \
         settle it";
    ShortRow, "short_row", "lacks its last fields, which are often empty, and is read as if it had them empty";
}

impl NoticeKind {
    /// Its name in JSON and in C, such as `mixed_column`.
    ///
    /// ```
    /// assert_eq!(compact_vec::text::NoticeKind::MixedColumn.name(), "mixed_column");
    /// ```
    pub fn name(self) -> &'static str {
        TEXTS[self as usize].0
    }
}

impl Notice {
    pub(super) fn new(kind: NoticeKind, line: u64, text: &[u8]) -> Notice {
        Notice { kind, line, column: None, text: quoted(text), count: 1 }
    }

    /// The start of its message, such as `line 3, column 2 ("seed"): "16a"`.
    pub(super) fn subject(&self) -> String {
        let column = self.column.as_ref().map(|(position, name)| format!(", column {position} ({name:?})"));
        format!("line {}{}: {:?}", self.line, column.unwrap_or_default(), self.text)
    }
}

/// As much of a line or cell as a message quotes.
pub(super) fn quoted(text: &[u8]) -> String {
    decode(text.trim_ascii()).chars().take(QUOTED).collect()
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Notice { kind, column, text, count, .. } = self;
        if *kind == NoticeKind::More {
            return write!(f, "and {count} more of the kind `{text}`");
        }
        write!(f, "{} {}", self.subject(), TEXTS[*kind as usize].1)?;
        match (count, column) {
            (1, Some(_)) => f.write_str(" (1 cell)"),
            (_, Some(_)) => write!(f, " ({count} cells)"),
            (1, None) => Ok(()),
            (_, None) => write!(f, " ({count} lines)"),
        }
    }
}

/// The notices of a read, bounded in number.
#[derive(Default)]
pub(super) struct Notices(Vec<Notice>);

impl Notices {
    /// Counts a line. One notice stands for all the lines of a kind, and quotes the first.
    pub fn add_line(&mut self, kind: NoticeKind, line: u64, text: &[u8]) {
        match self.0.iter_mut().find(|notice| notice.kind == kind) {
            Some(notice) => notice.count += 1,
            None => self.0.push(Notice::new(kind, line, text)),
        }
    }

    pub fn add(&mut self, notice: Notice) {
        let name = notice.kind.name();
        let counts_the_rest = |more: &&mut Notice| more.kind == NoticeKind::More && more.text == name;
        if let Some(more) = self.0.iter_mut().find(counts_the_rest) {
            more.count += 1;
        } else if self.0.iter().filter(|listed| listed.kind == notice.kind).count() < LISTED {
            self.0.push(notice);
        } else {
            self.0.push(Notice::new(NoticeKind::More, notice.line, name.as_bytes()));
        }
    }

    /// In the order of the file.
    pub fn into_vec(mut self) -> Vec<Notice> {
        self.0.sort_by_key(|notice| (notice.kind == NoticeKind::More, notice.line));
        self.0
    }
}
