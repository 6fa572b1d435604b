//! The life of a column of ten million readings: seven bits each, wider as finer values arrive, plain doubles when
//! a slice is asked for, and seven bits again. Last come their time stamps, which only blocks can shrink.
//!
//! The resident memory is the operating system's count for this process, less what it was at the start.

use std::hint::black_box;

use compact_vec::{CompactVec, Options, PackedVec};

const LEN: usize = 10_000_000;

/// A temperature from -40 up to 50, with `decimals` digits after the point.
fn reading(index: usize, decimals: u32) -> f64 {
    let power = 10i64.pow(decimals);
    (index as i64 * 7919 % (90 * power) - 40 * power) as f64 / power as f64
}

fn resident_mib() -> f64 {
    memory_stats::memory_stats().map_or(f64::NAN, |stats| stats.physical_mem as f64 / f64::from(1 << 20))
}

fn main() {
    let start = resident_mib();
    let mut plain: Vec<f64> = black_box((0..LEN).map(|index| reading(index, 0)).collect());
    let plain_mib = resident_mib() - start;

    let start = resident_mib();
    println!(
        "{:<32}{:<7}{:<13}{:<16}{:>10}{:>10}",
        "Step", "Bits", "Scheme", "Address", "Resident", "Vec<f64>"
    );
    let show = |step: &str, v: &CompactVec, plain: &[f64]| {
        assert!(v.iter().map(f64::to_bits).eq(plain.iter().map(|value| value.to_bits())));
        let scheme = v.scheme().map_or("expanded".to_owned(), |scheme| scheme.to_string());
        let scheme = if v.has_blocks() { "blocks".to_owned() } else { scheme };
        let (bits, address, mib) = (v.bits(), v.address(), resident_mib() - start);
        println!("{step:<32}{bits:<7}{scheme:<13}{address:<16p}{mib:>6.1} MiB{plain_mib:>6.1} MiB");
    };

    // With blocks turned off, all the codes have one width, and lie in the room that is reserved for the doubles.
    let mut v =
        CompactVec::with_values(Options::packed().blocks(false), (0..LEN).map(|index| reading(index, 0)));
    show("collect whole degrees", &v, &plain);

    let mean = v.sum() / LEN as f64;
    assert_eq!(mean.to_bits(), (plain.iter().sum::<f64>() / LEN as f64).to_bits());
    show(&format!("take their mean, {mean:.2}"), &v, &plain);

    let mut write_a_tenth = |v: &mut CompactVec, decimals: u32| {
        let tenth = &mut plain[..LEN / 10];
        tenth.iter_mut().enumerate().for_each(|(index, value)| *value = reading(index, decimals));
        v.set_from_slice(0, tenth);
        show(&format!("write some with {decimals} decimals"), v, &plain);
        v.bits()
    };
    assert_eq!([v.bits(), write_a_tenth(&mut v, 2), write_a_tenth(&mut v, 4)], [7, 14, 20]);

    let slice: &[f64] = v.as_slice();
    show("ask for a &[f64]", &v, slice);
    let why = v.expansion().expect("a slice is plain doubles");
    assert_eq!(write_a_tenth(&mut v, 0), 64);

    v.recompress();
    show("recompress", &v, &plain);
    assert_eq!(v.bits(), 7);

    drop(v);
    compact_vec::release_spares();
    let microseconds = |index: usize| 1.7e15 + 250_000.0 * index as f64 + reading(index, 0);
    plain.iter_mut().enumerate().for_each(|(index, time)| *time = microseconds(index));
    let times: PackedVec = (0..LEN).map(microseconds).collect();
    show("replace it with time stamps", &times, &plain);
    assert!(times.has_blocks() && times.bits() <= 9);
    println!("\nIt expanded because {why}.");
    println!("At each step, all {LEN} values had the bits that the Vec<f64> has.");
}
