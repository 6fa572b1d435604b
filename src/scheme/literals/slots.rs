//! The slots of the hash index of a vector's literals.

/// Each slot has the position of a literal, or is vacant. A vacant slot reads as a position past the last literal.
#[derive(Debug)]
pub(super) enum Slots {
    /// For fewer than 65,536 literals.
    Short(Box<[u16]>),
    Long(Box<[u32]>),
}

/// `count` copies of `item` in the allocation of `old`, or `None` if there is no memory.
fn filled<T: Copy>(old: Box<[T]>, item: T, count: usize) -> Option<Box<[T]>> {
    let mut items = old.into_vec();
    items.clear();
    items.try_reserve_exact(count).ok()?;
    items.resize(count, item);
    Some(items.into_boxed_slice())
}

/// Evaluates `$body` with `$list` bound to the slice inside `$slots`.
macro_rules! on_slots {
    ($slots:expr, $list:ident => $body:expr) => {
        match $slots {
            Slots::Short($list) => $body,
            Slots::Long($list) => $body,
        }
    };
}

impl Slots {
    /// What is stored to make a slot vacant.
    pub const VACANT: usize = usize::MAX;

    pub fn none() -> Slots {
        Slots::Short(Box::default())
    }

    /// `count` vacant slots for up to `literals` in place of these, or `None` if there is no memory.
    pub fn emptied(self, count: usize, literals: usize) -> Option<Slots> {
        match (self, literals <= u16::MAX.into()) {
            (Slots::Short(old), true) => filled(old, u16::MAX, count).map(Slots::Short),
            (Slots::Long(old), false) => filled(old, u32::MAX, count).map(Slots::Long),
            (_, true) => filled(Box::default(), u16::MAX, count).map(Slots::Short),
            (_, false) => filled(Box::default(), u32::MAX, count).map(Slots::Long),
        }
    }

    pub fn try_clone(&self) -> Option<Slots> {
        let mut copy =
            Slots::none().emptied(self.len(), if let Slots::Short(_) = self { 0 } else { usize::MAX })?;
        match (&mut copy, self) {
            (Slots::Short(to), Slots::Short(from)) => to.copy_from_slice(from),
            (Slots::Long(to), Slots::Long(from)) => to.copy_from_slice(from),
            _ => unreachable!("the copy has slots of the same size"),
        }
        Some(copy)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        on_slots!(self, list => list.len())
    }

    pub fn bytes(&self) -> usize {
        on_slots!(self, list => size_of_val(&**list))
    }

    #[inline(always)]
    pub fn get(&self, slot: usize) -> Option<usize> {
        on_slots!(self, list => list.get(slot).map(|&position| position as usize))
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, position: usize) {
        on_slots!(self, list => list[slot] = position as _);
    }

    /// The slot at which the search for `hash` begins.
    #[inline(always)]
    pub fn first(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    pub fn next(&self, slot: usize) -> usize {
        if slot + 1 == self.len() { 0 } else { slot + 1 }
    }

    /// Sets each of `positions` to what is in the first slot for its hash. There is at least one slot.
    #[inline(always)]
    #[allow(clippy::useless_conversion, reason = "only one of the two types is `u32`")]
    pub fn load_first(&self, hashes: &[u32], positions: &mut [u32]) {
        on_slots!(self, list => for (position, &hash) in positions.iter_mut().zip(hashes) {
            *position = list[((u64::from(hash) * list.len() as u64) >> 32) as usize].into();
        });
    }
}
