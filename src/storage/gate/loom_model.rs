//! Every interleaving of readers and expanders, over memory that reports any data race.

use std::ops::Range;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use loom::cell::UnsafeCell;
use loom::sync::atomic::{AtomicU8, AtomicU32, AtomicUsize};
use loom::sync::{Arc, RwLock};

use super::{Cells, Elements, Gate};
use crate::code::{Codes, Position, Unpacked, Width};
use crate::storage::sync::Loom;

/// Memory the size of one atomic access. Every access touches `plain`, and only a plain store does so as a writer, so loom
/// sees what it races with.
struct Word {
    bits: AtomicU32,
    plain: UnsafeCell<()>,
}

impl Word {
    fn new(bits: u32) -> Word {
        Word { bits: AtomicU32::new(bits), plain: UnsafeCell::new(()) }
    }

    fn read_plainly(&self) -> u32 {
        // SAFETY: loom panics, rather than misbehaves, if an atomic store races with this.
        self.plain.with(|_| unsafe { self.bits.unsync_load() })
    }

    fn write_plainly(&self, bits: u32) {
        self.plain.with_mut(|_| self.bits.store(bits, Relaxed));
    }
}

/// At each width, the last value lies past the end of the codes.
const CODES: [u32; 3] = [11, 22, 33];

/// At 14 bits the last code straddles two words, with a set bit in each. At 22 the middle one does.
const WIDTHS: [Width; 5] = [Width::B8, Width::B16, Width::B32, Width::B14, Width::B22];

/// The bits in each word that is accessed atomically.
fn word_bits(width: Width) -> usize {
    if width.is_packed() { 32 } else { width.bits() }
}

/// The words that hold `CODES`.
fn stored_words(width: Width) -> Vec<u32> {
    let joined = CODES.iter().rev().fold(0u128, |joined, &code| joined << width.bits() | u128::from(code));
    let (bits, count) = (word_bits(width), 8 * width.bytes_for(CODES.len()) / word_bits(width));
    (0..count).map(|word| ((joined >> (word * bits)) % (1 << bits)) as u32).collect()
}

struct Model {
    state: AtomicU8,
    cause: RwLock<Option<u8>>,
    width: Width,
    /// A tight block of the codes alone, and one with room for the values.
    blocks: [Vec<Word>; 2],
    start: AtomicUsize,
}

impl Model {
    fn new(width: Width, is_tight: bool) -> Model {
        let first = if is_tight { Vec::new() } else { stored_words(width) };
        let roomy = first.into_iter().chain([0; 24]).take(CODES.len() * 64 / word_bits(width));
        let blocks =
            [stored_words(width).into_iter().map(Word::new).collect(), roomy.map(Word::new).collect()];
        let start = AtomicUsize::new(usize::from(!is_tight));
        Model { state: AtomicU8::new(width as u8), cause: RwLock::new(None), width, blocks, start }
    }

    fn gate(&self) -> Gate<'_, Loom, u8> {
        Gate { state: &self.state, cause: &self.cause }
    }

    fn words(&self) -> &[Word] {
        &self.blocks[self.start.load(Acquire)]
    }

    /// What `RawCells::move_codes` does.
    fn leave_tight_block(&self) {
        if self.start.load(Acquire) == 0 {
            self.blocks[0]
                .iter()
                .zip(&self.blocks[1])
                .for_each(|(from, to)| to.write_plainly(from.read_plainly()));
            self.start.store(1, Release);
        }
    }

    /// The words of the value at `index`, each with its position in the value's bits.
    fn pieces(&self, index: usize) -> impl Iterator<Item = (&Word, usize)> {
        let count = 64 / word_bits(self.width);
        self.words()[index * count..][..count].iter().zip((0..64).step_by(64 / count))
    }

    fn piece(&self, value: f64, shift: usize) -> u32 {
        ((value.to_bits() >> shift) % (1 << word_bits(self.width))) as u32
    }
}

impl Cells for Model {
    fn len(&self) -> usize {
        CODES.len()
    }

    unsafe fn load_word(&self, width: Width, index: usize) -> u32 {
        assert_eq!(word_bits(width), word_bits(self.width), "atomic accesses have one size");
        let word = &self.words()[index];
        word.plain.with(|_| word.bits.load(Relaxed))
    }

