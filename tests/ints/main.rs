//! `PackedInts`, through its public interface.

mod model;
mod values;
