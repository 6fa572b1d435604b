//! Decisions on plain numbers. No vector is made here.

use std::f64::consts::PI;

use super::*;
use crate::code::{Codes, Unpacked, Width};
use crate::scheme::{NA, Numbering, Scheme};

fn series(len: usize, value: impl Fn(f64) -> f64) -> Vec<f64> {
    (0..len).map(|n| value((n * 7919 % len) as f64)).collect()
}

/// The scheme, the bits in a code and the number of literals of the best codec for `values`.
fn best(values: &[f64], options: Options) -> Option<(Scheme, usize, usize)> {
    let Change::Recode(codec) = afresh(Source::Values(values), options, false)?.change else {
        panic!("not a codec")
    };
    Some((codec.scheme()?, codec.width().bits(), codec.literals().len()))
}

/// The plan for writing `misfit` at index 0, among the codes that `values` get. Those have 32 bits.
fn plan_for(values: &[f64], misfit: f64, options: Options, ledger: Ledger) -> Plan {
    let Some(Plan { change: Change::Recode(mut codec), .. }) = afresh(Source::Values(values), options, false)
    else {
        panic!("the values have no codes")
    };
    assert_eq!(codec.width(), Width::B32);
    let mut codes: Vec<i32> = values.iter().map(|&value| codec.encode(value).unwrap() as i32).collect();
    // The last value is overwritten, so that an outlier there is dead.
    codes[values.len() - 1] = codes[0];
    let stored = Source::Codes(Codes::Unpacked(Unpacked::Four(&codes)), &codec);
    for_misfit(
        &Survey { stored, index: 0, incoming: &[misfit], scattered: &[], len: values.len() },
        options,
        ledger,
    )
}

#[test]
fn the_ranking_takes_the_first_scheme_that_holds_everything() {
    assert_eq!(best(&[1.0, NA], Options::new()), Some((Scheme::WHOLE, 32, 0)));
    assert_eq!(best(&[1.0, 0.25, 0.01], Options::new()), Some((Scheme::B, 32, 0)));
    assert_eq!(best(&[0.1, PI], Options::new()), None);
    assert_eq!(best(&[1.0, PI], Options::new().outliers(true)), Some((Scheme::WHOLE, 32, 1)));
}

#[test]
fn fitted_codes_are_the_cheapest_that_the_options_allow() {
    let (months, logarithms) =
        (series(12_000, |n| 1.0 + n % 12.0), series(12_000, |n| (2.0 + n % 100.0).ln()));
    assert_eq!(best(&months, Options::smallest()), Some((Scheme::SCALED_WITH_BASE, 8, 0)));
    assert_eq!(best(&months, Options::packed()), Some((Scheme::SCALED_WITH_BASE, 4, 0)));
    assert_eq!(best(&logarithms, Options::packed()), Some((Scheme::DICTIONARY, 7, 100)));
    assert_eq!(best(&series(12_000, |n| (2.0 + n).ln()), Options::packed()), None);
}

#[test]
fn a_few_finer_values_are_outliers_whether_or_not_the_sample_meets_them() {
    for phase in 0..50 {
        let value =
            |n: f64| if n % 50.0 == f64::from(phase) { (n * 12_300.0 + 7.0) / 1e6 } else { n * 123.0 / 1e4 };
        assert_eq!(best(&series(4000, value), Options::packed()), Some((Scheme::SCALED_WITH_BASE, 19, 80)));
    }
}

#[test]
fn the_distinct_values_are_found_up_to_the_very_limit_whatever_their_order() {
    let logarithm = |n: usize| (2.0 + n as f64).ln();
    for (len, most) in [(1200, 500), (20_000, 300), (100_000, 30_000)] {
        let sorted: Vec<f64> = (0..len).map(|n| logarithm(n * most / len)).collect();
        let cycling: Vec<f64> = (0..len).map(|n| logarithm(n % most)).collect();
        for values in [sorted, cycling] {
            let found = fitted::by_hashing(&[Source::Values(&values)], most, false);
            assert_eq!(found.map(|(distinct, _)| distinct.len()), Some(most));
            assert!(fitted::by_hashing(&[Source::Values(&values)], most - 1, false).is_none());
        }
    }
}

