//! The models and lattices of the tests; and that each has the CPU's rates and tally.

use std::collections::BTreeMap;

use parkmc_core::base::random::{Bits, Stream};
use parkmc_core::lattice::{Cell, Grid, Lattice, Patch};
use parkmc_core::model::local::Values;
use parkmc_core::model::{Model, ModelEntry, MoveTail};
use parkmc_core::settings::{Value, json};
use parkmc_models::growth::{BondCountingEntry, EdgeCornerEntry, FractalEntry, ReversibleEntry};
use parkmc_models::{ising, rules};

use super::{RELAXATION, Subject, batch_from, lattice, settings, shared};
use crate::stencil::{Surroundings, neighbors_of};

pub fn zgb() -> Value {
    json!({"species": ["empty", "CO", "O"], "processes": [
        {"name": "co", "from": ["empty"], "to": ["CO"], "rate": 0.45},
        {"name": "o2", "from": ["empty", "empty"], "to": ["O", "O"], "rate": 0.14},
        {"name": "co2", "from": ["CO", "O"], "to": ["empty", "empty"], "rate": 100},
        {"name": "hop", "from": ["CO", "empty"], "to": ["empty", "CO"], "rate": 3, "per_neighbor": {"CO": 0.4}},
    ]})
}

pub fn hops() -> Value {
    json!({"species": ["empty", "A"], "processes": [
        {"name": "hop", "from": ["A", "empty"], "to": ["empty", "A"], "rate": 1, "per_neighbor": {"A": 0.9}},
    ]})
}

/// The first species reacts with all the others, which the CPU's tables cannot hold.
pub fn sixteen_species() -> Value {
    let name = |species: usize| format!("S{}", species % 16);
    let mut processes = Vec::new();
    for species in 0..16 {
        let [own, next] = [name(species), name(species + 1)];
        processes.push(json!({"name": format!("turn{species}"), "from": [own], "to": [next], "rate": 0.5}));
        let rate = 1.0 + 0.1 * species as f64;
        processes
            .push(json!({"name": format!("meet{species}"), "from": ["S0", own], "to": [next, "S0"], "rate": rate}));
    }
    let clusters = json!([{"name": "lone", "species": ["S3"], "energy": 0.2}]);
    json!({"species": (0..16).map(name).collect::<Vec<_>>(), "processes": processes, "clusters": clusters, "kt": 1})
}

/// For [`with_types`].
pub fn typed_rules() -> Value {
    json!({"species": ["empty", "A"], "processes": [
        {"name": "on", "from": ["empty"], "to": ["A"], "on": ["top"], "rate": 1},
        {"name": "down", "from": ["A", "empty"], "to": ["empty", "A"], "on": ["top", "bridge"], "rate": 4},
        {"name": "along", "from": ["A", "empty"], "to": ["empty", "A"], "on": ["top", "top"], "rate": 2},
        {"name": "off", "from": ["A", "A"], "to": ["empty", "empty"], "on": ["bridge", "bridge"], "rate": 3},
    ]})
}

/// Its sites have 4 and 6 neighbours.
pub fn with_types(cells: [u32; 2], periodic: [bool; 2]) -> Lattice {
    lattice(&json!({
        "vectors": [[1, 0], [0, 1]], "sites": {"top": [0, 0], "bridge": [0.5, 0]}, "cells": cells, "periodic": periodic,
        "neighbors": [["top", "bridge", 0, 0], ["top", "bridge", -1, 0], ["top", "top", 0, 1],
                      ["bridge", "bridge", 0, 1], ["bridge", "bridge", 1, 1]],
    }))
}

pub fn square([x, y]: [u32; 2]) -> Lattice {
    Lattice::new(&[x.into(), y.into()]).unwrap()
}

pub trait Visitor {
    type Result;

    fn visit<M: ModelEntry>(self, keys: &Value, lattice: Lattice) -> Self::Result;
}

pub const MODELS: usize = 12;

/// The nth of them. Growth has no edges.
pub fn visit<V: Visitor>(nth: usize, cells: [u32; 2], periodic: [bool; 2], visitor: V) -> V::Result {
    let named = |kind: &str, shells: u32| {
        lattice(&json!({"kind": kind, "cells": cells, "periodic": periodic, "shells": shells}))
    };
    let film = square(cells);
    let spins = json!({"beta": 0.3, "field": 0.2});
    match nth {
        0 => visitor.visit::<rules::Rules>(&zgb(), film),
        1 => visitor.visit::<rules::AnyLatticeEntry>(&zgb(), named("triangular", 1)),
        2 => visitor.visit::<rules::AnyLatticeEntry>(&zgb(), named("honeycomb", 1)),
        3 => visitor.visit::<rules::AnyLatticeEntry>(&sixteen_species(), named("square", 1)),
        4 => visitor.visit::<rules::AnyLatticeEntry>(&typed_rules(), with_types(cells, periodic)),
        5 => visitor.visit::<ising::Ising>(&spins, film),
        6 => visitor.visit::<ising::AnyLatticeEntry>(&spins, named("square", 3)),
        7 => visitor.visit::<FractalEntry>(&json!({"d_over_f": 300}), film),
        8 => visitor.visit::<EdgeCornerEntry>(&json!({"d_over_f": 100, "edge_ratio": 0.3, "corner_ratio": 0.1}), film),
        9 => visitor.visit::<ReversibleEntry>(
            &json!({"d_over_f": 100, "bond_energy": 0.05, "step_barrier": 0.03, "temperature": 300}),
            film,
        ),
        10 => {
            visitor.visit::<BondCountingEntry>(&json!({"d_over_f": 50, "bond_energy": 0.03, "temperature": 300}), film)
        }
        _ => visitor.visit::<rules::Rules>(&zgb(), Lattice::new(&[u64::from(cells[0] * cells[1])]).unwrap()),
    }
}

