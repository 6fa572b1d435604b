//! Moving codes about. The methods do what those of a slice do, and panic as they do.

use std::ops::{Bound, Range, RangeBounds};

use super::{Buffer, Code, Codes, CodesMut, Packed, RUN, UnpackedMut, blocks, on_unpacked};
use crate::level::Level;

/// Which elements to pick out of a run.
#[derive(Clone, Copy)]
pub(crate) enum Selection<'a> {
    All,
    /// Those at these indices, in this order.
    Indices(&'a [usize]),
    /// Those at which the mask is true.
    Mask(&'a [bool]),
}

impl Selection<'_> {
    /// Fills `to`, which has a place for each element that is picked.
    pub fn pick<T: Copy>(self, from: &[T], to: &mut [T]) {
        match self {
            Selection::All => to.copy_from_slice(from),
            Selection::Indices(indices) => gather(from, indices, to),
            Selection::Mask(mask) => _ = copy_masked(from, mask, to),
        }
    }
}

fn gather<T: Copy>(from: &[T], indices: &[usize], to: &mut [T]) {
    to.iter_mut().zip(indices).for_each(|(place, &index)| *place = from[index]);
}

/// Copies the elements at which `mask` is true to the front of `to`, and returns how many they are.
fn copy_masked<T: Copy>(from: &[T], mask: &[bool], to: &mut [T]) -> usize {
    let mut kept = 0;
    // Every element is stored, and the next lands on it unless it is kept, so there is no branch to mispredict.
    for (&element, &is_kept) in from.iter().zip(mask) {
        let Some(place) = to.get_mut(kept) else { break };
        *place = element;
        kept += usize::from(is_kept);
    }
    kept
}

impl Codes<'_> {
    /// Fills `to` with the codes at `indices`.
    pub fn gather(self, indices: &[usize], to: UnpackedMut<'_>) {
        on_unpacked!(mut to, to => match self {
            Codes::Unpacked(from) => gather(Code::slice(from), indices, to),
            Codes::Packed(from) => gather_packed(from, indices, to),
        });
    }
}

/// Fills `to` with the codes at `indices`. Where those rise in small steps, as a filter's do, all the codes between them are
/// unpacked at once.
fn gather_packed<C: Code>(from: Packed<&[u8]>, indices: &[usize], to: &mut [C]) {
    const AT_ONCE: usize = RUN / 4;
    let (all, buffer) = (Codes::Packed(from), &mut Buffer::new());
    for (indices, to) in indices.chunks(AT_ONCE).zip(to.chunks_mut(AT_ONCE)) {
        let (first, last) = (indices[0], indices[indices.len() - 1]);
        let is_dense = indices.len() == AT_ONCE && first < last && last - first < RUN;
        let near: &[C] = if is_dense {
            C::slice(all.slice(first..last + 1).unpack(Level::current(), buffer))
        } else {
            &[]
        };
        for (place, &index) in to.iter_mut().zip(indices) {
            *place =
                near.get(index.wrapping_sub(first)).map_or_else(|| C::cut(from.get(index)), |&code| code);
        }
    }
}

