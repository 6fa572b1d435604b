//! Sorting. The codes are moved as they are, so no sort leaves the vector expanded.

use std::cmp::Ordering;

use crate::code::{Code, on_unpacked};
use crate::kernel::Level;
use crate::scheme::Codec;
use crate::storage::ElementsMut;
use crate::vec::CompactVec;
use crate::vec::view::tally::{Tally, in_order, tallies};

#[inline(always)]
fn decode<C: Code>(codec: &Codec, code: C) -> f64 {
    codec.decode_at(C::WIDTH, code.extended())
}

/// Calls the sort `$method` on what is stored, with a closure that decodes its arguments for the user's.
macro_rules! sort {
    ($vec:ident.$method:ident($user:ident($($argument:ident),+))) => {
        $vec.repr.reorder(|elements, codec| match elements {
            ElementsMut::Codes(codes) => codes.edit(Level::current(), |codes| on_unpacked!(mut codes, codes => {
                codes.$method(|$(&$argument),+| $user($(&decode(codec, $argument)),+))
            })),
            ElementsMut::Values(values) => values.$method($user),
        })
    };
}

impl CompactVec {
    /// Sorts in the order of [`f64::total_cmp`], on the values as they are stored. NaNs go to the end, or with the sign
    /// bit set to the front; [`NA`](crate::NA) goes to the end.
    ///
    /// It sorts in place, except that packed codes of 17 to 24 bits take 4 more bytes a value during the call. In every
    /// sort, a vector that has blocks takes flat codes during the call, or doubles if no flat codes hold its values.
    ///
    /// ```
    /// let mut v = compact_vec::packed_vec![2.5, f64::INFINITY, -1.0];
    /// v.sort_total();
    /// assert_eq!(v, [-1.0, 2.5, f64::INFINITY]);
    /// ```
    pub fn sort_total(&mut self) {
        self.repr.reorder(|elements, codec| match elements {
            ElementsMut::Values(values) => values.sort_unstable_by(f64::total_cmp),
            ElementsMut::Codes(mut codes) if codec.width().can_be_tabulated() => {
                let mut start = 0;
                for Tally { code, count, .. } in tallies(codes.shared(), codec) {
                    codes.slice(start..start + count).fill(code);
                    start += count;
                }
            }
            ElementsMut::Codes(codes) if codes.len() > 0 => {
                codes.edit(Level::current(), |codes| sort_by_keys(Code::slice_mut(codes), codec));
            }
            ElementsMut::Codes(_) => {}
        });
    }

    /// As [`slice::sort_by`]. In every sort that takes a closure, packed codes are sorted in a temporary copy of 1, 2 or 4
    /// bytes a value.
    ///
    /// ```
    /// let mut v = compact_vec::compact_vec![2.5, -1.0, 0.125];
    /// v.sort_by(f64::total_cmp);
    /// assert!(v == [-1.0, 0.125, 2.5] && v.is_compact());
    /// ```
    pub fn sort_by(&mut self, mut compare: impl FnMut(&f64, &f64) -> Ordering) {
        sort!(self.sort_by(compare(a, b)));
    }

    /// As [`slice::sort_unstable_by`].
    pub fn sort_unstable_by(&mut self, mut compare: impl FnMut(&f64, &f64) -> Ordering) {
        sort!(self.sort_unstable_by(compare(a, b)));
    }

    /// As [`slice::sort_by_key`].
    pub fn sort_by_key<K: Ord>(&mut self, mut key: impl FnMut(&f64) -> K) {
        sort!(self.sort_by_key(key(a)));
    }

    /// As [`slice::sort_by_cached_key`].
    pub fn sort_by_cached_key<K: Ord>(&mut self, mut key: impl FnMut(&f64) -> K) {
        sort!(self.sort_by_cached_key(key(a)));
    }

    /// As [`slice::sort_unstable_by_key`].
    pub fn sort_unstable_by_key<K: Ord>(&mut self, mut key: impl FnMut(&f64) -> K) {
        sort!(self.sort_unstable_by_key(key(a)));
    }
}

/// Sorts `codes` by their values. Ordinary codes, which give their value by a formula, can be sorted as integers without
/// being decoded. Reserved codes, which stand for outliers and special values, are set aside and merged in afterwards.
fn sort_by_keys(codes: &mut [i32], codec: &Codec) {
    let (reserved, mut ordinary) = (codec.reserved(), 0);
    for index in 0..codes.len() {
        if !reserved.contains(codes[index] as u32) {
            codes.swap(ordinary, index);
            ordinary += 1;
        }
    }
    let (keys, literals) = codes.split_at_mut(ordinary);
    let exchange_codes_and_keys =
        |keys: &mut [i32]| keys.iter_mut().for_each(|key| *key = reserved.key(*key as u32));
    exchange_codes_and_keys(keys);
    keys.sort_unstable();
    exchange_codes_and_keys(keys);
    literals.sort_unstable();
    let tallies = in_order(literals.chunk_by(i32::eq).map(|equal| (equal[0] as u32, equal.len())), codec);
    merge(codes, ordinary, &tallies, codec);
}

/// Merges the codes that `tallies` count into the first `sorted` of `codes`, which are in order already. The rest of `codes`
/// is exactly the room for them. It works from the back, so that no code is overwritten before it has been moved.
fn merge<C: Code>(codes: &mut [C], mut sorted: usize, tallies: &[Tally], codec: &Codec) {
    let mut end = codes.len();
    for tally in tallies.iter().rev() {
        let below = codes[..sorted]
            .partition_point(|code| codec.decode(code.extended()).total_cmp(&tally.value).is_lt());
        let run_end = end - (sorted - below);
        codes.copy_within(below..sorted, run_end);
        (sorted, end) = (below, run_end - tally.count);
        codes[end..run_end].fill(C::cut(tally.code));
    }
}
