//! What a vector knows of its elements besides their bits.

use crate::code::Width;
use crate::kernel::Source;
use crate::scheme::{Codec, Literals};
use crate::storage::Elements;

pub(super) enum Contents {
    /// Decodes every code in the storage. Expansion through `&self` leaves it alone, as a reader may still be using it.
    Coded(Codec),
    /// The vector was expanded by writing this value.
    Misfit { index: usize, value: f64 },
}

impl Contents {
    pub const UNSET: Contents = Contents::Coded(Codec::UNSET);

    #[inline(always)]
    pub fn codec(&self) -> &Codec {
        static UNSET: Codec = Codec::UNSET;
        if let Contents::Coded(codec) = self { codec } else { &UNSET }
    }

    /// The codec of a vector that holds codes. The caller may give any literal to any place, so none is single afterwards.
    #[inline(always)]
    pub fn codec_mut(&mut self) -> &mut Codec {
        self.share_literals();
        let Contents::Coded(codec) = self else { unreachable!("codes have a codec") };
        codec
    }

    /// Forgets which literals only one place uses, as codes are about to be copied or moved.
    #[inline(always)]
    pub fn share_literals(&mut self) {
        if let Contents::Coded(codec) = self {
            codec.literal_table_mut().into_iter().for_each(Literals::share_all);
        }
    }

    /// As [`Codec::decode_at`], with one test for both the contents and the kind.
    #[inline(always)]
    pub fn decode_at(&self, width: Width, code: u32) -> f64 {
        #[cold]
        #[inline(never)]
        fn decode_any(contents: &Contents, code: u32) -> f64 {
            contents.codec().decode(code)
        }
        let common = if let Contents::Coded(codec) = self { codec.decode_common(width, code) } else { None };
        common.unwrap_or_else(|| decode_any(self, code))
    }

    #[inline(always)]
    pub fn source<'a>(&'a self, elements: Elements<'a>) -> Source<'a> {
        match elements {
            Elements::Codes(codes) => Source::Codes(codes, self.codec()),
            Elements::Values(values) => Source::Values(values),
        }
    }

    #[inline(always)]
    pub fn encode_at(&self, width: Width, value: f64) -> Option<u32> {
        if let Contents::Coded(codec) = self { codec.encode_at(width, value) } else { None }
    }
}
