//! Random edits, made to a `PackedInts` and to a `Vec`, after which every way of reading must agree.

use std::hash::{BuildHasher, RandomState};
use std::ops::{Bound, RangeBounds};

use compact_vec::PackedInts;
use fastrand::Rng;

use crate::values::{Source, Value};

fn edit<T: Value>(rng: &mut Rng, source: &mut Source, packed: &mut PackedInts<T>, model: &mut Vec<T>) {
    let (most, at) = ([4, 40, 700, 12_000][rng.usize(..4)], rng.usize(..=model.len()));
    let new: Vec<T> = source.values(rng.usize(..most));
    let fitting = &new[..new.len().min(model.len() - at)];
    match rng.u8(..19) {
        0 | 1 => {
            new.iter().for_each(|&value| packed.push(value));
            model.extend(&new);
        }
        2 | 3 => {
            packed.extend_from_slice(&new);
            model.extend(&new);
        }
        4 => {
            packed.append(&mut new.iter().copied().collect());
            model.extend(&new);
        }
        5..=7 => {
            let reach = [300, usize::MAX][rng.usize(..2)].min(model.len() - at);
            for &value in fitting {
                let index = at + rng.usize(..reach);
                packed.set(index, value);
                model[index] = value;
            }
        }
        8 => {
            packed.set_from_slice(at, fitting);
            model[at..][..fitting.len()].copy_from_slice(fitting);
        }
        9 => (0..new.len().min(600)).for_each(|_| assert_eq!(packed.pop(), model.pop())),
        10 => {
            packed.resize(at + new.len(), T::GREATEST);
            model.resize(at + new.len(), T::GREATEST);
        }
        11 | 12 => {
            packed.drop_front(new.len());
            model.drain(..new.len().min(model.len()));
        }
        13 => {
            let keep = |value: &T| value.exact() % 5 != 0;
            packed.retain(keep);
            model.retain(keep);
        }
        14 => {
            packed.sort();
            model.sort();
            for value in fitting.iter().take(20).chain(model.get(at)) {
                let index = model.partition_point(|other| other < value);
                let expected = if model.get(index) == Some(value) { Ok(index) } else { Err(index) };
                assert_eq!(packed.binary_search(value), expected);
            }
        }
        15 => {
            let before = packed.memory().resident;
            assert_eq!(packed.recompress(), packed.memory().resident < before);
        }
        16 => {
            let mut bytes = Vec::new();
            packed.write_to(&mut bytes).unwrap();
            *packed = PackedInts::read_from(&bytes[..]).unwrap();
        }
        17 => {
            *packed = packed.clone();
            packed.shrink_to_fit();
        }
        _ => *source = Source::new(rng),
    }
}

/// Checks every way of reading `packed`.
pub fn check<T: Value>(rng: &mut Rng, packed: &PackedInts<T>, model: &[T]) {
    let len = model.len();
    assert!(packed.to_vec() == model && *packed == model && packed.iter().eq(model.iter().copied()));
    assert_eq!((packed.len(), packed.get(len), packed.last()), (len, None, model.last().copied()));
    assert_eq!((packed.min(), packed.max()), (model.iter().copied().min(), model.iter().copied().max()));
    assert_eq!(packed.sum(), model.iter().map(|value| value.exact()).sum());
    assert_eq!(packed.is_sorted(), model.is_sorted());
    assert_eq!(packed.contains(&T::GREATEST), model.contains(&T::GREATEST));
    if len == 0 {
        return;
    }
    let start = rng.usize(..len);
    let range = start..len.min(start + [3, 100, 3000][rng.usize(..3)]);
    let mut seen = Vec::new();
    packed.for_each_block(range.clone(), |values| seen.extend_from_slice(values));
    assert!(seen == model[range.clone()]);
    for _ in 0..6 {
        let mut end = || {
            let value = [T::LEAST, T::GREATEST, model[rng.usize(range.clone())], model[rng.usize(..len)]]
                [rng.usize(..4)];
            [Bound::Included(value), Bound::Excluded(value), Bound::Unbounded][rng.usize(..5) / 2]
        };
        let (ends, mut mask) = ((end(), end()), vec![rng.bool(); range.len()]);
        packed.within_into(start, ends, &mut mask);
        assert!(
            mask.into_iter().eq(model[range.clone()].iter().map(|value| ends.contains(value))),
            "{ends:?}"
        );
    }
    let (mut ours, mut theirs) = (packed.iter(), model.iter().copied());
    for _ in 0..20 {
        let skipped = [0, 3, 300][rng.usize(..3)];
        assert_eq!((ours.next(), ours.next_back()), (theirs.next(), theirs.next_back()));
        assert_eq!(
            (ours.nth(skipped), ours.nth_back(skipped)),
            (theirs.nth(skipped), theirs.nth_back(skipped))
        );
    }
    seen.clear();
    ours.for_each(|value| seen.push(value));
    assert!(seen.into_iter().eq(theirs));

    let from = if rng.bool() { range } else { 0..len };
    let indices: Vec<usize> = (0..[5, 300, 1500][rng.usize(..3)]).map(|_| rng.usize(from.clone())).collect();
    let (expected, mut gathered) =
        (Vec::from_iter(indices.iter().map(|&index| model[index])), vec![T::LEAST; indices.len()]);
    packed.gather_into(&indices, &mut gathered);
    assert!(gathered == expected && packed.take(&indices) == expected);
    assert!(indices.iter().all(|&index| packed.get(index) == Some(model[index])));
    let share = [1, 128, 255][rng.usize(..3)];
    let mask: Vec<bool> = (0..len).map(|_| rng.u8(..) < share).collect();
    let kept = model.iter().zip(&mask).filter(|(_, is_kept)| **is_kept).map(|(&value, _)| value);
    assert!(packed.filter(&mask).into_iter().eq(kept));
}

fn run<T: Value>(seeds: u64) {
    for seed in 0..seeds {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let source = &mut Source::new(rng);
        let mut model: Vec<T> = source.values([0, 5, 3000, 20_000][rng.usize(..4)]);
        let mut packed = PackedInts::from(&model[..]);
        for _ in 0..25 {
            edit(rng, source, &mut packed, &mut model);
            check(rng, &packed, &model);
        }
        let (fresh, state) = (PackedInts::from(model), RandomState::new());
        assert!(packed == fresh && state.hash_one(&packed) == state.hash_one(&fresh));
    }
}

macro_rules! models {
    ($($name:ident: $type:ty, $seeds:literal;)*) => {$(
        #[test]
        fn $name() {
            run::<$type>($seeds);
        }
    )*};
}

models! {
    i64_values_behave_as_in_a_vec: i64, 150;
    u64_values_behave_as_in_a_vec: u64, 80;
    i32_values_behave_as_in_a_vec: i32, 20;
    u16_values_behave_as_in_a_vec: u16, 15;
    i8_values_behave_as_in_a_vec: i8, 15;
    bool_values_behave_as_in_a_vec: bool, 15;
}
