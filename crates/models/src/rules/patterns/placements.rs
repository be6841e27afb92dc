//! Gathering the placements of all processes.
//!
//! A placement is written in the slots of its centre, so those of sites with like surroundings are equal, and are kept
//! once. So are their trees. A cell of 50,000 sites then takes little more than its stencil.

use std::collections::{BTreeSet, HashMap};

use parkmc_core::lattice::Lattice;

use super::centered::Centered;
use super::clusters::{Expansion, Member, conditions_of};
use super::energy::{ChangeInSlots, EnergyCompiler, Laid, Surroundings};
use super::forest::{Condition, Conditions, Entry, Forest, Slot, Tree};
use super::memo::{Reading, Readings};
use super::rate::Rate;
use super::slots::{Dependences, Readers, Slots};
use super::{Match, Placement, Write, warnings};
use crate::rules::barrier::EnergyChange;
use crate::rules::description::Process;

/// All that decides a placement.
#[derive(PartialEq, Eq, Hash)]
struct InSlots {
    process: u16,
    weight: u64,
    origin_after: u16,
    other_writes: Box<[Write]>,
    conditions: Conditions,
    change: ChangeInSlots,
    /// The neighbours of the pattern's first site, if the process has factors for them.
    neighbors: Box<[Slot]>,
}

/// What is needed of a placement only until the trees are made.
struct Matching {
    conditions: Conditions,
    item: Match,
    /// All that its rate depends on.
    dependences: Vec<Condition>,
}

pub struct Gatherer {
    /// With a factor for each state of a neighbour, and not for each species.
    pub processes: Vec<Process>,
    lattice: Lattice,
    pub slots: Slots,
    pub expansion: Expansion,
    pub energy: EnergyCompiler,
    pub placements: Vec<Placement>,
    /// By placement.
    matchings: Vec<Matching>,
    known: HashMap<InSlots, u32>,
    /// By site of the cell, then by species: its placements.
    by_center: Vec<Vec<u32>>,
    /// The most cells from its origin that a move writes.
    pub writes: u32,
    /// The processes that are their own reverse, and yet break detailed balance.
    pub unbalanced: BTreeSet<usize>,
}

impl Gatherer {
    pub fn new(
        processes: Vec<Process>,
        lattice: Lattice,
        slots: Slots,
        expansion: Expansion,
        energy: EnergyCompiler,
    ) -> Self {
        Self {
            by_center: vec![Vec::new(); lattice.sites_per_cell() as usize * slots.states()],
            processes,
            lattice,
            slots,
            expansion,
            energy,
            placements: Vec::new(),
            matchings: Vec::new(),
            known: HashMap::new(),
            writes: 0,
            unbalanced: BTreeSet::new(),
        }
    }

    pub fn add(&mut self, centered: &Centered) {
        let in_slots = self.in_slots(centered);
        let number = self.known.get(&in_slots).copied().unwrap_or_else(|| self.add_new(in_slots));
        let center = centered.laid().center;
        self.by_center[usize::from(center.site) * self.slots.states() + usize::from(center.species)].push(number);
    }

    fn in_slots(&mut self, centered: &Centered) -> InSlots {
        let laid = centered.laid();
        let site = laid.center.site;
        let mut members = Vec::new();
        let mut other_writes = Vec::new();
        for (nth, (&offset, change)) in laid.sites.iter().zip(laid.changes).enumerate() {
            if nth == centered.origin {
                continue;
            }
            members.push(Member { offset, species: change.before });
            if !change.is_a_condition() {
                other_writes.push(Write { slot: self.slots.slot(site, offset), species: change.after });
                self.writes = self.writes.max(offset.distance());
            }
        }
        InSlots {
            process: centered.process,
            weight: centered.weight,
            origin_after: laid.changes[centered.origin].after,
            other_writes: other_writes.into(),
            conditions: conditions_of(&members, site, &mut self.slots),
            change: self.energy.change_of(&laid, &self.expansion.terms, &mut self.slots),
            neighbors: self.crowding_neighbors(centered.process, &laid),
        }
    }

