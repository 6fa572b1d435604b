//! The `compact-vec` command.

mod design;
mod escape;
mod inspect;
mod json;
mod sizes;
mod summary;
mod table;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

/// Shows what holding numbers in a CompactVec would save, and designs schemes for it.
#[derive(Parser)]
#[command(name = "compact-vec", version)]
enum Command {
    /// Reads a data file and shows, for each column, whether it stays compact and the memory it takes
    Inspect(inspect::Arguments),
    /// Finds the smallest table for number forms such as 'ddd.ddd'
    Design(design::Arguments),
}

/// What a command prints.
struct Output {
    text: String,
    /// For standard error.
    notices: String,
}

fn main() -> ExitCode {
    let output = match Command::parse() {
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Design(arguments) => design::run(&arguments),
    };
    match output.and_then(print) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            let _ = writeln!(io::stderr(), "error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn print(output: Output) -> Result<(), String> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(output.text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
        Err(error) => return Err(format!("cannot write the output: {error}")),
        Ok(()) => _ = io::stderr().write_all(output.notices.as_bytes()),
    }
    Ok(())
}
