//! Storing values. One that does not fit goes from here to `plan::for_misfit`, whose plan goes to `apply.rs`.

use super::{Contents, Repr, trace};
use crate::kernel::{self, BLOCK, Level, Source};
use crate::scheme::Literals;
use crate::storage::{Caller, Elements, ElementsMut, Refusal};
use crate::vec::plan::{self, Survey};

/// The values written between two requests for pages: few enough that the zeroed pages are still in cache.
pub(in crate::vec) const STRIDE: usize = 1 << 20;

impl Repr {
    /// Replaces the value at `index`, or panics if there is none.
    #[inline(always)]
    #[track_caller]
    pub fn set(&mut self, index: usize, value: f64) {
        if !self.storage.set(
            index,
            value,
            #[inline(always)]
            |width| self.contents.encode_at(width, value),
        ) {
            self.set_slowly(index, value);
        }
        self.count_write();
    }

    /// As [`set`](Self::set), for a write that `caller` asked for earlier. A lock may be held, so the line for the trace is not
    /// printed, but returned as a function.
    #[inline(always)]
    pub fn set_for(&mut self, caller: Caller, index: usize, value: f64) -> Option<Box<dyn FnOnce()>> {
        if trace::is_on() {
            return trace::postponed(caller, || self.set(index, value));
        }
        self.set(index, value);
        None
    }

    #[inline(always)]
    pub fn push(&mut self, value: f64) {
        if !self.storage.push(
            value,
            #[inline(always)]
            |width| self.contents.encode_at(width, value),
        ) {
            self.push_slowly(value);
        }
        self.count_write();
    }

    /// Replaces the value at each of `indices`, which are in range, with at most one change of codes.
    pub fn scatter(&mut self, indices: &[usize], values: &[f64]) {
        let mut have_all_fitted = true;
        for (at, (&index, &value)) in indices.iter().zip(values).enumerate() {
            let has_code = self.storage.set(index, value, |width| self.contents.encode_at(width, value));
            if !has_code && !self.put_in_blocks(index, value) {
                have_all_fitted &= self.put(index, value, &values[at + 1..], self.len());
            }
        }
        // A review would be a second change, so after a first it is left to the next write.
        if have_all_fitted { self.count_writes(values.len()) } else { self.ledger.count_writes(values.len()) }
    }

    #[inline(never)]
    #[track_caller]
    fn set_slowly(&mut self, index: usize, value: f64) {
        if index >= self.len() {
            crate::code::out_of_bounds(index, self.len());
        }
        if !self.put_in_blocks(index, value) {
            self.put(index, value, &[], self.len());
        }
    }

    #[inline(never)]
    fn push_slowly(&mut self, value: f64) {
        self.reserve_to_append(1);
        if !(self.put_in_blocks(self.len(), value) || self.is_empty() && self.start_with_few(&[value])) {
            self.put(self.len(), value, &[], self.likely_len(self.len() + 1));
        }
    }

    /// Stores `value` at `index`, which is at most the length and has room, if the vector has blocks that can hold it.
    #[inline(always)]
    fn put_in_blocks(&mut self, index: usize, value: f64) -> bool {
        let is_put = self.blocked_mut().is_some_and(|blocked| blocked.put(index, value));
        if is_put && index == self.len() {
            self.storage.set_len_outside(index + 1);
        }
        is_put
    }

    /// Stores `value` at `index`, which is at most the length and has room. If the codec has no code for it, this changes the
    /// codes first and returns false. They are then chosen for a length of `len`, and to hold the values `to_follow` too.
    #[cold]
    fn put(&mut self, index: usize, value: f64, to_follow: &[f64], len: usize) -> bool {
        if to_follow.is_empty() {
            self.count_slow_write();
        }
        let (mut is_absent, mut has_fitted) = (false, true);
        while !self.try_put(index, value, is_absent) && !self.put_in_blocks(index, value) {
            // The value has no code, so no place has it. Only a list that could not get its index leaves that in doubt.
            is_absent = self.codec().literal_table().is_none_or(Literals::is_indexed);
            self.make_fit(index, &[value], to_follow, len);
            has_fitted = false;
        }
        has_fitted
    }

    /// Stores `value` and returns true, if it has a code or can become a literal. `is_absent` says that no other place has it.
    fn try_put(&mut self, index: usize, value: f64, is_absent: bool) -> bool {
        let dead = self.literal_freed_by(index);
        let encode = |_| match &mut self.contents {
            Contents::Coded(codec) => codec.encode_for(index, value, dead, is_absent),
            _ => None,
        };
        if index < self.storage.len() {
            self.storage.set(index, value, encode)
        } else {
            self.storage.push(value, encode)
        }
    }

