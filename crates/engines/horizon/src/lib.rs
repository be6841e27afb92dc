//! The virtual time horizon (Korniss, Toroczkai, Novotny and Rikvold, Phys. Rev. Lett. 84, 1351, 2000): a model of the
//! conservative scheme, with no physics in it.
//!
//! 1. Each element of the lattice holds a time τ, at first an exponential variate of mean 1.
//! 2. In a step, every element whose τ is at most its neighbours', all judged on the old values, adds such a variate.
//!
//! The share that advance is the utilization, and the spread of τ is the horizon's width. Sample times count steps.

mod records;
mod shortcuts;
mod slab;
mod step;
mod worker;

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_core::engine::{Counter, Engine, EngineKind, Job, Outcome, Problem, drive};
use parkmc_core::lattice::{Decomposition, Lattice};
use parkmc_core::model::Observable;
use parkmc_core::settings::{Key, Kind, Label, SettingError, Settings, Shape};

use worker::Worker;

/// The engine's entry in the catalogue.
pub const ENGINE: EngineKind =
    EngineKind::exact(KIND, |settings, problem| Ok(Box::new(Horizon::new(settings, problem)?)))
        .without_model()
        .counting(COUNTERS)
        .observing(&[UTILIZATION, WIDTH_SQUARED, MEAN_UTILIZATION]);

const KIND: Kind = Kind::new(
    "horizon",
    "the virtual time horizon of the conservative scheme (Korniss et al.); it takes no model, and times count steps",
    &[DOMAINS, SITES_PER_ELEMENT, WINDOW, SHORTCUTS, RULE, DISTRIBUTIONS],
);

const DOMAINS: Key =
    Key::new("domains", Shape::COUNT, "slabs for workers to share; left out, one for 32,768 elements and at most 64")
        .optional()
        .labelled(Label::new("domains", "N_p"));
const SITES_PER_ELEMENT: Key =
    Key::new("sites_per_element", Shape::COUNT, "only an attempt on a site at an element's edge waits")
        .or("1")
        .labelled(Label::new("sites per element", "N_V"));
const WINDOW: Key = Key::new("window", Shape::POSITIVE, "how far an element may lead the slowest and still advance")
    .optional()
    .labelled(Label::new("window", "Δ"));
const SHORTCUTS: Key = Key::new(
    "shortcuts",
    Shape::Number { least: 0.0, most: 1.0 },
    "the probability of also checking one fixed random partner",
)
.or("0");
const RULE: Key = Key::new(
    "rule",
    Shape::Word(&["exponential", "single-step"]),
    "random increments in lock-step, or slopes of ±1 on an even ring",
)
.or("\"exponential\"");
const DISTRIBUTIONS: Key = Key::new(
    "distributions",
    Shape::Word(&["all", "none"]),
    "whether to keep the structure factor, histograms and a piece of the horizon",
)
.or("\"all\"");

const COUNTERS: &[Counter] = &[Counter::CYCLES, Counter::UTILIZATION];

const UTILIZATION: Observable = Observable::new("utilization", Label::new("utilization", "u"));
const WIDTH_SQUARED: Observable = Observable::new("width_squared", Label::new("squared width", "w^2"));
const MEAN_UTILIZATION: Observable = Observable::new("mean_utilization", Label::new("utilization", "u"));

const ELEMENTS_PER_DOMAIN: u32 = 1 << 15;
const MOST_DEFAULT_DOMAINS: u32 = 64;

/// The engine.
#[derive(Clone, Copy, Debug)]
pub struct Horizon {
    decomposition: Decomposition,
    /// The sites along each axis of an element.
    element_side: u32,
    window: Option<f64>,
    shortcuts: f64,
    single_step: bool,
    distributions: bool,
}

impl Horizon {
    /// The engine with these settings of [`ENGINE`].
    pub fn new(settings: &Settings, Problem { lattice, .. }: Problem<'_>) -> Result<Self, SettingError> {
        lattice.require_hypercubic(ENGINE.kind.name)?;
        let element_side = element_side(settings, lattice)?;
        let single_step = settings.word("rule") == "single-step";
        let slabs = slab_count(settings, lattice, single_step)?;
        let engine = Self {
            decomposition: Decomposition::new(lattice, [slabs, 1, 1]),
            element_side,
            window: settings.optional_number("window"),
            shortcuts: settings.number("shortcuts"),
            single_step,
            distributions: settings.word("distributions") == "all",
        };
        let suits_single_step = engine.is_plain_ring() && lattice.sites().is_multiple_of(2) && slabs == 1;
        if single_step && !suits_single_step {
            let cause = "`single-step` updates the sites of an even ring one at a time";
            let cure = "use one even side, and leave out `domains`, `sites_per_element`, `window` and `shortcuts`";
            return Err(SettingError::new("engine.rule", cause, cure));
        }
        Ok(engine)
    }

    /// Whether every element waits for its two neighbours, and for nothing else.
    fn is_plain_ring(&self) -> bool {
        let is_ring = self.decomposition.lattice().dimensions() == 1;
        is_ring && self.element_side == 1 && self.window.is_none() && self.shortcuts == 0.0
    }
}

fn element_side(settings: &Settings, lattice: Lattice) -> Result<u32, SettingError> {
    let sites = settings.number("sites_per_element");
    let dimensions = lattice.dimensions() as u32;
    let side = sites.powf(1.0 / f64::from(dimensions)).round() as u32;
    let nearest = u64::from(side).pow(dimensions);
    if nearest != sites as u64 {
        let cause = format!("{sites} sites are not a block with {dimensions} equal sides");
        let cure = format!("the nearest that works is {nearest}");
        return Err(SettingError::new("engine.sites_per_element", cause, cure));
    }
    Ok(side)
}

fn slab_count(settings: &Settings, lattice: Lattice, single_step: bool) -> Result<u32, SettingError> {
    let layers = lattice.sides()[0];
    match settings.counts("domains") {
        Some(counts) if counts[0] > layers => {
            Err(SettingError::new("engine.domains", "a slab would have no elements", format!("use at most {layers}")))
        }
        Some(counts) => Ok(counts[0]),
        None if single_step => Ok(1),
        None => Ok((lattice.sites() / ELEMENTS_PER_DOMAIN).clamp(1, layers.min(MOST_DEFAULT_DOMAINS))),
    }
}

impl Engine for Horizon {
    fn domains(&self) -> usize {
        self.decomposition.domains()
    }

    fn run(&self, job: &Job<'_>, link: &mut dyn Transport) -> Result<Outcome, RunError> {
        drive(job, link, |link| Worker::new(self, job, link))
    }

    fn observables(&self) -> &'static [&'static str] {
        &[UTILIZATION.name, WIDTH_SQUARED.name, MEAN_UTILIZATION.name]
    }

    fn memory(&self, job: &Job<'_>, _: f64) -> f64 {
        let for_times = if self.is_plain_ring() { 16.0 } else { 24.0 };
        let for_shortcuts = if self.shortcuts > 0.0 { 16.0 } else { 0.0 };
        let bytes_per_element = for_times + for_shortcuts;
        f64::from(job.lattice.sites()) * bytes_per_element
    }
}
