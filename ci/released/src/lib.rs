//! Uses every public name of each release, from its path and with its signature. If this crate stops compiling, so does
//! somebody's program.
//!
//! In `names.rs` each function is called, each struct taken apart, each enum matched, and each trait implemented with
//! only the methods that it then required. Never edit it: after a release, `lister/main.py` adds that release's names.
//! `own_engine` is the first release's example engine, unchanged.

#![allow(warnings, clippy::all, reason = "it is only compiled, and lists old signatures")]

mod own_engine;

include!("names.rs");
