//! Checking a guess of the decimals against every value, and finding the scaled codes that would hold them.

use super::guess::{NO_RANGE, most_decimals, widened};
use super::request::MOST_IN_VIEW;
use super::window::Window;
use crate::code::RUN;
use crate::kernel::{DigitFinder, Level, Source};
use crate::scheme::{Literals, SPECIALS, Scale, Scaled, SpecialSet, special_index};
use crate::vec::plan::sample::{SPARE_SLOTS, decimals_of, sample, total_len};

/// How far from the pivot digits may be. That leaves some 32-bit codes over, for special values and outliers.
const REACH: i64 = 127 << 24;

/// What one pass has found out about some values, at one number of decimals.
pub(super) struct DigitScan {
    pub finder: DigitFinder,
    /// The offset of each value, or none if they are more than [`MOST_IN_VIEW`].
    pub offsets: Vec<i32>,
    /// The special values that have no offset.
    specials: SpecialSet,
    /// The other values that have no offset, each once.
    misfits: Option<Box<Literals>>,
    /// False if the pass gave up, as there were too many misfits.
    pub is_whole: bool,
}

impl DigitScan {
    /// A finder for digits at `decimals` within [`REACH`] of the middle of `range`, which has values.
    ///
    /// If zero is far outside that range, as it is among years, the finder gives it no offset. It is then a special value,
    /// which the codes can hold without reaching all the way to it.
    #[inline]
    pub fn finder_around([least, most]: [f64; 2], decimals: u8) -> DigitFinder {
        let furthest = (Scaled::most_digits(decimals) - (1 << 31)) as i64;
        let pivot =
            (((least / 2.0 + most / 2.0) * Scale::power(decimals)) as i64).clamp(-furthest, furthest) & !1;
        let [low, high] = [-REACH, REACH];
        // A zero that is only one step from the range takes one code either way, and is quicker as an ordinary value.
        let far = (most - least).max(1.5 / Scale::power(decimals));
        let bounds = match pivot {
            1.. if least > far => [low.max(1 - pivot), high],
            ..=-1 if most < -far => [low, high.min(-1 - pivot)],
            _ => [low, high],
        };
        DigitFinder::new(decimals, pivot, bounds.map(|bound| bound as i32))
    }

