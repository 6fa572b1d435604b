//! The maps that each serve as the mapping of one vector, as opposed to regions, which many vectors share.
//!
//! A vector has room only for the address and length of its pages, and memmap2 cannot rebuild its handle from those.
//! So the handles are kept here, and found by address.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher};
use std::ptr::NonNull;

use super::system::Map;

pub struct OwnMaps {
    by_address: HashMap<usize, Map, BuildHasherDefault<DefaultHasher>>,
    /// How many maps are being made or resized outside the pool's lock. The table always has room for that many more,
    /// so that entering one cannot fail.
    expected: usize,
}

impl OwnMaps {
    pub const fn new() -> OwnMaps {
        OwnMaps { by_address: HashMap::with_hasher(BuildHasherDefault::new()), expected: 0 }
    }

    /// How many maps there are, with those that are expected.
    pub fn count(&self) -> usize {
        self.by_address.len() + self.expected
    }

    /// Reserves a place for one more map, or returns `None` if there is no memory. A call of
    /// [`fill_place`](Self::fill_place) must follow.
    pub fn reserve_place(&mut self) -> Option<()> {
        self.by_address.try_reserve(self.expected + 1).ok()?;
        self.expected += 1;
        Some(())
    }

    /// Puts `map` in a reserved place and returns its address. With no map, it gives up the place.
    pub fn fill_place(&mut self, map: Option<Map>) -> Option<NonNull<u8>> {
        self.expected -= 1;
        let map = map?;
        let start = map.start();
        self.by_address.insert(start.addr().get(), map);
        Some(start)
    }

    /// Takes out the map that begins at `start`, if there is one.
    pub fn remove(&mut self, start: NonNull<u8>) -> Option<Map> {
        self.by_address.remove(&start.addr().get())
    }

    /// As [`remove`](Self::remove), but it reserves a place for the map to come back to, perhaps at another address.
    /// It also returns `None` if there is no memory for that.
    pub fn borrow(&mut self, start: NonNull<u8>) -> Option<Map> {
        self.reserve_place()?;
        let map = self.remove(start);
        if map.is_none() {
            self.fill_place(None);
        }
        map
    }
}
