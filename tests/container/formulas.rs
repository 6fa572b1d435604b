//! `PackedVec::compute`, `filter_by` and `scatter`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use compact_vec::{CompactSlice, CompactVec, Expansion, NA, Options, PackedVec};

use crate::support::*;

/// Columns in flat codes, in blocks and as doubles.
fn columns(len: usize) -> [Vec<f64>; 3] {
    let kinds: [fn(usize) -> f64; 3] = [
        |n| if n % 41 == 7 { NA } else { (n * 7919 % 900) as f64 / 10.0 },
        |n| (1_700_000_000_000 + 250 * n) as f64,
        |n| (n as f64 + 2.0).ln(),
    ];
    kinds.map(|value| (0..len).map(value).collect())
}

fn message(work: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(work)).unwrap_err().downcast().unwrap()
}

#[test]
fn a_formula_sees_every_place_once_and_in_order_and_expands_no_input() {
    for len in [0, 1, 17, 63, 64, 511, 513, 1025, 70_001] {
        let plain = columns(len + 3);
        let vectors = plain.each_ref().map(|values| PackedVec::from(&values[..]));
        let states = vectors.each_ref().map(|vec| vec.bits());
        // More inputs than fit without an allocation, and one that is no vector.
        let mut inputs: Vec<CompactSlice<'_>> = (0..9).map(|at| vectors[at % 3].view(3..)).collect();
        inputs.push(plain[0][3..].into());
        let (mut done, mut total) = (0, 0.0);
        let running = PackedVec::compute(&inputs, |blocks, out| {
            assert!(
                !out.is_empty() && blocks.len() == 10 && bits(out.to_vec()).iter().all(|&bits| bits == 0)
            );
            for (at, block) in blocks.iter().enumerate() {
                assert_eq!(bits(block.to_vec()), bits(plain[at % 3][3 + done..][..out.len()].to_vec()));
            }
            for (out, &x) in out.iter_mut().zip(blocks[0]) {
                total += f64::from(x > 45.0);
                *out = total;
            }
            done += out.len();
        });
        let counts =
            plain[0][3..].iter().scan(0.0, |total, &x| Some((*total += f64::from(x > 45.0), *total).1));
        assert_exact(&running, &counts.collect::<Vec<f64>>());
        assert_eq!((done, running.options()), (len, Options::packed()));
        assert_eq!(running.is_compact(), !(1..64).contains(&len));
        assert_eq!(vectors.each_ref().map(|vec| vec.bits()), states);
    }
    assert!(PackedVec::compute(&[], |_, _| unreachable!()).is_empty());
}

#[test]
fn a_short_result_says_why_it_is_plain_and_gets_codes_as_it_grows() {
    let mut vec = PackedVec::compute(&[[1.0, 2.0][..].into()], |inputs, out| out.copy_from_slice(inputs[0]));
    assert!(matches!(vec.clone().expansion(), Some(Expansion::Short)));
    let values: Vec<f64> = (0..2000).map(|n| f64::from(1 + n % 2)).collect();
    values[2..].iter().for_each(|&value| vec.push(value));
    assert_compact(&vec, &values);
}

#[test]
fn a_comparison_is_a_mask_of_one_or_two_bits_that_filters() {
    for len in [100, 5000, (1 << 20) + 70_000] {
        let plain = columns(len);
        let tenths = PackedVec::from(&plain[0][..]);
        for (missing, mask_bits) in [(0.0, 1), (NA, 2)] {
            let flag = |x: f64| if x.is_nan() { missing } else { f64::from(x > 45.0) };
            let mask = PackedVec::compute(&[tenths.view(..)], |inputs, out| {
                out.iter_mut().zip(inputs[0]).for_each(|(out, &x)| *out = flag(x));
            });
            assert_eq!(mask.bits(), mask_bits);
            for values in &plain[..if missing == 0.0 { 2 } else { 1 }] {
                let kept = values.iter().zip(&plain[0]).filter(|&(_, &x)| x > 45.0).map(|(&value, _)| value);
                assert_compact(&PackedVec::from(&values[..]).filter_by(&mask), &kept.collect::<Vec<f64>>());
            }
        }
    }
    let (values, mask) = ([1.0, 2.0, 3.0, 4.0, 5.0], [-0.0, f64::NAN, -1e-310, f64::INFINITY, 0.0]);
    assert_exact(&CompactSlice::from(&values[..]).filter_by(&mask[..]), &[3.0, 4.0]);
    assert_eq!(PackedVec::new().filter_by(&[][..]).options(), Options::packed());
}

