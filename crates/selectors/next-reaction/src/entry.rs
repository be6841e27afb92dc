use parkmc_core::domain::{SelectorEntry, SelectorKind, SelectorMemory, System, SystemBuilder};
use parkmc_core::model::{Model, Rates};
use parkmc_core::settings::Settings;

/// Waits can come near a rounding of the time only if a rate is far above this, or above this many times the slowest.
const FAST: f64 = 1e6;

fn has_fast_rates(rates: &Rates) -> bool {
    let slowest = rates.by_class().iter().copied().filter(|&rate| rate > 0.0).fold(1.0, f64::min);
    rates.bound() > FAST * slowest
}

/// The selector's entry in the catalogue.
#[derive(Clone, Copy, Debug)]
pub struct Entry;

impl SelectorEntry for Entry {
    const KIND: SelectorKind = SelectorKind::new(crate::KIND)
        .keyed()
        .with_memory(SelectorMemory { bytes_per_site: 6.0, bytes_per_mobile_site: 60.0 });

    fn system<M: Model>(model: M, _: &Settings) -> Box<dyn System> {
        // Only a user's own processes have such rates, and no other model is compiled twice.
        if M::COUNTS_PROCESSES && has_fast_rates(&model.properties().rates) {
            return SystemBuilder::new(model, crate::selector_of::<true>)
                .with_band_domains()
                .with_halo_domains()
                .build();
        }
        SystemBuilder::new(model, crate::selector).with_band_domains().with_halo_domains().build()
    }
}
