//! `CompactVec` through its public interface, against `Vec<f64>`.

mod actions;
mod blocks;
mod choosing;
mod computing;
mod designed;
mod faults;
mod formulas;
mod indexing;
mod interface;
mod model;
mod narrow;
mod outliers;
mod packed;
mod series;
mod sharing;
mod stored;
mod stored_faults;
#[path = "../support/mod.rs"]
mod support;
mod values;
mod view_actions;
mod views;
mod ways;
