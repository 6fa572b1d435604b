//! Serde support, in the form of `Vec<T>`: a sequence of values.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, SeqAccess, Visitor};
use serde::{Serialize, Serializer};

use super::{Int, PackedInts};

/// The form is that of `Vec<T>`. To keep the values packed, use [`PackedInts::write_to`].
impl<T: Int + Serialize> Serialize for PackedInts<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

/// The values are never all held at their full size.
impl<'de, T: Int + Deserialize<'de>> Deserialize<'de> for PackedInts<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<PackedInts<T>, D::Error> {
        deserializer.deserialize_seq(Values(PhantomData))
    }
}

struct Values<T>(PhantomData<T>);

impl<'de, T: Int + Deserialize<'de>> Visitor<'de> for Values<T> {
    type Value = PackedInts<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut values: A) -> Result<PackedInts<T>, A::Error> {
        std::iter::from_fn(|| values.next_element().transpose()).collect()
    }
}