#[test]
fn long_runs_start_in_blocks_unless_one_bit_holds_them() {
    let years = |count: usize| Vec::from_iter((0..200_000).map(|n| (2000 + n * count / 200_000) as f64));
    assert!(blocks::unrivalled_bid(&years(12), 200_000, Options::packed()).is_some());
    assert!(matches!(start(&years(12), 200_000, Options::packed()), Start::Blocks(_)));
    assert!(matches!(start(&years(12), 200_000, Options::smallest()), Start::Codes(..)));
    assert!(
        matches!(start(&years(2), 200_000, Options::packed()), Start::Codes(codec, _) if codec.width() == Width::B1)
    );
}

#[test]
fn a_misfit_gets_the_cheapest_way_out() {
    let (tenths, with_outliers) = (series(1000, |n| n / 10.0), Options::new().outliers(true));
    let change = |values: &[f64], misfit, options| plan_for(values, misfit, options, Ledger::NEW).change;
    assert!(
        matches!(change(&tenths, 0.01, Options::new()), Change::Recode(codec) if codec.scheme() == Some(Scheme::B))
    );
    assert!(matches!(change(&tenths, PI, Options::new()), Change::Expand { index: 0, value: PI }));
    assert!(matches!(change(&tenths, PI, with_outliers), Change::AllowLiterals(64)));
    let ending_in_outliers = [&tenths[..], &[2.0 * PI, 3.0 * PI]].concat();
    assert!(
        matches!(change(&ending_in_outliers, PI, with_outliers), Change::KeepLiterals(live) if live == [0])
    );
}

#[test]
fn passes_that_no_writes_have_paid_for_end_in_expansion() {
    let values = [series(5000, |n| n / 10.0), vec![2.0 * PI]].concat();
    let (options, mut ledger) = (Options::new().outliers(true), Ledger::NEW);
    let is_expanded = |_: &usize| {
        let plan = plan_for(&values, PI, options, ledger);
        ledger = plan.ledger;
        matches!(plan.change, Change::Expand { .. })
    };
    assert_eq!((0..100).find(is_expanded), Some(24));
}

#[test]
fn only_fitted_codes_are_reviewed_as_the_length_doubles() {
    let is_due = |len, options| {
        is_review_due(
            Occasion::Writes,
            Source::Values(&vec![PI; len]),
            options,
            &mut Ledger::chosen_for(1024),
        )
    };
    assert!(is_due(2048, Options::smallest()));
    assert!(!is_due(2047, Options::smallest()) && !is_due(2048, Options::new()));
}

#[test]
fn blocks_get_the_rule_that_suits_the_values_if_they_save_a_fifth() {
    let rule = |value: fn(f64) -> f64, options: Options| {
        let values: Vec<f64> = (0..50_000).map(f64::from).map(value).collect();
        match afresh(Source::Values(&values), options, false)?.change {
            Change::Blocks(rule) => Some(rule.numbering),
            _ => None,
        }
    };
    let (packed, nanoseconds): (_, fn(f64) -> f64) = (Options::packed(), |n| (1.7e9 + n + n * n % 7.0) * 1e9);
    assert!(matches!(rule(nanoseconds, packed), Some(Numbering::Digits { decimals: 0, step: 1e9 })));
    assert!(matches!(
        rule(|n| (4000.0 + n) / 100.0, packed),
        Some(Numbering::Digits { decimals: 2, step: 1.0 })
    ));
    assert!(matches!(rule(|n| f64::from((280.0 + n / 7e4) as f32), packed), Some(Numbering::Single)));
    assert!(matches!(
        rule(|n| (2.0 + (n / 256.0).floor() + n * n % 5.0).ln(), packed),
        Some(Numbering::Entries { .. })
    ));
    assert!(matches!(rule(|n| f64::from_bits(7 * n as u64), packed), Some(Numbering::Bits)));
    assert!(rule(|n| n * n % 4093.0, packed).is_none());
    assert!(
        rule(nanoseconds, packed.blocks(false)).is_none() && rule(nanoseconds, Options::smallest()).is_none()
    );
}

#[test]
fn a_front_of_mostly_different_values_gets_codes_that_will_last() {
    let chosen = |values: &[f64]| {
        let (codec, _) = for_front(values, 20_000_000, Options::packed()).unwrap();
        (codec.scheme().unwrap(), codec.width().bits())
    };
    assert_eq!(chosen(&series(60_000, |n| 2.0 * n)), (Scheme::SCALED_WITH_BASE, 17));
    assert_eq!(chosen(&series(60_000, |n| 2000.0 * n)), (Scheme::DICTIONARY, 16));
    assert_eq!(chosen(&series(60_000, |n| 2.0 * (n % 3000.0))), (Scheme::DICTIONARY, 12));
}
