//! Lattice models: solid-on-solid thin-film [`growth`], the kinetic [`ising`] model, grain growth in the [`potts`] model,
//! and a user's own [`rules`].
//!
//! Growth, and the simplest cases of `ising` and `rules`, have inner loops of their own on hypercubic lattices. All else
//! is a [`General`](general::General) model.

pub mod general;
pub mod growth;
pub mod ising;
pub mod none;
pub mod potts;
pub mod rules;

/// The model that some settings describe, or why it cannot run on the lattice.
pub type Built<M> = Result<M, parkmc_core::settings::SettingError>;

/// In eV/K.
const BOLTZMANN: f64 = 8.617_333_262e-5;
