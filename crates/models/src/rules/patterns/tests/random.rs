//! Random lattices and models, as a workflow would write them.

use parkmc_core::base::random::{Bits, Stream};
use parkmc_core::lattice::{Lattice, UnitCell};
use parkmc_core::settings::{Value, json};

use crate::general::most_neighbors;

const SPECIES: [&str; 3] = ["empty", "A", "B"];

pub struct Dice(pub Stream);

impl Dice {
    pub fn below(&mut self, count: usize) -> usize {
        self.0.below(count as u32) as usize
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.0.uniform() < probability
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.uniform()
    }

    fn own_cell(&mut self, axes: usize) -> Value {
        let mut vector =
            |axis| (0..axes).map(|part| f64::from(part == axis) + self.between(-0.2, 0.2)).collect::<Vec<_>>();
        let mut cell =
            json!({"vectors": (0..axes).map(&mut vector).collect::<Vec<_>>(), "within": self.between(0.8, 1.2)});
        for name in &["top", "bridge", "hollow"][..=self.below(3)] {
            cell["sites"][name] = (0..axes).map(|_| self.between(0.0, 1.0)).collect();
        }
        cell
    }

    pub fn lattice(&mut self) -> Value {
        let kind = UnitCell::kinds().nth(self.below(12));
        let axes = match kind {
            Some("chain") => 1,
            Some("square" | "triangular" | "honeycomb") => 2,
            Some(_) => 3,
            None => 1 + self.below(3),
        };
        let mut lattice = match kind {
            Some(kind) => json!({"kind": kind, "shells": 1 + usize::from(self.chance(0.2))}),
            None => self.own_cell(axes),
        };
        lattice["cells"] = (0..axes).map(|_| 1 + self.below([12, 6, 3][axes - 1])).collect();
        lattice["periodic"] = (0..axes).map(|_| self.chance(0.65)).collect();
        lattice
    }

    fn species(&mut self, sites: usize) -> Vec<&'static str> {
        (0..sites).map(|_| SPECIES[self.below(SPECIES.len())]).collect()
    }

    fn pattern(&mut self, sites: usize, lattice: Lattice) -> Value {
        let names = lattice.cell().sites();
        let mut pattern = json!({});
        if self.chance(0.25) {
            let mut place = |_| {
                let mut place = vec![json!(names[self.below(names.len())].name)];
                place.extend((0..lattice.dimensions()).map(|_| json!(self.below(3) as i32 - 1)));
                place
            };
            pattern["at"] = (0..sites).map(&mut place).collect();
        } else if self.chance(0.6) && sites > 1 {
            let mut bonds = Vec::new();
            for site in 1..sites {
                let first = self.below(site);
                for earlier in 0..site {
                    if earlier == first || self.chance(0.2) {
                        bonds.push(if self.chance(0.15) { vec![site, earlier, 2] } else { vec![earlier, site] });
                    }
                }
            }
            pattern["bonds"] = json!(bonds);
        }
        if self.chance(0.25) {
            pattern["on"] =
                (0..sites).map(|_| names.get(self.below(2 * names.len())).map_or("any", |site| &site.name)).collect();
        }
        pattern
    }

    fn process(&mut self, nth: usize, lattice: Lattice, is_plain: bool) -> Value {
        let sites = 1 + self.below(if is_plain { 2 } else { 5 });
        let mut process = if is_plain { json!({}) } else { self.pattern(sites, lattice) };
        let from = self.species(sites);
        process["name"] = json!(format!("p{nth}"));
        process["to"] = json!(std::iter::repeat_with(|| self.species(sites)).find(|to| *to != from));
        process["from"] = json!(from);
        process["rate"] = json!(10f64.powf(self.between(-2.0, 2.0)));
        process["barrier"] = json!(self.between(0.0, 1.0));
        process["proximity"] = json!(self.between(0.0, 1.0));
        if self.chance(0.5) {
            process["reverse"] = json!(self.between(0.1, 3.0));
            process["gas_energy"] = json!(self.between(-1.0, 1.0));
        } else if self.chance(0.4) {
            process["per_neighbor"][SPECIES[self.below(3)]] = json!(self.between(0.5, 1.5));
            process["at_most"] = json!(self.between(0.1, 30.0));
            if self.chance(0.5) {
                process["by_neighbor_count"][SPECIES[self.below(3)]] = self.by_count(lattice, 0.1, 2.0);
            }
        }
        process
    }

    fn by_count(&mut self, lattice: Lattice, low: f64, high: f64) -> Value {
        (0..=most_neighbors(lattice)).map(|_| self.between(low, high)).collect()
    }

    fn coordination_energy(&mut self, lattice: Lattice) -> Value {
        let first_counted = self.below(3);
        let neighbors = &SPECIES[first_counted..=first_counted + self.below(3 - first_counted)];
        json!({"species": SPECIES[self.below(3)], "neighbors": neighbors, "energies": self.by_count(lattice, -0.2, 0.2)})
    }

    fn cluster(&mut self, nth: usize, lattice: Lattice) -> Value {
        let sites = 1 + self.below(3);
        let mut cluster = self.pattern(sites, lattice);
        cluster["name"] = json!(format!("c{nth}"));
        cluster["species"] = json!(self.species(sites));
        cluster["energy"] = json!(self.between(-0.2, 0.2));
        cluster
    }

    pub fn model(&mut self, lattice: Lattice) -> Value {
        let is_plain = self.chance(0.15);
        let clusters = if is_plain { 0 } else { self.below(4) };
        let terms = if is_plain { 0 } else { self.below(5).saturating_sub(2) };
        json!({
            "coordination": (0..terms).map(|_| self.coordination_energy(lattice)).collect::<Vec<_>>(),
            "species": SPECIES,
            "initial": {"A": self.between(0.1, 0.45), "B": self.between(0.1, 0.45)},
            "kt": 0.7,
            "processes": (0..1 + self.below(3)).map(|nth| self.process(nth, lattice, is_plain)).collect::<Vec<_>>(),
            "clusters": (0..clusters).map(|nth| self.cluster(nth, lattice)).collect::<Vec<_>>(),
        })
    }
}
