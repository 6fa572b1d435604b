//! The data, the operations and the plain peers that the benchmarks share.

pub mod data;
pub mod element;
pub mod plain;
#[cfg(target_arch = "x86_64")]
mod streaming;

use compact_vec::CompactVec;

/// The paper's five operations, and `sum_lanes`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Copy,
    Scale,
    Add,
    Combination,
    SumLanes,
    Sum,
}

pub const FACTOR: f64 = 123.456789;
pub const COEFFICIENTS: [f64; 3] = [1.1, 2.2, 3.3];

impl Operation {
    pub const ALL: [Operation; 6] =
        [Self::Copy, Self::Scale, Self::Add, Self::Combination, Self::SumLanes, Self::Sum];

    pub fn name(self) -> &'static str {
        ["copy", "scale", "add", "linear combination", "sum_lanes", "sum"][self as usize]
    }
}

/// Three vectors in some representation. A sum goes to `out[0]`.
pub trait Operands {
    fn run(&self, operation: Operation, out: &mut [f64]);
}

impl Operands for [CompactVec; 3] {
    fn run(&self, operation: Operation, out: &mut [f64]) {
        let ([a, b, c], [p, q, r]) = (self, COEFFICIENTS);
        match operation {
            Operation::Copy => a.decode_into(0, out),
            Operation::Scale => a.scale_into(FACTOR, out),
            Operation::Add => a.add_into(b, out),
            Operation::Combination => CompactVec::linear_combination_into(&[(p, a), (q, b), (r, c)], out),
            Operation::SumLanes => out[0] = a.sum_lanes(),
            Operation::Sum => out[0] = a.sum(),
        }
    }
}
