//! 64-bit integers, 256 to a block, each block with its own base, width and shape. `design/blocks.md` describes them.
//!
//! A block is a [`Head`] of 16 bytes and a *body*. The bodies of 32 blocks lie in order in one *page*. `plan` chooses
//! how to store a block, `encode` stores it so, and `block`, `decode` and `offsets` read it.

mod block;
mod compare;
mod decode;
mod encode;
mod expand;
mod head;
mod length;
mod offsets;
mod pages;
mod plan;
mod stored;
#[cfg(test)]
mod tests;
mod window;
mod write;

use std::alloc::{Layout, handle_alloc_error};
use std::collections::TryReserveError;

use block::Block;
pub(crate) use compare::RangeTest;
pub(crate) use decode::{pieces, prefetch_output};
use head::Head;
pub(crate) use offsets::Offsets;
pub(crate) use plan::cost;

/// The values in a block. Only the last block may have fewer.
pub(crate) const BLOCK_LEN: usize = 256;

/// The value that stands for a missing one. However far it is from the others in its block, it takes just one code.
pub(crate) const MISSING: i64 = i64::MIN;

/// The blocks whose bodies share one allocation. A body that grows moves the later ones in its page, and no others.
const PAGE_BLOCKS: usize = 32;

/// A growable sequence of `i64`, in which reading or writing one value takes constant time.
#[derive(Default)]
pub(crate) struct Blocks {
    heads: Vec<Head>,
    pages: Vec<Vec<u8>>,
    /// How many values are in the blocks that have heads. After `truncate`, the last of them holds more than count.
    encoded: usize,
    /// The values after those, not yet encoded. It has no capacity unless all the encoded blocks are full.
    tail: Vec<i64>,
}

impl Blocks {
    pub const fn new() -> Blocks {
        Blocks { heads: Vec::new(), pages: Vec::new(), encoded: 0, tail: Vec::new() }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.encoded + self.tail.len()
    }

    /// All the heap memory that is held, spare capacity included.
    pub fn bytes(&self) -> usize {
        self.heads.capacity() * size_of::<Head>()
            + self.pages.capacity() * size_of::<Vec<u8>>()
            + self.pages.iter().map(Vec::capacity).sum::<usize>()
            + self.tail.capacity() * size_of::<i64>()
    }

    pub fn try_clone(&self) -> Result<Blocks, TryReserveError> {
        let mut pages = Vec::new();
        pages.try_reserve_exact(self.pages.len())?;
        for page in &self.pages {
            pages.push(try_to_vec(page)?);
        }
        Ok(Blocks {
            heads: try_to_vec(&self.heads)?,
            pages,
            encoded: self.encoded,
            tail: try_to_vec(&self.tail)?,
        })
    }

    /// The value at `index`. The caller checks that it is below the length: if not, this panics or returns any value.
    #[inline(always)]
    pub fn get(&self, index: usize) -> i64 {
        debug_assert!(index < self.len());
        match self.block(index / BLOCK_LEN) {
            Some(block) => block.get(index % BLOCK_LEN),
            None => self.tail[index % BLOCK_LEN],
        }
    }

    /// Bounds of the values in `block` other than [`MISSING`], found without decoding it. No value is below the first
    /// or above the second, but neither need occur. If the first is the greater, every value is missing.
    #[inline]
    pub fn bounds(&self, block: usize) -> [i64; 2] {
        match self.block(block) {
            Some(block) => block.bounds(),
            None => self.tail.iter().copied().fold(block::NO_BOUNDS, block::widened),
        }
    }

    /// Whether `block` may hold [`MISSING`], found without decoding it.
    #[inline]
    pub fn may_have_missing(&self, block: usize) -> bool {
        self.block(block).is_none_or(Block::may_have_missing)
    }

    /// The block with this number, unless it is the plain tail.
    #[inline(always)]
    fn block(&self, number: usize) -> Option<Block<'_>> {
        self.heads.get(number).map(|head| Block { head, page: &self.pages[number / PAGE_BLOCKS] })
    }

    /// How many values of the encoded block `number` count.
    #[inline]
    fn len_of(&self, number: usize) -> usize {
        (self.encoded - number * BLOCK_LEN).min(BLOCK_LEN)
    }
}

/// A copy of `items` with no spare capacity.
pub(crate) fn try_to_vec<T: Copy>(items: &[T]) -> Result<Vec<T>, TryReserveError> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(items.len())?;
    copy.extend_from_slice(items);
    Ok(copy)
}

/// Makes room for `additional` more items. It grows by an eighth where `Vec` would double, so little is left spare.
#[inline]
pub(crate) fn try_grow<T>(items: &mut Vec<T>, additional: usize) -> Result<(), TryReserveError> {
    if items.capacity() - items.len() >= additional {
        return Ok(());
    }
    items.try_reserve_exact(additional.max(items.len() / 8))
}

/// The result of an operation that needed memory. If that was refused, this ends the process as `Vec` does.
#[inline]
pub(crate) fn or_abort<T>(result: Result<T, TryReserveError>) -> T {
    // The error does not tell how much was asked for, so the size that is reported is that of one plain block.
    result.unwrap_or_else(|_| handle_alloc_error(Layout::new::<[i64; BLOCK_LEN]>()))
}
