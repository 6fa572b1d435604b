//! Everyday ways of reading: windows, short views, sorting indices, going backwards, and a product of matrices.

use std::hint::black_box;

use compact_vec::{CompactSlice, Options};

use crate::support::data::{Data, Shape, compact};
use crate::support::plain;
use crate::timing::{Rows, cost_heading, is_wanted};

const LEN: usize = 4_000_000;
const WINDOW: usize = 20;

pub fn compare() {
    cost_heading(&format!("Everyday reading of {LEN} values"), "ns a value");
    for (name, options) in [("smallest", Options::smallest()), ("packed", Options::packed())] {
        for data in [Data(Shape::Temperatures, false), Data(Shape::Decimal, false)] {
            let values = plain::collect(LEN, data.values(LEN, 1));
            let vec = compact(&values, options);
            let (rows, view) = (Rows(format!("{name}, {} bits", vec.bits())), vec.view(..));

            let moving_sum = |total: &mut f64, window: &[f64]| *total = total.max(window.iter().sum());
            let (mut theirs, mut ours) = (0.0, 0.0);
            let peer =
                || values.windows(black_box(WINDOW)).for_each(|window| moving_sum(&mut theirs, window));
            rows.timed("a moving sum of 20", LEN, peer, || {
                view.for_each_window(black_box(WINDOW), |window| moving_sum(&mut ours, window))
            });
            assert_eq!(theirs, ours);

            let slices = || greatest(values.chunks(black_box(WINDOW)).map(|row| row.iter().sum()));
            let views = || view.chunks(black_box(WINDOW));
            rows.timed("views of 20: `sum`", LEN, slices, || greatest(views().map(|row| row.sum())));
            rows.timed("views of 20: `iter().sum()`", LEN, slices, || {
                greatest(views().map(|row| row.iter().sum()))
            });
            let peer =
                || greatest(values.chunks(black_box(WINDOW)).map(|row| in_a_loop(row.iter().copied())));
            rows.timed("views of 20: a `for` loop", LEN, peer, || {
                greatest(views().map(|row| in_a_loop(row.iter())))
            });
            rows.timed(
                "`iter().rev().sum()`",
                LEN,
                || values.iter().rev().sum::<f64>(),
                || view.iter().rev().sum::<f64>(),
            );

            let sorted_indices = || {
                let mut order: Vec<usize> = (0..LEN).collect();
                order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
                order
            };
            rows.timed("`argsort`", LEN, sorted_indices, || view.argsort());

            const SIDE: usize = 500;
            let (a, b) = (0..SIDE * SIDE, SIDE * SIDE..2 * SIDE * SIDE);
            let (peer, own) = (
                || plain_product(&values[a.clone()], &values[b.clone()], SIDE),
                || product(view.view(a.clone()), view.view(b.clone()), SIDE),
            );
            assert!(!is_wanted("product") || peer() == own());
            rows.timed("a product of 500 × 500 matrices", SIDE * SIDE, peer, own);
        }
    }
}

fn greatest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::NEG_INFINITY, |most, value| if value > most { value } else { most })
}

#[inline]
fn in_a_loop(values: impl Iterator<Item = f64>) -> f64 {
    let mut total = 0.0;
    for value in values {
        total += value.abs();
    }
    total
}

/// Adds the products with row `k` of the right matrix to some rows of the result.
#[inline(never)]
fn add_products(out: &mut [f64], left_rows: &[f64], right_row: &[f64], k: usize) {
    for (out, left) in out.chunks_exact_mut(right_row.len()).zip(left_rows.chunks_exact(right_row.len())) {
        let factor = left[k];
        out.iter_mut().zip(right_row).for_each(|(sum, right)| *sum += factor * right);
    }
}

/// The product of two square matrices, as the porting guide has it.
fn product(a: CompactSlice<'_>, b: CompactSlice<'_>, n: usize) -> Vec<f64> {
    let (mut c, mut b_row) = (vec![0.0; n * n], vec![0.0; n]);
    for (c_rows, a_rows) in c.chunks_mut(16 * n).zip(a.chunks(16 * n)) {
        let a_rows = a_rows.to_vec();
        for k in 0..n {
            b.decode_into(k * n, &mut b_row);
            add_products(c_rows, &a_rows, &b_row, k);
        }
    }
    c
}

fn plain_product(a: &[f64], b: &[f64], n: usize) -> Vec<f64> {
    let mut c = vec![0.0; n * n];
    for (c_rows, a_rows) in c.chunks_mut(16 * n).zip(a.chunks(16 * n)) {
        b.chunks(n).enumerate().for_each(|(k, b_row)| add_products(c_rows, a_rows, b_row, k));
    }
    c
}
