//! Serde support, in the form of `Vec<f64>`: a sequence of doubles.

use std::fmt;

use serde::de::{Deserialize, Deserializer, SeqAccess, Visitor};
use serde::{Serialize, Serializer};

use crate::vec::{CompactSlice, CompactVec, Options, PackedVec};

/// The form is that of `Vec<f64>`: 8 bytes a value in a binary format, and no options. To keep the codes and the options,
/// use [`CompactVec::write_to`].
impl Serialize for CompactVec {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

/// The vector has the default options, and its values are never held at full size unless they have to be. To get
/// others, deserialize a [`PackedVec`], or follow it with [`CompactVec::recompress_with`].
impl<'de> Deserialize<'de> for CompactVec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<CompactVec, D::Error> {
        deserializer.deserialize_seq(Values(Options::new()))
    }
}

/// The form is that of `Vec<f64>`.
impl Serialize for PackedVec {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl<'de> Deserialize<'de> for PackedVec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<PackedVec, D::Error> {
        deserializer.deserialize_seq(Values(Options::packed())).map(PackedVec::from)
    }
}

/// The form is that of `&[f64]`.
impl Serialize for CompactSlice<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

/// Reads a sequence into a vector with these options.
struct Values(Options);

impl<'de> Visitor<'de> for Values {
    type Value = CompactVec;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut values: A) -> Result<CompactVec, A::Error> {
        // The input may lie about its length, so room is reserved in advance for at most 131,072 values.
        let (mut vec, mut failure) = (CompactVec::with_options(self.0), None);
        vec.reserve_exact(values.size_hint().unwrap_or(0).min(1 << 17));
        vec.extend(std::iter::from_fn(|| {
            values.next_element::<f64>().map_err(|error| failure = Some(error)).ok()?
        }));
        failure.map_or(Ok(vec), Err)
    }
}
