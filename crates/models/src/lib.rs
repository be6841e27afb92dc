//! Lattice models: solid-on-solid thin-film [`growth`], and the kinetic [`ising`] model.

pub mod growth;
pub mod ising;

/// The model that some settings describe, or why it cannot run on the lattice.
pub type Built<M> = Result<M, parkmc_core::settings::SettingError>;