    unsafe fn store_values_as_words(&self, width: Width, first: usize, values: &[f64]) {
        assert_eq!(width, self.width, "atomic accesses have one size");
        for (index, &value) in (first..).zip(values) {
            for (word, shift) in self.pieces(index) {
                word.plain.with(|_| word.bits.store(self.piece(value, shift), Relaxed));
            }
        }
    }

    unsafe fn with_codes(&self, _: Width, range: Range<usize>, visit: impl FnOnce(Codes<'_>)) {
        let code = |index: usize| {
            let (word, position) =
                (|at: usize| self.words()[at].read_plainly(), Position::of(self.width, index));
            (if self.width.is_packed() { position.read(position.words.map(word)) } else { word(index) })
                as i32
        };
        visit(Codes::Unpacked(Unpacked::Four(&range.map(code).collect::<Vec<i32>>())));
    }

    unsafe fn value(&self, index: usize) -> f64 {
        f64::from_bits(self.pieces(index).map(|(word, shift)| u64::from(word.read_plainly()) << shift).sum())
    }

    unsafe fn set_values(&self, first: usize, values: &[f64]) {
        for (index, &value) in (first..).zip(values) {
            self.pieces(index).for_each(|(word, shift)| word.write_plainly(self.piece(value, shift)));
        }
    }
}

fn decode(code: u32) -> f64 {
    f64::from(code) / 7.0
}

fn assert_values(model: &Model) {
    for (index, code) in CODES.into_iter().enumerate() {
        // SAFETY: the model checks this.
        assert_eq!(unsafe { model.value(index) }.to_bits(), decode(code).to_bits());
    }
}

fn get<const INDEX: usize>(model: &Model) {
    // SAFETY: the model checks this.
    let value = unsafe { model.gate().get(model, INDEX, |_, code| decode(code), || None, |value| value) };
    assert_eq!(value.to_bits(), decode(CODES[INDEX]).to_bits());
}

fn read_all(model: &Model) {
    let are_intact = |codes: Codes<'_>| assert_eq!([0, 1, 2].map(|index| codes.get(index)), CODES);
    match model.gate().hold_codes() {
        // SAFETY: the model checks this.
        Some(_held) => unsafe { model.with_codes(model.width, 0..CODES.len(), are_intact) },
        None => assert_values(model),
    }
}

fn expand(model: &Model) {
    if !model.gate().lend() {
        let decode_one = |_, elements: Elements<'_>, values: &mut [f64]| {
            let Elements::Codes(codes) = elements else { panic!("the model has codes") };
            values[0] = decode(codes.get(0));
        };
        // SAFETY: the model checks this.
        unsafe { model.gate().expand::<1>(model, 1, |_| model.leave_tight_block(), decode_one) };
    }
    assert_values(model);
}

/// Runs each of `others` on a thread of its own beside an expansion, from each width, in place and by moving.
fn check(others: &'static [fn(&Model)]) {
    for (width, is_tight) in WIDTHS.into_iter().flat_map(|width| [(width, false), (width, true)]) {
        let mut builder = loom::model::Builder::new();
        // Two threads are checked in full.
        builder.preemption_bound = (others.len() > 1).then_some(3);
        builder.check(move || {
            let model = Arc::new(Model::new(width, is_tight));
            let spawn = |&run: &fn(&Model)| {
                let model = Arc::clone(&model);
                loom::thread::spawn(move || run(&model))
            };
            let threads: Vec<_> = [expand as fn(&Model)].iter().chain(&others[1..]).map(spawn).collect();
            others[0](&model);
            threads.into_iter().for_each(|thread| thread.join().unwrap());
            assert_eq!(*model.cause.read().unwrap(), Some(1));
        });
    }
}

#[test]
fn get_of_each_element_beside_an_expansion() {
    check(&[get::<0>]);
    check(&[get::<1>]);
    check(&[get::<2>]);
}

#[test]
fn a_bulk_read_beside_an_expansion() {
    check(&[read_all]);
}

#[test]
fn get_beside_two_expansions() {
    check(&[get::<2>, expand]);
}

#[test]
fn a_bulk_read_beside_two_expansions() {
    check(&[read_all, expand]);
}
