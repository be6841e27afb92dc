//! Random small models with rates in several tiers, on every exact engine and selector, against the master equation.
//!
//! The lattice is many rings side by side, which do not interact. Domains cut each ring.

use std::collections::BTreeMap;

use parkmc_runner::Catalog;
use parkmc_runner::conformance::check_case;
use proptest::prelude::*;

use crate::support::{plan, seeded, try_plan, try_run};

const RING: usize = 6;
const RINGS: usize = 32;
const REPLICAS: u32 = 40;
const SPECIES: usize = 8;
/// Beyond this many attempts for each site, a method that makes attempts would take too long.
const MOST_ATTEMPTS: f64 = 300.0;

type Ring = [usize; RING];

/// It changes a site and the next along the ring. Species only rise, so no state comes back.
#[derive(Clone, Debug)]
struct Process {
    from: [usize; 2],
    to: [usize; 2],
    rate: f64,
    /// Whether it belongs to the second site, and so perhaps to another domain than its rival.
    starts_at_the_second: bool,
}

#[derive(Clone, Debug)]
struct Model {
    processes: Vec<Process>,
    end: f64,
}

/// A step of a cascade: the pair either goes on to the next, or ends.
#[derive(Clone, Debug)]
struct Stage {
    decades_faster: f64,
    odds: f64,
    sides: [bool; 2],
}

impl Model {
    /// Pairs land at `slowest`, and then pass through the stages. Each stray process joins a stage's tier, and lets
    /// a site in that stage change its other neighbour.
    fn new(slowest: f64, stages: &[Stage], strays: &[(usize, usize, bool)]) -> Self {
        let mut processes = vec![Process { from: [0, 0], to: [1, 1], rate: slowest, starts_at_the_second: false }];
        let mut rates = vec![slowest];
        for (stage, level) in stages.iter().zip(1..) {
            let rate = rates[level - 1] * 10f64.powf(stage.decades_faster);
            let from = [level; 2];
            let [onward_side, ending_side] = stage.sides;
            processes.push(Process { from, to: [level + 1; 2], rate, starts_at_the_second: onward_side });
            processes.push(Process {
                from,
                to: [level, SPECIES - 1],
                rate: stage.odds * rate,
                starts_at_the_second: ending_side,
            });
            rates.push(rate);
        }
        for &(stage, tier, starts_at_the_second) in strays {
            let level = 1 + stage % stages.len();
            let rate = rates[1 + tier % stages.len()];
            processes.push(Process { from: [level, 0], to: [level, level], rate, starts_at_the_second });
        }
        Self { processes, end: 0.7 / slowest }
    }

    fn keys(&self) -> String {
        let written = |(nth, process): (usize, &Process)| {
            let Process { from: [a, b], to: [c, d], rate, .. } = process;
            let pattern = if process.starts_at_the_second {
                format!("at: [[0, 0], [-1, 0]], from: [s{b}, s{a}], to: [s{d}, s{c}]")
            } else {
                format!("at: [[0, 0], [1, 0]], from: [s{a}, s{b}], to: [s{c}, s{d}]")
            };
            format!("{{name: p{nth}, {pattern}, rate: {rate:e}}}")
        };
        let processes: Vec<String> = self.processes.iter().enumerate().map(written).collect();
        let species: Vec<String> = (0..SPECIES).map(|nth| format!("s{nth}")).collect();
        format!(
            "model: {{kind: rules, species: [{}], processes: [{}]}}, lattice: [{RING}, {RINGS}], sample_times: {:e}",
            species.join(", "),
            processes.join(", "),
            self.end
        )
    }

    fn moves_from(&self, ring: Ring) -> Vec<(Ring, f64)> {
        let mut moves = Vec::new();
        for process in &self.processes {
            for site in (0..RING).filter(|&site| [ring[site], ring[(site + 1) % RING]] == process.from) {
                let mut next = ring;
                [next[site], next[(site + 1) % RING]] = process.to;
                moves.push((next, process.rate));
            }
        }
        moves
    }

    /// Each state's chance at the end, by implicit Euler steps. States only rise, so a step is one pass that subtracts
    /// nothing, however stiff the model is.
    fn solve(&self) -> Vec<(Ring, f64)> {
        const STEPS: usize = 2000;
        let mut moves = BTreeMap::new();
        let mut unvisited = vec![[0; RING]];
        while let Some(ring) = unvisited.pop() {
            moves.entry(ring).or_insert_with(|| {
                let from_here = self.moves_from(ring);
                unvisited.extend(from_here.iter().map(|&(next, _)| next));
                from_here
            });
        }
        let states: Vec<Ring> = moves.keys().copied().collect();
        let step = self.end / STEPS as f64;
        let numbered = |&(next, rate): &(Ring, f64)| (states.binary_search(&next).unwrap(), rate * step);
        let moves: Vec<Vec<(usize, f64)>> = moves.values().map(|moves| moves.iter().map(numbered).collect()).collect();
        let mut chances = vec![0.0; states.len()];
        chances[0] = 1.0;
        for _ in 0..STEPS {
            for (state, moves) in moves.iter().enumerate() {
                chances[state] /= 1.0 + moves.iter().map(|&(_, weight)| weight).sum::<f64>();
                for &(next, weight) in moves {
                    chances[next] += weight * chances[state];
                }
            }
        }
        states.into_iter().zip(chances).collect()
    }
}

