//! The 44 bytes that begin a stored vector. Files depend on every offset and constant here, so none may change.

use std::io;

use super::blocks::StoredRule;
use super::numbers::{BLOCKS, BUILT_IN, DESIGNED, PLAIN, built_in_scheme, number_of};
use super::{damaged, invalid};
use crate::code::Width;
use crate::scheme::{
    ALL_SPECIALS, AnyKind, Codec, Dictionary, IndexBits, Kind, Reserved, Scaled, Scheme, SpecialSet,
};
use crate::storage::Form;
use crate::stored::{HEADER_LEN as LEN, Kind as Stored};
use crate::vec::Options;

/// The latest version. A vector is written in the earliest that can hold it: 2 is for packed options, and 3 for blocks.
const VERSION: u8 = 3;

/// The bit of the stored options that is set for a vector with packed options.
const PACKS: u64 = 1 << 36;

/// In version 3 one of these bits is set. In the earlier ones, blocks are allowed if packing is.
const ALLOWS_BLOCKS: u64 = 1 << 37;
const FORBIDS_BLOCKS: u64 = 1 << 38;

/// What the elements are.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Plain,
    /// Codes of a built-in scheme, and the special values (NA, the infinities and so on) for which it sets codes aside. That
    /// is all eleven, or none in a dictionary. Only scaled codes with a base, under packed options, can have just some.
    BuiltIn(AnyKind, SpecialSet),
    /// The upper 32 bits of doubles, whose lower 32 are in the table that follows the header.
    Designed {
        bits: IndexBits,
        is_indirect: bool,
    },
    /// Blocks of integers, whose literals are the entries of their rule.
    Blocks(StoredRule),
}

impl Meaning {
    pub fn of(codec: &Codec) -> Meaning {
        let any_kind = *codec.kind();
        match any_kind {
            AnyKind::Unset => Meaning::Plain,
            AnyKind::Tabled(kind) if any_kind.scheme().is_some_and(Scheme::is_designed) => {
                let (bits, is_indirect) = kind.table().layout();
                Meaning::Designed { bits, is_indirect }
            }
            _ => Meaning::BuiltIn(any_kind, codec.reserved().specials),
        }
    }

    pub fn form(self) -> Form {
        match self {
            Meaning::Plain => Form::Values,
            Meaning::BuiltIn(any_kind, _) => Form::Codes(any_kind.width()),
            Meaning::Designed { .. } => Form::Codes(Width::B32),
            Meaning::Blocks(_) => Form::Outside,
        }
    }

    pub fn reserved(self) -> Reserved {
        match self {
            Meaning::BuiltIn(any_kind, specials) => Codec::with_only(any_kind, specials).reserved(),
            _ => Reserved::TOP_HALF,
        }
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
        let (mut bytes, form, packs) = ([0; LEN], self.meaning.form(), self.options.packs);
        let enabled = BUILT_IN.iter().filter(|&&(_, scheme)| self.options.schemes.contains(scheme));
        let flags = u64::from(self.options.outliers) | if packs { PACKS } else { 0 };
        let needs_version_3 = form == Form::Outside || self.options.blocks != packs;
        let for_blocks = if self.options.blocks { ALLOWS_BLOCKS } else { FORBIDS_BLOCKS };
        let flags = flags | if needs_version_3 { for_blocks } else { 0 };
        let options = enabled.fold(flags, |bits, (number, _)| bits | 1 << number);
        bytes[..4].copy_from_slice(&Stored::Doubles.magic());
        bytes[4] = if needs_version_3 { 3 } else { 1 + u8::from(packs) };
        bytes[6] = (if packs || form == Form::Outside { form.bits() } else { form.unpacked_bytes() }) as u8;
        bytes[8..16].copy_from_slice(&self.len.to_le_bytes());
        bytes[16..24].copy_from_slice(&options.to_le_bytes());
        bytes[5] = match self.meaning {
            Meaning::Plain => PLAIN,
            Meaning::Blocks(rule) => {
                bytes[24..36].copy_from_slice(&rule.to_bytes());
                BLOCKS
            }
            Meaning::Designed { bits, is_indirect } => {
                bytes[32..36].copy_from_slice(&[
                    bits.m as u8,
                    bits.e as u8,
                    bits.f as u8,
                    u8::from(is_indirect),
                ]);
                DESIGNED
            }
            Meaning::BuiltIn(any_kind, specials) => {
                if let AnyKind::Scaled(kind) = any_kind
                    && kind.has_base()
                {
                    write_scaled(&mut bytes, kind, specials);
                }
                any_kind.scheme().map_or(PLAIN, number_of)
            }
        };
        bytes[36..40].copy_from_slice(&self.literal_count.to_le_bytes());
        let checksum = crc32fast::hash(&bytes[..40]);
        bytes[40..].copy_from_slice(&checksum.to_le_bytes());
        bytes
    }

