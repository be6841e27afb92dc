//! 128³ critical spins from all up, Metropolis's rates, to time 5.

use parkmc_analysis::stats::{Mean, median, variance};

use super::{Timing, spparks};
use crate::runs::{self, CRITICAL_BETA, Result, Setup, show_ratio};

const SIDE: u64 = 128;
const TIME: f64 = 5.0;
const SOLVERS: [&str; 2] = ["solve_style tree", "sweep random"];
/// In a round each of SPPARKS's settings runs once, and each of ours for `REPLICAS` seeds.
const ROUNDS: u64 = 9;
const REPLICAS: u64 = 100;
/// The chance that codes which agree are found not to.
const FALSE_ALARM: f64 = 1e-3;

fn input_script(solver: &str, ranks: usize, seed: u64) -> String {
    let sector = if ranks > 1 { "yes" } else { "no" };
    let temperature = 0.5 / CRITICAL_BETA;
    format!(
        "seed {seed}\napp_style ising\ndimension 3\nlattice sc/6n 1.0\nregion cube block 0 {SIDE} 0 {SIDE} 0 {SIDE}\ncreate_box cube\ncreate_sites box\n\
         set site value 1\n{solver}\nsector {sector}\ntemperature {temperature}\ndiag_style energy\nstats {TIME}\nrun {TIME}\n"
    )
}

fn theirs(program: &str, solver: &str, ranks: usize, seed: u64) -> Result<Timing> {
    let timing = spparks(program, &input_script(solver, ranks, seed), ranks, TIME)?;
    Ok(Timing { energy: timing.energy / SIDE.pow(3) as f64 - 3.0, ..timing })
}

fn ours(setup: &Setup, seed: u64) -> Result<Timing> {
    let outcome = runs::spins(SIDE, setup.clone(), TIME, seed)?;
    Ok(Timing { nanoseconds: 1e9 * outcome.wall_seconds / outcome.events as f64, energy: outcome.samples[1] })
}

/// One code with one setting.
struct Entrant {
    name: String,
    /// Each round's median.
    nanoseconds: Vec<f64>,
    energies: Vec<f64>,
}

impl Entrant {
    fn new(name: String) -> Self {
        Self { name, nanoseconds: Vec::new(), energies: Vec::new() }
    }

    fn add_round(&mut self, timings: &[Timing]) {
        self.nanoseconds.push(median(&timings.iter().map(|timing| timing.nanoseconds).collect::<Vec<_>>()));
        self.energies.extend(timings.iter().map(|timing| timing.energy));
    }

    fn bias(&self, exact: &Self) -> Mean {
        Mean::of(&self.energies).minus(Mean::of(&exact.energies))
    }

    fn show(&self, bias: &str) {
        let nanoseconds = median(&self.nanoseconds);
        let spread = variance(&self.energies).sqrt();
        println!("  {:<44}{nanoseconds:>9.1} ns per flip; energy: spread {spread:.4}, {bias}", self.name);
    }
}

struct Race {
    peers: Vec<Entrant>,
    own: Vec<Entrant>,
}

/// SPPARKS's two solvers and our settings on so many cores, in turns.
fn race(program: &str, cores: usize, setups: &[(&str, Setup)]) -> Result<Race> {
    let sectors = if cores > 1 { ", sectors" } else { "" };
    let mut peers: Vec<_> = SOLVERS.map(|solver| Entrant::new(format!("SPPARKS {solver}{sectors}"))).into();
    let mut own: Vec<_> = setups.iter().map(|(name, _)| Entrant::new(format!("parkmc {name}"))).collect();
    for round in 0..ROUNDS {
        for (peer, solver) in peers.iter_mut().zip(SOLVERS) {
            peer.add_round(&[theirs(program, solver, cores, round + 1)?]);
        }
        for (entrant, (_, setup)) in own.iter_mut().zip(setups) {
            let seeds = round * REPLICAS..(round + 1) * REPLICAS;
            entrant.add_round(&seeds.map(|seed| ours(setup, seed)).collect::<Result<Vec<_>>>()?);
        }
    }
    Ok(Race { peers, own })
}

fn fastest(entrants: &[Entrant]) -> &Entrant {
    entrants.iter().min_by(|a, b| median(&a.nanoseconds).total_cmp(&median(&b.nanoseconds))).expect("there are some")
}

pub fn run(program: &str) -> Result<()> {
    println!("Ising, on one core, in {ROUNDS} rounds:");
    let Race { peers, own: serial } = race(program, 1, &[("serial, rejection", runs::serial())])?;
    let exact = &serial[0];
    let show = |entrant: &Entrant| {
        let Mean { value, error, .. } = entrant.bias(exact);
        entrant.show(&format!("bias {value:+.4} ± {error:.4}"));
    };
    peers.iter().for_each(show);
    exact.show(&format!("mean {:.4}", Mean::of(&exact.energies).value));
    let is_significant = |bias: Mean| bias.value.abs() > bias.critical(FALSE_ALARM) * bias.error;
    if peers.iter().any(|peer| is_significant(peer.bias(exact))) {
        return Err("the two codes' exact settings disagree on the physics, so their speeds cannot be compared".into());
    }
    show_ratio("SPPARKS's fastest exact setting over ours", &fastest(&peers).nanoseconds, &exact.nanoseconds);

    println!("On two cores:");
    let setups = [("null-event, subcell 8", runs::null_event(8, 2)), ("null-event, subcell 4", runs::null_event(4, 2))];
    let Race { peers, own } = race(program, 2, &setups)?;
    peers.iter().chain(&own).for_each(show);
    let peer = fastest(&peers);
    let best = fastest(&own);
    show_ratio("SPPARKS's fastest over our fastest", &peer.nanoseconds, &best.nanoseconds);
    let size = |bias: Mean| Mean { value: bias.value.abs(), ..bias };
    let Mean { value, error, .. } = size(best.bias(exact)).minus(size(peer.bias(exact)));
    println!("The size of our bias minus that of its\n  {value:+.4} ± {error:.4}");
    Ok(())
}
