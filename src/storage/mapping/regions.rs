//! Regions: large maps that are cut into slots of equal size, each of which can be the mapping of one vector.
//!
//! The system limits how many separate areas of memory a process has. A free slot stays mapped, so a region counts as
//! one area whichever of its slots are in use.

use std::iter::successors;
use std::ops::Range;
use std::ptr::NonNull;

use super::size_class;
use super::system::Map;

/// The least size of a region, unless the system refuses that much.
const LEAST: usize = 16 << 20;

struct Region {
    map: Map,
    slot_size: usize,
    slots: usize,
    /// The numbers of the free slots, whose bytes all read as zero. The list has capacity for every slot, so freeing
    /// one never allocates.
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

    /// The number of the slot that holds the address `start`, if that is in this region.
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

    /// A slot of at least `len` bytes, all zero. Returns `None` if a new region is needed, and either the system
    /// refuses it or there are `most` regions already.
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

    /// Adds a region with slots of `slot_size` bytes. It has a quarter as many as all such regions so far, so the
    /// number of regions grows only as the logarithm of the number of slots. If the system refuses, half as many slots
    /// are tried, and so on.
    fn add(&mut self, slot_size: usize) -> Option<&mut Region> {
        self.0.try_reserve(1).ok()?;
        let alike = self.0.iter().filter(|region| region.slot_size == slot_size);
        let wanted = (alike.map(|region| region.slots).sum::<usize>() / 4).max(LEAST.div_ceil(slot_size));
        let mut ever_fewer = successors(Some(wanted), |&slots| (slots > 1).then_some(slots / 2));
        self.0.push(ever_fewer.find_map(|slots| Region::new(slot_size, slots))?);
        self.0.last_mut()
    }

    /// The addresses of the region that `start` lies in, and how many of its slots are taken. `None` if it lies in none.
    pub fn around(&self, start: NonNull<u8>) -> Option<(Range<usize>, usize)> {
        let region = self.0.iter().find(|region| region.slot_at(start).is_some())?;
        let first = region.map.start().addr().get();
        Some((first..first + region.slot_size * region.slots, region.slots - region.free.len()))
    }

    /// Frees a slot. If no other slot of its region is in use, the region is unmapped.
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
