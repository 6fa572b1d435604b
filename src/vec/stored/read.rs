//! Reading the stored form. Nothing in the input is trusted.

use std::io::{self, ErrorKind, Read};
use std::panic::Location;

use super::header::{Header, Meaning};
use super::{blocks, invalid, swap_if_big_endian};
use crate::code::Codes;
use crate::kernel::{self, Level};
use crate::scheme::{Codec, IndirectError, Literals, Reserved, Table};
use crate::storage::{Caller, Elements};
use crate::stored::{Input, Kind};
use crate::vec::CompactVec;
use crate::vec::repr::{Loading, Repr};

impl CompactVec {
    /// Reads a vector that [`write_to`](Self::write_to) wrote, and not a byte more. It has the values, options and
    /// scheme that it had, and is expanded only if it was.
    ///
    /// A designed scheme is [registered](Table::register) if need be. If the process has no room for one more, the
    /// vector is loaded expanded. Designed schemes that were enabled but not in use are not stored.
    ///
    /// ```
    /// let (v, mut bytes) = (compact_vec::packed_vec![1.5, 2.5], Vec::new());
    /// v.write_to(&mut bytes)?;
    /// let loaded = compact_vec::CompactVec::read_from(&bytes[..])?;
    /// assert!(loaded == v && loaded.options() == v.options());
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Input that is refused registers no scheme. The errors are those of `input`, and these kinds:
    ///
    /// - [`UnexpectedEof`](ErrorKind::UnexpectedEof) if the input is empty or cut short, which
    ///   [`read_next`](Self::read_next) tells apart;
    /// - [`InvalidData`](ErrorKind::InvalidData) if it is no stored vector, is damaged, or has a code with no value;
    /// - [`Unsupported`](ErrorKind::Unsupported) if it has a later version of the format;
    /// - [`OutOfMemory`](ErrorKind::OutOfMemory) if the system refuses the room.
    #[track_caller]
    pub fn read_from(input: impl Read) -> io::Result<CompactVec> {
        let message = "there is no stored vector: the input is empty, or cut short before one begins";
        CompactVec::read_next(input)?.ok_or_else(|| io::Error::new(ErrorKind::UnexpectedEof, message))
    }

    /// As [`read_from`](Self::read_from), but returns `None` if the input is at its end. Use it to read vectors that
    /// follow each other.
    ///
    /// ```
    /// use compact_vec::{CompactVec, compact_vec};
    ///
    /// let mut bytes = Vec::new();
    /// compact_vec![1.5, 2.5].write_to(&mut bytes)?;
    /// compact_vec![4.0].write_to(&mut bytes)?;
    ///
    /// let (mut input, mut lengths) = (&bytes[..], Vec::new());
    /// while let Some(vec) = CompactVec::read_next(&mut input)? {
    ///     lengths.push(vec.len());
    /// }
    /// assert_eq!(lengths, [2, 1]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of `read_from`. [`UnexpectedEof`](ErrorKind::UnexpectedEof) always means that the input was cut short.
    #[track_caller]
    pub fn read_next(mut input: impl Read) -> io::Result<Option<CompactVec>> {
        let (mut input, caller) = (Input::new(&mut input), Location::caller());
        input
            .header(Kind::Doubles)?
            .map(|bytes| Ok(CompactVec { repr: read_contents(Header::parse(&bytes)?, &mut input, caller)? }))
            .transpose()
    }
}

/// What the reserved codes read so far refer to: which special values, and how many literals. It shows whether every code
/// has a value.
#[derive(Default)]
struct Census {
    /// Bit `i` is set once the special value at index `i` has occurred.
    specials: u32,
    literals_needed: usize,
}

impl Census {
    fn count(&mut self, codes: Codes<'_>, reserved: Reserved) {
        if !reserved.leaves_ordinary_codes() {
            self.literals_needed = self.literals_needed.max(kernel::entries_needed(Level::current(), codes));
            return;
        }
        let known = (self.specials != 0).then(|| reserved.code(self.specials.trailing_zeros() as usize));
        kernel::for_each_reserved(Level::current(), codes, reserved, known, &mut |_, code| match reserved
            .index(code)
            .checked_sub(reserved.special_count())
        {
            Some(position) => self.literals_needed = self.literals_needed.max(position + 1),
            None => self.specials |= 1 << reserved.index(code),
        });
    }
}

