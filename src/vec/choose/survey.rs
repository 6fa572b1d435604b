//! Checking a guess of the decimals against every value, and finding the scaled codes that would hold them.

use super::guess::{NO_RANGE, decimals_of, most_decimals, widened};
use super::window::Window;
use crate::kernel::{DigitRange, Level, Source};
use crate::scheme::{Literals, Scale, Scaled, SpecialSet, special_index};

/// The slots that the table of misfits may have beyond need, to be quicker while it is small.
const SPARE_SLOTS: usize = 4096;

/// What one pass has found out about some values, at one number of decimals.
pub(super) struct Survey {
    pub decimals: u8,
    /// The least and the greatest digits of the values that fit, leaving out zero. Without any, the first is the greater.
    digits: [f64; 2],
    /// The special values that occur, with zero among them.
    specials: SpecialSet,
    /// The other values, each once.
    misfits: Option<Literals>,
    /// False if the pass gave up, as there were too many misfits.
    pub is_whole: bool,
}

impl Survey {
    /// The bounds that let any digits fit.
    pub fn no_bounds(decimals: u8) -> [f64; 2] {
        [-1.0, 1.0].map(|sign| sign * Scaled::most_digits(decimals) as f64)
    }

    /// Surveys `parts`. A value fits if it is exact at `decimals`, with digits within `bounds`. `sample` has some of the
    /// values; the special ones among them are then passed over at full speed.
    pub fn of(
        parts: &[Source<'_>],
        sample: &[f64],
        decimals: u8,
        bounds: [f64; 2],
        most_misfits: usize,
    ) -> Survey {
        let mut survey = Survey { decimals, digits: NO_RANGE, specials: 0, misfits: None, is_whole: true };
        let mut range = DigitRange::new(decimals, bounds);
        for (value, position) in sample.iter().filter_map(|&value| Some((value, special_index(value)?))) {
            survey.specials |= 1 << position;
            range.pass_over(value);
        }
        let mut note = |value: f64| {
            if let Some(position) = special_index(value) {
                survey.specials |= 1 << position;
                return true;
            }
            let new_table = || Literals::with_spare_slots(most_misfits, SPARE_SLOTS);
            survey.misfits.get_or_insert_with(new_table).intern(value).is_some()
        };
        let (level, mut parts) = (Level::current(), parts.iter().filter(|part| part.len() > 0));
        survey.is_whole =
            parts.all(|part| part.all_runs(level, &mut |values| range.take_in(level, values, &mut note)));
        survey.digits = range.ends();
        survey
    }

    pub fn misfits(&self) -> &[f64] {
        self.misfits.as_ref().map_or(&[], Literals::values)
    }

    /// The least and the greatest of the values that fit.
    fn range(&self) -> [f64; 2] {
        self.digits.map(|digits| digits / Scale::power(self.decimals))
    }

    /// Each misfit that would fit at more decimals, with the fewest that it needs.
    pub fn finer_misfits(&self) -> impl Iterator<Item = (u8, f64)> {
        let (range, most) =
            (self.range(), if self.misfits.is_some() { most_decimals(self.range()) } else { 0 });
        self.misfits().iter().filter_map(move |&value| {
            let needed = decimals_of(value, self.decimals, most)?;
            (needed > self.decimals && needed <= most_decimals(widened(range, value)))
                .then_some((needed, value))
        })
    }

    /// The window of the values that fit, in which all misfits are outliers and zero is a special value.
    #[inline]
    pub fn window(&self) -> Window {
        let [first, last] =
            if self.digits[0] <= self.digits[1] { self.digits.map(|end| end as i64) } else { [0, 0] };
        Window {
            decimals: self.decimals,
            first,
            last,
            specials: self.specials,
            outliers: self.misfits().len(),
        }
    }

    /// For each number of decimals that some misfits need, the window that takes those in. No pass is needed, as a value
    /// that is exact at some number of decimals is exact at more.
    pub fn finer_windows(&self) -> Vec<Window> {
        let mut finer: Vec<(u8, f64)> = self.finer_misfits().collect();
        finer.sort_unstable_by_key(|&(decimals, _)| decimals);
        let (mut range, mut outliers) = (self.range(), self.misfits().len());
        let window = |alike: &[(u8, f64)]| {
            let decimals = alike[0].0;
            range = alike.iter().fold(range, |range, &(_, value)| widened(range, value));
            outliers -= alike.len();
            let [first, last] = range.map(|end| Scaled::digits(end, decimals));
            Some(Window { decimals, first: first?, last: last?, specials: self.specials, outliers })
        };
        finer.chunk_by(|a, b| a.0 == b.0).filter_map(window).collect()
    }
}
