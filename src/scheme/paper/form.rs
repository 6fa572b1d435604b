//! Number forms such as `ddd.ddd`, which stands for 0.000 to 999.999. This is how Neal's paper, on which the crate is
//! based, writes the sets of values that a scheme holds.

use super::error::DesignError;

/// The most values that are enumerated for one design.
pub(in crate::scheme) const MAX_VALUES: u64 = 50_000_000;

/// The non-negative numbers that match a pattern in which `d` is any digit.
///
/// Each is a whole number, the *significand*, multiplied or divided by a power of ten. For `1dd.5d` the significands
/// are 10050 to 19959, and they are divided by 100.
#[derive(Clone, Debug)]
pub(in crate::scheme) struct NumberForm {
    /// The significand when every `d` is zero: 10050 for `1dd.5d`.
    fixed: u64,
    /// For each run of `d`s, from the right: the place value of its last digit, and how many values it takes. For
    /// `1dd.5d` that is `(1, 10)` and `(100, 100)`.
    runs: Vec<(u64, u64)>,
    /// The power of ten that scales the significand, and whether it divides.
    power: f64,
    divides: bool,
}

impl NumberForm {
    pub fn parse(text: &str) -> Result<NumberForm, DesignError> {
        let bad = |reason: &'static str| DesignError::BadForm { form: text.to_owned(), reason };
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = [whole, fraction].concat();
        if digits.is_empty() || !digits.bytes().all(|byte| byte == b'd' || byte.is_ascii_digit()) {
            return Err(bad("write `d` for any digit, 0 to 9 for a fixed one, and at most one point"));
        }
        let free = digits.matches('d').count();
        if free > 15 {
            return Err(DesignError::TooManyValues { limit: MAX_VALUES });
        }
        // Up to 15 digits and up to 10^22, the significand and the power of ten are both exact doubles. One
        // multiplication or division then gives the double nearest to the number, as parsing its text would.
        let trimmed = digits.trim_end_matches('0');
        let exponent = (digits.len() - trimmed.len()) as i64 - fraction.len() as i64;
        let significand = trimmed.trim_start_matches('0');
        if significand.len() > 15 || exponent.abs() > 22 {
            return Err(bad(
                "a form has at most 15 significant digits, the last within 22 places of the point",
            ));
        }
        let power = (0..exponent.abs()).fold(1.0, |power, _| power * 10.0);
        let mut form = NumberForm { fixed: 0, runs: Vec::new(), power, divides: exponent < 0 };
        for (position, byte) in significand.bytes().rev().enumerate() {
            let place = 10u64.pow(position as u32);
            match (byte, form.runs.last_mut()) {
                (b'd', Some((first, count))) if *first * *count == place => *count *= 10,
                (b'd', _) => form.runs.push((place, 10)),
                _ => form.fixed += place * u64::from(byte - b'0'),
            }
        }
        Ok(form)
    }

    /// How many numbers match the form.
    pub fn len(&self) -> u64 {
        self.runs.iter().map(|&(_, count)| count).product()
    }

    /// The number at `index` among those that match the form, counting from the smallest.
    pub fn value(&self, mut index: u64) -> f64 {
        let mut significand = self.fixed;
        if let Some((&(top_place, _), lower)) = self.runs.split_last() {
            for &(place, count) in lower {
                significand += index % count * place;
                index /= count;
            }
            significand += index * top_place;
        }
        if self.divides { significand as f64 / self.power } else { significand as f64 * self.power }
    }

    pub fn values(&self) -> impl Iterator<Item = f64> + Clone {
        (0..self.len()).map(|index| self.value(index))
    }
}
