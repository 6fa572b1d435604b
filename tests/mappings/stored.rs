//! Loading, saving and computing a vector when memory is short.

use std::io::ErrorKind;

use compact_vec::{CompactVec, Design, PackedVec};

use crate::in_child;
use crate::limits::limit_address_space;
use crate::support::process::{alone, status};

const SLOT_BITS: u8 = 19;
const LITERALS: u32 = 100_000;
const LEN: u32 = 200_000;

/// A vector in which every part is large: an indirect table of zeros, the literals and the codes.
fn large_in_every_part() -> Vec<u8> {
    let mut header = b"\x89CVF\x01\x23\x04\x00".to_vec();
    header.extend([u64::from(LEN), 1, 0].map(u64::to_le_bytes).as_flattened());
    header.extend([[SLOT_BITS, 0, 0, 1], LITERALS.to_le_bytes()].as_flattened());
    let mut contents = vec![0; 4 << SLOT_BITS];
    contents.extend((1..=LITERALS).flat_map(|low| (1f64.to_bits() | u64::from(low)).to_le_bytes()));
    contents.extend((0..LEN).flat_map(|n| (0x7FF0_000B + n % LITERALS).to_le_bytes()));
    let checksum = |part: &[u8]| crc32fast::hash(part).to_le_bytes();
    [&header[..], &checksum(&header), &contents, &checksum(&contents)].concat()
}

/// Takes all the memory that the allocator has in reserve, which a limit on address space would not deny.
fn use_up_the_heap() {
    loop {
        let mut block = Vec::<u8>::new();
        if block.try_reserve_exact(64 << 10).is_err() {
            return;
        }
        std::hint::black_box(block).leak();
    }
}

/// Limits the process so that it can get only `bytes` more.
fn leave_only(bytes: usize) {
    // Freeing these gives back exactly the room that the work is to have.
    let room = reserve_address_space(bytes);
    let for_small_allocations = std::hint::black_box(vec![1u8; 32 << 10]);
    limit_address_space(status("VmSize"));
    use_up_the_heap();
    drop(for_small_allocations);
    // SAFETY: nothing refers to the mapping.
    assert_eq!(unsafe { libc::munmap(room, bytes) }, 0);
}

#[test]
fn under_any_memory_limit_a_vector_loads_or_is_refused_and_registers_nothing() {
    const STEP: usize = 256 << 10;
    const STEPS: usize = 40;
    alone(|| {
        let bytes = large_in_every_part();
        let other_table = Design::from_values([0.1]).unwrap().build().unwrap();
        for steps in 1..=STEPS {
            in_child(|| {
                leave_only(steps * STEP);
                match CompactVec::read_from(&bytes[..]) {
                    Ok(vec) => {
                        assert!(steps > 1);
                        assert_eq!((vec.width(), vec.get(0)), (4, Some(1f64.next_up())));
                    }
                    Err(error) => {
                        assert_eq!(error.kind(), ErrorKind::OutOfMemory);
                        assert!(steps < STEPS);
                        assert_eq!(other_table.clone().register().unwrap().to_string(), "designed(0)");
                    }
                }
            });
        }
    });
}

#[test]
fn under_any_memory_limit_saving_and_computing_succeed_or_are_refused() {
    alone(|| {
        let logarithms: Vec<f64> = (0..60_000).map(|n| f64::from(2 + n * 7919 % 9000).ln()).collect();
        let vec = PackedVec::from(&logarithms[..]);
        let works: [&dyn Fn() -> bool; 5] = [
            &|| vec.view(1..).write_to(std::io::sink()).is_ok(),
            &|| vec.view(..).try_map(f64::sqrt).is_ok(),
            &|| vec.view(..).try_map_each(f64::round).is_ok(),
            &|| {
                compact_vec::PackedVec::try_compute(&[vec.view(..)], |inputs, out| {
                    out.copy_from_slice(inputs[0])
                })
                .is_ok()
            },
            &|| vec.view(1..).try_zip_map(vec.view(..59_999), |x, y| x - y).is_ok(),
        ];
        for (work, shift) in works.into_iter().flat_map(|work| (12..=24).map(move |shift| (work, shift))) {
            in_child(|| {
                leave_only(1 << shift);
                let has_succeeded = work();
                assert!(has_succeeded || shift < 24);
            });
        }
    });
}

fn reserve_address_space(bytes: usize) -> *mut libc::c_void {
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: a new anonymous mapping disturbs no other memory.
    unsafe { libc::mmap(std::ptr::null_mut(), bytes, libc::PROT_NONE, flags, -1, 0) }
}
