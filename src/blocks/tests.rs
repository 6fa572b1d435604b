//! Blocks against a plain `Vec<i64>`, on every level.

use fastrand::Rng;

use super::encode::Encoder;
use super::head::Shape;
use super::plan::Purpose;
use super::*;
use crate::level::Level;

/// Values of some shape and width, now and then with missing or far ones among them.
fn values(rng: &mut Rng, len: usize) -> Vec<i64> {
    let base = [0, -5, rng.i64(..), i64::MAX - 3, MISSING + 1, 1 << 40][rng.usize(..6)];
    let mask = u64::MAX.checked_shr(rng.u32(0..=64).max(rng.u32(0..=64))).unwrap_or(0);
    let (shape, slope, odds) = (rng.u8(..4), rng.i64(..) >> rng.u32(4..64), rng.u32(2..40));
    let usual = [0, MISSING, base, rng.i64(..)][rng.usize(..4)];
    let [missing, far] = [(); 2].map(|()| [0, 0, 0, 2, 30, 250][rng.usize(..6)]);
    let mut last = base;
    let value = |place: usize| {
        let fresh = base.wrapping_add_unsigned(rng.u64(..) & mask);
        last = match shape {
            0 => fresh,
            1 => fresh.wrapping_add(slope.wrapping_mul(place as i64) >> 5),
            _ if rng.u32(..odds) == 0 => fresh,
            2 => last,
            _ => usual,
        };
        match (rng.u8(..) < missing, rng.u8(..) < far) {
            (true, _) => MISSING,
            (_, true) => rng.i64(..),
            _ => last,
        }
    };
    (0..len).map(value).collect()
}

fn blocks_of(values: &[i64]) -> Blocks {
    let mut blocks = Blocks::new();
    blocks.try_extend_from_slice(values).unwrap();
    blocks.shrink_to_fit();
    blocks
}

fn stored(blocks: &Blocks, range: std::ops::Range<usize>) -> Vec<u8> {
    let mut bytes = Vec::new();
    blocks.write_to(range, &mut |piece| std::io::Write::write_all(&mut bytes, piece)).unwrap();
    bytes
}

fn read(len: usize, mut bytes: &[u8]) -> std::io::Result<Blocks> {
    Blocks::read_from(len, &mut |out| std::io::Read::read_exact(&mut bytes, out))
}

/// Checks every way of reading.
fn check(blocks: &Blocks, expected: &[i64]) {
    assert_eq!((0..blocks.len()).map(|index| blocks.get(index)).collect::<Vec<_>>(), expected);
    for level in Level::available() {
        let mut decoded = vec![7; expected.len()];
        blocks.decode_into(level, 0, &mut decoded);
        assert_eq!(decoded, expected, "{level:?}");
        for (number, expected) in expected.chunks(BLOCK_LEN).enumerate() {
            let [least, greatest] = blocks.bounds(number);
            assert!(expected.iter().all(|value| *value == MISSING || (least..=greatest).contains(value)));
            let out = &mut [7; BLOCK_LEN];
            let Some(offsets) = blocks.offsets(level, number, out) else { continue };
            let value = |&offset: &u32| {
                assert!(offset < 1 << 31 && (offset <= offsets.greatest || Some(offset) == offsets.missing));
                if Some(offset) == offsets.missing { MISSING } else { offsets.base + i64::from(offset) }
            };
            let mut decoded: Vec<i64> = out[..expected.len()].iter().map(value).collect();
            offsets.patches().for_each(|(place, value)| decoded[place] = value);
            assert_eq!(decoded, expected, "{level:?}");
        }
    }
}

#[test]
fn any_block_comes_back_and_takes_what_it_was_said_to_cost() {
    let (rng, mut seen, mut overstated) = (&mut Rng::with_seed(1), [[0; 2]; 4], 0);
    for _ in 0..6000 {
        let len = if rng.bool() { BLOCK_LEN } else { rng.usize(1..=BLOCK_LEN) };
        let values = values(rng, len);
        for level in Level::available() {
            let (mut blocks, encoder) = (Blocks::new(), &mut Encoder::on(level));
            let block = encoder.encode(&values, Purpose::Keeping);
            seen[block.head.shape() as usize][usize::from(block.head.patch_count > 0)] += 1;
            blocks.append(block, 0).unwrap();
            assert!(cost(level, &values) >= 16 + blocks.room(0).len());
            overstated += usize::from(cost(level, &values) > 16 + blocks.room(0).len());
            assert!(cost(level, &values) <= 16 + 8 * len);
            check(&blocks, &values);
        }
    }
    assert!(overstated < 200 * Level::available().count(), "{overstated}");
    assert!(
        seen.as_flattened().iter().all(|&count| count > 50),
        "every shape, with and without patches: {seen:?}"
    );
}

