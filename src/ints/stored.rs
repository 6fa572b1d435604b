//! The stored form, which `design/ints.md` describes. Files depend on every offset and constant here, so none may change.

use std::io::{self, ErrorKind, Read, Write};

use super::column::Column;
use super::mapping::{Dictionary, Mapping, Step};
use super::{CHUNK, Int, PackedInts};
use crate::blocks::Blocks;
use crate::code::blocks;
use crate::code::fields::word_at;
use crate::level::Level;
use crate::stored::{HEADER_LEN, Input, Kind, Output, damaged, invalid};

/// The version of the stored form that first had integers. There is no earlier one with their magic number.
const VERSION: u8 = 3;

impl<T: Int> PackedInts<T> {
    /// Writes the vector as it is stored, for [`read_from`](Self::read_from). That takes about as many bytes as it has
    /// in memory.
    ///
    /// It does not flush `out`, so that several vectors may follow each other. The format is described in
    /// `design/ints.md`, and every later release will read it.
    ///
    /// ```
    /// use compact_vec::PackedInts;
    ///
    /// let (ids, mut bytes) = (PackedInts::from_iter(0..10_000_u32), Vec::new());
    /// ids.write_to(&mut bytes)?;
    /// assert!(bytes.len() < 1000);
    /// assert_eq!(PackedInts::<u32>::read_from(&bytes[..])?, ids);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write_to(&self, mut out: impl Write) -> io::Result<()> {
        write(&self.column, T::STORED_TYPE, &mut Output::new(&mut out))
    }

    /// Reads a vector of the same `T` that [`write_to`](Self::write_to) wrote, and not a byte more.
    ///
    /// ```
    /// use compact_vec::PackedInts;
    ///
    /// let mut bytes = Vec::new();
    /// PackedInts::from([3_u8, 1, 4]).write_to(&mut bytes)?;
    /// assert_eq!(PackedInts::<u8>::read_from(&bytes[..])?, [3, 1, 4]);
    /// assert!(PackedInts::<i64>::read_from(&bytes[..]).is_err());
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of `input`, and these kinds:
    ///
    /// - [`UnexpectedEof`](ErrorKind::UnexpectedEof) if the input is empty or cut short, which
    ///   [`read_next`](Self::read_next) tells apart;
    /// - [`InvalidData`](ErrorKind::InvalidData) if it is no stored vector, is damaged, or holds another type;
    /// - [`Unsupported`](ErrorKind::Unsupported) if it has a later version of the format;
    /// - [`OutOfMemory`](ErrorKind::OutOfMemory) if the system refuses the room.
    pub fn read_from(input: impl Read) -> io::Result<PackedInts<T>> {
        let message = "there is no stored vector: the input is empty";
        PackedInts::read_next(input)?.ok_or_else(|| io::Error::new(ErrorKind::UnexpectedEof, message))
    }

    /// As [`read_from`](Self::read_from), but returns `None` if the input is at its end. Use it to read vectors that
    /// follow each other.
    ///
    /// ```
    /// assert_eq!(compact_vec::PackedInts::<u8>::read_next(std::io::empty())?, None);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of `read_from`. [`UnexpectedEof`](ErrorKind::UnexpectedEof) always means that the input was cut short.
    pub fn read_next(mut input: impl Read) -> io::Result<Option<PackedInts<T>>> {
        let Some(column) = read(&mut Input::new(&mut input), T::STORED_TYPE)? else { return Ok(None) };
        let is_held = |value: Option<i64>| value.is_none_or(|value| T::from_wide(value).to_wide() == value);
        if size_of::<T>() < 8
            && !(is_held(column.extreme::<false>(false)) && is_held(column.extreme::<true>(false)))
        {
            return Err(invalid("a value is out of the range of its type"));
        }
        Ok(Some(PackedInts::of(column)))
    }
}

/// The fields of a header.
struct Header {
    stored_type: u8,
    /// 0 for the plain mapping, 1 for a step and 2 for a dictionary.
    mapping: u8,
    len: u64,
    entry_count: u64,
    /// The size and the origin of the step, or zeros.
    step: [i64; 2],
}

impl Header {
    fn to_bytes(&self) -> [u8; HEADER_LEN] {
        let mut bytes = [0; HEADER_LEN];
        bytes[..4].copy_from_slice(&Kind::Integers.magic());
        bytes[4..7].copy_from_slice(&[VERSION, self.stored_type, self.mapping]);
        let words = [self.len, self.entry_count, self.step[0] as u64, self.step[1] as u64];
        bytes[8..40].copy_from_slice(words.map(u64::to_le_bytes).as_flattened());
        let checksum = crc32fast::hash(&bytes[..40]);
        bytes[40..].copy_from_slice(&checksum.to_le_bytes());
        bytes
    }

