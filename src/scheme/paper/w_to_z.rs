//! The schemes W, X, Y and Z of Neal's paper. Each finds the lower 32 bits of a double in a table, which is indexed by
//! bits of both the mantissa and the exponent. A table is built when it is first needed.

use once_cell::race::OnceBox;

use super::form::NumberForm;
use super::table::{IndexBits, Table};
use super::top_half;
use crate::scheme::reserved::PAPER_NA;

/// The index bits and number forms of W, X, Y and Z.
pub(in crate::scheme) const DEFINITIONS: [(IndexBits, &str); 4] = [
    (IndexBits { m: 10, e: 4, f: 1 }, "ddddd0. ddddd.d dddd.dd ddd.ddd dd.dddd"),
    (
        IndexBits { m: 10, e: 5, f: 1 },
        "dd0000000. dd000000. dddd000. dddddd. ddddd.d dddd.dd ddd.ddd dd.dddd \
         .000dd .0000dd .00000dd .000000dd .0000000dd .00000000dd .000000000dd",
    ),
    (
        IndexBits { m: 12, e: 5, f: 1 },
        "d0000000. dddd000. dddddd. ddddd.d dddd.dd ddd.ddd dd.dddd d.ddddd \
         .000ddd .0000ddd .00000ddd .000000ddd .0000000ddd .00000000ddd .000000000ddd",
    ),
    (
        IndexBits { m: 14, e: 5, f: 1 },
        "dd0000000. ddd00000. dddd000. dddddd. ddddd.d dddd.dd ddd.ddd dd.dddd d.ddddd .dddddd \
         .0000ddd .00000ddd .000000ddd .0000000ddd .00000000ddd .000000000ddd",
    ),
];

/// The table of W, X, Y or Z, for `which` from 0 to 3.
pub(in crate::scheme) fn table(which: usize) -> &'static Table {
    // Threads that come at the same time each build the table, and one copy is kept. Waiting for the first thread
    // would hang a child that was forked meanwhile, as the child does not have that thread.
    static TABLES: [OnceBox<Table>; 4] = [const { OnceBox::new() }; 4];
    TABLES[which].get_or_init(|| {
        let (bits, forms) = DEFINITIONS[which];
        let forms: Vec<NumberForm> =
            forms.split(' ').map(|form| NumberForm::parse(form).expect("a valid form")).collect();
        let values = forms.iter().flat_map(|form| first_of_each_binade(form, 1 << bits.m));
        let table = Table::fill(bits, values.chain([f64::from_bits(PAPER_NA)]));
        Box::new(table.expect("the paper's forms have no conflict"))
    })
}

/// The first `count` values of `form` in each binade, which is the range between two neighbouring powers of two.
///
/// A form can have a million values, but few are needed to fill a table. Within a binade, the slots and entries of the
/// paper's forms repeat after at most `2^m` values, where `m` is the number of mantissa bits in the index.
fn first_of_each_binade(form: &NumberForm, count: u64) -> impl Iterator<Item = f64> + Clone {
    let exponent = |index: u64| form.value(index).to_bits() >> 52;
    let next_binade = move |&start: &u64| {
        let (mut inside, mut beyond) = (start, form.len());
        while beyond - inside > 1 {
            let middle = inside.midpoint(beyond);
            *if exponent(middle) == exponent(start) { &mut inside } else { &mut beyond } = middle;
        }
        (beyond < form.len()).then_some(beyond)
    };
    std::iter::successors(Some(0), next_binade)
        .flat_map(move |start| start..form.len().min(start + count))
        .map(|index| form.value(index))
}

/// A quick test of whether any of W to Z might hold `value`. False is certain, and true is not. It saves building the
/// tables for data, such as multiples of π, that none of them holds.
///
/// It asks whether the lower 32 bits of `value` could be an entry of a table. Each entry comes from one of these:
///
/// - A whole number of at most 23 significant bits. Its lowest 30 bits are zero.
/// - The paper's missing value, `PAPER_NA`.
/// - A number with `k` decimals, for `k` up to 12. Read as a fraction of 2^32, its lower half is `j / 5^k` for a whole
///   `j` that the last bits of the upper half determine. `periodic.rs` explains why.
pub(in crate::scheme) fn may_hold(value: f64) -> bool {
    let (top, low) = (u64::from(top_half(value)), u64::from(value.to_bits() as u32));
    // The whole `j` for which `j / period`, rounded to 32 bits, is the lower half, if there is one.
    let numerator = |period: u64| {
        let j = (low * period + (1 << 31)) >> 32;
        ((low * period).abs_diff(j << 32) <= period / 2).then_some(j)
    };
    let has_decimals = |decimals: u32| {
        let period = 5u64.pow(decimals);
        let tied_bits = period.next_power_of_two().min(1 << 10) - 1;
        numerator(period).is_some_and(|j| (top * period + j) & tied_bits == 0)
    };
    low % (1 << 30) == 0
        || low == u64::from(PAPER_NA as u32)
        || numerator(5u64.pow(12)).is_some() && (1..=12).any(has_decimals)
}
