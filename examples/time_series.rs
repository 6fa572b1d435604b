//! A small store of time series. It appends readings, corrects some, answers queries on a range of time, and drops what is old.
//!
//! The same store is kept in `Vec`s beside it, to check every answer and to compare the memory.

use std::ops::Range;

use compact_vec::{PackedInts, PackedVec};

const DAY: i64 = 86_400_000_000;

/// One sensor's readings, each with its time in microseconds. The times rise.
#[derive(Default)]
struct Series {
    times: PackedInts<i64>,
    readings: PackedVec,
}

impl Series {
    fn append(&mut self, time: i64, reading: f64) {
        self.times.push(time);
        self.readings.push(reading);
    }

    /// The index of the first reading at or after `time`.
    fn index_of(&self, time: i64) -> usize {
        self.times.partition_point(|&other| other < time)
    }

    fn correct(&mut self, time: i64, reading: f64) {
        let index = self.index_of(time);
        self.readings.set(index, reading);
    }

    /// The mean and the greatest of the readings in a range of time.
    fn summary(&self, times: Range<i64>) -> (f64, Option<f64>) {
        let readings = self.readings.view(self.index_of(times.start)..self.index_of(times.end));
        (readings.sum() / readings.len() as f64, readings.max())
    }

    fn drop_before(&mut self, time: i64) {
        let count = self.index_of(time);
        self.times.drop_front(count);
        self.readings.drain(..count);
    }
}

fn main() {
    let (mut series, mut plain) = (Series::default(), Vec::<(i64, f64)>::new());
    let (start, mut state, mut hundredths) = (1_767_225_600_000_000, 1u64, 2000);
    let mut random = |count: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 33) % count) as i64
    };
    for day in 0..20 {
        // A reading comes about each second, and the temperature wanders.
        for second in 0..86_400 {
            hundredths += random(7) - 3;
            let (time, reading) =
                (start + day * DAY + second * 1_000_000 + random(200), hundredths as f64 / 100.0);
            series.append(time, reading);
            plain.push((time, reading));
        }
        for _ in 0..20 {
            let index = random(plain.len() as u64) as usize;
            plain[index].1 = -99.99;
            series.correct(plain[index].0, -99.99);
        }
        // Two weeks are kept.
        let oldest = start + (day - 13) * DAY;
        series.drop_before(oldest);
        plain.retain(|&(time, _)| time >= oldest);
    }

    let last_day = start + 19 * DAY..start + 20 * DAY;
    let expected: Vec<f64> =
        plain.iter().filter(|(time, _)| last_day.contains(time)).map(|&(_, reading)| reading).collect();
    let (mean, greatest) = series.summary(last_day);
    assert_eq!(
        (mean, greatest),
        (expected.iter().sum::<f64>() / expected.len() as f64, expected.into_iter().reduce(f64::max))
    );
    assert!(series.times.iter().zip(&series.readings).eq(plain.iter().copied()));
    println!("{} readings are kept. On the last day their mean was {mean:.2}.", plain.len());
    for (name, bytes) in
        [("times", series.times.memory().resident), ("readings", series.readings.memory().resident)]
    {
        println!("{name:<9}{:>6} KiB, where a Vec takes {} KiB", bytes >> 10, (8 * plain.len()) >> 10);
        assert!(bytes < 2 * plain.len());
    }
}
