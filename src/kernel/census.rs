//! Which codes occur in a run, and how often.

use super::{Level, for_each_reserved};
use crate::code::{Code, Codes, Width, blocks, fields, on_unpacked};
use crate::level::vectorized;
use crate::scheme::{Codec, Reserved};

/// The indices of the reserved codes that occur in `codes`, in rising order. The time is bounded by the length of `codes`,
/// however many literals the codec has.
pub(crate) fn used_indices(level: Level, codes: Codes<'_>, codec: &Codec) -> Vec<usize> {
    let reserved = codec.reserved();
    let count = reserved.special_count() + codec.literals().len();
    if count > codes.len() {
        let mut used = Vec::new();
        if reserved.leaves_ordinary_codes() {
            for_each_reserved(level, codes, reserved, None, &mut |_, code| used.push(reserved.index(code)));
        } else {
            used.extend((0..codes.len()).map(|index| reserved.index(codes.get(index))));
        }
        used.sort_unstable();
        used.dedup();
        used.retain(|&index| index < count);
        return used;
    }
    let mut is_used = vec![false; count];
    if reserved.leaves_ordinary_codes() {
        let common = codec.common_special().map(|(code, _)| code);
        let mut mark =
            |code: u32| is_used.get_mut(reserved.index(code)).into_iter().for_each(|used| *used = true);
        for_each_reserved(level, codes, reserved, common, &mut |_, code| mark(code));
        common.filter(|&code| contains_code(level, codes, code)).into_iter().for_each(mark);
    } else {
        mark_entries(level, codes, reserved, &mut is_used);
    }
    (0..count).filter(|&index| is_used[index]).collect()
}

fn mark_entries(level: Level, codes: Codes<'_>, reserved: Reserved, is_used: &mut [bool]) {
    // A dictionary's entries have often all been seen long before the end.
    for range in blocks(0..codes.len(), 64 * is_used.len().max(64)) {
        codes.slice(range).for_each_run(level, |_, run| {
            let (is_used, keep) = (&mut *is_used, reserved.keep);
            on_unpacked!(run, run => for code in run {
                is_used.get_mut((code.extended() & keep) as usize).into_iter().for_each(|used| *used = true);
            });
        });
        if !is_used.contains(&false) {
            break;
        }
    }
}

pub(super) fn contains_code(level: Level, codes: Codes<'_>, wanted: u32) -> bool {
    fn search<C: Code>(level: Level, codes: &[C], wanted: C) -> bool {
        super::scan::contains(level, codes, move |code| code == wanted)
    }
    !codes.all_runs(level, &mut |_, run| on_unpacked!(run, run => !search(level, run, Code::cut(wanted))))
}

/// The entries that a dictionary must have for all of `codes` to have a value.
pub(crate) fn entries_needed(level: Level, codes: Codes<'_>) -> usize {
    fn greatest<C: Code>(level: Level, codes: &[C]) -> u32 {
        vectorized!(level, codes.iter().fold(0, |most, code| most.max(code.extended() & C::WIDTH.mask())))
    }
    let mut highest = 0;
    codes.for_each_run(level, |_, run| highest = highest.max(on_unpacked!(run, run => greatest(level, run))));
    highest as usize + usize::from(codes.len() > 0)
}

/// A table with a place for each code of a width that [can be tabulated](Width::can_be_tabulated).
pub(crate) struct ByCode<T> {
    places: Vec<T>,
}

impl<T: Copy> ByCode<T> {
    pub fn new(width: Width, value: T) -> ByCode<T> {
        assert!(width.can_be_tabulated());
        ByCode { places: vec![value; width.code_count() as usize] }
    }

    /// The places. That of a code is at its low bits, which the mask picks out.
    #[inline(always)]
    pub fn places(&mut self) -> (&mut [T], usize) {
        let mask = self.places.len().checked_sub(1).expect("every width has codes");
        (&mut self.places[..=mask], mask)
    }

    #[inline(always)]
    pub fn at(&mut self, code: u32) -> &mut T {
        let (places, mask) = self.places();
        &mut places[code as usize & mask]
    }
}

