//! The distinct values of some blocks, so that a function of the values has to run only once for each.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{AT_ONCE, Blocked};
use crate::blocks::{BLOCK_LEN, MISSING, pieces};
use crate::code::blocks;
use crate::kernel::{self, Level};
use crate::level::vectorized;
use crate::scheme::Rule;
use crate::storage::Refusal;

/// The most integers that a table has places for, unless they are the positions in a dictionary. It is also
/// the most others that may occur.
const MOST: usize = 1 << 16;

/// The distinct values in a range of blocks, and the position of each integer's value among them. The methods take those
/// same blocks again.
pub(in crate::vec) struct Distinct {
    range: Range<usize>,
    least: i64,
    /// The positions for the integers from `least` on. One for the missing value follows, and last an unused place.
    near: Vec<u32>,
    /// The positions for all other integers.
    far: BTreeMap<i64, u32>,
    pub values: Vec<f64>,
}

impl Distinct {
    /// `None` if the integers do not lie close together.
    pub fn of(blocked: &Blocked, range: Range<usize>) -> Option<Distinct> {
        let numbers = range.start / BLOCK_LEN..range.end.div_ceil(BLOCK_LEN);
        let bounds =
            numbers.flat_map(|number| blocked.ints.bounds(number)).filter(|&int| Rule::is_ordinary(int));
        let [least, greatest] = bounds.fold(None, |all, int| {
            Some(all.map_or([int, int], |[least, greatest]: [i64; 2]| [least.min(int), greatest.max(int)]))
        })?;
        // Bounds need not occur, so those of a dictionary can reach past its entries.
        let ([least, greatest], most) = match blocked.rule.entries().len() as i64 {
            0 => ([least, greatest], MOST),
            count => ([least.max(0), greatest.min(count - 1)], MOST.max(range.len())),
        };
        let span = usize::try_from(greatest - least + 1).ok().filter(|&span| span <= most)?;
        let (mut is_seen, mut far) = (vec![false; (span + 2).next_power_of_two()], BTreeMap::new());
        let (ints, found) = (&mut [0; BLOCK_LEN], &mut [0; BLOCK_LEN]);
        for (block, places) in pieces(range.clone()) {
            let [low, high] = blocked.ints.bounds(block).map(|int| place(int, least, span) as usize);
            let has_no_new_missing = is_seen[span] || !blocked.ints.may_have_missing(block);
            // In a long column, most blocks can have only integers that have been seen.
            if has_no_new_missing
                && low <= high
                && high < span.min(low + 4 * BLOCK_LEN)
                && !kernel::contains(Level::current(), &is_seen[low..=high], |is_seen| !is_seen)
            {
                continue;
            }
            let ints = &mut ints[..places.len()];
            blocked.ints.decode_into(Level::current(), block * BLOCK_LEN + places.start, ints);
            let mask = is_seen.len() - 1;
            let is_seen = &mut is_seen[..=mask];
            find_places(ints, least, span, found)
                .iter()
                .for_each(|&place| is_seen[place as usize & mask] = true);
            if std::mem::take(&mut is_seen[span + 1]) {
                far.extend(
                    ints.iter().filter(|&&int| place(int, least, span) as usize > span).map(|&int| (int, 0)),
                );
                (far.len() <= MOST).then_some(())?;
            }
        }
        let (mut near, mut occurring) = (vec![0; span + 2], Vec::new());
        kernel::marked(&is_seen).for_each(|place| {
            near[place] = occurring.len() as u32;
            occurring.push(if place == span { MISSING } else { least + place as i64 });
        });
        for (&int, position) in &mut far {
            *position = occurring.len() as u32;
            occurring.push(int);
        }
        let mut values = vec![0.0; occurring.len()];
        kernel::from_ints(Level::current(), &blocked.rule, &occurring, &mut values);
        Some(Distinct { range, least, near, far, values })
    }

    /// Those of all the blocks, if they have a dictionary. Going by these spares the hashing of each value.
    pub fn of_entries(blocked: &Blocked) -> Option<Distinct> {
        (!blocked.rule.entries().is_empty()).then(|| Distinct::of(blocked, 0..blocked.ints.len()))?
    }

    pub fn place_count(&self) -> usize {
        self.range.len()
    }

    /// Fills `out` for the places from `start` on, each with the item that `table` has at the position of its value.
    pub fn look_up<T: Copy>(&self, from: &Blocked, start: usize, table: &[T], out: &mut [T]) {
        let (ints, found, span) = (&mut [0; BLOCK_LEN], &mut [0; BLOCK_LEN], self.near.len() - 2);
        for (out, start) in out.chunks_mut(BLOCK_LEN).zip((self.range.start + start..).step_by(BLOCK_LEN)) {
            from.ints.decode_into(Level::current(), start, &mut ints[..out.len()]);
            let (ints, near) = (&ints[..out.len()], &self.near[..=span]);
            let item = |place: u32, int: &i64| {
                table[*near.get(place as usize).unwrap_or_else(|| &self.far[int]) as usize]
            };
            if vectorized!(Level::current(), ints.iter().fold(true, |same, &int| same & (int == ints[0]))) {
                out.fill(item(place(ints[0], self.least, span), &ints[0]));
            } else {
                let places = find_places(ints, self.least, span, found);
                out.iter_mut().zip(places).zip(ints).for_each(|((out, &place), int)| *out = item(place, int));
            }
        }
    }

    /// Blocks in which each value has become the one at its position in `results`, or `None` if `rule` cannot hold those.
    pub fn translated(
        &self,
        from: &Blocked,
        mut rule: Rule,
        results: &[f64],
    ) -> Option<Result<Blocked, Refusal>> {
        let mut table = vec![0; results.len()];
        (kernel::to_ints(Level::current(), &mut rule, results, &mut table) == results.len()).then_some(())?;
        let (mut blocked, ints) = (Blocked::new(rule, self.place_count()), &mut [0; AT_ONCE]);
        let stored = blocks(0..self.place_count(), AT_ONCE).try_for_each(|piece| {
            self.look_up(from, piece.start, &table, &mut ints[..piece.len()]);
            blocked.ints.try_extend_from_slice(&ints[..piece.len()])
        });
        blocked.shrink();
        Some(stored.map(|()| blocked).map_err(|_| Refusal::for_values(self.place_count())))
    }
}

/// Where `int` is in a table for `span` integers from `least`. The missing one is at `span`, and any other after that.
#[inline(always)]
fn place(int: i64, least: i64, span: usize) -> u32 {
    let distance = int.wrapping_sub(least) as u64;
    let outside = span as u64 + u64::from(int != MISSING);
    std::hint::select_unpredictable(distance < span as u64, distance, outside) as u32
}

/// The [`place`] of each of `ints`, in the front of `room`.
fn find_places<'a>(ints: &[i64], least: i64, span: usize, room: &'a mut [u32; BLOCK_LEN]) -> &'a [u32] {
    let pairs = room.iter_mut().zip(ints);
    vectorized!(Level::current(), pairs.for_each(move |(found, &int)| *found = place(int, least, span)));
    &room[..ints.len()]
}
