//! What a code means. Nothing here owns a vector's storage or is unsafe.

mod any_kind;
mod codec;
mod kind;
mod literals;
mod paper;
mod reserved;
mod rule;
mod set;
#[cfg(test)]
mod tests;

use std::fmt;

pub(crate) use any_kind::AnyKind;
pub(crate) use codec::Codec;
pub(crate) use kind::{Dictionary, Kind, Scale, Scaled, Single};
pub(crate) use literals::Literals;
pub(crate) use paper::periodic::{Formula, Periodic};
pub(crate) use paper::table::{IndexBits, IndirectError};
pub use paper::{design::Design, error::DesignError, table::Table};
pub(crate) use paper::{mixed::Mixed, tabled::Tabled, top_half};
use paper::{registry, w_to_z};
pub use reserved::NA;
pub(crate) use reserved::{ALL_SPECIALS, Reserved, SPECIALS, SpecialSet, ZERO, special_index, special_ref};
pub(crate) use rule::{Numbering, Rule, single_key, single_value};
pub use set::SchemeSet;

/// One way to store a set of doubles as codes.
///
/// In a *top-half* scheme the code is the upper 32 bits of the double, and the scheme supplies the rest.
/// [`A`](Self::A) to [`F`](Self::F) and [`W`](Self::W) to [`Z`](Self::Z) are those of Neal's paper. A *wide*
/// scheme, [`scaled`](Self::scaled) or [`SINGLE`](Self::SINGLE), has codes of its own, and is used when no
/// top-half scheme fits. [`Design`] makes further top-half schemes. All of those take 4 bytes. The two *narrow*
/// schemes, [`SCALED_WITH_BASE`](Self::SCALED_WITH_BASE) and [`DICTIONARY`](Self::DICTIONARY), are fitted to each
/// vector and may take less.
///
/// Each scheme holds the forms listed with either sign, and the special values: zeros, infinities, the default
/// NaNs and R's [`NA`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scheme(u8);

// The byte in a `Scheme` is its rank: a vector takes the lowest that fits. It is also the scheme's bit in a
// `SchemeSet`. Ranks may change between releases, as stored vectors use other numbers (`vec/stored/numbers.rs`).
const FIRST_DESIGNED: u8 = 8;
const FIRST_PAPER_TABLE: u8 = 40;
const FIRST_SCALED: u8 = 44;
const LAST_SCALED: u8 = FIRST_SCALED + Scaled::MAX_DECIMALS;

/// What the rank of a scheme stands for. A number is the position of the scheme among those of its name.
enum Rank {
    Periodic(usize),
    Mixed,
    Designed(usize),
    PaperTable(usize),
    Scaled(usize),
    Single,
    /// Its constants are fitted to each vector.
    Narrow,
}

impl Scheme {
    /// Doubles whose low half is zero, such as the whole numbers up to 2²¹.
    pub const WHOLE: Scheme = Scheme(0);
    /// `ddddd.d`
    pub const A: Scheme = Scheme(1);
    /// `dddd.dd`
    pub const B: Scheme = Scheme(2);
    /// `dddd.` and `ddd.ddd`
    pub const C: Scheme = Scheme(3);
    /// `ddd.d` and `dd.dddd`
    pub const D: Scheme = Scheme(4);
    /// `dd.dd` and `d.ddddd`
    pub const E: Scheme = Scheme(5);
    /// `dd.`, `d.ddd` and `.dddddd`
    pub const F: Scheme = Scheme(6);
    /// Six digits, up to four of them after the point: the forms of [`W`](Self::W), without its table.
    pub const MIXED: Scheme = Scheme(7);
    /// `ddddd0.`, and six digits with one to four after the point.
    pub const W: Scheme = Scheme(FIRST_PAPER_TABLE);
    /// Six digits with up to four after the point, and two digits at magnitudes from 10⁻¹¹ to 10⁸.
    pub const X: Scheme = Scheme(FIRST_PAPER_TABLE + 1);
    /// Six digits with up to five after the point, and three digits at magnitudes down to 10⁻¹².
    pub const Y: Scheme = Scheme(FIRST_PAPER_TABLE + 2);
    /// Six digits with the point anywhere, and two or three digits at magnitudes from 10⁻¹² to 10⁸.
    pub const Z: Scheme = Scheme(FIRST_PAPER_TABLE + 3);
    /// The wide scheme of doubles that are exactly an `f32`.
    pub const SINGLE: Scheme = Scheme(LAST_SCALED + 1);
    /// `(base + code) / 10^k` in up to 4 bytes, with the base and `k` fitted to the values: years, counts,
    /// prices, timestamps.
    pub const SCALED_WITH_BASE: Scheme = Scheme(Scheme::SINGLE.0 + 1);
    /// Codes that index a list of the vector's distinct values, which may be any doubles.
    pub const DICTIONARY: Scheme = Scheme(Scheme::SINGLE.0 + 2);

