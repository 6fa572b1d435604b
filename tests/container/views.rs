//! What the model test cannot say about `CompactSlice`.

use std::cell::Cell;
use std::f64::consts::PI;

use compact_vec::{CompactSlice, CompactVec, NA, Options, compact_vec};

use crate::support::*;

#[test]
fn a_view_can_be_copied_and_shared() {
    fn check<T: Copy + Send + Sync>(_: T) {}
    let vec = compact_vec![1.5, 2.5, 4.0];
    check(vec.view(..));
    assert!(vec.view(1..) == [2.5, 4.0] && vec.view(1..).view(..=0) == CompactSlice::from(&[2.5]));
    assert_eq!(format!("{:?}", vec.view(..2)), "[1.5, 2.5]");
    assert_eq!(panic_message(|| vec.view(2..4)), panic_message(|| [0; 3].as_slice()[2..4].len()));
    assert!(vec.is_compact());
}

#[test]
fn a_short_view_of_a_full_dictionary_has_its_extremes() {
    let values: Vec<f64> = (0..25_600).map(|n| f64::from(2 + n % 256).ln()).collect();
    let vec = from_slice(&values, Options::smallest());
    assert_eq!(vec.width(), 1);
    for (view, pair) in vec.view(..300).windows(2).zip(values.windows(2)) {
        assert_eq!([view.min(), view.max()], [Some(pair[0].min(pair[1])), Some(pair[0].max(pair[1]))]);
    }
}

#[test]
fn extremes_skip_nan_and_tell_the_zeros_apart() {
    for options in [Options::new(), Options::smallest()] {
        let vec = from_slice(&[NA, 0.0, -0.0, f64::NAN].repeat(40), options);
        assert_eq!([vec.view(..).min(), vec.view(..).max()].map(bits), [bits([-0.0]), bits([0.0])]);
        assert_eq!([vec.view(..1).min(), vec.view(..0).max(), vec.view(..1).kth_smallest(0)], [None; 3]);
        assert!(vec.is_compact());
    }
}

#[test]
fn map_runs_once_for_each_distinct_narrow_value_and_stays_narrow() {
    for (distinct, width) in [(120, 1), (5000, 2)] {
        let values: Vec<f64> = (0..200_000).map(|n| f64::from(1 + n % distinct)).collect();
        let vec = from_slice(&values, Options::smallest());
        let calls = Cell::new(0);
        let logs = vec.map(|x| {
            calls.set(calls.get() + 1);
            x.ln()
        });
        assert_compact(&logs, &values.iter().map(|x| x.ln()).collect::<Vec<f64>>());
        assert_eq!((calls.get(), logs.width(), vec.width()), (distinct, width, width));
    }
}

#[test]
fn a_long_narrow_view_is_written_exactly_whatever_the_vector_has_to_become() {
    const LEN: usize = 270_000;
    let column = |value: fn(f64) -> f64, distinct: usize| -> Vec<f64> {
        let value = |n: usize| if n.is_multiple_of(97) { NA } else { value((n * 7919 % distinct) as f64) };
        (0..LEN).map(value).collect()
    };
    let (hours, prices, logs) = (column(|n| n, 24), column(|n| n / 100.0, 9000), column(f64::ln_1p, 200));
    // Values that do not fit come only after the first have been translated.
    let late = [&hours[..200_000], &logs[200_000..]].concat();
    let (smallest, default) = (Options::smallest(), Options::new());
    let cases = [
        (&hours, &hours, smallest, 1),
        (&hours, &late, smallest, 1),
        (&logs, &hours, smallest, 1),
        (&hours, &prices, smallest, 2),
        (&prices, &logs, smallest, 2),
        (&hours, &prices, default, 4),
        (&hours, &late, default.outliers(true), 4),
        (&hours, &late, default, 8),
        (&logs, &hours, default, 8),
    ];
    for (case, (old, new, options, width)) in cases.into_iter().enumerate() {
        let (source, mut appended) = (from_slice(new, smallest), from_slice(old, options));
        let mut overwritten = appended.clone();
        appended.extend_from_view(source.view(3..));
        overwritten.set_from_view(5, source.view(..LEN - 7));
        assert_exact(&appended, &[old, &new[3..]].concat());
        assert_exact(&overwritten, &[&old[..5], &new[..LEN - 7], &old[LEN - 2..]].concat());
        assert!(appended.width() == width && overwritten.width() <= width, "case {case}");
        assert!(source.width() <= 2);
    }
}

