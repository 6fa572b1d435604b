//! Reading the parts of one encoded block, one value from it, and its bounds.

use std::hint::select_unpredictable;

use super::head::{Head, MARKS_BYTES, PATCH_BYTES, Shape, line};
use super::{BLOCK_LEN, MISSING};
use crate::code::fields::{self, word_at};
use crate::level::prefetch;

/// A place, and then its value in little-endian order.
pub(super) type Patch = [u8; PATCH_BYTES];

#[inline(always)]
pub(super) fn patch(place: usize, value: i64) -> Patch {
    let mut patch = [place as u8; PATCH_BYTES];
    patch[1..].copy_from_slice(&value.to_le_bytes());
    patch
}

#[inline(always)]
pub(super) fn place_and_value(&[place, value @ ..]: &Patch) -> (usize, i64) {
    (place.into(), i64::from_le_bytes(value))
}

/// The bounds of no values at all.
pub(super) const NO_BOUNDS: [i64; 2] = [i64::MAX, i64::MIN];

/// `bounds`, widened to take in `value` unless it is missing.
#[inline]
pub(super) fn widened([least, greatest]: [i64; 2], value: i64) -> [i64; 2] {
    [if value == MISSING { least } else { least.min(value) }, greatest.max(value)]
}

/// An encoded block.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub head: &'a Head,
    /// Bytes that have the body where the head says, and at least [`fields::PADDING`] more after it.
    pub page: &'a [u8],
}

impl<'a> Block<'a> {
    #[inline(always)]
    pub fn get(self, place: usize) -> i64 {
        /// Its arguments are passed in registers, which a `Block` is too large for.
        #[cold]
        #[inline(never)]
        fn get_near_patch(head: &Head, page: &[u8], place: usize) -> i64 {
            let block = Block { head, page };
            match block.find_patch(place) {
                Ok(index) => place_and_value(&block.patches()[index]).1,
                Err(_) => block.get_coded(place),
            }
        }
        if self.head.may_be_patched(place) {
            get_near_patch(self.head, self.page, place)
        } else if self.head.is_simple() {
            self.head.base.wrapping_add_unsigned(self.code(Shape::Flat, place))
        } else {
            self.get_coded(place)
        }
    }

    /// The value that `place` has unless it is patched.
    #[inline(always)]
    pub fn get_coded(self, place: usize) -> i64 {
        match self.head.shape() {
            Shape::Flat => self.head.value_of(self.code(Shape::Flat, place), 0),
            Shape::Sloped => self.head.value_of(self.code(Shape::Sloped, place), line(self.slope(), place)),
            Shape::Runs => self.head.value_of(self.code(Shape::Runs, self.rank(place).0), 0),
            Shape::Sparse => {
                // A code is read even for a place that has none, because a branch here would often be mispredicted.
                let (rank, is_marked) = self.rank(place);
                let value = self.head.value_of(self.code(Shape::Sparse, rank - usize::from(is_marked)), 0);
                select_unpredictable(is_marked, value, self.usual())
            }
        }
    }

    /// Asks for what [`get`](Self::get) will read: the start of the body, and the code if each place has one.
    #[inline(always)]
    pub fn prefetch(self, place: usize) {
        let (body, shape) = (self.page.as_ptr().wrapping_add(self.head.start()), self.head.shape());
        let code = place * usize::from(self.head.width) / 8;
        prefetch(body.wrapping_add(select_unpredictable(shape == Shape::Flat, code, 0)));
        prefetch(body.wrapping_add(select_unpredictable(shape.has_marks(), 63, code + 7)));
    }

    /// The code at `index`. The caller gives the block's shape, as it often knows that when it is compiled.
    #[inline(always)]
    pub fn code(self, shape: Shape, index: usize) -> u64 {
        fields::get(self.page, self.head.start() + shape.codes_at(), self.head.width, index)
    }

    /// How many places up to and including `place` are marked, and whether that one is.
    #[inline(always)]
    pub fn rank(self, place: usize) -> (usize, bool) {
        let (start, word) = (self.head.start(), place % BLOCK_LEN / 64);
        let marks_and_ranks = &self.page[start..start + Shape::Runs.codes_at()];
        let from_here = word_at(marks_and_ranks, 8 * word) >> (place % 64);
        let later = (from_here >> 1).count_ones() as usize;
        (usize::from(marks_and_ranks[MARKS_BYTES + word]) - later, from_here & 1 == 1)
    }

