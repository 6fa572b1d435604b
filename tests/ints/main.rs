//! `PackedInts`, through its public interface.

mod allocator;
mod interface;
mod memory;
mod model;
mod stored;
mod values;
