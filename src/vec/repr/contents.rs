//! What a vector knows of its elements besides their bits.

use super::Blocked;
use crate::code::Width;
use crate::kernel::Source;
use crate::scheme::{Codec, Literals};
use crate::storage::{Elements, Held, Retirable};

static UNSET: Codec = Codec::UNSET;

pub(super) enum Contents {
    /// Decodes every code in the storage. Expansion through `&self` leaves it alone, as a reader may still be using it.
    Coded(Codec),
    /// The values, if the storage says that they are outside. Expansion through `&self` retires them.
    Blocks(Box<Retirable<Blocked>>),
    /// The vector was expanded by writing this value.
    Misfit { index: usize, value: f64 },
    /// The vector was made as doubles, as it was short.
    Short,
}

impl Contents {
    pub const UNSET: Contents = Contents::Coded(Codec::UNSET);

    /// Whether the vector has doubles that the program has not asked for.
    #[inline]
    pub fn is_expanded_unasked(&self) -> bool {
        matches!(self, Contents::Misfit { .. } | Contents::Short)
    }

    #[inline(always)]
    pub fn codec(&self) -> &Codec {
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

    pub fn of_blocks(blocked: Blocked) -> Contents {
        Contents::Blocks(Box::new(Retirable::new(blocked)))
    }

    /// Keeps the blocks, if there are any, from being freed by another thread's expansion.
    #[inline(always)]
    pub fn hold_blocks(&self) -> Option<Held<'_, Blocked>> {
        if let Contents::Blocks(blocks) = self { Some(blocks.hold()) } else { None }
    }

    /// The value at `index` of the blocks, unless they have been retired.
    #[inline(never)]
    pub fn peek(&self, index: usize) -> Option<f64> {
        if let Contents::Blocks(blocks) = self { blocks.peek(index, Blocked::value) } else { None }
    }

    /// The values of `elements`, which are this vector's from `first` on, with no lock.
    #[inline(always)]
    pub fn source_unshared<'a>(&'a mut self, first: usize, elements: Elements<'a>) -> Source<'a> {
        match self {
            Contents::Blocks(blocks) => {
                source(first, elements, &UNSET, blocks.get_mut().map(|blocked| &*blocked))
            }
            contents => source(first, elements, contents.codec(), None),
        }
    }

    #[inline(always)]
    pub fn encode_at(&self, width: Width, value: f64) -> Option<u32> {
        if let Contents::Coded(codec) = self { codec.encode_at(width, value) } else { None }
    }
}

/// The values of `elements`, which are a vector's from `first` on. It has `codec` if they are codes, and `blocked` if they are
/// outside.
#[inline(always)]
pub(super) fn source<'a>(
    first: usize,
    elements: Elements<'a>,
    codec: &'a Codec,
    blocked: Option<&'a Blocked>,
) -> Source<'a> {
    match elements {
        Elements::Codes(codes) => Source::Codes(codes, codec),
        Elements::Values(values) => Source::Values(values),
        Elements::Outside(len) => {
            Source::Blocks { all: blocked.expect("the values are in blocks"), start: first, len }
        }
    }
}
