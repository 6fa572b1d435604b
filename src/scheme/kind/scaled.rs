//! Scaled integers: the value is `(base + code) / 10^decimals`.

use super::Kind;
use crate::code::Width;
use crate::scheme::{FIRST_SCALED, Reserved, Scheme};

/// The constants of one scaled scheme. With the width first and no padding, a `Codec` takes 24 bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, packed)]
pub(crate) struct Scaled {
    /// The width that was fitted to a vector, in [`Scheme::SCALED_WITH_BASE`]. It is `None` in [`Scheme::scaled`], whose
    /// codes always have 32 bits and whose base is zero.
    fitted_width: Option<Width>,
    pub decimals: u8,
    /// The highest ordinary code. The codes above it are reserved.
    pub highest: i32,
    /// A whole number of at most [`max_base`](Self::max_base) in magnitude.
    pub base: f64,
}

impl Scaled {
    pub const MAX_DECIMALS: u8 = 18;

    /// The greatest base. With any code added it is still an exact double, and with decimals, multiplying a value
    /// by the power of ten still rounds to its own digits.
    #[inline]
    pub const fn max_base(decimals: u8) -> u64 {
        (if decimals == 0 { 1 << 53 } else { 1 << 51 }) - (1 << 32)
    }

    /// The greatest digits that a base is chosen for. A window around them leaves the base within its limit.
    #[inline]
    pub const fn most_digits(decimals: u8) -> u64 {
        Scaled::max_base(decimals) - (1 << 32)
    }

    /// The least that [`most_digits`](Self::most_digits) is at any number of decimals.
    pub const MOST_DIGITS: u64 = Scaled::most_digits(1);

    /// The constants of [`Scheme::scaled`], which reserves the integers from 2,080,374,784.
    #[inline]
    pub fn without_base(decimals: u8) -> Scaled {
        Scaled { base: 0.0, decimals, fitted_width: None, highest: 0x7BFF_FFFF }
    }

    /// The constants of [`Scheme::SCALED_WITH_BASE`].
    #[inline(always)]
    pub fn with_base(width: Width, decimals: u8, highest: i32, base: f64) -> Scaled {
        Scaled { fitted_width: Some(width), decimals, highest, base }
    }

    /// Whether the constants were fitted to a vector, as in [`Scheme::SCALED_WITH_BASE`].
    #[inline]
    pub fn has_base(self) -> bool {
        self.fitted_width.is_some()
    }

    #[inline(always)]
    pub fn scale(self) -> Scale {
        Scale::new(self.decimals)
    }

    /// The whole number that is nearest to `value × 10^decimals`. It is 0 for a NaN.
    #[inline]
    pub fn nearest_digits(value: f64, decimals: u8) -> i64 {
        (value * Scale::power(decimals) + 0.5f64.next_down().copysign(value)) as i64
    }

    /// The whole number `n` for which `value` is `n / 10^decimals`, if there is one that a base can reach.
    #[inline]
    pub fn digits(value: f64, decimals: u8) -> Option<i64> {
        let digits = Scaled::nearest_digits(value, decimals);
        let is_exact = (digits as f64 / Scale::power(decimals)).to_bits() == value.to_bits();
        (is_exact && digits.unsigned_abs() <= Scaled::most_digits(decimals)).then_some(digits)
    }

    /// [`Kind::encode`], for a caller that knows the width.
    #[inline(always)]
    pub fn encode_at(&self, width: Width, value: f64) -> Option<u32> {
        let (base, power) = (self.base, Scale::power(self.decimals));
        let rounded = value * power - base + Scale::ROUNDER;
        // The code keeps all 64 bits, so if it is in range it equals `rounded - ROUNDER`. That spares a conversion.
        let code = rounded.to_bits().wrapping_sub(Scale::ROUNDER.to_bits()) as i64;
        let is_ordinary = (i64::from(width.least_code())..=i64::from(self.highest)).contains(&code);
        (is_ordinary && ((rounded - Scale::ROUNDER + base) / power).to_bits() == value.to_bits())
            .then_some(code as u32)
    }
}

impl Kind for Scaled {
    fn scheme(self) -> Scheme {
        if self.has_base() { Scheme::SCALED_WITH_BASE } else { Scheme(FIRST_SCALED + self.decimals) }
    }

    #[inline(always)]
    fn width(self) -> Width {
        self.fitted_width.unwrap_or(Width::B32)
    }

    #[inline(always)]
    fn reserved(self) -> Reserved {
        Reserved::above(self.highest, self.width())
    }

    #[inline(always)]
    fn value(self, code: u32) -> f64 {
        (f64::from(code as i32) + self.base) / Scale::power(self.decimals)
    }

    #[inline(always)]
    fn decode(self, code: u32) -> Option<f64> {
        (code as i32 <= self.highest).then(|| self.value(code))
    }

    #[inline(always)]
    fn encode(self, value: f64) -> Option<u32> {
        self.encode_at(self.width(), value)
    }
}

/// A power of ten, and its reciprocal in two parts for decoding without a division.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub power: f64,
    pub reciprocal: f64,
    /// What the rounding of `reciprocal` left out.
    pub residue: f64,
}

impl Scale {
    /// Adding this leaves the nearest whole number in the low bits of the sum.
    pub const ROUNDER: f64 = (3u64 << 51) as f64;

    /// The whole number nearest to `number`, if that is under 2⁵¹ in magnitude. Zero comes out positive.
    #[inline(always)]
    pub fn rounded(number: f64) -> f64 {
        number + Scale::ROUNDER - Scale::ROUNDER
    }

    /// `10^decimals`. Its table has a place for every `u8`, so that one instruction can read it.
    #[inline(always)]
    pub fn power(decimals: u8) -> f64 {
        static POWERS: [f64; 256] = {
            let (mut powers, mut k) = ([1.0; 256], 1);
            while k <= Scaled::MAX_DECIMALS as usize {
                powers[k] = powers[k - 1] * 10.0;
                k += 1;
            }
            powers
        };
        POWERS[usize::from(decimals)]
    }

    #[inline(always)]
    pub fn new(decimals: u8) -> Scale {
        // The table is longer than it need be, so that a mask can take the place of a bounds check.
        const ALL: [Scale; 32] = {
            let mut all = [Scale { power: 1.0, reciprocal: 1.0, residue: 0.0 }; 32];
            let mut k = 1;
            while k <= Scaled::MAX_DECIMALS as usize {
                let power = all[k - 1].power * 10.0;
                let reciprocal = 1.0 / power;
                all[k] = Scale { power, reciprocal, residue: (-reciprocal).mul_add(power, 1.0) / power };
                k += 1;
            }
            all
        };
        ALL[usize::from(decimals) % ALL.len()]
    }
}
