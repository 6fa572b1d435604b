//! Writing the codes of the values that a codec was chosen for, from what the search found out about each.

use super::digits::DigitScan;
use super::distinct::DigitTable;
use crate::code::{Code, CodesMut, on_unpacked};
use crate::kernel::{self, DigitFinder, Level};
use crate::scheme::{AnyKind, Codec, Kind, Scaled};

/// What the search knows of each value, if that spares checking it or looking it up again.
pub(in crate::vec) struct Shortcut(pub(super) Known);

pub(super) enum Known {
    Nothing,
    /// The codec is a dictionary, and these are the codes.
    Positions(Vec<i16>),
    /// The codec is scaled codes at the scan's decimals, or a dictionary that begins with what its table found.
    Digits(DigitScan),
}

impl Shortcut {
    /// The shortcut that knows nothing, and so encodes each value in the usual way.
    pub const NONE: Shortcut = Shortcut(Known::Nothing);

    /// Fills `places` with the codes of `values`, which are the values that the search chose `codec` for. Returns how many it
    /// has stored. That is all of them, unless there is no memory for a literal.
    pub fn encode(&self, codec: &mut Codec, values: &[f64], mut places: CodesMut<'_>) -> usize {
        let level = Level::current();
        let scan = match &self.0 {
            Known::Nothing => return kernel::encode(level, codec, values, places),
            Known::Digits(scan) => scan,
            Known::Positions(positions) => {
                return places.write_runs(level, &mut |range, places| {
                    let positions = &positions[range];
                    on_unpacked!(mut places, places => for (place, position) in places.iter_mut().zip(positions) {
                        *place = Code::cut(position.cast_unsigned().into());
                    });
                    positions.len()
                });
            }
        };
        let written = match *codec.kind() {
            AnyKind::Scaled(kind) => write_scaled(scan, kind, codec, places.reborrow()),
            _ => Some(write_positions(scan, codec, places.reborrow())),
        };
        let Some((done, has_others)) = written else { return 0 };
        if !has_others {
            return values.len();
        }
        let is_left =
            |&offset: &i32| (offset != DigitFinder::COMMON) & ((offset < done[0]) | (offset > done[1]));
        // The same value is often left again, so the last one and its code are kept.
        let mut last = None;
        let mut store = |index: usize| {
            let value = values[index];
            if last.is_none_or(|(bits, _)| bits != value.to_bits()) {
                last = codec.encode(value).map(|code| (value.to_bits(), code));
            }
            last.map(|(_, code)| places.set(index, code)).is_some()
        };
        kernel::first_failure_among(level, &scan.offsets, is_left, &mut store).unwrap_or(values.len())
    }
}

/// The range of offsets whose values have been given their codes by the SIMD loop. That loop also writes the code of the
/// common special value. Any other value, such as an outlier, is encoded afterwards on its own.
type Done = [i32; 2];

/// Writes the ordinary codes, and that of the common special value. Returns which offsets that was, and whether there are
/// others.
#[inline]
fn write_scaled(
    scan: &DigitScan,
    kind: Scaled,
    codec: &mut Codec,
    places: CodesMut<'_>,
) -> Option<(Done, bool)> {
    let (finder, shift) = (&scan.finder, scan.finder.pivot - kind.base as i64);
    let ordinary = [
        (i64::from(kind.width().least_code()) - shift).max(DigitFinder::NO_BOUNDS[0].into()),
        i64::from(kind.highest) - shift,
    ];
    let common_code = finder.common.map_or(Some(0), |common| codec.encode(common))?;
    places.write_runs(Level::current(), &mut |range, places| {
        let offsets = &scan.offsets[range];
        on_unpacked!(mut places, places => kernel::shift_offsets(Level::current(), offsets, shift as u32, common_code, places));
        offsets.len()
    });
    let is_covered = ordinary[0] <= finder.ends[0].into() && i64::from(finder.ends[1]) <= ordinary[1];
    let done = ordinary.map(|end| end.clamp(i32::MIN.into(), i32::MAX.into()) as i32);
    Some((done, !is_covered || scan.has_others()))
}

/// As [`write_scaled`], for a dictionary.
fn write_positions(scan: &DigitScan, codec: &Codec, places: CodesMut<'_>) -> (Done, bool) {
    let (finder, table) = (&scan.finder, DigitTable::of(scan).expect("the table found the entries"));
    let mut codes = vec![0u16; (usize::from(table.last) + 1).next_power_of_two()];
    let (with_digits, left_out) = codec.literals().split_at(codec.literals().len() - scan.left_out().count());
    for (position, &entry) in (0..=u16::MAX).zip(with_digits) {
        let digits = Scaled::digits(entry, finder.decimals).expect("the table has digits");
        codes[(digits - finder.pivot - i64::from(table.first)) as usize] = position;
    }
    let common = left_out.iter().position(|entry| finder.common.map(f64::to_bits) == Some(entry.to_bits()));
    codes[usize::from(table.last)] = common.map_or(0, |position| (with_digits.len() + position) as u16);
    places.write_runs(Level::current(), &mut |range, mut places| {
        kernel::for_places_in_table(Level::current(), &scan.offsets[range.clone()], table.first, table.last, |start, found| {
            let mask = codes.len() - 1;
            let codes = &codes[..=mask];
            on_unpacked!(mut places.reborrow(), places => for (place, &at) in places[start..].iter_mut().zip(found) {
                *place = Code::cut(codes[usize::from(at) & mask].into());
            });
        });
        range.len()
    });
    (DigitFinder::NO_BOUNDS, scan.has_others())
}
