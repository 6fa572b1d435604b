//! The *rule* by which a vector that has blocks turns each double into an `i64`.
//!
//! An integer stands for a double in one of three ways:
//!
//! - [`Rule::MISSING`] stands for the vector's usual missing value, such as NA.
//! - An *ordinary* integer, of at most 2⁵³ in magnitude, stands for what the rule's [`Numbering`] says.
//! - Any other is *far*, and is the double's own bits less a constant. So a rule needs no list of outliers. A block keeps its
//!   few far values apart, and they do not widen it.

use super::{Literals, Scale, Scheme};

/// Taken from the bits of a double to make its far integer. The doubles whose integers would then be ordinary or
/// [`Rule::MISSING`] are all near 10⁻³⁰³, where no real data is. They are the only ones that a rule can fail to hold.
const FAR_ZERO: u64 = 1 << 56;

/// What the ordinary integers stand for.
#[derive(Debug)]
pub(crate) enum Numbering {
    /// `n` stands for `n × step / 10^decimals`. The step is a whole number.
    Digits { decimals: u8, step: f64 },
    /// `n` stands for an `f32`. They are numbered in the order of their values, with 0 for zero.
    Single,
    /// `n` stands for the entry at that position. The first `sorted` entries rise, and later ones came with writes.
    Entries { list: Literals, sorted: usize },
    /// No integer is ordinary. This suits doubles whose bits are close together, as when they are really integers.
    Bits,
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub numbering: Numbering,
    /// One of the special values.
    pub missing: f64,
}

impl Numbering {
    /// A dictionary of the entries in `list`.
    pub fn entries(list: Literals) -> Numbering {
        let values = list.values();
        // In this order -0 is below 0, as it is for `min` and `max`.
        let rises = |at: &usize| {
            !values[*at].is_nan() && (*at == 0 || values[at - 1].total_cmp(&values[*at]).is_lt())
        };
        Numbering::Entries { sorted: (0..values.len()).take_while(rises).count(), list }
    }
}

impl Rule {
    pub const MISSING: i64 = i64::MIN;

    /// The greatest magnitude of an ordinary integer.
    pub const MOST: i64 = 1 << 53;

    /// The scheme that is reported for a vector with this rule.
    pub fn scheme(&self) -> Scheme {
        match self.numbering {
            Numbering::Digits { .. } | Numbering::Bits => Scheme::SCALED_WITH_BASE,
            Numbering::Single => Scheme::SINGLE,
            Numbering::Entries { .. } => Scheme::DICTIONARY,
        }
    }

    pub fn entries(&self) -> &[f64] {
        if let Numbering::Entries { list, .. } = &self.numbering { list.values() } else { &[] }
    }

    /// The dictionary, if the rule has one.
    pub fn list_mut(&mut self) -> Option<&mut Literals> {
        if let Numbering::Entries { list, .. } = &mut self.numbering { Some(list) } else { None }
    }

    /// The heap memory held.
    pub fn bytes(&self) -> usize {
        if let Numbering::Entries { list, .. } = &self.numbering {
            list.bytes() - size_of::<Literals>()
        } else {
            0
        }
    }

    /// A copy, or `None` if there is no memory for its entries.
    pub fn try_clone(&self) -> Option<Rule> {
        let Numbering::Entries { list, sorted } = &self.numbering else {
            return Some(self.without_entries());
        };
        Some(Rule { numbering: Numbering::Entries { list: list.try_clone()?, sorted: *sorted }, ..*self })
    }

    /// A copy that has [`Numbering::Bits`] in place of a dictionary.
    pub fn without_entries(&self) -> Rule {
        let numbering = match self.numbering {
            Numbering::Digits { decimals, step } => Numbering::Digits { decimals, step },
            Numbering::Single => Numbering::Single,
            Numbering::Entries { .. } | Numbering::Bits => Numbering::Bits,
        };
        Rule { numbering, ..*self }
    }

