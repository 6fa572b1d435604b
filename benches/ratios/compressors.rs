//! Size, decoding and the cost of one element, beside two compressors whose data cannot be changed in place.

use std::hint::black_box;

use compact_vec::CompactVec;
use fastlanes::{BitPacking, FoR};
use pco::ChunkConfig;
use pco::standalone::{simple_compress, simple_decompress_into};

use crate::real::{self, Column};
use crate::support::data::{Data, Shape};
use crate::support::plain;
use crate::timing::{heading, medians, row, steady};

pub trait Stored {
    fn bytes(&self) -> usize;
    fn decode(&self, out: &mut [f64]);
    /// The sum of the values at `indices`, each read by itself.
    fn sum_at(&self, indices: &[usize]) -> f64;
}

impl Stored for Vec<f64> {
    fn bytes(&self) -> usize {
        size_of_val(&self[..])
    }

    fn decode(&self, out: &mut [f64]) {
        out.copy_from_slice(self);
    }

    fn sum_at(&self, indices: &[usize]) -> f64 {
        indices.iter().map(|&index| self[index]).sum()
    }
}

impl Stored for CompactVec {
    fn bytes(&self) -> usize {
        self.memory().resident
    }

    fn decode(&self, out: &mut [f64]) {
        self.decode_into(0, out);
    }

    fn sum_at(&self, indices: &[usize]) -> f64 {
        indices.iter().map(|&index| self.get(index).unwrap()).sum()
    }
}

const BLOCK: usize = 1024;

struct Block {
    least: u64,
    width: usize,
    /// Where its bits begin, and its first patch.
    start: usize,
    first_patch: usize,
}

/// ALP's integers, bit-packed in blocks over each block's least, and the values that they miss.
pub struct Alp {
    exponents: alp::Exponents,
    /// One more than there are, to end the last.
    blocks: Vec<Block>,
    packed: Vec<u64>,
    positions: Vec<u16>,
    patches: Vec<f64>,
}

#[allow(unsafe_code, reason = "fastlanes has no safe form for a width known at run time")]
impl Alp {
    pub fn new(values: &[f64]) -> Alp {
        let (exponents, integers, positions, patches, _) = alp::encode(values, None);
        let (mut blocks, mut packed) = (Vec::new(), Vec::new());
        for (chunk, number) in integers.chunks(BLOCK).chain([&[0][..]]).zip(0..) {
            let least = *chunk.iter().min().expect("no chunk is empty") as u64;
            let offsets: [u64; BLOCK] =
                std::array::from_fn(|index| chunk.get(index).map_or(0, |&n| (n as u64).wrapping_sub(least)));
            let width = (u64::BITS - offsets.iter().fold(0, |all, n| all | n).leading_zeros()) as usize;
            let (start, first_patch) =
                (packed.len(), positions.partition_point(|&at| at < number * BLOCK as u64));
            packed.resize(start + width * BLOCK / 64, 0);
            // SAFETY: the input is one block, and the output has `width` bits for each value.
            unsafe { u64::unchecked_pack(width, &offsets, &mut packed[start..]) };
            blocks.push(Block { least, width, start, first_patch });
        }
        let positions = positions.iter().map(|&at| (at % BLOCK as u64) as u16).collect();
        Alp {
            exponents,
            blocks,
            packed: plain::collect(packed.len(), packed.into_iter()),
            positions,
            patches,
        }
    }

    #[inline(always)]
    fn unpack(&self, number: usize, out: &mut [f64], integers: &mut [u64; BLOCK]) {
        let (block, next) = (&self.blocks[number], &self.blocks[number + 1]);
        // SAFETY: the lengths are those that it was packed with.
        unsafe {
            u64::unchecked_unfor_pack(
                block.width,
                &self.packed[block.start..next.start],
                block.least,
                integers,
            )
        };
        out.iter_mut()
            .zip(integers)
            .for_each(|(out, n)| *out = alp::decode_single(*n as i64, self.exponents));
        (block.first_patch..next.first_patch)
            .for_each(|at| out[usize::from(self.positions[at])] = self.patches[at]);
    }

    fn get(&self, index: usize) -> f64 {
        let (block, next) = (&self.blocks[index / BLOCK], &self.blocks[index / BLOCK + 1]);
        if let Ok(at) =
            self.positions[block.first_patch..next.first_patch].binary_search(&((index % BLOCK) as u16))
        {
            return self.patches[block.first_patch + at];
        }
        // SAFETY: the length is the one that it was packed with.
        let offset = unsafe {
            u64::unchecked_unpack_single(block.width, &self.packed[block.start..next.start], index % BLOCK)
        };
        alp::decode_single(offset.wrapping_add(block.least) as i64, self.exponents)
    }
}

