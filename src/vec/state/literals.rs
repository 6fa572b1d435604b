//! Dropping the literals that are *dead*, which means that no code refers to them any more.

use crate::code::{Code, CodesMut, RUN, blocks, on_unpacked};
use crate::kernel::{self, Level};
use crate::scheme::Reserved;
use crate::storage::ElementsMut;
use crate::vec::CompactVec;

impl CompactVec {
    /// Drops the dead literals, in a pass or two that keep the scheme, and returns how many they were.
    pub(in crate::vec) fn drop_dead_literals(&mut self) -> usize {
        let count = self.contents.codec().literals().len();
        let (ElementsMut::Codes(mut codes), 1..) = (self.storage.elements_mut(), count) else { return 0 };
        let codec = self.contents.codec_mut();
        let (reserved, first_literal) = (codec.reserved(), codec.reserved().special_count());
        let mut live = kernel::used_indices(Level::current(), codes.shared(), codec);
        live.retain(|&index| index >= first_literal);
        if let (true, Some(table)) = (live.len() < count, codec.literal_table_mut()) {
            table.keep_only(live.iter().map(|index| index - first_literal));
            let mut new_codes: Vec<u32> =
                (0..first_literal + count).map(|index| reserved.code(index)).collect();
            (first_literal..).zip(&live).for_each(|(new, &old)| new_codes[old] = reserved.code(new));
            // If only the last literals were dead, the others keep their codes.
            if live.last().is_some_and(|&last| last >= first_literal + live.len()) {
                renumber(codes, reserved, &new_codes);
            }
        }
        count - live.len()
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
