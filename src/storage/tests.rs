use super::mapping::{inward, page_size};
use super::*;

/// The number that the tests keep at `index`. It fits a code of any width.
fn number(index: usize) -> u8 {
    (index % 251 % 2) as u8
}

fn fill(first: usize, places: ElementsMut<'_>) {
    match places {
        ElementsMut::Codes(mut codes) => {
            (0..codes.len()).for_each(|at| codes.set(at, number(first + at).into()))
        }
        ElementsMut::Values(values) => {
            (first..).zip(values).for_each(|(index, value)| *value = number(index).into())
        }
    }
}

fn numbers(elements: Elements<'_>) -> Vec<f64> {
    match elements {
        Elements::Codes(codes) => (0..codes.len()).map(|index| codes.get(index).into()).collect(),
        Elements::Values(values) => values.to_vec(),
        Elements::Outside(len) => vec![7.0; len],
    }
}

fn expand(storage: &Storage) {
    let decode = |_, elements: Elements<'_>, values: &mut [f64]| values.copy_from_slice(&numbers(elements));
    storage.expand(Location::caller(), decode);
}

fn counting(len: usize, width: Width, is_tight: bool) -> Storage {
    let mut storage = Storage::new(is_tight);
    storage.set_form(Form::Codes(width), None);
    storage.try_set_capacity(len, len).unwrap();
    storage.write(0..len, |places| {
        fill(0, places);
        len
    });
    storage
}

fn counts(first: usize, elements: Elements<'_>) -> bool {
    (first..).zip(numbers(elements)).all(|(index, found)| found == f64::from(number(index)))
}

fn is_counting(storage: &Storage) -> bool {
    counts(0, storage.read().elements())
}

#[test]
fn advised_ranges_never_reach_outside() {
    for page in [4 << 10, 16 << 10, 64 << 10] {
        let start = 7 * page;
        assert_eq!(inward(start, 3 * page - 4..8 * page, page), 3 * page..8 * page);
        assert_eq!(inward(start, 3 * page..8 * page, page), 3 * page..8 * page);
        assert_eq!(inward(start, 3 * page + 4..8 * page - 4, page), 4 * page..7 * page);
        assert!(inward(start, 3 * page + 4..4 * page, page).is_empty());
        assert_eq!(inward(start, 0..16 * page, 4 * page), page..13 * page);
    }
}

#[test]
fn every_change_of_form_keeps_the_elements_and_unless_tight_the_address() {
    let boundary = 40 * page_size() / 4;
    let widths = [Width::B1, Width::B7, Width::B8, Width::B16, Width::B19, Width::B32];
    let forms = widths.map(Form::Codes).into_iter().chain([Form::Values]);
    for len in [1, 5, MOVED_AT_ONCE, 2 * MOVED_AT_ONCE + 1, boundary - 1, boundary, boundary + 1] {
        for (width, is_tight) in widths.into_iter().flat_map(|width| [(width, false), (width, true)]) {
            for form in forms.clone() {
                let mut storage = counting(len, width, is_tight);
                let (address, may_move) = (storage.address(), matches!(storage.home, Home::Tight(_)));
                let convert = |storage: &mut Storage, form: Form| {
                    storage.convert(form, None, &mut |first, elements, places| {
                        assert!(counts(first, elements));
                        fill(first, places);
                    });
                    storage.release_unused();
                    assert!(storage.form() == form && is_counting(storage));
                };
                convert(&mut storage, form);
                expand(&storage);
                assert!(storage.form() == Form::Values && is_counting(&storage));
                convert(&mut storage, Form::Codes(width));
                assert!(may_move || storage.address() == address);
            }
        }
    }
}

#[test]
fn a_tight_block_has_room_for_the_codes_before_and_after_every_change_of_width() {
    let pairs = Width::ALL.into_iter().flat_map(|old| Width::ALL.map(|new| (old, new)));
    for ((old, new), len) in pairs.flat_map(|pair| (1..=33).map(move |len| (pair, len))) {
        let mut storage = counting(len, old, true);
        storage.make_places_for(Form::Codes(new));
        let [reserved, _] = storage.memory();
        assert!(reserved >= old.bytes_for(len).max(new.bytes_for(len)), "{len} codes, {old:?} to {new:?}");

        storage.convert(Form::Codes(new), None, &mut |first, _, places| fill(first, places));
        storage.set_tight(true).unwrap();
        assert!(storage.memory()[0] == new.bytes_for(len) && is_counting(&storage));
    }
}

