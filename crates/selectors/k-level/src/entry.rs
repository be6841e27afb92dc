use parkmc_core::domain::{SelectorEntry, SelectorKind, System, SystemBuilder};
use parkmc_core::model::Model;
use parkmc_core::settings::Settings;

/// The selector's entry in the catalogue.
#[derive(Clone, Copy, Debug)]
pub struct Entry;

impl SelectorEntry for Entry {
    const KIND: SelectorKind = SelectorKind::new(crate::KIND);

    fn system<M: Model>(model: M, settings: &Settings) -> Box<dyn System> {
        match crate::levels_in(settings) {
            Some(levels) => SystemBuilder::new(model, crate::selector_with(levels)).with_band_domains().build(),
            None => SystemBuilder::new(model, crate::selector).with_band_domains().build(),
        }
    }
}
