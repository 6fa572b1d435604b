use super::paper::form::NumberForm;
use super::reserved::PAPER_NA;
use super::*;
use crate::code::Width;

const MANTISSA_ONLY: [(u32, &str); 6] = [
    (3, "ddddd.d"),
    (5, "dddd.dd"),
    (7, "dddd. ddd.ddd"),
    (10, "ddd.d dd.dddd"),
    (12, "dd.dd d.ddddd"),
    (14, "dd. d.ddd .dddddd"),
];

fn definitions() -> Vec<(Scheme, IndexBits, &'static str)> {
    let small = MANTISSA_ONLY.map(|(m, forms)| (IndexBits { m, e: 0, f: 0 }, forms));
    let all = small.into_iter().chain(w_to_z::DEFINITIONS);
    SchemeSet::PAPER.iter().zip(all).map(|(scheme, (bits, forms))| (scheme, bits, forms)).collect()
}

fn design(bits: IndexBits, forms: &str) -> Result<Table, [f64; 2]> {
    let forms: Vec<NumberForm> = forms.split(' ').map(|form| NumberForm::parse(form).unwrap()).collect();
    Table::fill(bits, forms.iter().flat_map(NumberForm::values).chain([f64::from_bits(PAPER_NA)]))
}

/// Every value of a form by `str::parse`, counting in the text itself.
fn parsed(form: &str) -> Vec<f64> {
    let free: Vec<usize> = form.match_indices('d').map(|(at, _)| at).rev().collect();
    let mut text = form.replace('d', "0").into_bytes();
    let mut values = Vec::new();
    loop {
        values.push(str::from_utf8(&text).unwrap().parse().unwrap());
        let Some(carry) = free.iter().position(|&at| text[at] != b'9') else { return values };
        text[free[carry]] += 1;
        free[..carry].iter().for_each(|&at| text[at] = b'0');
    }
}

#[test]
fn tables_have_the_known_sizes_and_none_fits_fewer_bits() {
    let figures = [
        (6, 6, 32, None),
        (26, 26, 128, None),
        (126, 126, 512, None),
        (626, 626, 4_096, None),
        (3_126, 3_126, 16_384, None),
        (15_626, 15_626, 65_536, None),
        (6_933, 626, 65_536, Some(35_272)),
        (9_435, 909, 131_072, Some(69_172)),
        (41_920, 5_926, 524_288, Some(285_848)),
        (160_619, 18_029, 2_097_152, Some(1_120_692)),
    ];
    for ((scheme, bits, forms), (used, distinct, direct, indirect)) in definitions().into_iter().zip(figures)
    {
        let table = design(bits, forms).unwrap();
        assert_eq!((table.slots_used(), table.distinct_entries(), table.bytes()), (used, distinct, direct));
        assert!(design(IndexBits { m: bits.m - 1, ..bits }, forms).is_err(), "{scheme}");
        if let Some(bytes) = indirect {
            assert!(
                matches!(scheme.kind(), AnyKind::Tabled(shipped) if *shipped.table() == table),
                "{scheme}"
            );
            let small = table.clone().into_indirect().unwrap();
            assert_eq!(small.bytes(), bytes);
            assert!((0..1 << 26).step_by(7).all(|top| small.low_half(top) == table.low_half(top)));
        }
    }
}

#[test]
fn every_value_of_every_form_survives_its_scheme() {
    let mut users = std::collections::BTreeMap::<&str, Vec<Scheme>>::new();
    let ours =
        [(Scheme::MIXED, "dddddd. ddddd.d dddd.dd ddd.ddd dd.dddd"), (Scheme::WHOLE, "dddddd. 1dddddd.")];
    for (scheme, forms) in definitions().into_iter().map(|(scheme, _, forms)| (scheme, forms)).chain(ours) {
        forms.split(' ').for_each(|form| users.entry(form).or_default().push(scheme));
    }
    for (form, schemes) in users {
        let values = parsed(form);
        let enumerated = NumberForm::parse(form).unwrap();
        assert!(
            enumerated.values().map(f64::to_bits).eq(values.iter().map(|value| value.to_bits())),
            "{form}"
        );
        for scheme in schemes {
            let kind = scheme.kind();
            for value in values.iter().flat_map(|&value| [value, -value]) {
                let back = kind.decode(top_half(value));
                assert_eq!(back.map(f64::to_bits), Some(value.to_bits()), "{value} under {scheme}");
                assert!(scheme.may_hold(value), "{value} under {scheme}");
            }
        }
    }
}