    fn crowding_neighbors(&mut self, process: u16, laid: &Laid<'_>) -> Box<[Slot]> {
        if !self.processes[usize::from(process)].is_crowded() {
            return Box::default();
        }
        let first = laid.sites[0];
        let steps = &self.lattice.cell().neighbors()[usize::from(first.site)];
        steps.iter().map(|&step| self.slots.slot(laid.center.site, first.then(step))).collect()
    }

    /// Returns the placement's number.
    fn add_new(&mut self, in_slots: InSlots) -> u32 {
        let number = self.placements.len() as u32;
        let mut dependences = in_slots.conditions.to_vec();
        let surroundings = self.surroundings(&in_slots, &mut dependences);
        let process = &self.processes[usize::from(in_slots.process)];
        for &slot in &in_slots.neighbors {
            dependences.extend(process.counted_neighbors().map(|species| Condition { slot, species }));
        }
        dependences.sort_unstable();
        dependences.dedup();
        if warnings::is_unbalanced(process, surroundings.lone()) {
            self.unbalanced.insert(in_slots.process.into());
        }
        let rate = Rate::new(process, in_slots.weight, surroundings, in_slots.neighbors.clone(), &self.energy.compiled);
        let item = Match { placement: number, is_fixed: rate.fixed(process).is_some() };
        self.matchings.push(Matching { conditions: in_slots.conditions.clone(), item, dependences });
        self.placements.push(Placement {
            process: in_slots.process,
            origin_after: in_slots.origin_after,
            other_writes: in_slots.other_writes.clone(),
            rate,
        });
        self.known.insert(in_slots, number);
        number
    }

    /// The terms of the energy that a placement's barrier follows. Where it follows none, as that of an adsorption
    /// often does not, no change round it makes its site look again.
    fn surroundings(&mut self, in_slots: &InSlots, dependences: &mut Vec<Condition>) -> Surroundings {
        let (surroundings, conditions) = self.energy.add(&in_slots.change);
        let energies = self.energy.compiled.range(&surroundings);
        if let Some(lone) = surroundings.lone() {
            let barrier = self.processes[usize::from(in_slots.process)].barrier;
            let height = |actual| barrier.map(|barrier| barrier.height(EnergyChange { actual, lone }));
            if height(*energies.start()) == height(*energies.end()) {
                return Surroundings::fixed_at(lone);
            }
        }
        dependences.extend(conditions);
        surroundings
    }

    /// Adds the tree of each site of the cell and each species to the forest.
    pub fn trees(&self, forest: &mut Forest<Match>) -> Vec<Tree> {
        let entry = |&number: &u32| {
            let Matching { conditions, item, .. } = &self.matchings[number as usize];
            Entry { conditions: conditions.clone(), item: *item }
        };
        let mut known: HashMap<&[u32], Tree> = HashMap::new();
        let mut trees = Vec::new();
        for numbers in &self.by_center {
            trees.push(known.entry(numbers).or_insert_with(|| forest.add(numbers.iter().map(entry).collect())).clone());
        }
        trees
    }

    /// What each of those trees reads, if it has rates that vary.
    pub fn readings(&self) -> Readings {
        let mut readings = Readings::default();
        let mut known: HashMap<&[u32], Option<Reading>> = HashMap::new();
        for numbers in &self.by_center {
            let matchings = || numbers.iter().map(|&number| &self.matchings[number as usize]);
            let reading = known.entry(numbers).or_insert_with(|| {
                matchings().find(|matching| !matching.item.is_fixed)?;
                let conditions = matchings().flat_map(|matching| &matching.dependences);
                let slots: BTreeSet<Slot> = conditions.map(|condition| condition.slot).collect();
                readings.add(&Vec::from_iter(slots), numbers.len())
            });
            readings.by_tree.push(reading.clone());
        }
        readings
    }

    pub fn readers(&mut self) -> Readers {
        let of_site = |by_species: &[Vec<u32>]| {
            let mut dependences = Dependences::default();
            for (numbers, species) in by_species.iter().zip(0..) {
                let conditions = numbers.iter().flat_map(|&number| &self.matchings[number as usize].dependences);
                conditions.for_each(|&condition| dependences.note(species, condition));
            }
            dependences
        };
        let by_site = self.by_center.chunks(self.slots.states());
        self.slots.readers(by_site.map(of_site))
    }
}
