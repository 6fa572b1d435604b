//! The stored form: the sample files, bytes that are laid out from the manual, and damaged input.

use std::io::ErrorKind;
use std::path::Path;

use compact_vec::{CompactVec, PackedInts};

use crate::allocator::{measured, refusing_after};
use crate::values::{Value, noise, seconds, station};

fn saved<T: Value>(ints: &PackedInts<T>) -> Vec<u8> {
    let mut bytes = Vec::new();
    ints.write_to(&mut bytes).unwrap();
    bytes
}

/// The sample file `name` has the first `len` of `value`. The files never change, even if the same values would be
/// stored otherwise today.
fn check_sample<T: Value>(name: &str, len: usize, value: fn(usize) -> T) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/format-3/ints-{name}.cvf"));
    let bytes = std::fs::read(path).unwrap();
    assert!(PackedInts::<T>::read_from(&bytes[..]).unwrap().iter().eq((0..len).map(value)), "{name}");
}

#[test]
fn the_sample_files_open() {
    check_sample("empty", 0, |_| 0_i64);
    check_sample("flags", 300, |index| noise(index) & 1 == 1);
    check_sample("flat", 300, |index| if index == 77 { i16::MAX } else { noise(index) as i16 % 16 });
    check_sample("wide", 20, |index| noise(index) as u64);
    check_sample("sloped", 8500, |index| if index == 9 { 0 } else { u64::MAX - 7 * index as u64 / 2 });
    check_sample("runs", 400, |index| if index / 20 == 3 { i64::MIN } else { noise(index / 20) >> 50 });
    check_sample(
        "sparse",
        400,
        |index| if index % 13 == 2 { (1 << 40) + (noise(index) >> 55) } else { i64::MIN },
    );
    check_sample("step", 600, |index| seconds(index) + 5 + i64::from(index == 300));
    check_sample("dictionary", 600, station);
}

/// A file with the right checksums. `words` are the length, the number of entries, the step and the origin.
fn file([stored_type, mapping]: [u8; 2], words: [i64; 4], entries: &[i64], blocks: &[u8]) -> Vec<u8> {
    let summed = |bytes: Vec<u8>| [&bytes[..], &crc32fast::hash(&bytes).to_le_bytes()].concat();
    let header =
        [b"\x89CVI", &[3, stored_type, mapping, 0], words.map(i64::to_le_bytes).as_flattened()].concat();
    let entries: Vec<u8> = entries.iter().flat_map(|entry| entry.to_le_bytes()).collect();
    [summed(header), summed([&entries, &(blocks.len() as u32).to_le_bytes()[..], blocks].concat())].concat()
}

/// `head` is the shape with its flag, the width and the number of patches.
fn block(head: [u8; 3], base: i64, body: &[&[u8]]) -> Vec<u8> {
    [&head[..], &base.to_le_bytes(), &body.concat()].concat()
}

fn marks(first: u8) -> [u8; 32] {
    std::array::from_fn(|index| if index == 0 { first } else { 0 })
}

/// The number of `i64` in the header.
const I64: u8 = 192;

/// A file of four `i64` that are their own numbers.
fn four(block: &[u8]) -> Vec<u8> {
    file([I64, 0], [4, 0, 0, 0], &[], block)
}

#[test]
fn bytes_mean_what_the_manual_says() {
    let (codes, far) = (&[0b11_10_01_00][..], &(1_i64 << 62).to_le_bytes()[..]);
    let cases = [
        (four(&block([0, 2, 0], -1, &[codes])), [-1, 0, 1, 2]),
        (four(&block([4, 2, 1], 10, &[codes, &[1], far])), [10, 1 << 62, 12, i64::MIN]),
        (four(&block([1, 2, 0], 10, &[&(-640_i64).to_le_bytes(), codes])), [10, 8, 7, 5]),
        (four(&block([2, 4, 0], 10, &[&marks(0b1000), &[0x52]])), [12, 12, 12, 15]),
        (four(&block([3, 4, 0], 10, &[&marks(0b0101), far, &[0x52]])), [12, 1 << 62, 15, 1 << 62]),
        (file([I64, 1], [4, 1, 60, 7], &[-3], &block([0, 2, 1], -1, &[codes, &[2], far])), [-53, 7, -3, 127]),
        (file([I64, 2], [4, 3, 0, 0], &[9, -8, 70], &block([4, 2, 0], 0, &[codes])), [9, -8, 70, i64::MIN]),
    ];
    for (bytes, values) in cases {
        let ints = PackedInts::<i64>::read_from(&bytes[..]).unwrap();
        assert!(ints == values && saved(&ints) == bytes, "{ints:?}");
    }
}