pub struct AsSubject;

impl Visitor for AsSubject {
    type Result = Subject;

    fn visit<M: ModelEntry>(self, keys: &Value, lattice: Lattice) -> Subject {
        Subject::of::<M>(keys, lattice)
    }
}

pub fn random_values(values: Values, sites: u32, seed: u64) -> Vec<u16> {
    let mut stream = Stream::new(seed);
    let mut value = || match values {
        Values::Species(species) => stream.below(species.into()),
        Values::Heights => stream.below(5).saturating_sub(1) * stream.below(2),
    };
    (0..sites).map(|_| value() as u16).collect()
}

struct AgainstTheCpu;

/// A move's site, its partner, and what they then hold.
type Effect = Vec<(u32, u16)>;

impl Visitor for AgainstTheCpu {
    type Result = ();

    fn visit<M: ModelEntry>(self, keys: &Value, lattice: Lattice) {
        const DRAWS: u32 = 4000;
        let engine = Subject::of::<M>(keys, lattice).on(shared(), RELAXATION).unwrap();
        let values = random_values(engine.shape.values, lattice.sites(), 5);
        let patch = Patch::whole(lattice);
        let model = M::build(&settings::<M>(keys), lattice).unwrap().for_patch(&patch);
        let grid = Grid::new(patch, |site| Cell::from_stored(values[site as usize]));
        let rates = &model.properties().rates;

        let mut batch = batch_from(&[&engine], &values, 0, 0.0);
        batch.take_census(&[0]).unwrap();
        let census = batch.lattices.census(0).unwrap();
        let tally = model.tally(&grid);
        assert_eq!(engine.model.sums(census), tally.sums, "{keys}");
        assert_eq!(census.islands, tally.clusters.count());

        let mut stream = Stream::new(1);
        for site in 0..lattice.sites().min(120) {
            let after = |site: u32, change: i16| {
                let base = if engine.shape.values == Values::Heights { values[site as usize] } else { 0 };
                (site, base.wrapping_add_signed(change))
            };
            let neighbors: Vec<Option<u32>> = neighbors_of(site, &engine.shape).collect();
            let mut ours: BTreeMap<Effect, f64> = BTreeMap::new();
            let choices = Surroundings::of(site, &values, &engine.shape).choices(&engine);
            for open in choices.all.iter().map(|choice| choice.chosen) {
                let effects: Vec<Effect> = match open.partner {
                    None => vec![vec![after(site, open.after)]],
                    Some(partner) => super::twins::fitting(partner, &neighbors, &values)
                        .map(|other| vec![after(site, open.after), after(other, partner.after)])
                        .collect(),
                };
                for mut effect in effects.iter().cloned() {
                    effect.retain(|&(site, value)| values[site as usize] != value);
                    effect.sort_unstable();
                    *ours.entry(effect).or_default() += open.rate / effects.len() as f64;
                }
            }
            // A pattern of the CPU's may be centred on either of its sites, so only tables are compared site by site.
            if model.properties().has_null_moves {
                continue;
            }
            let class_rate = rates.rate(model.class(&grid, site));
            assert!((choices.total_rate - class_rate - rates.uniform()).abs() < 1e-9, "{keys} at {site}");
            let mut counts: BTreeMap<Effect, f64> = BTreeMap::new();
            for _ in (0..DRAWS).filter(|_| class_rate > 0.0) {
                let step = model.choose_long(&grid, site, stream.bits(), 0.0, &mut MoveTail::default());
                let mut effect: Effect = step.writes().map(|(site, value)| (site, value.into())).collect();
                effect.retain(|&(site, value)| values[site as usize] != value);
                effect.sort_unstable();
                *counts.entry(effect).or_default() += 1.0;
            }
            for (effect, count) in counts {
                let expected = f64::from(DRAWS) * ours.get(&effect).unwrap_or(&0.0) / class_rate;
                assert!(
                    (count - expected).abs() < 5.0 * expected.sqrt() + 3.0,
                    "{keys}: {effect:?} {count} {expected}"
                );
            }
        }

        let mut by_process = vec![0.0; engine.shape.processes];
        for site in (0..lattice.sites()).filter(|_| engine.shape.processes > 0) {
            model.for_each_rate(&grid, site, &mut |process, rate| by_process[usize::from(process)] += rate);
            for choice in Surroundings::of(site, &values, &engine.shape).choices(&engine).all {
                by_process[usize::from(choice.chosen.process)] -= choice.chosen.rate;
            }
        }
        assert!(by_process.iter().all(|excess| excess.abs() < 1e-6), "{keys}: {by_process:?}");
    }
}

#[test]
fn every_model_has_the_rates_the_moves_and_the_tally_that_it_has_on_the_cpu() {
    (0..MODELS).for_each(|nth| visit(nth, [37, 46], [nth % 2 == 0, true], AgainstTheCpu));
}
