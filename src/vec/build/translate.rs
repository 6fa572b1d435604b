//! New vectors from a result for each distinct value of another vector.

use super::computed;
use crate::blocks::BLOCK_LEN;
use crate::kernel::Source;
use crate::scheme::{Codec, Literals};
use crate::storage::Refusal;
use crate::vec::options::Options;
use crate::vec::plan;
use crate::vec::repr::{Blocked, Distinct, Part, Repr};

/// A vector with a result for each value of `part`, whose narrow codes `old` decodes. Each of those codes is in `distinct`, and
/// its result is at the same place in `results`.
pub(in crate::vec) fn translated(
    (part, old): (Part<'_>, &Codec),
    distinct: &[u32],
    results: &[f64],
) -> Result<Repr, Refusal> {
    let mut repr = Repr::new(part.repr.options());
    if repr.fill_with_results((part, old), distinct, results)? {
        return Ok(repr);
    }
    looked_up(part, old.decode_all(distinct), results)
}

/// As [`translated`], for a part that has blocks.
pub(in crate::vec) fn translated_blocks(
    part: Part<'_>,
    distinct: Distinct,
    results: &[f64],
) -> Result<Repr, Refusal> {
    let made = part.repr.with_blocks(|from| from_blocks(from, &distinct, results, part.repr.options()));
    made.unwrap_or_else(|| looked_up(part, distinct.values, results))
}

fn from_blocks(
    from: &Blocked,
    distinct: &Distinct,
    results: &[f64],
    options: Options,
) -> Result<Repr, Refusal> {
    let (len, mut repr) = (distinct.place_count(), Repr::new(options));
    let count = plan::sampled_blocks(len).min(len / BLOCK_LEN);
    let mut sample = vec![0.0; count * BLOCK_LEN];
    for (number, out) in sample.chunks_mut(BLOCK_LEN).enumerate() {
        let block = (2 * number + 1) * (len / BLOCK_LEN) / (2 * count);
        distinct.look_up(from, block * BLOCK_LEN, results, out);
    }
    let flat = plan::first(results, len, options).map(|(codec, _)| codec);
    let rule = plan::rule_against(flat.as_ref(), Source::Values(&sample), [len; 2], options);
    match rule.and_then(|rule| distinct.translated(from, *rule, results)) {
        Some(blocked) => repr.start_in_blocks(blocked?, len).map(|()| repr),
        None => computed(options, len, &mut |start, out| distinct.look_up(from, start, results, out)),
    }
}

/// The way for a part that has been expanded meanwhile, and so has no codes: each value is looked up among `arguments`.
fn looked_up(part: Part<'_>, arguments: Vec<f64>, results: &[f64]) -> Result<Repr, Refusal> {
    let arguments = Literals::from_values(arguments).ok_or(Refusal::for_values(results.len()))?;
    computed(part.repr.options(), part.len, &mut |start, out| {
        part.decode_into(start, out);
        out.iter_mut()
            .for_each(|value| *value = results[arguments.find(*value).expect("each value has a result")]);
    })
}
