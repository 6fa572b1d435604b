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

/// Defines the kinds, each with its documentation, its name, and the words that follow the quoted text.
macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident, $name:literal, $words:literal;)*) => {
        /// What a [`Notice`] is about.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum NoticeKind {
            $($(#[$doc])* $kind,)*
        }

        /// The name and the words of each kind, in order.
        const TEXTS: &[(&str, &str)] = &[$(($name, $words)),*];
    };
}

kinds! {
    /// Lines above the table were passed over. The last of them is quoted.
    Title, "title", "is above the table, and is passed over";
    /// The header could also be a row of data.
    DoubtfulHeader, "doubtful_header", "is read as the header, but could be data; the option `header` settles it";
    /// The first row could also be a header.
    DoubtfulRow, "doubtful_row", "is read as data, but could be the header; the option `header` settles it";
    /// The header is one name short, and the first field of each row was read as its name.
    RowNames, "row_names",
        "is a header one name short, so each row's first field is read as its name and the names go to the other \
         fields; the option `row_names` settles it";
    /// The header has too few names, and they went to the first columns.
    ShortHeader, "short_header",
        "is a header short of names, so they go to the first columns and the others are named by position";
    /// Lines between the header and the data were passed over.
    Units, "units", "is under the header, and is passed over as units";
    /// Ruled lines were passed over.
    RuledLine, "ruled_line", "is a ruled line, and is passed over";
    /// Comments among the rows were passed over.
    Comment, "comment", "is a comment, and is passed over";
    /// Lines that repeat the header were passed over.
    RepeatedHeader, "repeated_header", "repeats the head of the table, and is passed over";
    /// Blank lines among the rows of a lone column were passed over.
    BlankLine, "blank_line", "is a blank line, and is passed over rather than read as a missing value";
    /// Lines below the table were passed over.
    Footer, "footer", "is below the table, and is passed over";
    /// The last row looks like one of totals, and was read as data.
    TotalRow, "total_row", "is read as a row like the others, but seems to sum them up";
    /// A field goes on after its closing quote, and was read as text with its quotes.
    StrayQuote, "stray_quote", "goes on after its closing quote, and is read as text, quotes and all";
    /// A quoted field has lines that look like rows.
    QuotedRows, "quoted_rows",
        "is read as one row, though its quotes enclose lines that look like rows; the option `quotes` settles it";
    /// A column has both numbers and text, and was read as text. Its first text is quoted.
    MixedColumn, "mixed_column", "is not a number, so the column is read as text";
    /// A marker such as `?` or `-` among numbers was read as a missing value.
    MissingMarker, "missing_marker", "is read as a missing value";
    /// A column has whole numbers that a double cannot hold, and they were rounded.
    Rounded, "rounded",
        "is a whole number that a double cannot hold, and is rounded; the option `text` keeps its digits";
    /// A column was read with a decimal comma that its own cells hardly show.
    DecimalComma, "decimal_comma",
        "is read with the comma as decimal mark, on little evidence; the option `decimal` settles it";
    /// The same for a decimal point, in a file with semicolons.
    DecimalPoint, "decimal_point",
        "is read with the point as decimal mark, on little evidence; the option `decimal` settles it";
    /// Stands for the notices of one kind past the first 20. Its text is the name of that kind.
    More, "more", "";
    /// A column has numbers too large for a double, such as the code `12E345`, and they were read as infinite.
    Overflow, "overflow", "is too large for a double, and is read as infinite; the option `text` keeps its digits";
    /// The file was read as one column under a header, but could be several columns under a title.
    DoubtfulSeparator, "doubtful_separator",
        "is read as the header of one column, but could be a title over several; the options `separator` and `skip` \
         settle it";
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