impl ByCode<u32> {
    /// A table of the position of each of `distinct` in that list. Other codes of `width` may share places with these, which
    /// lets the table of a few wide codes be short.
    pub fn positions_in(distinct: &[u32], width: Width) -> ByCode<u32> {
        let mut len = (4 * distinct.len()).next_power_of_two().max(256);
        loop {
            let mut table = ByCode { places: vec![u32::MAX; len.min(width.code_count() as usize)] };
            if (0..).zip(distinct).all(|(at, &code)| std::mem::replace(table.at(code), at) == u32::MAX) {
                return table;
            }
            assert!(table.places.len() == len, "the codes are distinct");
            len *= 4;
        }
    }
}

/// The distinct codes among `codes`, in no particular order. Their width can be tabulated.
pub(crate) fn distinct_codes(level: Level, codes: Codes<'_>, width: Width) -> Vec<u32> {
    let mut table = ByCode::new(width, false);
    let (is_seen, mask) = table.places();
    // Marking with no test is the quickest way for each code, but the whole table must then be searched.
    if codes.len() < is_seen.len() / 4 {
        let (mut distinct, mut total) = (vec![0; codes.len()], 0);
        codes.for_each_run(level, |_, run| {
            let (is_seen, distinct, mut count) = (&mut is_seen[..=mask], &mut distinct[..], total);
            on_unpacked!(run, run => for code in run {
                distinct[count] = code.extended();
                count += usize::from(!std::mem::replace(&mut is_seen[code.extended() as usize & mask], true));
            });
            total = count;
        });
        distinct.truncate(total);
        return distinct;
    }
    codes.for_each_run(level, |_, run| {
        let (is_seen, mask) = (&mut is_seen[..=mask], mask);
        on_unpacked!(run, run => run.iter().for_each(|code| is_seen[code.extended() as usize & mask] = true));
    });
    let mut distinct = Vec::with_capacity(is_seen.len().min(codes.len()));
    marked(is_seen).for_each(|low_bits| distinct.push(width.code_of(low_bits as u32)));
    distinct
}

/// The indices at which `marks` is true. It passes quickly over long stretches with none.
pub(crate) fn marked(marks: &[bool]) -> impl Iterator<Item = usize> {
    const STRETCH: usize = 32;
    marks.chunks(STRETCH).enumerate().flat_map(|(number, stretch)| {
        let (eights, rest) = stretch.as_chunks::<8>();
        let byte_of =
            |eight: &[bool; 8]| u32::from(fields::flags_of(u64::from_le_bytes(eight.map(u8::from))));
        let last = rest.iter().rev().fold(0, |bits, &mark| bits << 1 | u32::from(mark));
        let bits = eights.iter().rev().fold(last, |bits, eight| bits << 8 | byte_of(eight));
        super::scan::set_bits(bits).map(move |at| number * STRETCH + at)
    })
}

/// Each distinct code among `codes` and how often it occurs, in no particular order. Their width can be tabulated.
pub(crate) fn counted_codes(level: Level, codes: Codes<'_>, width: Width) -> Vec<(u32, usize)> {
    /// With several `TABLES`, equal neighbours do not wait for each other's counts.
    fn count<const TABLES: usize>(level: Level, codes: Codes<'_>, width: Width) -> Vec<(u32, usize)> {
        let mut table = ByCode::new(width, [0usize; TABLES]);
        codes.for_each_run(level, |_, run| {
            let (counts, mask) = table.places();
            on_unpacked!(run, run => {
                let (steps, rest) = run.as_chunks::<TABLES>();
                for step in steps {
                    (0..TABLES).for_each(|table| counts[step[table].extended() as usize & mask][table] += 1);
                }
                rest.iter().for_each(|code| counts[code.extended() as usize & mask][0] += 1);
            });
        });
        let totals =
            (0..).zip(table.places).map(|(low_bits, counts)| (width.code_of(low_bits), counts.iter().sum()));
        totals.filter(|&(_, count)| count > 0).collect()
    }
    if (codes.len() as u64) < width.code_count() / 8 {
        let mut all: Vec<u32> = (0..codes.len()).map(|index| codes.get(index)).collect();
        all.sort_unstable();
        all.chunk_by(u32::eq).map(|equal| (equal[0], equal.len())).collect()
    } else if width.bits() <= 8 {
        count::<4>(level, codes, width)
    } else {
        count::<1>(level, codes, width)
    }
}