    #[inline(always)]
    pub fn marks(self) -> &'a [u8; MARKS_BYTES] {
        self.page[self.head.start()..].first_chunk().expect("the body begins with its marks")
    }

    /// The slope of a sloped block.
    #[inline(always)]
    pub fn slope(self) -> i64 {
        word_at(self.page, self.head.start() + Shape::Sloped.parameter_at()) as i64
    }

    /// The usual value of a sparse block.
    #[inline(always)]
    pub fn usual(self) -> i64 {
        word_at(self.page, self.head.start() + Shape::Sparse.parameter_at()) as i64
    }

    #[inline(always)]
    pub fn code_count(self) -> usize {
        let shape = self.head.shape();
        let marked =
            if shape.has_marks() { self.page[self.head.start() + shape.parameter_at() - 1] } else { 0 };
        shape.code_count(self.head.len(), marked.into())
    }

    /// Where the patches begin in the body.
    #[inline(always)]
    pub fn patches_at(self) -> usize {
        self.head.shape().codes_at() + fields::bytes_for(self.head.width, self.code_count())
    }

    #[inline(always)]
    pub fn patches(self) -> &'a [Patch] {
        match usize::from(self.head.patch_count) {
            0 => &[],
            count => &self.page[self.head.start() + self.patches_at()..].as_chunks().0[..count],
        }
    }

    /// The index of the patch for `place`, or else the index at which one belongs.
    #[inline]
    pub fn find_patch(self, place: usize) -> Result<usize, usize> {
        self.patches().binary_search_by_key(&(place as u8), |patch| patch[0])
    }

    #[inline]
    pub fn body(self) -> &'a [u8] {
        &self.page[self.head.start()..]
            [..self.patches_at() + usize::from(self.head.patch_count) * PATCH_BYTES]
    }

    /// Bounds of the values that the codes and the usual value can give, other than by standing for [`MISSING`]. It is
    /// `None` if the sum of the base, the line and some code would wrap around, or come to `MISSING`.
    #[inline(always)]
    pub fn coded_bounds(self) -> Option<[i64; 2]> {
        let (head, shape) = (self.head, self.head.shape());
        let rise = if shape == Shape::Sloped { line(self.slope(), head.last_place.into()) } else { 0 };
        let bounds = match fields::mask(head.width).checked_sub(head.has_missing().into()) {
            Some(greatest_code) => [
                head.base.checked_add(rise.min(0)).filter(|&least| least != MISSING)?,
                head.base.checked_add(rise.max(0))?.checked_add_unsigned(greatest_code)?,
            ],
            None => NO_BOUNDS,
        };
        Some(if shape == Shape::Sparse { widened(bounds, self.usual()) } else { bounds })
    }

    /// Whether a code or the usual value stands for [`MISSING`].
    #[inline(always)]
    pub fn codes_missing(self) -> bool {
        self.head.has_missing() || self.head.shape() == Shape::Sparse && self.usual() == MISSING
    }

    #[inline]
    pub fn may_have_missing(self) -> bool {
        self.codes_missing()
            || self.coded_bounds().is_none()
            || self.patches().iter().any(|patch| place_and_value(patch).1 == MISSING)
    }

    #[inline]
    pub fn bounds(self) -> [i64; 2] {
        let coded = self.coded_bounds().unwrap_or([MISSING + 1, i64::MAX]);
        self.patches().iter().map(|patch| place_and_value(patch).1).fold(coded, widened)
    }
}

/// Calls `visit` with each place that is marked, in order.
#[inline(always)]
pub(super) fn for_each_marked(marks: &[u8; MARKS_BYTES], mut visit: impl FnMut(usize)) {
    for (index, &word) in marks.as_chunks::<8>().0.iter().enumerate() {
        let mut word = u64::from_le_bytes(word);
        while word != 0 {
            visit((64 * index + word.trailing_zeros() as usize) % BLOCK_LEN);
            word &= word - 1;
        }
    }
}

/// The marks of the places for which `are_marked` is true. It begins at the place `first`.
#[inline(always)]
pub(super) fn marks_where(first: usize, are_marked: impl Iterator<Item = bool>) -> [u8; MARKS_BYTES] {
    let flags = &mut [0; BLOCK_LEN];
    for (flag, is_marked) in flags[first..].iter_mut().zip(are_marked) {
        *flag = is_marked.into();
    }
    std::array::from_fn(|index| fields::flags_of(word_at(flags, 8 * index)))
}

/// The ranks that go with `marks`, of which at most 255 are set.
#[inline(always)]
pub(super) fn ranks_of(marks: &[u8; MARKS_BYTES]) -> [u8; 4] {
    let mut rank = 0;
    std::array::from_fn(|word| {
        rank += word_at(marks, 8 * word).count_ones() as u8;
        rank
    })
}
