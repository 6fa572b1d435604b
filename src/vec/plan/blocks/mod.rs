//! Whether blocks would hold some values in less memory than flat codes, and by which rule.
//!
//! A few whole blocks are sampled. Each rule that suits them makes a *bid*: what they would take, scaled up to the whole.

mod sample;

use sample::Sample;
use smallvec::SmallVec;

use super::fitted::by_hashing;
use crate::blocks::BLOCK_LEN;
use crate::code::Width;
use crate::kernel::Source;
use crate::scheme::{Codec, Dictionary, Literals, Numbering, Rule, Scheme};
use crate::storage::MAPPED_CAPACITY;
use crate::vec::options::Options;

/// Flat codes are quicker to read, so blocks are taken only if they save one part in this many.
const LEAST_SAVING: usize = 5;

/// A vector gets no blocks if it takes less memory than this without. Blocks take longer to make, and the plain last block of a
/// growing vector alone has 2 KiB.
const LEAST_BYTES: usize = 32 << 10;

/// How much of a vector is sampled: one block in 32, and from 3 to 64 of them.
const BLOCKS_FOR_ONE_SAMPLED: usize = 32;
const FEWEST_SAMPLED: usize = 3;
const MOST_SAMPLED: usize = 64;

/// What a vector in blocks takes besides the blocks.
const FIXED_BYTES: usize = 256;

/// Whether to ask for a bid at all, for `len` values whose flat codes have `bits`, of which `at_hand` can be sampled.
#[inline]
pub(super) fn may_pay([len, at_hand]: [usize; 2], bits: usize, options: Options, is_tight: bool) -> bool {
    // A block's head alone is half a bit for each value. And a short vector that is not tight has 8 bytes for each on the heap,
    // whatever it stores there.
    options.blocks
        && bits > 1
        && len / 8 * bits >= LEAST_BYTES
        && at_hand >= FEWEST_SAMPLED * BLOCK_LEN
        && (is_tight || len >= MAPPED_CAPACITY)
}

/// How many blocks to sample of a vector of `len` values.
pub(in crate::vec) fn sampled_blocks(len: usize) -> usize {
    (len / BLOCK_LEN / BLOCKS_FOR_ONE_SAMPLED).clamp(FEWEST_SAMPLED, MOST_SAMPLED)
}

/// A rule, and the bytes that the values are reckoned to take in blocks by it.
pub(super) struct Bid {
    pub rule: Rule,
    pub bytes: usize,
}

/// Whether most of the values that have been `seen`, out of `len`, are literals of `codec`. Its list would then go on growing, and
/// its codes would not last.
#[inline]
pub(super) fn will_outgrow(codec: &Codec, [len, seen]: [usize; 2]) -> bool {
    seen < len && 2 * codec.literals().len() > seen
}

/// What the blocks have to beat.
pub(super) struct Rival<'a> {
    /// The bytes that the values take without blocks.
    pub bytes: usize,
    /// The distinct values, if a dictionary is the best of the flat codes.
    pub entries: &'a [f64],
    /// Whether those codes are the widest and still leave many outliers. A dictionary that lost to them may win in blocks.
    pub is_poor: bool,
}

