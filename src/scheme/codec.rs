//! A scheme together with one vector's literals: all that is needed to give each of its codes a value.

use super::{ALL_SPECIALS, AnyKind, Kind, Literals, Reserved, SPECIALS, Scheme, SpecialSet, special_index};
use crate::code::Width;

/// Set in [`Codec::specials`] if only the special values in that set have reserved codes, and not all eleven.
const ONLY_THESE: u16 = 1 << 15;

/// The special values that are NaN.
const NANS: SpecialSet = 0b1_0011_1111;

/// Turns one vector's codes into values, and values into codes.
///
/// With its fields in this order, an enum around it can keep its own tag in the kind's and take no more room.
#[derive(Debug)]
#[repr(C)]
pub(crate) struct Codec {
    kind: AnyKind,
    /// The special values whose reserved codes the vector may hold, and perhaps the flag [`ONLY_THESE`].
    specials: u16,
    /// `None` until the vector may have literals of its own.
    literals: Option<Box<Literals>>,
}

impl Codec {
    /// A codec that encodes nothing.
    pub const UNSET: Codec = Codec::of(AnyKind::Unset);

    /// A codec in which the first eleven reserved codes stand for the special values, unless it is a dictionary.
    #[inline]
    pub const fn of(kind: AnyKind) -> Codec {
        Codec { kind, specials: 0, literals: None }
    }

    /// A codec in which only `specials` have reserved codes so far. That matters where the codes are few: with one bit
    /// there are only two.
    #[inline]
    pub const fn with_only(kind: AnyKind, specials: SpecialSet) -> Codec {
        Codec { kind, specials: specials | ONLY_THESE, literals: None }
    }

    /// A codec that gives ordinary codes and special values the same meaning, and has no literals.
    pub fn without_literals(&self) -> Codec {
        Codec { literals: None, ..*self }
    }

    /// This codec with `literals` in place of its own, or `None` if there is no memory to index them.
    pub fn with_literals(&self, literals: Vec<f64>) -> Option<Codec> {
        let literals =
            if literals.is_empty() { None } else { Some(Box::new(Literals::from_values(literals)?)) };
        Some(Codec { literals, ..*self })
    }

    /// A copy, or `None` if there is no memory for the literals.
    pub fn try_clone(&self) -> Option<Codec> {
        let literals = match &self.literals {
            Some(literals) => Some(Box::new(literals.try_clone()?)),
            None => None,
        };
        Some(Codec { literals, ..*self })
    }

    #[inline]
    pub fn scheme(&self) -> Option<Scheme> {
        self.kind.scheme()
    }

    #[inline(always)]
    pub fn kind(&self) -> &AnyKind {
        &self.kind
    }

    #[inline]
    pub fn width(&self) -> Width {
        self.kind.width()
    }

    #[inline]
    pub fn reserved(&self) -> Reserved {
        let mut reserved = self.kind.reserved();
        if self.specials & ONLY_THESE != 0 {
            reserved.specials &= self.specials;
        }
        reserved
    }

    /// Whether some codes give their values by a formula. Those are in the order of their values, so they can be
    /// compared and sorted as they are. Otherwise every code stands for a literal.
    #[inline]
    pub fn has_ordinary_codes(&self) -> bool {
        self.kind.reserved().leaves_ordinary_codes()
    }

    /// The literals that are kept beside ordinary codes. Some may no longer be used.
    #[inline]
    pub fn outliers(&self) -> &[f64] {
        if self.has_ordinary_codes() { self.literals() } else { &[] }
    }

    /// The code and the value of the special value that is likely the most common in the vector, if it may have any.
    #[inline]
    pub fn common_special(&self) -> Option<(u32, f64)> {
        let position = (self.specials & ALL_SPECIALS).trailing_zeros() as usize;
        let (value, reserved) = (f64::from_bits(*SPECIALS.get(position)?), self.reserved());
        Some((reserved.code(reserved.index_of_special(position)?), value))
    }

    /// Whether the vector may hold *rare* codes: those of outliers, and of special values but the common one.
    #[inline]
    pub fn may_have_rare_codes(&self) -> bool {
        let specials = self.specials & ALL_SPECIALS;
        specials & specials.wrapping_sub(1) != 0 || !self.literals().is_empty() && self.has_ordinary_codes()
    }

