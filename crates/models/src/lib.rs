//! Lattice models: solid-on-solid thin-film [`growth`], the kinetic [`ising`] model, and a user's own [`rules`].

pub mod growth;
pub mod ising;
pub mod none;
pub mod rules;

/// The model that some settings describe, or why it cannot run on the lattice.
pub type Built<M> = Result<M, parkmc_core::settings::SettingError>;
