//! `PackedInts<i64>` on real columns: its size beside `pco`, and its time beside `Vec<i64>`.

use std::hint::black_box;

use compact_vec::PackedInts;
use fastrand::Rng;
use pco::ChunkConfig;
use pco::standalone::{simple_compress, simple_decompress_into};

use crate::series::{TIMED_LEN, repeated};
use crate::support::plain::{self, with_same_instructions as in_simd};
use crate::timing::{heading, is_wanted, medians, once, pair, row};

/// A name, and the values.
type Column = (String, Vec<i64>);

/// The seconds that `Vec<i64>` and `PackedInts<i64>` take for some work on the same values, and how many things it does.
type Timing = fn(&[i64], &PackedInts<i64>) -> ([f64; 2], usize);

const WORK: [(&str, Timing); 15] = [
    ("making from a slice", |vec, _| (timed(|| vec.to_vec(), || PackedInts::from(vec)), vec.len())),
    ("`decode_into`", decode_into),
    ("`sum`", sum),
    ("comparing with a number", compare),
    ("`min`", |vec, ours| {
        (timed(|| in_simd(|| vec.iter().fold(i64::MAX, |a, &b| a.min(b))), || ours.min()), vec.len())
    }),
    ("`max`", |vec, ours| {
        (timed(|| in_simd(|| vec.iter().fold(i64::MIN, |a, &b| a.max(b))), || ours.max()), vec.len())
    }),
    ("`get` at random", get),
    ("`partition_point`", partition_point),
    ("`push`", push),
    ("`set` at random, of 1 value in 1,000", |vec, ours| set(vec, ours, 1000)),
    ("`set` at random, of 1 value in 20", |vec, ours| set(vec, ours, 20)),
    ("`gather_into` at random", gather_into),
    ("`take` at random", take),
    ("`filter`, keeping half", filter),
    ("a `for` loop", for_loop),
];

/// How many values are read at random in one timing.
const READS: usize = 500_000;

pub fn sizes(columns: &[Column]) {
    let titles = [
        "Column",
        "From a slice",
        "By `push`",
        "1 in 1,000 overwritten",
        "The same, with any values",
        "`pco`",
    ];
    heading("Bytes a value of `PackedInts<i64>`", &titles);
    let mut means = [0.0; 5];
    for (name, values) in columns {
        let (made, mut pushed, rng) =
            (PackedInts::from(&values[..]), PackedInts::new(), &mut Rng::with_seed(1));
        values.iter().for_each(|&value| pushed.push(value));
        assert!(made == *values && pushed == *values);
        let (mut own, mut any) = (made.clone(), made.clone());
        for _ in 0..values.len() / 1000 {
            own.set(rng.usize(..values.len()), values[rng.usize(..values.len())]);
            any.set(rng.usize(..values.len()), rng.i64(..));
        }
        let [made, pushed, own, any] = [made, pushed, own, any].map(|ours| ours.memory().resident);
        let figures =
            [made, pushed, own, any, pco(values).len()].map(|bytes| bytes as f64 / values.len() as f64);
        means.iter_mut().zip(figures).for_each(|(mean, figure)| *mean += figure / columns.len() as f64);
        row(name, &figures);
    }
    row("**The mean**", &means);
}

/// Times each kind of work on long columns, and then at the columns' own lengths, at which they fit in cache.
pub fn times(columns: &[Column]) {
    let long = |values: &[i64]| plain::collect(TIMED_LEN, repeated(values));
    time_each(&format!("repeated to {TIMED_LEN} values"), columns, long);
    time_each("at their own lengths", columns, <[i64]>::to_vec);
}

/// Prints a row for each kind of work, with the means over the columns. `ONLY` picks the kinds of work.
fn time_each(how_long: &str, columns: &[Column], copy: fn(&[i64]) -> Vec<i64>) {
    let wanted: Vec<_> = WORK.into_iter().filter(|(work, _)| is_wanted(work)).collect();
    let mut found = vec![Vec::new(); wanted.len()];
    for (_, values) in columns {
        let vec = copy(values);
        let ours = PackedInts::from(&vec[..]);
        for ((_, timing), found) in wanted.iter().zip(&mut found) {
            let (seconds, count) = timing(&vec, &ours);
            found.push(seconds.map(|seconds| seconds * 1e9 / count as f64));
        }
    }
    let titles = ["Work", "`Vec<i64>`, ns", "`PackedInts<i64>`, ns", "Mean ratio", "Least", "Greatest"];
    heading(&format!("Time for one value, on the columns {how_long}"), &titles);
    for ((work, _), found) in wanted.iter().zip(found) {
        let mean = |of: fn(&[f64; 2]) -> f64| found.iter().map(of).sum::<f64>() / found.len() as f64;
        let ratios = found.iter().map(|[peer, ours]| ours / peer);
        let [least, greatest] = [ratios.clone().fold(f64::MAX, f64::min), ratios.fold(0.0, f64::max)];
        row(
            work,
            &[mean(|pair| pair[0]), mean(|pair| pair[1]), mean(|pair| pair[1] / pair[0]), least, greatest],
        );
    }
}

