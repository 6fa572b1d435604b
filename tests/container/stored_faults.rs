//! Input that `read_from` must refuse, or else survive.

use std::io::ErrorKind::{self, InvalidData, UnexpectedEof, Unsupported};
use std::io::{self, Read};

use compact_vec::{CompactVec, compact_vec};

use crate::stored::{samples, stored};
use crate::support::*;

#[track_caller]
fn assert_refused(bytes: &[u8], kind: ErrorKind, words: &str) {
    let error = CompactVec::read_from(bytes).unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}

/// The sample `name` with `patch` at the offset `at`, and checksums to match.
fn forged(name: &str, at: usize, patch: &[u8]) -> Vec<u8> {
    let mut bytes = samples().into_iter().find(|sample| sample.name == name).unwrap().bytes.to_vec();
    bytes[at..][..patch.len()].copy_from_slice(patch);
    repair(&mut bytes);
    bytes
}

pub fn repair(bytes: &mut [u8]) {
    let (header, rest) = bytes.split_at_mut(44);
    for part in [header, rest] {
        let (summed, checksum) = part.split_last_chunk_mut().unwrap();
        *checksum = crc32fast::hash(summed).to_le_bytes();
    }
}

#[test]
fn every_cut_and_every_flipped_bit_is_named() {
    for sample in samples().into_iter().filter(|sample| sample.bytes.len() < 1000) {
        for at in 0..sample.bytes.len() {
            assert_refused(&sample.bytes[..at], UnexpectedEof, "cut short");
            let mut bytes = sample.bytes.to_vec();
            bytes[at] ^= 1 << (at % 8);
            match at {
                ..4 => assert_refused(&bytes, InvalidData, "not a stored vector"),
                4 => assert_refused(&bytes, Unsupported, "or else its header is damaged"),
                _ => assert_refused(&bytes, InvalidData, "is damaged"),
            }
        }
    }
}

#[test]
fn wrong_contents_under_a_right_checksum_are_named() {
    assert_refused(&forged("periodic", 4, &[2]), Unsupported, "format version 2");
    assert_refused(&forged("packed-single", 4, &[3]), Unsupported, "format version 3");
    assert_refused(&forged("packed-single", 4, &[4]), Unsupported, "format version 4");
    assert_refused(&forged("packed-single", 4, &[1]), InvalidData, "no scheme has");
    assert_refused(&forged("packed-scaled-7", 6, &[25]), InvalidData, "no scheme has");
    assert_refused(&forged("packed-scaled-7", 32, &[128]), InvalidData, "no scheme has");
    assert_refused(&forged("packed-scaled-7", 22, &[0, 8]), InvalidData, "no scheme has");
    // Its 713 codes of 7 bits leave the top bit of the last byte unused.
    assert_refused(&forged("packed-scaled-7", 44 + 16 + 623, &[0x80]), InvalidData, "past its last code");
    assert_refused(&forged("periodic", 5, &[36]), InvalidData, "no scheme has");
    assert_refused(&forged("periodic", 6, &[2]), InvalidData, "does not belong");
    assert_refused(&forged("periodic", 16, &[1]), InvalidData, "options do not allow");
    assert_refused(&forged("scaled-with-base-1", 32, &[19]), InvalidData, "no scheme has");
    assert_refused(&forged("scaled-with-base-1", 24, &i64::MIN.to_le_bytes()), InvalidData, "no scheme has");
    assert_refused(&forged("designed", 32, &[20, 5]), InvalidData, "no scheme has");
    assert_refused(&forged("scaled", 36, &[1]), InvalidData, "more literals");
    assert_refused(&forged("periodic", 44, &1.5f64.to_le_bytes()), InvalidData, "needs none");
    assert_refused(&forged("periodic", 44, &(-1e300f64).to_le_bytes()), InvalidData, "repeats another");
    assert_refused(
        &forged("periodic", 60, &0x7FF0_000Du32.to_le_bytes()),
        InvalidData,
        "a code with no value",
    );
    assert_refused(&forged("dictionary-1", 500, &[33]), InvalidData, "a code with no value");
    assert_refused(&forged("dictionary-2", 4000, &[0xFF; 2]), InvalidData, "a code with no value");
}

#[test]
fn the_unused_bits_of_the_options_must_be_zero() {
    for bit in 35..64 {
        let options = 1u64 << bit;
        assert_refused(&forged("plain", 16, &options.to_le_bytes()), InvalidData, "does not belong");
    }
}