    /// `bytes` begin with the magic number.
    pub fn parse(bytes: &[u8; LEN]) -> io::Result<Header> {
        let is_intact = crc32fast::hash(&bytes[..40]) == u32::from_le_bytes(field(bytes, 40));
        let version = bytes[4];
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
        if version == 2 && options & PACKS == 0
            || version == 3 && options & (ALLOWS_BLOCKS | FORBIDS_BLOCKS) == 0
        {
            let message = format!(
                "the stored vector has format version {version} for a reason that this release does not know"
            );
            return Err(io::Error::new(io::ErrorKind::Unsupported, message));
        }
        let schemes =
            BUILT_IN.iter().filter(|(number, _)| options >> number & 1 == 1).map(|&(_, scheme)| scheme);
        let header = Header {
            meaning: meaning(bytes)
                .ok_or_else(|| invalid("no scheme has that number, width and constants"))?,
            options: Options {
                schemes: schemes.collect(),
                outliers: options & 1 == 1,
                packs: packs(bytes),
                blocks: version == 2 || options & ALLOWS_BLOCKS != 0,
            },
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
            Meaning::Blocks(_) if self.options.blocks && self.len > 0 => return Ok(()),
            Meaning::Blocks(_) => {
                return Err(invalid("it has blocks, though it is empty or its options allow none"));
            }
            Meaning::BuiltIn(AnyKind::Dictionary(_), _) => (Some(Scheme::DICTIONARY), true),
            Meaning::BuiltIn(any_kind, _) => (any_kind.scheme(), self.options.outliers),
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

/// Whether the header has the layout for packed options.
fn packs(bytes: &[u8; LEN]) -> bool {
    bytes[4] >= 2 && u64::from_le_bytes(field(bytes, 16)) & PACKS != 0
}

fn meaning(bytes: &[u8; LEN]) -> Option<Meaning> {
    let [number, width] = field(bytes, 5);
    if number == BLOCKS {
        return StoredRule::parse(field(bytes, 24)).map(Meaning::Blocks);
    }
    if number == PLAIN {
        return Some(Meaning::Plain);
    }
    if number == DESIGNED {
        let [m, e, f, indirect] = field(bytes, 32).map(u32::from);
        let bits = IndexBits { m, e, f };
        return bits.is_valid().then_some(Meaning::Designed { bits, is_indirect: indirect == 1 });
    }
    let width = match packs(bytes) {
        true => Width::of_bits(width)?,
        _ => Width::of_bits(width.checked_mul(8)?).filter(|width| !width.is_packed())?,
    };
    let any_kind = match built_in_scheme(number)? {
        Scheme::DICTIONARY => AnyKind::Dictionary(Dictionary(width)),
        Scheme::SCALED_WITH_BASE => return read_scaled(bytes, width),
        scheme => scheme.kind(),
    };
    Some(Meaning::BuiltIn(any_kind, any_kind.reserved().specials))
}

/// Puts the constants of scaled codes with a base in a header that has its version and options already.
fn write_scaled(bytes: &mut [u8; LEN], kind: Scaled, specials: SpecialSet) {
    bytes[24..32].copy_from_slice(&(kind.base as i64).to_le_bytes());
    if packs(bytes) {
        bytes[21] = kind.decimals;
        bytes[22..24].copy_from_slice(&specials.to_le_bytes());
        bytes[32..36].copy_from_slice(&kind.highest.to_le_bytes());
    } else {
        [bytes[32], bytes[33]] = [kind.decimals, (kind.highest >> (kind.width().bits() - 8)) as u8];
    }
}

fn read_scaled(bytes: &[u8; LEN], width: Width) -> Option<Meaning> {
    let base = i64::from_le_bytes(field(bytes, 24));
    let (decimals, highest, specials) = match packs(bytes) {
        true => (bytes[21], i32::from_le_bytes(field(bytes, 32)), u16::from_le_bytes(field(bytes, 22))),
        _ => (
            bytes[32],
            i32::from_le_bytes([0xFF, 0xFF, 0xFF, bytes[33]]) >> (32 - width.bits()),
            ALL_SPECIALS,
        ),
    };
    let is_exact = decimals <= Scaled::MAX_DECIMALS && base.unsigned_abs() <= Scaled::max_base(decimals);
    let is_a_code = (width.least_code()..=width.greatest_code()).contains(&highest);
    let have_codes =
        specials < ALL_SPECIALS && specials.count_ones() <= width.greatest_code().abs_diff(highest);
    let any_kind = AnyKind::Scaled(Scaled::with_base(width, decimals, highest, base as f64));
    (is_exact && is_a_code && (specials == ALL_SPECIALS || have_codes))
        .then_some(Meaning::BuiltIn(any_kind, specials))
}
