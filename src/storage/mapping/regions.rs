//! Regions: large mappings of the system's, each carved into equal slots that vectors use as their mappings.
//!
//! A free slot stays mapped, so a region is one area to the system whichever slots are in use.

use std::iter::successors;
use std::ptr::NonNull;

use super::size_class;
use super::system::Map;

/// The least size of a region, unless the system refuses that much.
const LEAST: usize = 16 << 20;

struct Region {
    map: Map,
    slot_size: usize,
    slots: usize,
    /// The numbers of the free slots, which read as zero. It has room for all, so freeing never allocates.
    free: Vec<usize>,
}

impl Region {
    fn new(slot_size: usize, slots: usize) -> Option<Region> {
        let mut free = Vec::new();
        free.try_reserve_exact(slots).ok()?;
        free.extend((0..slots).rev());
        let map = Map::for_region(slot_size.checked_mul(slots)?)?;
        Some(Region { map, slot_size, slots, free })
    }

    fn slot_at(&self, start: NonNull<u8>) -> Option<usize> {
        let offset = start.addr().get().wrapping_sub(self.map.start().addr().get());
        (offset < self.slot_size * self.slots).then(|| offset / self.slot_size)
    }
}

/// Every region that has a slot in use, oldest first.
pub struct Regions(Vec<Region>);

impl Regions {
    pub const fn new() -> Regions {
        Regions(Vec::new())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A slot of at least `len` bytes, all zero. `None` if the system refuses, or it would take over `most` regions.
    pub fn take(&mut self, len: usize, most: usize) -> Option<NonNull<u8>> {
        let slot_size = size_class(len);
        let has_room = |region: &Region| region.slot_size == slot_size && !region.free.is_empty();
        let region = match self.0.iter().position(has_room) {
            Some(index) => &mut self.0[index],
            None if self.0.len() < most => self.add(slot_size)?,
            None => return None,
        };
        // SAFETY: the slot lies in the region.
        region.free.pop().map(|slot| unsafe { region.map.start().add(slot * slot_size) })
    }

    /// Each region adds a quarter to the slots of its size, so the number of regions is the logarithm of theirs.
    fn add(&mut self, slot_size: usize) -> Option<&mut Region> {
        self.0.try_reserve(1).ok()?;
        let alike = self.0.iter().filter(|region| region.slot_size == slot_size);
        let wanted = (alike.map(|region| region.slots).sum::<usize>() / 4).max(LEAST.div_ceil(slot_size));
        let mut ever_fewer = successors(Some(wanted), |&slots| (slots > 1).then_some(slots / 2));
        self.0.push(ever_fewer.find_map(|slots| Region::new(slot_size, slots))?);
        self.0.last_mut()
    }

    /// Frees a slot, and its region with the last one.
    ///
    /// # Safety
    ///
    /// `start` came from [`take`](Self::take). The slot reads as zero, and nothing uses it again.
    pub unsafe fn give_back(&mut self, start: NonNull<u8>) {
        let found =
            self.0.iter().enumerate().find_map(|(index, region)| Some((index, region.slot_at(start)?)));
        let (index, slot) = found.expect("a slot lies in a region");
        let region = &mut self.0[index];
        region.free.push(slot);
        if region.free.len() == region.slots {
            self.0.remove(index);
        }
    }
}
