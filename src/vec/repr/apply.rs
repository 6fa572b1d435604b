//! Carrying out a plan: rewriting the stored elements as other codes, or dropping literals.

use std::mem;
use std::ops::Range;

use super::{Blocked, Contents, Distinct, Repr};
use crate::code::{Code, CodesMut, RUN, blocks, on_unpacked};
use crate::kernel::{self, Level};
use crate::scheme::{Codec, Reserved, Rule, Scheme, SchemeSet};
use crate::storage::{Elements, ElementsMut, Form};
use crate::vec::expansion::Expansion;
use crate::vec::plan::{self, Change, Plan};

impl Repr {
    /// Returns false, and changes only the ledger, if the plan is for blocks that turn out not to hold the values.
    pub(super) fn apply(&mut self, Plan { change, ledger, replaced, len }: Plan) -> bool {
        self.ledger = ledger;
        match change {
            Change::AllowLiterals(limit) => _ = self.contents.codec_mut().allow_literals(limit, len),
            Change::KeepLiterals(live) => {
                self.keep_literals(&live);
                self.reset_literal_limit(len, true);
            }
            Change::Recode(codec) => {
                self.recode(codec, replaced.clone());
                self.reset_literal_limit(len, !replaced.is_empty());
            }
            Change::Blocks(rule) => return self.store_in_blocks(*rule, len),
            Change::KeepBlocks => self.blocked_mut().into_iter().for_each(|blocked| {
                blocked.shrink();
                blocked.allow_entries(len);
            }),
            Change::Expand { index, value } => self.expand_mut(Expansion::Value { index, value }),
        }
        true
    }

    /// Moves the values to blocks, for a length of `len`. Returns false, and changes nothing, if `rule` cannot hold one of them or
    /// there is no memory.
    pub fn store_in_blocks(&mut self, rule: Rule, len: usize) -> bool {
        let made = match self.blocked_mut().and_then(|old| Some((Distinct::of_entries(old)?, old))) {
            Some((distinct, old)) => distinct.translated(old, rule, &distinct.values).and_then(Result::ok),
            None => Blocked::of(rule, self.source_unshared()),
        };
        let Some(mut blocked) = made else { return false };
        blocked.allow_entries(len);
        self.contents = Contents::of_blocks(blocked);
        self.storage.move_outside();
        true
    }

    /// Switches to `codec`, which holds all the values but those in `replaced`. They are about to be overwritten, and
    /// get some valid code meanwhile.
    pub(super) fn recode(&mut self, codec: Codec, replaced: Range<usize>) {
        let (form, had_codes) = (Form::Codes(codec.width()), self.has_codes());
        let mut old = mem::replace(&mut self.contents, Contents::Coded(codec));
        if self.is_empty() {
            self.storage.set_form(form, None);
        } else if !(had_codes && same_codes(old.codec(), self.contents.codec())) {
            if had_codes && replaced.is_empty() && self.recode_by_code(old.codec()) {
                return;
            }
            self.recode_from(replaced, &mut |first, elements, out| {
                kernel::copy(Level::current(), old.source_unshared(first, elements), out);
            });
        } else if let ElementsMut::Codes(mut codes) = self.storage.elements_mut() {
            replaced.for_each(|index| codes.set(index, 0));
        }
    }

    /// Rewrites the elements for the vector's own codec. Unless they are doubles, `decode` gives their values. It is told the
    /// index of the first.
    pub(super) fn recode_from(
        &mut self,
        replaced: Range<usize>,
        decode: &mut dyn FnMut(usize, Elements<'_>, &mut [f64]),
    ) {
        let (codec, mut block) = (self.contents.codec_mut(), Vec::new());
        self.storage.convert(Form::Codes(codec.width()), None, &mut |first, elements, places| {
            let ElementsMut::Codes(mut codes) = places else { unreachable!("the places are for codes") };
            let values = match elements {
                Elements::Values(values) => values,
                _ => {
                    block.resize(codes.len(), 0.0);
                    decode(first, elements, &mut block);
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

    /// Keeps only the literals at the positions `live`, in a pass or none. No code refers to the others.
    pub(super) fn keep_literals(&mut self, live: &[usize]) {
        let count = self.codec().literals().len();
        let Some(ElementsMut::Codes(codes)) = (live.len() < count).then(|| self.storage.elements_mut())
        else {
            return;
        };
        let codec = self.contents.codec_mut();
        let (reserved, first_literal) = (codec.reserved(), codec.reserved().special_count());
        codec.literal_table_mut().into_iter().for_each(|table| table.keep_only(live.iter().copied()));
        // If only the last literals were dead, the others keep their codes.
        if live.last().is_some_and(|&last| last >= live.len()) {
            let mut new_codes: Vec<u32> =
                (0..first_literal + count).map(|index| reserved.code(index)).collect();
            (first_literal..)
                .zip(live)
                .for_each(|(new, &old)| new_codes[first_literal + old] = reserved.code(new));
            renumber(codes, reserved, &new_codes);
        }
    }

    /// Sets the limit of a list whose literals are all in use, for a length of `len`. `has_turnover` says that some literals
    /// have been overwritten, and so that more will be.
    #[inline]
    pub(super) fn reset_literal_limit(&mut self, len: usize, has_turnover: bool) {
        let (room, Contents::Coded(codec)) =
            (plan::literal_room(self.codec(), self.options(), len, has_turnover), &mut self.contents)
        else {
            return;
        };
        let Some([limit, ready]) = room else { return codec.drop_empty_table() };
        let table = codec.allow_literals(limit, len);
        if ready > 0 {
            // If the room is refused now, it is asked for again when it is needed.
            let _ = table.reserve(table.limit().saturating_sub(table.values().len()).min(ready));
        }
    }
}

/// Replaces each reserved code with the one that `new_codes` has at its index.
fn renumber(mut codes: CodesMut<'_>, reserved: Reserved, new_codes: &[u32]) {
    let (level, mut found) = (Level::current(), Vec::new());
    for range in blocks(0..codes.len(), RUN) {
        let mut run = codes.slice(range);
        if reserved.leaves_ordinary_codes() {
            kernel::for_each_reserved(level, run.shared(), reserved, None, &mut |index, code| {
                found.push((index, code))
            });
            found.drain(..).for_each(|(index, code)| run.set(index, new_codes[reserved.index(code)]));
        } else {
            run.edit(level, |run| on_unpacked!(mut run, run => {
                run.iter_mut().for_each(|code| *code = Code::cut(new_codes[(code.extended() & reserved.keep) as usize]));
            }));
        }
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
