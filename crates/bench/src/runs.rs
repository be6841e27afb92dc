//! The runs that are timed, and how two timings are compared.

use parkmc_analysis::stats::median;
use parkmc_core::domain::{System, SystemBuilder};
use parkmc_core::engine::{EngineKind, Job, Outcome, Problem};
use parkmc_core::lattice::Lattice;
use parkmc_core::settings::{Kind, Settings};
use parkmc_models::{growth, ising, rules};
use serde_json::{Value, json};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

pub const CRITICAL_BETA: f64 = 0.221_654_6;

pub fn settings(kind: Kind, keys: &Value) -> Result<Settings> {
    Ok(kind.resolve(kind.name, keys.as_object().ok_or("keys are a mapping")?)?)
}

/// An engine with its keys and its workers.
#[derive(Clone)]
pub struct Setup {
    pub engine: EngineKind,
    pub keys: Value,
    pub workers: usize,
}

pub fn serial() -> Setup {
    Setup { engine: parkmc_engine_serial::ENGINE, keys: json!({}), workers: 1 }
}

pub fn null_event(subcell: u32, workers: usize) -> Setup {
    Setup { engine: parkmc_engine_null_event::ENGINE, keys: json!({"rate_cap": "bound", "subcell": subcell}), workers }
}

pub fn run(system: &dyn System, lattice: Lattice, setup: Setup, time: f64, seed: u64) -> Result<Outcome> {
    let keys = settings(setup.engine.kind, &setup.keys)?;
    let engine = (setup.engine.build)(&keys, Problem::new(lattice, system.properties()))?;
    let times = [time];
    Ok(parkmc_transport::threads::run(setup.workers, |link| {
        engine.run(&Job::new(system, lattice, seed, &times), link)
    })?)
}

/// D/F = 10⁵, on the serial engine with `lists`, or on `overlap` with so many domains and two workers.
pub fn fractal(side: u64, coverage: f64, overlap: Option<u32>, seed: u64) -> Result<Outcome> {
    let lattice = Lattice::new(&[side; 2])?;
    let model = growth::fractal(&settings(growth::FRACTAL, &json!({"d_over_f": 1e5}))?, lattice)?;
    if let Some(domains) = overlap {
        let system = SystemBuilder::new(model, parkmc_selector_next_reaction::selector).with_halo_domains().build();
        let setup = Setup { engine: parkmc_engine_overlap::ENGINE, keys: json!({"domains": domains}), workers: 2 };
        return run(system.as_ref(), lattice, setup, coverage, seed);
    }
    run(SystemBuilder::new(model, parkmc_selector_lists::selector).build().as_ref(), lattice, serial(), coverage, seed)
}

/// The critical cubic lattice from all spins up, with Metropolis's rates.
pub fn spins(side: u64, setup: Setup, time: f64, seed: u64) -> Result<Outcome> {
    let lattice = Lattice::new(&[side; 3])?;
    let keys = json!({"beta": CRITICAL_BETA, "rates": "metropolis"});
    let model = ising::ising(&settings(ising::ISING, &keys)?, lattice)?;
    run(SystemBuilder::new(model, parkmc_selector_rejection::selector).build().as_ref(), lattice, setup, time, seed)
}

/// Metropolis's Ising model on 256² sites with `lists`: built in, or written as rules.
pub fn square_spins(as_rules: bool) -> Result<Outcome> {
    let lattice = Lattice::new(&[256; 2])?;
    let beta = 0.4f64;
    let flip = |name, from: &str, to: &str| {
        let per_neighbor = json!({from: (-2.0 * beta).exp(), to: (2.0 * beta).exp()});
        json!({"name": name, "from": [from], "to": [to], "rate": 1, "at_most": 1, "per_neighbor": per_neighbor})
    };
    let system = if as_rules {
        let processes = [flip("fall", "up", "down"), flip("rise", "down", "up")];
        let keys = json!({"species": ["up", "down"], "processes": processes});
        let model = rules::rules(&settings(rules::RULES, &keys)?, lattice)?;
        SystemBuilder::new(model, parkmc_selector_lists::selector).build()
    } else {
        let keys = json!({"beta": beta, "rates": "metropolis"});
        let model = ising::ising(&settings(ising::ISING, &keys)?, lattice)?;
        SystemBuilder::new(model, parkmc_selector_lists::selector).build()
    };
    run(system.as_ref(), lattice, serial(), 100.0, 0)
}

/// Nanoseconds per attempt on 2³⁰ spins, up to time 1.
pub fn billion_spins(subcell: u32, workers: usize) -> Result<f64> {
    let outcome = spins(1024, null_event(subcell, workers), 1.0, 0)?;
    let (_, attempts) =
        outcome.counters.iter().find(|(name, _)| *name == "attempts").ok_or("the engine counts attempts")?;
    Ok(1e9 * outcome.wall_seconds / attempts)
}

pub fn nanoseconds_per_event(outcomes: impl IntoIterator<Item = Result<Outcome>>) -> Result<f64> {
    let outcomes: Vec<Outcome> = outcomes.into_iter().collect::<Result<_>>()?;
    let seconds: f64 = outcomes.iter().map(|outcome| outcome.wall_seconds).sum();
    let events: f64 = outcomes.iter().map(|outcome| outcome.events as f64).sum();
    Ok(1e9 * seconds / events)
}

/// The number on the line of another program's output that starts with this name.
pub fn number_after(name: &str, output: &str) -> Option<f64> {
    output.lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok())
}

/// Prints the median of the ratios of timings that took turns, their range, and each side's median.
pub fn show_ratio(what: &str, above: &[f64], below: &[f64]) {
    let ratios: Vec<f64> = above.iter().zip(below).map(|(above, below)| above / below).collect();
    let least = ratios.iter().copied().fold(f64::MAX, f64::min);
    let most = ratios.iter().copied().fold(0.0, f64::max);
    println!(
        "{what}\n  {:.2} (from {least:.2} to {most:.2} in {} rounds): {:.2} over {:.2}",
        median(&ratios),
        ratios.len(),
        median(above),
        median(below)
    );
}

/// Takes two timings in turn, and shows their ratio.
pub fn compare(
    what: &str,
    rounds: usize,
    above: impl Fn() -> Result<f64>,
    below: impl Fn() -> Result<f64>,
) -> Result<()> {
    let mut numerators = Vec::new();
    let mut denominators = Vec::new();
    for _ in 0..rounds {
        numerators.push(above()?);
        denominators.push(below()?);
    }
    show_ratio(what, &numerators, &denominators);
    Ok(())
}
