//! The makers of systems that learn a selector's capabilities from its constants.
#![expect(deprecated, reason = "they call the earlier methods")]

use crate::domain::{ClockAccess, System, SystemBuilder};
use crate::lattice::{Patch, Site};
use crate::model::{Class, Model, Rates};
use crate::select::{FineTime, Seeds, Selector};

struct ByEarlierMethods;

impl<S: Selector> ClockAccess<S> for ByEarlierMethods {
    fn get(selector: &S, site: Site) -> (Class, FineTime) {
        selector.fine_clock(site)
    }

    fn set(selector: &mut S, site: Site, class: Class, due: FineTime) {
        selector.set_fine_clock(site, class, due);
    }
}

fn builder<M: Model, S: Selector>(
    model: M,
    selector: impl Fn(&Patch, &Rates, Seeds) -> S + Send + Sync + 'static,
) -> SystemBuilder<M, S> {
    let builder = SystemBuilder::new(model, selector);
    if S::CAN_REDRAW { builder.redrawing_by(S::redraw) } else { builder }
}

#[doc(hidden)]
#[deprecated = "use `SystemBuilder`"]
pub fn system<M: Model, S: Selector>(
    model: M,
    selector: impl Fn(&Patch, &Rates, Seeds) -> S + Send + Sync + 'static,
) -> Box<dyn System> {
    builder(model, selector).build()
}

#[doc(hidden)]
#[deprecated = "use `SystemBuilder::with_halo_domains`"]
pub fn keyed_system<M: Model, S: Selector>(
    model: M,
    selector: impl Fn(&Patch, &Rates, Seeds) -> S + Send + Sync + 'static,
) -> Box<dyn System> {
    builder(model, selector).with_clocks::<ByEarlierMethods>().build()
}
