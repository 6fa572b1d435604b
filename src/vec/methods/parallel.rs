//! Collecting from parallel iterators (feature `rayon`).

use std::collections::LinkedList;

use rayon::prelude::*;

use crate::scheme::SchemeSet;
use crate::vec::build::{Builder, Waiting};
use crate::vec::{CompactVec, PackedVec};

/// Each thread fills compact pieces, which are then appended and freed one by one.
impl ParallelExtend<f64> for CompactVec {
    fn par_extend<I: IntoParallelIterator<Item = f64>>(&mut self, values: I) {
        // The pieces get the narrow schemes even if the vector has none, as without them a vector of fewer than 16,384
        // values takes 8 bytes a value.
        let options = self.options().schemes(self.options().schemes | SchemeSet::NARROW);
        let push = |mut piece: CompactVec, value: f64| {
            piece.push(value);
            piece
        };
        let pieces: LinkedList<CompactVec> =
            values.into_par_iter().fold(|| CompactVec::with_options(options), push).collect();
        let (len, count) = (self.len(), pieces.iter().map(CompactVec::len).sum::<usize>());
        let waiting = &mut Waiting::new();
        let mut builder = Builder::new(&mut self.repr, waiting, len, len + count);
        pieces.into_iter().for_each(|piece| builder.copy(piece.repr.part(0..piece.len())));
        builder.finish();
    }
}

impl FromParallelIterator<f64> for CompactVec {
    fn from_par_iter<I: IntoParallelIterator<Item = f64>>(values: I) -> CompactVec {
        let mut vec = CompactVec::new();
        vec.par_extend(values);
        vec
    }
}

impl ParallelExtend<f64> for PackedVec {
    fn par_extend<I: IntoParallelIterator<Item = f64>>(&mut self, values: I) {
        (**self).par_extend(values);
    }
}

impl FromParallelIterator<f64> for PackedVec {
    fn from_par_iter<I: IntoParallelIterator<Item = f64>>(values: I) -> PackedVec {
        let mut vec = PackedVec::new();
        vec.par_extend(values);
        vec
    }
}