    /// Whether both rules give every integer the same value.
    pub fn is_same(&self, other: &Rule) -> bool {
        let key = |rule: &Rule| match rule.numbering {
            Numbering::Digits { decimals, step } => Some((decimals, step)),
            _ => None,
        };
        let bits = |value: &f64| value.to_bits();
        (self.scheme(), key(self), bits(&self.missing)) == (other.scheme(), key(other), bits(&other.missing))
            && self.entries().iter().map(bits).eq(other.entries().iter().map(bits))
    }

    /// The least and the greatest of the integers that are in the order of their values. None of those stands for a NaN.
    pub fn ordered(&self) -> [i64; 2] {
        match self.numbering {
            Numbering::Digits { .. } => [-Rule::MOST, Rule::MOST],
            Numbering::Single => {
                [f32::NEG_INFINITY, f32::INFINITY].map(|end| single_key(end.to_bits()).into())
            }
            Numbering::Entries { sorted, .. } => [0, sorted as i64 - 1],
            Numbering::Bits => [0.0, f64::INFINITY].map(Rule::far),
        }
    }

    #[inline(always)]
    pub fn is_ordinary(int: i64) -> bool {
        int.wrapping_add(Rule::MOST) as u64 <= 2 * Rule::MOST as u64
    }

    #[inline(always)]
    pub fn far(value: f64) -> i64 {
        value.to_bits().wrapping_sub(FAR_ZERO) as i64
    }

    #[inline(always)]
    pub fn far_value(int: i64) -> f64 {
        f64::from_bits((int as u64).wrapping_add(FAR_ZERO))
    }

    /// The double that `int` stands for.
    #[inline(always)]
    pub fn value(&self, int: i64) -> f64 {
        if !Rule::is_ordinary(int) {
            return std::hint::select_unpredictable(int == Rule::MISSING, self.missing, Rule::far_value(int));
        }
        match &self.numbering {
            Numbering::Digits { decimals, step } => int as f64 * step / Scale::power(*decimals),
            Numbering::Single => single_value(int as i32),
            Numbering::Entries { list, .. } => list.values().get(int as usize).copied().unwrap_or(f64::NAN),
            Numbering::Bits => Rule::far_value(int),
        }
    }

    /// An integer that stands for the very bits of `value`. A dictionary takes a new entry if its limit allows.
    #[inline]
    pub fn int(&mut self, value: f64) -> Option<i64> {
        if value.to_bits() == self.missing.to_bits() {
            return Some(Rule::MISSING);
        }
        let ordinary = match &mut self.numbering {
            Numbering::Digits { decimals, step } => {
                let scaled = value * Scale::power(*decimals);
                let scaled = if *step == 1.0 { scaled } else { scaled / *step };
                (scaled + 0.5f64.next_down().copysign(scaled)) as i64
            }
            Numbering::Single if !value.is_nan() => single_key((value as f32).to_bits()).into(),
            Numbering::Entries { list, .. } => {
                list.intern(value).map_or(Rule::MISSING, |position| position as i64)
            }
            Numbering::Single | Numbering::Bits => Rule::MISSING,
        };
        let is_exact = |int: i64| self.value(int).to_bits() == value.to_bits();
        if Rule::is_ordinary(ordinary) && is_exact(ordinary) {
            return Some(ordinary);
        }
        // From 2⁵¹ on, the rounding of the product can lead to a neighbour of the digits.
        let neighbours = [1, -1].map(|side| ordinary.wrapping_add(side));
        let large =
            neighbours.into_iter().filter(|&int| Rule::is_ordinary(int) && int.abs() >= Rule::MOST / 4);
        let far = Some(Rule::far(value))
            .filter(|&far| !Rule::is_ordinary(far) || matches!(self.numbering, Numbering::Bits));
        large.chain(far).find(|&int| is_exact(int))
    }
}

/// The number of the `f32` with these bits. Given such a number, it returns the bits.
#[inline(always)]
pub(crate) fn single_key(bits: u32) -> i32 {
    bits as i32 ^ (bits as i32 >> 31 & i32::MAX)
}

#[inline(always)]
pub(crate) fn single_value(key: i32) -> f64 {
    f32::from_bits(single_key(key as u32) as u32).into()
}