    /// Whether the vector may hold any reserved code.
    #[inline]
    pub fn may_have_reserved_codes(&self) -> bool {
        self.specials & ALL_SPECIALS != 0 || !self.literals().is_empty()
    }

    /// Whether every reserved code that the vector may hold stands for a NaN.
    #[inline]
    pub fn reserves_only_nan(&self) -> bool {
        self.literals().is_empty() && self.specials & ALL_SPECIALS & !NANS == 0
    }

    /// The outliers, or the entries of the dictionary. Some may no longer be used.
    #[inline(always)]
    pub fn literals(&self) -> &[f64] {
        self.literals.as_deref().map_or(&[], Literals::values)
    }

    /// The table of literals, if the vector may have any.
    #[inline]
    pub fn literal_table(&self) -> Option<&Literals> {
        self.literals.as_deref()
    }

    #[inline]
    pub fn literal_table_mut(&mut self) -> Option<&mut Literals> {
        self.literals.as_deref_mut()
    }

    /// Lets a vector of about `len` values have `limit` literals in all, or as many as there are codes for.
    pub fn allow_literals(&mut self, limit: usize, len: usize) -> &mut Literals {
        let room = self.reserved().literal_room();
        let literals = self.literals.get_or_insert_with(|| Box::new(Literals::new(0)));
        literals.set_limit(limit.min(room));
        literals.set_spare_slots(len / 256);
        literals
    }

    /// Drops the table of literals if it is empty.
    #[inline]
    pub fn drop_empty_table(&mut self) {
        self.literals.take_if(|literals| literals.values().is_empty());
    }

    /// The heap memory held.
    pub fn bytes(&self) -> usize {
        self.literals.as_deref().map_or(0, Literals::bytes)
    }

    /// The value of a code that this codec gave out.
    #[inline]
    pub fn decode(&self, code: u32) -> f64 {
        self.kind.decode(code).unwrap_or_else(|| self.reserved().literal(code, self.literals()))
    }

    /// The value of each of `codes`.
    pub fn decode_all(&self, codes: &[u32]) -> Vec<f64> {
        let width = self.width();
        codes.iter().map(|&code| self.decode_at(width, code)).collect()
    }

    /// As [`decode`](Self::decode), but quicker where `width` is a constant. It is the codec's own, or for packed codes
    /// may be [`Width::ANY_PACKED`].
    #[inline(always)]
    pub fn decode_at(&self, width: Width, code: u32) -> f64 {
        self.decode_common(width, code).unwrap_or_else(|| self.decode_any(code))
    }

    /// As [`decode_at`](Self::decode_at), for the common kinds and codes alone. It takes as few instructions and loads
    /// as may be, as each one delays the caller's next cache miss.
    #[inline(always)]
    pub fn decode_common(&self, width: Width, code: u32) -> Option<f64> {
        if width == Width::B32
            && let AnyKind::Periodic(kind) = &self.kind
        {
            return kind.decode(code);
        }
        if let AnyKind::Scaled(kind) = &self.looked_at_anew(width == Width::B32).kind {
            return kind.decode(code);
        }
        let codec = self.looked_at_anew(true);
        matches!(codec.kind, AnyKind::Dictionary(_)).then_some(())?;
        codec.literals().get((code & width.mask()) as usize).copied()
    }

    /// Returns `self`. With `is_needed`, the compiler is kept from knowing that it is the same codec.
    ///
    /// Reading or writing one value tests for up to three kinds in a row, and the first test usually succeeds. If the
    /// compiler saw that all three test one codec, it would merge them into a jump through a table, which takes six
    /// instructions for every value where the first test takes one.
    #[inline(always)]
    fn looked_at_anew(&self, is_needed: bool) -> &Codec {
        if is_needed { std::hint::black_box(self) } else { self }
    }

    #[cold]
    #[inline(never)]
    fn decode_any(&self, code: u32) -> f64 {
        self.decode(code)
    }

