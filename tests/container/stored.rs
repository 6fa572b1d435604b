//! `write_to` and `read_from`, and the files of each format version in `tests/format-*`, which must open for good.

use std::f64::consts::PI;
use std::io::{self, Write};

use compact_vec::{CompactVec, Design, NA, Options, Scheme, SchemeSet};

use crate::support::*;

pub fn stored(vec: &CompactVec) -> Vec<u8> {
    let mut bytes = Vec::new();
    vec.write_to(&mut bytes).unwrap();
    bytes
}

pub struct Sample {
    pub name: &'static str,
    pub bytes: &'static [u8],
    bits: usize,
    options: Options,
    /// `None` for plain doubles, and for a designed scheme.
    scheme: Option<Scheme>,
    values: Vec<f64>,
}

/// One for each kind of code. Those with outliers on have some, and all have the special values.
pub fn samples() -> Vec<Sample> {
    let (defaults, outliers, smallest) = (Options::new(), Options::new().outliers(true), Options::smallest());
    let (with_base, dictionary) = (Some(Scheme::SCALED_WITH_BASE), Some(Scheme::DICTIONARY));
    let packed = Options::packed();
    let only = |scheme: Scheme| outliers.schemes(scheme.into());
    macro_rules! samples {
        ($($version:literal, $name:literal, $bits:expr, $options:expr, $scheme:expr, $len:expr, $value:expr;)*) => {vec![$(Sample {
            name: $name,
            bytes: include_bytes!(concat!("../format-", $version, "/", $name, ".cvf")),
            bits: $bits,
            options: $options,
            scheme: $scheme,
            values: {
                let odd = if $options == $options.outliers(true) { &[PI, -1e300][..] } else { &[] };
                let specials = SPECIALS.map(f64::from_bits);
                (1..=$len).map(f64::from).map($value).chain(specials).chain(odd.iter().copied()).collect()
            },
        }),*]};
    }
    samples! {
        1, "plain", 64, defaults, None, 20, |n| n * PI;
        1, "periodic", 32, outliers, Some(Scheme::C), 70, |n| 7919.0 * n / 1000.0;
        1, "mixed", 32, only(Scheme::MIXED), Some(Scheme::MIXED), 70, |n| 7919.0 * n / [1e1, 1e2, 1e3, 1e4][n as usize % 4];
        1, "paper-table", 32, only(Scheme::W), Some(Scheme::W), 70, |n| 7919.0 * n / [1e1, 1e4][n as usize % 2];
        1, "designed", 32, outliers.schemes(SchemeSet::EMPTY), None, 70, |n| n / 11.0;
        1, "scaled", 32, defaults, Scheme::scaled(2), 70, |n| (12_345_678.0 * n + 1.0) / 100.0;
        1, "single", 32, defaults, Some(Scheme::SINGLE), 70, |n| f64::from(n as f32 / 7.0);
        1, "scaled-with-base-1", 8, smallest, with_base, 700, |n| 1900.0 + n % 125.0;
        1, "scaled-with-base-2", 16, smallest, with_base, 400, |n| (37.0 * n - 4000.0) / 100.0;
        1, "scaled-with-base-4", 32, smallest, with_base, 200, |n| (1.7e12 + 987_651.0 * n) / 1000.0;
        1, "dictionary-1", 8, smallest, dictionary, 4000, |n| (1.0 + n % 20.0) / 7.0 * PI;
        1, "dictionary-2", 16, smallest, dictionary, 1200, |n| (1.0 + n % 260.0) / 7.0 * PI;
        2, "packed-scaled-7", 7, packed, with_base, 700, |n| 1900.0 + n % 100.0;
        2, "packed-scaled-14", 14, packed, with_base, 400, |n| (37.0 * n - 4000.0) / 100.0;
        2, "packed-scaled-21", 21, packed, with_base, 200, |n| (1.7e12 + 9871.0 * n) / 1000.0;
        2, "packed-dictionary-5", 5, packed, dictionary, 1000, |n| (1.0 + n % 15.0) / 7.0 * PI;
        2, "packed-single", 32, packed, Some(Scheme::SINGLE), 200, |n| f64::from(n as f32 / 7.0);
        2, "packed-plain", 64, packed, None, 100, |n| n.ln() + PI;
    }
}

