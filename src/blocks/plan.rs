//! Choosing how to store one block. Each shape makes a bid, and the cheapest wins. Nothing here changes anything.

use super::block::{for_each_marked, marks_where};
use super::head::{ALIGNMENT, Head, MOST_PATCHES, PATCH_BYTES, SLOPE_LIMIT, Shape, line, low_line};
use super::window::{Demand, Extent, Number, SAMPLE_LEN, Window, sample_places, sorted};
use super::{BLOCK_LEN, MISSING};
use crate::code::fields;
use crate::level::{Level, vectorized};

/// The bytes, head included, that one block of `values` would take. They are at most [`BLOCK_LEN`].
///
/// Now and then the block takes a little less, because a value that was to be a patch turns out to have a code.
pub(crate) fn cost(level: Level, values: &[i64]) -> usize {
    if values.is_empty() {
        return 0;
    }
    size_of::<Head>() + Plan::new(level, values, Purpose::Keeping).bytes.next_multiple_of(ALIGNMENT)
}

/// Why a block is being encoded.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// To take the least memory.
    Keeping,
    /// Because single writes have filled it with patches. More will come, so a plan that has codes for them is favoured.
    Writing,
}

/// How to store a block.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// The head, without its patches.
    pub head: Head,
    /// The slope or the usual value, for the shapes that have one.
    pub parameter: i64,
    /// The length of the body.
    pub bytes: usize,
    /// What bids are compared by: the bytes, and something for being slower to read or to write.
    price: usize,
}

impl Plan {
    /// `values` are from 1 to [`BLOCK_LEN`].
    pub fn new(level: Level, values: &[i64], purpose: Purpose) -> Plan {
        let (below_least, greatest, missing) = vectorized!(level, {
            let (mut below_least, mut greatest, mut missing) = (i64::MAX, MISSING, 0);
            for &value in values {
                // Taking 1 from `MISSING` wraps around, which keeps it out of the minimum.
                below_least = below_least.min(value.wrapping_sub(1));
                greatest = greatest.max(value);
                missing += usize::from(value == MISSING);
            }
            (below_least, greatest, missing)
        });
        let least = below_least.wrapping_add(1);
        if least == greatest && (missing == 0 || missing == values.len()) {
            return Plan::constant(least, values.len(), 0, 0);
        }
        let all = Extent { count: values.len() - missing, least: 0, greatest: greatest.abs_diff(least) };
        // Below this span, the distances from any line that is tried fit in 32 bits too.
        if all.greatest < 1 << 29 {
            best::<u32>(level, values, least, all, purpose)
        } else {
            best::<u64>(level, values, least, all, purpose)
        }
    }

    /// A flat block with codes of no bits, in which every place has `value` or a patch.
    fn constant(value: i64, len: usize, patches: usize, patch_price: usize) -> Plan {
        let head = Head::new(Shape::Flat, if value == MISSING { 0 } else { value }, 0, value == MISSING, len);
        Plan { head, parameter: 0, bytes: patches * PATCH_BYTES, price: patches * patch_price }
    }

    fn or_cheaper(self, other: Option<Plan>) -> Plan {
        other.filter(|other| other.price < self.price).unwrap_or(self)
    }
}

/// The best plan for `values`. Less `least`, those that are not missing have the extent `all`.
fn best<N: Number>(level: Level, values: &[i64], least: i64, all: Extent, purpose: Purpose) -> Plan {
    let (numbers, floor) = (&mut [N::ZERO; BLOCK_LEN][..values.len()], N::cut(least as u64));
    let (pairs, above) =
        (numbers.iter_mut().zip(values), move |value: i64| N::cut(value as u64).wrapping_sub(floor));
    if all.count == values.len() {
        vectorized!(level, pairs.for_each(move |(number, &value)| *number = above(value)));
    } else {
        vectorized!(
            level,
            pairs.for_each(
                move |(number, &value)| *number = if value == MISSING { N::ABSENT } else { above(value) }
            )
        );
    }
    Survey { level, numbers, least, all, purpose }.best()
}

