//! The traits, the ends of each type's range, and the panics.

use std::panic::{AssertUnwindSafe, catch_unwind};

use compact_vec::PackedInts;

use crate::values::{Value, seconds};

#[test]
fn every_type_holds_the_ends_of_its_range() {
    fn check<T: Value>() {
        let values: Vec<T> =
            (0..1000).map(|n| [T::GREATEST, T::LEAST, T::default()][n * n % 7 % 3]).collect();
        let ints = PackedInts::from(&values[..]);
        assert_eq!((ints.min(), ints.max()), (Some(T::LEAST), Some(T::GREATEST)));
        assert_eq!(ints.sum(), values.iter().map(|value| value.exact()).sum());
        assert_eq!(Vec::from(ints), values);
    }
    let unsigned = [check::<bool>, check::<u8>, check::<u16>, check::<u32>, check::<u64>, check::<usize>];
    let signed = [check::<i8>, check::<i16>, check::<i32>, check::<i64>, check::<isize>];
    unsigned.into_iter().chain(signed).for_each(|check| check());
}

#[test]
fn the_traits_behave_as_those_of_a_vec() {
    fn is_shareable(_: &(impl Send + Sync + std::panic::UnwindSafe)) {}
    let (mut ints, empty) = (PackedInts::from([3, 1]), PackedInts::<i32>::default());
    ints.extend(&[4]);
    is_shareable(&ints);
    assert_eq!(format!("{ints:?} {empty:?} {ints:02?}"), "[3, 1, 4] [] [03, 01, 04]");
    let greater = PackedInts::from([3, 2]);
    assert!(empty < ints && ints < greater && ints != [3, 1] && ints != [3, 1, 5]);
    assert_eq!((empty.min(), empty.max(), empty.sum(), empty.first()), (None, None, 0, None));
    assert_eq!((ints.iter().len(), ints.iter().last()), (3, Some(4)));
    assert!(ints.into_iter().rev().eq([4, 1, 3]));
}

#[test]
fn an_index_out_of_bounds_panics_and_changes_nothing() {
    type Misuse = fn(&mut PackedInts<i64>);
    let misuses: [Misuse; 10] = [
        |ints| ints.set(990, 1),
        |ints| ints.set(usize::MAX, 1),
        |ints| ints.set_from_slice(989, &[1, 2]),
        |ints| ints.decode_into(usize::MAX, &mut [0]),
        |ints| ints.for_each_block(..991, |_| {}),
        |ints| ints.gather_into(&[990], &mut [0]),
        |ints| ints.gather_into(&[1, 2], &mut [0]),
        |ints| _ = ints.take(&[0, usize::MAX]),
        |ints| _ = ints.filter(&[true]),
        |ints| ints.retain(|&time| time < seconds(500) || panic!("the test fails")),
    ];
    // Some values past each end are still in the blocks.
    let mut ints = PackedInts::from_iter((0..1000).map(seconds));
    ints.drop_front(5);
    ints.truncate(990);
    for misuse in misuses {
        assert!(catch_unwind(AssertUnwindSafe(|| misuse(&mut ints))).is_err());
        assert!(ints.iter().eq((5..995).map(seconds)) && ints.get(990).is_none());
    }
}

#[cfg(feature = "serde")]
#[test]
fn serde_uses_the_form_of_a_vec() {
    let values = vec![0, u64::MAX, 7];
    let text = serde_json::to_string(&PackedInts::from(&values[..])).unwrap();
    assert_eq!(text, serde_json::to_string(&values).unwrap());
    assert_eq!(serde_json::from_str::<PackedInts<u64>>(&text).unwrap(), values);
    assert!(serde_json::from_str::<PackedInts<u8>>(&text).is_err());
}
