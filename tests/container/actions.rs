//! The actions of the model test. Each does the same to a `CompactVec` and a `Vec<f64>`.

use compact_vec::{CompactVec, Options, PackedVec, SchemeSet};

use crate::model::Effect::{Expands, Keeps, Own, Writes};
use crate::model::{Action, Model};
use crate::support::*;

/// Evaluates `$body` with `$v` bound to each of the two vectors, and asserts that the results are equal.
macro_rules! both {
    ($model:ident, $v:ident => $body:expr) => {{
        let ours = {
            let $v = &mut $model.vec;
            $body
        };
        let $v = &mut $model.plain;
        assert!(ours == $body);
    }};
}

pub fn odd(value: &f64) -> bool {
    value.to_bits().count_ones() % 4 == 1
}

/// Takes from both ends, in steps that `seed` chooses.
pub fn walk(mut values: impl DoubleEndedIterator<Item = f64> + ExactSizeIterator, seed: u64) -> Vec<u64> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut seen = Vec::new();
    for _ in 0..rng.usize(..600) {
        let next = match rng.u8(..40) {
            0 => values.nth(rng.usize(..300)),
            1 => values.nth_back(rng.usize(..9)),
            2..12 => values.next_back(),
            _ => values.next(),
        };
        seen.extend([next.map_or(1, f64::to_bits), values.len() as u64]);
    }
    match rng.u8(..3) {
        0 => values.for_each(|value| seen.push(value.to_bits())),
        1 => values.rev().for_each(|value| seen.push(value.to_bits())),
        _ => {}
    }
    seen
}

