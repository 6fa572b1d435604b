//! Turning values into the head and the body of a block.

use super::block::{Block, for_each_marked, marks_of, patch, ranks_of};
use super::head::{Head, MARKS_BYTES, MOST_BODY_BYTES, PATCH_BYTES, RANKS_BYTES, Shape, line};
use super::plan::{Plan, Purpose};
use super::{BLOCK_LEN, MISSING};
use crate::code::fields::{self, PADDING};
use crate::level::{Level, vectorized};

/// Room in which one block after another is encoded.
pub(super) struct Encoder {
    level: Level,
    head: Head,
    body: [u8; MOST_BODY_BYTES + PADDING],
    codes: [u64; BLOCK_LEN],
}

impl Encoder {
    #[inline]
    pub fn new() -> Encoder {
        Encoder::on(Level::current())
    }

    #[inline]
    pub fn on(level: Level) -> Encoder {
        Encoder { level, head: Head::new(Shape::Flat, 0, 0, false, 1), body: [0; _], codes: [0; _] }
    }

    /// The block of `values`, which are from 1 to [`BLOCK_LEN`].
    pub fn encode(&mut self, values: &[i64], purpose: Purpose) -> Block<'_> {
        let plan = Plan::new(self.level, values, purpose);
        self.head = plan.head;
        vectorized!(self.level, self.fill_body(values, plan.parameter));
        Block { head: &self.head, page: &self.body }
    }

    #[inline(always)]
    fn fill_body(&mut self, values: &[i64], parameter: i64) {
        let (head, shape) = (self.head, self.head.shape());
        if shape.has_parameter() {
            self.body[shape.parameter_at()..shape.codes_at()].copy_from_slice(&parameter.to_le_bytes());
        }
        let (count, all_fit) = match shape {
            Shape::Flat => (values.len(), fill_codes(&head, values, |_| 0, &mut self.codes)),
            Shape::Sloped => {
                (values.len(), fill_codes(&head, values, |place| line(parameter, place), &mut self.codes))
            }
            Shape::Runs | Shape::Sparse => {
                let coded = &mut [0; BLOCK_LEN];
                let count = self.fill_marks(values, parameter, coded);
                (count, fill_codes(&head, &coded[..count], |_| 0, &mut self.codes))
            }
        };
        let padded = &mut self.codes[..count.next_multiple_of(8)];
        padded[count..].fill(0);
        let patches_at = shape.codes_at() + fields::bytes_for(head.width, count);
        if all_fit {
            return fields::pack(head.width, padded, &mut self.body[shape.codes_at()..]);
        }
        // A value that has no code is given code 0, and a patch.
        let mut flags = [0; BLOCK_LEN];
        let slope = if shape == Shape::Sloped { parameter } else { 0 };
        for (place, (flag, &value)) in flags.iter_mut().zip(values).enumerate() {
            let is_usual = (shape == Shape::Sparse) & (value == parameter);
            *flag = u8::from(!is_usual & !code_and_fit(&head, value, line(slope, place)).1);
        }
        fields::pack(head.width, padded, &mut self.body[shape.codes_at()..]);
        let patches = self.body[patches_at..].as_chunks_mut::<PATCH_BYTES>().0;
        for_each_marked(&marks_of(&flags), |place| {
            patches[usize::from(self.head.patch_count)] = patch(place, values[place]);
            self.head.count_patch(place);
        });
    }

    /// Writes the marks and the ranks. It fills `coded` with the values that get a code, and returns how many they are.
    #[inline(always)]
    fn fill_marks(&mut self, values: &[i64], usual: i64, coded: &mut [i64; BLOCK_LEN]) -> usize {
        let (mut flags, is_runs) = ([0; BLOCK_LEN], self.head.shape() == Shape::Runs);
        if is_runs {
            let pairs = values.iter().zip(&values[1..]);
            flags[1..]
                .iter_mut()
                .zip(pairs)
                .for_each(|(flag, (before, value))| *flag = u8::from(value != before));
        } else {
            flags.iter_mut().zip(values).for_each(|(flag, &value)| *flag = u8::from(value != usual));
        }
        let (marks, mut count) = (marks_of(&flags), usize::from(is_runs));
        self.body[..MARKS_BYTES].copy_from_slice(&marks);
        self.body[MARKS_BYTES..][..RANKS_BYTES].copy_from_slice(&ranks_of(&marks));
        coded[0] = values[0];
        for_each_marked(&marks, |place| {
            coded[count % BLOCK_LEN] = values[place];
            count += 1;
        });
        count
    }
}

/// As [`Head::code_of`], without a branch: the code and true, or else 0 and false.
#[inline(always)]
fn code_and_fit(head: &Head, value: i64, line: i64) -> (u64, bool) {
    let (code, mask) = (value.wrapping_sub(head.base).wrapping_sub(line) as u64, fields::mask(head.width));
    let is_missing = head.has_missing() & (value == MISSING);
    let is_ordinary = (code & !mask == 0) & !(head.has_missing() & (code == mask));
    (
        if is_missing {
            mask
        } else if is_ordinary {
            code
        } else {
            0
        },
        is_missing | is_ordinary,
    )
}

/// Fills `codes` with those of `values`, and returns whether every value has one.
#[inline(always)]
fn fill_codes(
    head: &Head,
    values: &[i64],
    line: impl Fn(usize) -> i64,
    codes: &mut [u64; BLOCK_LEN],
) -> bool {
    let mut misfits = 0;
    for (place, (out, &value)) in codes.iter_mut().zip(values).enumerate() {
        let (code, fits) = code_and_fit(head, value, line(place));
        *out = code;
        misfits += u64::from(!fits);
    }
    misfits == 0
}
