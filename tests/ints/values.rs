//! Columns of many kinds, over the whole range of each type.

use compact_vec::Int;
use fastrand::Rng;

/// A type that the tests can make from any bits, and add up.
pub trait Value: Int {
    const LEAST: Self;
    const GREATEST: Self;

    fn from_bits(bits: i64) -> Self;

    fn exact(self) -> i128;
}

macro_rules! values {
    ($($type:ty),*) => {$(
        impl Value for $type {
            const LEAST: $type = <$type>::MIN;
            const GREATEST: $type = <$type>::MAX;

            fn from_bits(bits: i64) -> $type {
                bits as $type
            }

            fn exact(self) -> i128 {
                self as i128
            }
        }
    )*};
}

values!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

impl Value for bool {
    const LEAST: bool = false;
    const GREATEST: bool = true;

    fn from_bits(bits: i64) -> bool {
        bits & 1 == 1
    }

    fn exact(self) -> i128 {
        self.into()
    }
}

/// An endless column of one kind, with its own base, step and share of odd values.
pub struct Source {
    rng: Rng,
    kind: u8,
    base: i64,
    step: i64,
    mask: i64,
    /// One value in this many is an extreme of its type, or is any value at all.
    odd: u32,
    count: i64,
    last: i64,
}

impl Source {
    pub fn new(rng: &mut Rng) -> Source {
        let base = [0, -40, rng.i64(..), i64::MAX - 900, i64::MIN, 1 << 40][rng.usize(..6)];
        let step = [1, 1, 2, 300, 1_000_000_000, rng.i64(1..) >> rng.u32(..63)][rng.usize(..6)];
        let mask = (u64::MAX >> rng.u32(..64).max(rng.u32(..64))) as i64;
        let odd = [u32::MAX, u32::MAX, 1000, 200, 8][rng.usize(..5)];
        Source { rng: rng.fork(), kind: rng.u8(..6), base, step, mask, odd, count: 0, last: 0 }
    }

    pub fn value<T: Value>(&mut self) -> T {
        let (rng, noise) = (&mut self.rng.fork(), self.rng.i64(..) & self.mask);
        self.count += 1;
        self.last = match self.kind {
            0 => noise,
            1 => self.count * 3 + (noise & 3),
            2 => self.last.wrapping_add(noise % 5),
            // A few values that are far apart, which suit a dictionary.
            3 => Rng::with_seed(noise as u64 % 40).i64(..),
            _ if rng.u8(..12) == 0 => noise,
            4 => self.last,
            _ => 0,
        };
        if rng.u32(..self.odd) == 0 {
            return [T::LEAST, T::GREATEST, T::from_bits(i64::MIN), T::from_bits(rng.i64(..))]
                [rng.usize(..4)];
        }
        T::from_bits(self.base.wrapping_add(self.last.wrapping_mul(self.step)))
    }

    pub fn values<T: Value>(&mut self, len: usize) -> Vec<T> {
        (0..len).map(|_| self.value()).collect()
    }
}

/// Bits that look random, and are the same in every release of every crate.
pub fn noise(index: usize) -> i64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    (mixed ^ mixed >> 32) as i64
}

/// A time about every ten seconds, in nanoseconds.
pub fn seconds(index: usize) -> i64 {
    (1_700_000_000 + 10 * index as i64 + (noise(index) >> 8 & 3)) * 1_000_000_000
}

/// One of forty values that are far apart.
pub fn station(index: usize) -> i64 {
    noise((noise(index) as u64 % 40) as usize)
}
