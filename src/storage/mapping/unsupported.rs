//! A system without mappings, such as wasm32. Every request is refused, and vectors use the heap.
//! `unix.rs` documents the items.

use std::ops::Range;
use std::ptr::NonNull;

pub const SUPPORTED: bool = false;

pub fn page_size() -> usize {
    4096
}

pub fn memory_and_swap() -> Option<u64> {
    None
}

pub fn area_limit() -> usize {
    0
}

pub fn around_fork(_before: extern "C" fn(), _after: extern "C" fn()) -> bool {
    true
}

/// No value of this type is ever made.
pub struct Map;

impl Map {
    pub fn new(_len: usize) -> Option<Map> {
        None
    }

    pub fn for_region(_len: usize) -> Option<Map> {
        None
    }

    pub fn start(&self) -> NonNull<u8> {
        NonNull::dangling()
    }

    pub unsafe fn resize(&mut self, _len: usize) -> bool {
        false
    }
}

pub unsafe fn discard(_start: NonNull<u8>, _len: usize) -> bool {
    false
}

pub fn populate(_start: NonNull<u8>, _len: usize, _bytes: Range<usize>) -> usize {
    0
}
