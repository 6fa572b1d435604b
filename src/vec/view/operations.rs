//! Arithmetic straight from compact data, with the bits that plain doubles give.

use std::ptr;

use smallvec::SmallVec;

use super::{CompactSlice, Owner};
use crate::kernel::{self, Level, Source};
use crate::vec::repr::Repr;

/// The operands that need no allocation.
const INLINE_OPERANDS: usize = 8;

impl CompactSlice<'_> {
    /// Adds up the values.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// assert_eq!(v.view(1..).sum(), 6.5);
    /// ```
    ///
    /// The sum from left to right: the bits of `slice.iter().sum()`.
    #[inline]
    pub fn sum(self) -> f64 {
        if self.len() <= kernel::SHORT_RUN {
            let values = &mut [0.0; kernel::SHORT_RUN][..self.len()];
            self.decode_few(values);
            return values.iter().sum();
        }
        self.sum_many()
    }

    fn sum_many(self) -> f64 {
        self.with_source(|source| kernel::sum(Level::current(), source, false))
    }

    /// The sum in an order that SIMD can follow, several times faster than [`sum`](Self::sum). The order is the same
    /// on every CPU and in every state:
    ///
    /// 1. Each of 32 partial sums starts at `-0.0`, and the value at index `i` is added to sum `i % 32`, in order.
    /// 2. For `half` of 16, 8, 4, 2 and 1 in turn, sum `j + half` is added to sum `j` for each `j < half`.
    /// 3. The result is sum 0.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// assert_eq!(v.view(..).sum_lanes(), 8.0);
    /// ```
    pub fn sum_lanes(self) -> f64 {
        self.with_source(|source| kernel::sum_lanes(Level::current(), source))
    }

    /// Sets `out[i]` to `factor * self[i]`.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// let mut out = [0.0; 3];
    /// v.view(..).scale_into(2.0, &mut out);
    /// assert_eq!(out, [3.0, 5.0, 8.0]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the lengths differ, before anything is written.
    #[track_caller]
    pub fn scale_into(self, factor: f64, out: &mut [f64]) {
        self.check_len(out);
        self.with_source(|source| kernel::linear_combination(Level::current(), &[(factor, source)], out));
    }

    /// Sets `out[i]` to `self[i] + other[i]`.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// let mut out = [0.0; 2];
    /// v.view(..2).add_into(v.view(1..), &mut out);
    /// assert_eq!(out, [4.0, 6.5]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the lengths differ, before anything is written.
    #[track_caller]
    pub fn add_into<'b>(self, other: impl Into<CompactSlice<'b>>, out: &mut [f64]) {
        let other = other.into();
        CompactSlice::linear_combination_into(&[(1.0, self), (1.0, other)], out);
    }

    /// Sets `out[i]` to the sum of `factor * vector[i]` over `terms`, added from left to right with each product
    /// rounded first. With no terms it is `0.0`.
    ///
    /// ```
    /// use compact_vec::{CompactSlice, compact_vec};
    ///
    /// let (a, b) = (compact_vec![1.5, 2.5], compact_vec![0.25, 0.75]);
    /// let mut out = [0.0; 2];
    /// CompactSlice::linear_combination_into(&[(2.0, a.view(..)), (-4.0, b.view(..))], &mut out);
    /// assert_eq!(out, [2.0, 2.0]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the lengths differ, before anything is written.
    #[track_caller]
    pub fn linear_combination_into(terms: &[(f64, CompactSlice<'_>)], out: &mut [f64]) {
        if terms.is_empty() {
            return out.fill(0.0);
        }
        for (_, view) in terms {
            view.check_len(out);
        }
        with_sources(terms.iter().map(|term| term.1), |sources| {
            let terms: SmallVec<[_; INLINE_OPERANDS]> =
                terms.iter().map(|term| term.0).zip(sources.iter().copied()).collect();
            kernel::linear_combination(Level::current(), &terms, out);
        });
    }

    /// The sum of `self[i] * other[i]`, with each product rounded first, in the order of [`sum_lanes`](Self::sum_lanes).
    /// A NaN in either makes it NaN.
    ///
    /// ```
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// assert_eq!(v.view(..2).dot(v.view(1..)), 1.5 * 2.5 + 2.5 * 4.0);
    /// ```
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    #[track_caller]
    pub fn dot(self, other: CompactSlice<'_>) -> f64 {
        self.check_same_len(other);
        with_sources([self, other].into_iter(), |sources| {
            kernel::dot(Level::current(), sources[0], sources[1])
        })
    }

    #[track_caller]
    pub(super) fn check_same_len(self, other: CompactSlice<'_>) {
        let (len, theirs) = (self.len(), other.len());
        assert!(len == theirs, "length mismatch: one operand has {len} values and the other {theirs}");
    }

    #[track_caller]
    pub(super) fn check_len<T>(self, out: &[T]) {
        let (len, places) = (self.len(), out.len());
        assert!(len == places, "length mismatch: an operand has {len} values and the output has {places}");
    }
}

/// Runs `compute` on the values of `views`. Each vector is locked once and in address order: readers queue behind a
/// waiting expansion, so any other way could deadlock.
fn with_sources<'a, R>(
    views: impl Iterator<Item = CompactSlice<'a>> + Clone,
    compute: impl FnOnce(&[Source<'_>]) -> R,
) -> R {
    let address = |vec: &&Repr| ptr::from_ref(*vec);
    let mut distinct: SmallVec<[&Repr; INLINE_OPERANDS]> =
        views.clone().filter_map(CompactSlice::vector).collect();
    distinct.sort_unstable_by_key(address);
    distinct.dedup_by_key(|vec| address(vec));
    let readings: SmallVec<[_; INLINE_OPERANDS]> = distinct.iter().map(|vec| vec.read()).collect();
    let source = |view: CompactSlice<'a>| {
        let all = match view.owner {
            Owner::Plain(values) => Source::Values(values),
            Owner::Vector(vec) => {
                let position = distinct.partition_point(|other| address(other) < address(&vec));
                readings[position].source()
            }
        };
        all.slice(view.range())
    };
    compute(&views.map(source).collect::<SmallVec<[_; INLINE_OPERANDS]>>())
}
