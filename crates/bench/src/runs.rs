//! The runs that are timed, and how two timings are compared.

use parkmc_analysis::stats::median;
use parkmc_core::domain::{System, keyed_system, system};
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
pub type Setup = (EngineKind, Value, usize);

pub fn serial() -> Setup {
    (parkmc_engine_serial::ENGINE, json!({}), 1)
}

pub fn null_event(subcell: u32, workers: usize) -> Setup {
    (parkmc_engine_null_event::ENGINE, json!({"rate_cap": "bound", "subcell": subcell}), workers)
}

pub fn run(
    system: &dyn System,
    lattice: Lattice,
    (kind, keys, workers): Setup,
    time: f64,
    seed: u64,
) -> Result<Outcome> {
    let engine = (kind.build)(&settings(kind.kind, &keys)?, Problem::new(lattice, system.properties()))?;
    let times = [time];
    Ok(parkmc_transport::threads::run(workers, |link| engine.run(&Job::new(system, lattice, seed, &times), link))?)
}

/// D/F = 10⁵, on the serial engine with `lists`, or on `overlap` with so many domains and two workers.
pub fn fractal(side: u64, coverage: f64, overlap: Option<u32>, seed: u64) -> Result<Outcome> {
    let lattice = Lattice::new(&[side; 2])?;
    let model = growth::fractal(&settings(growth::FRACTAL, &json!({"d_over_f": 1e5}))?, lattice)?;
    if let Some(domains) = overlap {
        let system = keyed_system(model, parkmc_selector_next_reaction::selector);
        return run(
            system.as_ref(),
            lattice,
            (parkmc_engine_overlap::ENGINE, json!({"domains": domains}), 2),
            coverage,
            seed,
        );
    }
    run(system(model, parkmc_selector_lists::selector).as_ref(), lattice, serial(), coverage, seed)
}

/// The critical cubic lattice from all spins up, with Metropolis's rates.
pub fn spins(side: u64, setup: Setup, time: f64, seed: u64) -> Result<Outcome> {
    let lattice = Lattice::new(&[side; 3])?;
    let model =
        ising::ising(&settings(ising::ISING, &json!({"beta": CRITICAL_BETA, "rates": "metropolis"}))?, lattice)?;
    run(system(model, parkmc_selector_rejection::selector).as_ref(), lattice, setup, time, seed)
}

/// Metropolis's Ising model on 256² sites with `lists`: built in, or written as rules.
pub fn square_spins(as_rules: bool) -> Result<Outcome> {
    let lattice = Lattice::new(&[256; 2])?;
    let beta = 0.4f64;
    let flip = |name, from: &str, to: &str| json!({"name": name, "from": [from], "to": [to], "rate": 1, "at_most": 1, "per_neighbor": {from: (-2.0 * beta).exp(), to: (2.0 * beta).exp()}});
    let system = if as_rules {
        let keys =
            json!({"species": ["up", "down"], "processes": [flip("fall", "up", "down"), flip("rise", "down", "up")]});
        system(rules::rules(&settings(rules::RULES, &keys)?, lattice)?, parkmc_selector_lists::selector)
    } else {
        system(
            ising::ising(&settings(ising::ISING, &json!({"beta": beta, "rates": "metropolis"}))?, lattice)?,
            parkmc_selector_lists::selector,
        )
    };
    run(system.as_ref(), lattice, serial(), 100.0, 0)
}

/// Nanoseconds per attempt on 2³⁰ spins, up to time 1.
pub fn billion_spins(subcell: u32, workers: usize) -> Result<f64> {
    let outcome = spins(1024, null_event(subcell, workers), 1.0, 0)?;
    let attempts = outcome.counters.iter().find(|(name, _)| *name == "attempts").ok_or("the engine counts attempts")?.1;
    Ok(1e9 * outcome.wall_seconds / attempts)
}

pub fn nanoseconds_per_event(outcomes: impl IntoIterator<Item = Result<Outcome>>) -> Result<f64> {
    let outcomes: Vec<Outcome> = outcomes.into_iter().collect::<Result<_>>()?;
    Ok(1e9 * outcomes.iter().map(|outcome| outcome.wall_seconds).sum::<f64>()
        / outcomes.iter().map(|outcome| outcome.events as f64).sum::<f64>())
}

/// Prints the median of the ratios of timings that took turns, their range, and each side's median.
pub fn show_ratio(what: &str, above: &[f64], below: &[f64]) {
    let ratios: Vec<f64> = above.iter().zip(below).map(|(above, below)| above / below).collect();
    let (least, most) =
        ratios.iter().fold((f64::MAX, 0.0f64), |(least, most), &ratio| (least.min(ratio), most.max(ratio)));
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
    let (above, below): (Vec<f64>, Vec<f64>) = (0..rounds).map(|_| Ok((above()?, below()?))).collect::<Result<_>>()?;
    show_ratio(what, &above, &below);
    Ok(())
}
