//! Uses every public name of the release 9b3b7da, with its signature, from its path in that release. If this crate stops
//! compiling, so does somebody's program. Never edit what is here: add to it when there is a new release.
//!
//! Each function is called, each struct taken apart, each enum matched, and each trait implemented with only the
//! methods that it then required. `own_engine` is that release's example engine, unchanged.

#![allow(deprecated, dead_code, unused_imports, clippy::all, reason = "it is only compiled, and lists old signatures")]

mod analysis;
mod core;
mod engines;
mod import;
mod models;
mod own_engine;
mod program;
mod report;
mod results;
mod runner;
mod selectors;
mod testkit;
mod transport;
mod workflow;

#[derive(Clone, Copy)]
struct Implementor;
