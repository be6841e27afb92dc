//! The models and selectors that come with parkmc. Each is one line here.

use parkmc_core::domain::SelectorEntry;
use parkmc_core::model::ModelEntry;
use parkmc_models::{growth, ising, potts, rules};

/// Models are types, so their list is a function. A tuned entry follows the general one of its name.
pub fn for_each_model(visitor: &mut impl ModelVisitor) {
    visitor.visit::<growth::FractalEntry>();
    visitor.visit::<growth::EdgeCornerEntry>();
    visitor.visit::<growth::ReversibleEntry>();
    visitor.visit::<growth::BondCountingEntry>();
    visitor.visit::<ising::AnyLatticeEntry>();
    visitor.visit::<ising::Ising>();
    visitor.visit::<potts::PottsEntry>();
    visitor.visit::<rules::AnyLatticeEntry>();
    visitor.visit::<rules::Rules>();
}

/// The first is the default.
pub fn for_each_selector(visitor: &mut impl SelectorVisitor) {
    visitor.visit::<parkmc_selector_lists::Entry>();
    visitor.visit::<parkmc_selector_linear::Entry>();
    visitor.visit::<parkmc_selector_k_level::Entry>();
    visitor.visit::<parkmc_selector_tree::Entry>();
    visitor.visit::<parkmc_selector_composition_rejection::Entry>();
    visitor.visit::<parkmc_selector_rejection::Entry>();
    visitor.visit::<parkmc_selector_next_reaction::Entry>();
    visitor.visit::<parkmc_selector_hybrid::Entry>();
}

/// Something that is done for each bundled model.
pub trait ModelVisitor {
    /// Does it for one.
    fn visit<M: ModelEntry>(&mut self);
}

/// Something that is done for each bundled selector.
pub trait SelectorVisitor {
    /// Does it for one.
    fn visit<S: SelectorEntry>(&mut self);
}
