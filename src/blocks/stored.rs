//! Blocks as bytes, which `design/blocks.md` describes. Files depend on every constant here, so none may change.

use std::io;
use std::ops::Range;

use super::block::{Block, ranks_of};
use super::encode::Encoder;
use super::head::{Head, MARKS_BYTES, MOST_BODY_BYTES, PATCH_BYTES, RANKS_BYTES, SLOPE_LIMIT, Shape};
use super::plan::Purpose;
use super::{BLOCK_LEN, Blocks};
use crate::code::{blocks, fields};
use crate::level::Level;

/// The values in a *group*: 32 blocks, stored after their length in bytes so that a reader can take them in one call.
const GROUP_LEN: usize = 32 * BLOCK_LEN;

/// The bytes before a stored body: the shape and flag, the width, the number of patches, and the base.
const HEAD_BYTES: usize = 11;

/// The bit of the first of those bytes that is set if the greatest code stands for a missing value.
const HAS_MISSING: u8 = 4;

const SHAPES: [Shape; 4] = [Shape::Flat, Shape::Sloped, Shape::Runs, Shape::Sparse];

impl Blocks {
    /// Gives `out` the stored bytes of the values in `range`. Their number is not among them.
    pub fn write_to(
        &self,
        range: Range<usize>,
        out: &mut dyn FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        assert!(range.start <= range.end && range.end <= self.len(), "the values are out of range");
        let (mut bytes, encoder, values) = (Vec::new(), &mut Encoder::new(), &mut [0; BLOCK_LEN]);
        for group in blocks(range, GROUP_LEN) {
            bytes.clear();
            bytes.extend([0; 4]);
            for part in blocks(group, BLOCK_LEN) {
                let is_whole =
                    |block: &Block<'_>| part.start % BLOCK_LEN == 0 && part.len() == block.head.len();
                let block = self.block(part.start / BLOCK_LEN).filter(is_whole).unwrap_or_else(|| {
                    self.decode_into(Level::current(), part.start, &mut values[..part.len()]);
                    encoder.encode(&values[..part.len()], Purpose::Keeping)
                });
                write_block(block, &mut bytes)?;
            }
            let len = bytes.len() as u32 - 4;
            bytes[..4].copy_from_slice(&len.to_le_bytes());
            out(&bytes)?;
        }
        Ok(())
    }

    /// Reads `len` values that [`write_to`](Self::write_to) wrote. `fill` fills a slice with the next bytes, or fails.
    ///
    /// Neither `len` nor the bytes are trusted. Memory is taken as the bytes arrive, at most one group ahead.
    pub fn read_from(len: usize, fill: &mut dyn FnMut(&mut [u8]) -> io::Result<()>) -> io::Result<Blocks> {
        let (mut read, mut bytes, body) = (Blocks::new(), Vec::new(), &mut [0; MOST_BODY_BYTES]);
        while read.len() < len {
            let (count, mut size) = ((len - read.len()).min(GROUP_LEN), [0; 4]);
            fill(&mut size)?;
            let size = u32::from_le_bytes(size) as usize;
            if size > count.div_ceil(BLOCK_LEN) * (HEAD_BYTES + MOST_BODY_BYTES) {
                return Err(invalid("a group of blocks is too long"));
            }
            bytes.clear();
            bytes.try_reserve(size)?;
            bytes.resize(size, 0);
            fill(&mut bytes)?;
            let mut rest = &bytes[..];
            for part in blocks(0..count, BLOCK_LEN) {
                let head = read_block(&mut rest, part.len(), body)?;
                read.append(Block { head: &head, page: body }, (count - part.end).div_ceil(BLOCK_LEN))?;
            }
            if !rest.is_empty() {
                return Err(invalid("a group is longer than its blocks"));
            }
        }
        read.tighten();
        Ok(read)
    }
}

/// Appends `block` to `bytes`. Its ranks are left out, as they follow from its marks.
fn write_block(block: Block<'_>, bytes: &mut Vec<u8>) -> io::Result<()> {
    let (head, shape, body) = (block.head, block.head.shape(), block.body());
    bytes.try_reserve(HEAD_BYTES + body.len())?;
    bytes.extend([
        shape as u8 | if head.has_missing() { HAS_MISSING } else { 0 },
        head.width,
        head.patch_count,
    ]);
    bytes.extend(head.base.to_le_bytes());
    if shape.has_marks() {
        bytes.extend(block.marks());
    }
    bytes.extend(&body[shape.parameter_at()..]);
    Ok(())
}

/// Takes a block of `len` values from the front of `bytes`, and checks it. Its body is put in `body`.
fn read_block(bytes: &mut &[u8], len: usize, body: &mut [u8; MOST_BODY_BYTES]) -> io::Result<Head> {
    let mut take =
        |count: usize| bytes.split_off(..count).ok_or_else(|| invalid("a group is shorter than its blocks"));
    let stored = take(HEAD_BYTES)?;
    let (kind, width, patch_count, base) =
        (stored[0], stored[1], stored[2], fields::word_at(stored, 3) as i64);
    let Some(&shape) = SHAPES.get(usize::from(kind & !HAS_MISSING)).filter(|_| fields::is_width(width))
    else {
        return Err(invalid("a block has an unknown shape or width"));
    };
    let (mut head, mut marked) = (Head::new(shape, base, width, kind & HAS_MISSING != 0, len), 0);
    if shape.has_marks() {
        let marks: &[u8; MARKS_BYTES] = take(MARKS_BYTES)?.try_into().expect("that many were taken");
        marked = marks.iter().map(|byte| byte.count_ones() as usize).sum();
        let is_marked = |place: usize| marks[place / 8] >> (place % 8) & 1 == 1;
        if marked >= len || (len..BLOCK_LEN).any(is_marked) || shape == Shape::Runs && is_marked(0) {
            return Err(invalid("a block marks a place that cannot be marked"));
        }
        body[..MARKS_BYTES].copy_from_slice(marks);
        body[MARKS_BYTES..][..RANKS_BYTES].copy_from_slice(&ranks_of(marks));
    }
    let code_bits = usize::from(width) * shape.code_count(len, marked);
    let patches_at = shape.codes_at() + code_bits.div_ceil(8);
    let end = patches_at + usize::from(patch_count) * PATCH_BYTES;
    body[shape.parameter_at()..end].copy_from_slice(take(end - shape.parameter_at())?);
    if shape == Shape::Sloped && (Block { head: &head, page: body }).slope().unsigned_abs() >= SLOPE_LIMIT {
        return Err(invalid("a block is too steep"));
    }
    if !code_bits.is_multiple_of(8) && body[patches_at - 1] >> (code_bits % 8) != 0 {
        return Err(invalid("the bits past the last code of a block are not zero"));
    }
    let places = body[patches_at..end].iter().step_by(PATCH_BYTES).map(|&place| usize::from(place));
    if !places.clone().chain([len]).is_sorted_by(|a, b| a < b) {
        return Err(invalid("the patches of a block are out of order or past its end"));
    }
    places.for_each(|place| head.count_patch(place));
    Ok(head)
}

/// Blocks are checked as they arrive, before the checksum that follows them, so a broken rule may well be damage.
fn invalid(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("the stored vector is damaged or invalid: {what}"))
}
