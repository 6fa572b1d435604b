//! Where the bodies lie.
//!
//! A page has the bodies of its blocks in order, and then [`PADDING`] bytes. A block's *room* reaches to where the next
//! body begins, and may be a little more than its own body needs. No other space is unused, so there is no garbage to
//! collect, and no write moves more than one page.

use std::collections::TryReserveError;
use std::ops::Range;

use super::block::Block;
use super::head::{ALIGNMENT, Head, MOST_BODY_BYTES, PATCH_BYTES};
use super::{Blocks, PAGE_BLOCKS, try_grow};
use crate::code::fields::PADDING;
use crate::level::prefetch;

/// The most bytes of its room that a body may leave unused.
const MOST_SPARE: usize = 8 * PATCH_BYTES;

const _: () =
    assert!(PAGE_BLOCKS * (MOST_BODY_BYTES + MOST_SPARE + ALIGNMENT) / ALIGNMENT <= u16::MAX as usize);

impl Blocks {
    /// The bytes of its page that block `number` may use.
    #[inline]
    pub(super) fn room(&self, number: usize) -> Range<usize> {
        let next = self.heads.get(number + 1).filter(|_| !(number + 1).is_multiple_of(PAGE_BLOCKS));
        let end = next.map_or_else(|| self.pages[number / PAGE_BLOCKS].len() - PADDING, Head::start);
        self.heads[number].start()..end
    }

    /// Gives block `number` room for `bytes`, by moving the later bodies in its page. An error changes nothing.
    pub(super) fn resize_room(&mut self, number: usize, bytes: usize) -> Result<(), TryReserveError> {
        let (room, page) = (self.room(number), &mut self.pages[number / PAGE_BLOCKS]);
        let (end, old_len) = (room.start + bytes.next_multiple_of(ALIGNMENT), page.len());
        let new_len = old_len - room.end + end;
        if new_len > page.capacity() {
            page.try_reserve_exact(new_len - old_len + old_len / 16)?;
        }
        page.resize(new_len.max(old_len), 0);
        page.copy_within(room.end..old_len - PADDING, end);
        page.truncate(new_len);
        if new_len < page.capacity() / 4 * 3 {
            page.shrink_to_fit();
        }
        let moved = ((end / ALIGNMENT) as u16).wrapping_sub((room.end / ALIGNMENT) as u16);
        for head in self.heads[number + 1..].iter_mut().take(PAGE_BLOCKS - 1 - number % PAGE_BLOCKS) {
            head.at = head.at.wrapping_add(moved);
        }
        Ok(())
    }

    /// Puts `block` in the place of block `number`. An error changes nothing.
    pub(super) fn replace(&mut self, number: usize, block: Block<'_>) -> Result<(), TryReserveError> {
        let (room, body) = (self.room(number), block.body());
        if !(body.len()..=body.len() + MOST_SPARE).contains(&room.len()) {
            self.resize_room(number, body.len())?;
        }
        self.pages[number / PAGE_BLOCKS][room.start..][..body.len()].copy_from_slice(body);
        let at = self.heads[number].at;
        self.heads[number] = *block.head;
        self.heads[number].at = at;
        Ok(())
    }

    /// Puts `block` after the encoded blocks, which are all full. `coming` more are expected. An error changes nothing.
    pub(super) fn append(&mut self, block: Block<'_>, coming: usize) -> Result<(), TryReserveError> {
        let (body, in_page) = (block.body(), self.heads.len() % PAGE_BLOCKS);
        let bytes = body.len().next_multiple_of(ALIGNMENT);
        try_grow(&mut self.heads, 1 + coming)?;
        // Much room for heads means that it was reserved, or that the vector is so long that a page is little of it.
        let likely = coming.max((self.heads.capacity() - self.heads.len()) / 4);
        // The blocks that are coming to this page are taken to be a little longer than this one.
        let expected = bytes + (bytes + bytes / 4) * likely.min(PAGE_BLOCKS - 1 - in_page);
        if in_page == 0 {
            let mut page = Vec::new();
            try_grow(&mut self.pages, 1 + coming / PAGE_BLOCKS)?;
            page.try_reserve_exact(expected + PADDING)?;
            page.resize(PADDING, 0);
            self.pages.push(page);
        }
        let page = self.pages.last_mut().expect("the last block has a page");
        if page.capacity() - page.len() < bytes {
            page.try_reserve_exact(expected.max(page.len() / 4))?;
        }
        let start = page.len() - PADDING;
        page.truncate(start);
        page.extend_from_slice(body);
        page.resize(start + bytes + PADDING, 0);
        if in_page == PAGE_BLOCKS - 1 {
            page.shrink_to_fit();
        }
        let mut head = *block.head;
        head.at = (start / ALIGNMENT) as u16;
        self.heads.push(head);
        self.encoded += head.len();
        Ok(())
    }

    /// Keeps only the first `count` encoded blocks.
    pub(super) fn keep_blocks(&mut self, count: usize) {
        if let Some(first_dropped) = self.heads.get(count) {
            self.pages[count / PAGE_BLOCKS].truncate(first_dropped.start() + PADDING);
            self.pages.truncate(count.div_ceil(PAGE_BLOCKS));
            self.heads.truncate(count);
        }
    }

    /// Leaves no room unused between the bodies, and no spare capacity.
    pub(super) fn tighten(&mut self) {
        for (page, heads) in self.pages.iter_mut().zip(self.heads.chunks_mut(PAGE_BLOCKS)) {
            let mut end = 0;
            for head in heads {
                let len = Block { head, page }.body().len();
                if head.start() != end {
                    page.copy_within(head.start()..head.start() + len, end);
                    head.at = (end / ALIGNMENT) as u16;
                }
                end += len.next_multiple_of(ALIGNMENT);
            }
            page.truncate(end + PADDING);
            page.shrink_to_fit();
        }
        self.heads.shrink_to_fit();
        self.pages.shrink_to_fit();
    }

    /// Asks for the end of the room of block `number`, if there are patches there.
    #[inline(always)]
    pub(super) fn prefetch_patches(&self, number: usize) {
        if self.heads[number].patch_count > 0 {
            let end = self.pages[number / PAGE_BLOCKS].as_ptr().wrapping_add(self.room(number).end);
            [1, 65, 129].into_iter().for_each(|back| prefetch(end.wrapping_sub(back)));
        }
    }

    /// Asks for the start of a body that a scan will reach soon after that of block `number`. Unpacking asks for the
    /// bytes that follow its own, but it cannot know where the next page is.
    #[inline(always)]
    pub(super) fn prefetch_after(&self, number: usize) {
        const BLOCKS_AHEAD: usize = 12;
        if let Some(Block { head, page }) = self.block(number + BLOCKS_AHEAD) {
            [0, 64, 128]
                .into_iter()
                .for_each(|byte| prefetch(page.as_ptr().wrapping_add(head.start() + byte)));
        }
    }
}