    /// The wide scheme of `n / 10^decimals` for whole `|n|` up to two billion, or `None` past 18 decimals.
    ///
    /// ```
    /// use compact_vec::{Scheme, compact_vec};
    ///
    /// assert_eq!(compact_vec![1_234_567.89, 0.01].scheme(), Scheme::scaled(2));
    /// assert_eq!(Scheme::scaled(19), None);
    /// ```
    pub const fn scaled(decimals: u8) -> Option<Scheme> {
        if decimals <= Scaled::MAX_DECIMALS { Some(Scheme(FIRST_SCALED + decimals)) } else { None }
    }

    #[inline]
    fn rank(self) -> Rank {
        let from = |first: u8| usize::from(self.0 - first);
        match self {
            Scheme::MIXED => Rank::Mixed,
            Scheme::SINGLE => Rank::Single,
            Scheme::SCALED_WITH_BASE | Scheme::DICTIONARY => Rank::Narrow,
            Scheme(0..Periodic::COUNT) => Rank::Periodic(from(0)),
            Scheme(FIRST_DESIGNED..FIRST_PAPER_TABLE) => Rank::Designed(from(FIRST_DESIGNED)),
            Scheme(FIRST_PAPER_TABLE..FIRST_SCALED) => Rank::PaperTable(from(FIRST_PAPER_TABLE)),
            Scheme(FIRST_SCALED..=LAST_SCALED) => Rank::Scaled(from(FIRST_SCALED)),
            Scheme(_) => unreachable!("a new scheme needs a rank of its own"),
        }
    }

    /// The scheme's kind. For W to Z the first call builds the table. A narrow scheme has none of its own.
    #[inline]
    pub(crate) fn kind(self) -> AnyKind {
        match self.rank() {
            Rank::Periodic(decimals) => AnyKind::Periodic(Periodic::new(decimals as u8)),
            Rank::Mixed => AnyKind::Mixed(Mixed),
            Rank::Designed(slot) => AnyKind::Tabled(Tabled::new(self, registry::table(slot))),
            Rank::PaperTable(which) => AnyKind::Tabled(Tabled::new(self, w_to_z::table(which))),
            Rank::Scaled(decimals) => AnyKind::Scaled(Scaled::without_base(decimals as u8)),
            Rank::Single => AnyKind::Single(Single),
            Rank::Narrow => AnyKind::Unset,
        }
    }

    /// False only if the scheme cannot hold `value`. It builds no table, so ask this first.
    #[inline]
    pub(crate) fn may_hold(self, value: f64) -> bool {
        match self.rank() {
            Rank::PaperTable(_) => w_to_z::may_hold(value) || special_index(value).is_some(),
            _ => self.kind().holds(value),
        }
    }

    /// Whether the scheme is a [`Table`] that was registered, and not one that is built in.
    pub(crate) fn is_designed(self) -> bool {
        matches!(self.rank(), Rank::Designed(_))
    }

    /// Whether decoding looks each value up in a table, which is several times slower than computing it.
    pub(crate) fn has_table(self) -> bool {
        matches!(self.rank(), Rank::Designed(_) | Rank::PaperTable(_))
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.rank() {
            Rank::Periodic(decimals) => f.pad(["whole", "A", "B", "C", "D", "E", "F"][decimals]),
            Rank::Mixed => f.pad("mixed"),
            Rank::Designed(slot) => f.pad(&format!("designed({slot})")),
            Rank::PaperTable(which) => f.pad(["W", "X", "Y", "Z"][which]),
            Rank::Scaled(decimals) => f.pad(&format!("scaled({decimals})")),
            Rank::Single => f.pad("single"),
            Rank::Narrow if *self == Scheme::DICTIONARY => f.pad("dictionary"),
            Rank::Narrow => f.pad("scaled+base"),
        }
    }
}

impl fmt::Debug for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
