//! Exact solutions of the Ising model. They share no code with the simulated model, so each checks the other.

mod master;
mod onsager;
mod sweep;

pub use master::{Moments, SmallIsing};
pub use onsager::{onsager_energy, onsager_magnetization};
pub use sweep::Sweep;
