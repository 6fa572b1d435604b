//! [`Repr`], the one type that knows how a vector is laid out. Its fields are private to this folder.
//!
//! It reads and writes values. When one does not fit, it asks `plan` what to do, and applies the answer.

mod apply;
mod blocked;
mod capacity;
mod contents;
mod copy;
mod decimals;
#[cfg(test)]
mod every_code;
mod expand;
mod fill;
mod load;
mod locate;
mod moves;
mod read;
mod review;
mod trace;
mod translate;
mod write;

pub(super) use blocked::{Blocked, Distinct};
use contents::Contents;
pub(super) use load::Loading;
pub(super) use read::Part;
pub(super) use write::STRIDE;

use super::expansion::Expansion;
use super::options::{Options, StoredOptions};
use super::plan::{self, Ledger};
use crate::kernel::InBlocks;
use crate::scheme::{Codec, Scheme};
use crate::storage::{Form, Storage};

pub(super) struct Repr {
    storage: Storage,
    contents: Contents,
    options: StoredOptions,
    ledger: Ledger,
}

impl Repr {
    #[inline]
    pub const fn new(options: Options) -> Repr {
        let storage = Storage::new(plan::is_tight(options));
        Repr { storage, contents: Contents::UNSET, options: options.stored(), ledger: Ledger::NEW }
    }

    #[inline]
    pub fn options(&self) -> Options {
        self.options.get()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.storage.len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn is_compact(&self) -> bool {
        self.storage.form() != Form::Values
    }

    #[inline]
    pub fn has_blocks(&self) -> bool {
        self.storage.form() == Form::Outside
    }

    /// Whether the values are flat codes, which have one width for the whole vector.
    #[inline]
    fn has_codes(&self) -> bool {
        matches!(self.storage.form(), Form::Codes(_))
    }

    /// The blocks, if that is where the values are.
    #[inline]
    fn blocked_mut(&mut self) -> Option<&mut Blocked> {
        let (Contents::Blocks(blocks), Form::Outside) = (&mut self.contents, self.storage.form_unshared())
        else {
            return None;
        };
        blocks.get_mut()
    }

    /// What `work` makes of the blocks, if that is where the values are.
    pub fn with_blocks<R>(&self, work: impl FnOnce(&Blocked) -> R) -> Option<R> {
        self.contents.hold_blocks().filter(|_| self.has_blocks())?.get().map(work)
    }

    /// The bytes of the narrowest type that holds one element. For blocks it is that of their mean bits, but at most 4.
    #[inline]
    pub fn width(&self) -> usize {
        match self.storage.form() {
            Form::Outside => self.bits().next_power_of_two().div_ceil(8).min(4),
            form => form.unpacked_bytes(),
        }
    }

    /// The bits in one element, or for blocks the mean. An empty vector has the fewest that its options allow.
    #[inline]
    pub fn bits(&self) -> usize {
        match self.storage.form() {
            Form::Codes(_) if self.is_empty() && plan::is_tight(self.options()) && self.options().packs => 1,
            // The blocks may have been freed meanwhile, by another thread that has expanded the vector.
            Form::Outside => self
                .read()
                .blocked()
                .map_or(64, |blocked| (8 * blocked.ints.bytes()).div_ceil(self.len().max(1)).clamp(1, 63)),
            form => form.bits(),
        }
    }

    /// The bits in one element, which are none if the vector has blocks. Unlike [`bits`](Self::bits), it takes constant time.
    #[inline]
    pub fn element_bits(&self) -> usize {
        self.storage.form().bits()
    }

    /// The scheme that the values are read with, or `None` if the vector is expanded or empty.
    pub fn scheme(&self) -> Option<Scheme> {
        match self.storage.form() {
            Form::Codes(_) => self.codec().scheme(),
            Form::Outside => self.read().blocked().map(|blocked| blocked.rule.scheme()),
            Form::Values => None,
        }
    }

    /// The codec of the codes. It outlives an expansion through `&self`, as another thread may still be using it.
    #[inline]
    pub fn codec(&self) -> &Codec {
        self.contents.codec()
    }

    pub fn outlier_count(&self) -> usize {
        if self.is_compact() { self.codec().outliers().len() } else { 0 }
    }

    pub fn expansion(&self) -> Option<Expansion> {
        match self.contents {
            Contents::Misfit { index, value } => Some(Expansion::Value { index, value }),
            Contents::Short => Some(Expansion::Short),
            _ if self.is_compact() => None,
            _ => self.storage.caller().map(|location| Expansion::Caller { location }),
        }
    }

    /// The bytes of address space, and those of them that occupy memory.
    pub fn memory(&self) -> [usize; 2] {
        let in_blocks =
            self.contents.hold_blocks().and_then(|held| held.get().map(Blocked::bytes)).unwrap_or(0);
        self.storage.memory().map(|bytes| bytes + self.codec().bytes() + in_blocks)
    }

    #[inline]
    pub fn address(&self) -> *const u8 {
        self.storage.address()
    }

    /// Keeps the first `len` values. With none left, the vector is compact again and has no codec.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.blocked_mut().into_iter().for_each(|blocked| blocked.ints.truncate(len));
        self.storage.truncate(len);
        if self.is_empty() {
            (self.contents, self.ledger) = (Contents::UNSET, Ledger::NEW);
        }
    }

    pub fn clear(&mut self) {
        self.truncate(0);
    }
}
