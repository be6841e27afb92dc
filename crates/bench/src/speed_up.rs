//! Parallel engines on 2 workers against the fastest serial selector.

use parkmc_core::domain::{SelectorEntry, SerialProblem};
use parkmc_runner::Plan;

use crate::problem::{Problem, ZGB, run};
use crate::runs::{Result, show_ratio};

const FRACTAL: &str = "{kind: fractal, d_over_f: 1e5}";
const EDGE_CORNER: &str = "{kind: edge-corner, d_over_f: 1e5, edge_ratio: 0.1, corner_ratio: 0}";
const REVERSIBLE: &str = "{kind: reversible, d_over_f: 1e5, bond_energy: 0.1, step_barrier: 0.07, temperature: 300}";
const BOND_COUNTING: &str = "{kind: bond-counting, d_over_f: 1e4, bond_energy: 0.3, temperature: 750}";
/// Rates over six decades: slow adsorption, fast hops with an attraction, and a faster reaction.
const STIFF: &str = "{kind: rules, species: [empty, A, B], processes: [\
    {name: a-adsorption, from: [empty], to: [A], rate: 0.01}, \
    {name: b-adsorption, from: [empty], to: [B], rate: 0.01}, \
    {name: hop, from: [A, empty], to: [empty, A], rate: 100, per_neighbor: {A: 0.3}}, \
    {name: reaction, from: [A, B], to: [empty, empty], rate: 1e4}]}";
const CUBIC_SPINS: &str = "{kind: ising, beta: 0.2216546, rates: metropolis}";
const SQUARE_SPINS: &str = "{kind: ising, beta: 0.4406868, rates: metropolis}";

pub const SEAM: &str = "{kind: seam, domains: 2}";
const TIME_WARP: &str = "{kind: time-warp, domains: 2}";
const LOOKAHEAD: &str = "{kind: conservative, lookahead: true, domains: 2}";
const SUBLATTICE: &str = "{kind: sublattice, domains: 2, order: strang, cycle: {phi: 0.1}}";
const SEQUENTIAL: &str = "{kind: sequential, domains: 16}";

const ROUNDS: u32 = 11;

pub const GROWTH_PROBLEM: Problem<'_> = Problem { name: "fractal", model: FRACTAL, side: 2048, time: 0.1, ..ZGB };
pub const SPIN_PROBLEM: Problem<'_> =
    Problem { name: "critical Ising", model: CUBIC_SPINS, dimensions: 3, side: 256, time: 3.0, ..ZGB };

impl Problem<'_> {
    /// The fastest of the selectors that can be.
    fn fastest_selector(&self) -> Result<&'static str> {
        let on_lists = self.plan(&self.sides(), "lists", "serial")?;
        let outcome = run(&on_lists, 0, 1)?;
        let job = on_lists.cases()[0].job(0);
        let rates = &job.system.properties().rates;
        let attempts = rates.bound() * f64::from(job.lattice.sites()) * self.time;
        let problem = SerialProblem { lattice: job.lattice, attempts_per_event: attempts / outcome.events as f64 };
        let mut fastest = "lists";
        let mut least_seconds = outcome.wall_seconds;
        for selector in [parkmc_selector_rejection::Entry::KIND, parkmc_selector_hybrid::Entry::KIND] {
            if !((selector.may_be_fastest)(problem) && (selector.suits_rates)(problem, rates)) {
                continue;
            }
            let seconds = run(&self.plan(&self.sides(), selector.kind.name, "serial")?, 0, 1)?.wall_seconds;
            if seconds < least_seconds {
                fastest = selector.kind.name;
                least_seconds = seconds;
            }
        }
        Ok(fastest)
    }

    /// Shows each engine's speed-up, and that of two runs side by side on half the lattice each. Those never talk, so
    /// their ratio is what the machine allows.
    pub fn compare(&self, engines: &[&str]) -> Result<()> {
        self.time_engines(engines).map(drop)
    }

    /// The same, and returns each engine's milliseconds in each round.
    fn time_engines(&self, engines: &[&str]) -> Result<Vec<Vec<f64>>> {
        let selector = self.fastest_selector()?;
        let mut half_sides = self.sides();
        half_sides[0] /= 2;
        let serial = self.plan(&self.sides(), selector, "serial")?;
        let half = self.plan(&half_sides, selector, "serial")?;
        let plans =
            engines.iter().map(|engine| self.plan(&self.sides(), selector, engine)).collect::<Result<Vec<_>>>()?;
        let mut serial_ms = Vec::new();
        let mut halves_ms = Vec::new();
        let mut parallel_ms = vec![Vec::new(); plans.len()];
        for round in 0..ROUNDS {
            serial_ms.push(1e3 * run(&serial, round, 1)?.wall_seconds);
            for (plan, ms) in plans.iter().zip(&mut parallel_ms) {
                ms.push(1e3 * run(plan, round, 2)?.wall_seconds);
            }
            halves_ms.push(1e3 * side_by_side_seconds(&half, round)?);
        }
        let what = format!("{}, {:?}, to {}: ms, serial `{selector}` over", self.name, self.sides(), self.time);
        for (engine, ms) in engines.iter().zip(&parallel_ms) {
            show_ratio(&format!("{what} {engine} on 2 workers"), &serial_ms, ms);
        }
        show_ratio(&format!("{what} two independent halves"), &serial_ms, &halves_ms);
        Ok(parallel_ms)
    }
}