    /// The position of a literal that no place will use once `index` has been written, if one is known without a pass.
    fn literal_freed_by(&mut self, index: usize) -> Option<usize> {
        let Source::Codes(codes, codec) = self.source_unshared() else { return None };
        let list = codec.literal_table()?;
        let (last_place, last) = (list.last_place()?, list.values().len() - 1);
        let used_at = |place: usize| (place < codes.len()).then(|| codec.position_of(codes.get(place)))?;
        let overwritten = used_at(index).filter(|&position| position >= list.first_single());
        overwritten.or((used_at(last_place) != Some(last)).then_some(last))
    }

    /// Changes the codes, as the first of `incoming` cannot be stored at `index` under the present ones.
    fn make_fit(&mut self, index: usize, incoming: &[f64], scattered: &[f64], len: usize) {
        for options in [self.options(), self.options().blocks(false)] {
            let ledger = self.ledger;
            let survey = Survey { stored: self.source_unshared(), index, incoming, scattered, len };
            let plan = plan::for_misfit(&survey, options, ledger);
            if self.apply(plan) {
                return;
            }
        }
    }

    /// The length to choose codes for, when nothing is known but that it will be at least `len`.
    pub fn likely_len(&self, len: usize) -> usize {
        plan::likely_len(len, self.capacity(), self.options())
    }

    /// Replaces every value with `value`.
    pub fn fill(&mut self, value: f64) {
        let len = self.len();
        if let Some(ElementsMut::Values(values)) = (!self.is_compact()).then(|| self.storage.elements_mut()) {
            values.fill(value);
            self.count_writes(len);
        } else if len > 0 {
            self.clear();
            self.append_copies(value, len);
        }
    }

    /// Appends copies of `value` up to the length `len`, in room already reserved.
    pub fn append_copies(&mut self, value: f64, len: usize) {
        let first = self.len();
        self.write(first, &[value], len);
        let is_zero = match self.storage.elements_unshared() {
            Elements::Codes(codes) => codes.get(first) == 0,
            Elements::Values(values) => values[first].to_bits() == 0,
            Elements::Outside(_) => {
                self.fill_from(first, first + 1..len);
                return self.storage.set_len_outside(len);
            }
        };
        if is_zero {
            return self.storage.extend_with_zeros(len);
        }
        self.storage.prefault(len);
        self.storage.write(first..len, |places| {
            places.fill_from(0, 0..len - first);
            len - first
        });
    }

    /// Stores `values` from `start`, which is at most the length, in room already reserved. `final_len` is the
    /// length that the caller expects to reach; it sets the budget of literals and the pages to get ready.
    pub fn write(&mut self, start: usize, values: &[f64], final_len: usize) {
        self.try_write(start, values, final_len).unwrap_or_else(|refusal| refusal.raise());
    }

    /// As [`write`](Self::write). Blocks take their room as they are written, so that can be refused.
    pub fn try_write(
        &mut self,
        mut start: usize,
        mut values: &[f64],
        final_len: usize,
    ) -> Result<(), Refusal> {
        while !values.is_empty() {
            let end = start + values.len().min(STRIDE);
            let next = &values[..end - start];
            // The width of an empty vector is not known yet, so neither are the pages that it needs.
            let is_undecided = self.has_codes() && self.codec().scheme().is_none();
            if end > self.len() && next.len() > BLOCK && !is_undecided {
                self.storage.prefault((start + values.len()).min(end + STRIDE));
            }
            let written = if let Some(blocked) = self.blocked_mut() {
                let (written, len) = (blocked.write(start, next), blocked.ints.len());
                self.storage.set_len_outside(len);
                written?
            } else if is_undecided {
                0
            } else {
                self.storage.write(start..end, |places| store(&mut self.contents, next, places))
            };
            (start, values) = (start + written, &values[written..]);
            if start < end {
                self.make_fit(start, values, &[], final_len);
            }
        }
        Ok(())
    }
}

/// Stores `values` up to the first that does not fit, and returns how many that is.
fn store(contents: &mut Contents, values: &[f64], places: ElementsMut<'_>) -> usize {
    match places {
        ElementsMut::Codes(codes) => kernel::encode(Level::current(), contents.codec_mut(), values, codes),
        ElementsMut::Values(places) => {
            places.copy_from_slice(values);
            values.len()
        }
    }
}
