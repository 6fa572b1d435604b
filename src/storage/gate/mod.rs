//! The protocol by which one thread expands storage while others read it.
//!
//! It is generic over its atomics and its memory, so that loom checks the very code that ships.

#[cfg(test)]
mod loom_model;

use std::ops::Range;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::state::{self, EXPANDED, EXPANDING, LENT, OUTSIDE};
use super::sync::Primitives;
use super::{Elements, Form};
use crate::code::{Codes, Position, Width, blocks};

/// Memory that begins with `len` codes, and has or is given room for `len` doubles from the same place.
///
/// Atomic accesses are to *words*. A word is one code if the codes have 8, 16 or 32 bits, and 32 bits if they are packed.
///
/// # Safety
///
/// For each method, the indices are in range, and the access does not race: a plain read with any store, a plain
/// store with any access, or an atomic store with an atomic load of another size.
pub(super) trait Cells {
    fn len(&self) -> usize;
    /// A relaxed atomic load of the word at `index`, extended by its sign.
    unsafe fn load_word(&self, width: Width, index: usize) -> u32;
    /// Relaxed atomic stores, each the size of a word.
    unsafe fn store_values_as_words(&self, width: Width, first: usize, values: &[f64]);
    /// Plain reads.
    unsafe fn with_codes(&self, width: Width, range: Range<usize>, visit: impl FnOnce(Codes<'_>));
    /// A plain read.
    unsafe fn value(&self, index: usize) -> f64;
    /// Plain stores.
    unsafe fn set_values(&self, first: usize, values: &[f64]);
}

/// The state byte and the lock of one storage, which together say how its [`Cells`] may be accessed at each moment.
pub(super) struct Gate<'a, P: Primitives, Cause> {
    pub state: &'a P::Atomic,
    /// Read-locked to read codes in bulk, and write-locked for the whole of an expansion, whose cause it then keeps.
    pub cause: &'a P::Lock<Option<Cause>>,
}

impl<'a, P: Primitives, Cause: 'a> Gate<'a, P, Cause> {
    /// If true, every value is visible to this thread and none will be written under a shared borrow.
    #[inline(always)]
    pub fn is_expanded(&self) -> bool {
        P::load(self.state, Acquire) >= EXPANDED
    }

    /// As [`is_expanded`](Self::is_expanded), and the values have been lent to the program.
    #[inline(always)]
    pub fn is_lent(&self) -> bool {
        P::load(self.state, Acquire) == LENT
    }

    /// If the cells hold values, records that they are being lent to the program, and returns true.
    pub fn lend(&self) -> bool {
        let is_expanded = self.is_expanded();
        if is_expanded {
            P::store(self.state, LENT, Release);
        }
        is_expanded
    }

    /// A guard under which the cells hold codes or nothing, with their form, or `None` if they hold values.
    #[inline(always)]
    pub fn hold_codes(&self) -> Option<(Form, P::ReadGuard<'a, Option<Cause>>)> {
        if self.is_expanded() {
            return None;
        }
        let guard = P::read(self.cause);
        let form = state::form(P::load(self.state, Relaxed));
        (form != Form::Values).then_some((form, guard))
    }

