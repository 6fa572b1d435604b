//! The C interface of `compact-vec`. `include/compact_vec.h` is generated from here, and begins with the rules that
//! callers keep.
#![allow(unsafe_code, reason = "raw pointers are this crate's whole job")]
#![allow(clippy::missing_safety_doc, reason = "one contract covers every call: the head of the C header")]

mod access;
mod arguments;
mod diagnostics;
mod handle;
mod notice;
mod status;
mod stored;
mod table;