/// Times making and decoding each column at its own length, beside `pco`.
pub fn beside_pco(columns: &[Column]) {
    let titles = ["Column", "Making: `pco`", "`PackedInts`", "Decoding: `pco`", "`PackedInts`"];
    heading("Nanoseconds a value, on the columns at their own lengths", &titles);
    for (name, values) in columns {
        let (theirs, ours, mut outs) =
            (pco(values), PackedInts::from(&values[..]), [values.clone(), values.clone()]);
        let making = timed(|| pco(values), || PackedInts::from(&values[..]));
        let [their_out, our_out] = &mut outs;
        let decoding =
            timed(|| simple_decompress_into(&theirs, their_out).is_ok(), || ours.decode_into(0, our_out));
        assert!(outs.iter().all(|out| out == values));
        row(
            name,
            [making, decoding]
                .map(|pair| pair.map(|seconds| seconds * 1e9 / values.len() as f64))
                .as_flattened(),
        );
    }
}

pub fn pco(values: &[i64]) -> Vec<u8> {
    simple_compress(values, &ChunkConfig::default()).expect("pco takes any integers")
}

fn timed<A, B>(mut peer: impl FnMut() -> A, mut ours: impl FnMut() -> B) -> [f64; 2] {
    pair(|| once(&mut peer), || once(&mut ours))
}

fn decode_into(vec: &[i64], ours: &PackedInts<i64>) -> ([f64; 2], usize) {
    let [mut a, mut b] = [(); 2].map(|()| plain::collect(vec.len(), std::iter::repeat_n(1, vec.len())));
    let seconds = timed(|| black_box(&mut a).copy_from_slice(vec), || ours.decode_into(0, &mut b));
    assert!(a == b);
    (seconds, vec.len())
}

/// The peer's sum wraps around, which is quicker than an exact one.
fn sum(vec: &[i64], ours: &PackedInts<i64>) -> ([f64; 2], usize) {
    let peer = || in_simd(|| vec.iter().fold(0_i64, |sum, &value| sum.wrapping_add(value)));
    assert_eq!(peer(), ours.sum() as i64);
    (timed(peer, || ours.sum()), vec.len())
}

fn compare(vec: &[i64], ours: &PackedInts<i64>) -> ([f64; 2], usize) {
    let ([mut a, mut b], limit) =
        ([(); 2].map(|()| plain::collect(vec.len(), vec.iter().map(|_| true))), vec[1000]);
    let fill = |values: &[i64], mask: &mut [bool]| {
        in_simd(|| mask.iter_mut().zip(values).for_each(|(is_less, &value)| *is_less = value < limit));
    };
    let seconds = timed(|| fill(vec, &mut a), || ours.within_into(0, ..limit, &mut b));
    assert!(a == b);
    (seconds, vec.len())
}

/// Each round has new indices, so that no round finds its values in cache.
fn at_random<A, B>(
    len: usize,
    mut peer: impl FnMut(&[usize]) -> A,
    mut ours: impl FnMut(&[usize]) -> B,
) -> ([f64; 2], usize) {
    let rng = &mut Rng::with_seed(1);
    let seconds = medians(2, |contender| {
        let indices: Vec<usize> = (0..READS).map(|_| rng.usize(..len)).collect();
        if contender == 0 { once(|| peer(&indices)) } else { once(|| ours(&indices)) }
    });
    ([seconds[0], seconds[1]], READS)
}

