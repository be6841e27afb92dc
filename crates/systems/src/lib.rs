//! Every bundled model, compiled with every bundled selector.
//!
//! The inner loops take most of the build time. Here they depend on nothing else, so that no other change compiles them
//! again. Programs reach them through the catalogue.
#![doc(hidden)]

mod bundled;
mod pairs;

use bundled::{ModelVisitor, SelectorVisitor};
pub use pairs::{Pair, with_bundled_models, with_bundled_selectors};
use parkmc_core::domain::{SelectorEntry, SelectorKind, System, SystemBuilder};
use parkmc_core::model::{ModelEntry, ModelKind};
use parkmc_models::none::Nothing;

/// What comes with parkmc. Of two models with one name, the later is a tuned form of the first.
#[derive(Default)]
pub struct Bundled {
    pub models: Vec<ModelKind>,
    /// The first is the default.
    pub selectors: Vec<SelectorKind>,
    pub pairs: Vec<Pair>,
}

impl ModelVisitor for Bundled {
    fn visit<M: ModelEntry>(&mut self) {
        self.models.push(M::KIND);
        self.pairs.extend(with_bundled_selectors::<M>());
    }
}

impl SelectorVisitor for Bundled {
    fn visit<S: SelectorEntry>(&mut self) {
        self.selectors.push(S::KIND);
    }
}

// If this were inlined, its caller would compile all the loops.
#[inline(never)]
pub fn bundled() -> Bundled {
    let mut all = Bundled::default();
    bundled::for_each_selector(&mut all);
    bundled::for_each_model(&mut all);
    all
}

/// What an engine that takes no model is given.
#[inline(never)]
pub fn empty_system() -> Box<dyn System> {
    SystemBuilder::new(Nothing::default(), parkmc_selector_rejection::selector).build()
}
