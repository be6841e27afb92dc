//! Grain growth on 100³ sites with 26 neighbours, from 100 random states at T = 0, to time 1.
//!
//! SPPARKS's sweeps have other rates than its solvers, so only the solvers are exact here.

use parkmc_analysis::stats::median;

use super::{Timing, spparks};
use crate::problem::{self, GRAINS, Problem};
use crate::runs::{Result, show_ratio};

const SOLVERS: [&str; 2] = ["tree", "group 32 0.001"];
const SELECTORS: [&str; 2] = ["lists", "rejection"];
/// Each takes SPPARKS some minutes.
const ROUNDS: u32 = 2;
/// Between single runs of this size, the energy per site spreads by about a seventh of this.
const MOST_ENERGY_GAP: f64 = 0.02;

fn theirs(program: &str, solver: &str, seed: u32) -> Result<Timing> {
    let Problem { side, time, .. } = GRAINS;
    let script = format!(
        "seed {seed}\napp_style potts 100\ndimension 3\nlattice sc/26n 1.0\nregion cube block 0 {side} 0 {side} 0 {side}\n\
         create_box cube\ncreate_sites box\nset site range 1 100\nsolve_style {solver}\nsector no\ntemperature 0\n\
         diag_style energy\nstats {time}\nrun {time}\n"
    );
    let timing = spparks(program, &script, 1, time)?;
    // It counts each bond from both ends.
    Ok(Timing { energy: timing.energy / 2.0 / f64::from(side.pow(3)), ..timing })
}

fn ours(selector: &str, replica: u32) -> Result<Timing> {
    let outcome = problem::run(&GRAINS.plan(&GRAINS.sides(), selector, "serial")?, replica, 1)?;
    Ok(Timing { nanoseconds: 1e9 * outcome.wall_seconds / outcome.events as f64, energy: outcome.samples[0] })
}

fn nanoseconds(timings: &[Timing]) -> Vec<f64> {
    timings.iter().map(|timing| timing.nanoseconds).collect()
}

fn mean_energy(timings: &[Timing]) -> f64 {
    timings.iter().map(|timing| timing.energy).sum::<f64>() / timings.len() as f64
}

pub fn run(program: &str) -> Result<()> {
    println!("Potts, on one core, in {ROUNDS} rounds:");
    let mut peers = SOLVERS.map(|_| Vec::new());
    let mut own = SELECTORS.map(|_| Vec::new());
    for round in 0..ROUNDS {
        for (timings, solver) in peers.iter_mut().zip(SOLVERS) {
            timings.push(theirs(program, solver, round + 1)?);
        }
        for (timings, selector) in own.iter_mut().zip(SELECTORS) {
            timings.push(ours(selector, round)?);
        }
    }
    let typical = |timings: &[Timing]| median(&nanoseconds(timings));
    let show = |name: &str, timings: &[Timing]| {
        println!("  {name:<44}{:>9.1} ns per event; energy {:.4}", typical(timings), mean_energy(timings));
    };
    for (timings, solver) in peers.iter().zip(SOLVERS) {
        show(&format!("SPPARKS solve_style {solver}"), timings);
    }
    for (timings, selector) in own.iter().zip(SELECTORS) {
        show(&format!("parkmc serial, {selector}"), timings);
    }
    // `group` ends about 0.04 higher than `tree`. It is timed all the same, since it can be the faster.
    let [tree, _] = &peers;
    if own.iter().any(|timings| (mean_energy(timings) - mean_energy(tree)).abs() > MOST_ENERGY_GAP) {
        return Err("the two codes disagree on the physics, so their speeds cannot be compared".into());
    }
    let fastest = peers.iter().min_by(|a, b| typical(a).total_cmp(&typical(b))).expect("there are some");
    for (timings, selector) in own.iter().zip(SELECTORS) {
        let what = format!("SPPARKS's fastest solver over `{selector}`");
        show_ratio(&what, &nanoseconds(fastest), &nanoseconds(timings));
    }
    Ok(())
}
