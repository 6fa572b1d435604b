//! Replacing every value of a vector with a function of it.

use super::{BATCH, Builder, Waiting, lengthen, write_part};
use crate::code::blocks;
use crate::vec::plan::Occasion;
use crate::vec::repr::Repr;

/// Lets `map` change all the values in order, some at a time. If it panics, the vector has what it left in the block.
pub(in crate::vec) fn map_in_place(repr: &mut Repr, map: &mut dyn FnMut(&mut [f64])) {
    let (len, bits) = (repr.len(), repr.element_bits());
    let done = if bits <= 16 && len > 0 { map_beside(repr, map) } else { 0 };
    let waiting = &mut Waiting::new();
    let mut builder = Builder::new(repr, waiting, done, len);
    for range in blocks(done..len, BATCH) {
        lengthen(builder.waiting, range.len());
        builder.target.repr.decode_unshared(range.start, builder.waiting);
        map(builder.waiting);
        builder.flush().unwrap_or_else(|refusal| refusal.raise());
    }
    drop(builder);
    if done < len || !repr.is_compact() {
        repr.review(Occasion::Overwritten { count: len, bits });
    }
}

/// A vector, and new values for the front of it. Dropping this puts them in, so a panic loses none.
struct Replacement<'a> {
    old: &'a mut Repr,
    new: Repr,
}

impl Drop for Replacement<'_> {
    fn drop(&mut self) {
        if self.new.len() == self.old.len() && self.new.is_compact() {
            self.old.replace_with(&self.new).unwrap_or_else(|refusal| refusal.raise());
        } else {
            write_part(self.old, 0, self.new.part(0..self.new.len()));
        }
    }
}

/// Makes the new values in a vector of their own, and then puts them in. Narrow codes take little room, and in place they
/// would have to hold the old values and the new at once. It stops early if the new values turn out to need doubles, and
/// returns how many it has replaced.
fn map_beside(repr: &mut Repr, map: &mut dyn FnMut(&mut [f64])) -> usize {
    let (len, new) = (repr.len(), Repr::new(repr.options()));
    let mut replacement = Replacement { old: repr, new };
    let Replacement { old, new } = &mut replacement;
    let waiting = &mut Waiting::new();
    let mut builder = Builder::new(new, waiting, 0, len);
    while builder.target.start < len && builder.target.repr.is_compact() {
        let (start, count) = (builder.target.start, builder.batch_size().min(len - builder.target.start));
        let computed = builder.compute(count, &mut |at, block| {
            old.decode_unshared(start + at, block);
            map(block);
        });
        computed.unwrap_or_else(|refusal| refusal.raise());
    }
    let done = builder.target.start;
    if done == len {
        builder.finish();
    }
    done
}
