//! The cells of a column of text, as codes into one string.

use crate::text::bytes::decode;
use crate::text::{ReadError, ensure_room};

/// The code of no entry. A row has it for an `NA` without quotes.
const NONE: u32 = u32::MAX;

/// The cells of a column of text, in 4 bytes a row. Cells that repeat share their text. See
/// [`ReadOptions::pack_text`](crate::text::ReadOptions::pack_text).
#[derive(Clone, Debug, Default)]
pub struct PackedText {
    /// The entries end to end, where each ends, and for each row the number of its entry.
    text: String,
    ends: Vec<usize>,
    codes: Vec<u32>,
}

impl PackedText {
    /// The cell of a row, or `None` past the last.
    ///
    /// ```
    /// let options = compact_vec::text::ReadOptions::new().keep_text(true).pack_text(true);
    /// let data = options.read("city,temp\nOslo,3.5\nRome,12\n".as_bytes())?;
    /// let cities = data.columns[0].packed_text.as_ref().unwrap();
    /// assert_eq!((cities.get(1), cities.get(2)), (Some("Rome"), None));
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    #[inline]
    pub fn get(&self, row: usize) -> Option<&str> {
        self.codes.get(row).map(|&code| if code == NONE { "NA" } else { &self.text[self.span(code)] })
    }

    /// Whether the cell of a row is `NA` without quotes, which is how R writes missing text. `"NA"` is a word.
    ///
    /// ```
    /// let options = compact_vec::text::ReadOptions::new().keep_text(true).pack_text(true);
    /// let data = options.read("land,n\n\"NA\",1\nNA,2\n".as_bytes())?;
    /// assert!(data.columns[0].packed_text.as_ref().is_some_and(|land| !land.is_missing(0) && land.is_missing(1)));
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn is_missing(&self, row: usize) -> bool {
        self.codes.get(row) == Some(&NONE)
    }

    /// The cells, from the first row to the last.
    ///
    /// ```
    /// let options = compact_vec::text::ReadOptions::new().keep_text(true).pack_text(true);
    /// let data = options.read("city,temp\nOslo,3.5\nRome,12\n".as_bytes())?;
    /// let cities = data.columns[0].packed_text.as_ref().unwrap();
    /// assert!(cities.iter().eq(["Oslo", "Rome"]));
    /// # Ok::<(), compact_vec::text::ReadError>(())
    /// ```
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.codes.len()).filter_map(|row| self.get(row))
    }

    #[inline]
    fn span(&self, code: u32) -> std::ops::Range<usize> {
        code.checked_sub(1).map_or(0, |before| self.ends[before as usize])..self.ends[code as usize]
    }

    /// The code that `slots` has for `cell`. If there is none, it gets `new`, unless 16 slots in a row are taken.
    fn find_or_add(&self, slots: &mut [u32], cell: &[u8], new: u32) -> Option<u32> {
        let mix = |hash: u64, word: u64| (hash.rotate_left(26) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let (words, rest) = cell.as_chunks();
        let rest = rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte));
        let hash = words.iter().map(|&word| u64::from_le_bytes(word)).fold(mix(0, rest), mix);
        let first = (hash >> (64 - slots.len().ilog2())) as usize;
        let is_its = |code: u32| code == NONE || self.text.as_bytes()[self.span(code)] == *cell;
        let at = (first..first + 16).map(|at| at & (slots.len() - 1)).find(|&at| is_its(slots[at]))?;
        slots[at] = if slots[at] == NONE { new } else { slots[at] };
        (slots[at] != new).then_some(slots[at])
    }

    pub(in crate::text) fn unpack(self) -> Result<Vec<String>, ReadError> {
        // A string is three words, and the allocator rounds its bytes up.
        ensure_room(self.iter().map(|cell| cell.len() + 56).sum())?;
        Ok((0..self.codes.len()).map(|row| self.get(row).unwrap_or_default().to_owned()).collect())
    }
}

/// A [`PackedText`] in the making.
#[derive(Default)]
pub struct Packer {
    pub cells: PackedText,
    /// A hash table of the entries' codes, at most half full.
    slots: Vec<u32>,
}

impl Packer {
    #[inline]
    pub fn push(&mut self, cell: &[u8], is_quoted: bool) -> Result<(), ReadError> {
        let decoded = (!cell.is_ascii()).then(|| decode(cell));
        let cell = decoded.as_deref().map_or(cell, str::as_bytes);
        let code = if cell == b"NA" && !is_quoted { NONE } else { self.code_of(cell)? };
        self.cells.codes.try_reserve(1)?;
        self.cells.codes.push(code);
        Ok(())
    }

    fn code_of(&mut self, cell: &[u8]) -> Result<u32, ReadError> {
        let (next, Packer { cells, slots }) = (self.cells.ends.len(), self);
        let code = u32::try_from(next).ok().filter(|&code| code != NONE).ok_or(ReadError::OutOfMemory)?;
        // A long column that has hardly repeated so far adds no more entries to the table, and only now and then looks
        // there to see whether it has begun to repeat.
        let repeats = next < 1 << 18 || next < cells.codes.len() / 8 * 7;
        if repeats && 2 * next >= slots.len() {
            let len = (2 * next + 16).next_power_of_two();
            slots.clear();
            slots.try_reserve_exact(len)?;
            slots.resize(len, NONE);
            (0..code)
                .for_each(|old| _ = cells.find_or_add(slots, cells.text[cells.span(old)].as_bytes(), old));
        }
        if (repeats || next % 8 == 0)
            && let Some(known) = cells.find_or_add(slots, cell, if repeats { code } else { NONE })
        {
            return Ok(known);
        }
        cells.text.try_reserve(cell.len())?;
        cells.ends.try_reserve(1)?;
        cells.text.push_str(&decode(cell));
        cells.ends.push(cells.text.len());
        Ok(code)
    }
}