/// The values of a block as numbers above the least. They are not all the same.
struct Survey<'a, N> {
    level: Level,
    numbers: &'a [N],
    least: i64,
    all: Extent,
    purpose: Purpose,
}

impl<N: Number> Survey<'_, N> {
    fn best(&self) -> Plan {
        let demand = self.demand(self.numbers.len());
        let flat = demand.search(self.level, self.numbers, self.all);
        let best = self.plan(Shape::Flat, 0, demand, flat).or_cheaper(self.sloped());
        // No block with marks is this short, but a few values among missing ones may be cheaper still as patches.
        if best.price <= Shape::Runs.codes_at() && demand.missing == 0 {
            return best;
        }
        let best = best.or_cheaper(Some(self.runs(flat)));
        best.or_cheaper(self.sparse(best.price))
    }

    /// The demand of all the places, if they share `codes` codes.
    fn demand(&self, codes: usize) -> Demand {
        let patch_price = if self.purpose == Purpose::Writing { 2 * PATCH_BYTES } else { PATCH_BYTES + 1 };
        let places = self.numbers.len();
        Demand { codes, places, missing: places - self.all.count, patch_price }
    }

    /// The bytes that a shape must save to be chosen. Flat is quickest to read, and marks cannot be written in place.
    fn handicap(&self, shape: Shape) -> usize {
        match shape {
            Shape::Flat => 0,
            Shape::Runs | Shape::Sparse if self.purpose == Purpose::Writing => 64,
            _ => 8,
        }
    }

    fn plan(&self, shape: Shape, parameter: i64, demand: Demand, window: Window) -> Plan {
        let base = self.least.wrapping_add_unsigned(window.extent.least);
        Plan {
            head: Head::new(shape, base, window.width, window.has_missing, self.numbers.len()),
            parameter,
            bytes: shape.codes_at()
                + fields::bytes_for(window.width, demand.codes)
                + window.patches * PATCH_BYTES,
            price: shape.codes_at() + window.price + self.handicap(shape),
        }
    }

    fn sloped(&self) -> Option<Plan> {
        let (slope, height) = self.line_through_sample()?;
        // The line is lowered by half the range of `N`, so that the numbers below it do not wrap around.
        let floor = N::cut(height.wrapping_sub(N::ABSENT.into() / 2));
        let distances = &mut [N::ZERO; BLOCK_LEN][..self.numbers.len()];
        vectorized!(
            self.level,
            for (place, (distance, &number)) in
                (0..BLOCK_LEN as u32).zip(distances.iter_mut().zip(self.numbers))
            {
                let line = if size_of::<N>() == 4 {
                    low_line(slope, place).into()
                } else {
                    line(slope, place as usize) as u64
                };
                let above = number.wrapping_sub(floor).wrapping_sub(N::cut(line));
                *distance = if number == N::ABSENT { number } else { above };
            }
        );
        let (demand, all) = (self.demand(distances.len()), Extent::of(self.level, distances));
        // The count differs if a distance happens to be the number that stands for a missing value.
        (all.count == self.all.count).then(|| {
            let mut plan = self.plan(Shape::Sloped, slope, demand, demand.search(self.level, distances, all));
            plan.head.base = plan.head.base.wrapping_add_unsigned(height.wrapping_sub(N::ABSENT.into() / 2));
            plan
        })
    }

    /// The slope of a line that a sample lies close to, and its height at place 0. One far value does not move it.
    fn line_through_sample(&self) -> Option<(i64, u64)> {
        let mut places = sample_places(self.numbers.len());
        if self.all.count < self.numbers.len() {
            let is_present = |&place: &usize| self.numbers[place] != N::ABSENT;
            for place in &mut places {
                *place = (*place..self.numbers.len())
                    .take(16)
                    .chain((0..*place).rev().take(16))
                    .find(is_present)?;
            }
        }
        let sample = places.map(|place| self.numbers[place].into() as i64);
        let [a, b, c] = [(0, 7), (1, 8), (2, 6)].map(|(from, to)| {
            let run = (places[to] as f64 - places[from] as f64).max(1.0);
            sample[to].wrapping_sub(sample[from]) as f64 * 256.0 / run
        });
        let median = a.min(b).max(a.max(b).min(c));
        let slope = (median + 0.5_f64.copysign(median)) as i64;
        if slope == 0 || slope.unsigned_abs() >= SLOPE_LIMIT.min(self.all.greatest.saturating_mul(2)) {
            return None;
        }
        let heights =
            sorted(std::array::from_fn(|index| sample[index].wrapping_sub(line(slope, places[index]))));
        // The line is worth a pass if it rises by more than the sample strays from it.
        let spread = heights[SAMPLE_LEN - 2].abs_diff(heights[1]);
        (line(slope, self.numbers.len()).unsigned_abs() > spread)
            .then_some((slope, heights[SAMPLE_LEN / 2] as u64))
    }

    /// `flat` is the best window for a code at each place.
    fn runs(&self, flat: Window) -> Plan {
        let pairs = self.numbers.iter().zip(&self.numbers[1..]);
        let changes = vectorized!(self.level, pairs.fold(N::ZERO, |count, (a, b)| count + N::from(a != b)));
        let demand = self.demand(changes.into() as usize + 1);
        self.plan(Shape::Runs, 0, demand, demand.window(self.all).or_cheaper(demand.window(flat.extent)))
    }

    /// A plan that gives no code to the usual value, if one might cost less than `best_price`.
    fn sparse(&self, best_price: usize) -> Option<Plan> {
        let (len, (usual, usual_count)) = (self.numbers.len(), self.most_common());
        let value = if usual == N::ABSENT { MISSING } else { self.least.wrapping_add_unsigned(usual.into()) };
        let (others, whole) = (len - usual_count, self.demand(len));
        let as_patches =
            (others <= MOST_PATCHES).then(|| Plan::constant(value, len, others, whole.patch_price));
        let overhead = Shape::Sparse.codes_at() + self.handicap(Shape::Sparse);
        let spared = fields::bytes_for(fields::width_for(self.all.greatest) + 1, usual_count);
        if spared <= overhead || best_price <= overhead {
            return as_patches;
        }
        let (mut rest, mut count) = ([N::ZERO; BLOCK_LEN], 0);
        vectorized!(self.level, {
            for_each_marked(&marks_where(0, self.numbers.iter().map(|&number| number != usual)), |place| {
                rest[count % BLOCK_LEN] = self.numbers[place];
                count += 1;
            });
        });
        let all = Extent::of(self.level, &rest[..others]);
        let demand = Demand { codes: others, places: others, missing: others - all.count, ..whole };
        let window = (all.count > 0).then(|| demand.search(self.level, &rest[..others], all));
        Some(self.plan(Shape::Sparse, value, demand, window?).or_cheaper(as_patches))
    }

    /// The most common of the numbers that are likely to be usual, and its count. They are those of a missing value, of
    /// the least value, of zero, and the median of a sample.
    fn most_common(&self) -> (N, usize) {
        let median =
            sorted(sample_places(self.numbers.len()).map(|place| self.numbers[place]))[SAMPLE_LEN / 2];
        let zero = N::cut(self.least.min(0).unsigned_abs().min(self.all.greatest));
        let [medians, leasts, zeros] = vectorized!(self.level, {
            self.numbers.iter().fold([N::ZERO; 3], |[medians, leasts, zeros], &number| {
                [
                    medians + N::from(number == median),
                    leasts + N::from(number == N::ZERO),
                    zeros + N::from(number == zero),
                ]
            })
        });
        let missing = (N::ABSENT, self.numbers.len() - self.all.count);
        let counts = [(median, medians), (N::ZERO, leasts), (zero, zeros)]
            .map(|(number, count)| (number, count.into() as usize));
        counts.into_iter().fold(missing, |most, other| if other.1 > most.1 { other } else { most })
    }
}
