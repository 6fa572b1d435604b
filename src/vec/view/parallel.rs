//! Parallel iterators (feature `rayon`).
//!
//! They are on the view alone: on a vector, `par_iter` is the slice's, reached through `Deref`.

use rayon::iter::plumbing::{Consumer, Folder, Producer, ProducerCallback, UnindexedConsumer, bridge};
use rayon::prelude::*;

use super::{CompactSlice, Iter};
use crate::code::blocks;
use crate::kernel::BLOCK;

/// The iterator of [`CompactSlice::par_iter`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct ParIter<'a>(CompactSlice<'a>);

impl<'a> CompactSlice<'a> {
    /// The values, as an indexed parallel iterator of `f64`.
    ///
    /// ```
    /// use compact_vec::CompactVec;
    /// use rayon::prelude::*;
    ///
    /// let v: CompactVec = (0..100_000).map(f64::from).collect();
    /// let halves: CompactVec = v.view(..).par_iter().map(|x| x / 2.0).collect();
    /// assert!(v.is_compact() && halves.is_compact());
    /// ```
    pub fn par_iter(self) -> ParIter<'a> {
        ParIter(self)
    }

    /// [`chunks`](Self::chunks), as an indexed parallel iterator. Each thread can then use the view's own operations,
    /// which are faster than a closure for each value.
    ///
    /// ```
    /// use rayon::prelude::*;
    ///
    /// let v = compact_vec::compact_vec![1.5, 2.5, 4.0];
    /// let sums: Vec<f64> = v.view(..).par_chunks(2).map(|chunk| chunk.sum()).collect();
    /// assert_eq!(sums, [4.0, 4.0]);
    /// ```
    ///
    /// # Panics
    ///
    /// If `size` is zero.
    #[track_caller]
    pub fn par_chunks(self, size: usize) -> impl IndexedParallelIterator<Item = CompactSlice<'a>> {
        (0..self.chunk_count(size)).into_par_iter().map(move |number| self.chunk(size, number))
    }
}

impl<'a> IntoParallelIterator for CompactSlice<'a> {
    type Iter = ParIter<'a>;
    type Item = f64;

    fn into_par_iter(self) -> ParIter<'a> {
        ParIter(self)
    }
}

impl ParallelIterator for ParIter<'_> {
    type Item = f64;

    fn drive_unindexed<C: UnindexedConsumer<f64>>(self, consumer: C) -> C::Result {
        bridge(self, consumer)
    }

    fn opt_len(&self) -> Option<usize> {
        Some(self.0.len())
    }
}

impl IndexedParallelIterator for ParIter<'_> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn drive<C: Consumer<f64>>(self, consumer: C) -> C::Result {
        bridge(self, consumer)
    }

    fn with_producer<P: ProducerCallback<f64>>(self, callback: P) -> P::Output {
        callback.callback(Part(self.0))
    }
}

struct Part<'a>(CompactSlice<'a>);

impl<'a> Producer for Part<'a> {
    type Item = f64;
    type IntoIter = Iter<'a>;

    fn into_iter(self) -> Iter<'a> {
        self.0.iter()
    }

    fn split_at(self, middle: usize) -> (Self, Self) {
        let (first, second) = self.0.split_at(middle);
        (Part(first), Part(second))
    }

    fn fold_with<F: Folder<f64>>(self, mut folder: F) -> F {
        let mut buffer = [0.0; BLOCK];
        for range in blocks(0..self.0.len(), BLOCK) {
            if folder.full() {
                break;
            }
            folder = folder.consume_iter(self.0.view(range).block(&mut buffer).iter().copied());
        }
        folder
    }
}
