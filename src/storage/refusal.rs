//! Failing to get room.

use std::alloc::{Layout, handle_alloc_error};
use std::collections::TryReserveError;
use std::hint::black_box;

use super::mapping::{self, Mapping};

/// Why there is no more room.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Refusal {
    Overflow,
    NoMemory(Layout),
}

impl Refusal {
    /// The system has refused room for `count` doubles.
    pub fn for_values(count: usize) -> Refusal {
        Layout::array::<f64>(count).map_or(Refusal::Overflow, Refusal::NoMemory)
    }

    /// Fails as `Vec` does.
    #[cold]
    #[track_caller]
    pub fn raise(self) -> ! {
        match self {
            Refusal::Overflow => panic!("capacity overflow"),
            Refusal::NoMemory(layout) => handle_alloc_error(layout),
        }
    }
}

impl From<Refusal> for TryReserveError {
    /// The standard error has no constructor, so this has `Vec` fail in the same way.
    #[cold]
    fn from(refusal: Refusal) -> TryReserveError {
        let fail = |bytes: usize| black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).err();
        let no_memory = matches!(refusal, Refusal::NoMemory(_)).then(|| fail(isize::MAX as usize)).flatten();
        no_memory.or_else(|| fail(usize::MAX)).expect("no vector can have usize::MAX bytes")
    }
}

/// Checks that the process could get `bytes` more of address space, and gives them back at once.
///
/// Work that makes many small allocations calls this first, so that a limit on memory is an error and not an abort in the
/// middle. Another thread can still take the room in between.
pub(crate) fn ensure_room(bytes: usize) -> Result<(), Refusal> {
    /// Up to this size the heap is asked. A larger request would change how the C library serves later ones.
    const MOST_FROM_HEAP: usize = 64 << 10;
    let has_room = match bytes {
        MOST_FROM_HEAP.. if mapping::SUPPORTED => Mapping::new(bytes, 0).is_some(),
        _ => black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok(),
    };
    if has_room { Ok(()) } else { Err(Refusal::for_values(bytes / size_of::<f64>())) }
}
