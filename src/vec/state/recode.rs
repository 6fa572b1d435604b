//! Rewriting the stored elements: as other codes, or as plain doubles.

use std::mem;
use std::ops::Range;

use super::{Contents, trace};
use crate::code::CodesMut;
use crate::kernel::{self, Level, Source};
use crate::scheme::{Codec, Scheme, SchemeSet};
use crate::storage::{Caller, Elements, ElementsMut, Form};
use crate::vec::{CompactVec, Expansion};

impl CompactVec {
    /// Switches to `codec`, which holds all the values but those in `replaced`. They are about to be overwritten, and
    /// get some valid code meanwhile.
    pub(in crate::vec) fn recode(&mut self, codec: Codec, replaced: Range<usize>) {
        let (form, was_compact) = (Form::Codes(codec.width()), self.is_compact());
        let old = mem::replace(&mut self.contents, Contents::Coded(codec));
        if self.is_empty() {
            self.storage.set_form(form, None);
        } else if !(was_compact && same_codes(old.codec(), self.contents.codec())) {
            self.recode_from(old.codec(), replaced);
        } else if let ElementsMut::Codes(mut codes) = self.storage.elements_mut() {
            replaced.for_each(|index| codes.set(index, 0));
        }
    }

    /// Rewrites elements that `old` decodes, if they are codes, for the vector's own codec.
    pub(super) fn recode_from(&mut self, old: &Codec, replaced: Range<usize>) {
        let (codec, mut block) = (self.contents.codec_mut(), Vec::new());
        self.storage.convert(Form::Codes(codec.width()), None, &mut |first, elements, places| {
            let ElementsMut::Codes(mut codes) = places else { unreachable!("the places are for codes") };
            let values = match elements {
                Elements::Values(values) => values,
                Elements::Codes(stored) => {
                    block.resize(stored.len(), 0.0);
                    kernel::copy(Level::current(), Source::Codes(stored, old), &mut block);
                    &block
                }
            };
            let [start, end] =
                [replaced.start, replaced.end].map(|at| at.saturating_sub(first).min(values.len()));
            let placeholder = placeholder(codec);
            (start..end).for_each(|index| codes.set(index, placeholder));
            for kept in [0..start, end..values.len()] {
                encode_verified(codec, &values[kept.clone()], codes.slice(kept));
            }
        });
    }

    /// Expands a compact vector.
    #[cold]
    pub(in crate::vec) fn expand_mut(&mut self, cause: Expansion) {
        let form = self.storage.form_unshared();
        // No other thread can be reading the codes, so the codec and its literals can be dropped.
        let (contents, caller) = record(cause);
        let old = mem::replace(&mut self.contents, contents);
        if self.is_empty() {
            self.storage.set_form(Form::Values, caller);
        } else {
            self.storage.convert(Form::Values, caller, &mut |_, elements, places| {
                let ElementsMut::Values(values) = places else { unreachable!("the places are for values") };
                kernel::copy(Level::current(), old.source(elements), values);
            });
        }
        trace::report(cause, self.len(), form);
    }

    /// Lends the doubles to the program, after expanding the vector if no one has.
    #[cold]
    pub(in crate::vec) fn expand_shared(&self, location: Caller) -> &[f64] {
        if self.storage.lend() {
            return self.storage.values().expect("the vector is expanded");
        }
        let codec = self.contents.codec();
        let width = self
            .storage
            .expand(location, |codes, out| kernel::copy(Level::current(), Source::Codes(codes, codec), out));
        if let Some(form) = width.map(Form::Codes) {
            trace::report(Expansion::Caller { location }, self.len(), form);
        }
        self.storage.values().expect("the vector is expanded")
    }
}

/// How an expanded vector keeps the cause: a value in its contents, or a caller in its storage.
pub(super) fn record(cause: Expansion) -> (Contents, Option<Caller>) {
    match cause {
        Expansion::Value { index, value } => (Contents::Misfit { index, value }, None),
        Expansion::Caller { location } => (Contents::UNSET, Some(location)),
    }
}

/// A code that `codec` can decode: the highest ordinary one, or a dictionary's first.
fn placeholder(codec: &Codec) -> u32 {
    if codec.has_ordinary_codes() { codec.reserved().highest as u32 } else { 0 }
}

/// Encodes values that `codec` has been verified to hold, and so already has the literals of.
fn encode_verified(codec: &mut Codec, values: &[f64], codes: CodesMut<'_>) {
    let written = kernel::encode(Level::current(), codec, values, codes);
    assert_eq!(written, values.len(), "a verified value has a code");
}

/// Whether each value that both codecs hold has the same code in both, so that nothing need be rewritten. That is so of
/// the built-in top-half schemes while their only reserved codes are those of NaNs. An outlier's code depends on its
/// place in the list, and zero can have a reserved code in one vector and an ordinary one in another.
#[inline]
fn same_codes(a: &Codec, b: &Codec) -> bool {
    let built_in_top_half = |scheme: Scheme| SchemeSet::ALL.without(SchemeSet::WIDE).contains(scheme);
    [a, b].iter().all(|codec| codec.reserves_only_nan() && codec.scheme().is_some_and(built_in_top_half))
}