#[test]
fn pieces_of_one_column_are_joined_under_its_codes() {
    let rare = |n: usize| [NA, PI, f64::INFINITY].get(n % 5000).copied();
    let scaled = |n: usize| rare(n).unwrap_or((n * 7919 % 1500) as f64 / 10.0);
    let listed = |n: usize| rare(n).unwrap_or(((n * 7919 % 100) as f64).ln_1p());
    for values in [(0..40_000).map(scaled).collect::<Vec<f64>>(), (0..40_000).map(listed).collect()] {
        for options in [Options::new().outliers(true), Options::smallest(), Options::packed()] {
            let whole = from_slice(&values, options);
            // A short piece takes only the literals that it uses, so their codes differ from the column's.
            for cut in [5, 13_333] {
                let mut joined = whole.view(3..cut).to_compact_vec();
                joined.extend_from_view(whole.view(cut..));
                joined.set_from_view(1, whole.view(20_000..30_000));
                assert_exact(&joined, &[&values[3..4], &values[20_000..30_000], &values[10_004..]].concat());
                assert!(cut == 5 || joined.bits() == whole.bits(), "{options:?}: {} bits", joined.bits());
                assert_eq!(joined.view(..).max(), Some(f64::INFINITY));
            }
        }
    }
}

#[test]
fn the_kth_smallest_of_a_long_or_lopsided_column_is_that_of_a_sort() {
    let lopsided = |n: usize| [1e300, -PI, NA, 7.0, 7.0].get(n % 9).copied().unwrap_or(reading(n) / 1e3);
    for mut values in [readings(300_000), (0..300_000).map(lopsided).collect()] {
        let vec = from_slice(&values, Options::new().outliers(true));
        let width = vec.width();
        values.retain(|value| !value.is_nan());
        values.sort_by(f64::total_cmp);
        for k in (0..values.len()).step_by(29_001).chain([values.len() - 1, values.len()]) {
            assert_eq!(bits(vec.view(..).kth_smallest(k)), bits(values.get(k).copied()));
        }
        assert_eq!(vec.width(), width);
    }
}

#[test]
fn a_closure_may_expand_the_vector_that_it_is_mapped_over() {
    let values = [1.0, 2.0].repeat(500);
    let vec: CompactVec = from_slice(&values, Options::smallest());
    assert_exact(&vec.map(|x| x * vec.as_slice()[0]), &values);
    assert!(!vec.is_compact());
}

#[cfg(feature = "rayon")]
#[test]
fn parallel_iterators_keep_the_order_and_expand_nothing() {
    use rayon::prelude::*;
    for (values, options) in
        [(readings(70_000), Options::new()), ([1.0, NA, 3.0].repeat(9000), Options::smallest())]
    {
        let vec = from_slice(&values, options);
        let copied: Vec<f64> = vec.view(5..).par_iter().collect();
        assert_eq!(bits(copied), bits(values[5..].to_vec()));
        assert!(
            vec.view(..)
                .par_iter()
                .rev()
                .zip(values.par_iter().rev())
                .all(|(a, b)| a.to_bits() == b.to_bits())
        );
        assert_compact(&vec.view(..).par_iter().collect(), &values);
        let mut large = CompactVec::with_options(options);
        large.par_extend(vec.view(..).par_iter().filter(|&value| value > 2.0));
        assert_compact(&large, &values.iter().copied().filter(|&value| value > 2.0).collect::<Vec<f64>>());
        assert_eq!(vec.view(..).par_chunks(1000).map(CompactSlice::len).sum::<usize>(), values.len());
        assert!(vec.is_compact() && large.width() == vec.width());
    }
}

#[test]
fn a_vector_has_the_analyses_of_a_view_and_a_view_the_conversions_of_a_vector() {
    let vec = from_slice(&[2.5, NA, 1.0], Options::packed());
    assert_eq!(
        [vec.min(), vec.max(), vec.kth_smallest(1), Some(vec.sum_skip_nan())],
        [1.0, 2.5, 2.5, 3.5].map(Some)
    );
    assert_eq!((vec.count_nan(), vec.argsort()), (1, vec![2, 0, 1]));
    let numbers = vec.filter(&[true, false, true]);
    assert!(numbers == vec.take(&[0, 2]) && numbers.dot(&numbers) == 7.25);

    let view = numbers.view(..);
    assert!(view == numbers && numbers != vec.view(..2));
    assert_eq!((Vec::from(view), (&view).into_iter().count()), (vec![2.5, 1.0], 2));
    #[cfg(feature = "serde")]
    assert_eq!(serde_json::to_string(&view).unwrap(), "[2.5,1.0]");
    assert!(vec.is_compact() && numbers.is_compact());
}
