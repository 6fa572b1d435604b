//! Each kernel, on every level that the CPU has, against the scalar definitions.

use std::f64::consts::PI;

use super::lanes::LANES;
use super::*;
use crate::code::{Buffer, Codes, CodesMut, Packed, Width};
use crate::scheme::{AnyKind, Codec, Dictionary, NA, SPECIALS, Scaled, Scheme, SchemeSet};

/// Codes of any width, as they lie in a vector.
struct Stored {
    unpacked: Box<Buffer>,
    packed: Vec<u8>,
    width: Width,
    len: usize,
}

impl Stored {
    fn new(width: Width, codes: impl Iterator<Item = u32>) -> Stored {
        let codes: Vec<u32> = codes.collect();
        let (packed, len) = (vec![0; width.bytes_for(codes.len())], codes.len());
        let mut stored = Stored { unpacked: Box::new(Buffer::new()), packed, width, len };
        let mut places = stored.codes_mut();
        codes.into_iter().enumerate().for_each(|(index, code)| places.set(index, code));
        stored
    }

    fn codes(&mut self) -> Codes<'_> {
        self.codes_mut().into_shared()
    }

    fn codes_mut(&mut self) -> CodesMut<'_> {
        match self.width.is_packed() {
            true => CodesMut::Packed(Packed::new(&mut self.packed[..], self.width, self.len)),
            false => CodesMut::Unpacked(self.unpacked.places(self.width, self.len)),
        }
    }
}

fn with_base(base: f64, decimals: u8, width: Width) -> AnyKind {
    AnyKind::Scaled(Scaled::with_base(width, decimals, width.greatest_code() - 20, base))
}

fn narrow_decoders() -> [AnyKind; 12] {
    [
        with_base(1990.0, 0, Width::B8),
        with_base(-20.0, 2, Width::B8),
        with_base(-5.0, 0, Width::B16),
        with_base(1.7e12, 3, Width::B32),
        AnyKind::Dictionary(Dictionary(Width::B8)),
        AnyKind::Dictionary(Dictionary(Width::B16)),
        with_base(-7.0, 0, Width::B6),
        with_base(-900.0, 1, Width::B11),
        with_base(12.0, 0, Width::B23),
        AnyKind::Dictionary(Dictionary(Width::B7)),
        AnyKind::Dictionary(Dictionary(Width::B9)),
        AnyKind::Dictionary(Dictionary(Width::B18)),
    ]
}

fn decoders() -> impl Iterator<Item = AnyKind> {
    SchemeSet::ALL.iter().map(Scheme::kind).chain(narrow_decoders())
}

/// What a vector holds besides ordinary values, one for each way that the kernels look for reserved codes.
fn extras() -> [Vec<f64>; 3] {
    [vec![], vec![NA], SPECIALS.map(f64::from_bits).into_iter().chain([PI, -1e300]).collect()]
}

/// The values of random codes, a fifth of them replaced by extras, and their codes. The codec takes no more literals.
fn sample(decoder: AnyKind, extras: &[f64], len: usize, seed: u64) -> (Codec, Vec<f64>, Stored) {
    let (mut rng, mut codec) = (fastrand::Rng::with_seed(seed), Codec::of(decoder));
    codec.allow_literals(256, 0);
    let near_one = |rng: &mut fastrand::Rng| rng.u32(0x3E00_0000..0x4200_0000) | u32::from(rng.bool()) << 31;
    let draw = || match (extras.len(), decoder.width()) {
        (1.., _) if rng.u8(..5) == 0 => Some(extras[rng.usize(..extras.len())]),
        _ if !codec.has_ordinary_codes() => Some(f64::from(rng.u8(1..110)).ln()),
        (_, Width::B32) => decoder.decode(if rng.bool() { rng.u32(..) } else { near_one(&mut rng) }),
        (_, width) => decoder.decode(width.code_of(rng.u32(..) & width.mask())),
    };
    let values: Vec<f64> = std::iter::repeat_with(draw).flatten().take(len).collect();
    let codes = Stored::new(decoder.width(), values.iter().map(|&value| codec.encode(value).unwrap()));
    codec.allow_literals(0, 0);
    (codec, values, codes)
}

fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| value.to_bits()).collect()
}

/// Bits of a computed result, for which Rust does not say which NaN it is.
fn computed(values: impl IntoIterator<Item = f64>) -> Vec<u64> {
    values.into_iter().map(|value| if value.is_nan() { u64::MAX } else { value.to_bits() }).collect()
}

fn assert_decodes_as_scalar(scheme: Scheme, codes: &[u32]) {
    let (codec, mut stored) = (Codec::of(scheme.kind()), Stored::new(Width::B32, codes.iter().copied()));
    let expected: Vec<f64> = codes.iter().map(|&code| codec.decode(code)).collect();
    let mut out = vec![0.0; codes.len()];
    for level in Level::available() {
        copy(level, Source::Codes(stored.codes(), &codec), &mut out);
        assert!(bits(&out) == bits(&expected), "{scheme} on {level:?}");
    }
}

#[test]
fn every_length_and_offset_decodes_to_the_scalar_bits() {
    for decoder in decoders() {
        for (kind, extras) in extras().iter().enumerate() {
            let (codec, values, mut codes) = sample(decoder, extras, 130 + LANES, 1);
            let in_use = (codec.may_have_reserved_codes(), codec.may_have_rare_codes());
            assert!(!codec.has_ordinary_codes() || in_use == (kind > 0, kind > 1));
            let mut out = [0.0; 130 + LANES];
            for level in Level::available() {
                for (start, len) in (0..LANES).flat_map(|start| (0..=130).map(move |len| (start, len))) {
                    let (range, out) = (start..start + len, &mut out[start / 2..][..len]);
                    copy(level, Source::Codes(codes.codes().slice(range.clone()), &codec), out);
                    let same = out.iter().zip(&values[range]).all(|(a, b)| a.to_bits() == b.to_bits());
                    assert!(same, "{decoder:?} on {level:?}, {len} from {start}");
                }
            }
        }
    }
}

#[test]
fn every_slot_of_the_computed_schemes_decodes_to_the_scalar_bits() {
    let exponents = (1020..1046).chain([0, 1, 0x7FE]);
    let codes: Vec<u32> =
        exponents.flat_map(|exponent| (0..1 << 14).map(move |low| exponent << 20 | low)).collect();
    let computed = SchemeSet::ALL.without(SchemeSet::WIDE).iter().filter(|scheme| !scheme.has_table());
    computed.for_each(|scheme| assert_decodes_as_scalar(scheme, &codes));
}

#[test]
fn multiplying_by_the_reciprocal_is_dividing() {
    let spread = (i32::MIN..0x7C00_0000).step_by(99_991);
    let codes: Vec<u32> = spread.chain(-20_000..20_000).map(|n| n as u32).collect();
    for scheme in SchemeSet::WIDE.iter().filter(|scheme| matches!(scheme.kind(), AnyKind::Scaled(_))) {
        assert_decodes_as_scalar(scheme, &codes);
    }
}

#[test]
fn encoding_stops_at_the_first_misfit_and_leaves_the_rest() {
    for decoder in decoders() {
        let (mut codec, values, mut codes) = sample(decoder, &extras()[2], 100, 2);
        for (level, stop) in Level::available().flat_map(|level| (0..=100).map(move |stop| (level, stop))) {
            let mut values = values.clone();
            if let Some(value) = values.get_mut(stop) {
                // One bit from a value that fits, or else an outlier too many.
                *value = f64::from_bits(value.to_bits() ^ 1);
            }
            let mut out = Stored::new(decoder.width(), [7; 100].into_iter());
            assert_eq!(encode(level, &mut codec, &values, out.codes_mut()), stop, "{decoder:?} on {level:?}");
            let expected = (0..100).map(|index| if index < stop { codes.codes().get(index) } else { 7 });
            assert!(expected.eq((0..100).map(|index| out.codes().get(index))));
            assert_eq!(verify(level, &mut codec, Source::Values(&values)), stop == 100);
        }
    }
}

