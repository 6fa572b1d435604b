//! The planner of the narrow schemes. It fits the codes to the values, so that they take the least memory.

mod choice;
mod digits;
mod distinct;
mod few;
mod guess;
mod last_resort;
mod request;
mod scaled;
mod search;
mod shortcut;
mod window;

pub(super) use choice::first;
pub(super) use distinct::by_hashing;
pub(super) use few::few;
pub(super) use guess::seem_to_need_entries;
pub(in crate::vec) use request::MOST_IN_VIEW;
use request::{Request, cost, price_of_speed};
pub(in crate::vec) use shortcut::Shortcut;

use super::ledger::{COST_OF_STARTING_A_PASS, Ledger};
use super::limits::FIRST_LITERALS;
use super::planner::{Change, Planner, Standing, Survey};
use crate::code::Width;
use crate::kernel::Source;
use crate::scheme::Codec;
use crate::vec::options::Options;

/// The list grows unchecked only to one literal for this many values, which is a quarter of a byte
/// a value. Past that, other codes may be cheaper.
const VALUES_FOR_AN_UNCHECKED_LITERAL: usize = 64;

/// A shorter vector has its codes chosen again at its first outlier, as even a small table would be
/// much of its size.
const SHORTEST_WITH_UNCHECKED_LITERALS: usize = 1024;

/// A vector whose literals are being overwritten gets room for one more for each this many elements of a pass. The writes
/// that fill the room then pay for the pass that empties it.
const PASS_FOR_A_SPARE_LITERAL: usize = 32;

/// Dropping dead literals is enough only if there was one for this many live ones. With fewer, the
/// live ones are what filled the table, and another codec may suit them better.
const LIVE_FOR_EACH_DEAD: usize = 3;

pub(super) struct Fitted;

impl Planner for Fitted {
    fn for_misfit(&self, survey: &Survey<'_>, options: Options, least_width: Width) -> Option<Change> {
        let request = Request {
            stored: survey.kept(),
            incoming: survey.incoming,
            len: survey.len,
            options,
            least_width,
        };
        choice::smallest(&request).map(Change::Recode)
    }

    fn best(&self, stored: Source<'_>, options: Options) -> Option<Codec> {
        let (len, stored) = (stored.len(), [stored, Source::Values(&[])]);
        choice::smallest(&Request { stored, incoming: &[], len, options, least_width: Width::B1 })
    }

    fn is_gain(&self, new: &Codec, in_use: &Codec, len: usize) -> bool {
        let cost = |codec: &Codec| cost(len, codec.width(), codec.literals().len());
        let is_faster = !new.has_ordinary_codes() && !in_use.outliers().is_empty();
        cost(new) < cost(in_use) + if is_faster { price_of_speed(len) } else { 0 }
    }

    fn may_repeat_passes(&self, _: &Codec) -> bool {
        true
    }

    fn is_enough_to_drop(&self, dead: usize, live: usize) -> bool {
        LIVE_FOR_EACH_DEAD * dead >= live
    }

    fn usual_literal_limit(&self, codec: &Codec, options: Options, len: usize) -> usize {
        let may_have_literals = options.outliers || !codec.has_ordinary_codes();
        if may_have_literals && len >= SHORTEST_WITH_UNCHECKED_LITERALS {
            len / VALUES_FOR_AN_UNCHECKED_LITERAL
        } else {
            0
        }
    }

    fn literal_room(
        &self,
        codec: &Codec,
        options: Options,
        len: usize,
        has_turnover: bool,
    ) -> Option<[usize; 2]> {
        let live = Some(codec.literals().len()).filter(|&live| live > 0)?;
        let for_passes = (len + COST_OF_STARTING_A_PASS) / PASS_FOR_A_SPARE_LITERAL;
        // A small table may double, so that one which keeps growing is looked at only now and then.
        let for_growth = live.clamp(4, for_passes.max(FIRST_LITERALS));
        let spare = self.usual_literal_limit(codec, options, len).max(for_growth);
        // With turnover the room will soon be used, and growing into it bit by bit would rebuild the index each time.
        Some(if has_turnover { [live + spare.max(for_passes), live] } else { [live + spare, 0] })
    }

    /// Literals at the front can rule out codes that would do for the whole, and a dictionary pays only from some length on.
    fn may_improve(&self, standing: Standing, _: Options, ledger: Ledger, expected: usize) -> bool {
        let was_too_short = standing.len > expected && standing.bits > 8;
        standing.is_expanded() || ledger.was_refitted() || standing.outliers > 0 || was_too_short
    }
}
