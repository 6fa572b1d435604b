//! Random sequences of the whole interface, against `Vec<f64>`. The actions are in `actions.rs` and
//! `view_actions.rs`.

use std::cell::Cell;
use std::collections::HashSet;
use std::f64::consts::PI;
use std::ops::Range;

use compact_vec::{CompactVec, Design, Options, Scheme, SchemeSet};
use fastrand::Rng;

use crate::support::*;
use crate::{actions, view_actions};

/// What an action may do to the storage state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effect {
    /// It writes no new value, so the state stays.
    Keeps,
    /// It writes new values, so a compact vector may expand, but not while they are all of the base form.
    Writes,
    Expands,
    /// It checks the state itself.
    Own,
}

pub type Action = (&'static str, Effect, fn(&mut Model));

pub struct Model {
    pub vec: CompactVec,
    pub plain: Vec<f64>,
    pub rng: Rng,
    pub is_narrow: bool,
    is_packed: bool,
    /// Whether the base form may be compact only in blocks, and so only while the vector is long and in order.
    needs_order: bool,
    /// The form of most values, which one enabled scheme holds.
    base: Box<dyn Fn(&mut Rng) -> f64>,
    /// One value in this many is of any other form.
    stray_odds: u32,
    /// Whether the vector may hold a stray, or have been expanded by one. It is false again once the vector has been rid of them.
    pub strayed: bool,
    /// The magnitudes of the strays that have been drawn.
    strays: HashSet<u64>,
    pub size: usize,
}

const FORMS: [fn(&mut Rng) -> f64; 13] = [
    |rng| f64::from(rng.i32(-999_999..1_000_000)) / 1e3,
    |rng| f64::from(rng.i32(-3..4)),
    |rng| f64::from(rng.i32(..) % 1_000_000) / 1e6,
    |rng| f64::from(rng.i32(0..1_000_000)) / 10f64.powi(rng.i32(0..=4)),
    |rng| f64::from(rng.i32(0..1_000_000)) / 10f64.powi(rng.i32(0..=6)),
    |rng| f64::from(rng.i32(-2_000_000_000..2_000_000_000)) / 1e2,
    |rng| f64::from(rng.f32() * 1e4),
    |rng| f64::from(rng.i32(-900..900)) / 7.0,
    |rng| f64::from(rng.i32(1900..2030)),
    |rng| f64::from(rng.i32(-4000..5000)) / 1e2,
    |rng| f64::from(rng.u8(1..60)).ln(),
    |rng| (1_700_000_000_000 + rng.i64(0..2_000_000_000)) as f64 / 1e3,
    |rng| if rng.bool() { PI * f64::from(rng.u8(..9)) } else { f64::from_bits(rng.u64(..)) },
];

/// Forms in which each value is near the one before, so that blocks suit them. They are given a count of the values so far.
const SERIES: [fn(f64, &mut Rng) -> f64; 7] = [
    |n, rng| (1.7e15 + 1e4 * n + f64::from(rng.u8(..50))) / 1e6,
    |n, _| (1.7e9 + 3600.0 * (n / 40.0).floor()) * 1e9,
    |n, rng| ((n / 50.0).floor() + f64::from(rng.u8(..9))) / 100.0,
    |_, rng| if rng.u8(..30) == 0 { f64::from(rng.u16(..)) } else { 0.0 },
    |n, rng| f64::from((280.0 + n % 9000.0 / 3e4 + rng.f64() / 1e3) as f32),
    |n, rng| (2.0 + (n / 500.0).floor() % 50.0 + f64::from(rng.u8(..2))).ln(),
    |n, rng| f64::from_bits(1000 + 9 * n as u64 + rng.u64(..9)),
];

impl Model {
    /// A model whose values are a series, under packed options.
    fn of_series(seed: u64, size: usize) -> Model {
        let (form, count) = (SERIES[seed as usize % SERIES.len()], Cell::new(0.0));
        let base = Box::new(move |rng: &mut Rng| form(count.replace(count.get() + 1.0), rng));
        let vec = CompactVec::with_options(Options::packed());
        Model { vec, base, is_narrow: true, is_packed: true, needs_order: true, ..Model::new(seed, size) }
    }

    fn new(seed: u64, size: usize) -> Model {
        let mut rng = Rng::with_seed(seed);
        let sevenths = Design::from_values((0..=900).map(|n| f64::from(n) / 7.0)).unwrap();
        let sevenths = sevenths.build().unwrap().register().unwrap();
        let (is_narrow, is_packed) = (!seed.is_multiple_of(3), seed % 3 == 2);
        // Half of the packed vectors have whole numbers of some number of bits, so that each width comes up.
        let form = if is_packed && rng.bool() { 13 } else { rng.usize(..if is_narrow { 12 } else { 8 }) };
        let schemes = match form {
            _ if is_narrow && form != 7 => SchemeSet::ALL | SchemeSet::NARROW,
            _ if is_narrow => SchemeSet::ALL | SchemeSet::NARROW | sevenths,
            0..5 if rng.bool() => SchemeSet::PAPER,
            0..7 if rng.bool() => SchemeSet::ALL,
            _ => SchemeSet::ALL | sevenths,
        };
        let options = if is_packed { Options::packed() } else { Options::new() };
        let vec = CompactVec::with_options(options.schemes(schemes).outliers(rng.bool() || form == 10));
        let stray_odds = [u32::MAX, 10 * size as u32, size as u32, 25][rng.usize(..4)];
        let (bits, form) = (1 + seed / 3 % 24, FORMS.get(form).copied());
        let base = Box::new(move |rng: &mut Rng| match form {
            Some(form) => form(rng),
            None => rng.u64(..1 << bits) as f64,
        });
        Model {
            vec,
            plain: Vec::new(),
            rng,
            is_narrow,
            is_packed,
            needs_order: false,
            base,
            stray_odds,
            strayed: false,
            strays: HashSet::new(),
            size,
        }
    }

    pub fn value(&mut self) -> f64 {
        if self.rng.u32(..self.stray_odds) == 0 {
            self.strayed = true;
            let stray = FORMS[self.rng.usize(..FORMS.len())](&mut self.rng);
            self.strays.insert(stray.abs().to_bits());
            stray
        } else if self.rng.u8(..40) == 0 {
            f64::from_bits(SPECIALS[self.rng.usize(..SPECIALS.len())])
        } else {
            (self.base)(&mut self.rng)
        }
    }

    pub fn values(&mut self, count: usize) -> Vec<f64> {
        (0..count).map(|_| self.value()).collect()
    }

    pub fn some_values(&mut self) -> Vec<f64> {
        let count = self.rng.usize(..=self.size);
        self.values(count)
    }

    /// An index of an element, if there is one.
    pub fn index(&mut self) -> Option<usize> {
        self.rng.choice(0..self.plain.len())
    }

    pub fn place(&mut self) -> usize {
        self.rng.usize(..=self.plain.len())
    }

    pub fn range(&mut self) -> Range<usize> {
        let (a, b) = (self.place(), self.place());
        a.min(b)..a.max(b)
    }

    fn step(&mut self) {
        let (name, effect, action) = self.rng.choice([actions::ALL, view_actions::ALL].concat()).unwrap();
        let (was_compact, was_empty) = (self.vec.is_compact(), self.plain.is_empty());
        let (address, capacity) = (self.vec.address(), self.vec.capacity());
        println!("{name}: {} values, {:?}", self.plain.len(), self.vec.scheme());
        self.strayed |= self.needs_order;
        action(self);
        if self.plain.len() > 4 * self.size {
            self.plain.truncate(self.size);
            self.vec.truncate(self.size);
        }

        let (vec, compact) = (&self.vec, self.vec.is_compact());
        assert!(bits(vec.to_vec()) == bits(self.plain.iter().copied()));
        match effect {
            Effect::Expands => assert!(!compact),
            Effect::Own => {}
            _ if self.plain.is_empty() && !was_empty => assert!(compact, "an emptied vector is compact"),
            Effect::Keeps => assert!(compact == was_compact || was_empty),
            Effect::Writes => {
                self.strayed |= !compact && self.may_be_cheaper_as_doubles();
                assert!(compact || !was_compact || self.strayed);
            }
        }
        assert_eq!(vec.expansion().is_none(), compact);
        assert_eq!(vec.scheme().is_some(), compact && !vec.is_empty());
        assert!(
            vec.capacity() != capacity
                || vec.address() == address
                || effect == Effect::Own
                || self.may_move()
        );
        assert!((vec.width() == 8) != compact && (vec.width() >= 4 || self.is_narrow));
        assert!(
            vec.has_blocks()
                || vec.bits() == 8 * vec.width()
                || self.is_packed && vec.bits().next_power_of_two().div_ceil(8) == vec.width()
        );
        let memory = vec.memory();
        assert!(
            vec.len() * (vec.bits() - usize::from(vec.has_blocks())) / 8 <= memory.resident
                && memory.resident <= memory.reserved
        );
        if self.plain.is_empty() {
            self.strayed = false;
        } else if self.strayed && !self.needs_order && self.rng.u8(..8) == 0 {
            self.remove_strays();
        }
    }

    /// Takes the strays out, so that the vector has to be compact again and to stay so.
    fn remove_strays(&mut self) {
        // No code reaches both a time stamp and its negation, and logarithms of both signs may be cheaper as doubles.
        let is_kept = |value: &f64| value.is_sign_positive() && !self.strays.contains(&value.to_bits());
        self.vec.retain(is_kept);
        self.plain.retain(is_kept);
        assert!(self.vec.recompress(), "{:?}", self.vec.expansion());
        self.strayed = false;
    }

    /// Whether the values are logarithms of both signs, and so more than the 64 literals that any vector may have. A short
    /// vector of them is rightly expanded.
    pub fn may_be_cheaper_as_doubles(&self) -> bool {
        let is_logarithm = |value: f64| (2..60).any(|n| f64::from(n).ln() == value);
        [1.0, -1.0].iter().all(|sign| self.plain.iter().any(|value| is_logarithm(sign * value)))
    }

    /// Whether the address may change with the width.
    pub fn may_move(&self) -> bool {
        self.is_narrow && self.vec.capacity() < 16_384
    }

    /// Whether some enabled scheme holds all the values, asking each on its own.
    pub fn some_scheme_fits(&self) -> bool {
        let holds =
            |scheme: Scheme| from_slice(&self.plain, Options::new().schemes(scheme.into())).is_compact();
        let enabled = |&scheme: &Scheme| {
            let options = self.vec.options();
            SchemeSet::PAPER.contains(scheme) || options != options.schemes(SchemeSet::PAPER)
        };
        SchemeSet::ALL.iter().filter(enabled).any(holds)
    }
}

fn run(seeds: Range<u64>, size: usize, steps: usize) {
    let mut steps_by_width = [0; 4];
    for seed in seeds {
        println!("seed {seed}");
        let mut model = Model::new(seed, size);
        for _ in 0..steps {
            model.step();
            steps_by_width[model.vec.width().ilog2() as usize] += 1;
        }
    }
    assert!(steps_by_width.iter().all(|&steps| steps > 50), "every width is exercised: {steps_by_width:?}");
}

#[test]
fn tiny_sizes() {
    run(0..450, 3, 200);
}

#[test]
fn heap_sizes() {
    run(1000..1240, 600, 150);
}

#[test]
fn mapped_sizes() {
    run(2000..2045, 25_000, 100);
}

#[test]
fn series_in_blocks() {
    /// Each is enough for blocks to be taken up.
    const SIZES: [usize; SERIES.len()] = [9000, 36_000, 30_000, 24_000, 9000, 50_000, 5000];
    let mut steps_with_blocks = [0; SERIES.len()];
    for seed in 3000..3021 {
        println!("seed {seed}");
        let mut model = Model::of_series(seed, SIZES[seed as usize % SERIES.len()]);
        for _ in 0..100 {
            // Many actions shorten or shuffle the values, so they are renewed now and then.
            if !model.vec.has_blocks() && model.rng.u8(..3) == 0 {
                model.plain = model.values(model.size);
                model.vec = from_slice(&model.plain, Options::packed());
            }
            steps_with_blocks[seed as usize % SERIES.len()] += usize::from(model.vec.has_blocks());
            model.step();
        }
    }
    assert!(steps_with_blocks.iter().all(|&steps| steps > 50), "{steps_with_blocks:?}");
}

/// The level is fixed for a process, so this starts others.
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
#[test]
fn each_lower_simd_level() {
    let levels = ["avx512", "avx2", "portable"];
    for level in levels.into_iter().skip_while(|&level| level != compact_vec::simd_level()).skip(1) {
        let mut command = std::process::Command::new(std::env::current_exe().unwrap());
        let output = command
            .args([
                "--exact",
                "model::heap_sizes",
                "blocks::each_kind_of_series_takes_blocks_and_reads_as_its_values",
            ])
            .env("COMPACT_VEC_SIMD", level)
            .output();
        let report = String::from_utf8(output.unwrap().stdout).unwrap();
        assert!(report.contains("2 passed"), "{level}: {report}");
    }
}