#[test]
fn each_kind_of_block_gets_its_shape_and_far_values_do_not_widen_it() {
    type Value = fn(i64) -> i64;
    let kinds: [(Value, Shape, u8); 6] = [
        (|_| 1 << 60, Shape::Flat, 0),
        (|place| 1000 + place * place * 37 % 101, Shape::Flat, 7),
        (|place| (1 << 60) + place * 1_000_000_007, Shape::Sloped, 0),
        (|place| place / 16 * 7919 % 1000, Shape::Runs, 10),
        (|place| if place % 9 == 1 { (1 << 40) + place * 37 % 101 } else { 0 }, Shape::Sparse, 7),
        (|place| if place % 9 == 1 { place * 37 % 101 } else { MISSING }, Shape::Sparse, 7),
    ];
    for (value, shape, width) in kinds {
        let mut values: Vec<i64> = (0..256).map(value).collect();
        for patches in [0, 2] {
            let head = blocks_of(&values).heads[0];
            assert_eq!((head.shape(), head.width, head.patch_count), (shape, width, patches));
            (values[0], values[100]) = (i64::MAX, -1 << 62);
        }
    }
}

#[test]
fn missing_values_take_one_code() {
    let values: Vec<i64> = (0..256).map(|n| if n % 7 == 0 { MISSING } else { n * n % 13 }).collect();
    assert_eq!(cost(Level::current(), &values), 16 + 256 * 4 / 8);
    assert_eq!(cost(Level::current(), &[MISSING; 256]), 16);
}

#[test]
fn the_sorting_network_sorts() {
    // A network that sorts every sequence of zeros and ones sorts everything.
    for bits in 0..512 {
        assert!(window::sorted(std::array::from_fn(|index| bits >> index & 1)).is_sorted());
    }
}

#[test]
fn edits_give_what_they_give_on_a_vec() {
    for seed in 0..30 {
        let (rng, mut blocks, mut model) = (&mut Rng::with_seed(seed), Blocks::new(), Vec::new());
        for _ in 0..60 {
            let (count, start) = ([3, 300, 9000][rng.usize(..3)], rng.usize(..=model.len()));
            let len = rng.usize(..count);
            let new = values(rng, len);
            let fitting = &new[..new.len().min(model.len() - start)];
            match rng.u8(..9) {
                0 => new.iter().for_each(|&value| _ = (blocks.push(value), model.push(value))),
                1 | 2 => _ = (blocks.try_extend_from_slice(&new).unwrap(), model.extend(&new)),
                3 => {
                    _ = (
                        blocks.set_from_slice(start, fitting),
                        model[start..][..fitting.len()].copy_from_slice(fitting),
                    )
                }
                4 | 5 => {
                    for &value in fitting {
                        let index = start + rng.usize(..fitting.len().min(600));
                        let value = if rng.bool() { value } else { model[index.saturating_sub(1)] };
                        (model[index], ()) = (value, blocks.set(index, value));
                    }
                }
                6 => _ = (blocks.truncate(start.max(len)), model.truncate(start.max(len))),
                7 => _ = model.drain(..blocks.drop_front(start)),
                _ => {
                    let copy = read(fitting.len(), &stored(&blocks, start..start + fitting.len())).unwrap();
                    check(&copy, &model[start..][..fitting.len()]);
                    blocks = blocks.try_clone().unwrap();
                    blocks.shrink_to_fit();
                }
            }
            let (start, mut part) = (rng.usize(..=model.len()), vec![0; 700]);
            part.truncate(rng.usize(..700).min(model.len() - start));
            blocks.decode_into(Level::current(), start, &mut part);
            assert_eq!(
                (blocks.len(), &part[..]),
                (model.len(), &model[start..][..part.len()]),
                "seed {seed}"
            );
        }
        check(&blocks, &model);
        check(&read(model.len(), &stored(&blocks, 0..model.len())).unwrap(), &model);
    }
}

#[test]
fn a_finished_vector_has_no_plain_tail() {
    let values: Vec<i64> = (0..1000).map(|n| n * n % 13).collect();
    assert!(blocks_of(&values).bytes() < 500 + 4 * 16 + 100);
}

#[test]
fn changed_bytes_are_refused_or_give_blocks_that_work() {
    let (rng, mut accepted) = (&mut Rng::with_seed(2), 0);
    for _ in 0..6000 {
        let len = rng.usize(1..400);
        let mut bytes = stored(&blocks_of(&values(rng, len)), 0..len);
        assert!(read(usize::MAX, &bytes).is_err() && read(len, &bytes[..bytes.len() - 1]).is_err());
        let reach = if rng.bool() { bytes.len() } else { bytes.len().min(56) };
        bytes[rng.usize(..reach)] ^= 1 << rng.u8(..8);
        if let Ok(mut blocks) = read(len, &bytes) {
            let mut values: Vec<i64> = (0..len).map(|index| blocks.get(index)).collect();
            check(&blocks, &values);
            let (index, value) = (rng.usize(..len), values[rng.usize(..len)]);
            (values[index], ()) = (value, blocks.set(index, value));
            check(&blocks, &values);
            accepted += 1;
        }
    }
    assert!((1000..5900).contains(&accepted), "{accepted}");
}