    /// A code for `value`, if the scheme is of a common kind and nothing has to be added to the codec. `width` is as
    /// in [`decode_at`](Self::decode_at).
    #[inline(always)]
    pub fn encode_at(&self, width: Width, value: f64) -> Option<u32> {
        if width == Width::B32
            && let AnyKind::Periodic(kind) = &self.kind
        {
            return kind.encode(value);
        }
        if let AnyKind::Scaled(kind) = &self.looked_at_anew(width == Width::B32).kind {
            return kind.encode_at(width, value);
        }
        let codec = self.looked_at_anew(true);
        matches!(codec.kind, AnyKind::Dictionary(_)).then_some(())?;
        // A single literal must not gain a second user unnoticed.
        let literals = codec.literals.as_deref()?;
        literals
            .find(value)
            .filter(|&position| position < literals.first_single())
            .map(|position| position as u32)
    }

    /// A code for `value`, which becomes a literal if it must and the limit allows.
    #[inline]
    pub fn encode(&mut self, value: f64) -> Option<u32> {
        self.kind.encode(value).or_else(|| self.encode_as_reserved(value))
    }

    /// As [`encode`](Self::encode), for a value that is known to have no ordinary code.
    pub fn encode_as_reserved(&mut self, value: f64) -> Option<u32> {
        self.scheme()?;
        let reserved = self.reserved();
        let index = match special_index(value).filter(|_| reserved.leaves_ordinary_codes()) {
            Some(position) => {
                let index =
                    reserved.index_of_special(position).or_else(|| self.index_for_new_special(position))?;
                self.note_special(position);
                index
            }
            None => reserved.special_count() + self.literals.as_deref_mut()?.intern(value)?,
        };
        Some(reserved.code(index))
    }

    /// The position of the literal that `code` stands for, if it stands for one.
    pub fn position_of(&self, code: u32) -> Option<usize> {
        let reserved = self.reserved();
        reserved.contains(code).then(|| reserved.index(code).checked_sub(reserved.special_count()))?
    }

    /// As [`encode`](Self::encode), for a value that goes to one `place`. If it needs a new literal, it takes over the one at the
    /// position `dead`, which no place uses any more. `is_absent` says that no other place has the value.
    pub fn encode_for(
        &mut self,
        place: usize,
        value: f64,
        dead: Option<usize>,
        is_absent: bool,
    ) -> Option<u32> {
        if let Some(code) = self.kind.encode(value) {
            return Some(code);
        }
        let is_literal = !self.has_ordinary_codes() || special_index(value).is_none();
        let dead = dead
            .filter(|_| is_literal && self.literal_table().is_some_and(|list| list.find(value).is_none()));
        dead.zip(self.literal_table_mut())
            .into_iter()
            .for_each(|(position, list)| list.replace(position, value));
        let count = self.literals().len();
        let code = self.encode_as_reserved(value)?;
        if let (Some(position), Some(list)) = (self.position_of(code), self.literal_table_mut()) {
            list.note_user(position, place, is_absent || dead.is_some() || position == count);
        }
        Some(code)
    }

    /// The index that the special value at `position` can get without changing that of anything else, if there is one.
    fn index_for_new_special(&mut self, position: usize) -> Option<usize> {
        let reserved = self.reserved();
        let room = reserved.literal_room().checked_sub(1)?;
        (reserved.specials >> position == 0 && self.literals().is_empty()).then(|| {
            self.literals.iter_mut().for_each(|literals| literals.set_limit(literals.limit().min(room)));
            reserved.special_count()
        })
    }

    /// Whether every code of `other` has the same value here. If so, this codec gets ready to hold those codes.
    pub fn accept_codes_of(&mut self, other: &Codec) -> bool {
        let (ours, theirs) = (self.literals(), other.literals());
        let agrees = self.kind == other.kind
            && self.reserved() == other.reserved()
            && ours.len() >= theirs.len()
            && ours.iter().zip(theirs).all(|(a, b)| a.to_bits() == b.to_bits());
        if agrees {
            self.specials |= other.specials & ALL_SPECIALS;
        }
        agrees
    }

    /// Records that the vector holds the reserved code of the value at `position` in [`SPECIALS`].
    #[inline]
    pub fn note_special(&mut self, position: usize) {
        self.specials |= 1 << position;
    }
}
