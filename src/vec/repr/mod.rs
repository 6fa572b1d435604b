//! [`Repr`], the one type that knows how a vector is laid out. Its fields are private to this folder.
//!
//! It reads and writes values. When one does not fit, it asks `plan` what to do, and applies the answer.

mod apply;
mod capacity;
mod contents;
mod copy;
#[cfg(test)]
mod every_code;
mod expand;
mod fill;
mod load;
mod moves;
mod read;
mod review;
mod trace;
mod translate;
mod write;

use contents::Contents;
pub(super) use load::Loading;
pub(super) use read::Part;
pub(super) use write::STRIDE;

use super::expansion::Expansion;
use super::options::{Options, StoredOptions};
use super::plan::{self, Ledger};
use crate::scheme::Codec;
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

    /// The bytes of the narrowest type that holds one element.
    #[inline]
    pub fn width(&self) -> usize {
        self.storage.form().unpacked_bytes()
    }

    /// The bits in one element. An empty vector has the fewest that its options allow.
    #[inline]
    pub fn bits(&self) -> usize {
        match self.storage.form() {
            Form::Codes(_) if self.is_empty() && plan::is_tight(self.options()) && self.options().packs => 1,
            form => form.bits(),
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
            _ if self.is_compact() => None,
            _ => self.storage.caller().map(|location| Expansion::Caller { location }),
        }
    }

    /// The bytes of address space, and those of them that occupy memory.
    pub fn memory(&self) -> [usize; 2] {
        self.storage.memory().map(|bytes| bytes + self.codec().bytes())
    }

    #[inline]
    pub fn address(&self) -> *const u8 {
        self.storage.address()
    }

    /// Keeps the first `len` values. With none left, the vector is compact again and has no codec.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.storage.truncate(len);
        if self.is_empty() {
            (self.contents, self.ledger) = (Contents::UNSET, Ledger::NEW);
        }
    }

    pub fn clear(&mut self) {
        self.truncate(0);
    }
}
