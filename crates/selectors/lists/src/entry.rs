use parkmc_core::domain::{SelectorEntry, SelectorKind, SelectorMemory, System, SystemBuilder};
use parkmc_core::model::Model;
use parkmc_core::settings::Settings;

/// The selector's entry in the catalogue.
#[derive(Clone, Copy, Debug)]
pub struct Entry;

impl SelectorEntry for Entry {
    const KIND: SelectorKind = SelectorKind::new(crate::KIND)
        .with_memory(SelectorMemory { bytes_per_site: 6.0, bytes_per_mobile_site: 6.0 })
        // Where most attempts would succeed it cannot win, and a large lattice would need gigabytes.
        .fastest_on(|problem| problem.attempts_per_event > 20.0 || problem.lattice.sites() <= 1 << 20);

    fn system<M: Model>(model: M, _: &Settings) -> Box<dyn System> {
        SystemBuilder::new(model, crate::selector).with_band_domains().build()
    }
}
