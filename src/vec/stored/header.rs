//! The header. Every number here is fixed for good.

use std::io;

use super::numbers::{BUILT_IN, DESIGNED, PLAIN, built_in_scheme, number_of};
use super::{damaged, invalid};
use crate::code::Width;
use crate::scheme::{Decoder, Dictionary, IndexBits, Reserved, Scaled, Scheme};
use crate::storage::Form;
use crate::vec::Options;

pub(super) const MAGIC: [u8; 4] = *b"\x89CVF";
const VERSION: u8 = 1;

/// The bytes in a header, of which the last four are its checksum.
pub(super) const LEN: usize = 44;

/// What the elements are.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Plain,
    BuiltIn(Decoder),
    /// Top halves, under the table that follows the header.
    Designed {
        bits: IndexBits,
        is_indirect: bool,
    },
}

impl Meaning {
    pub fn of(decoder: Decoder) -> Meaning {
        match decoder {
            Decoder::Unset => Meaning::Plain,
            Decoder::Tabled(kind) if decoder.scheme().is_some_and(Scheme::is_designed) => {
                let (bits, is_indirect) = kind.table().layout();
                Meaning::Designed { bits, is_indirect }
            }
            _ => Meaning::BuiltIn(decoder),
        }
    }

    pub fn form(self) -> Form {
        match self {
            Meaning::Plain => Form::Values,
            Meaning::BuiltIn(decoder) => Form::Codes(decoder.width()),
            Meaning::Designed { .. } => Form::Codes(Width::B32),
        }
    }

    pub fn reserved(self) -> Reserved {
        if let Meaning::BuiltIn(decoder) = self { decoder.reserved() } else { Reserved::TOP_HALF }
    }
}

pub(super) struct Header {
    pub meaning: Meaning,
    /// Only the built-in schemes among them are stored.
    pub options: Options,
    pub len: u64,
    pub literal_count: u32,
}

impl Header {
    pub fn to_bytes(&self) -> [u8; LEN] {
        let (mut constants, mut base) = ([0; 4], 0i64);
        let number = match self.meaning {
            Meaning::Plain => PLAIN,
            Meaning::Designed { bits, is_indirect } => {
                constants = [bits.m as u8, bits.e as u8, bits.f as u8, u8::from(is_indirect)];
                DESIGNED
            }
            Meaning::BuiltIn(decoder) => {
                if let Decoder::Scaled(kind) = decoder
                    && kind.has_base()
                {
                    (constants, base) = (
                        [kind.decimals, (kind.highest >> (kind.width.bits() - 8)) as u8, 0, 0],
                        kind.base as i64,
                    );
                }
                decoder.scheme().map_or(PLAIN, number_of)
            }
        };
        let enabled = BUILT_IN.iter().filter(|&&(_, scheme)| self.options.schemes.contains(scheme));
        let options = enabled.fold(u64::from(self.options.outliers), |bits, (number, _)| bits | 1 << number);

        let mut bytes = [0; LEN];
        bytes[..4].copy_from_slice(&MAGIC);
        bytes[4..7].copy_from_slice(&[VERSION, number, self.meaning.form().unpacked_bytes() as u8]);
        bytes[8..16].copy_from_slice(&self.len.to_le_bytes());
        bytes[16..24].copy_from_slice(&options.to_le_bytes());
        bytes[24..32].copy_from_slice(&base.to_le_bytes());
        bytes[32..36].copy_from_slice(&constants);
        bytes[36..40].copy_from_slice(&self.literal_count.to_le_bytes());
        let checksum = crc32fast::hash(&bytes[..40]);
        bytes[40..].copy_from_slice(&checksum.to_le_bytes());
        bytes
    }

    /// `bytes` begin with the magic number.
    pub fn parse(bytes: &[u8; LEN]) -> io::Result<Header> {
        let is_intact = crc32fast::hash(&bytes[..40]) == u32::from_le_bytes(field(bytes, 40));
        let [version, number, width] = field(bytes, 4);
        if version > VERSION {
            let doubt = if is_intact { "" } else { ", or else its header is damaged" };
            let message = format!(
                "the stored vector has format version {version}, and this release reads only up to {VERSION}{doubt}"
            );
            return Err(io::Error::new(io::ErrorKind::Unsupported, message));
        }
        if !is_intact {
            return Err(damaged("header"));
        }
        let options = u64::from_le_bytes(field(bytes, 16));
        let schemes =
            BUILT_IN.iter().filter(|(number, _)| options >> number & 1 == 1).map(|&(_, scheme)| scheme);
        let header = Header {
            meaning: meaning(number, width, field(bytes, 32), i64::from_le_bytes(field(bytes, 24)))
                .ok_or_else(|| invalid("no scheme has that number, width and constants"))?,
            options: Options::new().schemes(schemes.collect()).outliers(options & 1 == 1),
            len: u64::from_le_bytes(field(bytes, 8)),
            literal_count: u32::from_le_bytes(field(bytes, 36)),
        };
        // Writing the header again shows whether every unused field and bit is zero.
        if header.to_bytes() != *bytes {
            return Err(invalid("its header has a field that does not belong to its scheme"));
        }
        header.check_options()?;
        Ok(header)
    }

    fn check_options(&self) -> io::Result<()> {
        let (scheme, may_have_literals) = match self.meaning {
            Meaning::Plain => (None, false),
            Meaning::BuiltIn(Decoder::Dictionary(_)) => (Some(Scheme::DICTIONARY), true),
            Meaning::BuiltIn(decoder) => (decoder.scheme(), self.options.outliers),
            Meaning::Designed { .. } => (None, self.options.outliers),
        };
        let literal_room = if may_have_literals { self.meaning.reserved().literal_room() } else { 0 };
        if scheme.is_some_and(|scheme| !self.options.schemes.contains(scheme)) {
            Err(invalid("its options do not allow its scheme"))
        } else if u64::from(self.literal_count) > self.len.min(literal_room as u64) {
            Err(invalid("it has more literals than its length, scheme and options allow"))
        } else {
            Ok(())
        }
    }
}

fn field<const N: usize>(bytes: &[u8; LEN], start: usize) -> [u8; N] {
    std::array::from_fn(|index| bytes[start + index])
}

fn meaning(number: u8, width: u8, constants: [u8; 4], base: i64) -> Option<Meaning> {
    if number == PLAIN {
        return Some(Meaning::Plain);
    }
    if number == DESIGNED {
        let [m, e, f, indirect] = constants.map(u32::from);
        let bits = IndexBits { m, e, f };
        return bits.is_valid().then_some(Meaning::Designed { bits, is_indirect: indirect == 1 });
    }
    let width = Width::of_bits(width.checked_mul(8)?).filter(|width| !width.is_packed())?;
    let decoder = match built_in_scheme(number)? {
        Scheme::DICTIONARY => (width < Width::B32).then_some(Decoder::Dictionary(Dictionary(width)))?,
        Scheme::SCALED_WITH_BASE => {
            let [decimals, top_byte, ..] = constants;
            let kind = Scaled {
                base: base as f64,
                decimals,
                width,
                highest: (i32::from(top_byte as i8) << 24 | 0xFF_FFFF) >> (32 - width.bits()),
            };
            let is_exact =
                decimals <= Scaled::MAX_DECIMALS && base.unsigned_abs() <= Scaled::max_base(decimals);
            is_exact.then_some(Decoder::Scaled(kind))?
        }
        scheme => scheme.decoder(),
    };
    Some(Meaning::BuiltIn(decoder))
}
