use std::slice;

use super::regions::Regions;
use super::spares::Spares;
use super::*;

const MIB: usize = 1 << 20;

fn bytes(mapping: &mut Mapping) -> &mut [u8] {
    // SAFETY: a mapping's bytes are initialised, and its own.
    unsafe { slice::from_raw_parts_mut(mapping.start(), mapping.len()) }
}

/// Looks at one byte in 509, and so at several in every page.
fn all_are(bytes: &[u8], expected: u8) -> bool {
    bytes.iter().step_by(509).chain(bytes.last()).all(|&byte| byte == expected)
}

#[test]
fn bytes_in_use_are_kept_and_those_past_the_touched_are_zero() {
    let mut random = fastrand::Rng::with_seed(1);
    // Each entry is a mapping, how many of its bytes are in use, and the value that they were filled with.
    let mut held: Vec<(Mapping, usize, u8)> = Vec::new();
    let mut reused = 0;
    for _ in 0..1500 {
        let size = random.usize(128 << 10..400 << 10);
        if held.len() < 6 {
            let soon_written = random.usize(..=size) * random.usize(0..2);
            let mapping = Mapping::new(size, soon_written).unwrap();
            assert_eq!(mapping.len(), size.next_multiple_of(page_size()));
            assert!(mapping.touched() <= soon_written.next_multiple_of(page_size()));
            reused += usize::from(mapping.touched() > 0);
            held.push((mapping, 0, 0));
        }
        let index = random.usize(..held.len());
        let (mapping, live, mark) = &mut held[index];
        match random.u8(0..4) {
            0 | 1 => {
                (*live, *mark) = (random.usize(..=mapping.len()), random.u8(1..));
                let backed = mapping.prefault(0..*live);
                bytes(mapping)[..*live].fill(*mark);
                mapping.note_touched(backed.max(*live));
            }
            2 => {
                *live = random.usize(..=*live);
                mapping.release_from(*live);
                assert_eq!(mapping.resident(0), live.next_multiple_of(page_size()));
            }
            _ if mapping.try_remap(size) => {
                assert_eq!(mapping.len(), size.next_multiple_of(page_size()));
                *live = size.min(*live);
            }
            _ => {}
        }
        let touched = mapping.touched();
        assert!(all_are(&bytes(mapping)[..*live], *mark) && all_are(&bytes(mapping)[touched..], 0));
        if random.u8(0..3) == 0 {
            held.swap_remove(index);
        }
    }
    assert!(reused > 20, "{reused}");
}

#[test]
fn impossible_sizes_are_refused() {
    let mut mapping = Mapping::new(MIB, 0).unwrap();
    for size in [0, isize::MAX as usize - MIB, isize::MAX as usize, usize::MAX] {
        assert!(Mapping::new(size, size).is_none() && !mapping.try_remap(size));
    }
    assert_eq!(mapping.len(), MIB);
}

#[test]
fn a_size_class_is_whole_pages_and_at_most_a_quarter_larger() {
    for page in [4 << 10, 16 << 10, 64 << 10] {
        for len in (1..3000).map(|pages| pages * page) {
            let class = size_class(len);
            assert!((len..=len + len / 4).contains(&class) && class.is_multiple_of(page));
            assert_eq!(size_class(class), class);
        }
    }
}

#[test]
fn spares_give_the_best_fit_and_push_out_the_oldest() {
    let parts = |len, touched| Parts { start: NonNull::dangling(), len, touched };
    let touched = |parts: Option<Parts>| parts.map(|parts| parts.touched / MIB);
    let mut spares = Spares::new();
    for mebibytes in [8, 2, 6, 4, 7] {
        assert!(spares.keep_or_evict(parts(8 * MIB, mebibytes * MIB)).is_none());
    }
    assert_eq!(touched(spares.keep_or_evict(parts(8 * MIB, MIB))), Some(8));
    assert_eq!(touched(spares.take(8 * MIB, MIB)), None);
    assert_eq!(touched(spares.take(7 * MIB, 7 * MIB)), None);
    assert_eq!(touched(spares.take(8 * MIB, 5 * MIB)), Some(4));
    let shorter = spares.take(7 * MIB + MIB / 2, 7 * MIB).unwrap();
    assert_eq!((shorter.len, shorter.touched), (7 * MIB + MIB / 2, 7 * MIB));
    assert_eq!([(); 3].map(|()| touched(spares.evict())), [Some(2), Some(6), None]);
}

#[test]
fn slots_are_distinct_and_regions_few_and_freed() {
    const SIZE: usize = 4 * MIB;
    let mut regions = Regions::new();
    let mut slots: Vec<_> = std::iter::from_fn(|| regions.take(SIZE, 8)).collect();
    // Five regions of the least size, and three that each add a quarter.
    assert_eq!(slots.len(), 5 * 4 + 5 + 6 + 7);
    slots.sort();
    assert!(slots.windows(2).all(|pair| pair[1].addr().get() - pair[0].addr().get() >= SIZE));
    // SAFETY: the slots came from these regions, and were never written.
    unsafe {
        regions.give_back(slots[9]);
        assert!(regions.take(2 * SIZE, 8).is_none() && regions.take(SIZE, 8) == Some(slots[9]));
        slots.iter().for_each(|&slot| regions.give_back(slot));
    }
    assert!(regions.is_empty());
}