pub const ALL: &[Action] = &[
    ("push", Writes, |m| {
        let values = m.some_values();
        both!(m, v => values.iter().for_each(|&value| v.push(value)));
    }),
    ("extend_from_slice", Writes, |m| {
        let values = m.some_values();
        both!(m, v => v.extend_from_slice(&values));
    }),
    ("extend", Writes, |m| {
        let values = m.some_values();
        both!(m, v => v.extend(&values));
        both!(m, v => v.extend(values.iter().copied().filter(odd)));
    }),
    ("append", Writes, |m| {
        let values = m.some_values();
        let mut other = CompactVec::from(&values[..]);
        m.vec.append(&mut other);
        m.plain.extend(values);
        assert_compact(&other, &[]);
    }),
    ("insert", Writes, |m| {
        let (place, value) = (m.place(), m.value());
        both!(m, v => v.insert(place, value));
    }),
    ("set", Writes, |m| {
        for _ in 0..m.rng.usize(..=m.size) {
            let (Some(index), value) = (m.index(), m.value()) else { return };
            m.vec.set(index, value);
            m.plain[index] = value;
        }
    }),
    ("set_from_slice", Writes, |m| {
        let range = m.range();
        let values = m.values(range.len());
        m.vec.set_from_slice(range.start, &values);
        m.plain[range].copy_from_slice(&values);
    }),
    ("copy_from_slice and swap_with_slice", Writes, |m| {
        let values = m.values(m.plain.len());
        both!(m, v => v.copy_from_slice(&values));
        let values = m.values(m.plain.len());
        both!(m, v => {
            let mut other = values.clone();
            v.swap_with_slice(&mut other);
            bits(other)
        });
    }),
    ("resize", Writes, |m| {
        let (len, value) = (m.rng.usize(..=2 * m.size), m.value());
        both!(m, v => v.resize(len, value));
        let values = m.some_values();
        both!(m, v => {
            let mut next = values.iter();
            v.resize_with(values.len(), || *next.next().unwrap());
        });
    }),
    ("fill", Writes, |m| {
        let value = m.value();
        both!(m, v => v.fill(value));
    }),
    ("map_in_place", Writes, |m| {
        // No code reaches both a timestamp and its negation.
        m.strayed |= m.is_narrow && m.plain.iter().any(|value| value.is_finite() && value.abs() > 1e9);
        m.vec.map_in_place(|value| -value.abs().min(f64::INFINITY));
        m.plain.iter_mut().for_each(|value| *value = -value.abs().min(f64::INFINITY));
    }),
    ("splice", Writes, |m| {
        let (range, values, seed) = (m.range(), m.some_values(), m.rng.u64(..));
        both!(m, v => walk(v.splice(range.clone(), values.iter().copied()), seed));
    }),
    ("retain_mut and pop_if", Writes, |m| {
        let value = m.value();
        let change = |old: &mut f64| odd(old) && odd(&std::mem::replace(old, value));
        both!(m, v => v.retain_mut(|old| change(old) || old.to_bits() % 3 > 0));
        both!(m, v => v.pop_if(|old| !change(old)).map(f64::to_bits));
    }),
    ("pop", Keeps, |m| both!(m, v => bits([v.pop(), v.pop()].into_iter().flatten()))),
    ("remove", Keeps, |m| {
        let Some(index) = m.index() else { return };
        both!(m, v => v.remove(index).to_bits());
        let Some(index) = m.index() else { return };
        both!(m, v => v.swap_remove(index).to_bits());
    }),
    ("truncate", Keeps, |m| {
        let len = m.place() + m.rng.usize(..2);
        both!(m, v => v.truncate(len));
    }),
    ("clear", Keeps, |m| both!(m, v => v.clear())),
    ("split_off", Keeps, |m| {
        let (at, compact) = (m.place(), m.vec.is_compact());
        let tail = m.vec.split_off(at);
        assert_exact(&tail, &m.plain.split_off(at));
        assert!((tail.is_compact() || !compact) && tail.options() == m.vec.options());
    }),
    ("drain", Keeps, |m| {
        let (range, seed) = (m.range(), m.rng.u64(..));
        both!(m, v => walk(v.drain(range.clone()), seed));
    }),
    ("retain and extract_if", Keeps, |m| {
        let (range, count) = (m.range(), m.place());
        both!(m, v => bits(v.extract_if(range.clone(), |value| odd(value)).take(count)));
        both!(m, v => v.retain(|value| value.to_bits() % 5 > 0));
    }),
    ("dedup", Keeps, |m| {
        both!(m, v => v.dedup());
        both!(m, v => v.dedup_by_key(|value| value.to_bits() % 11));
    }),
    ("move about", Keeps, |m| {
        let (Some(a), Some(b), range) = (m.index(), m.index(), m.range()) else { return };
        both!(m, v => (v.swap(a, b), v.reverse(), v.rotate_left(a), v.rotate_right(b)));
        let to = a.min(m.plain.len() - range.len());
        both!(m, v => v.copy_within(range.clone(), to));
        both!(m, v => v.extend_from_within(range.clone()));
    }),
    ("sort and search", Keeps, |m| {
        both!(m, v => v.sort_unstable_by_key(|value| value.to_bits()));
        both!(m, v => (v.sort_by_key(odd), v.sort_by_cached_key(|value| value.to_bits() % 3)));
        both!(m, v => (v.is_sorted(), v.is_sorted_by_key(|value| value.to_bits() % 3)));
        assert_exact(&m.vec, &m.plain);
        both!(m, v => (v.sort_unstable_by(|a, b| b.total_cmp(a)), v.sort_by(f64::total_cmp), v.is_sorted()));
        let target = m.index().map_or(0.25, |index| m.plain[index]);
        both!(m, v => [target, 0.25].map(|target| v.binary_search_by(|value| value.total_cmp(&target))));
        both!(m, v => v.partition_point(|value| value.is_sign_negative()));
    }),
    ("capacity", Keeps, |m| {
        let more = m.rng.usize(..=3 * m.size);
        match m.rng.u8(..4) {
            0 => m.vec.reserve(more),
            1 => m.vec.try_reserve_exact(more).unwrap(),
            2 => return m.vec.shrink_to(more),
            _ => return m.vec.shrink_to_fit(),
        }
        assert!(m.vec.capacity() >= m.plain.len() + more);
    }),
    ("read", Keeps, |m| {
        assert_exact(&m.vec, &m.plain);
        let (range, seed, vec) = (m.range(), m.rng.u64(..), &m.vec);
        let (plain, part) = (&m.plain, &m.plain[range.clone()]);
        assert!(walk(vec.iter(), seed) == walk(plain.iter().copied(), seed));
        assert!(walk(vec.clone().into_iter(), seed) == walk(plain.iter().copied(), seed));
        assert_eq!(
            bits(vec.first().into_iter().chain(vec.last())),
            bits(plain.first().into_iter().chain(plain.last()).copied())
        );
        assert_eq!(vec.get(plain.len()), None);
        assert_eq!(
            [vec.contains(&1.0), vec.starts_with(part), vec.ends_with(part)],
            [plain.contains(&1.0), plain.starts_with(part), plain.ends_with(part)]
        );

        let (mut decoded, mut gathered, mut visited) = (part.to_vec(), part.to_vec(), Vec::new());
        decoded.fill(7.0);
        vec.decode_into(range.start, &mut decoded);
        vec.gather_into(&range.clone().rev().collect::<Vec<usize>>(), &mut gathered);
        gathered.reverse();
        vec.for_each_block(range, |block| visited.extend_from_slice(block));
        assert!([decoded, gathered, visited].map(bits).iter().all(|got| *got == bits(part.iter().copied())));
    }),
    ("compute", Keeps, |m| {
        let others = m.values(m.plain.len());
        let other =
            from_slice(&others, Options::new().schemes([SchemeSet::ALL, SchemeSet::WIDE][m.rng.usize(..2)]));
        let (vec, plain) = (&m.vec, &m.plain);
        let expanded = vec.clone();
        expanded.expand();
        assert_eq!(
            computed([vec.sum(), vec.sum_lanes()]),
            computed([plain.iter().sum(), expanded.sum_lanes()])
        );
        let mut out = vec![7.0; plain.len()];
        vec.scale_into(0.3, &mut out);
        assert!(computed(out.clone()) == computed(plain.iter().map(|x| 0.3 * x)));
        vec.add_into(&other, &mut out);
        assert!(computed(out.clone()) == computed(plain.iter().zip(&others).map(|(x, y)| x + y)));

        let operands = [(vec, plain), (vec, plain), (&other, &others), (&expanded, plain)];
        let terms: Vec<_> =
            (0..m.rng.usize(1..11)).map(|_| (m.rng.f64(), operands[m.rng.usize(..4)])).collect();
        let ours: Vec<(f64, &CompactVec)> = terms.iter().map(|&(factor, (vec, _))| (factor, vec)).collect();
        CompactVec::linear_combination_into(&ours, &mut out);
        let combine =
            |i: usize| terms.iter().map(|(factor, (_, x))| factor * x[i]).reduce(|a, b| a + b).unwrap();
        assert!(computed(out) == computed((0..plain.len()).map(combine)));
    }),
    ("schemes", Keeps, |m| {
        let schemes = m.vec.schemes();
        assert_eq!(schemes.is_empty(), !m.vec.is_compact());
        assert!(m.vec.scheme().is_none_or(|scheme| schemes.contains(scheme)));
        if m.vec.outlier_count() == 0 && !m.is_narrow {
            let alone = |scheme| from_slice(&m.plain, Options::new().schemes(SchemeSet::from(scheme)));
            schemes.iter().for_each(|scheme| assert!(alone(scheme).is_compact(), "{scheme}"));
        }
    }),
    ("clone and repeat", Own, |m| {
        let (compact, times) = (m.vec.is_compact(), m.rng.usize(1..3));
        (m.vec, m.plain) = (m.vec.clone().repeat(times), m.plain.repeat(times));
        assert!(m.vec.is_compact() == compact || m.plain.is_empty());
    }),
    ("the default interface", Expands, |m| {
        let (range, value) = (m.range(), m.value());
        if m.rng.bool() {
            both!(m, v => bits(v[range.clone()].iter().copied()));
        } else {
            both!(m, v => v[range.clone()].fill(value));
        }
    }),
    ("index a PackedVec", Own, |m| {
        if m.vec.options() != Options::packed() {
            return;
        }
        let mut vec = PackedVec::from(std::mem::take(&mut m.vec));
        let was_compact = vec.is_compact();
        for _ in 0..m.rng.usize(..=m.size.min(300)) {
            let (Some(a), Some(b), value) = (m.index(), m.index(), m.value()) else { break };
            match m.rng.u8(..3) {
                0 => (vec[a], m.plain[a]) = (value, value),
                1 => (vec[a], m.plain[a]) = (vec[b], m.plain[b]),
                _ => assert_eq!(bits([&vec[a], &vec[b]].map(|lent| *lent)), bits([m.plain[a], m.plain[b]])),
            }
        }
        m.strayed |= !vec.is_compact() && m.may_be_cheaper_as_doubles();
        assert!(vec.is_compact() || !was_compact || m.strayed);
        m.vec = vec.into();
    }),
    ("recompress", Own, recompress),
    ("recompress", Own, recompress),
    ("recompress", Own, recompress),
];

fn recompress(m: &mut Model) {
    let (address, was_compact, memory) = (m.vec.address(), m.vec.is_compact(), m.vec.memory());
    let compact = m.vec.recompress();
    assert!(compact == m.vec.is_compact() && (m.vec.address() == address || m.may_move()));
    if compact {
        assert!(m.vec.outlier_count() <= m.plain.len());
        assert!(m.is_narrow || m.vec.outlier_count() == 0 || !m.some_scheme_fits());
    } else {
        assert!(!was_compact && m.strayed && !m.some_scheme_fits() && m.vec.memory() == memory);
    }
}
