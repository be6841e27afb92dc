//! What an engine declares of its form on a GPU. The kernels are shared, so an engine only says which it wants.

use parkmc_settings::{Key, Kind, SettingError, Settings};

use super::SweepOrder;
use super::cycle::CycleRule;
use crate::lattice::{Decomposition, Lattice};

/// An engine with `device: gpu`.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct GpuForm {
    /// Its keys there.
    pub kind: Kind,
    /// The selector whose method its kernel has.
    pub selector: &'static str,
    pub method: fn(&Settings, Lattice) -> Result<GpuMethod, SettingError>,
}

/// How a GPU carries a lattice through time. It chooses for itself what is `None`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub enum GpuMethod {
    /// The serial trajectory, by whatever tiles it needs.
    Serial,
    /// Each domain is a tile.
    Relaxation { domains: Option<[u32; 3]>, cycle: Option<CycleRule> },
    /// Each sublattice is a tile.
    Sublattice { domains: Option<[u32; 3]>, phi: f64, order: SweepOrder },
    /// Each spin has a clock and a thread.
    ElementPerSpin,
}

#[doc(hidden)]
impl GpuForm {
    /// Left out, the domains are as large as a team of threads can hold.
    pub const DOMAINS: Key = Decomposition::DOMAINS.optional();
    pub const SHAPE: Key = Decomposition::SHAPE.or("\"block\"");

    /// Those along each axis, if the settings give them.
    pub fn domains_in(settings: &Settings, lattice: Lattice) -> Result<Option<[u32; 3]>, SettingError> {
        let are_given = settings.counts(Self::DOMAINS.name).is_some();
        are_given.then(|| Decomposition::counts_in(settings, lattice.dimensions())).transpose()
    }
}
