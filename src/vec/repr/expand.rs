//! Replacing the codes with plain doubles, and lending those to the program.

use std::mem;

use super::{Contents, Repr, contents, trace};
use crate::kernel::{self, Level};
use crate::storage::{Caller, ElementsMut, Form, Held};
use crate::vec::expansion::Expansion;

impl Repr {
    /// The doubles, after expanding the vector if no one has. `caller` is the line that asks for them.
    #[inline]
    pub fn lend(&self, caller: Caller) -> &[f64] {
        self.storage.lent_values().unwrap_or_else(|| self.expand_shared(caller))
    }

    /// Whether the vector is expanded because the program asked for doubles, so that its values may well fit codes.
    #[inline]
    pub fn is_expanded_on_request(&self) -> bool {
        !self.is_compact() && !self.contents.is_expanded_unasked()
    }

    /// As [`lend`](Self::lend), for writing.
    #[inline]
    pub fn lend_mut(&mut self, caller: Caller) -> &mut [f64] {
        if self.storage.lent_values().is_none() {
            if self.is_compact() {
                self.expand_mut(Expansion::Caller { location: caller });
            }
            self.storage.lend();
        }
        self.drop_stale_blocks();
        let ElementsMut::Values(values) = self.storage.elements_mut() else {
            unreachable!("the vector is expanded")
        };
        values
    }

    /// Frees the blocks that an expansion through `&self` had to leave, as other threads may have been reading them.
    #[inline]
    pub(super) fn drop_stale_blocks(&mut self) {
        if matches!(self.contents, Contents::Blocks(_)) && !self.has_blocks() {
            self.contents = Contents::UNSET;
        }
    }

    /// Expands a compact vector.
    #[cold]
    pub(super) fn expand_mut(&mut self, cause: Expansion) {
        let form = self.storage.form_unshared();
        self.expand_quietly(cause);
        trace::report(cause, self.len(), form);
    }

    /// As [`expand_mut`](Self::expand_mut), for an expansion that will not last and so is not worth a line in the trace.
    pub(super) fn expand_quietly(&mut self, cause: Expansion) {
        // No other thread can be reading the codes, so the codec and its literals can be dropped.
        let (contents, caller) = record(cause);
        let mut old = mem::replace(&mut self.contents, contents);
        if self.is_empty() {
            self.storage.set_form(Form::Values, caller);
        } else {
            self.storage.convert(Form::Values, caller, &mut |first, elements, places| {
                let ElementsMut::Values(values) = places else { unreachable!("the places are for values") };
                kernel::copy(Level::current(), old.source_unshared(first, elements), values);
            });
        }
    }

    /// Lends the doubles to the program, after expanding the vector if no one has.
    #[cold]
    fn expand_shared(&self, location: Caller) -> &[f64] {
        if self.storage.lend() {
            return self.storage.values().expect("the vector is expanded");
        }
        let held = self.contents.hold_blocks();
        let blocked = held.as_ref().and_then(Held::get);
        let form = self.storage.expand(location, |first, elements, out| {
            kernel::copy(Level::current(), contents::source(first, elements, self.codec(), blocked), out);
        });
        drop(held);
        if let (Some(_), Contents::Blocks(blocks)) = (form, &self.contents) {
            blocks.retire();
        }
        form.into_iter().for_each(|form| trace::report(Expansion::Caller { location }, self.len(), form));
        self.storage.values().expect("the vector is expanded")
    }
}

/// How an expanded vector keeps the cause: a value in its contents, or a caller in its storage.
pub(super) fn record(cause: Expansion) -> (Contents, Option<Caller>) {
    match cause {
        Expansion::Value { index, value } => (Contents::Misfit { index, value }, None),
        Expansion::Caller { location } => (Contents::UNSET, Some(location)),
        Expansion::Short => (Contents::Short, None),
    }
}
