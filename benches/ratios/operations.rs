//! The operations at each size and on each kind of data, and the paper's own experiment.

use std::hint::black_box;

use compact_vec::{CompactVec, Design, Options};

use crate::support::data::{Data, Shape, compact};
use crate::support::element::Element;
use crate::support::plain;
use crate::support::{Operands, Operation};
use crate::timing::{heading, is_wanted, medians, row, steady};

/// For each contender after the first, its time for each operation over the first's.
pub fn ratios(len: usize, contenders: &[&dyn Operands]) -> Vec<[f64; 6]> {
    let mut out = plain::collect(len, std::iter::repeat_n(1.0, len));
    let times = Operation::ALL.map(|operation| {
        medians(contenders.len(), |i| steady(|| contenders[i].run(operation, black_box(&mut out))))
    });
    (1..contenders.len()).map(|i| times.each_ref().map(|times| times[i] / times[0])).collect()
}

/// Panics unless `ours` gives the results of `doubles`, so that no figure is for a wrong answer.
pub fn check(doubles: &[Vec<f64>; 3], ours: &dyn Operands) {
    let [mut expected, mut got] = [0.0, 0.0].map(|zero| vec![zero; doubles[0].len()]);
    for operation in Operation::ALL {
        doubles.run(operation, &mut expected);
        ours.run(operation, &mut got);
        let same = |(a, b): (&f64, &f64)| a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan();
        assert!(expected.iter().zip(&got).all(same), "{} differs", operation.name());
    }
}

pub fn operation_heading(title: &str) {
    heading(title, &[&["Data"][..], &Operation::ALL.map(Operation::name)].concat());
}

fn convert<T>(doubles: &[Vec<f64>; 3], element: impl Fn(f64) -> T) -> [Vec<T>; 3] {
    doubles.each_ref().map(|values| plain::collect(values.len(), values.iter().map(|&value| element(value))))
}

struct Unstreamed<'a>(&'a [Vec<f64>; 3]);

impl Operands for Unstreamed<'_> {
    fn run(&self, operation: Operation, out: &mut [f64]) {
        plain::run(self.0, operation, out, false);
    }
}

/// Prints a row for each kind of data, and after `ddd.ddd` also for the other peers and expanded vectors.
pub fn at_size(len: usize) {
    operation_heading(&format!("{len} values, {}", compact_vec::simd_level()));
    for data in Data::all().filter(|data| is_wanted(&format!("{}:", data.name()))) {
        let doubles = data.operands(len);
        let ours = doubles.each_ref().map(|values| compact(values, data.options()));
        check(&doubles, &ours);
        row(&data.name(), &ratios(len, &[&doubles, &ours])[0]);
        if matches!(data, Data(Shape::Decimal, false)) && is_wanted("peers") {
            let (singles, unstreamed) = (convert(&doubles, |value| value as f32), Unstreamed(&doubles));
            ours.iter().for_each(CompactVec::expand);
            let names = ["`Vec<f32>` (lossy)", "ddd.ddd, expanded", "`Vec<f64>`, ordinary stores"];
            let contenders: [&dyn Operands; 4] = [&doubles, &singles, &ours, &unstreamed];
            let figures = ratios(len, &contenders[..if len < plain::LARGE { 3 } else { 4 }]);
            names.into_iter().zip(figures).for_each(|(name, figures)| row(name, &figures));
        }
    }
}

/// The paper's decimal floating point: a 28-bit integer, and 4 bits for the power of ten that divides it.
#[derive(Clone, Copy)]
struct DecimalFloat(i32);

const POWERS: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, f64::NAN];

impl Element for DecimalFloat {
    #[inline(always)]
    fn value(self) -> f64 {
        f64::from(self.0 >> 4) / POWERS[self.0 as usize & 15]
    }
}

fn decimal_float(value: f64) -> DecimalFloat {
    let mut candidates = (0..5).map(|e| DecimalFloat(((value * POWERS[e]).round() as i32) << 4 | e as i32));
    candidates
        .find(|candidate| candidate.value().to_bits() == value.to_bits())
        .expect("at most four decimals")
}

pub fn paper() {
    const LEN: usize = 3_000_000;
    const C: &str = "dddd. ddd.ddd";
    const X: &str = "dd0000000. dd000000. dddd000. dddddd. ddddd.d dddd.dd ddd.ddd dd.dddd \
        .000dd .0000dd .00000dd .000000dd .0000000dd .00000000dd .000000000dd";
    const Z: &str = "dd0000000. ddd00000. dddd000. dddddd. ddddd.d dddd.dd ddd.ddd dd.dddd d.ddddd .dddddd \
        .0000ddd .00000ddd .000000ddd .0000000ddd .00000000ddd .000000000ddd";
    let table = |forms: &str, m: u32, e: u32, indirect: bool| {
        let design = Design::from_forms(forms.split(' ')).unwrap().index_bits(m, e, 1).indirect(indirect);
        Options::new().schemes(design.build().unwrap().register().unwrap().into())
    };
    let schemes = [
        ("C, direct table", table(C, 7, 0, false)),
        ("X, direct table", table(X, 10, 5, false)),
        ("X, indirect table", table(X, 10, 5, true)),
        ("Z, direct table", table(Z, 14, 5, false)),
        ("Z, indirect table", table(Z, 14, 5, true)),
        ("default", Options::new()),
    ];
    operation_heading(&format!("The paper's experiment: {LEN} values"));
    for (data, schemes) in
        [(Data(Shape::Decimal, false), &schemes[..]), (Data(Shape::Mixed, false), &schemes[1..])]
    {
        let doubles = data.operands(LEN);
        let decimals = convert(&doubles, decimal_float);
        let ours: Vec<[CompactVec; 3]> = schemes
            .iter()
            .map(|&(_, options)| doubles.each_ref().map(|values| compact(values, options)))
            .collect();
        let mut contenders: Vec<&dyn Operands> = vec![&doubles, &decimals];
        contenders.extend(ours.iter().map(|vectors| vectors as &dyn Operands));
        contenders.iter().for_each(|&contender| check(&doubles, contender));
        let names = ["decimal floating point"].into_iter().chain(schemes.iter().map(|&(name, _)| name));
        for (name, figures) in names.zip(ratios(LEN, &contenders)) {
            row(&format!("{}: {name}", data.name()), &figures);
        }
    }
}
