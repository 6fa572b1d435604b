//! A tiny interpreter of vector expressions. Its variables are shared until written, and every result stays compact.

use std::collections::BTreeMap;
use std::sync::Arc;

use compact_vec::PackedVec;

type Variables = BTreeMap<&'static str, Arc<PackedVec>>;

/// Each statement is a name, and an expression with its operators last: `a b - 2 *` is `(a - b) * 2`.
const PROGRAM: [(&str, &str); 5] = [
    ("same", "high"),
    ("fahrenheit", "high 1.8 * 32 +"),
    ("range", "high low -"),
    ("mean", "high low + 2 /"),
    ("is_hot", "mean 20 >"),
];

const DAYS: u32 = 1_000_000;

fn operator(word: &str) -> Option<fn(f64, f64) -> f64> {
    Some(match word {
        "+" => |x, y| x + y,
        "-" => |x, y| x - y,
        "*" => |x, y| x * y,
        "/" => |x, y| x / y,
        ">" => |x, y| f64::from(x > y),
        _ => return None,
    })
}

fn evaluate(expression: &str, variables: &Variables) -> Arc<PackedVec> {
    let mut stack: Vec<Arc<PackedVec>> = Vec::new();
    for word in expression.split(' ') {
        let value = match (operator(word), word.parse::<f64>()) {
            (Some(operate), _) => {
                let (right, left) = stack.pop().zip(stack.pop()).expect("an operator has two operands");
                let result = match right.first() {
                    Some(number) if right.len() == 1 => left.map(|x| operate(x, number)),
                    _ => left.zip_map(&*right, operate),
                };
                Arc::new(result.into())
            }
            (None, Ok(number)) => Arc::new([number].into()),
            (None, Err(_)) => Arc::clone(&variables[word]),
        };
        stack.push(value);
    }
    stack.pop().expect("an expression has a value")
}

fn main() {
    let tenths = |day: u32, step: u32, least: u32| f64::from(least + day % 997 * step % 150) / 10.0;
    let mut variables = Variables::new();
    variables.insert("high", Arc::new((0..DAYS).map(|day| tenths(day, 7, 180)).collect()));
    variables.insert("low", Arc::new((0..DAYS).map(|day| tenths(day, 11, 30)).collect()));
    for (name, expression) in PROGRAM {
        variables.insert(name, evaluate(expression, &variables));
    }
    // A write to a shared vector copies it first, and that copies only the codes.
    Arc::make_mut(variables.get_mut("same").expect("it was assigned")).set(0, 20.5);

    for (name, vec) in &variables {
        let (bits, kibibytes) = (vec.bits(), vec.memory().resident >> 10);
        println!("{name:<11}{bits:>3} bits a value,{kibibytes:>5} KiB, beginning {:?}", vec.view(..3));
        assert!(vec.is_compact() && bits <= 16);
    }
    let (high, low) = (variables["high"].to_vec(), variables["low"].to_vec());
    let plain_ranges = high.iter().zip(&low).map(|(high, low)| (high - low).to_bits());
    assert!(variables["range"].iter().map(f64::to_bits).eq(plain_ranges) && high[0] == 18.0);
    println!("As a Vec<f64>, each would take {} KiB.", DAYS * 8 / 1024);
}