impl CodesMut<'_> {
    /// Overwrites the codes with `from`, which are as many and as wide.
    pub fn copy_from(mut self, from: Codes<'_>) {
        let mut done = 0;
        // Whole bytes can be copied as they are if both runs begin a byte, as those of a whole vector do.
        if let (CodesMut::Packed(to), Codes::Packed(from)) = (&mut self, from)
            && let ((0, to_byte), (0, from_byte)) = (to.first_aligned(), from.first_aligned())
        {
            let count = from.len / 8 * from.width.bits();
            to.bytes[to_byte..][..count].copy_from_slice(&from.bytes[from_byte..][..count]);
            done = from.len / 8 * 8;
        }
        from.slice(done..from.len()).for_each_run(Level::current(), |start, run| {
            self.slice(done + start..done + start + run.len()).store(Level::current(), run);
        });
    }

    /// Overwrites the codes with those that `selection` picks out of `from`, which are as many and as wide.
    pub fn pick(mut self, from: Codes<'_>, selection: Selection<'_>) {
        let level = Level::current();
        match (selection, self.reborrow()) {
            (Selection::All, to) => to.copy_from(from),
            (Selection::Indices(indices), to) => {
                to.write_runs(level, &mut |range, places| {
                    from.gather(&indices[range.clone()], places);
                    range.len()
                });
            }
            (Selection::Mask(_), CodesMut::Unpacked(mut to)) => from.for_each_run(level, |_, from| {
                on_unpacked!(mut to.reborrow(), to => selection.pick(Code::slice(from), to));
            }),
            (Selection::Mask(mask), CodesMut::Packed(to)) => {
                let (width, buffer, mut done) = (to.width, &mut Buffer::new(), 0);
                from.for_each_run(level, |start, from| {
                    let places = buffer.places(width, from.len());
                    let kept =
                        on_unpacked!(mut places, to => copy_masked(Code::slice(from), &mask[start..], to));
                    self.slice(done..done + kept).store(level, buffer.places(width, kept).into_shared());
                    done += kept;
                });
            }
        }
    }

    pub fn fill(self, code: u32) {
        self.write_runs(Level::current(), &mut |range, places| {
            on_unpacked!(mut places, places => places.fill(Code::cut(code)));
            range.len()
        });
    }

    #[inline]
    #[track_caller]
    pub fn swap(mut self, a: usize, b: usize) {
        if let CodesMut::Unpacked(codes) = self {
            return on_unpacked!(mut codes, codes => codes.swap(a, b));
        }
        stand_in(self.len()).swap(a, b);
        let (first, second) = (self.shared().get(a), self.shared().get(b));
        self.set(a, second);
        self.set(b, first);
    }

    pub fn reverse(mut self) {
        let CodesMut::Packed(_) = self else { return self.edit(Level::current(), reverse) };
        let (level, len, buffers) = (Level::current(), self.len(), [&mut Buffer::new(), &mut Buffer::new()]);
        let [near, far] = buffers;
        for front in blocks(0..len / 2, RUN) {
            let back = len - front.end..len - front.start;
            let [mut first, mut last] =
                [self.copy_out(front.clone(), near), self.copy_out(back.clone(), far)];
            reverse(first.reborrow());
            reverse(last.reborrow());
            self.slice(front).store(level, last.into_shared());
            self.slice(back).store(level, first.into_shared());
        }
    }

    /// `count` is at most the length.
    pub fn rotate_left(mut self, count: usize) {
        if let CodesMut::Unpacked(codes) = self {
            return on_unpacked!(mut codes, codes => codes.rotate_left(count));
        }
        let len = self.len();
        if (1..len).contains(&count) {
            [0..count, count..len, 0..len].into_iter().for_each(|part| self.slice(part).reverse());
        }
    }

    /// Both `from` and the places from `to` on are in range.
    pub fn copy_within(mut self, from: Range<usize>, to: usize) {
        if let CodesMut::Unpacked(codes) = self {
            return on_unpacked!(mut codes, codes => codes.copy_within(from, to));
        }
        let buffer = &mut Buffer::new();
        let copy = |part: Range<usize>| {
            let (start, codes) = (to + (part.start - from.start), self.copy_out(part, buffer).into_shared());
            self.slice(start..start + codes.len()).store(Level::current(), codes);
        };
        // In this order no store lands on a code that is yet to be read.
        let parts = blocks(from.clone(), RUN);
        if to > from.start { parts.rev().for_each(copy) } else { parts.for_each(copy) }
    }

    /// Moves down to `to` those of the codes from `from` on at which `mask` is true. Returns how many they are.
    pub fn keep(mut self, from: usize, mask: &[bool], to: usize) -> usize {
        if let CodesMut::Unpacked(codes) = self {
            return on_unpacked!(mut codes, codes => keep(codes, from, mask, to));
        }
        let buffer = &mut Buffer::new();
        let mut codes = self.copy_out(from..from + mask.len(), buffer);
        let kept = on_unpacked!(mut codes.reborrow(), codes => keep(codes, 0, mask, 0));
        let front = Codes::Unpacked(codes.into_shared()).slice(0..kept);
        front.for_each_run(Level::current(), |_, front| {
            self.slice(to..to + kept).store(Level::current(), front)
        });
        kept
    }

    /// Unpacks `range` of these codes, which are packed.
    fn copy_out<'b>(&mut self, range: Range<usize>, buffer: &'b mut Buffer) -> UnpackedMut<'b> {
        let Codes::Packed(codes) = self.shared().slice(range) else { unreachable!("the codes are packed") };
        codes.unpack_to(Level::current(), buffer)
    }
}

fn reverse(codes: UnpackedMut<'_>) {
    on_unpacked!(mut codes, codes => codes.reverse());
}

/// As [`CodesMut::keep`], for any slice.
pub(crate) fn keep<T: Copy>(elements: &mut [T], from: usize, mask: &[bool], to: usize) -> usize {
    let mut kept = to;
    for (index, &is_kept) in (from..).zip(mask) {
        elements[kept] = elements[index];
        kept += usize::from(is_kept);
    }
    kept - to
}

/// A slice of `len` elements that take no memory. Its methods check their arguments, with the usual messages.
#[inline]
pub(crate) fn stand_in(len: usize) -> &'static mut [()] {
    &mut Box::leak(Box::new([(); usize::MAX]))[..len]
}

/// The indices that `range` stands for among `len` elements. If it is out of bounds, this panics as slicing does.
#[inline]
#[track_caller]
pub(crate) fn checked_range(range: impl RangeBounds<usize>, len: usize) -> Range<usize> {
    let bounds = (range.start_bound().cloned(), range.end_bound().cloned());
    let start = match bounds.0 {
        Bound::Included(start) => Some(start),
        Bound::Excluded(before) => before.checked_add(1),
        Bound::Unbounded => Some(0),
    };
    let end = match bounds.1 {
        Bound::Included(last) => last.checked_add(1),
        Bound::Excluded(end) => Some(end),
        Bound::Unbounded => Some(len),
    };
    match (start, end) {
        (Some(start), Some(end)) if start <= end && end <= len => start..end,
        // The range is out of bounds, so this panics with the message that a slice gives.
        _ => 0..stand_in(len)[bounds].len(),
    }
}

/// Panics as indexing a slice of `len` elements does.
#[cold]
#[track_caller]
pub(crate) fn out_of_bounds(index: usize, len: usize) -> ! {
    panic!("index out of bounds: the len is {len} but the index is {index}")
}
