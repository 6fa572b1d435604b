//! `v[i]` and `v[i] += 1.0` on a `PackedVec`: the memory that they leave it with, and their time beside `get` and `set`.

use compact_vec::PackedVec;

use crate::elements::sum_at;
use crate::timing::{heading, once, pair, row};

/// The bytes a value that `values` take before, after reading 1,000 at random, after reading all, and after a write then.
fn bytes_after_reading(values: &[f64]) -> [f64; 4] {
    let (mut vec, mut rng) = (PackedVec::from(values), fastrand::Rng::with_seed(3));
    let before = vec.memory().resident;
    std::hint::black_box((0..1000).map(|_| vec[rng.usize(..values.len())]).sum::<f64>());
    let after_some = vec.memory().resident;
    assert!((0..values.len()).all(|index| vec[index].to_bits() == values[index].to_bits()));
    let after_all = vec.memory().resident;
    vec.truncate(values.len());
    [before, after_some, after_all, vec.memory().resident].map(|bytes| bytes as f64)
}

pub fn memory(tables: &[Vec<f64>], series: &[(String, Vec<f64>)]) {
    let titles =
        ["Columns", "Before", "After 1,000 at random", "After all", "After all, and a mutable borrow"];
    heading("Bytes a value after reading by `v[i]`", &titles);
    let total = |rows: &mut dyn Iterator<Item = [f64; 4]>, count: usize| {
        rows.fold([0.0; 4], |sums, row| std::array::from_fn(|at| sums[at] + row[at] / count as f64))
    };
    row(
        "Survey tables",
        &total(
            &mut tables.iter().map(|values| bytes_after_reading(values)),
            tables.iter().map(Vec::len).sum(),
        ),
    );
    let each = |(_, values): &(String, Vec<f64>)| {
        bytes_after_reading(values).map(|bytes| bytes / values.len() as f64)
    };
    row("Long series, the mean", &total(&mut series.iter().map(each), series.len()));
}

pub fn times() {
    const LEN: usize = 4_000_000;
    heading(
        "Indexing beside `get` and `set`",
        &["Values", "`v[i]` in order", "at random", "`v[i] += 1.0` in order", "at random"],
    );
    let mut rng = fastrand::Rng::with_seed(4);
    let orders: [Vec<usize>; 2] = [(0..LEN / 4).collect(), (0..LEN / 4).map(|_| rng.usize(..LEN)).collect()];
    type Value = fn(usize, f64) -> f64;
    let kinds: [(&str, Value); 3] = [
        ("Halves up to 2,000", |_, random| (random * 4000.0).floor() / 2.0),
        ("A dictionary of 250", |_, random| 1e9 * (random * 250.0).floor()),
        ("A track in blocks", |n, random| (n / 100) as f64 + (random * 20.0).floor()),
    ];
    for (name, value) in kinds {
        let vec: PackedVec = (0..LEN).map(|n| value(n, rng.f64())).collect();
        let ratio = |[peer, ours]: [f64; 2]| ours / peer;
        let reading = orders.each_ref().map(|order| {
            ratio(pair(
                || once(|| sum_at(order, |index| vec.get(index).unwrap())),
                || once(|| sum_at(order, |index| vec[index])),
            ))
        });
        let writing = orders.each_ref().map(|order| {
            let on_a_copy = |write: fn(&mut PackedVec, &[usize])| {
                let mut copy = vec.clone();
                once(|| write(&mut copy, order))
            };
            ratio(pair(
                || {
                    on_a_copy(|v, order| {
                        order.iter().for_each(|&index| v.set(index, v.get(index).unwrap() + 1.0))
                    })
                },
                || on_a_copy(|v, order| order.iter().for_each(|&index| v[index] += 1.0)),
            ))
        });
        row(name, &[reading, writing].concat());
    }
}