    /// Scans `parts`, and gives up at more than `most_misfits` distinct ones.
    #[inline]
    pub fn of(parts: &[Source<'_>], mut finder: DigitFinder, most_misfits: usize) -> DigitScan {
        let (mut specials, mut misfits) = (0, None);
        let mut note = |value: f64| {
            if let Some(position) = special_index(value) {
                specials |= 1 << position;
                return true;
            }
            let new_table = || Box::new(Literals::with_spare_slots(most_misfits, SPARE_SLOTS));
            misfits.get_or_insert_with(new_table).intern(value).is_some()
        };
        let (level, keeps_offsets) = (Level::current(), total_len(parts) <= MOST_IN_VIEW);
        let (mut offsets, mut start) = (vec![0; if keeps_offsets { total_len(parts) } else { RUN }], 0);
        let mut take_in = |values: &[f64]| {
            let places = &mut offsets[start..start + values.len()];
            start += if keeps_offsets { values.len() } else { 0 };
            finder.find(level, values, places, &mut note)
        };
        let is_whole =
            parts.iter().filter(|part| part.len() > 0).all(|part| part.all_runs(level, &mut take_in));
        offsets.truncate(start);
        DigitScan { finder, offsets, specials, misfits, is_whole }
    }

    #[inline]
    pub fn misfits(&self) -> &[f64] {
        self.misfits.as_deref().map_or(&[], Literals::values)
    }

    /// The least and the greatest digits of the values that fit.
    #[inline]
    fn ends(&self) -> Option<[i64; 2]> {
        let [least, most] = self.finder.ends;
        (least <= most).then(|| [self.finder.pivot + i64::from(least), self.finder.pivot + i64::from(most)])
    }

    /// The same as values. Without any, the first is the greater.
    fn range(&self) -> [f64; 2] {
        let value = |digits: i64| digits as f64 / Scale::power(self.finder.decimals);
        self.ends().map_or(NO_RANGE, |ends| ends.map(value))
    }

    /// Each misfit that other scaled codes could hold along with the values that fit, with the fewest decimals that it needs.
    /// It has more decimals than the scan had, or was too far from the pivot.
    fn near_misfits(&self) -> impl Iterator<Item = (u8, f64)> {
        let (range, most) = (self.range(), most_decimals(self.range()));
        self.misfits().iter().filter_map(move |&value| {
            let (needed, [least, greatest]) =
                (decimals_of(value, self.finder.decimals, most)?, widened(range, value));
            ((greatest - least) * Scale::power(needed) < (1u64 << 32) as f64).then_some((needed, value))
        })
    }

    /// A finder that would hold most of the misfits of this scan of `parts`, if another scan is worth making.
    pub fn better_finder(&self, parts: &[Source<'_>]) -> Option<DigitFinder> {
        let (decimals, span) = (self.finder.decimals, self.window().span());
        let is_most = |count: usize| 2 * count > self.misfits().len();
        let most_have = |decimals: u8| {
            is_most(self.misfits().iter().filter(|&&value| Scaled::digits(value, decimals).is_some()).count())
        };
        // The digits may span more than 32 bits. The codes may then reach enough of them from another place.
        if span > 1 << 30 && !self.is_whole && most_have(decimals) {
            let moved = DigitScan::finder_around(fullest_range(sample(parts, 512), decimals), decimals);
            if moved.pivot != self.finder.pivot {
                return Some(moved);
            }
        }
        // Or they may reach them all with one decimal less.
        if span > 1 << 31 && decimals > 0 && most_have(decimals - 1) {
            return Some(DigitScan::finder_around(self.range(), decimals - 1));
        }
        // The guess may have missed the values with the most decimals, or those at one end.
        let near: Vec<(u8, f64)> = (!self.is_whole).then(|| self.near_misfits().collect())?;
        let decimals = near.iter().map(|&(needed, _)| needed).max().filter(|_| is_most(near.len()))?;
        let range = near.iter().fold(self.range(), |range, &(_, value)| widened(range, value));
        Some(DigitScan::finder_around(range, decimals))
    }

    /// The window of the values that fit, in which all misfits are outliers.
    #[inline]
    pub fn window(&self) -> Window {
        let [first, last] = self.ends().unwrap_or([0, 0]);
        Window {
            decimals: self.finder.decimals,
            first,
            last,
            specials: self.specials,
            outliers: self.misfits().len(),
        }
    }

    /// For each number of decimals that some near misfits need, the window that takes those in. No pass is needed, as a value
    /// that is exact at some number of decimals is exact at more.
    pub fn wider_windows(&self) -> Vec<Window> {
        let mut near: Vec<(u8, f64)> = self.near_misfits().collect();
        near.sort_unstable_by_key(|&(decimals, _)| decimals);
        let (mut range, mut outliers) = (self.range(), self.misfits().len());
        let window = |alike: &[(u8, f64)]| {
            let decimals = alike[0].0;
            range = alike.iter().fold(range, |range, &(_, value)| widened(range, value));
            outliers -= alike.len();
            let [first, last] = range.map(|end| Scaled::digits(end, decimals));
            Some(Window { decimals, first: first?, last: last?, specials: self.specials, outliers })
        };
        near.chunk_by(|a, b| a.0 == b.0).filter_map(window).collect()
    }

    /// Whether any value has [`DigitFinder::OTHER`] for its offset.
    #[inline]
    pub fn has_others(&self) -> bool {
        let specials = self.specials;
        self.misfits.is_some() || specials & specials.wrapping_sub(1) != 0
    }

    /// The values that have no offset, each once.
    pub fn left_out(&self) -> impl Iterator<Item = f64> {
        let specials = self.specials;
        let occur =
            SPECIALS.into_iter().enumerate().filter(move |(position, _)| specials >> position & 1 == 1);
        occur.map(|(_, bits)| f64::from_bits(bits)).chain(self.misfits().iter().copied())
    }
}

/// The range that has the most of `values`, of those that a scan at `decimals` can reach across.
pub(super) fn fullest_range(mut values: Vec<f64>, decimals: u8) -> [f64; 2] {
    values.retain(|value| value.is_finite());
    values.sort_unstable_by(f64::total_cmp);
    let length = 2.0 * REACH as f64 / Scale::power(decimals);
    let run_from = |start: usize| start..values.partition_point(|&value| value <= values[start] + length);
    let fullest = (0..values.len()).map(run_from).max_by_key(|run| run.len());
    fullest.map_or(NO_RANGE, |run| [values[run.start], values[run.end - 1]])
}
