//! When a vector changes its codes, and why. Every threshold is a named constant in one of these files.
//!
//! | Event | What happens | Where |
//! |---|---|---|
//! | A value does not fit | The cheapest of: one more literal, dropping dead literals, another codec, expansion | [`refit`] |
//! | The list of literals fills | It may grow with the length, and by enough to pay for the next pass | [`limits`] |
//! | Values call for pass after pass | The codes get wider than the values need, which leaves more to spare | [`ledger`] |
//! | A filling ends, the length doubles, or the values have been written over | Narrower codes are looked for | [`review`] |
//!
//! This module only decides. `choose` finds the best codec for some values, and `state` rewrites the elements.

mod ledger;
mod limits;
mod refit;
mod review;

pub(super) use ledger::Ledger;
pub(super) use limits::{FIRST_LITERALS, is_table_worth_copying, outlier_budget, spare_capacity};