/// The time of the slower of two serial runs that go at once.
fn side_by_side_seconds(plan: &Plan, round: u32) -> Result<f64> {
    let seconds =
        |replica| run(plan, replica, 1).map(|outcome| outcome.wall_seconds).map_err(|error| error.to_string());
    std::thread::scope(|scope| {
        let other = scope.spawn(|| seconds(2 * round + 1));
        let ours = seconds(2 * round)?;
        Ok(ours.max(other.join().expect("a run's panic is caught")?))
    })
}

/// One large problem for each engine.
pub fn headline() -> Result<()> {
    GROWTH_PROBLEM.compare(&[SEAM])?;
    ZGB.compare(&[SEAM])?;
    SPIN_PROBLEM.compare(&[LOOKAHEAD])?;
    Problem { time: 2.0, ..SPIN_PROBLEM }.compare(&[SUBLATTICE, SEQUENTIAL])
}

/// The other models.
pub fn models() -> Result<()> {
    Problem { name: "edge-corner", model: EDGE_CORNER, time: 0.03, ..GROWTH_PROBLEM }.compare(&[SEAM])?;
    Problem { name: "reversible", model: REVERSIBLE, time: 0.008, ..GROWTH_PROBLEM }.compare(&[SEAM])?;
    Problem { name: "bond-counting", model: BOND_COUNTING, time: 0.05, ..GROWTH_PROBLEM }.compare(&[SEAM])?;
    Problem { name: "stiff rules", model: STIFF, time: 4.0, ..ZGB }.compare(&[SEAM])?;
    Problem { model: SQUARE_SPINS, dimensions: 2, side: 2048, ..SPIN_PROBLEM }.compare(&[LOOKAHEAD, SEAM])
}

/// Time Warp beside the other exact engines, with `relaxation` at the cycle lengths around its best.
pub fn time_warp() -> Result<()> {
    let relaxations =
        [20, 40, 80, 160].map(|events| format!("{{kind: relaxation, domains: 2, cycle: {{events: {events}}}}}"));
    let mut engines = vec![TIME_WARP, SEAM];
    engines.extend(relaxations.iter().map(String::as_str));
    for problem in [GROWTH_PROBLEM, ZGB] {
        let timings = problem.time_engines(&engines)?;
        for (engine, ms) in engines.iter().zip(&timings).skip(1) {
            show_ratio(&format!("{}: ms, {engine} over {TIME_WARP}", problem.name), ms, &timings[0]);
        }
    }
    Ok(())
}

/// Smaller lattices, to find where each engine starts to pay.
pub fn sizes() -> Result<()> {
    for side in [128, 256, 512, 1024] {
        Problem { side, ..GROWTH_PROBLEM }.compare(&[SEAM])?;
    }
    for side in [64, 128, 256, 512] {
        Problem { side, ..ZGB }.compare(&[SEAM])?;
    }
    for side in [32, 64, 128] {
        Problem { side, ..SPIN_PROBLEM }.compare(&[LOOKAHEAD, SUBLATTICE, SEQUENTIAL])?;
    }
    Ok(())
}
