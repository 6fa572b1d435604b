//! A common step of the values, such as whole seconds held as nanoseconds, and dividing by it quickly.

use crate::blocks::MISSING;
use crate::level::{Level, vectorized};

/// The values `origin + number × size` that are in the range of `i64`, but for [`MISSING`].
#[derive(Clone, Copy)]
pub(in crate::ints) struct Step {
    /// From 0 to below `size`.
    pub origin: i64,
    /// At least 2.
    pub size: i64,
    /// The least value on the step, and its number.
    least: i64,
    least_number: i64,
    /// How many steps the greatest value is above the least.
    most_steps: u64,
    /// `size` is an odd number times 2 to the power of `twos`. Its product with `inverse` wraps around to 1.
    twos: u32,
    inverse: u64,
}

impl Step {
    /// The step of `size`, which is at least 2, that has `value` on it.
    pub fn through(value: i64, size: i64) -> Step {
        let (origin, twos) = (value.rem_euclid(size), size.trailing_zeros());
        let least_number = -((i64::MAX as u64 + origin as u64) / size as u64).cast_signed();
        let most_steps = ((i64::MAX - origin) / size).abs_diff(least_number);
        // An odd number is its own inverse in the low three bits, and each round of Newton's method doubles them.
        let odd = size as u64 >> twos;
        let inverse = (0..5)
            .fold(odd, |inverse, _| inverse.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(inverse))));
        let least = origin.wrapping_add(least_number.wrapping_mul(size));
        Step { origin, size, least, least_number, most_steps, twos, inverse }
    }

    /// Whether `number` is that of a value on the step.
    #[inline(always)]
    pub fn reaches(&self, number: i64) -> bool {
        number.wrapping_sub(self.least_number) as u64 <= self.most_steps
    }

    #[inline(always)]
    pub fn value(&self, number: i64) -> i64 {
        self.origin.wrapping_add(number.wrapping_mul(self.size))
    }

    /// How many steps `value` is above the least. If it is off the step, the result is more than `most_steps`.
    ///
    /// Multiplying by the inverse divides a multiple of the odd part exactly. It is one-to-one, so it sends all other
    /// numbers beyond the quotients. The rotation brings any low bit that is set to the top.
    #[inline(always)]
    fn steps(&self, value: i64) -> u64 {
        (value.wrapping_sub(self.least) as u64).wrapping_mul(self.inverse).rotate_right(self.twos)
    }

    /// The number of `value`, if it is on the step.
    #[inline(always)]
    pub fn number(&self, value: i64) -> Option<i64> {
        let steps = self.steps(value);
        (steps <= self.most_steps).then(|| self.least_number.wrapping_add_unsigned(steps))
    }

    /// Fills `numbers` with those of `values`, and returns whether each is on the step or missing.
    pub fn numbers(self, level: Level, values: &[i64], numbers: &mut [i64]) -> bool {
        vectorized!(level, {
            // A missing value is never on the step.
            let (step, mut off_step, mut missing) = (self, 0, 0);
            for (number, &value) in numbers.iter_mut().zip(values) {
                let steps = step.steps(value);
                off_step += u64::from(steps > step.most_steps);
                missing += u64::from(value == MISSING);
                *number =
                    if value == MISSING { MISSING } else { step.least_number.wrapping_add_unsigned(steps) };
            }
            off_step == missing
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_has_a_number_exactly_when_it_is_on_the_step() {
        let rng = &mut fastrand::Rng::with_seed(3);
        for _ in 0..20_000 {
            let size = ((rng.i64(0..) >> rng.u32(..63)) << rng.u32(..20) & i64::MAX).max(2);
            let step = Step::through(rng.i64(..), size);
            let on_step = step.value(rng.i64(..) / size);
            for near in [on_step, step.least, step.origin, i64::MIN, i64::MAX, rng.i64(..)] {
                for value in [-size, -1, 0, 1, size].map(|by| near.wrapping_add(by)) {
                    let above = i128::from(value) - i128::from(step.origin);
                    let exact =
                        (above % i128::from(size) == 0 && value != MISSING).then(|| above / i128::from(size));
                    assert_eq!(step.number(value).map(i128::from), exact, "{value} by {size}");
                    assert!(
                        step.number(value).is_none_or(|n| step.reaches(n) && super::super::is_ordinary(n))
                    );
                }
            }
        }
    }
}