fn get(vec: &[i64], ours: &PackedInts<i64>) -> ([f64; 2], usize) {
    /// Inlined into its caller, this loop would keep its variables on the stack, and so have fewer reads under way.
    #[inline(never)]
    fn read_all(indices: &[usize], get: impl Fn(usize) -> i64) -> i64 {
        indices.iter().fold(0, |all, &index| all ^ get(index))
    }
    at_random(
        vec.len(),
        |indices| read_all(indices, move |index| vec[index]),
        |indices| read_all(indices, move |index| ours.get(index).expect("a value")),
    )
}

fn gather_into(vec: &[i64], ours: &PackedInts<i64>) -> ([f64; 2], usize) {
    let [mut a, mut b] = [(); 2].map(|()| vec![1; READS]);
    at_random(
        vec.len(),
        |indices| black_box(&mut a).iter_mut().zip(indices).for_each(|(out, &index)| *out = vec[index]),
        |indices| ours.gather_into(indices, &mut b),
    )
}

fn take(vec: &[i64], ours: &PackedInts<i64>) -> ([f64; 2], usize) {
    at_random(
        vec.len(),
        |indices| Vec::from_iter(indices.iter().map(|&index| vec[index])),
        |indices| ours.take(indices),
    )
}

/// The peer has no branch to mispredict either.
fn filter(vec: &[i64], ours: &PackedInts<i64>) -> ([f64; 2], usize) {
    let rng = &mut Rng::with_seed(1);
    let mask: Vec<bool> = vec.iter().map(|_| rng.bool()).collect();
    let peer = || {
        let (mut kept, mut count) = (vec![0; 1 + mask.iter().filter(|&&is_kept| is_kept).count()], 0);
        for (&value, &is_kept) in vec.iter().zip(&mask) {
            kept[count] = value;
            count += usize::from(is_kept);
        }
        kept
    };
    (timed(peer, || ours.filter(&mask)), vec.len())
}

/// The column is sorted first.
fn partition_point(vec: &[i64], _: &PackedInts<i64>) -> ([f64; 2], usize) {
    const SEARCHES: usize = READS / 25;
    let mut sorted = plain::collect(vec.len(), vec.iter().copied());
    sorted.sort_unstable();
    let ours = PackedInts::from(&sorted[..]);
    let (seconds, _) = at_random(
        vec.len(),
        |indices| {
            indices[..SEARCHES]
                .iter()
                .map(|&index| sorted.partition_point(|&value| value < vec[index]))
                .sum::<usize>()
        },
        |indices| {
            indices[..SEARCHES]
                .iter()
                .map(|&index| ours.partition_point(|&value| value < vec[index]))
                .sum::<usize>()
        },
    );
    (seconds, SEARCHES)
}

fn push(vec: &[i64], _: &PackedInts<i64>) -> ([f64; 2], usize) {
    let peer = || {
        let mut pushed = Vec::new();
        vec.iter().for_each(|&value| pushed.push(value));
        pushed
    };
    let ours = || {
        let mut pushed = PackedInts::new();
        vec.iter().for_each(|&value| pushed.push(value));
        pushed
    };
    (timed(peer, ours), vec.len())
}

/// Overwrites one value in `share` with others from the same column. Each round starts from the column as it was.
fn set(vec: &[i64], ours: &PackedInts<i64>, share: usize) -> ([f64; 2], usize) {
    let (count, [mut a, mut b]) = (vec.len() / share, [1, 2].map(Rng::with_seed));
    let writes = |rng: &mut Rng| {
        Vec::from_iter((0..count).map(|_| (rng.usize(..vec.len()), vec[rng.usize(..vec.len())])))
    };
    let mut copy = plain::collect(vec.len(), vec.iter().copied());
    let seconds = pair(
        || {
            let writes = writes(&mut a);
            once(|| writes.iter().for_each(|&(index, value)| copy[index] = value))
        },
        || {
            let (writes, mut copy) = (writes(&mut b), ours.clone());
            once(|| writes.iter().for_each(|&(index, value)| copy.set(index, value)))
        },
    );
    black_box(copy);
    (seconds, count)
}

fn for_loop(vec: &[i64], ours: &PackedInts<i64>) -> ([f64; 2], usize) {
    fn hash(values: impl Iterator<Item = i64>) -> i64 {
        let mut hash = 0_i64;
        for value in values {
            hash = hash.rotate_left(1) ^ value;
        }
        hash
    }
    assert_eq!(hash(vec.iter().copied()), hash(ours.iter()));
    (timed(|| hash(vec.iter().copied()), || hash(ours.iter())), vec.len())
}
