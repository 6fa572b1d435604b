//! Extremes, missing values and comparisons, worked out on the codes where that gives the same result.

use super::CompactSlice;
use crate::kernel::{self, Level, Test, Tester};

/// How [`CompactSlice::compare_into`] compares each value with a number.
///
/// The results are those of the operators: -0 equals 0, and a NaN on either side gives false, but true for `NotEqual`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `==`
    Equal,
    /// `!=`
    NotEqual,
    /// `>=`
    GreaterOrEqual,
    /// `>`
    Greater,
}

impl Comparison {
    fn with(self, number: f64) -> Test {
        const INFINITY: f64 = f64::INFINITY;
        let (low, high) = match self {
            Comparison::Less if number == -INFINITY => (INFINITY, -INFINITY),
            Comparison::Greater if number == INFINITY => (INFINITY, -INFINITY),
            Comparison::Less => (-INFINITY, number.next_down()),
            Comparison::LessOrEqual => (-INFINITY, number),
            Comparison::Equal | Comparison::NotEqual => (number, number),
            Comparison::GreaterOrEqual => (number, INFINITY),
            Comparison::Greater => (number.next_up(), INFINITY),
        };
        Test { low, high, inverted: self == Comparison::NotEqual }
    }
}

impl CompactSlice<'_> {
    /// The least value, or `None` if there is none but NaN. NaNs are skipped, and -0 is less than +0.
    ///
    /// ```
    /// use compact_vec::{NA, compact_vec};
    ///
    /// assert_eq!(compact_vec![2.5, NA, -1.0].view(..).min(), Some(-1.0));
    /// ```
    pub fn min(self) -> Option<f64> {
        self.with_source(|source| kernel::extreme(Level::current(), source, false))
    }

    /// The greatest value, by the rules of [`min`](Self::min).
    ///
    /// ```
    /// use compact_vec::{NA, compact_vec};
    ///
    /// assert_eq!(compact_vec![2.5, NA, -1.0].view(..).max(), Some(2.5));
    /// ```
    pub fn max(self) -> Option<f64> {
        self.with_source(|source| kernel::extreme(Level::current(), source, true))
    }

    /// How many values are NaN. [`NA`](crate::NA) is one.
    ///
    /// ```
    /// use compact_vec::{NA, compact_vec};
    ///
    /// assert_eq!(compact_vec![2.5, NA, f64::NAN].view(..).count_nan(), 2);
    /// ```
    pub fn count_nan(self) -> usize {
        self.with_source(|source| Tester::new(source, Test::IS_NAN).count(Level::current()))
    }

    /// The sum from left to right of the values that are not NaN. Like that of an empty slice, it is `-0.0` if there
    /// are none.
    ///
    /// ```
    /// use compact_vec::{NA, compact_vec};
    ///
    /// assert_eq!(compact_vec![2.5, NA, -1.0].view(..).sum_skip_nan(), 1.5);
    /// ```
    pub fn sum_skip_nan(self) -> f64 {
        self.with_source(|source| kernel::sum(Level::current(), source, true))
    }

    /// Sets `mask[i]` to whether `self[i]` is NaN.
    ///
    /// ```
    /// use compact_vec::{NA, compact_vec};
    ///
    /// let mut is_missing = [false; 2];
    /// compact_vec![2.5, NA].view(..).is_nan_into(&mut is_missing);
    /// assert_eq!(is_missing, [false, true]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the lengths differ, before anything is written.
    #[track_caller]
    pub fn is_nan_into(self, mask: &mut [bool]) {
        self.test_into(Test::IS_NAN, mask);
    }

    /// Sets `mask[i]` to the result of comparing `self[i]` with `number`.
    ///
    /// ```
    /// use compact_vec::{Comparison, NA, compact_vec};
    ///
    /// let (rain, day) = (compact_vec![0.0, 2.5, NA, 0.1], compact_vec![1.0, 2.0, 3.0, 4.0]);
    /// let mut is_wet = [false; 4];
    /// rain.view(..).compare_into(Comparison::Greater, 0.0, &mut is_wet);
    /// assert_eq!(day.view(..).filter(&is_wet), [2.0, 4.0]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the lengths differ, before anything is written.
    #[track_caller]
    pub fn compare_into(self, comparison: Comparison, number: f64, mask: &mut [bool]) {
        self.test_into(comparison.with(number), mask);
    }

    #[track_caller]
    fn test_into(self, test: Test, mask: &mut [bool]) {
        self.check_len(mask);
        self.with_source(|source| Tester::new(source, test).run(Level::current(), 0, mask));
    }
}
