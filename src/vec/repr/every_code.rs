//! Every code of each built-in kind, through each SIMD level and through `get`, against the scalar definition.
//!
//! It is too slow for the default tests; `design/testing.md` has its command.

use std::sync::Mutex;
use std::thread;

use super::{Contents, Repr};
use crate::code::Width;
use crate::kernel::{self, Level};
use crate::scheme::{AnyKind, Codec, Dictionary, SPECIALS, Scaled, Scheme, SchemeSet};
use crate::storage::{ElementsMut, Form};

const PIECE: usize = 1 << 12;

fn narrow_widths() -> impl Iterator<Item = Width> {
    Width::ALL.into_iter().filter(|&width| width < Width::B32)
}

/// The constants of scaled codes with a base: every number of decimals for narrow codes, and a few for wide ones.
fn with_bases() -> impl Iterator<Item = AnyKind> {
    let narrow = narrow_widths().flat_map(|width| {
        (0..=Scaled::MAX_DECIMALS).flat_map(move |decimals| {
            let magnitudes =
                std::iter::successors(Some(Scaled::max_base(decimals) as i64), |base| Some(base / 3));
            // Wider codes are so many that they get only every ninth base.
            let step = if width.can_be_tabulated() { 1 } else { 9 };
            magnitudes
                .take(36)
                .step_by(step)
                .flat_map(move |base| [base, -base].map(|base| (width, decimals, base)))
        })
    });
    let most = |decimals: u8| Scaled::max_base(decimals) as i64;
    let wide = [(0, most(0)), (3, 1_700_000_000_000), (7, -1_234_567_890), (18, -most(18))];
    narrow.chain(wide.map(|(decimals, base)| (Width::B32, decimals, base))).map(|(width, decimals, base)| {
        let highest = width.greatest_code() - (width.mask() / 256) as i32;
        AnyKind::Scaled(Scaled::with_base(width, decimals, highest, base as f64))
    })
}

/// A vector of `len` codes under `any_kind`, with the first `specials` special values and `literals` literals.
fn vector(any_kind: AnyKind, len: usize, specials: usize, literals: usize) -> Repr {
    let literals = (0..literals.min(any_kind.reserved().literal_room())).map(|n| (n as f64 + 2.0).ln());
    let mut codec = Codec::of(any_kind).with_literals(literals.collect()).unwrap();
    (0..specials.min(any_kind.reserved().special_count()).min(any_kind.reserved().len()))
        .for_each(|index| codec.note_special(index));
    let mut vec = Repr::new(crate::Options::new());
    vec.reserve_to_append(len);
    vec.storage.set_form(Form::Codes(any_kind.width()), None);
    vec.storage.extend_with_zeros(len);
    vec.contents = Contents::Coded(codec);
    vec
}

fn check(any_kind: AnyKind) {
    let count = any_kind.width().code_count();
    let len = PIECE.min(count as usize);
    // A dictionary needs an entry for every code.
    let literals = if any_kind.reserved().leaves_ordinary_codes() { 1 << 21 } else { count as usize };
    // A vector gets one of three decoding loops, by whether it has no reserved code, one special value, or more. The first
    // two vectors are for pieces of ordinary codes, and the third for pieces with reserved ones.
    let mut vectors = [(0, 0), (1, 0), (SPECIALS.len(), literals)]
        .map(|(specials, literals)| vector(any_kind, len, specials, literals));
    let (mut expected, mut out) = (vec![0.0; len], vec![0.0; len]);
    let same = |a: &[f64], b: &[f64]| {
        a.iter().zip(b).fold(0, |differ, (a, b)| differ | a.to_bits() ^ b.to_bits()) == 0
    };
    for first in
        (0..count).step_by(len).map(|start| (start as i64 + i64::from(any_kind.width().least_code())) as u32)
    {
        let codes = || (0..len as u32).map(|offset| first.wrapping_add(offset));
        let reserved = any_kind.reserved();
        let vectors =
            if codes().any(|code| reserved.contains(code)) { &mut vectors[2..] } else { &mut vectors[..2] };
        let codec = vectors[0].contents.codec();
        expected.iter_mut().zip(codes()).for_each(|(value, code)| *value = codec.decode(code));

        if let AnyKind::Scaled(kind) = any_kind {
            let (base, power): (i64, f64) =
                (kind.base as i64, format!("1e{}", kind.decimals).parse().unwrap());
            for ((quotient, &value), code) in out.iter_mut().zip(&expected).zip(codes()) {
                *quotient = if reserved.contains(code) {
                    value
                } else {
                    (base + i64::from(code as i32)) as f64 / power
                };
            }
            assert!(same(&out, &expected), "{any_kind:?} from {first:#X}, by division");
        }
        for (number, vec) in vectors.iter_mut().enumerate() {
            let ElementsMut::Codes(mut places) = vec.storage.elements_mut() else { unreachable!() };
            codes().enumerate().for_each(|(index, code)| places.set(index, code));
            // The scalar paths do not depend on which reserved codes there are.
            for level in Level::available().filter(|level| number == 0 || !matches!(level, Level::Portable)) {
                out.fill(7.0);
                kernel::copy(level, vec.source_unshared(), &mut out);
                assert!(same(&out, &expected), "{any_kind:?} from {first:#X}, on {level:?}");
            }
        }
        out.iter_mut().enumerate().for_each(|(index, value)| *value = vectors[0].get(index).unwrap());
        assert!(same(&out, &expected), "{any_kind:?} from {first:#X}, by get");
    }
}

fn check_all(any_kinds: impl Iterator<Item = AnyKind> + Send) {
    let any_kinds = Mutex::new(any_kinds);
    let next = || any_kinds.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| std::iter::from_fn(next).for_each(check));
        }
    });
}

fn fitted() -> impl Iterator<Item = AnyKind> {
    narrow_widths().map(|width| AnyKind::Dictionary(Dictionary(width))).chain(with_bases())
}

#[test]
#[ignore = "it takes minutes of CPU"]
fn every_code_of_up_to_24_bits_decodes_to_its_definition() {
    check_all(fitted().filter(|any_kind| any_kind.width() < Width::B32));
}

#[test]
#[ignore = "it takes most of an hour of CPU"]
fn every_code_of_32_bits_decodes_to_its_definition() {
    check_all(
        fitted()
            .chain(SchemeSet::ALL.iter().map(Scheme::kind))
            .filter(|any_kind| any_kind.width() == Width::B32),
    );
}
