//! Writing the stored form.

use std::io::{self, Write};

use super::blocks::{self, StoredRule};
use super::header::{Header, Meaning};
use crate::code::{Buffer, CodesMut, UnpackedMut};
use crate::kernel::{self, Level, Source};
use crate::scheme::{AnyKind, Codec};
use crate::storage::{Form, ensure_room};
use crate::stored::Output;
use crate::vec::{CompactSlice, CompactVec};

/// How many values are copied out at a time. The vector is locked while they are copied, and not while `out` writes them.
const PIECE: usize = 16 << 10;

impl CompactVec {
    /// Writes the vector as it is stored, with its options, for [`read_from`](Self::read_from). That takes its codes,
    /// 8 bytes for each outlier or dictionary entry in use, a designed scheme's table, and 48 bytes more. Blocks take
    /// about what they do in memory.
    ///
    /// It expands nothing, and holds no lock while `out` runs. It does not flush `out`, so that several vectors may
    /// follow each other. The format is described in `design/format.md`, and every later release will read it.
    ///
    /// ```
    /// use compact_vec::{CompactVec, Options};
    ///
    /// let mut years = CompactVec::with_options(Options::smallest());
    /// years.extend((0..1000).map(|n| f64::from(1900 + n % 125)));
    /// let mut bytes = Vec::new();
    /// years.write_to(&mut bytes)?;
    /// assert_eq!(bytes.len(), 1048);
    ///
    /// let loaded = CompactVec::read_from(&bytes[..])?;
    /// assert!(loaded == years && loaded.width() == 1);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of `out`, and [`OutOfMemory`](io::ErrorKind::OutOfMemory) if the system refuses the room for the work.
    pub fn write_to(&self, out: impl Write) -> io::Result<()> {
        self.view(..).write_to(out)
    }
}

impl CompactSlice<'_> {
    /// As [`CompactVec::write_to`], for just these values. They are read back as a vector.
    ///
    /// ```
    /// let mut bytes = Vec::new();
    /// compact_vec::compact_vec![1.5, 2.5, 4.0].view(1..).write_to(&mut bytes)?;
    /// assert_eq!(compact_vec::CompactVec::read_from(&bytes[..])?, [2.5, 4.0]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of `out`, and [`OutOfMemory`](io::ErrorKind::OutOfMemory) if the system refuses the room for the work.
    pub fn write_to(self, mut out: impl Write) -> io::Result<()> {
        write(self, &mut Output::new(&mut out))
    }
}

fn write(view: CompactSlice<'_>, out: &mut Output<'_>) -> io::Result<()> {
    if let Ok(part) = view.stored()
        && let Some(entries) = { part.repr.read().blocked().map(|blocked| blocked.rule.entries().len()) }
        && part.len > 0
    {
        // A short part of a vector would not repay the whole of its dictionary, so it gets one of its own.
        if part.len < part.repr.len() && entries > part.len / 16 {
            return write(view.try_to_compact_vec()?.view(..), out);
        }
        let rule = part.repr.read().blocked().map(|blocked| blocked.rule.try_clone());
        if let Some(rule) = rule.map(|rule| rule.ok_or(io::ErrorKind::OutOfMemory)).transpose()? {
            let (meaning, literal_count) = (Meaning::Blocks(StoredRule::of(&rule)), entries as u32);
            out.header(
                &Header { meaning, options: view.options(), len: part.len as u64, literal_count }.to_bytes(),
            )?;
            return blocks::write(part, rule, out);
        }
    }
    write_elements(view, out)
}

/// Writes a view of flat codes or of doubles.
fn write_elements(view: CompactSlice<'_>, out: &mut Output<'_>) -> io::Result<()> {
    // The work space is for a piece in its several forms, and for finding and indexing the literals that are in use.
    let literals = view.vector().map_or(0, |vec| vec.codec().literals().len());
    ensure_room(24 * view.len().min(PIECE) + 48 * literals).map_err(|_| io::ErrorKind::OutOfMemory)?;
    let (mut codec, keeps_codes) = stored_codec(view).ok_or(io::ErrorKind::OutOfMemory)?;
    let (meaning, literal_count) = (Meaning::of(&codec), codec.literals().len() as u32);
    let header = Header { meaning, options: view.options(), len: view.len() as u64, literal_count };
    out.header(&header.to_bytes())?;
    if let (Meaning::Designed { .. }, AnyKind::Tabled(kind)) = (meaning, *codec.kind()) {
        out.write_each(kind.table().slots().map(u32::to_le_bytes))?;
    }
    out.write_each(codec.literals().iter().map(|literal| literal.to_le_bytes()))?;

    let (form, mut bytes) = (meaning.form(), Vec::new());
    // The room for a piece is made ready before the lock is taken, as the allocator may be user code.
    let mut encoded = Buffer::new();
    bytes.try_reserve_exact(form.bytes_for(PIECE.min(view.len())))?;
    for piece in view.chunks(PIECE) {
        bytes.clear();
        let places = (form != Form::Values).then(|| encoded.places(codec.width(), piece.len()));
        piece.with_source(|source| match (source, places) {
            (Source::Codes(codes, _), _) if keeps_codes => codes.append_bytes(codec.width(), &mut bytes),
            // The values must be encoded again: either leaving out unused literals has renumbered the others, or another
            // thread has expanded the vector since the header was written.
            (_, Some(places)) => encode(source, &mut codec, places, &mut bytes),
            (Source::Values(values), None) => {
                bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()))
            }
            (_, None) => unreachable!("an expanded vector stays so while it is borrowed"),
        });
        out.write(&bytes)?;
    }
    out.finish()
}

/// The view's codec with only the literals that it uses, and whether its codes mean the same under that. `None` if
/// there is no memory.
fn stored_codec(view: CompactSlice<'_>) -> Option<(Codec, bool)> {
    let Some(own) = view.vector().map(|vec| vec.codec()) else { return Some((Codec::UNSET, false)) };
    let used = view.with_source(|source| match source {
        Source::Codes(codes, _) if codes.len() > 0 && own.literals().is_empty() => Some(Vec::new()),
        Source::Codes(codes, _) if codes.len() > 0 => {
            Some(kernel::used_indices(Level::current(), codes, own))
        }
        _ => None,
    });
    let Some(used) = used else { return Some((Codec::UNSET, false)) };
    let positions = used.iter().filter_map(|index| index.checked_sub(own.reserved().special_count()));
    let keeps_codes = positions.clone().enumerate().all(|(new, old)| new == old);
    Some((own.with_literals(positions.map(|position| own.literals()[position]).collect())?, keeps_codes))
}

/// Appends the codes of `source`, all of whose values `codec` holds. `places` has room for them.
fn encode(source: Source<'_>, codec: &mut Codec, places: UnpackedMut<'_>, bytes: &mut Vec<u8>) {
    let (level, width, mut codes, mut done) =
        (Level::current(), codec.width(), CodesMut::Unpacked(places), 0);
    source.all_blocks(level, &mut |values| {
        done += kernel::encode(level, codec, values, codes.slice(done..done + values.len()));
        true
    });
    assert_eq!(done, source.len(), "a value that had a code has one still");
    codes.shared().append_bytes(width, bytes);
}
