//! Every interleaving of threads that read a value while another retires it.

use std::sync::atomic::Ordering::{self, Relaxed};
use std::sync::atomic::{self, AtomicBool};

use loom::cell::UnsafeCell;
use loom::sync::atomic::AtomicU64;
use loom::sync::{Arc, RwLock};

use super::{NOBODY, Names, Retirable};
use crate::storage::sync::Loom;

static NEXT_NAME: atomic::AtomicU64 = atomic::AtomicU64::new(1);

loom::thread_local! {
    static NAME: u64 = NEXT_NAME.fetch_add(1, Relaxed);
}

impl Names for Loom {
    type Place = AtomicU64;
    type Cell<T> = UnsafeCell<T>;

    fn contents<T>(cell: &UnsafeCell<T>, writes: bool) -> *mut T {
        if writes { cell.with_mut(|contents| contents) } else { cell.with(|contents| contents.cast_mut()) }
    }

    fn name() -> u64 {
        NAME.with(|&name| name)
    }

    fn take_name() -> u64 {
        Loom::name()
    }

    fn load_name(place: &AtomicU64, order: Ordering) -> u64 {
        place.load(order)
    }

    fn store_name(place: &AtomicU64, name: u64, order: Ordering) {
        place.store(name, order);
    }

    fn exchange_name(place: &AtomicU64, old: u64, new: u64, [success, failure]: [Ordering; 2]) -> bool {
        place.compare_exchange(old, new, success, failure).is_ok()
    }
}

/// Loom reports any read of it that races with its being dropped.
struct Watched(UnsafeCell<()>);

impl Watched {
    fn read(&self, _: usize) {
        self.0.with(|_| ());
    }
}

impl Drop for Watched {
    fn drop(&mut self) {
        self.0.with_mut(|_| ());
    }
}

type Cell = Retirable<Watched, Loom>;

fn peek_twice(cell: &Cell) {
    let [first, second] = [0, 1].map(|index| cell.peek(index, Watched::read).is_some());
    assert_eq!(first, second, "a value that a thread has peeked at is not retired by another");
}

fn hold(cell: &Cell) {
    cell.hold().get().into_iter().for_each(|value| value.read(0));
}

#[test]
fn no_read_races_with_retiring() {
    static OUTCOMES: [AtomicBool; 2] = [const { AtomicBool::new(false) }; 2];
    let readers: [[fn(&Cell); 2]; 2] = [[peek_twice, peek_twice], [peek_twice, hold]];
    for (readers, peeks_first) in readers.into_iter().flat_map(|readers| [(readers, false), (readers, true)])
    {
        let mut builder = loom::model::Builder::new();
        builder.preemption_bound = Some(2);
        builder.check(move || {
            let value = UnsafeCell::new(Some(Watched(UnsafeCell::new(()))));
            let cell = Arc::new(Cell { value, lock: RwLock::new(()), peekers: AtomicU64::new(NOBODY) });
            let threads = readers.map(|read| {
                let cell = Arc::clone(&cell);
                loom::thread::spawn(move || read(&cell))
            });
            if peeks_first {
                peek_twice(&cell);
            }
            cell.retire();
            threads.into_iter().for_each(|thread| thread.join().unwrap());
            OUTCOMES[usize::from(cell.hold().get().is_none())].store(true, Relaxed);
        });
    }
    assert!(
        OUTCOMES.iter().all(|has_occurred| has_occurred.load(Relaxed)),
        "the value is both kept and retired"
    );
}
