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
        self.codes.get(row).map(|&code| if code == NONE { "NA" } else { &self.text[span(&self.ends, code)] })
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

    pub(in crate::text) fn unpack(self) -> Result<Vec<String>, ReadError> {
        // A string is three words, and the allocator rounds its bytes up.
        ensure_room(self.iter().map(|cell| cell.len() + 56).sum())?;
        Ok((0..self.codes.len()).map(|row| self.get(row).unwrap_or_default().to_owned()).collect())
    }
}

#[inline]
fn span(ends: &[usize], code: u32) -> std::ops::Range<usize> {
    code.checked_sub(1).map_or(0, |before| ends[before as usize])..ends[code as usize]
}

/// A [`PackedText`] in the making. Its UTF-8 is checked once, at the end.
#[derive(Default)]
pub struct Packer {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    codes: Vec<u32>,
    /// A hash table of the entries' codes, at most half full, and the number of cells that were found in it.
    slots: Vec<u32>,
    found: usize,
}

impl Packer {
    #[inline]
    pub fn push(&mut self, cell: &[u8], is_quoted: bool) -> Result<(), ReadError> {
        let decoded = (!cell.is_ascii()).then(|| decode(cell));
        let cell = decoded.as_deref().map_or(cell, str::as_bytes);
        let code = if cell == b"NA" && !is_quoted { NONE } else { self.code_of(cell)? };
        self.codes.try_reserve(1)?;
        self.codes.push(code);
        Ok(())
    }

    fn code_of(&mut self, cell: &[u8]) -> Result<u32, ReadError> {
        let next = self.ends.len();
        let code = u32::try_from(next).ok().filter(|&code| code != NONE).ok_or(ReadError::OutOfMemory)?;
        // A long column that has hardly repeated adds no more entries to the table, and only now and then looks there
        // to see whether it has begun to repeat.
        let repeats = next < 1 << 15 || self.found > next / 64;
        if repeats && 2 * next >= self.slots.len() {
            let len = (2 * next + 16).next_power_of_two();
            self.slots.clear();
            self.slots.try_reserve_exact(len)?;
            self.slots.resize(len, NONE);
            for old in 0..code {
                if let Some(at) = self.slot_of(&self.bytes[span(&self.ends, old)]) {
                    self.slots[at] = old;
                }
            }
        }
        match (repeats || next.is_multiple_of(64)).then(|| self.slot_of(cell)).flatten() {
            Some(at) if self.slots[at] != NONE => {
                self.found += 1;
                return Ok(self.slots[at]);
            }
            Some(at) if repeats => self.slots[at] = code,
            _ => {}
        }
        self.bytes.try_reserve(cell.len())?;
        self.ends.try_reserve(1)?;
        self.bytes.extend_from_slice(cell);
        self.ends.push(self.bytes.len());
        Ok(code)
    }

    /// The slot that has `cell`, or else the empty one where it belongs. It gives up after 16 slots.
    fn slot_of(&self, cell: &[u8]) -> Option<usize> {
        let mix = |hash: u64, word: u64| (hash.rotate_left(26) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let (words, rest) = cell.as_chunks();
        let rest = rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte));
        let hash = words.iter().map(|&word| u64::from_le_bytes(word)).fold(mix(0, rest), mix);
        let first = (hash >> (64 - self.slots.len().ilog2())) as usize;
        let is_its = |code: u32| code == NONE || self.bytes[span(&self.ends, code)] == *cell;
        (first..first + 16).map(|at| at & (self.slots.len() - 1)).find(|&at| is_its(self.slots[at]))
    }

    pub fn finish(self) -> PackedText {
        let text = String::from_utf8(self.bytes).expect("each cell is UTF-8");
        PackedText { text, ends: self.ends, codes: self.codes }
    }
}
