//! Long real series of doubles in blocks, beside `Vec<f64>`, `alp` and `pco`.

use std::hint::black_box;

use compact_vec::{Comparison, PackedVec};

use crate::compressors::{Alp, Pco, Stored};
use crate::elements::sum_at;
use crate::series::{TIMED_LEN, repeated};
use crate::support::plain::{self, tuned};
use crate::support::{Operands, Operation};
use crate::timing::{heading, is_wanted, once, quick_medians, row};

type Column = (String, Vec<f64>);

/// Prints `rows`, and then their mean.
fn with_mean(rows: impl Iterator<Item = (String, Vec<f64>)>) {
    let all: Vec<Vec<f64>> =
        rows.inspect(|(name, figures)| row(name, figures)).map(|(_, figures)| figures).collect();
    let mean = |at: usize| all.iter().map(|figures| figures[at]).sum::<f64>() / all.len() as f64;
    row("**Mean**", &(0..all.first().map_or(0, Vec::len)).map(mean).collect::<Vec<f64>>());
}

fn pushed(values: &[f64]) -> PackedVec {
    let mut vec = PackedVec::new();
    values.iter().for_each(|&value| vec.push(value));
    vec
}

/// The bytes a value of each column at its own length.
pub fn sizes(columns: &[Column]) {
    let titles = ["Column", "From a slice", "By `push`", "One in 1,000 overwritten", "`alp`", "`pco`"];
    heading("Long series of doubles, in bytes a value", &titles);
    with_mean(columns.iter().map(|(name, values)| {
        let (vec, mut rng) = (PackedVec::from(&values[..]), fastrand::Rng::with_seed(1));
        let mut written = vec.clone();
        (0..values.len() / 1000)
            .for_each(|_| written.set(rng.usize(..values.len()), values[rng.usize(..values.len())]));
        let ours = [&vec, &pushed(values), &written].map(|vec| vec.memory().resident);
        let bytes = ours.into_iter().chain([Alp::new(values).bytes(), Pco::new(values, 1 << 18).bytes()]);
        (
            format!("{name}{}", if vec.has_blocks() { "" } else { ", flat" }),
            bytes.map(|bytes| bytes as f64 / values.len() as f64).collect(),
        )
    }));
}

/// The times of the columns that have blocks when they are repeated.
pub fn times(columns: &[Column]) {
    let titles = [
        "Column",
        "Making",
        "`decode_into`",
        "`sum_lanes`",
        "Comparing",
        "`min`",
        "`max`",
        "`get`",
        "`partition_point`",
        "`push`",
        "`set`",
        "Decoding by `alp`",
        "by `pco`",
    ];
    heading(&format!("Those with blocks, repeated to {TIMED_LEN} values: time beside `Vec<f64>`"), &titles);
    let mut rng = fastrand::Rng::with_seed(2);
    let indices: Vec<usize> = (0..TIMED_LEN / 40).map(|_| rng.usize(..TIMED_LEN)).collect();
    let mut out = plain::collect(TIMED_LEN, std::iter::repeat_n(1.0, TIMED_LEN));
    let mut mask = plain::collect(TIMED_LEN, std::iter::repeat_n(true, TIMED_LEN));
    with_mean(columns.iter().filter(|(name, _)| is_wanted(name)).filter_map(|(name, values)| {
        // The peer is the first of three operands, as the tuned loops take three.
        let mut doubles = [(); 3].map(|()| plain::collect(TIMED_LEN, repeated(values)));
        let mut vec = Some(PackedVec::from(&doubles[0][..])).filter(|vec| vec.has_blocks())?;
        let scheme = vec.scheme()?;
        let (all, middle) = (&doubles[0], values[values.len() / 2]);
        assert!(vec.iter().map(f64::to_bits).eq(all.iter().map(|value| value.to_bits())));
        let ratio = |run: &mut dyn FnMut(bool) -> f64| {
            let times = quick_medians(2, |contender| run(contender == 1));
            times[1] / times[0]
        };
        let (alp, pco) = (Alp::new(&all[..TIMED_LEN / 10]), Pco::new(&all[..TIMED_LEN / 10], 1 << 18));
        let decoding = quick_medians(4, |contender| match contender {
            0 => once(|| doubles.run(Operation::Copy, black_box(&mut out))),
            1 => once(|| vec.decode_into(0, black_box(&mut out))),
            // These are timed on a tenth of the values, as they take long to make.
            2 => 10.0 * once(|| alp.decode(&mut out[..TIMED_LEN / 10])),
            _ => 10.0 * once(|| pco.decode(&mut out[..TIMED_LEN / 10])),
        });
        let mut sorted = values.clone();
        sorted.retain(|value| !value.is_nan());
        sorted.sort_by(f64::total_cmp);
        let stretched =
            plain::collect(TIMED_LEN, (0..TIMED_LEN).map(|at| sorted[at * sorted.len() / TIMED_LEN]));
        let (in_order, sought) =
            (PackedVec::from(&stretched[..]), || indices[..20_000].iter().map(|&at| stretched[at]));
        let mut figures = vec![
            ratio(&mut |ours| if ours { once(|| PackedVec::from(&all[..])) } else { once(|| all.to_vec()) }),
            decoding[1] / decoding[0],
            ratio(&mut |ours| {
                if ours { once(|| vec.sum_lanes()) } else { once(|| tuned!(plain::sum_lanes(all))) }
            }),
            ratio(&mut |ours| match black_box(&mut mask) {
                mask if ours => once(|| vec.compare_into(Comparison::Greater, middle, mask)),
                mask => once(|| tuned!(mask.iter_mut().zip(all).for_each(|(flag, &x)| *flag = x > middle))),
            }),
            ratio(&mut |ours| if ours { once(|| vec.min()) } else { once(|| tuned!(plain::least(all))) }),
            ratio(&mut |ours| if ours { once(|| vec.max()) } else { once(|| tuned!(plain::least(all))) }),
            ratio(&mut |ours| match ours {
                true => once(|| sum_at(&indices, |index| vec.get(index).unwrap())),
                false => once(|| sum_at(&indices, |index| all[index])),
            }),
            ratio(&mut |ours| match ours {
                true => once(|| sought().map(|x| in_order.partition_point(|&y| y < x)).sum::<usize>()),
                false => once(|| sought().map(|x| stretched.partition_point(|&y| y < x)).sum::<usize>()),
            }),
            ratio(&mut |ours| match ours {
                true => once(|| pushed(all)),
                false => once(|| all.iter().fold(Vec::new(), |mut vec, &value| (vec.push(value), vec).1)),
            }),
        ];
        let writes =
            || indices.iter().zip(indices.iter().rev()).map(|(&to, &from)| (to, values[from % values.len()]));
        figures.push(ratio(&mut |ours| match ours {
            true => once(|| writes().for_each(|(index, value)| vec.set(index, value))),
            false => once(|| writes().for_each(|(index, value)| doubles[0][index] = value)),
        }));
        figures.extend([decoding[2] / decoding[0], decoding[3] / decoding[0]]);
        Some((format!("{name}, {scheme}"), figures))
    }));
}
