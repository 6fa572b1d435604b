//! The number by which a stored vector names its scheme. Files depend on these numbers, so none may ever change.
//!
//! A new scheme takes the lowest number that is not in this file. The number is also the scheme's bit in the 64 bits of
//! stored options, so it cannot be from 36 to 38, which are the bits for packing and blocks.

use crate::scheme::Scheme;

/// The elements are doubles, not codes.
pub(super) const PLAIN: u8 = 0;

/// A scheme that a user designed, whose table is stored with the vector.
pub(super) const DESIGNED: u8 = 35;

/// The values are in blocks.
pub(super) const BLOCKS: u8 = 37;

pub(super) const BUILT_IN: &[(u8, Scheme)] = &[
    (1, Scheme::WHOLE),
    (2, Scheme::A),
    (3, Scheme::B),
    (4, Scheme::C),
    (5, Scheme::D),
    (6, Scheme::E),
    (7, Scheme::F),
    (8, Scheme::MIXED),
    (9, Scheme::W),
    (10, Scheme::X),
    (11, Scheme::Y),
    (12, Scheme::Z),
    (13, Scheme::scaled(0).unwrap()),
    (14, Scheme::scaled(1).unwrap()),
    (15, Scheme::scaled(2).unwrap()),
    (16, Scheme::scaled(3).unwrap()),
    (17, Scheme::scaled(4).unwrap()),
    (18, Scheme::scaled(5).unwrap()),
    (19, Scheme::scaled(6).unwrap()),
    (20, Scheme::scaled(7).unwrap()),
    (21, Scheme::scaled(8).unwrap()),
    (22, Scheme::scaled(9).unwrap()),
    (23, Scheme::scaled(10).unwrap()),
    (24, Scheme::scaled(11).unwrap()),
    (25, Scheme::scaled(12).unwrap()),
    (26, Scheme::scaled(13).unwrap()),
    (27, Scheme::scaled(14).unwrap()),
    (28, Scheme::scaled(15).unwrap()),
    (29, Scheme::scaled(16).unwrap()),
    (30, Scheme::scaled(17).unwrap()),
    (31, Scheme::scaled(18).unwrap()),
    (32, Scheme::SINGLE),
    (33, Scheme::SCALED_WITH_BASE),
    (34, Scheme::DICTIONARY),
];

// The crate does not compile if a number is used twice, or has no bit in the options.
const _: () = {
    let (mut taken, mut row) = (1u64 << PLAIN | 1 << DESIGNED | 0b111 << 36, 0);
    while row < BUILT_IN.len() {
        let number = BUILT_IN[row].0;
        assert!(number < 64 && taken >> number & 1 == 0, "each scheme needs a number of its own, below 64");
        taken |= 1 << number;
        row += 1;
    }
};

pub(super) fn number_of(scheme: Scheme) -> u8 {
    if scheme.is_designed() {
        return DESIGNED;
    }
    BUILT_IN.iter().find(|row| row.1 == scheme).expect("every built-in scheme has a number").0
}

pub(super) fn built_in_scheme(number: u8) -> Option<Scheme> {
    BUILT_IN.iter().find(|row| row.0 == number).map(|row| row.1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scheme::SchemeSet;

    #[test]
    fn every_built_in_scheme_is_found_again_by_its_number() {
        for scheme in (SchemeSet::ALL | SchemeSet::NARROW).iter() {
            assert_eq!(built_in_scheme(number_of(scheme)), Some(scheme));
        }
    }
}