/// Reads and checks all that follows the header.
fn read_contents(header: Header, input: &mut Input<'_>, caller: Caller) -> io::Result<Repr> {
    let Header { meaning, mut options, len, literal_count } = header;
    let slot_count = if let Meaning::Designed { bits, .. } = meaning { bits.slots() } else { 0 };
    let slots = input.items(slot_count, "table", u32::from_le_bytes)?;
    let literals = input.items(literal_count as usize, "literals", f64::from_le_bytes)?;
    if let Meaning::Blocks(rule) = meaning {
        let (mut repr, len) = (Repr::new(options), usize::try_from(len).unwrap_or(usize::MAX));
        repr.start_in_blocks(blocks::read(rule, literals, len, input)?, len)
            .map_err(|_| ErrorKind::OutOfMemory)?;
        return Ok(repr);
    }

    let (form, reserved, mut census) = (meaning.form(), meaning.reserved(), Census::default());
    let mut last_byte = 0;
    let loading = Loading::new(
        (options, form, usize::try_from(len).unwrap_or(usize::MAX)),
        caller,
        |bytes| {
            input.fill(bytes, "elements")?;
            last_byte = bytes.last().copied().unwrap_or(0);
            swap_if_big_endian(bytes, form);
            Ok(())
        },
        |elements| {
            if let Elements::Codes(codes) = elements {
                census.count(codes, reserved);
            }
        },
    )?;
    // The checksum comes first, so that damage is reported as damage and not as a broken rule.
    input.check_sum()?;
    let bits_in_last_byte = len % 8 * form.bits() as u64 % 8;
    if bits_in_last_byte > 0 && last_byte >> bits_in_last_byte != 0 {
        return Err(invalid("the bits past its last code are not zero"));
    }
    if census.literals_needed > literals.len() {
        return Err(invalid("it has a code with no value"));
    }

    let (kind, literals) = match meaning {
        Meaning::Plain | Meaning::Blocks(_) => return Ok(loading.finish(options, Codec::UNSET)),
        Meaning::BuiltIn(kind, _) => {
            // A dictionary has no codes set aside for the special values, and lists them among its literals.
            let has_code = |value: f64| reserved.leaves_ordinary_codes() && kind.holds(value);
            (kind, checked_literals(literals, has_code)?)
        }
        Meaning::Designed { bits, is_indirect } => {
            let table = Table::from_slots(bits, slots.into());
            let table = if is_indirect { indirect(table)? } else { table };
            let literals = checked_literals(literals, |value| table.holds(value))?;
            // Registering cannot be undone, so nothing from here on may refuse the input.
            match table.try_register() {
                Ok(scheme) => {
                    options.schemes = options.schemes | scheme;
                    (scheme.kind(), literals)
                }
                Err(table) => {
                    let literals = literals.as_ref().map_or(&[][..], Literals::values);
                    return loading.finish_expanded(options, &table, literals);
                }
            }
        }
    };
    let has_all_specials = reserved.specials == kind.reserved().specials;
    let mut codec =
        if has_all_specials { Codec::of(kind) } else { Codec::with_only(kind, reserved.specials) };
    if let Some(literals) = literals {
        *codec.allow_literals(0, 0) = literals;
    }
    (0..reserved.special_count())
        .filter(|index| census.specials >> index & 1 == 1)
        .for_each(|index| codec.note_special(reserved.special_at(index)));
    Ok(loading.finish(options, codec))
}

fn indirect(table: Table) -> io::Result<Table> {
    table.into_indirect().map_err(|error| match error {
        IndirectError::TooManyEntries { distinct } => {
            invalid(&format!("its indirect table has {distinct} distinct entries, and the limit is 65536"))
        }
        IndirectError::NoMemory(_) => ErrorKind::OutOfMemory.into(),
    })
}

/// Indexes the literals, if there are any. A value must have just one code, so this refuses a literal that occurs
/// twice, or for which the scheme already `has_code`.
fn checked_literals(values: Vec<f64>, has_code: impl Fn(f64) -> bool) -> io::Result<Option<Literals>> {
    if values.is_empty() {
        return Ok(None);
    }
    let literals = Literals::from_values(values).ok_or(ErrorKind::OutOfMemory)?;
    for (position, &value) in literals.values().iter().enumerate() {
        if has_code(value) || literals.find(value) != Some(position) {
            return Err(invalid("it has a literal that repeats another, or that needs none"));
        }
    }
    Ok(Some(literals))
}
