//! Each place that values come from, led through the [`Builder`].

use super::{Builder, Target, Waiting};
use crate::storage::{Refusal, ensure_room};
use crate::vec::options::Options;
use crate::vec::plan::{FEW, MOST_IN_VIEW};
use crate::vec::repr::{Part, Repr};

/// A vector of `values`. The commonest case has a vector of its own that no other function sees, so the compiler can build it
/// where it is returned. Moving one that has just been written would take as long as making it.
#[inline(always)]
pub(in crate::vec) fn of_slice(options: Options, values: &[f64]) -> Repr {
    let mut few = Repr::new(options);
    if few.allocate_for_few(values) {
        return few;
    }
    let mut repr = Repr::new(options);
    append_many(&mut repr, values).unwrap_or_else(|refusal| refusal.raise());
    repr
}

#[inline]
pub(in crate::vec) fn append_slice(repr: &mut Repr, values: &[f64]) -> Result<(), Refusal> {
    let is_done = values.len() <= FEW
        && repr.awaits_codes()
        && if repr.capacity() == 0 { repr.allocate_for_few(values) } else { repr.start_with_few(values) };
    if is_done { Ok(()) } else { append_many(repr, values) }
}

fn append_many(repr: &mut Repr, values: &[f64]) -> Result<(), Refusal> {
    let (start, end) = (repr.len(), repr.len() + values.len());
    let mut target = Target::new(repr, start, end);
    target.store(values)?;
    target.finish(end);
    Ok(())
}

pub(in crate::vec) fn append_iterator(repr: &mut Repr, values: impl Iterator<Item = f64>) {
    /// For fewer values than this, gathering them costs more than it saves.
    const PUSHED: usize = 32;
    let (len, (promised, most)) = (repr.len(), values.size_hint());
    if most.is_some_and(|most| most < PUSHED) && !repr.awaits_codes() {
        repr.reserve_to_append(promised);
        return values.for_each(|value| repr.push(value));
    }
    let waiting = &mut Waiting::new();
    let mut builder = Builder::new(repr, waiting, len, len.saturating_add(promised));
    builder.iterate(values);
    builder.finish();
}

/// Writes the values of `part` from `start` on, which is at most the length.
pub(in crate::vec) fn write_part(repr: &mut Repr, start: usize, part: Part<'_>) {
    let (waiting, expected) = (&mut Waiting::new(), repr.len().max(start + part.len));
    let mut builder = Builder::new(repr, waiting, start, expected);
    builder.copy(part);
    builder.finish();
}

/// A vector of the `len` values that `compute` gives, some at a time. It is told how many came before.
#[inline]
pub(in crate::vec) fn computed(
    options: Options,
    len: usize,
    compute: &mut dyn FnMut(usize, &mut [f64]),
) -> Result<Repr, Refusal> {
    let mut repr = Repr::new(options);
    if len > FEW {
        let waiting = &mut Waiting::new();
        let mut builder = Builder::new(&mut repr, waiting, 0, len);
        builder.compute(len, compute)?;
        builder.finish();
    } else {
        let values = &mut [0.0; FEW][..len];
        compute(0, values);
        append_slice(&mut repr, values)?;
    }
    Ok(repr)
}

/// Checks that there is room for a new vector of `len` values, and for the work of choosing their codes. The `try_` methods call
/// this first, as that work makes many allocations.
pub(in crate::vec) fn ensure_room_to_build(len: usize) -> Result<(), Refusal> {
    /// For the tables with a place for each 16-bit code, and the largest table of the paper's schemes.
    const FOR_TABLES: usize = 4 << 20;
    // A value in view may be waiting, and have its digits, its place in a hash table and a copy in a list of distinct values.
    let (for_values_in_view, for_the_vector) = (48 * len.min(MOST_IN_VIEW), len.saturating_mul(12));
    if len <= FEW {
        Ok(())
    } else {
        ensure_room(for_the_vector.saturating_add(for_values_in_view + FOR_TABLES))
    }
}