    /// What `decode` makes of the code at `index`, or `plain` of the double, with no lock unless an expansion is under way. If the
    /// values are outside, `outside` gives the result. It may give `None` once an expansion has ended, and this panics if it does
    /// so before.
    ///
    /// # Safety
    ///
    /// `cells` are accessed only through this gate, and `index` is in range.
    #[inline(always)]
    pub unsafe fn get<R>(
        &self,
        cells: &impl Cells,
        index: usize,
        decode: impl FnOnce(Width, u32) -> R,
        outside: impl FnOnce() -> Option<R>,
        plain: impl FnOnce(f64) -> R,
    ) -> R {
        let state = P::load(self.state, Acquire);
        macro_rules! try_code {
            ($width:expr, $load:expr) => {{
                // SAFETY: the words are those of a code in range. Expansion stores over them atomically, in their size.
                let code = unsafe { $load };
                // This pairs with the fence in `expand`. If a word was a piece of a double that `expand` had stored, the
                // load below sees that the state has changed, and the code is thrown away.
                P::fence(Acquire);
                if P::load(self.state, Relaxed) == state {
                    return decode($width, code);
                }
            }};
        }
        // The widths of whole bytes are written out, so that each gets a `decode` of its own.
        if state::has_32_bits(state) {
            try_code!(Width::B32, cells.load_word(Width::B32, index));
        } else if state == 8 {
            try_code!(Width::B8, cells.load_word(Width::B8, index));
        } else if state == 16 {
            try_code!(Width::B16, cells.load_word(Width::B16, index));
        } else if state::has_up_to_24_bits(state) {
            let position = Position::of_bits(state, index);
            let ([first, last], width) = (position.words, Width::ANY_PACKED);
            try_code!(
                width,
                position.read([
                    u32::from_le(cells.load_word(width, first)),
                    u32::from_le(cells.load_word(width, last))
                ])
            );
        } else if state == OUTSIDE {
            match outside() {
                Some(found) => return found,
                None => wait_until_expanded::<P, Cause>(self),
            }
        }
        if state < EXPANDED {
            wait_for_expansion::<P, Cause>(self.cause);
        }
        // SAFETY: the expansion happened before this read, by the acquire load or by the lock.
        plain(unsafe { cells.value(index) })
    }

    /// Turns the codes into values unless another thread has, and returns the form that they had if this call did. On return the
    /// values can be read plainly. `decode` is given some elements, after the index of the first.
    ///
    /// # Safety
    ///
    /// `cells` are accessed only through this gate. `prepare` leaves them with room for the values, all of it
    /// initialised; it may move the codes, but not change or free them.
    pub unsafe fn expand<const BLOCK: usize>(
        &self,
        cells: &impl Cells,
        cause: Cause,
        prepare: impl FnOnce(Form),
        mut decode: impl FnMut(usize, Elements<'_>, &mut [f64]),
    ) -> Option<Form> {
        let mut recorded = P::write(self.cause);
        let form = Some(state::form(P::load(self.state, Relaxed))).filter(|&form| form != Form::Values)?;
        prepare(form);
        *recorded = Some(cause);
        // The state changes before any code is overwritten, so that `get` can tell a code from a piece of a double. Should
        // `decode` panic, it also keeps a later call from decoding those pieces, and tells that `prepare` has made room.
        P::store(self.state, EXPANDING, Release);
        P::fence(Release);

        let mut block = [0.0; BLOCK];
        let Form::Codes(width) = form else {
            for range in blocks(0..cells.len(), BLOCK) {
                let values = &mut block[..range.len()];
                decode(range.start, Elements::Outside(range.len()), values);
                // SAFETY: there are no codes to read, so no reader looks at the cells before the expansion has ended.
                unsafe { cells.set_values(range.start, values) };
            }
            P::store(self.state, LENT, Release);
            return Some(form);
        };
        // From the last to the first, so that no store lands on a code yet to be read.
        for range in blocks(0..cells.len(), BLOCK).rev() {
            let values = &mut block[..range.len()];
            // SAFETY: the write lock excludes bulk readers and other writers. `get` loads only words that had
            // codes, and the stores to those are atomic and of the same size.
            unsafe {
                cells.with_codes(width, range.clone(), |codes| {
                    decode(range.start, Elements::Codes(codes), values)
                });
                if range.start * size_of::<f64>() >= width.bytes_for(cells.len()) {
                    cells.set_values(range.start, values);
                } else {
                    cells.store_values_as_words(width, range.start, values);
                }
            }
        }
        P::store(self.state, LENT, Release);
        Some(form)
    }
}

/// Returns once the expansion has ended. The caller must have loaded a state that shows that it has begun.
#[cold]
#[inline(never)]
fn wait_for_expansion<P: Primitives, Cause>(lock: &P::Lock<Option<Cause>>) {
    // That state was stored under the write lock. Acquiring it here orders our read lock after that one.
    P::fence(Acquire);
    drop(P::read(lock));
}

/// As [`wait_for_expansion`], for a caller that has only been told of the expansion by the owner of the values.
#[cold]
#[inline(never)]
fn wait_until_expanded<P: Primitives, Cause>(gate: &Gate<'_, P, Cause>) {
    drop(P::read(gate.cause));
    assert!(gate.is_expanded(), "the values that are outside are kept until the storage is expanded");
}
