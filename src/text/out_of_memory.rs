//! Running out of memory as an error.

use std::hint::black_box;

use super::ReadError;

/// Fails unless `bytes` can be allocated now, and a little more.
///
/// A wide file takes many small allocations, each of which would abort if it were refused. So each step that makes
/// them asks here first for as much as it may take.
pub(super) fn ensure_room(bytes: usize) -> Result<(), ReadError> {
    Ok(black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes.saturating_add(64 << 10))?)
}
