use std::collections::HashMap;

use parkmc_core::domain::Event;
use parkmc_core::model::ModelProperties;
use parkmc_core::select::Stamp;

/// When a neighbour last wrote each global site. Two neighbours can write one site, and the earlier may be heard of last.
pub struct LatestWrites {
    /// `None` where moves change only their own site.
    stamps: Option<HashMap<u32, Stamp>>,
}

impl LatestWrites {
    pub fn new(properties: &ModelProperties) -> Self {
        Self { stamps: (properties.writes > 0).then(HashMap::new) }
    }

    /// The event without its changes to sites that a later one has written.
    pub fn filter(&mut self, event: Event) -> Event {
        let Some(stamps) = &mut self.stamps else { return event };
        event.keeping(|site| {
            let latest = stamps.entry(site).or_insert(Stamp::FIRST);
            *latest = event.stamp().max(*latest);
            *latest == event.stamp()
        })
    }

    /// Forgets all, once no earlier event can still come.
    pub fn clear(&mut self) {
        if let Some(stamps) = &mut self.stamps {
            stamps.clear();
        }
    }
}
