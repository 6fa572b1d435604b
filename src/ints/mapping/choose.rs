//! Choosing a mapping from a sample of a column. Each mapping makes a bid, and nothing here changes the column.

use std::collections::TryReserveError;

use super::{Dictionary, Mapping, Step};
use crate::blocks::{BLOCK_LEN, MISSING, cost, try_grow, try_to_vec};
use crate::level::Level;

/// About the bytes that an entry of a dictionary takes, with its part of the hash table.
const ENTRY_BYTES: f64 = 24.0;

/// A dictionary is chosen only if it is expected to have at most this many entries, so that it stays in cache.
const MOST_EXPECTED_ENTRIES: f64 = 65_536.0;

/// A mapping, and what is expected of it over the whole column.
pub(in crate::ints) struct Choice {
    pub mapping: Mapping,
    pub entries: usize,
    pub bytes: f64,
}

/// Some whole blocks of a column, evenly spread.
pub(in crate::ints) struct Sample {
    values: Vec<i64>,
    /// How many times longer the column is.
    scale: f64,
}

impl Sample {
    /// Of a column of `len` values. `read` fills a slice with those from an index on.
    pub fn new(len: usize, read: &dyn Fn(usize, &mut [i64])) -> Result<Sample, TryReserveError> {
        let (blocks, mut values) = (len.div_ceil(BLOCK_LEN), Vec::new());
        let count = (blocks / 32).clamp(4, 64).min(blocks);
        values.try_reserve_exact(len.min(count * BLOCK_LEN))?;
        for index in 0..count {
            let (start, done) = ((2 * index + 1) * blocks / (2 * count) * BLOCK_LEN, values.len());
            values.resize(done + BLOCK_LEN.min(len - start), 0);
            read(start, &mut values[done..]);
        }
        Ok(Sample { scale: len as f64 / values.len().max(1) as f64, values })
    }

    /// The bytes that the column would take if its blocks held the values as they are.
    pub fn plain_bytes(&self) -> f64 {
        self.values.chunks(BLOCK_LEN).map(|block| cost(Level::current(), block)).sum::<usize>() as f64
            * self.scale
    }

    /// The best mapping. One that is slower to read must save enough to be worth it.
    pub fn choose(&self) -> Result<Choice, TryReserveError> {
        let mut best = Choice { mapping: Mapping::Plain, entries: 0, bytes: self.plain_bytes() };
        for step in self.likely_steps().into_iter().flatten() {
            let mut mapping = Mapping::Stepped { step, strays: Vec::new() };
            let bytes = self.bytes_under(&mut mapping)?;
            let entries = (mapping.entries().len() as f64 * self.scale) as usize;
            let bytes = bytes + (entries * size_of::<i64>()) as f64;
            if mapping.entries().len() <= self.values.len() / 128 && bytes < best.bytes * 0.95 {
                best = Choice { mapping: Mapping::Stepped { step, strays: Vec::new() }, entries, bytes };
            }
        }
        Ok(self.dictionary(best.bytes * 0.8)?.unwrap_or(best))
    }

    /// The bytes that the column's blocks would take under `mapping`.
    fn bytes_under(&self, mapping: &mut Mapping) -> Result<f64, TryReserveError> {
        let (mut bytes, buffer) = (0, &mut [0; BLOCK_LEN]);
        for block in self.values.chunks(BLOCK_LEN) {
            bytes += cost(Level::current(), mapping.numbers(block, buffer)?);
        }
        Ok(bytes as f64 * self.scale)
    }

    /// The median and the least of the steps that small groups of values have. A few strays spoil only a few groups.
    fn likely_steps(&self) -> [Option<Step>; 2] {
        const GROUPS: usize = 15;
        let stride = (self.values.len() / 16).max(1) | 1;
        let mut steps: [(u64, i64); GROUPS] = std::array::from_fn(|group| {
            let values = self.values.iter().skip(group * stride / GROUPS).step_by(stride);
            let mut values = values.copied().filter(|&value| value != MISSING);
            let first = values.next().unwrap_or(0);
            (
                values.fold(0, |size, value| if size == 1 { 1 } else { gcd(value.abs_diff(first), size) }),
                first,
            )
        });
        steps.sort_unstable();
        // A group whose values are all the same has the size 0, and tells nothing.
        let steps = &steps[steps.partition_point(|&(size, _)| size == 0)..];
        let median = steps.get(steps.len() / 2);
        let least = steps
            .iter()
            .find(|(size, _)| *size > 1)
            .filter(|least| median.is_some_and(|median| least.0 != median.0));
        [least, median].map(|step| {
            let &(size, value) = step?;
            Some(Step::through(value, i64::try_from(size).ok().filter(|&size| size > 1)?))
        })
    }

    /// A dictionary of the sample's values, if with that the column is expected to take less than `most_bytes`.
    fn dictionary(&self, most_bytes: f64) -> Result<Option<Choice>, TryReserveError> {
        let len = self.values.len() as f64 * self.scale;
        // At two bits a value there is too little to gain.
        if most_bytes < len / 4.0 {
            return Ok(None);
        }
        let most_entries = (most_bytes / ENTRY_BYTES).min(MOST_EXPECTED_ENTRIES);
        let Some((mut entries, expected)) = self.distinct(most_entries)? else { return Ok(None) };
        // In rising order, values that are near each other have numbers that are near each other.
        entries.sort_unstable();
        let extra_bits = (expected / entries.len().max(1) as f64).max(1.0).log2();
        let mut mapping = Mapping::Listed(Dictionary::new(entries)?);
        let bytes = self.bytes_under(&mut mapping)? + len * extra_bits / 8.0 + expected * ENTRY_BYTES;
        Ok((bytes < most_bytes).then_some(Choice { mapping, entries: expected as usize, bytes }))
    }

    /// The sample's distinct values, and how many the column is expected to have, unless that is more than `most`.
    fn distinct(&self, most: f64) -> Result<Option<(Vec<i64>, f64)>, TryReserveError> {
        // For each distinct value: the last block that had it, and how many have had it.
        let (mut found, mut sightings) = (Dictionary::new(Vec::new())?, Vec::<(u8, u8)>::new());
        for (block, values) in (0..).zip(self.values.chunks(BLOCK_LEN)) {
            for &value in values.iter().filter(|&&value| value != MISSING) {
                if let Some(index) = found.find(value) {
                    let (last, count) = &mut sightings[index as usize];
                    (*last, *count) = (block, *count + u8::from(*last != block));
                } else {
                    found.add(value)?;
                    try_grow(&mut sightings, 1)?;
                    sightings.push((block, 1));
                }
            }
            if sightings.len() as f64 > most {
                return Ok(None);
            }
        }
        // This is the estimator known as Chao2: the more values were seen in only one block, the more were not seen.
        let [once, twice] =
            [1, 2].map(|times| sightings.iter().filter(|(_, count)| *count == times).count() as f64);
        let expected =
            sightings.len() as f64 + (once * once / (2.0 * twice + 1.0)).min(once * (self.scale - 1.0));
        Ok(if expected <= most { Some((try_to_vec(found.entries())?, expected)) } else { None })
    }
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
