//! Serde support in the stored form, for `#[serde(with = "compact_vec::serde_compact")]`.
//!
//! A vector's own `Serialize` has the form of a `Vec`, which takes 8 bytes a value in a binary format. With this module it is
//! the bytes of `write_to`, which take about what the vector does in memory, and keep its options. It serves [`CompactVec`],
//! [`PackedVec`] and [`PackedInts`]. A text format writes each byte as a number, so there the plain form is the better one.
//!
//! ```
//! use compact_vec::{PackedVec, serde_compact};
//!
//! let months: PackedVec = (0..1000).map(|n| f64::from(1 + n % 12)).collect();
//! let json = serde_compact::serialize(&months, serde_json::value::Serializer)?;
//! assert_eq!(json.as_array().map(Vec::len), Some(548));
//! assert_eq!(serde_compact::deserialize::<PackedVec, _>(json)?, months);
//! # Ok::<(), serde_json::Error>(())
//! ```

use std::marker::PhantomData;
use std::{fmt, io};

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserializer, Serializer, ser};

use self::sealed::Stored;
use crate::{CompactVec, Int, PackedInts, PackedVec};

mod sealed {
    /// A type that has a stored form.
    pub trait Stored: Sized {
        fn write(&self, out: &mut Vec<u8>) -> std::io::Result<()>;
        fn read(input: &mut &[u8]) -> std::io::Result<Self>;
    }
}

macro_rules! stored {
    ($([$($generics:tt)*] $type:ty, read as $read:ty;)*) => {$(
        impl<$($generics)*> Stored for $type {
            fn write(&self, out: &mut Vec<u8>) -> io::Result<()> {
                self.write_to(out)
            }

            fn read(input: &mut &[u8]) -> io::Result<Self> {
                <$read>::read_from(input).map(Self::from)
            }
        }
    )*};
}

stored! {
    [] CompactVec, read as CompactVec;
    [] PackedVec, read as CompactVec;
    [T: Int] PackedInts<T>, read as PackedInts<T>;
}

/// Gives `serializer` the stored form of `vec`, as bytes.
///
/// # Errors
///
/// Those of `serializer`, and one if the system refuses the room for the work.
pub fn serialize<V: Stored, S: Serializer>(vec: &V, serializer: S) -> Result<S::Ok, S::Error> {
    let mut bytes = Vec::new();
    vec.write(&mut bytes).map_err(ser::Error::custom)?;
    serializer.serialize_bytes(&bytes)
}

/// Reads what [`serialize`] wrote.
///
/// # Errors
///
/// Those of `deserializer`, and one if the bytes are not exactly one stored vector.
pub fn deserialize<'de, V: Stored, D: Deserializer<'de>>(deserializer: D) -> Result<V, D::Error> {
    deserializer.deserialize_byte_buf(Bytes(PhantomData))
}

struct Bytes<V>(PhantomData<V>);

impl<'de, V: Stored> Visitor<'de> for Bytes<V> {
    type Value = V;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the bytes of a stored vector")
    }

    fn visit_bytes<E: de::Error>(self, mut bytes: &[u8]) -> Result<V, E> {
        let vec = V::read(&mut bytes).map_err(E::custom)?;
        if bytes.is_empty() {
            Ok(vec)
        } else {
            Err(E::custom("the stored vector is followed by other bytes"))
        }
    }

    /// Formats that have no type for bytes give them as a sequence.
    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<V, A::Error> {
        let bytes: Result<Vec<u8>, A::Error> =
            std::iter::from_fn(|| items.next_element().transpose()).collect();
        self.visit_bytes(&bytes?)
    }
}
