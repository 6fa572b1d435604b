//! Prints the tables of `design/performance.md`, with the peers interleaved in one run, and draws its chart.
//!
//! `cargo bench -p compact-vec-benches --bench ratios -- [SECTION...] [FOLDER] [CHART.svg]` runs the sections named,
//! or all. `FOLDER` has real columns in `.csv` files, or `.f64` files of little-endian doubles. Its
//! `columns.f64` has many, each a little-endian `u64` length and then its doubles. Its `series` has gzipped columns. With
//! `ONLY='mixed|get'` in the environment, the longer tables have only the rows whose names contain one of those.

mod analyses;
mod blocks;
mod chart;
mod compressors;
mod container;
mod elements;
mod everyday;
mod formulas;
mod indexing;
mod ints;
mod kinds;
mod making;
mod operations;
mod packed;
mod plain_decoder;
mod reader;
mod real;
mod series;
#[path = "../support/mod.rs"]
mod support;
mod timing;

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

const SECTIONS: [&str; 27] = [
    "first-use",
    "large",
    "medium",
    "cache",
    "avx2",
    "paper",
    "real",
    "chart",
    "making",
    "new-values",
    "packed",
    "block-sizes",
    "block-times",
    "indexing",
    "formulas",
    "everyday",
    "elements",
    "whole",
    "analyses",
    "plain-decoder",
    "temporaries",
    "threads",
    "compressors",
    "reader",
    "scaling",
    "int-sizes",
    "int-times",
];

fn main() -> Result<(), Box<dyn Error>> {
    // Cargo runs a benchmark in its package's folder, but paths are meant from the user's.
    let here = PathBuf::from(env::var_os("PWD").unwrap_or_default());
    let mut chart = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("performance.svg");
    let (mut sections, mut columns, mut many) = (Vec::new(), Vec::new(), Vec::new());
    let mut folders = Vec::new();
    for argument in env::args().skip(1).filter(|argument| argument != "--bench") {
        match SECTIONS.into_iter().find(|&section| section == argument) {
            Some(section) => sections.push(section),
            None if argument.ends_with(".svg") => chart = here.join(argument),
            None if here.join(&argument).is_dir() => {
                folders.push(here.join(&argument));
                columns.extend(real::columns(&here.join(&argument))?);
                many.extend(real::many_columns(&here.join(argument))?);
            }
            None => {
                return Err(format!("{argument} is no folder, and none of {}", SECTIONS.join(", ")).into());
            }
        }
    }
    let doubles = series::columns(&folders, ".f64.gz", f64::from_le_bytes)?;
    let integers = series::columns(&folders, ".i64.gz", i64::from_le_bytes)?;
    for section in if sections.is_empty() { SECTIONS.to_vec() } else { sections } {
        match section {
            "first-use" => container::first_use(),
            "large" => operations::at_size(30_000_000),
            "medium" => operations::at_size(3_000_000),
            "cache" => operations::at_size(32_000),
            "avx2" => without_avx512()?,
            "paper" => operations::paper(),
            "real" if columns.is_empty() => println!("\nGive a folder to measure real columns."),
            "real" => real::operations(&columns),
            "chart" if many.is_empty() => println!("\nGive a folder with columns.f64 to draw the chart."),
            "chart" => {
                fs::write(&chart, chart::draw(&kinds::measure(&folders, &many, &doubles, &integers)?))?;
                println!("\nThe chart is in {}.", chart.display());
            }
            "making" => {
                making::real(&many);
                making::compressing(&many);
                making::generated();
            }
            "new-values" => making::new_values(),
            "packed" => packed::compare(),
            "everyday" => everyday::compare(),
            "elements" => elements::compare(),
            "whole" => container::whole_vectors(),
            "analyses" => analyses::compare(),
            "plain-decoder" => plain_decoder::compare(),
            "temporaries" => container::temporaries(),
            "threads" => container::threads(),
            "compressors" => compressors::compare(&columns),
            "reader" => reader::compare(),
            "scaling" => container::scaling(),
            "int-sizes" | "int-times" if integers.is_empty() => {
                println!("\nGive a folder with .i64.gz files to measure integers.");
            }
            "int-sizes" => {
                ints::sizes(&integers);
                ints::beside_pco(&integers);
            }
            "block-sizes" => blocks::sizes(&doubles),
            "block-times" => blocks::times(&doubles),
            "indexing" => {
                indexing::memory(&many, &doubles);
                indexing::times();
            }
            "formulas" => {
                let distances = series::named(&integers, "flights__distance");
                formulas::compare(distances.zip(series::named(&doubles, "flights__air_time")));
            }
            "int-times" => ints::times(&integers),
            _ => unreachable!("{section} is listed"),
        }
    }
    Ok(())
}

/// The level is fixed for a process, so this starts another.
fn without_avx512() -> Result<(), Box<dyn Error>> {
    if compact_vec::simd_level() == "avx512" {
        let mut command = Command::new(env::current_exe()?);
        let status = command.args(["large", "cache"]).env("COMPACT_VEC_SIMD", "avx2").status()?;
        status.success().then_some(()).ok_or("the run without AVX-512 failed")?;
    }
    Ok(())
}
