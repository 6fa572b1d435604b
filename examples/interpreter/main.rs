//! A tiny interpreter of vector expressions, run once on `PackedVec` and once on `Vec<f64>`.
//!
//! A whole expression goes through one call of `PackedVec::compute`, so only its result is ever encoded. Variables are shared until
//! they are written to. Run it with `--release` for the times to mean anything.

mod expression;
mod vector;

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Instant;

use compact_vec::{NA, PackedVec};
use expression::Expression;
use vector::Vector;

type Name = &'static str;
type Variables<V> = BTreeMap<Name, Rc<V>>;

/// The comments give each in R.
enum Statement {
    /// `name <- expression`
    Let(Name, &'static str),
    /// `name <- from[which(mask)]`
    Select { name: Name, from: Name, mask: &'static str },
    /// `name[indices + 1] <- values`
    Assign { name: Name, indices: Name, values: &'static str },
}

const PROGRAM: [Statement; 8] = [
    Statement::Let("fahrenheit", "high 1.8 * 32 +"),
    Statement::Let("range", "high low -"),
    Statement::Let("is_hot", "high low + 2 / 20 > range 10 > &"),
    Statement::Select { name: "hot_days", from: "day", mask: "is_hot" },
    Statement::Select { name: "faulty", from: "day", mask: "high 32.8 >" },
    Statement::Select { name: "their_lows", from: "low", mask: "high 32.8 >" },
    Statement::Let("corrected", "high"),
    Statement::Assign { name: "corrected", indices: "faulty", values: "their_lows 12.5 +" },
];

const DAYS: u32 = 2_000_000;

fn evaluate<V: Vector>(text: &'static str, variables: &Variables<V>) -> Rc<V> {
    if let Some(variable) = variables.get(text) {
        return Rc::clone(variable);
    }
    let mut expression = Expression::parse(text);
    let inputs: Vec<&V> = expression.names.iter().map(|name| &*variables[name]).collect();
    Rc::new(V::compute(&inputs, |blocks, out| expression.evaluate(blocks, out)))
}

fn execute<V: Vector>(statement: Statement, variables: &mut Variables<V>) {
    match statement {
        Statement::Let(name, text) => _ = variables.insert(name, evaluate(text, variables)),
        Statement::Select { name, from, mask } => {
            variables.insert(name, Rc::new(variables[from].select(&evaluate(mask, variables))));
        }
        Statement::Assign { name, indices, values } => {
            let indices: Vec<usize> =
                variables[indices].doubles().into_iter().map(|index| index as usize).collect();
            let values = evaluate(values, variables).doubles();
            // A write to a shared vector copies it first. A `PackedVec` copies only its codes.
            Rc::make_mut(variables.get_mut(name).expect("it was assigned")).assign(&indices, &values);
        }
    }
}

/// The variables at the end, and the milliseconds that the program took.
fn run<V: Vector>() -> (Variables<V>, f64) {
    let tenths = |day: u32, step: u32, least: u32| match day % 101 {
        0 => NA,
        _ => f64::from(least + day % 997 * step % 150) / 10.0,
    };
    let mut variables = Variables::new();
    variables.insert("day", Rc::new((0..DAYS).map(f64::from).collect()));
    variables.insert("high", Rc::new((0..DAYS).map(|day| tenths(day, 7, 180)).collect()));
    variables.insert("low", Rc::new((0..DAYS).map(|day| tenths(day, 11, 30)).collect()));
    let start = Instant::now();
    PROGRAM.into_iter().for_each(|statement| execute(statement, &mut variables));
    (variables, start.elapsed().as_secs_f64() * 1e3)
}

fn main() {
    let ((packed, packed_time), (plain, plain_time)) = (run::<PackedVec>(), run::<Vec<f64>>());
    println!("{:<12}{:>9}{:>16}{:>16}", "Variable", "Values", "PackedVec, KiB", "Vec<f64>, KiB");
    let mut totals = [0; 2];
    for ((name, ours), theirs) in packed.iter().zip(plain.values()) {
        let sizes = [ours.bytes() >> 10, theirs.bytes() >> 10];
        println!("{name:<12}{:>9}{:>16}{:>16}", ours.len(), sizes[0], sizes[1]);
        assert!(
            ours.is_compact() && ours.iter().map(f64::to_bits).eq(theirs.iter().map(|value| value.to_bits()))
        );
        totals = [totals[0] + sizes[0], totals[1] + sizes[1]];
    }
    println!("{:<21}{:>16}{:>16}", "In all", totals[0], totals[1]);
    println!("{:<21}{packed_time:>16.1}{plain_time:>16.1}", "Time, ms");
}