#[test]
fn the_files_of_every_version_open_whole() {
    for Sample { name, bytes, bits, options, scheme, mut values } in samples() {
        let mut vec = CompactVec::read_from(bytes).unwrap();
        assert_exact(&vec, &values);
        assert_eq!(vec.bits(), bits, "{name}");
        if name == "designed" {
            // Nothing else in this process registers that table.
            assert_eq!(vec.options(), options.schemes(vec.scheme().unwrap().into()));
        } else {
            assert_eq!((vec.scheme(), vec.options()), (scheme, options), "{name}");
        }
        assert!(stored(&vec) == bytes, "{name}");
        values.push(values[3]);
        vec.push(values[3]);
        assert_exact(&vec, &values);
        assert_eq!(vec.bits(), bits, "{name}");
    }
}

#[test]
fn vectors_follow_each_other_and_take_48_bytes_besides_codes_and_literals() {
    let logs: Vec<f64> = (0..300_000).map(|n| f64::from(2 + n % 3000).ln()).collect();
    let mut odd = readings(300_000);
    (odd[7], odd[70_000]) = (NA, PI);
    let cases = [
        (&logs[..], Options::smallest(), 2 * 300_000 + 8 * 3000),
        (&[], Options::smallest(), 0),
        (&odd, Options::new().outliers(true), 4 * 300_000 + 8),
        (&odd, Options::new(), 8 * 300_000),
    ];
    let mut stream = Vec::new();
    for (values, options, size) in cases {
        let bytes = stored(&from_slice(values, options));
        assert_eq!(bytes.len(), size + 48);
        stream.extend(bytes);
    }
    let mut input = &stream[..];
    for (values, options, _) in cases {
        let (vec, original) = (CompactVec::read_from(&mut input).unwrap(), from_slice(values, options));
        assert_exact(&vec, values);
        assert_eq!(
            (vec.options(), vec.width(), vec.scheme()),
            (options, original.width(), original.scheme())
        );
    }
    assert!(input.is_empty());
}

#[test]
fn a_view_is_written_with_only_its_own_literals() {
    let logs: Vec<f64> = (0..100_000).map(|n| f64::from(2 + n % 3000).ln()).collect();
    let (vec, mut bytes) = (from_slice(&logs, Options::smallest()), Vec::new());
    vec.view(1000..1010).write_to(&mut bytes).unwrap();
    assert_eq!(bytes.len(), 48 + 10 * (2 + 8));
    assert_compact(&CompactVec::read_from(&bytes[..]).unwrap(), &logs[1000..1010]);
    assert!(vec.is_compact());
}

#[test]
fn a_registered_scheme_is_found_again() {
    let values: Vec<f64> = (0..900).map(|n| f64::from(n) / 13.0).collect();
    for indirect in [false, true] {
        let table = Design::from_values(values.clone()).unwrap().indirect(indirect).build().unwrap();
        let vec = from_slice(&values, Options::new().schemes(SchemeSet::ALL | table.register().unwrap()));
        let loaded = CompactVec::read_from(&stored(&vec)[..]).unwrap();
        assert_compact(&loaded, &values);
        assert_eq!((loaded.scheme(), loaded.options()), (vec.scheme(), vec.options()));
    }
}

#[test]
fn the_writer_may_expand_the_vector_midway() {
    struct Expanding<'a>(&'a CompactVec, Vec<u8>);

    impl Write for Expanding<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            if self.1.len() > 10_000 {
                self.0.expand();
            }
            self.1.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    for Sample { name, bytes, .. } in samples() {
        let small = CompactVec::read_from(bytes).unwrap();
        let vec = small.repeat(70_000 / small.len());
        let (expected, mut out) = (stored(&vec), Expanding(&vec, Vec::new()));
        vec.write_to(&mut out).unwrap();
        assert!(out.1 == expected && !vec.is_compact(), "{name}");
    }
}