#[test]
fn extremes_and_tests_on_codes_are_those_of_the_values() {
    for (decoder, extras) in decoders().flat_map(|decoder| extras().map(|extras| (decoder, extras))) {
        let (codec, values, mut codes) = sample(decoder, &extras, 700, 4);
        for (level, len) in Level::available().flat_map(|level| [0, 1, 70, 700].map(|len| (level, len))) {
            let plain = &values[..len];
            let numbers = || plain.iter().copied().filter(|value| !value.is_nan());
            for source in [Source::Codes(codes.codes().slice(0..len), &codec), Source::Values(plain)] {
                let found = [false, true].map(|greatest| extreme(level, source, greatest).map(f64::to_bits));
                let expected = [numbers().min_by(f64::total_cmp), numbers().max_by(f64::total_cmp)];
                assert_eq!(found, expected.map(|value| value.map(f64::to_bits)), "{decoder:?} on {level:?}");
                let between = values.windows(2).take(12).map(|pair| Test {
                    low: pair[0],
                    high: pair[1],
                    inverted: false,
                });
                for test in between.chain([Test::IS_NAN]) {
                    let mut mask = vec![false; len];
                    Tester::new(source, test).run(level, 0, &mut mask);
                    let expected =
                        plain.iter().map(|value| (test.low..=test.high).contains(value) != test.inverted);
                    assert!(mask.into_iter().eq(expected), "{decoder:?} on {level:?}");
                }
            }
        }
    }
}

#[test]
fn every_code_of_a_dictionary_is_found_in_a_set_of_any_size() {
    let mut rng = fastrand::Rng::with_seed(5);
    let sizes =
        [(Width::B8, 1), (Width::B8, 255), (Width::B8, 256), (Width::B16, 512), (Width::B16, 1 << 16)];
    for (width, count) in sizes {
        let indices: Vec<usize> = (0..count + 100).map(|index| index % count).collect();
        let mut codes = Stored::new(width, indices.iter().map(|&index| index as u32));
        for size in [0, 1, count / 2, count - 1, count] {
            let mut listed: Vec<bool> = (0..count).map(|index| index < size).collect();
            rng.shuffle(&mut listed);
            for level in Level::available() {
                let mut mask = vec![false; indices.len()];
                members::Members::new(listed.clone()).mark(
                    level,
                    codes.codes().as_unpacked().unwrap(),
                    &mut mask,
                );
                let expected = indices.iter().map(|&index| listed[index]);
                assert!(mask.into_iter().eq(expected), "{size} of {count} on {level:?}");
            }
        }
    }
}

#[test]
fn arithmetic_on_any_mix_of_operands_gives_the_plain_bits() {
    let schemes =
        [Scheme::C, Scheme::F, Scheme::MIXED, Scheme::X, Scheme::scaled(4).unwrap(), Scheme::SINGLE];
    let decoders = [&schemes.map(Scheme::kind)[..], &narrow_decoders()].concat();
    for (len, extras) in
        [0, 1, 31, 32, 33, 300].into_iter().flat_map(|len| extras().map(|extras| (len, extras)))
    {
        let mut samples: Vec<_> =
            decoders.iter().map(|&decoder| sample(decoder, &extras, len, 3 + len as u64)).collect();
        let operands: Vec<(Source, &[f64])> = samples
            .iter_mut()
            .flat_map(|(codec, values, codes)| {
                [Source::Codes(codes.codes(), codec), Source::Values(values)].map(|s| (s, &values[..]))
            })
            .collect();
        let mut out = vec![0.0; len];
        for level in Level::available() {
            for &(a, x) in &operands {
                assert_eq!(computed([sum(level, a, false)]), computed([x.iter().sum()]));
                assert_eq!(
                    computed([sum(level, a, true)]),
                    computed([x.iter().filter(|x| !x.is_nan()).sum()])
                );
                assert_eq!(computed([sum_lanes(level, a)]), computed([sum_in_lanes(x)]));
                linear_combination(level, &[(123.456789, a)], &mut out);
                assert_eq!(computed(out.clone()), computed(x.iter().map(|x| 123.456789 * x)));
                for &(b, y) in &operands {
                    let products: Vec<f64> = (0..len).map(|i| x[i] * y[i]).collect();
                    assert_eq!(computed([dot(level, a, b)]), computed([sum_in_lanes(&products)]));
                    linear_combination(level, &[(1.0, a), (1.0, b)], &mut out);
                    assert_eq!(computed(out.clone()), computed((0..len).map(|i| x[i] + y[i])));
                    linear_combination(level, &[[(0.5, a), (3.0, b)]; 3].concat(), &mut out);
                    let thrice = |i: usize| (0..3).fold(-0.0, |sum, _| sum + 0.5 * x[i] + 3.0 * y[i]);
                    assert_eq!(computed(out.clone()), computed((0..len).map(thrice)));
                    linear_combination(level, &[(1.1, a), (2.2, b), (3.3, a)], &mut out);
                    assert_eq!(
                        computed(out.clone()),
                        computed((0..len).map(|i| 1.1 * x[i] + 2.2 * y[i] + 3.3 * x[i]))
                    );
                }
            }
        }
    }
}

