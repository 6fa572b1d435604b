//! Expressions with their operators last, evaluated a block at a time: `a b - 2 *` is `(a - b) * 2`.

use compact_vec::NA;

/// Combines the top of the stack with the block under it, and leaves the result there.
type Operator = fn(&mut [f64], &[f64]);

enum Step {
    Input(usize),
    Number(f64),
    Operate(Operator),
}

pub struct Expression {
    /// The variables that it reads, in the order of its inputs.
    pub names: Vec<&'static str>,
    steps: Vec<Step>,
    /// The blocks of values that wait for an operator. They are kept from one block to the next.
    stack: Vec<Vec<f64>>,
}

fn each(left: &mut [f64], right: &[f64], f: impl Fn(f64, f64) -> f64) {
    left.iter_mut().zip(right).for_each(|(x, &y)| *x = f(*x, y));
}

/// As in R, comparing with a missing value gives a missing value.
fn truth(x: f64, y: f64, is_true: bool) -> f64 {
    if x.is_nan() | y.is_nan() { NA } else { f64::from(is_true) }
}

fn operator(word: &str) -> Option<Operator> {
    Some(match word {
        "+" => |left, right| each(left, right, |x, y| x + y),
        "-" => |left, right| each(left, right, |x, y| x - y),
        "*" => |left, right| each(left, right, |x, y| x * y),
        "/" => |left, right| each(left, right, |x, y| x / y),
        ">" => |left, right| each(left, right, |x, y| truth(x, y, x > y)),
        "&" => {
            |left, right| each(left, right, |x, y| if x == 0.0 || y == 0.0 { 0.0 } else { truth(x, y, true) })
        }
        _ => return None,
    })
}

impl Expression {
    pub fn parse(text: &'static str) -> Expression {
        let mut names = Vec::new();
        let mut step = |word: &'static str| match (operator(word), word.parse()) {
            (Some(operate), _) => Step::Operate(operate),
            (None, Ok(number)) => Step::Number(number),
            (None, Err(_)) => {
                names.push(word);
                Step::Input(names.len() - 1)
            }
        };
        let steps: Vec<Step> = text.split(' ').map(&mut step).collect();
        Expression { names, stack: vec![Vec::new(); steps.len()], steps }
    }

    /// Fills `out` with the results for one block of each input.
    pub fn evaluate(&mut self, inputs: &[&[f64]], out: &mut [f64]) {
        let mut depth = 0;
        for step in &self.steps {
            let (waiting, free) = self.stack.split_at_mut(depth);
            free[0].clear();
            match (step, waiting) {
                (&Step::Input(input), _) => free[0].extend_from_slice(inputs[input]),
                (&Step::Number(number), _) => free[0].resize(out.len(), number),
                (Step::Operate(operate), [.., left, right]) => operate(left, right),
                (Step::Operate(_), _) => panic!("an operator has two operands"),
            }
            depth = if matches!(step, Step::Operate(_)) { depth - 1 } else { depth + 1 };
        }
        out.copy_from_slice(&self.stack[0]);
    }
}