    fn parse(bytes: &[u8; HEADER_LEN]) -> io::Result<Header> {
        let (is_intact, version) = (crc32fast::hash(&bytes[..40]).to_le_bytes() == bytes[40..], bytes[4]);
        if version > VERSION {
            let doubt = if is_intact { "" } else { ", or else its header is damaged" };
            let message = format!(
                "the stored integers have format version {version}, and this release reads only {VERSION}{doubt}"
            );
            return Err(io::Error::new(ErrorKind::Unsupported, message));
        }
        if !is_intact {
            return Err(damaged("header"));
        }
        let [len, entry_count, size, origin] = [8, 16, 24, 32].map(|at| word_at(bytes, at));
        let step @ [size, origin] = [size as i64, origin as i64];
        let header = Header { stored_type: bytes[5], mapping: bytes[6], len, entry_count, step };
        let has_mapping = match header.mapping {
            0 => entry_count == 0 && step == [0, 0],
            1 => size >= 2 && (0..size).contains(&origin),
            2 => entry_count <= Dictionary::MOST_ENTRIES as u64 && step == [0, 0],
            _ => false,
        };
        // Writing the header again shows whether the version is right and the unused byte is zero.
        if has_mapping && header.to_bytes() == *bytes {
            Ok(header)
        } else {
            Err(invalid("its header breaks a rule"))
        }
    }
}

fn write(column: &Column, stored_type: u8, out: &mut Output<'_>) -> io::Result<()> {
    let (mapping, blocks, range) = column.parts();
    let (number, step) = match mapping {
        Mapping::Plain => (0, [0, 0]),
        Mapping::Stepped { step, .. } => (1, [step.size, step.origin]),
        Mapping::Listed(_) => (2, [0, 0]),
    };
    let (len, entry_count) = (range.len() as u64, mapping.entries().len() as u64);
    out.header(&Header { stored_type, mapping: number, len, entry_count, step }.to_bytes())?;
    out.write_each(mapping.entries().iter().map(|entry| entry.to_le_bytes()))?;
    blocks.write_to(range, &mut |bytes| out.write(bytes))?;
    out.finish()
}

fn read(input: &mut Input<'_>, stored_type: u8) -> io::Result<Option<Column>> {
    let Some(bytes) = input.header(Kind::Integers)? else { return Ok(None) };
    let header = Header::parse(&bytes)?;
    if header.stored_type != stored_type {
        let message = format!(
            "the stored vector holds {}, not {}",
            type_name(header.stored_type),
            type_name(stored_type)
        );
        return Err(io::Error::new(ErrorKind::InvalidData, message));
    }
    let [len, entry_count] =
        [header.len, header.entry_count].map(|count| usize::try_from(count).unwrap_or(usize::MAX));
    let entries = input.items(entry_count, "entries", i64::from_le_bytes)?;
    let blocks = Blocks::read_from(len, &mut |bytes| input.fill(bytes, "blocks"))?;
    input.check_sum()?;
    let mapping = match (header.mapping, header.step) {
        (0, _) => return Ok(Some(Column::of_parts(Mapping::Plain, blocks))),
        (1, [size, origin]) => Mapping::Stepped { step: Step::through(origin, size), strays: entries },
        _ => Mapping::Listed(Dictionary::new(entries)?),
    };
    if !has_every_value(&mapping, &blocks) {
        return Err(invalid("it has a number that stands for no value"));
    }
    Ok(Some(Column::of_parts(mapping, blocks)))
}

fn has_every_value(mapping: &Mapping, numbers: &Blocks) -> bool {
    let buffer = &mut [0; CHUNK];
    blocks(0..numbers.len(), CHUNK).all(|part| {
        numbers.decode_into(Level::current(), part.start, &mut buffer[..part.len()]);
        buffer[..part.len()].iter().all(|&number| mapping.has_value(number))
    })
}

fn type_name(stored_type: u8) -> String {
    match (stored_type / 128, stored_type % 128) {
        (0, 1) => "bool".to_owned(),
        (0, bits @ (8 | 16 | 32 | 64)) => format!("u{bits}"),
        (1, bits @ (8 | 16 | 32 | 64)) => format!("i{bits}"),
        _ => "an unknown type".to_owned(),
    }
}
