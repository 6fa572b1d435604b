//! The report of how much memory a vector takes.

/// The memory that a vector's values take, outliers and dictionary included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Memory {
    /// Bytes of address space: 8 for each value there is room for, compact or not. A short vector under
    /// [`Options::smallest`](crate::Options::smallest) or `packed` reserves only the bits of its codes.
    pub reserved: usize,
    /// Bytes that have been written and not returned to the system. With a capacity under 16,384 values a vector
    /// has no pages of its own, and this equals `reserved`. Zeros from `resize` count before their pages are touched.
    pub resident: usize,
}
