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
use parkmc_core::lattice::Decomposition;
use parkmc_core::model::Observable;
use parkmc_core::settings::{Key, Kind, Label, SettingError, Settings, Shape};

use worker::Worker;

/// The engine's entry in the catalogue.
pub const ENGINE: EngineKind = EngineKind::exact(
    Kind::new(
        "horizon",
        "the virtual time horizon of the conservative scheme (Korniss et al.); it takes no model, and times count steps",
        &[
            Key::new("domains", Shape::COUNT, "slabs for workers to share; left out, one for 32,768 elements and at most 64").optional().labelled(Label::new("domains", "N_p")),
            Key::new("sites_per_element", Shape::COUNT, "only an attempt on a site at an element's edge waits").or("1").labelled(Label::new("sites per element", "N_V")),
            Key::new("window", Shape::POSITIVE, "how far an element may lead the slowest and still advance").optional().labelled(Label::new("window", "Δ")),
            Key::new("shortcuts", Shape::Number { least: 0.0, most: 1.0 }, "the probability of also checking one fixed random partner").or("0"),
            Key::new("rule", Shape::Word(&["exponential", "single-step"]), "random increments in lock-step, or slopes of ±1 on an even ring").or("\"exponential\""),
            Key::new("distributions", Shape::Word(&["all", "none"]), "whether to keep the structure factor, histograms and a piece of the horizon").or("\"all\""),
        ],
    ),
    |settings, problem| Ok(Box::new(Horizon::new(settings, problem)?)),
)
.without_model().counting(&[Counter::CYCLES, Counter::UTILIZATION]).observing(&[UTILIZATION, WIDTH_SQUARED, MEAN_UTILIZATION]);

const UTILIZATION: Observable = Observable::new("utilization", Label::new("utilization", "u"));
const WIDTH_SQUARED: Observable = Observable::new("width_squared", Label::new("squared width", "w^2"));
const MEAN_UTILIZATION: Observable = Observable::new("mean_utilization", Label::new("utilization", "u"));

const ELEMENTS_PER_DOMAIN: u32 = 1 << 15;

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
        let sites = settings.number("sites_per_element");
        let dimensions = lattice.dimensions() as u32;
        let element_side = sites.powf(1.0 / f64::from(dimensions)).round() as u32;
        if u64::from(element_side).pow(dimensions) != sites as u64 {
            let cause = format!("{sites} sites are not a block with {dimensions} equal sides");
            return Err(SettingError::new(
                "engine.sites_per_element",
                cause,
                format!("the nearest that works is {}", u64::from(element_side).pow(dimensions)),
            ));
        }
        let window = settings.optional_number("window");
        let shortcuts = settings.number("shortcuts");
        let single_step = settings.word("rule") == "single-step";
        let decomposition = match settings.counts("domains") {
            Some(counts) if counts[0] > lattice.sides()[0] => {
                return Err(SettingError::new(
                    "engine.domains",
                    "a slab would have no elements",
                    format!("use at most {}", lattice.sides()[0]),
                ));
            }
            Some(counts) => Decomposition::new(lattice, [counts[0], 1, 1]),
            None if single_step => Decomposition::new(lattice, [1; 3]),
            None => Decomposition::new(
                lattice,
                [(lattice.sites() / ELEMENTS_PER_DOMAIN).clamp(1, lattice.sides()[0].min(64)), 1, 1],
            ),
        };
        let plain_ring = dimensions == 1 && lattice.sites().is_multiple_of(2) && decomposition.domains() == 1;
        if single_step && !(plain_ring && element_side == 1 && window.is_none() && shortcuts == 0.0) {
            let cure = "use one even side, and leave out `domains`, `sites_per_element`, `window` and `shortcuts`";
            return Err(SettingError::new(
                "engine.rule",
                "`single-step` updates the sites of an even ring one at a time",
                cure,
            ));
        }
        Ok(Self {
            decomposition,
            element_side,
            window,
            shortcuts,
            single_step,
            distributions: settings.word("distributions") == "all",
        })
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
        f64::from(job.lattice.sites()) * if self.shortcuts > 0.0 { 40.0 } else { 16.0 }
    }
}
