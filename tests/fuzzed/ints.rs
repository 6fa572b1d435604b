//! Any bytes as a stored `PackedInts`: as they are, and again with their sizes and checksums repaired, so that wrong
//! contents are reached.

use compact_vec::{Int, PackedInts};

// The header's length and fields, from `design/ints.md`.
const HEADER: usize = 44;
const ENTRY_COUNT: usize = 16;

/// The input is refused with a message, or gives a vector that behaves as its values do in a `Vec`. Returns whether it
/// gave one, repaired or not.
pub fn check(input: &[u8]) -> bool {
    let mut variants = vec![input.to_vec()];
    variants.extend([Some(input.to_vec()), as_one_group(input)].into_iter().flatten().filter_map(repaired));
    variants.dedup();
    let loaded = variants.iter().map(|bytes| {
        load(bytes, [i64::MIN, 7])
            | load(bytes, [u64::MAX, 7])
            | load(bytes, [i16::MIN, 7])
            | load(bytes, [true, false])
    });
    loaded.filter(|&has_loaded| has_loaded).count() > 0
}

fn repaired(mut bytes: Vec<u8>) -> Option<Vec<u8>> {
    let (header, rest) = bytes.split_at_mut_checked(HEADER)?;
    for part in [header, rest] {
        let (summed, checksum) = part.split_last_chunk_mut()?;
        *checksum = crc32fast::hash(summed).to_le_bytes();
    }
    Some(bytes)
}

/// `input`, with the size of its first group of blocks made to reach to the final checksum.
fn as_one_group(input: &[u8]) -> Option<Vec<u8>> {
    let group = HEADER + 8 * usize::from(*input.get(ENTRY_COUNT)?);
    let (size, mut bytes) = (input.len().checked_sub(group + 8)? as u32, input.to_vec());
    bytes[group..][..4].copy_from_slice(&size.to_le_bytes());
    Some(bytes)
}

/// `others` are values to write into the vector.
fn load<T: Int + Into<i128>>(bytes: &[u8], others: [T; 2]) -> bool {
    let read = PackedInts::<T>::read_from(bytes);
    let Ok(mut ints) = read.inspect_err(|error| assert!(error.to_string().contains("stored"), "{error}"))
    else {
        return false;
    };
    let mut plain: Vec<T> = (0..ints.len()).map(|index| ints.get(index).unwrap()).collect();
    assert_reads_as(&ints, &plain);
    let (len, dropped) = (plain.len(), plain.len().min(3));
    for index in (0..len).step_by(len / 40 + 1) {
        plain[index] = [plain[len - 1 - index], others[0], others[1]][index % 3];
        ints.set(index, plain[index]);
    }
    assert_reads_as(&ints, &plain);
    assert_eq!(ints.pop(), plain.pop());
    ints.extend(others);
    plain.extend(others);
    ints.drop_front(dropped.min(plain.len()));
    assert_reads_as(&ints, &plain[dropped.min(plain.len())..]);
    true
}

fn assert_reads_as<T: Int + Into<i128>>(ints: &PackedInts<T>, plain: &[T]) {
    assert!(ints.to_vec() == plain && ints.iter().eq(plain.iter().copied()));
    assert_eq!((ints.min(), ints.max()), (plain.iter().copied().min(), plain.iter().copied().max()));
    assert_eq!(ints.sum(), plain.iter().map(|&value| value.into()).sum());
    assert!(ints.filter(&vec![true; plain.len()]) == plain);
    let mut bytes = Vec::new();
    ints.write_to(&mut bytes).unwrap();
    assert!(PackedInts::<T>::read_from(&bytes[..]).unwrap() == plain);
}
