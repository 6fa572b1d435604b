//! What analyses do, beside the best plain loops with the same instruction set.

use std::hint::black_box;

use compact_vec::{CompactVec, Comparison};
use rayon::prelude::*;

use crate::support::data::{Data, Shape, compact};
use crate::support::plain::{self, in_lanes, tuned};
use crate::timing::{Rows, cost_heading, once};

const LEN: usize = 20_000_000;

pub fn compare() {
    cost_heading(&format!("Analyses of {LEN} values"), "ns a value");
    for data in [Data(Shape::Decimal, false), Data(Shape::Years, false)] {
        let [a, b] = [1, 2].map(|seed| plain::collect(LEN, data.values(LEN, seed)));
        let [x, y] = [&a, &b].map(|values| compact(values, data.options()));
        let (rows, view) = (Rows(data.name()), x.view(..));

        rows.timed("`min`", LEN, || tuned!(plain::least(&a)), || view.min());
        let most =
            || tuned!(in_lanes(&a, &a, f64::NEG_INFINITY, |most, x, _| if x > most { x } else { most }));
        rows.timed("`max`", LEN, most, || view.max());
        rows.timed(
            "`dot`",
            LEN,
            || tuned!(in_lanes(&a, &b, -0.0, |sum, x, y| sum + x * y)),
            || view.dot(y.view(..)),
        );
        rows.timed("`sum`, beside a sum in lanes", LEN, || tuned!(plain::sum_lanes(&a)), || view.sum());

        let ([mut theirs, mut mask], bound) = ([(); 2].map(|()| vec![true; LEN]), a[0]);
        rows.timed(
            "`compare_into`",
            LEN,
            || tuned!(black_box(&mut theirs).iter_mut().zip(&a).for_each(|(flag, &x)| *flag = x > bound)),
            || view.compare_into(Comparison::Greater, bound, &mut mask),
        );
        if x.width() == 1 {
            rows.timed(
                "`map(f64::ln)`",
                LEN,
                || plain::collect(LEN, a.iter().map(|x| x.ln())),
                || x.map(f64::ln),
            );
        }
        rows.timed(
            "`par_chunks`, each with `sum_lanes`",
            LEN,
            || a.par_chunks(1 << 16).map(|chunk| tuned!(plain::sum_lanes(chunk))).sum::<f64>(),
            || view.par_chunks(1 << 16).map(|chunk| chunk.sum_lanes()).sum::<f64>(),
        );
        rows.timed("`par_iter().sum()`", LEN, || a.par_iter().sum::<f64>(), || view.par_iter().sum::<f64>());

        let on_a_copy = |work: fn(&mut Vec<f64>)| {
            let mut copy = plain::collect(LEN, a.iter().copied());
            once(|| work(&mut copy))
        };
        let on_a_clone = |work: fn(&mut CompactVec)| {
            let mut clone = x.clone();
            once(|| work(&mut clone))
        };
        let select = || on_a_copy(|v| _ = v.select_nth_unstable_by(LEN / 2, f64::total_cmp));
        rows.self_timed("`kth_smallest`", LEN, select, || once(|| view.kth_smallest(LEN / 2)));
        let sort = || on_a_copy(|v| v.sort_unstable_by(f64::total_cmp));
        rows.self_timed("`sort_total`", LEN, sort, || on_a_clone(CompactVec::sort_total));
        let retain = || on_a_copy(|v| v.retain(|&x| x > -1.0));
        rows.self_timed("`retain` that keeps all", LEN, retain, || on_a_clone(|v| v.retain(|&x| x > -1.0)));
        rows.self_timed("`dedup`", LEN, || on_a_copy(Vec::dedup), || on_a_clone(CompactVec::dedup));
    }
}