impl<'a> Rival<'a> {
    /// `len` values as codes of `flat`, or as doubles if there is none. That was chosen with `seen` of them in view.
    pub fn of(flat: Option<&'a Codec>, [len, seen]: [usize; 2]) -> Rival<'a> {
        let Some(codec) = flat else {
            return Rival { bytes: len * size_of::<f64>(), entries: &[], is_poor: false };
        };
        let entries = if codec.has_ordinary_codes() { &[] } else { codec.literals() };
        let bytes = codec.width().bytes_for(len) + size_of_val(codec.literals());
        if will_outgrow(codec, [len, seen]) {
            return Rival { bytes: bytes.max(len * size_of::<f32>()), entries: &[], is_poor: false };
        }
        Rival { bytes, entries, is_poor: codec.width() == Width::B32 && codec.outliers().len() > len / 32 }
    }
}

/// A bid that beats any flat codes, for values that come in long runs, as the years of a sorted table do. It spares the search
/// for flat codes, which would take as long as making the blocks.
pub(super) fn unrivalled_bid(values: &[f64], len: usize, options: Options) -> Option<Bid> {
    /// Three different values need this many bits as flat codes.
    const FLAT_BITS: usize = 2;
    /// This many pairs of values are sampled, and the two of a pair are this far apart. In long runs, nearly all are alike.
    const PAIRS: usize = 16;
    const APART: usize = 16;
    may_pay([len, values.len()], FLAT_BITS, options, true).then_some(())?;
    let pairs =
        values.chunks_exact(values.len() / PAIRS).map(|part| [part[0].to_bits(), part[APART].to_bits()]);
    let mut alike: SmallVec<[u64; PAIRS]> = pairs.filter(|[a, b]| a == b).map(|[a, _]| a).collect();
    (alike.len() >= PAIRS - 2).then_some(())?;
    alike.sort_unstable();
    alike.dedup();
    let rival = Rival { bytes: len / 8 * FLAT_BITS, entries: &[], is_poor: false };
    (alike.len() >= 3).then(|| best_bid(Source::Values(values), len, options, rival))?
}

/// The best bid for a vector of `len` values that are like `values`, if it saves enough.
pub(super) fn best_bid(values: Source<'_>, len: usize, options: Options, rival: Rival<'_>) -> Option<Bid> {
    let to_beat = rival.bytes - rival.bytes / LEAST_SAVING;
    let sample = &Sample::of(values, sampled_blocks(len));
    let (missing, mut best) = (sample.likeliest_missing(), None::<Bid>);
    let mut offer = |numbering: Numbering| {
        let mut rule = Rule { numbering, missing };
        // The later numberings are the slower to read, so they have to be clearly smaller.
        let most = best.as_ref().map_or(to_beat, |best| best.bytes - best.bytes / 12);
        let for_rule = size_of_val(rule.entries()) + FIXED_BYTES;
        if let Some(bytes) = most.checked_sub(for_rule).and_then(|most| sample.bytes(&mut rule, len, most)) {
            best = Some(Bid { rule, bytes: bytes + for_rule });
        }
    };
    let has_scaled =
        [Scheme::SCALED_WITH_BASE, Scheme::scaled(0)?].iter().any(|&scheme| options.schemes.contains(scheme));
    let digits = if has_scaled { sample.digits() } else { SmallVec::new() };
    // Whole numbers are single precision too, but their digits lie closer together.
    let is_whole = matches!(digits[..], [Numbering::Digits { decimals: 0, .. }]);
    digits.into_iter().for_each(&mut offer);
    if options.schemes.contains(Scheme::SINGLE)
        && !is_whole
        && sample.is_mostly(|value| f64::from(value as f32) == value)
    {
        offer(Numbering::Single);
    } else if has_scaled && rival.bytes > len * size_of::<f32>() {
        offer(Numbering::Bits);
    }
    let may_search = rival.is_poor && options.schemes.contains(Scheme::DICTIONARY);
    let most = (values.len() / 4).min(Width::B16.code_count() as usize);
    let found = may_search.then(|| by_hashing(&[values], most, false)).flatten();
    let entries = found.as_ref().map_or(rival.entries, |(distinct, _)| distinct);
    if size_of_val(entries) < to_beat && sample.may_gain_from(entries) {
        dictionary(entries, missing).into_iter().for_each(&mut offer);
    }
    best
}

/// A dictionary in which neighbouring values have neighbouring positions, or `None` if there is no memory for it.
fn dictionary(entries: &[f64], missing: f64) -> Option<Numbering> {
    let mut sorted: Vec<f64> =
        entries.iter().copied().filter(|entry| entry.to_bits() != missing.to_bits()).collect();
    sorted.sort_unstable_by(|a, b| a.is_nan().cmp(&b.is_nan()).then(a.total_cmp(b)));
    // It may grow, as the entries may have come from only a part of the values.
    let mut list = Literals::new(Dictionary::MOST_ENTRIES);
    list.set_unindexed(&sorted)?;
    list.index_sparsely()?;
    Some(Numbering::entries(list))
}
