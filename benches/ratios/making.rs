//! Making and computing vectors: real columns at their own lengths and in cache, a long one, and very short ones.

use std::hint::black_box;

use compact_vec::{CompactVec, Options};

use crate::compressors::{Alp, Pco, Stored};
use crate::support::data::compact;
use crate::support::plain::{self, tuned};
use crate::timing::{Rows, cost_heading, heading, is_wanted, once, pair, row, steady, warm};

/// A real column in one form, and the column before it if that is as long.
struct Operands<'a, T> {
    column: &'a T,
    before: Option<&'a T>,
}

/// Work on one real column: its name, and how `Vec<f64>` and we do it. Each returns the seconds taken, or `None` if the work
/// needs a column before.
type Work = (
    &'static str,
    fn(&Operands<'_, Vec<f64>>) -> Option<f64>,
    fn(&[f64], &Operands<'_, CompactVec>) -> Option<f64>,
);

const WORKS: [Work; 7] = [
    (
        "from a slice",
        |plain| Some(warm(|| plain.column.to_vec())),
        |values, ours| Some(warm(|| from_slice(values, ours.column.options()))),
    ),
    (
        "from an iterator",
        |plain| Some(warm(|| tuned!(plain.column.iter().map(|x| x + 0.0).collect::<Vec<f64>>()))),
        |values, ours| {
            Some(warm(|| CompactVec::with_values(ours.column.options(), values.iter().map(|x| x + 0.0))))
        },
    ),
    (
        "`map`, `x * 1.8 + 32`",
        |plain| Some(warm(|| tuned!(plain.column.iter().map(|x| x * 1.8 + 32.0).collect::<Vec<f64>>()))),
        |_, ours| Some(warm(|| ours.column.map(|x| x * 1.8 + 32.0))),
    ),
    (
        "`zip_map`, `x - y`",
        |plain| {
            plain.before.map(|before| {
                warm(|| tuned!(plain.column.iter().zip(before).map(|(x, y)| x - y).collect::<Vec<f64>>()))
            })
        },
        |_, ours| ours.before.map(|before| warm(|| ours.column.zip_map(before, |x, y| x - y))),
    ),
    (
        "`sum`",
        |plain| Some(warm(|| plain.column.iter().sum::<f64>())),
        |_, ours| Some(warm(|| ours.column.sum())),
    ),
    (
        "`sum_lanes`",
        |plain| Some(warm(|| tuned!(plain::sum_lanes(plain.column)))),
        |_, ours| Some(warm(|| ours.column.sum_lanes())),
    ),
    (
        "`min`",
        |plain| Some(warm(|| tuned!(plain::least(plain.column)))),
        |_, ours| Some(warm(|| ours.column.min())),
    ),
];

fn from_slice(values: &[f64], options: Options) -> CompactVec {
    let mut vec = CompactVec::with_options(options);
    vec.extend_from_slice(values);
    vec
}

fn operands<T>(all: &[T], at: usize, len: impl Fn(&T) -> usize) -> Operands<'_, T> {
    Operands { column: &all[at], before: all[..at].last().filter(|before| len(before) == len(&all[at])) }
}

pub fn real(columns: &[Vec<f64>]) {
    let titles = ["Work", "`Vec<f64>`, ns a value", "Ours, ns a value", "Ratio", "Columns over 60 times, %"];
    heading(&format!("{} real columns, each at its own length", columns.len()), &titles);
    for (options_name, options) in
        [("default", Options::new()), ("smallest", Options::smallest()), ("packed", Options::packed())]
    {
        let vectors: Vec<CompactVec> = columns.iter().map(|values| from_slice(values, options)).collect();
        for (name, plain, ours) in
            WORKS.map(|(name, plain, ours)| (format!("{options_name}: {name}"), plain, ours))
        {
            let (mut totals, mut count, mut timed, mut slow) = ([0.0; 2], 0, 0, 0);
            for at in (0..columns.len()).filter(|_| is_wanted(&name)) {
                let (doubles, codes) =
                    (operands(columns, at, Vec::len), operands(&vectors, at, CompactVec::len));
                if plain(&doubles).is_some() {
                    let [peer, own] =
                        pair(|| plain(&doubles).unwrap_or(0.0), || ours(&columns[at], &codes).unwrap_or(0.0));
                    totals = [totals[0] + peer, totals[1] + own];
                    (count, timed, slow) =
                        (count + columns[at].len(), timed + 1, slow + u32::from(own > 60.0 * peer));
                }
            }
            if timed > 0 {
                let [peer, own] = totals.map(|seconds| seconds * 1e9 / count as f64);
                row(&name, &[peer, own, own / peer, 100.0 * f64::from(slow) / f64::from(timed)]);
            }
        }
    }
}

/// The size of all the columns, and the time to make them and to decode them, beside two compressors.
pub fn compressing(columns: &[Vec<f64>]) {
    if !is_wanted("compressors") {
        return;
    }
    type Make = fn(&[f64]) -> Box<dyn Stored>;
    let contenders: [(&str, Make); 6] = [
        ("`Vec<f64>`", |values| Box::new(values.to_vec())),
        ("default options", |values| Box::new(CompactVec::from(values))),
        ("`smallest()`", |values| Box::new(from_slice(values, Options::smallest()))),
        ("`packed()`", |values| Box::new(from_slice(values, Options::packed()))),
        ("`alp`, bit-packed", |values| Box::new(Alp::new(values))),
        ("`pco`", |values| Box::new(Pco::new(values, 1 << 18))),
    ];
    heading(
        "The same columns beside compressors",
        &["Stored by", "Bytes a value", "Making, ns a value", "Decoding, ns a value"],
    );
    let mut totals = [[0.0; 3]; 6];
    for values in columns {
        let (stored, mut out) = (contenders.map(|(_, make)| make(values)), values.clone());
        let making = crate::timing::medians(6, |i| warm(|| contenders[i].1(values)));
        let decoding = crate::timing::medians(6, |i| warm(|| stored[i].decode(black_box(&mut out))));
        for (i, total) in totals.iter_mut().enumerate() {
            *total = [
                total[0] + stored[i].bytes() as f64,
                total[1] + making[i] * 1e9,
                total[2] + decoding[i] * 1e9,
            ];
        }
    }
    let count = columns.iter().map(Vec::len).sum::<usize>() as f64;
    for ((name, _), totals) in contenders.into_iter().zip(totals) {
        row(name, &totals.map(|total| total / count));
    }
}

pub fn generated() {
    const LEN: usize = 20_000_000;
    cost_heading("Making vectors of values with one decimal, under `smallest()`", "ns");
    let (rows, mut rng) = (Rows("making".to_owned()), fastrand::Rng::with_seed(6));
    let mut tenths = |len: usize| plain::collect(len, (0..len).map(|_| f64::from(rng.i32(-400..500)) / 10.0));
    for len in [1, 3, 8, 100] {
        let values = tenths(len);
        let negated = || black_box(&values).iter().map(|value| -value);
        let ours = || steady(|| CompactVec::with_values(Options::smallest(), negated()));
        rows.self_timed(
            &format!("{len} values, and dropping them"),
            1,
            || steady(|| negated().collect::<Vec<f64>>()),
            ours,
        );
    }
    let values = tenths(16);
    let vec = compact(&values, Options::smallest());
    let peer = || steady(|| black_box(&values).iter().map(|x| x * 2.0).collect::<Vec<f64>>());
    rows.self_timed("`map` of 16 values, `x * 2`", 1, peer, || steady(|| black_box(&vec).map(|x| x * 2.0)));
    let peer = || steady(|| black_box(&values).iter().map(|x| x * 1.8 + 32.0).collect::<Vec<f64>>());
    rows.self_timed("`map` of 16 values, `x * 1.8 + 32`", 1, peer, || {
        steady(|| black_box(&vec).map(|x| x * 1.8 + 32.0))
    });
    if is_wanted("20 million") {
        let [a, b] = [LEN; 2].map(tenths);
        let [x, y] = [&a, &b].map(|values| compact(values, Options::smallest()));
        let differences = || a.iter().zip(&b).map(|(x, y)| x - y);
        let ours = || once(|| x.zip_map(&y, |x, y| x - y));
        rows.self_timed(
            "each of 20 million by `zip_map`, `x - y`",
            LEN,
            || once(|| tuned!(differences().collect::<Vec<f64>>())),
            ours,
        );
        rows.self_timed(
            "the same 20 million, `Vec` on huge pages",
            LEN,
            || once(|| tuned!(plain::collect(LEN, differences()))),
            ours,
        );
    }
}

/// Patterns of `set` that keep bringing new values, beside writing values that the vector has already.
pub fn new_values() {
    const WRITES: usize = 2_000_000;
    heading(
        "Writing ever new values, under `smallest()`",
        &["Work", "An ordinary `set`, ns", "These, ns", "Ratio"],
    );
    let logarithms: Vec<f64> = (2..252).map(|n| f64::from(n).ln()).collect();
    let patterns = [100, 1000, 100_000, 1_000_000]
        .map(|len| (len, 200.min(len / 4), 1))
        .into_iter()
        .chain([(1_000_000, 250, 200)]);
    for (len, distinct, period) in patterns {
        let values: Vec<f64> = logarithms[..distinct].iter().copied().cycle().take(len).collect();
        let written = |brings_new: bool| {
            let mut vec = compact(&values, Options::smallest());
            let writes = (0..WRITES).zip((0..len).cycle()).zip((0..period).cycle());
            once(|| {
                for ((n, index), phase) in writes {
                    let value = if brings_new && phase == 0 {
                        std::f64::consts::PI + n as f64
                    } else {
                        values[index]
                    };
                    vec.set(if period == 1 { 0 } else { index }, value);
                }
            })
        };
        let name = format!("{len} values of {distinct} logarithms, a new one every {period} writes");
        crate::timing::cost_row(&name, WRITES, pair(|| written(false), || written(true)));
    }
}
