//! The simulator's parts: what models, selectors and engines are written against.
//!
//! The modules come in one order, and each uses only those before it. Each opens with a short guide.
//!
//! | module | answers | its main names |
//! | --- | --- | --- |
//! | [`base`] | where random numbers come from, and how state is saved | [`random`](base::random), [`Archive`](base::Archive) |
//! | [`lattice`] | where the sites are, and whose they are | [`Lattice`](lattice::Lattice), [`Decomposition`](lattice::Decomposition), [`Patch`](lattice::Patch) |
//! | [`model`] | what can happen at a site, and how fast | [`Model`](model::Model), [`Rates`](model::Rates) |
//! | [`select`] | which site fires next, and when | [`Selector`](select::Selector), [`Picker`](select::Picker) |
//! | [`domain`] | how one model and one selector become an inner loop | [`System`](domain::System), [`Domain`](domain::Domain) |
//! | [`comm`] | how workers talk | [`Transport`](comm::Transport), [`NeighborExchange`](comm::NeighborExchange) |
//! | [`engine`] | how domains are carried through time | [`Engine`](engine::Engine), [`Stepper`](engine::Stepper) |
//!
//! Each model, selector and engine declares its workflow keys with [`settings`].

// The earlier names at the root make the links above look redundant, but those names are deprecated.
#![allow(rustdoc::redundant_explicit_links)]

pub mod base;
pub mod comm;
mod deprecated;
pub mod domain;
pub mod engine;
pub mod lattice;
pub mod model;
pub mod select;

#[doc(hidden)]
pub use deprecated::*;
pub use parkmc_settings as settings;
