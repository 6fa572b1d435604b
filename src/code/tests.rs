//! Packed codes of every width and at every bit offset, against a `Vec` of the same codes.

use super::*;
use crate::level::Level;

struct Pair {
    bytes: Vec<u8>,
    plain: Vec<u32>,
    width: Width,
}

impl Pair {
    /// Random codes, packed one bit at a time.
    fn new(width: Width, len: usize, rng: &mut fastrand::Rng) -> Pair {
        let plain: Vec<u32> = (0..len).map(|_| rng.u32(..) & width.mask()).collect();
        let mut bytes = vec![0; width.bytes_for(len)];
        for bit in 0..len * width.bits() {
            bytes[bit / 8] |= ((plain[bit / width.bits()] >> (bit % width.bits()) & 1) as u8) << (bit % 8);
        }
        Pair { bytes, plain, width }
    }

    fn codes(&mut self) -> CodesMut<'_> {
        CodesMut::Packed(Packed::new(&mut self.bytes[..], self.width, self.plain.len()))
    }

    #[track_caller]
    fn assert_same(&mut self) {
        let (plain, width) = (self.plain.clone(), self.width);
        let codes = self.codes().into_shared();
        assert!((0..plain.len()).map(|index| codes.get(index)).eq(plain), "{width:?}");
    }
}

fn packed_widths() -> impl Iterator<Item = Width> {
    Width::ALL.into_iter().filter(|width| width.is_packed())
}

#[test]
fn any_range_is_unpacked_and_packed_without_touching_its_neighbours() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (width, level) in
        packed_widths().flat_map(|width| Level::available().map(move |level| (width, level)))
    {
        let (mut from, mut to) = (Pair::new(width, 333, rng), Pair::new(width, 333, rng));
        for (start, len) in
            (0..33).flat_map(|start| [0, 1, 7, 32, 75, 299, 333 - start].map(|len| (start, len)))
        {
            let (buffer, expected) = (&mut Buffer::new(), from.plain[start..start + len].to_vec());
            let run = from.codes().into_shared().slice(start..start + len).unpack(level, buffer);
            assert!((0..len).map(|index| run.get(index)).eq(expected.clone()), "{width:?} on {level:?}");
            let place = rng.usize(..=333 - len);
            to.codes().into_slice(place..place + len).store(level, run);
            to.plain[place..place + len].copy_from_slice(&expected);
            to.assert_same();
        }
    }
}

#[test]
fn moves_of_long_runs_are_those_of_a_slice() {
    const LEN: usize = 2 * RUN + 777;
    let rng = &mut fastrand::Rng::with_seed(2);
    for width in packed_widths() {
        let mut pair = Pair::new(width, LEN, rng);
        let (a, b, count) = (rng.usize(..300), rng.usize(..300), LEN - 300);
        pair.codes().copy_within(a..a + count, b);
        pair.plain.copy_within(a..a + count, b);
        pair.codes().into_slice(a..LEN).rotate_left(b);
        pair.plain[a..].rotate_left(b);
        pair.codes().swap(a, LEN - 1);
        pair.plain.swap(a, LEN - 1);
        pair.codes().into_slice(b..b + 200).fill(1);
        pair.plain[b..b + 200].fill(1);
        pair.assert_same();

        let mask: Vec<bool> = (0..LEN).map(|_| rng.bool()).collect();
        let kept: Vec<u32> = (0..LEN).filter(|&index| mask[index]).map(|index| pair.plain[index]).collect();
        let mut picked = Pair::new(width, kept.len(), rng);
        picked.codes().pick(pair.codes().shared(), Selection::Mask(&mask));
        picked.plain = kept;
        picked.assert_same();
    }
}

#[test]
fn saved_bytes_end_in_zeros() {
    let rng = &mut fastrand::Rng::with_seed(3);
    for (width, len) in packed_widths().flat_map(|width| [1, 13, 100].map(|len| (width, len))) {
        let (mut pair, mut saved) = (Pair::new(width, 200, rng), Vec::new());
        pair.codes().shared().slice(0..len).append_bytes(width, &mut saved);
        let bit = |bytes: &[u8], at: usize| bytes[at / 8] >> (at % 8) & 1;
        let expected = |at: usize| if at < len * width.bits() { bit(&pair.bytes, at) } else { 0 };
        assert_eq!(saved.len(), (len * width.bits()).div_ceil(8));
        assert!((0..8 * saved.len()).all(|at| bit(&saved, at) == expected(at)), "{width:?}");
    }
}
