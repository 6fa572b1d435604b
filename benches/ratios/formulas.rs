//! `PackedVec::compute` and what goes with it, beside one fused loop over `Vec<f64>`s.

use std::hint::black_box;

use compact_vec::PackedVec;

use crate::support::plain::{self, tuned};
use crate::timing::{Rows, cost_heading, once, steady};

/// Times `formula` of the first `len` values of three columns.
fn three(
    rows: &Rows,
    name: &str,
    columns: [&[f64]; 3],
    len: usize,
    formula: impl Fn(f64, f64, f64) -> f64 + Copy,
) {
    let columns = columns.map(|values| &values[..len]);
    // Each input is an earlier result, as in an interpreter. So the short ones are plain.
    let vectors = columns
        .map(|values| PackedVec::compute(&[values.into()], |inputs, out| out.copy_from_slice(inputs[0])));
    let peer = || {
        let [a, b, c] = black_box(columns);
        tuned!(a.iter().zip(b).zip(c).map(|((&a, &b), &c)| formula(a, b, c)).collect::<Vec<f64>>())
    };
    let ours = || {
        PackedVec::compute(&black_box(&vectors).each_ref().map(|vec| vec.view(..)), |inputs, out| {
            let operands = inputs[0].iter().zip(inputs[1]).zip(inputs[2]);
            out.iter_mut().zip(operands).for_each(|(out, ((&a, &b), &c))| *out = formula(a, b, c));
        })
    };
    assert!(ours().iter().map(f64::to_bits).eq(peer().into_iter().map(f64::to_bits)));
    let name = format!("{name}, {len} values to {} bits", ours().bits());
    if len > 1_000_000 {
        rows.timed(&name, len, peer, ours);
    } else {
        rows.self_timed(&name, len, || steady(peer), || steady(ours));
    }
}

/// `flights` has the distances and the times in the air, if they were given.
pub fn compare(flights: Option<(&[i64], &[f64])>) {
    const LEN: usize = 20_000_000;
    cost_heading("Formulas, under `packed()`", "ns a value");
    let (rows, mut rng) = (Rows("formula".to_owned()), fastrand::Rng::with_seed(7));
    let mut column =
        |most: i32, unit: f64| plain::collect(LEN, (0..LEN).map(|_| f64::from(rng.i32(0..most)) / unit));
    let (a, b, c) = (column(500, 1.0), column(20, 1.0), column(900, 10.0));
    for len in [1, 10, 50, 20_000, LEN] {
        three(&rows, "`a * b + a`", [&a, &b, &a], len, |a, b, c| a * b + c);
    }
    for len in [20_000, LEN] {
        three(&rows, "`a * b + c` with tenths", [&a, &b, &c], len, |a, b, c| a * b + c);
        three(&rows, "`a - b > c`", [&a, &b, &c], len, |a, b, c| f64::from(a - b > c));
    }
    if let Some((distances, times)) = flights {
        let distances: Vec<f64> = distances.iter().map(|&miles| miles as f64).collect();
        let [x, y] = [&distances[..], times].map(PackedVec::from);
        let speed = |miles: f64, minutes: f64| miles / minutes * 60.0;
        let peer = || tuned!(distances.iter().zip(times).map(|(&x, &y)| speed(x, y)).collect::<Vec<f64>>());
        let name = "`distance / air_time * 60` on the flights";
        rows.self_timed(name, x.len(), || steady(peer), || steady(|| x.zip_map(&y, speed)));
    }
    let hundred: Vec<f64> = (0..100).map(|n| f64::from(n * 37 % 100 + 1)).collect();
    let vec = PackedVec::from(&hundred[..]);
    let peer = || steady(|| tuned!(black_box(&hundred).iter().map(|x| x / 7.0).collect::<Vec<f64>>()));
    rows.self_timed("`x / 7` by `map`, on 100 distinct values", 100, peer, || {
        steady(|| vec.map(|x| x / 7.0))
    });

    let len = LEN / 10;
    let flags: Vec<f64> = b[..len].iter().map(|&b| f64::from(b < 10.0)).collect();
    let [vec, mask] = [&c[..len], &flags].map(PackedVec::from);
    let peer = || {
        let (mut kept, mut count) = (vec![0.0; len + 1], 0);
        for (&value, flag) in c.iter().zip(&flags) {
            kept[count] = value;
            count += usize::from(flag.abs() > 0.0);
        }
        kept.truncate(count);
        kept
    };
    rows.timed("`filter_by`, keeping half at random", len, peer, || vec.filter_by(&mask));
    let indices: Vec<usize> = (0..len / 10).map(|_| fastrand::usize(..len)).collect();
    let (values, mut theirs, mut ours) = (&c[len..][..len / 10], c[..len].to_vec(), vec.clone());
    rows.self_timed(
        "`scatter` at random",
        indices.len(),
        || once(|| indices.iter().zip(values).for_each(|(&index, &value)| theirs[index] = value)),
        || once(|| ours.scatter(&indices, values)),
    );
}
