//! The cells of a column of text, in one string.

use crate::text::ReadError;
use crate::text::bytes::decode;
use crate::text::out_of_memory::ensure_room;

/// The cells of a column of text, end to end in one string. See
/// [`ReadOptions::pack_text`](crate::text::ReadOptions::pack_text).
#[derive(Clone, Debug, Default)]
pub struct PackedText {
    text: String,
    ends: Vec<usize>,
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
        let end = *self.ends.get(row)?;
        Some(&self.text[row.checked_sub(1).map_or(0, |above| self.ends[above])..end])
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
        (0..self.ends.len()).filter_map(|row| self.get(row))
    }

    pub(in crate::text) fn unpack(self) -> Result<Vec<String>, ReadError> {
        // A string is three words, and the allocator rounds its bytes up.
        ensure_room(self.text.len() + 56 * self.ends.len())?;
        let mut cells = Vec::with_capacity(self.ends.len());
        cells.extend(self.iter().map(str::to_owned));
        Ok(cells)
    }
}

/// A [`PackedText`] in the making. Its UTF-8 is checked once, at the end.
#[derive(Default)]
pub struct Packer {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Packer {
    #[inline]
    pub fn push(&mut self, cell: &[u8]) -> Result<(), ReadError> {
        let decoded = (!cell.is_ascii()).then(|| decode(cell));
        let cell = decoded.as_deref().map_or(cell, str::as_bytes);
        self.bytes.try_reserve(cell.len())?;
        self.ends.try_reserve(1)?;
        self.bytes.extend_from_slice(cell);
        self.ends.push(self.bytes.len());
        Ok(())
    }

    pub fn finish(self) -> PackedText {
        PackedText { text: String::from_utf8(self.bytes).expect("each cell is UTF-8"), ends: self.ends }
    }
}
