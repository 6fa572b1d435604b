//! Interleaved timing, and tables of the results.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 9;

/// The median seconds that each of `count` contenders takes. Each round runs them all, starting with a different one.
pub fn medians(count: usize, run: impl FnMut(usize) -> f64) -> Vec<f64> {
    medians_of(ROUNDS, count, run)
}

/// As [`medians`], in three rounds. It is for tables whose many rows are averaged.
pub fn quick_medians(count: usize, run: impl FnMut(usize) -> f64) -> Vec<f64> {
    medians_of(3, count, run)
}

fn medians_of(rounds: usize, count: usize, mut run: impl FnMut(usize) -> f64) -> Vec<f64> {
    let mut times = vec![Vec::new(); count];
    for round in 0..rounds {
        for contender in (0..count).map(|turn| (turn + round) % count) {
            times[contender].push(run(contender));
        }
    }
    times.iter_mut().map(|times| *times.select_nth_unstable_by(rounds / 2, f64::total_cmp).1).collect()
}

/// The seconds that one call of `work` takes, not counting the dropping of its result.
pub fn once<R>(work: impl FnOnce() -> R) -> f64 {
    let start = Instant::now();
    let result = black_box(work());
    let seconds = start.elapsed().as_secs_f64();
    drop(result);
    seconds
}

/// The seconds that `work` and the dropping of its result take, just after a call that has brought its data into cache.
pub fn warm<R>(mut work: impl FnMut() -> R) -> f64 {
    drop(black_box(work()));
    once(|| drop(black_box(work())))
}

/// The seconds that `work` takes in a steady state: the mean of as many calls as fill a few milliseconds.
pub fn steady<R>(mut work: impl FnMut() -> R) -> f64 {
    let mut calls = 1;
    loop {
        let seconds = once(|| (0..calls).for_each(|_| drop(black_box(work()))));
        if seconds > Duration::from_millis(4).as_secs_f64() {
            return seconds / f64::from(calls);
        }
        calls *= 2;
    }
}

/// The median seconds of a peer and of ours, each of which times itself.
pub fn pair(mut peer: impl FnMut() -> f64, mut ours: impl FnMut() -> f64) -> [f64; 2] {
    let times = medians(2, |contender| if contender == 0 { peer() } else { ours() });
    [times[0], times[1]]
}

/// Starts a Markdown table.
pub fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

/// Prints a row of figures to two decimals.
pub fn row(name: &str, figures: &[f64]) {
    let cells: Vec<String> = figures.iter().map(|figure| format!("{figure:.2}")).collect();
    println!("| {name} | {} |", cells.join(" | "));
}

/// Starts a table of [`cost_row`]s.
pub fn cost_heading(title: &str, unit: &str) {
    heading(title, &["Work", &format!("`Vec<f64>`, {unit}"), &format!("`CompactVec`, {unit}"), "Ratio"]);
}

/// Prints the nanoseconds that a peer and ours take for each of `count` things, and their ratio.
pub fn cost_row(name: &str, count: usize, [peer, ours]: [f64; 2]) {
    row(name, &[peer * 1e9 / count as f64, ours * 1e9 / count as f64, ours / peer]);
}

/// Whether the user wants the row `name`: all do, unless `ONLY` lists pieces of names, between `|`.
pub fn is_wanted(name: &str) -> bool {
    std::env::var("ONLY").map_or(true, |only| only.split('|').any(|piece| name.contains(piece)))
}

/// A table's rows about one kind of data.
pub struct Rows(pub String);

impl Rows {
    /// Times `count` things as a peer does them and as we do. Each closure times itself.
    pub fn self_timed(&self, work: &str, count: usize, peer: impl FnMut() -> f64, ours: impl FnMut() -> f64) {
        let name = format!("{}: {work}", self.0);
        if is_wanted(&name) {
            cost_row(&name, count, pair(peer, ours));
        }
    }

    pub fn timed<A, B>(
        &self,
        work: &str,
        count: usize,
        mut peer: impl FnMut() -> A,
        mut ours: impl FnMut() -> B,
    ) {
        self.self_timed(work, count, || once(&mut peer), || once(&mut ours));
    }
}
