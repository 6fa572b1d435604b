//! Failing to get room.

use std::alloc::{Layout, handle_alloc_error};
use std::collections::TryReserveError;
use std::hint::black_box;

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
