//! The actions of the model test that go through a `CompactSlice`.

use compact_vec::{CompactSlice, CompactVec, Comparison, Options};

use crate::actions::{odd, walk};
use crate::model::Effect::{Keeps, Own, Writes};
use crate::model::{Action, Model};
use crate::support::*;

/// Runs `check` on a random range, as a view of the vector and as one of plain doubles.
fn on_a_view(m: &mut Model, check: fn(CompactSlice<'_>, &[f64], &mut fastrand::Rng)) {
    let range = if m.rng.bool() { 0..m.plain.len() } else { m.range() };
    let plain = &m.plain[range.clone()];
    check(if m.rng.u8(..8) == 0 { plain.into() } else { m.vec.view(range) }, plain, &mut m.rng);
}

pub type Operator = fn(&f64, &f64) -> bool;

pub const COMPARISONS: [(Comparison, Operator); 6] = [
    (Comparison::Less, f64::lt),
    (Comparison::LessOrEqual, f64::le),
    (Comparison::Equal, f64::eq),
    (Comparison::NotEqual, f64::ne),
    (Comparison::GreaterOrEqual, f64::ge),
    (Comparison::Greater, f64::gt),
];

pub const ALL: &[Action] = &[
    ("walk a view", Keeps, |m| {
        on_a_view(m, |view, plain, rng| {
            let (seed, size) = (rng.u64(..), rng.usize(1..=plain.len() + 1));
            assert!(walk(view.iter(), seed) == walk(plain.iter().copied(), seed));
            assert!(view.chunks(size).map(bits).eq(plain.chunks(size).map(|chunk| bits(chunk.to_vec()))));
            let windows = plain.windows(size).map(|window| bits(window.to_vec()));
            assert!(view.windows(size).rev().take(3).map(bits).eq(windows.rev().take(3)));
            assert!(
                view.chunks_exact(size).map(bits).eq(plain.chunks_exact(size).map(|row| bits(row.to_vec())))
            );
            let ends = |window: &[f64]| (window.len(), bits([window[0], window[size / 2], window[size - 1]]));
            let mut expected = plain.windows(size).map(ends);
            view.for_each_window(size, |window| assert!(expected.next() == Some(ends(window))));
            assert_eq!(expected.len(), 0);
            let mut seen = 0;
            CompactSlice::zip_blocks([view, plain.into()], |[ours, theirs]| {
                assert!(bits(ours.to_vec()) == bits(theirs.to_vec()));
                seen += ours.len();
            });
            assert_eq!(seen, plain.len());
        });
    }),
    ("summarise a view", Keeps, |m| {
        on_a_view(m, |view, plain, rng| {
            let mut numbers: Vec<f64> = plain.iter().copied().filter(|value| !value.is_nan()).collect();
            assert_eq!(view.count_nan(), plain.len() - numbers.len());
            let squares = sum_in_lanes(plain.iter().map(|x| x * x));
            assert_eq!(
                computed([
                    view.sum(),
                    view.sum_lanes(),
                    view.sum_skip_nan(),
                    view.dot(view),
                    view.dot(plain.into())
                ]),
                computed([
                    plain.iter().sum(),
                    sum_in_lanes(plain.to_vec()),
                    numbers.iter().sum(),
                    squares,
                    squares
                ])
            );
            let mut order: Vec<usize> = (0..plain.len()).collect();
            order.sort_by(|&a, &b| plain[a].total_cmp(&plain[b]));
            assert!(view.argsort() == order);
            numbers.sort_by(f64::total_cmp);
            let k = rng.usize(..=numbers.len());
            assert_eq!(
                [view.min(), view.max(), view.kth_smallest(k)].map(bits),
                [numbers.first(), numbers.last(), numbers.get(k)].map(|value| bits(value.copied()))
            );
        });
    }),
    ("compare and filter", Keeps, |m| {
        on_a_view(m, |view, plain, rng| {
            let special = f64::from_bits(SPECIALS[rng.usize(..SPECIALS.len())]);
            let present = rng.choice(plain).copied().unwrap_or(1.0);
            let number = [special, present, present, present.next_up()][rng.usize(..4)];
            let mut mask = vec![false; plain.len()];
            view.is_nan_into(&mut mask);
            assert!(mask.iter().copied().eq(plain.iter().map(|value| value.is_nan())));
            let (comparison, operator) = COMPARISONS[rng.usize(..6)];
            view.compare_into(comparison, number, &mut mask);
            assert!(mask.iter().copied().eq(plain.iter().map(|value| operator(value, &number))));
            let kept: Vec<f64> = plain.iter().copied().filter(|value| operator(value, &number)).collect();
            assert_exact(&view.filter(&mask), &kept);
        });
    }),
    ("map", Keeps, |m| {
        on_a_view(m, |view, plain, rng| {
            let maps: [fn(f64) -> f64; 3] =
                [|x| -x, |x| f64::from(odd(&x)), |x| f64::from_bits(x.to_bits() / 3)];
            let map = maps[rng.usize(..3)];
            let expected: Vec<f64> = plain.iter().copied().map(map).collect();
            assert_exact(&view.map(map), &expected);
            assert_exact(&view.map_each(map), &expected);
            assert_exact(&view.zip_map(&expected, |x, y| if odd(&x) { y } else { map(x) }), &expected);
        });
    }),
    ("take", Own, |m| {
        let (range, width) = (m.range(), m.vec.width());
        let count = if range.is_empty() { 0 } else { m.rng.usize(..=m.size) };
        let indices: Vec<usize> = (0..count).map(|_| m.rng.usize(..range.len())).collect();
        let (taken, options) = (m.vec.view(range.clone()).take(&indices), m.vec.options());
        assert!(
            m.vec.width() == width
                && taken.options() == options
                && (taken.width() <= width || count == 0 || m.vec.has_blocks())
        );
        (m.vec, m.plain) = (taken, indices.iter().map(|index| m.plain[range.start + index]).collect());
    }),
    ("extend and set from a view", Writes, |m| {
        let (range, options) =
            (m.range(), [Options::new(), Options::smallest(), Options::packed()][m.rng.usize(..3)]);
        let values = m.values(range.len() + 1);
        let other = from_slice(&values, options);
        let width = other.width();
        m.vec.set_from_view(range.start, other.view(1..));
        m.vec.extend_from_view(other.view(..));
        m.plain[range].copy_from_slice(&values[1..]);
        m.plain.extend(values);
        assert_eq!(other.width(), width);
    }),
    ("sort_total", Keeps, |m| {
        m.vec.sort_total();
        m.plain.sort_by(f64::total_cmp);
    }),
    ("clone_from", Own, |m| {
        let mut other = CompactVec::from(m.some_values());
        let capacity = other.capacity();
        other.clone_from(&m.vec);
        assert!(other.capacity() >= capacity && other.options() == m.vec.options());
        assert!(other.scheme() == m.vec.scheme() || m.plain.is_empty());
        m.vec = other;
    }),
    ("write and read", Own, |m| {
        let range = if m.rng.bool() { 0..m.plain.len() } else { m.range() };
        let mut bytes = Vec::new();
        m.vec.view(range.clone()).write_to(&mut bytes).unwrap();
        let loaded = CompactVec::read_from(&bytes[..]).unwrap();
        assert!(
            range.is_empty()
                || m.vec.has_blocks() && loaded.is_compact()
                || (loaded.scheme(), loaded.bits()) == (m.vec.scheme(), m.vec.bits())
        );
        // A designed scheme that is not in use is not stored.
        if loaded.options() == m.vec.options() {
            (m.vec, m.plain) = (loaded, m.plain[range].to_vec());
        } else {
            assert_exact(&loaded, &m.plain[range]);
        }
    }),
    ("recompress_with", Own, |m| {
        let (own, other) =
            (m.vec.options(), [Options::new(), Options::smallest(), Options::packed()][m.rng.usize(..3)]);
        for options in [other, own] {
            assert!(m.vec.recompress_with(options) == m.vec.is_compact() && m.vec.options() == options);
            assert_exact(&m.vec, &m.plain);
        }
        assert!(m.vec.is_compact() || m.strayed);
    }),
];
