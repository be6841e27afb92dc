use parkmc_core::settings::{Kind, SettingError, Settings};
use parkmc_core::{EngineKind, Lattice, Model, System, keyed_system, system};
use parkmc_models::{growth, ising, none, rules};
use parkmc_selector_composition_rejection as composition_rejection;
use parkmc_selector_k_level as k_level;
use parkmc_selector_linear as linear;
use parkmc_selector_lists as lists;
use parkmc_selector_next_reaction as next_reaction;
use parkmc_selector_rejection as rejection;
use parkmc_selector_tree as tree;
use parkmc_workflow::Vocabulary;

type BuildSystem = fn(&Settings, Lattice, &Settings) -> Result<Box<dyn System>, SettingError>;

const MODELS: [(Kind, BuildSystem); 6] = [
    (growth::FRACTAL, |model, lattice, selector| Ok(pair(growth::fractal(model, lattice)?, selector))),
    (growth::EDGE_CORNER, |model, lattice, selector| Ok(pair(growth::edge_corner(model, lattice)?, selector))),
    (growth::REVERSIBLE, |model, lattice, selector| Ok(pair(growth::reversible(model, lattice)?, selector))),
    (growth::BOND_COUNTING, |model, lattice, selector| Ok(pair(growth::bond_counting(model, lattice)?, selector))),
    (ising::ISING, |model, lattice, selector| Ok(pair(ising::ising(model, lattice)?, selector))),
    (rules::RULES, |model, lattice, selector| Ok(pair(rules::rules(model, lattice)?, selector))),
];

/// The first is the default.
const SELECTORS: [Kind; 7] = [
    lists::KIND,
    linear::KIND,
    k_level::KIND,
    tree::KIND,
    composition_rejection::KIND,
    rejection::KIND,
    next_reaction::KIND,
];

/// The first is the default.
const ENGINES: &[EngineKind] = &[
    parkmc_engine_serial::ENGINE,
    parkmc_engine_relaxation::ENGINE,
    parkmc_engine_overlap::ENGINE,
    parkmc_engine_seam::ENGINE,
    parkmc_engine_conservative::ENGINE,
    parkmc_engine_sublattice::ENGINE,
    parkmc_engine_null_event::ENGINE,
    parkmc_engine_sequential::ENGINE,
    parkmc_engine_horizon::ENGINE,
];

fn pair<M: Model>(model: M, selector: &Settings) -> Box<dyn System> {
    match (selector.kind(), k_level::levels_in(selector)) {
        ("lists", _) => system(model, lists::selector),
        ("linear", _) => system(model, linear::selector),
        ("k-level", Some(levels)) => system(model, k_level::selector_with(levels)),
        ("k-level", None) => system(model, k_level::selector),
        ("tree", _) => system(model, tree::selector),
        ("composition-rejection", _) => system(model, composition_rejection::selector),
        ("rejection", _) => system(model, rejection::selector),
        ("next-reaction", _) => keyed_system(model, next_reaction::selector),
        (other, _) => unreachable!("`{other}` is not in SELECTORS"),
    }
}

/// Whether a selector's draws are keyed by place, so that the trajectory does not depend on the engine.
pub(crate) fn is_keyed(selector: &Settings) -> bool {
    selector.kind() == next_reaction::KIND.name
}

/// About the most bytes that a site takes: its cell, the scratch of a sample, and its place in the selector.
pub(crate) fn bytes_per_site(model: &Settings, selector: &Settings) -> f64 {
    let grows = model.values().contains_key("d_over_f");
    // In growth few sites are mobile, so lists of those stay short.
    let (always, if_mobile) = match selector.kind() {
        "lists" => (6.0, 6.0),
        "composition-rejection" => (6.0, 18.0),
        "next-reaction" => (6.0, 60.0),
        "tree" => (16.0, 0.0),
        "rejection" => (0.0, 0.0),
        _ => (9.5, 0.0),
    };
    if grows { 7.0 + always } else { 1.0 + always + if_mobile }
}

/// The selectors that can be the fastest on a lattice where one attempt in `attempts_per_event` would succeed. The
/// others lose to one of these two on every model. `lists` is not tried where it cannot win and would need gigabytes.
pub(crate) fn fastest_selectors(lattice: Lattice, attempts_per_event: f64) -> Vec<Settings> {
    let try_rejection = attempts_per_event < 200.0;
    let try_lists = attempts_per_event > 20.0 || lattice.sites() <= 1 << 20;
    [(try_lists, lists::KIND), (try_rejection, rejection::KIND)]
        .iter()
        .filter(|(tried, _)| *tried)
        .map(|(_, kind)| kind.defaults())
        .collect()
}

/// The models, selectors and engines that a workflow can name.
#[derive(Clone, Debug)]
pub struct Catalog {
    vocabulary: Vocabulary,
}

impl Default for Catalog {
    fn default() -> Self {
        let models = MODELS.iter().map(|&(kind, _)| kind).collect();
        Self { vocabulary: Vocabulary { models, selectors: SELECTORS.to_vec(), engines: ENGINES.to_vec() } }
    }
}

impl Catalog {
    /// The catalogue with one more engine, from any crate.
    #[must_use]
    pub fn with_engine(mut self, engine: EngineKind) -> Self {
        self.vocabulary.engines.push(engine);
        self
    }

    /// The names and keys, for the workflow reader.
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    pub(crate) fn engine(&self, settings: &Settings) -> EngineKind {
        let engine = self.vocabulary.engines.iter().find(|engine| engine.kind.name == settings.kind());
        *engine.expect("the workflow was read with this catalogue")
    }
}

/// The inner loop for a model and a selector of the catalogue.
pub(crate) fn build_system(
    model: &Settings,
    lattice: Lattice,
    selector: &Settings,
) -> Result<Box<dyn System>, SettingError> {
    match MODELS.iter().find(|(kind, _)| kind.name == model.kind()) {
        Some((_, build)) => build(model, lattice, selector),
        None => Ok(system(none::Nothing::default(), rejection::selector)),
    }
}