#[test]
fn the_end_of_the_input_is_told_from_a_cut() {
    let bytes = stored(&compact_vec![1.5, 2.5]).repeat(2);
    let one = bytes.len() / 2;
    for cut in one..bytes.len() {
        let mut input = &bytes[..cut];
        assert_exact(&CompactVec::read_next(&mut input).unwrap().unwrap(), &[1.5, 2.5]);
        let next = CompactVec::read_next(input).map_err(|error| error.kind());
        assert_eq!(next, if cut == one { Ok(None) } else { Err(UnexpectedEof) });
    }
    assert_refused(&[], UnexpectedEof, "the input is empty");
    assert_refused(&bytes[..20], UnexpectedEof, "cut short, in its header");
}

#[test]
fn a_reader_that_fails_before_the_first_byte_is_not_at_its_end() {
    struct FailsOnce(Option<ErrorKind>);
    impl Read for FailsOnce {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            self.0.take().map_or(Ok(0), |kind| Err(kind.into()))
        }
    }
    let bytes = stored(&compact_vec![1.5]);
    let after = |kind| CompactVec::read_next(FailsOnce(Some(kind)).chain(&bytes[..1]).chain(&bytes[1..]));
    assert_exact(&after(ErrorKind::Interrupted).unwrap().unwrap(), &[1.5]);
    assert_eq!(after(UnexpectedEof).unwrap_err().kind(), UnexpectedEof);
}

// It fills the registry, so it needs a process of its own. The emulator that tests ARM64 cannot start one.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn a_refused_vector_registers_no_scheme_and_is_refused_when_the_registry_is_full() {
    process::alone(|| {
        // The first slot of the table is `mark`, so that each mark gives another scheme.
        let valid = |mark: u32| forged("designed", 44, &mark.to_le_bytes());
        let assert_bad_literals_refused = |mark: u32| {
            let mut bytes = valid(mark);
            let literals = 44 + (4 << (bytes[32] + bytes[33]));
            for literal in [-1e300, f64::INFINITY, f64::from_bits(2f64.to_bits() | u64::from(mark))] {
                bytes[literals..][..8].copy_from_slice(&literal.to_le_bytes());
                repair(&mut bytes);
                assert_refused(&bytes, InvalidData, "repeats another, or that needs none");
            }
        };
        (100..140).for_each(assert_bad_literals_refused);
        let widths = (1..=33).map(|mark| CompactVec::read_from(&valid(mark)[..]).unwrap().width());
        assert_eq!(widths.collect::<Vec<_>>(), [&[4; 32][..], &[8]].concat());
        assert_bad_literals_refused(200);
    });
}

#[test]
fn a_reserved_code_for_zero_survives_a_change_of_scheme() {
    let mut values = vec![1.0; 100];
    let mut bytes = stored(&CompactVec::from(&values[..]));
    bytes[44..48].copy_from_slice(&0x7FF0_000Au32.to_le_bytes());
    repair(&mut bytes);
    let mut vec = CompactVec::read_from(&bytes[..]).unwrap();
    vec.set(99, 0.1);
    (values[0], values[99]) = (0.0, 0.1);
    assert_compact(&vec, &values);
}

#[test]
fn a_length_is_not_trusted() {
    for len in [1 << 30, 1 << 45, u64::MAX / 8, u64::MAX] {
        assert_refused(&forged("periodic", 8, &len.to_le_bytes()), UnexpectedEof, "cut short");
    }
}

#[test]
fn a_failed_read_leaves_nothing_in_the_next_vector() {
    let bytes = stored(&CompactVec::from(readings(20_000)));
    assert_refused(&bytes[..70_000], UnexpectedEof, "cut short");
    assert_compact(&compact_vec![0.0; 20_000], &[0.0; 20_000]);
}

#[test]
fn whatever_loads_can_be_used() {
    let (mut rng, mut loaded) = (fastrand::Rng::with_seed(1), 0);
    // Changed tables would fill the process's room for designed schemes.
    for sample in samples().iter().filter(|sample| sample.name != "designed").cycle().take(4000) {
        let mut bytes = sample.bytes.to_vec();
        for _ in 0..rng.usize(1..4) {
            let end = if rng.bool() { 40 } else { bytes.len() };
            bytes[rng.usize(5..end)] = [0, 0x7F, 0xFF, rng.u8(..)][rng.usize(..4)];
        }
        repair(&mut bytes);
        let Ok(mut vec) = CompactVec::read_from(&bytes[..]) else { continue };
        let mut values: Vec<f64> = (0..vec.len()).map(|index| vec.get(index).unwrap()).collect();
        assert_exact(&CompactVec::read_from(&stored(&vec)[..]).unwrap(), &values);
        values.sort_by(f64::total_cmp);
        vec.sort_total();
        assert_eq!(bits(vec.view(..).min()), bits(values.iter().copied().find(|value| !value.is_nan())));
        for value in [0.0, rng.f64(), 3.0] {
            values.insert(0, value);
            vec.insert(0, value);
        }
        vec.recompress();
        assert_exact(&vec, &values);
        loaded += 1;
    }
    assert!(loaded > 500, "{loaded}");
}