#[test]
fn the_first_value_pushed_to_a_packed_vector_gets_a_whole_word() {
    let mut vec = crate::CompactVec::with_options(crate::Options::packed());
    vec.push(1.0);
    assert!(vec.bits() < 8 && vec.get(0) == Some(1.0));
    assert!(vec.memory().reserved >= 4, "{:?} for a code of {} bits", vec.memory(), vec.bits());
}

#[test]
fn resizing_moves_between_heap_and_mapping() {
    for (width, is_tight) in [(Width::B16, false), (Width::B16, true), (Width::B5, true)] {
        let mut storage = counting(3, width, is_tight);
        for form in [Form::Codes(width), Form::Values] {
            for capacity in [100, 20_000, 3_000_000, 17_000, 50, 0] {
                storage.try_set_capacity(capacity, 0).unwrap();
                assert!(storage.capacity() >= capacity && storage.capacity() < capacity + page_size());
                assert_eq!(storage.home == Home::Mapped, capacity >= MAPPED_CAPACITY);
                assert!(is_counting(&storage) && storage.form() == form);
            }
            expand(&storage);
        }
    }
}

#[test]
fn codes_of_every_width_are_pushed_set_read_and_expanded() {
    for (width, is_tight) in Width::ALL.into_iter().flat_map(|width| [(width, false), (width, true)]) {
        let (mut storage, mut rng) = (counting(0, width, is_tight), fastrand::Rng::with_seed(1));
        let mut codes: Vec<u32> = (0..700).map(|_| width.code_of(rng.u32(..) & width.mask())).collect();
        storage.try_set_capacity(codes.len(), 0).unwrap();
        assert!(codes.iter().all(|&code| storage.push(0.0, |_| Some(code))));
        for index in (0..codes.len()).step_by(3) {
            codes[index] = width.code_of(!codes[index] & width.mask());
            assert!(storage.set(index, 0.0, |_| Some(codes[index])));
        }
        for _ in 0..2 {
            let read = (0..codes.len())
                .filter_map(|index| storage.get(index, |_, code| code.into(), || None, |value| value));
            assert!(read.eq(codes.iter().map(|&code| f64::from(code))), "{width:?}");
            expand(&storage);
        }
    }
}

#[test]
fn values_that_are_outside_take_no_memory_until_they_are_expanded() {
    for (len, is_tight) in [(100, true), (100, false), (50_000, true)] {
        let mut storage = counting(len, Width::B16, is_tight);
        storage.move_outside();
        assert!(storage.memory()[1] == 0 || !is_tight);
        assert_eq!(storage.get(1, |_, _| 0.0, || Some(7.0), |value| value), Some(7.0));
        assert!(!storage.set(1, 1.0, |_| Some(1)) && !storage.push(1.0, |_| Some(1)));
        expand(&storage);
        assert_eq!(storage.values(), Some(&vec![7.0; len][..]));
    }
}

#[test]
fn a_panic_in_an_expansion_leaves_the_storage_knowing_that_it_has_room_for_doubles() {
    for is_outside in [false, true] {
        let mut storage = counting(100, Width::B16, true);
        if is_outside {
            storage.move_outside();
        }
        let expand = || storage.expand(Location::caller(), |_, _, _| panic!("while decoding"));
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(expand)).is_err());
        storage.end_spill();
        assert!(storage.home == Home::Spill);
    }
}

#[test]
fn a_value_is_retired_at_once_unless_another_thread_has_peeked() {
    let peek = |cell: &Retirable<Vec<u8>>| cell.peek(0, |bytes, index| bytes[index]);
    let mut cell = Retirable::new(vec![7]);
    std::thread::scope(|scope| assert_eq!(scope.spawn(|| peek(&cell)).join().unwrap(), Some(7)));
    cell.retire();
    assert_eq!((peek(&cell), cell.get_mut().is_some()), (Some(7), true));
    assert_eq!(peek(&cell), Some(7));
    let held = cell.hold();
    cell.retire();
    assert!(held.get().is_some());
    drop(held);
    cell.retire();
    assert!(peek(&cell).is_none() && cell.hold().get().is_none());
}