impl Stored for Alp {
    fn bytes(&self) -> usize {
        size_of_val(&self.blocks[..]) + 8 * self.packed.len() + 10 * self.patches.len()
    }

    fn decode(&self, out: &mut [f64]) {
        plain::with_same_instructions(
            #[inline(always)]
            || {
                let mut integers = [0; BLOCK];
                for (number, out) in out.chunks_mut(BLOCK).enumerate() {
                    self.unpack(number, out, &mut integers);
                }
            },
        );
    }

    fn sum_at(&self, indices: &[usize]) -> f64 {
        indices.iter().map(|&index| self.get(index)).sum()
    }
}

/// Pieces that are compressed separately. One element costs its piece as far as that element.
pub struct Pco {
    size: usize,
    pieces: Vec<Vec<u8>>,
}

impl Pco {
    pub fn new(values: &[f64], size: usize) -> Pco {
        let compress =
            |piece: &[f64]| simple_compress(piece, &ChunkConfig::default()).expect("any doubles will do");
        Pco { size, pieces: values.chunks(size).map(compress).collect() }
    }
}

impl Stored for Pco {
    fn bytes(&self) -> usize {
        self.pieces.iter().map(Vec::len).sum()
    }

    fn decode(&self, out: &mut [f64]) {
        for (piece, out) in self.pieces.iter().zip(out.chunks_mut(self.size)) {
            simple_decompress_into(piece, out).expect("the piece is whole");
        }
    }

    fn sum_at(&self, indices: &[usize]) -> f64 {
        let mut buffer = vec![0.0; self.size];
        let get = |&index: &usize| {
            let front = &mut buffer[..=index % self.size];
            simple_decompress_into(&self.pieces[index / self.size], front).expect("the piece is whole");
            front[index % self.size]
        };
        indices.iter().map(get).sum()
    }
}

/// On made-up readings, and on those real `columns` that have at least 100,000 values.
pub fn compare(columns: &[Column]) {
    const LEN: usize = 30_000_000;
    let readings = (format!("ddd.ddd, {LEN}"), Data(Shape::Decimal, false).values(LEN, 1).collect());
    heading(
        "Beside compressors",
        &["Data", "Bytes a value", "Decoding, over `Vec<f64>`'s copy", "One element, ns"],
    );
    for (name, values) in [&readings].into_iter().chain(columns).filter(|(_, values)| values.len() >= 100_000)
    {
        let len = values.len();
        // With each, the number of elements to time.
        let contenders: [(&str, &dyn Stored, usize); 5] = [
            ("`Vec<f64>`", &plain::collect(len, values.iter().copied()), 1 << 20),
            ("`CompactVec`", &real::stored(values), 1 << 20),
            ("`alp`, bit-packed", &Alp::new(values), 1 << 20),
            ("`pco`", &Pco::new(values, 1 << 18), 1 << 7),
            ("`pco`, pieces of 4,096", &Pco::new(values, 1 << 12), 1 << 12),
        ];
        let mut rng = fastrand::Rng::with_seed(5);
        let indices: Vec<usize> = (0..1 << 20).map(|_| rng.usize(..len)).collect();
        let mut out = plain::collect(len, std::iter::repeat_n(1.0, len));
        for (name, stored, _) in contenders {
            out.fill(1.0);
            stored.decode(&mut out);
            let one = |&index: &usize| stored.sum_at(&[index]) == values[index] || values[index].is_nan();
            assert!(out.iter().zip(values).all(|(a, b)| a.to_bits() == b.to_bits()), "{name} differs");
            assert!(indices[..100].iter().all(one), "{name} differs");
        }
        let decodes = medians(5, |i| steady(|| contenders[i].1.decode(black_box(&mut out))));
        let gets = medians(5, |i| steady(|| contenders[i].1.sum_at(&indices[..contenders[i].2])));
        for (i, (contender, stored, count)) in contenders.into_iter().enumerate() {
            let figures =
                [stored.bytes() as f64 / len as f64, decodes[i] / decodes[0], gets[i] * 1e9 / count as f64];
            row(&format!("{name}: {contender}"), &figures);
        }
    }
}
