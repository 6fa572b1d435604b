//! Every interleaving of threads that each reach a vector which has a write waiting.

use loom::cell::UnsafeCell;
use loom::sync::atomic::AtomicU8;
use loom::sync::{Arc, RwLock};

use super::{WAITING, make_once};
use crate::storage::sync::Loom;

struct Model {
    state: AtomicU8,
    lock: RwLock<()>,
    /// How often the write has been made. Loom reports any access to it that races.
    writes: UnsafeCell<u8>,
}

fn read(model: &Model) {
    // SAFETY: the model checks both accesses.
    unsafe {
        make_once::<Loom, fn()>(&model.state, &model.lock, || {
            model.writes.with_mut(|writes| *writes += 1);
            None
        });
        assert_eq!(model.writes.with(|writes| *writes), 1);
    }
}

#[test]
fn a_waiting_write_is_made_once_and_before_any_read() {
    let mut builder = loom::model::Builder::new();
    builder.preemption_bound = Some(3);
    builder.check(|| {
        let model = Arc::new(Model {
            state: AtomicU8::new(WAITING),
            lock: RwLock::new(()),
            writes: UnsafeCell::new(0),
        });
        let threads =
            [(); 2].map(|()| Arc::clone(&model)).map(|model| loom::thread::spawn(move || read(&model)));
        read(&model);
        threads.into_iter().for_each(|thread| thread.join().unwrap());
    });
}