#[test]
fn forms_with_fixed_digits_match_the_parser() {
    for form in ["1d.0d5", "d0d00.", "7", ".0", "dd0000000000000000000000.", ".00000000000000000000dd"] {
        let values: Vec<u64> = NumberForm::parse(form).unwrap().values().map(f64::to_bits).collect();
        assert_eq!(values, parsed(form).iter().map(|value| value.to_bits()).collect::<Vec<_>>(), "{form}");
    }
}

#[test]
fn the_quick_filter_passes_all_that_a_table_holds_and_little_else() {
    for scheme in [Scheme::W, Scheme::X, Scheme::Y, Scheme::Z] {
        let kind = scheme.kind();
        // Every slot, under two settings of the bits that do not index.
        for other_bits in [0x0000_0000, 0xB81F_C000] {
            for slot in 0..1u32 << 19 {
                let value = kind.decode((slot >> 14) << 21 | slot & 0x3FFF | other_bits).unwrap();
                assert!(scheme.may_hold(value), "{value:e} under {scheme}");
            }
        }
    }
    let mut rng = fastrand::Rng::with_seed(1);
    assert!((0..100_000).filter(|_| Scheme::Z.may_hold(rng.f64())).count() < 50);
}

#[test]
fn whole_numbers_end_at_two_to_the_21() {
    let kind = Scheme::WHOLE.kind();
    assert!((0..=1 << 21).all(|n| kind.holds(f64::from(n))));
    assert!(!kind.holds(f64::from((1 << 21) + 1)));
}

#[test]
fn scaled_integers_match_the_parser() {
    let mut rng = fastrand::Rng::with_seed(2);
    for decimals in 0..=18 {
        let kind = Scheme::scaled(decimals).unwrap().kind();
        let random = (0..5_000).map(|_| rng.i32(-2_000_000_000..=2_000_000_000));
        for n in random.chain([0, 1, -1, 2_000_000_000, -2_000_000_000]) {
            let value: f64 = format!("{n}e-{decimals}").parse().unwrap();
            assert_eq!(kind.encode(value), Some(n as u32), "{value}");
        }
    }
    assert_eq!(Scheme::scaled(19), None);
}

#[test]
fn reserved_codes_and_indices_correspond() {
    let narrow = [Reserved::above(100, Width::B8), Reserved::above(5, Width::B3), Reserved::all(Width::B16)];
    for reserved in SchemeSet::ALL.iter().map(|scheme| scheme.kind().reserved()).chain(narrow) {
        let len = reserved.len();
        for index in [0, 1, len / 2 - 1, len / 2, len - 1] {
            let code = reserved.code(index);
            assert!(reserved.contains(code));
            assert_eq!(reserved.index(code), index);
        }
        assert!(reserved.special_count() == 0 || !reserved.contains(reserved.code(0) - 1));
    }
}

#[test]
fn literals_are_kept_once_in_at_most_15_bytes() {
    let mut literals = Literals::new(50_000);
    for n in 0..50_000 {
        assert_eq!(literals.intern(n as f64), Some(n));
        assert_eq!(literals.intern((n / 2) as f64), Some(n / 2));
        assert!(literals.bytes() <= 15 * n + 250, "{} bytes for {n}", literals.bytes());
    }
    assert_eq!(literals.intern(-0.0), None);
    literals.set_limit(literals.limit() + 1);
    assert_eq!(literals.try_clone().unwrap().intern(0.5), Some(50_000));
}

#[test]
fn a_shortlist_drops_no_scheme_that_holds_the_value() {
    let mut rng = fastrand::Rng::with_seed(3);
    for scheme in SchemeSet::ALL.iter() {
        let kind = scheme.kind();
        let codes = (0..20_000).map(|_| (rng.i32(..) >> rng.u32(..32)) as u32);
        for value in codes.filter_map(|code| kind.decode(code)).filter(|&value| scheme.may_hold(value)) {
            assert!(SchemeSet::ALL.shortlist(value).contains(scheme), "{value:e} under {scheme}");
        }
    }
}