#[test]
fn input_that_breaks_a_rule_is_refused_with_the_reason() {
    let (zeros, constant) = (&[0; 8][..], |number: i64| block([0, 0, 0], number, &[]));
    let cases = [
        (four(&block([8, 0, 0], 0, &[])), "unknown shape or width"),
        (four(&block([0, 59, 0], 0, &[&[0; 30]])), "unknown shape or width"),
        (four(&block([0, 65, 0], 0, &[&[0; 33]])), "unknown shape or width"),
        (four(&block([0, 8, 0], 0, &[&[0; 3]])), "shorter than its blocks"),
        (four(&block([0, 8, 0], 0, &[&[0; 5]])), "longer than its blocks"),
        (four(&[0; 5000]), "too long"),
        (four(&block([0, 1, 0], 0, &[&[16]])), "past the last code"),
        (four(&block([0, 0, 1], 0, &[&[4], zeros])), "patches"),
        (four(&block([0, 0, 2], 0, &[&[1], zeros, &[1], zeros])), "patches"),
        (four(&block([1, 0, 0], 0, &[&(1_i64 << 55).to_le_bytes()])), "too steep"),
        (four(&block([2, 0, 0], 0, &[&marks(1)])), "cannot be marked"),
        (four(&block([2, 0, 0], 0, &[&marks(16)])), "cannot be marked"),
        (four(&block([3, 0, 0], 0, &[&marks(15), zeros])), "cannot be marked"),
        (file([I64, 3], [4, 0, 0, 0], &[], &constant(0)), "header"),
        (file([I64, 0], [4, 1, 0, 0], &[1], &constant(0)), "header"),
        (file([I64, 1], [4, 0, 1, 0], &[], &constant(0)), "header"),
        (file([I64, 1], [4, 0, 5, 5], &[], &constant(0)), "header"),
        (file([I64, 1], [4, 0, 5, 0], &[], &constant(i64::MAX / 4)), "no value"),
        (file([I64, 1], [4, 1, 5, 0], &[1], &constant((1 << 62) + 1)), "no value"),
        (file([I64, 2], [4, 1, 0, 0], &[1], &constant(1)), "no value"),
        (file([16, 0], [4, 0, 0, 0], &[], &constant(1)), "holds u16, not i64"),
    ];
    for (bytes, reason) in cases {
        let error = PackedInts::<i64>::read_from(&bytes[..]).unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidData && error.to_string().contains(reason),
            "{reason}: {error}"
        );
    }
    for number in [256, -1, i64::MIN] {
        let error = PackedInts::<u8>::read_from(&file([8, 0], [4, 0, 0, 0], &[], &constant(number))[..]);
        assert!(error.unwrap_err().to_string().contains("out of the range"));
    }
}

#[test]
fn every_changed_bit_and_every_cut_is_an_error() {
    let bytes = saved(&PackedInts::from_iter((0..600).map(|index| seconds(index) + i64::from(index == 300))));
    for at in 0..bytes.len() {
        assert_eq!(PackedInts::<i64>::read_from(&bytes[..at]).unwrap_err().kind(), ErrorKind::UnexpectedEof);
        for bit in 0..8 {
            let mut changed = bytes.clone();
            changed[at] ^= 1 << bit;
            let (read, usage) = measured(|| PackedInts::<i64>::read_from(&changed[..]));
            assert!(read.is_err() && usage.peak < 20_000, "bit {bit} of byte {at}: {usage:?}");
        }
    }
}

#[test]
fn a_false_count_takes_no_memory() {
    let group = block([0, 0, 0], 0, &[]).repeat(32);
    for words in [[1 << 40, 0, 2, 0], [-1, 0, 2, 0], [8192, 1 << 40, 2, 0], [8192, -1, 2, 0]] {
        let bytes = file([I64, 1], words, &[], &group);
        let (read, usage) = measured(|| PackedInts::<i64>::read_from(&bytes[..]));
        assert!(read.is_err() && usage.peak < 200_000, "{usage:?}");
    }
}

#[test]
fn refused_memory_is_an_error() {
    let ints = PackedInts::from_iter((0..9000).map(station));
    let bytes = saved(&ints);
    let read = |grants| refusing_after(grants, || PackedInts::<i64>::read_from(&bytes[..]));
    let mut attempts = (0..)
        .map(read)
        .skip_while(|read| read.as_ref().is_err_and(|error| error.kind() == ErrorKind::OutOfMemory));
    assert!(read(0).is_err() && attempts.next().unwrap().unwrap() == ints);
}

#[test]
fn a_later_version_is_unsupported() {
    let mut bytes = saved(&PackedInts::from([1_u8]));
    bytes[4] = 4;
    assert_eq!(PackedInts::<u8>::read_from(&bytes[..]).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn doubles_and_integers_share_a_stream_and_are_not_taken_for_each_other() {
    let mut bytes = saved(&PackedInts::from([1_usize, 2]));
    let ints_len = bytes.len();
    CompactVec::from(&[1.5][..]).write_to(&mut bytes).unwrap();
    assert!(CompactVec::read_from(&bytes[..]).unwrap_err().to_string().contains("holds integers"));
    assert!(
        PackedInts::<u64>::read_from(&bytes[ints_len..]).unwrap_err().to_string().contains("holds doubles")
    );

    let mut input = &bytes[..];
    assert_eq!(PackedInts::<u64>::read_from(&mut input).unwrap(), [1, 2]);
    assert_eq!(CompactVec::read_from(&mut input).unwrap(), [1.5]);
    assert_eq!(PackedInts::<u64>::read_next(input).unwrap(), None);
}
