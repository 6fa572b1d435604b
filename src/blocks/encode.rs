//! Turning values into the head and the body of a block.

use super::block::{Block, for_each_marked, marks_where, patch, ranks_of};
use super::head::{Head, MARKS_BYTES, MOST_BODY_BYTES, RANKS_BYTES, Shape};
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
        // A block of one value has no body.
        if plan.bytes > 0 {
            vectorized!(self.level, self.fill_body(values, plan.parameter));
        }
        Block { head: &self.head, page: &self.body }
    }

    #[inline(always)]
    fn fill_body(&mut self, values: &[i64], parameter: i64) {
        let (head, shape) = (self.head, self.head.shape());
        let (codes, mask) = (&mut self.codes, fields::mask(head.width));
        let all_bits = match (shape == Shape::Sloped, head.has_missing()) {
            (false, false) => fill_codes::<false>(&head, values, 0, codes),
            (false, true) => fill_codes::<true>(&head, values, 0, codes),
            (true, false) => fill_codes::<false>(&head, values, parameter, codes),
            (true, true) => fill_codes::<true>(&head, values, parameter, codes),
        };
        let marks = match shape {
            Shape::Flat | Shape::Sloped => [u8::MAX; MARKS_BYTES],
            Shape::Runs => {
                marks_where(1, values.iter().zip(&values[1..]).map(|(before, value)| value != before))
            }
            Shape::Sparse => marks_where(0, values.iter().map(|&value| value != parameter)),
        };
        // A value that has no code is given code 0 and a patch, unless it is the usual value.
        let mut patched = [0; MARKS_BYTES];
        if all_bits > mask {
            patched = marks_where(0, codes[..values.len()].iter().map(|&code| code & !mask != 0));
            if shape == Shape::Sparse {
                patched = std::array::from_fn(|index| patched[index] & marks[index]);
            }
            for_each_marked(&patched, |place| codes[place] = 0);
        }
        let mut count = values.len();
        if shape.has_marks() {
            self.body[..MARKS_BYTES].copy_from_slice(&marks);
            self.body[MARKS_BYTES..][..RANKS_BYTES].copy_from_slice(&ranks_of(&marks));
            count = usize::from(shape == Shape::Runs);
            for_each_marked(&marks, |place| {
                codes[count % BLOCK_LEN] = codes[place];
                count += 1;
            });
        }
        if shape.has_parameter() {
            self.body[shape.parameter_at()..][..8].copy_from_slice(&parameter.to_le_bytes());
        }
        let padded = &mut codes[..count.next_multiple_of(8)];
        padded[count..].fill(0);
        fields::pack(head.width, padded, &mut self.body[shape.codes_at()..]);
        let patches = &mut self.body[shape.codes_at() + fields::bytes_for(head.width, count)..];
        for_each_marked(&patched, |place| {
            patches.as_chunks_mut().0[usize::from(self.head.patch_count)] = patch(place, values[place]);
            self.head.count_patch(place);
        });
    }
}

/// Fills `codes` with those of `values` above a line of `slope`, and returns all their bits together. A value that has
/// no code gets a number with too many bits. No number has too many for a width of 64, but no plan has patches then.
#[inline(always)]
fn fill_codes<const HAS_MISSING: bool>(
    head: &Head,
    values: &[i64],
    slope: i64,
    codes: &mut [u64; BLOCK_LEN],
) -> u64 {
    // AVX2 cannot shift a signed 64-bit number, so the line is raised until it is never negative.
    const RAISED: u64 = 1 << 63;
    let (floor, mask) = ((head.base as u64).wrapping_sub(RAISED >> 8), fields::mask(head.width));
    let (mut all_bits, mut line) = (0, RAISED);
    for (code, &value) in codes.iter_mut().zip(values) {
        *code = (value as u64).wrapping_sub(floor).wrapping_sub(line >> 8);
        if HAS_MISSING {
            let ordinary = if *code == mask { u64::MAX } else { *code };
            *code = if value == MISSING { mask } else { ordinary };
        }
        all_bits |= *code;
        line = line.wrapping_add_signed(slope);
    }
    all_bits
}
