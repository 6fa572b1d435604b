//! Any bytes as a stored vector: as they are, and again with the checksums repaired, so that wrong contents are reached.

use std::f64::consts::PI;

use compact_vec::{CompactSlice, CompactVec, Comparison, NA, Options};

// The header's length and fields, from `design/format.md`.
const HEADER: usize = 44;
const VERSION: usize = 4;
const SCHEME: usize = 5;
const WIDTH: usize = 6;
const ZERO: usize = 7;
const LENGTH: usize = 8;
const CONSTANTS: usize = 32;
const LITERALS: usize = 36;

/// The length from which a vector has a mapping.
const MAPPED_LEN: usize = 16_384;

/// The input is refused with a message, or gives a vector that behaves as its values do in a `Vec<f64>`. Returns
/// whether it gave one, repaired or not.
pub fn check(input: &[u8]) -> bool {
    let mut variants = vec![input.to_vec()];
    variants.extend([Some(input.to_vec()), fitted(input)].into_iter().flatten().filter_map(repaired));
    variants.dedup();
    let mut has_loaded = false;
    for bytes in variants {
        match CompactVec::read_from(&bytes[..]) {
            Ok(vec) => {
                exercise(vec);
                has_loaded = true;
            }
            Err(error) => assert!(error.to_string().contains("stored vector"), "{error}"),
        }
    }
    has_loaded
}

fn repaired(mut bytes: Vec<u8>) -> Option<Vec<u8>> {
    let (header, rest) = bytes.split_at_mut_checked(HEADER)?;
    for part in [header, rest] {
        let (summed, checksum) = part.split_last_chunk_mut()?;
        *checksum = crc32fast::hash(summed).to_le_bytes();
    }
    Some(bytes)
}

/// `input` with the length that its size implies. If the header's zero is an `R`, the elements are repeated until the
/// vector is long enough to have a mapping.
fn fitted(input: &[u8]) -> Option<Vec<u8>> {
    let header: &[u8; HEADER] = input.first_chunk()?;
    let slot_bits = u32::from(header[CONSTANTS]) + u32::from(header[CONSTANTS + 1]);
    let table = if header[SCHEME] == 35 { 4 << slot_bits.min(24) } else { 0 };
    let literals = 8 * usize::from(u16::from_le_bytes(*header[LITERALS..].first_chunk()?));
    let (front, elements) = input[..input.len() - 4].split_at_checked(HEADER + table + literals)?;

    // Eight codes of any number of bits fill whole bytes.
    let (width, group) = (usize::from(header[WIDTH]), if header[VERSION] >= 2 { 8 } else { 1 });
    let count = elements.len().checked_div(width)?;
    let times = if header[ZERO] == b'R' { MAPPED_LEN.checked_div(count * group)? + 1 } else { 1 };
    let mut bytes = [front, &elements[..count * width].repeat(times), &[0; 4]].concat();
    bytes[ZERO] = 0;
    bytes[LENGTH..][..8].copy_from_slice(&((count * group * times) as u64).to_le_bytes());
    Some(bytes)
}

fn exercise(mut vec: CompactVec) {
    let mut plain: Vec<f64> = (0..vec.len()).map(|index| vec.get(index).unwrap()).collect();
    assert_reads_as(&vec, &plain);
    let (len, middle) = (plain.len(), plain.get(plain.len() / 2).copied().unwrap_or(1.5));

    let mut sorted = (vec.clone(), plain.clone());
    sorted.0.sort_total();
    sorted.1.sort_by(f64::total_cmp);
    assert_holds(&sorted.0, &sorted.1);
    assert_holds(&vec.map(|value| -value), &plain.iter().map(|value| -value).collect::<Vec<_>>());
    assert_holds(&vec.view(len / 3..).to_compact_vec(), &plain[len / 3..]);
    assert_eq!(bits(vec.clone().as_slice()), bits(&plain));

    // From values that are likely to fit the codes to those that are not.
    for (step, value) in [middle, 0.0, NA, -0.0, middle + 1.0, 0.5, PI, -1e300].into_iter().enumerate() {
        vec.push(value);
        plain.push(value);
        let index = step * 37 % plain.len();
        vec.set(index, value);
        plain[index] = value;
        assert_holds(&vec, &plain);
    }
    vec.recompress();
    assert_reads_as(&vec, &plain);
    for options in [Options::packed(), Options::smallest()] {
        vec.recompress_with(options);
        assert_holds(&vec, &plain);
    }
}

/// Every way of reading `vec` gives what it does for `plain`, and so does a round trip.
fn assert_reads_as(vec: &CompactVec, plain: &[f64]) {
    assert_holds(vec, plain);
    for start in [0, plain.len() / 2] {
        let (view, plain) = (vec.view(start..), &plain[start..]);
        assert_eq!(summary(view), summary(plain.into()));

        let mut bytes = Vec::new();
        view.write_to(&mut bytes).unwrap();
        let loaded = CompactVec::read_from(&bytes[..]).unwrap();
        assert_holds(&loaded, plain);
        assert!(plain.is_empty() || loaded.bits() == vec.bits() || vec.has_blocks() && loaded.is_compact());
    }
}

/// The results of the operations that have short cuts for some kinds of code.
fn summary(view: CompactSlice<'_>) -> (Vec<Option<u64>>, Vec<bool>, [usize; 2]) {
    let sums = [view.sum(), view.sum_lanes(), view.sum_skip_nan(), view.dot(view)];
    // Which NaN arithmetic yields is unspecified.
    let sums = sums.map(|sum| (!sum.is_nan()).then_some(sum));
    let numbers = [view.min(), view.max(), view.kth_smallest(view.len() / 2)].into_iter().chain(sums);

    let (last, mut masks) = (view.last().unwrap_or(0.0), Vec::new());
    let mut mask = vec![false; view.len()];
    for (comparison, number) in
        [(Comparison::Equal, last), (Comparison::Less, last), (Comparison::Greater, 0.0)]
    {
        view.compare_into(comparison, number, &mut mask);
        masks.extend(&mask);
    }
    view.is_nan_into(&mut mask);
    masks.extend(&mask);
    let counts = [view.count_nan(), usize::from(view.contains(&last))];
    (numbers.map(|number| number.map(f64::to_bits)).collect(), masks, counts)
}

#[track_caller]
fn assert_holds(vec: &CompactVec, plain: &[f64]) {
    assert_eq!(bits(&vec.to_vec()), bits(plain));
}

fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| value.to_bits()).collect()
}
