//! `compact-vec inspect`: its arguments, and the reading of the file.

use std::fs::File;
use std::hint::black_box;
use std::io::{self, Read};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use compact_vec::Options;
use compact_vec::text::{Dataset, Decimal, ReadError, ReadOptions, Separator};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::escape::escaped;
use crate::{Output, json, summary};

#[derive(clap::Args)]
pub struct Arguments {
    /// A table of text, plain or gzipped; - for standard input
    file: PathBuf,
    /// Keep values that fit no scheme in a table, up to one distinct for 16 values
    #[arg(long)]
    outliers: bool,
    /// Store each column in the fewest whole bytes: codes of 1 or 2 bytes where they will do, and outliers
    #[arg(long)]
    smallest: bool,
    /// As --smallest, with codes of any number of bits, and blocks where they save more
    #[arg(long)]
    packed: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Refuse a file in which columns of numbers have other cells, instead of reading those columns as text
    #[arg(long)]
    strict: bool,
    /// Pad rows that have too few fields with missing values, instead of refusing the file
    #[arg(long)]
    fill: bool,
    /// comma, semicolon, tab, whitespace, none, or one character
    #[arg(long, help_heading = OVERRIDES)]
    separator: Option<Separator>,
    /// The decimal mark: point or comma
    #[arg(long, help_heading = OVERRIDES, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// utf-8, utf-16le, windows-1252, shift_jis and so on
    #[arg(long, help_heading = OVERRIDES)]
    encoding: Option<String>,
    /// The number of lines above the header, or above the first row
    #[arg(long, help_heading = OVERRIDES, value_name = "LINES")]
    skip: Option<u64>,
    /// The table has a header
    #[arg(long, help_heading = OVERRIDES, conflicts_with = "no_header")]
    header: bool,
    /// The table has no header
    #[arg(long, help_heading = OVERRIDES)]
    no_header: bool,
    /// Each row begins with its name
    #[arg(long, help_heading = OVERRIDES, conflicts_with = "no_row_names")]
    row_names: bool,
    /// The first field of a row is data, even under a header that is one name short
    #[arg(long, help_heading = OVERRIDES)]
    no_row_names: bool,
    /// Quotes enclose fields, even where they seem to be stray ones
    #[arg(long, help_heading = OVERRIDES, conflicts_with = "no_quotes")]
    quotes: bool,
    /// Quotes are characters like any other
    #[arg(long, help_heading = OVERRIDES)]
    no_quotes: bool,
    /// A further cell that means a missing value; may be repeated
    #[arg(long, help_heading = OVERRIDES, value_name = "CELL", allow_hyphen_values = true)]
    missing: Vec<String>,
    /// A column to skip as text; may be repeated
    #[arg(long, help_heading = OVERRIDES, value_name = "COLUMN")]
    text: Vec<String>,
}

/// The most memory that a column takes in a report, besides its name.
const REPORT_BYTES: usize = 1536;

/// The most memory that finding the smallest size of a column takes.
const SURVEY_BYTES: usize = 6 << 20;

const OVERRIDES: &str = "Overriding a guess";

impl Arguments {
    fn options(&self) -> ReadOptions {
        let either = |yes: bool, no: bool| (yes || no).then_some(yes);
        let storage = match (self.packed, self.smallest) {
            (true, _) => Options::packed(),
            (_, true) => Options::smallest(),
            _ => Options::new().outliers(self.outliers),
        };
        let options = ReadOptions::new().storage(storage).strict(self.strict).fill(self.fill);
        let options = self.separator.into_iter().fold(options, ReadOptions::separator);
        let options = self.decimal.into_iter().fold(options, ReadOptions::decimal);
        let options = self.encoding.iter().fold(options, ReadOptions::encoding);
        let options = self.skip.into_iter().fold(options, ReadOptions::skip);
        let options = either(self.header, self.no_header).into_iter().fold(options, ReadOptions::header);
        let options =
            either(self.row_names, self.no_row_names).into_iter().fold(options, ReadOptions::row_names);
        let options = either(self.quotes, self.no_quotes).into_iter().fold(options, ReadOptions::quotes);
        let options = self.missing.iter().fold(options, ReadOptions::missing);
        self.text.iter().fold(options, ReadOptions::text)
    }

    fn is_stdin(&self) -> bool {
        self.file.as_os_str() == "-"
    }
}

/// Shows a bar on a terminal, once the read has lasted long enough for one to be of use.
struct Progress<R> {
    input: R,
    bar: ProgressBar,
    show_at: Option<Instant>,
}

impl<R> Progress<R> {
    fn new(input: R, len: Option<u64>) -> Progress<R> {
        let template =
            if len.is_some() { "{wide_bar} {bytes}/{total_bytes}, {eta} left" } else { "{spinner} {bytes}" };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        let bar = ProgressBar::with_draw_target(len, ProgressDrawTarget::hidden()).with_style(style);
        Progress { input, bar, show_at: Some(Instant::now() + Duration::from_millis(500)) }
    }
}

impl<R: Read> Read for Progress<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.show_at.take_if(|time| *time <= Instant::now()).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.input.read(buffer).inspect(|&count| self.bar.inc(count as u64))
    }
}

impl<R> Drop for Progress<R> {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

fn read(arguments: &Arguments) -> Result<Dataset, ReadError> {
    if arguments.is_stdin() {
        return arguments.options().read(Progress::new(io::stdin().lock(), None));
    }
    let file = File::open(&arguments.file)?;
    let len = Some(file.metadata()?.len()).filter(|&len| len > 0);
    arguments.options().read(Progress::new(file, len))
}

fn hint(error: &ReadError) -> &'static str {
    match error {
        ReadError::Ambiguous { .. } => "\nhint: give --decimal point or --decimal comma",
        ReadError::BadCell { .. } => {
            "\nhint: --missing CELL takes it as a missing value and --text COLUMN skips the column; \
             for a wrong guess there are --decimal, --skip and --header"
        }
        ReadError::FieldCount { found, expected, .. } if found < expected => {
            "\nhint: --fill pads short rows with missing values; \
             for a wrong guess there are --separator, --skip and --row-names"
        }
        ReadError::FieldCount { .. } => {
            "\nhint: for a wrong guess there are --separator, --skip and --row-names"
        }
        ReadError::StrayQuote { .. } => {
            "\nhint: --no-quotes reads each line as a row, and --quotes reads those lines as one"
        }
        ReadError::OpenQuote { .. } => "\nhint: --no-quotes reads quotes as characters like any other",
        _ => "",
    }
}

pub fn run(arguments: &Arguments) -> Result<Output, String> {
    let mut data = read(arguments).map_err(|error| {
        let path = arguments.file.to_string_lossy();
        let source = if arguments.is_stdin() { "standard input".into() } else { escaped(&path) };
        format!("{source}: {error}{}", hint(&error))
    })?;
    // Building the report would abort if its memory were refused.
    let names: usize = data.columns.iter().map(|column| column.name.len()).sum();
    black_box(&mut Vec::<u8>::new())
        .try_reserve_exact(REPORT_BYTES * data.columns.len() + 4 * names + SURVEY_BYTES)
        .map_err(|_| ReadError::OutOfMemory.to_string())?;
    let notices: String = data.notices.iter().map(|notice| format!("notice: {notice}\n")).collect();
    Ok(if arguments.json {
        Output {
            text: json::report(&mut data),
            notices: summary::passed_over(&data).unwrap_or_default() + &notices,
        }
    } else {
        Output { text: summary::report(&mut data), notices }
    })
}
