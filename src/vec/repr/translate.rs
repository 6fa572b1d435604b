//! Writing from narrow codes, which are usually another vector's, by finding the new code for each old one only once.

use std::alloc::Layout;

use super::{Part, Repr, STRIDE};
use crate::code::{Buffer, Code, Codes, CodesMut, Width, on_unpacked};
use crate::kernel::{self, ByCode, Level, Source};
use crate::level::store_in_eights;
use crate::scheme::Codec;
use crate::storage::{Elements, ElementsMut, Form, Refusal};
use crate::vec::plan;

/// Marks an old code whose new code has not been found yet. A few values really have this as their new code. They are
/// never entered in the table, and are decoded and encoded like the values of any other part.
const UNKNOWN: u32 = 0x7FFF_FFFF;

/// Whether `len` codes of `width` must repeat so often that a table of their new codes saves time.
fn is_worth_translating(width: Width, len: usize) -> bool {
    width.can_be_tabulated() && len as u64 >= 4 * width.code_count()
}

struct Translation {
    /// The new code for each old one.
    codes: ByCode<u32>,
    /// Whether the new codes of all that occur are known, which spares a test of each.
    is_whole: bool,
}

impl Translation {
    fn enter(&mut self, old: u32, new: u32) {
        *self.codes.at(old) = new;
    }

    /// Fills `new` up to the first code that is not known, and returns how many that is.
    fn apply(&mut self, old: Codes<'_>, new: CodesMut<'_>) -> usize {
        let level = Level::current();
        new.write_runs(level, &mut |range, mut new| {
            let mut done = 0;
            old.slice(range).all_runs(level, &mut |start, old| {
                let count = on_unpacked!(old, old => on_unpacked!(mut new.reborrow(), new => self.look_up(old, &mut new[start..])));
                done += count;
                count == old.len()
            });
            done
        })
    }

    fn look_up<C: Code>(&mut self, old: &[C], new: &mut [impl Code]) -> usize {
        let (table, mask) = self.codes.places();
        let new_code = |old: C| table[old.extended() as usize & mask];
        if self.is_whole {
            store_in_eights(old, &mut new[..old.len()], |new, old| *new = Code::cut(new_code(old)));
            return old.len();
        }
        let known = old.iter().map(|&old| new_code(old)).take_while(|&code| code != UNKNOWN);
        known.zip(new).map(|(code, place)| *place = Code::cut(code)).count()
    }
}

impl Repr {
    /// Fills an empty vector from the narrow codes of `part`, which `old` decodes. Each is in `distinct`, and becomes the
    /// value at the same place in `results`. Returns false if it could not, as another thread has expanded `part` meanwhile.
    pub fn fill_with_results(
        &mut self,
        (part, old): (Part<'_>, &Codec),
        distinct: &[u32],
        results: &[f64],
    ) -> Result<bool, Refusal> {
        let (len, level) = (part.len, Level::current());
        // For each old code, its new one, or if doubles are cheaper the place of its result.
        let mut translation =
            Translation { codes: ByCode::positions_in(distinct, old.width()), is_whole: true };
        if let Some((mut codec, shortcut)) = plan::first(results, len, self.options()) {
            let buffer = &mut Buffer::new();
            let mut codes = CodesMut::Unpacked(buffer.places(codec.width(), results.len()));
            if shortcut.encode(&mut codec, results, codes.reborrow()) < results.len() {
                return Err(Refusal::NoMemory(Layout::for_value(results)));
            }
            let codes = codes.into_shared();
            distinct.iter().enumerate().for_each(|(at, &code)| translation.enter(code, codes.get(at)));
            self.start_under(codec, len)?;
            self.storage.prefault(len);
            self.write_known(0, part, &mut translation);
        } else {
            self.start_expanded(results[0], len)?;
            self.storage.prefault(len);
            let (table, mask) = translation.codes.places();
            part.with_source(|source| {
                self.storage.write(0..len, |places| {
                    let (Source::Codes(codes, _), ElementsMut::Values(values)) = (source, places) else {
                        return 0;
                    };
                    codes.for_each_run(level, |start, run| {
                        on_unpacked!(run, run => for (value, code) in values[start..].iter_mut().zip(run) {
                            *value = results[table[code.extended() as usize & mask] as usize];
                        })
                    });
                    len
                })
            });
        }
        Ok(self.len() == len)
    }

    /// Rewrites the codes of `old` for the vector's own codec, if that is a dictionary and they repeat so often that hashing
    /// each distinct value once is quicker than hashing them all. Returns whether it has.
    pub(super) fn recode_by_code(&mut self, old: &Codec) -> bool {
        let (codec, width) = (self.contents.codec_mut(), old.width());
        let Elements::Codes(codes) = self.storage.elements_unshared() else { return false };
        if codec.has_ordinary_codes() || !is_worth_translating(width, codes.len()) {
            return false;
        }
        let mut translation = Translation { codes: ByCode::new(width, 0), is_whole: true };
        for code in kernel::distinct_codes(Level::current(), codes, width) {
            let new = codec.encode(old.decode_at(width, code)).expect("a verified value has a code");
            translation.enter(code, new);
        }
        self.storage.convert(Form::Codes(codec.width()), None, &mut |_, elements, places| {
            let (Elements::Codes(old), ElementsMut::Codes(new)) = (elements, places) else {
                unreachable!("both forms are codes")
            };
            translation.apply(old, new);
        });
        true
    }

    /// Stores values from the front of `part` at `start`, in room already reserved, and returns how many. That is none
    /// unless it is a long part of narrow codes, and it stops at a value that calls for a change of state.
    pub(super) fn write_by_code(&mut self, start: usize, part: Part<'_>) -> usize {
        let old = Some(part.repr.codec()).filter(|old| is_worth_translating(old.width(), part.len));
        let Some(old) = old.filter(|_| self.has_codes()) else { return 0 };
        let mut translation = Translation { codes: ByCode::new(old.width(), UNKNOWN), is_whole: false };
        let (mut done, mut ready) = (0, 0);
        while done < part.len {
            if done == ready {
                ready = part.len.min(done + STRIDE);
                if start + ready > self.len() && self.contents.codec().scheme().is_some() {
                    self.storage.prefault(start + ready);
                }
            }
            // In short steps, as places on the heap are cleared each time that they are shown.
            let step = part.slice(done..ready.min(done + 4096));
            let (written, unknown) = self.write_known(start + done, step, &mut translation);
            done += written;
            if written < step.len {
                // Not under the part's lock, as a new literal allocates.
                let codec = self.contents.codec_mut();
                match unknown.and_then(|code| Some((code, codec.encode(old.decode(code))?))) {
                    Some((code, new)) if new != UNKNOWN => translation.enter(code, new),
                    _ => break,
                }
            }
        }
        done
    }

    /// Stores the new codes of `part` up to the first that is not known. Returns how many it has stored, and that old code.
    fn write_known(
        &mut self,
        start: usize,
        part: Part<'_>,
        translation: &mut Translation,
    ) -> (usize, Option<u32>) {
        part.with_source(|source| {
            let Source::Codes(old, _) = source else { return (0, None) };
            let written = self.storage.write(start..start + old.len(), |places| match places {
                ElementsMut::Codes(new) => translation.apply(old, new),
                ElementsMut::Values(_) => 0,
            });
            (written, (written < old.len()).then(|| old.get(written)))
        })
    }
}