#[test]
fn unequal_lengths_and_bad_indices_panic_before_anything_is_done() {
    let mut vec = PackedVec::from(&[1.0, 2.0, 3.0][..]);
    let inputs = [vec.view(..), vec.view(..), vec.view(1..)];
    assert!(
        message(|| drop(PackedVec::compute(&inputs, |_, _| unreachable!())))
            .contains("3 values and input 2 has 2")
    );
    assert!(message(|| drop(vec.filter_by(vec.view(1..)))).contains("3 values and the mask 2"));
    assert!(message(|| vec.scatter(&[0, 1], &[9.0])).contains("2 indices and 1 values"));
    assert!(message(|| vec.scatter(&[0, 3], &[9.0, 9.0])).contains("the len is 3"));
    assert_compact(&vec, &[1.0, 2.0, 3.0]);
}

#[test]
fn a_formula_may_expand_its_input_or_panic() {
    let [values, ..] = columns(5000);
    let vec = PackedVec::from(&values[..]);
    let copy = PackedVec::compute(&[vec.view(..)], |inputs, out| {
        vec.as_slice();
        out.copy_from_slice(inputs[0]);
    });
    assert_compact(&copy, &values);
    for len in [5, 5000] {
        assert!(
            message(|| drop(PackedVec::compute(&[copy.view(..len)], |_, _| panic!("at {len}"))))
                .starts_with("at")
        );
    }
    assert_compact(&copy, &values);
}

#[test]
fn scatter_writes_as_a_vec_does_under_all_options() {
    let mut rng = fastrand::Rng::with_seed(34);
    let all = [Options::new(), Options::new().outliers(true), Options::smallest(), Options::packed()];
    for (options, len) in all.into_iter().flat_map(|options| [1, 50, 3000, 40_000].map(|len| (options, len)))
    {
        for mut plain in columns(len) {
            let mut vec = CompactVec::with_values(options, &plain);
            for round in 0..10 {
                let indices: Vec<usize> = (0..rng.usize(..2 + len / 8)).map(|_| rng.usize(..len)).collect();
                let mut value = |_| match rng.u8(..3 + round / 2) {
                    0 | 1 => plain[rng.usize(..len)],
                    2 => f64::from(rng.i32(-9..9) << round) / 4.0,
                    3 => f64::from_bits(SPECIALS[rng.usize(..SPECIALS.len())]),
                    _ => f64::from(rng.u16(..)).sqrt(),
                };
                let values: Vec<f64> = indices.iter().map(&mut value).collect();
                indices.iter().zip(&values).for_each(|(&index, &value)| plain[index] = value);
                vec.scatter(&indices, &values);
                assert_exact(&vec, &plain);
            }
        }
    }
}

#[test]
fn scatter_changes_the_codes_once_for_all_its_values() {
    // Written one by one, these values widen the codes again and again, and the vector then takes bits to spare.
    let (len, mut rng) = (200_000, fastrand::Rng::with_seed(1));
    let mut plain: Vec<f64> = (0..len).map(|_| f64::from(rng.u8(..4))).collect();
    let mut vec = CompactVec::with_values(Options::packed().outliers(false).blocks(false), &plain);
    let (indices, values): (Vec<usize>, Vec<f64>) = (0..7000).map(|n| (n * 7919 % len, n as f64)).unzip();
    vec.scatter(&indices, &values);
    indices.iter().zip(&values).for_each(|(&index, &value)| plain[index] = value);
    assert_compact(&vec, &plain);
    assert_eq!(vec.bits(), 13);
}
