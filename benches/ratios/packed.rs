//! Packed codes of several widths, beside the tuned `Vec<f64>` loops and `alp` with `fastlanes`.

use std::hint::black_box;

use compact_vec::{Comparison, Options};

use crate::compressors::{Alp, Stored};
use crate::elements::sum_at;
use crate::support::data::compact;
use crate::support::plain::{self, tuned};
use crate::support::{Operands, Operation};
use crate::timing::{heading, is_wanted, once, pair, row};

const LEN: usize = 30_000_000;

pub fn compare() {
    let titles = [
        "Bits",
        "`sum_lanes`",
        "`sum`, whole numbers",
        "`min`",
        "comparing",
        "copy",
        "add",
        "`get` at random",
        "`set`",
        "copy by `alp`",
    ];
    heading(&format!("{LEN} packed values with two decimals"), &titles);
    let mut rng = fastrand::Rng::with_seed(7);
    let indices: Vec<usize> = (0..LEN / 10).map(|_| rng.usize(..LEN)).collect();
    let (mut out, mut mask) = (
        plain::collect(LEN, std::iter::repeat_n(1.0, LEN)),
        plain::collect(LEN, std::iter::repeat_n(true, LEN)),
    );
    for bits in [1, 3, 7, 11, 20].into_iter().filter(|bits| is_wanted(&format!("{bits} bits"))) {
        let mut column =
            |power: f64| plain::collect(LEN, (0..LEN).map(|_| f64::from(rng.u32(1..=1 << bits)) / power));
        // The third operand is only summed, and has whole numbers.
        let mut doubles = [100.0, 100.0, 1.0].map(&mut column);
        let mut ours = doubles.each_ref().map(|values| compact(values, Options::packed()));
        assert!(ours.iter().all(|vec| vec.bits() == bits) && ours[2].sum() == doubles[2].iter().sum::<f64>());
        let ratio = |[peer, own]: [f64; 2]| own / peer;
        let mut operation = |operation: Operation| {
            let times = crate::timing::medians(2, |i| {
                once(|| [&doubles as &dyn Operands, &ours][i].run(operation, black_box(&mut out)))
            });
            times[1] / times[0]
        };
        let [sum_lanes, copy, add] =
            [Operation::SumLanes, Operation::Copy, Operation::Add].map(&mut operation);
        let (values, vec, alp) = (&doubles[0], &ours[0], Alp::new(&doubles[0]));
        let sum = ratio(pair(|| once(|| tuned!(plain::sum_lanes(&doubles[2]))), || once(|| ours[2].sum())));
        let min = ratio(pair(|| once(|| tuned!(plain::least(values))), || once(|| vec.min())));
        let comparing = crate::timing::medians(2, |i| match (i, black_box(&mut mask)) {
            (0, mask) => {
                once(|| tuned!(mask.iter_mut().zip(values).for_each(|(flag, &x)| *flag = x > 0.015)))
            }
            (_, mask) => once(|| vec.compare_into(Comparison::Greater, 0.015, mask)),
        });
        let get = ratio(pair(
            || once(|| sum_at(&indices, |index| values[index])),
            || once(|| sum_at(&indices, |index| vec.get(index).unwrap())),
        ));
        let by_alp = crate::timing::medians(2, |i| {
            once(|| if i == 0 { doubles.run(Operation::Copy, &mut out) } else { alp.decode(&mut out) })
        });
        let ([values, new, _], vec) = (&mut doubles, &mut ours[0]);
        let new_values = || black_box(&*new).iter().copied().enumerate();
        let set = ratio(pair(
            || once(|| new_values().for_each(|(index, value)| values[index] = value)),
            || once(|| new_values().for_each(|(index, value)| vec.set(index, value))),
        ));
        row(
            &bits.to_string(),
            &[sum_lanes, sum, min, comparing[1] / comparing[0], copy, add, get, set, by_alp[1] / by_alp[0]],
        );
    }
}
