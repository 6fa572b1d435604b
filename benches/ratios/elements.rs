//! One value at a time: `get`, `set`, `push` and iterators.

use std::hint::black_box;

use compact_vec::CompactVec;

use crate::support::data::{Data, Shape, compact};
use crate::support::plain;
use crate::timing::{Rows, cost_heading};

const LEN: usize = 30_000_000;

pub fn compare() {
    cost_heading(&format!("One value at a time, among {LEN}"), "ns a value");
    let mut rng = fastrand::Rng::with_seed(4);
    let indices: Vec<usize> = (0..LEN / 10).map(|_| rng.usize(..LEN)).collect();
    for data in Data::typical() {
        let mut values = plain::collect(LEN, data.values(LEN, 1));
        let (rows, mut ours) = (Rows(data.name()), compact(&values, data.options()));

        let at_random = || sum_at(&indices, |index| values[index]);
        rows.timed("`get` at random", indices.len(), at_random, || {
            sum_at(&indices, |index| ours.get(index).unwrap())
        });
        if let Shape::Decimal = data.0 {
            let bare = BareCodes::new(&values);
            rows.timed("a bare array of codes at random", indices.len(), at_random, || {
                sum_at(&indices, |index| bare.get(index))
            });
        }
        let [mut theirs, mut out] = [1.0; 2].map(|one| vec![one; indices.len()]);
        rows.timed(
            "`gather_into` at random",
            indices.len(),
            || black_box(&mut theirs).iter_mut().zip(&indices).for_each(|(out, &index)| *out = values[index]),
            || ours.gather_into(&indices, &mut out),
        );
        rows.timed("`get` in order", LEN, || sum_plain_in_order(&values), || sum_in_order(&ours));
        rows.timed("`iter().sum()`", LEN, || values.iter().sum::<f64>(), || ours.iter().sum::<f64>());
        rows.timed(
            "`for` loop",
            LEN,
            || sum_in_a_loop(values.iter().copied()),
            || sum_in_a_loop(ours.iter()),
        );
        let (other_values, other) = (plain::collect(LEN, values.iter().copied()), ours.clone());
        rows.timed(
            "`iter().zip()`",
            LEN,
            || sum_of_products(values.iter().copied(), other_values.iter().copied()),
            || sum_of_products(ours.iter(), other.iter()),
        );

        let new_values = || black_box(&other_values).iter().copied();
        rows.timed(
            "`set` in order",
            LEN,
            || new_values().enumerate().for_each(|(index, value)| values[index] = value),
            || new_values().enumerate().for_each(|(index, value)| ours.set(index, value)),
        );
        macro_rules! pushed {
            ($empty:expr) => {{
                let mut vec = $empty;
                new_values().for_each(|value| vec.push(value));
                vec
            }};
        }
        rows.timed(
            "`push` from empty",
            LEN,
            || pushed!(Vec::new()),
            || pushed!(CompactVec::with_options(data.options())),
        );
    }
}

#[inline(never)]
pub fn sum_at(indices: &[usize], get: impl Fn(usize) -> f64) -> f64 {
    indices.iter().map(|&index| get(index)).sum()
}

#[inline(never)]
fn sum_plain_in_order(values: &[f64]) -> f64 {
    (0..values.len()).map(|index| values[index]).sum()
}

#[inline(never)]
fn sum_in_order(values: &CompactVec) -> f64 {
    (0..values.len()).map(|index| values.get(index).unwrap()).sum()
}

#[inline(never)]
fn sum_in_a_loop(values: impl Iterator<Item = f64>) -> f64 {
    let mut total = 0.0;
    for value in values {
        total += value.abs();
    }
    total
}

#[inline(never)]
fn sum_of_products(a: impl Iterator<Item = f64>, b: impl Iterator<Item = f64>) -> f64 {
    a.zip(b).map(|(x, y)| x * y).sum()
}

/// The least that decoding one value can cost: the paper's table, with no state and no reserved code to check.
struct BareCodes {
    tops: Vec<u32>,
    lows: [u32; 128],
}

impl BareCodes {
    fn new(values: &[f64]) -> BareCodes {
        let mut lows = [0; 128];
        values.iter().for_each(|value| lows[(value.to_bits() >> 32) as usize % 128] = value.to_bits() as u32);
        BareCodes {
            tops: plain::collect(values.len(), values.iter().map(|value| (value.to_bits() >> 32) as u32)),
            lows,
        }
    }

    fn get(&self, index: usize) -> f64 {
        let top = self.tops[index];
        f64::from_bits(u64::from(top) << 32 | u64::from(self.lows[top as usize % 128]))
    }
}