fn models() -> impl Strategy<Value = Model> {
    let stage = |decades| {
        (decades, 0.3..1.5, any::<[bool; 2]>()).prop_map(|(decades_faster, odds, sides)| Stage {
            decades_faster,
            odds,
            sides,
        })
    };
    let stages = prop_oneof![
        1 => prop::collection::vec(stage(0.0..0.5), 3),
        3 => prop::collection::vec(stage(6.0..12.0), 4..=5),
        2 => prop::collection::vec(stage(0.0..19.0), 3..=5),
    ];
    let strays = prop::collection::vec((0..5usize, 0..5usize, any::<bool>()), 0..2);
    (-6.0..2.0, stages, strays).prop_map(|(decade, stages, strays)| Model::new(10f64.powf(decade), &stages, &strays))
}

/// The serial engine on every selector, and each other exact engine on two.
fn settings(choice: usize) -> Vec<String> {
    let catalog = Catalog::default();
    let selectors: Vec<&str> = catalog.selectors().iter().map(|selector| selector.kind.name).collect();
    let mut settings = Vec::new();
    for engine in catalog.vocabulary().engines.iter().filter(|engine| engine.exact && engine.takes_model) {
        let name = engine.kind.name;
        if engine.is_reference {
            settings.extend(selectors.iter().map(|selector| format!("engine: {name}, selector: {selector}")));
            continue;
        }
        let taken =
            engine.selector.map_or(vec![selectors[choice % selectors.len()], "next-reaction"], |only| vec![only]);
        let domains = 2 + choice / selectors.len() % 2;
        settings.extend(
            taken.iter().map(|selector| format!("engine: {{kind: {name}, domains: {domains}}}, selector: {selector}")),
        );
    }
    settings
}

fn compare(model: &Model, solution: &[(Ring, f64)], setting: &str) {
    let makes_attempts =
        setting.contains("rejection") && !setting.contains("composition") || setting.contains("conservative");
    let fastest = model.processes.iter().map(|process| process.rate).fold(0.0, f64::max);
    if makes_attempts && fastest * model.end > MOST_ATTEMPTS {
        return;
    }
    let plan = plan(&format!("{}, {setting}", model.keys()));
    let runs: Vec<Vec<f64>> = (0..REPLICAS)
        .map(|replica| try_run(&plan, replica, 1, |job| job.wants_counters = false).unwrap().samples)
        .collect();
    let rings = f64::from(REPLICAS) * RINGS as f64;
    for species in 0..SPECIES {
        let share = |ring: &Ring| ring.iter().filter(|&&held| held == species).count() as f64 / RING as f64;
        let moment = |power| solution.iter().map(|(ring, chance)| chance * share(ring).powi(power)).sum::<f64>();
        let error = ((moment(2) - moment(1).powi(2)).max(0.0) / rings).sqrt();
        let found = runs.iter().map(|samples| samples[species]).sum::<f64>() / f64::from(REPLICAS);
        // One ring's worth allows for a species that is hardly ever seen.
        assert!(
            (found - moment(1)).abs() < 4.5 * error + 1.0 / rings,
            "{setting}: s{species} is {found}, not {}",
            moment(1)
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(24) })]

    #[test]
    fn exact_runs_follow_the_master_equation_at_any_rates(model in models(), choice in 0..16usize) {
        let solution = model.solve();
        for setting in settings(choice) {
            compare(&model, &solution, &setting);
        }
    }
}

fn five_tiers() -> Model {
    let stage = |decades_faster| Stage { decades_faster, odds: 0.7, sides: [false, true] };
    Model::new(1e-4, &[17.0, 7.0, 9.0, 25.0].map(stage), &[(1, 1, true)])
}

#[test]
fn such_runs_repeat_on_any_workers_and_resume() {
    for setting in [
        "selector: next-reaction",
        "engine: {kind: relaxation, domains: 3}",
        "engine: {kind: relaxation, domains: 3, rollback: cycle}, selector: next-reaction",
        "engine: {kind: time-warp, domains: 3}, selector: next-reaction",
        "engine: {kind: overlap, domains: 3}",
        "engine: {kind: overlap, domains: 3, repair: local}",
        "engine: {kind: seam, domains: 3}",
    ] {
        let plan = plan(&format!("{}, {setting}", five_tiers().keys()));
        check_case(&plan.cases()[0]).unwrap_or_else(|fault| panic!("{fault}: {setting}"));
    }
}

#[test]
fn an_engine_that_cannot_order_such_events_refuses() {
    for setting in
        ["engine: {kind: conservative, domains: 3}", "engine: {kind: sublattice, domains: 1}, selector: next-reaction"]
    {
        let refusal = try_plan(&format!("{}, {setting}", five_tiers().keys()));
        assert!(refusal.err().unwrap().to_string().contains("lost in rounding"), "{setting}");
    }
}
