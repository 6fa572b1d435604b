//! Finding the values that lie in a range.

use super::Column;
use crate::blocks::{BLOCK_LEN, RangeTest, pieces};
use crate::level::{Aligned, Level, vectorized};

impl Column {
    /// Fills `out` with whether each value from `start` on is from `low` to `high`, which are values of the column's type and in
    /// order. `wraps` says that the type is `u64`, so that the negative values stand for the upper half of its range.
    pub fn within_into(&self, start: usize, [low, high]: [i128; 2], wraps: bool, mut out: &mut [bool]) {
        let (level, start) = (Level::current(), self.skipped + start);
        let is_within = move |value: i64| value.wrapping_sub(low as i64) as u64 <= (high - low) as u64;
        let [origin, step] = self.mapping.line_over([0, 0]).unwrap_or([0, 1]).map(i128::from);
        let numbers = [(low - origin + step - 1).div_euclid(step), (high - origin).div_euclid(step)];
        let test = &RangeTest {
            within: if numbers[0] > i64::MAX.into() {
                [1, 0]
            } else {
                numbers.map(|end| end.min(i64::MAX.into()) as i64)
            },
            inverted: false,
            passes: |number| is_within(self.mapping.value(number)),
        };
        let (offsets, values) = (&mut Aligned([0; BLOCK_LEN]).0, &mut Aligned([0; BLOCK_LEN]).0);
        for (block, places) in pieces(start..start + out.len()) {
            let out = out.split_off_mut(..places.len()).expect("the pieces are as long as `out`");
            let bounds = self.blocks.bounds(block);
            let is_on_line = self.mapping.line_over(bounds).is_some() && !(wraps && bounds[0] < 0);
            if !(is_on_line
                && self.blocks.test_block(level, (block, places.clone()), bounds, test, offsets, out))
            {
                let pairs = out.iter_mut().zip(self.decode_piece(block, places, values));
                vectorized!(level, pairs.for_each(move |(result, &value)| *result = is_within(value)));
            }
        }
    }
}