#[test]
fn a_rare_code_is_found_wherever_it_is() {
    const LEN: usize = 9 * BLOCK + 40;
    for decoder in [Scheme::C.kind(), narrow_decoders()[1], narrow_decoders()[7]] {
        let (_, plain, _) = sample(decoder, &[], LEN, 5);
        for (level, place) in
            Level::available().flat_map(|level| (0..LEN).step_by(127).map(move |at| (level, at)))
        {
            let mut x: Vec<f64> = plain.iter().map(|x| if x.abs() < 1e9 { *x } else { 0.0 }).collect();
            let mut codec = Codec::of(decoder);
            codec.allow_literals(2, 0);
            (x[place], x[LEN - 1 - place / 2]) = (PI, -PI);
            let mut codes = Stored::new(decoder.width(), x.iter().map(|&value| codec.encode(value).unwrap()));
            let (a, mut out) = (Source::Codes(codes.codes(), &codec), vec![0.0; LEN]);
            linear_combination(level, &[(1.0, a), (2.0, a)], &mut out);
            assert!(
                bits(&out) == computed(x.iter().map(|x| x + 2.0 * x)),
                "{decoder:?} on {level:?}, at {place}"
            );
            assert_eq!(
                bits(&[sum(level, a, false), sum_lanes(level, a)]),
                bits(&[x.iter().sum(), sum_in_lanes(&x)])
            );
        }
    }
}

#[test]
fn outputs_large_enough_to_stream_get_the_plain_bits_at_any_alignment() {
    let len = stream::LARGE + 20 * LANES + 13;
    let (codec, x, mut codes) = sample(Scheme::C.kind(), &extras()[2], 1009, 9);
    let (x, few) = (x.repeat(len / 1009 + 1), codes.codes());
    let mut codes = Stored::new(Width::B32, (0..len).map(|index| few.get(index % 1009)));
    let (a, b) = (Source::Codes(codes.codes(), &codec), Source::Values(&x[..len]));
    let mut room = vec![0.0; len + 8];
    let line = room.as_ptr().align_offset(64);
    for (level, offset) in Level::available().zip([1, 7, 4]).chain([(Level::current(), 0)]) {
        let out = &mut room[(line + offset) % 8..][..len];
        let mut check = |run: &dyn Fn(&mut [f64]), plain: fn(f64) -> f64| {
            run(out);
            let same = |(got, &x): (&f64, &f64)| {
                got.to_bits() == plain(x).to_bits() || got.is_nan() && plain(x).is_nan()
            };
            assert!(out.iter().zip(&x).all(same), "{level:?}");
        };
        check(&|out| copy(level, a, out), |x| x);
        check(&|out| copy(level, b, out), |x| x);
        check(&|out| linear_combination(level, &[(1.1, a)], out), |x| 1.1 * x);
        check(&|out| linear_combination(level, &[(1.0, a), (1.0, b)], out), |x| x + x);
        check(&|out| linear_combination(level, &[(1.1, a), (2.2, a)], out), |x| 1.1 * x + 2.2 * x);
    }
}

fn sum_in_lanes(values: &[f64]) -> f64 {
    let mut sums: Vec<f64> = (0..32).map(|lane| values.iter().skip(lane).step_by(32).sum()).collect();
    while sums.len() > 1 {
        let upper = sums.split_off(sums.len() / 2);
        sums.iter_mut().zip(upper).for_each(|(sum, other)| *sum += other);
    }
    sums[0]
}
