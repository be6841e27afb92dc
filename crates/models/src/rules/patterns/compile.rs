//! From a description to the trees that [`Patterns`] walks.

use std::collections::{BTreeMap, BTreeSet};

use parkmc_core::lattice::{Lattice, SiteOffset, Stencil};
use parkmc_core::model::{ModelProperties, Placements, Rates};
use parkmc_core::settings::SettingError;

use super::clusters::{Expansion, Member, conditions_of};
use super::embed::{Embedder, Sites};
use super::energy::{EnergyCompiler, Laid};
use super::forest::{Condition, Entry, Forest, Slot, Tree};
use super::rate::Rate;
use super::slots::{Center, Slots};
use super::{ENERGY, Match, Patterns, Placement, Write, warnings};
use crate::Built;
use crate::general::{General, RoundedRates};
use crate::rules::coverage::Coverages;
use crate::rules::description::{Description, InitialSpecies, Process};

/// The clusters that all placements together may have to be compared with.
const MOST_TERMS: usize = 20_000_000;
const MOST_RATE: f64 = 1e100;

/// A process's embedding, as seen from the site where it starts.
struct Centered {
    process: u16,
    /// Which site of the pattern that is.
    origin: usize,
    sites: Sites,
    weight: u64,
}

impl Centered {
    /// It starts at the changed site whose species is the rarest, since few sites then have any rate to work out. Among
    /// equals it is the middle one, for the shortest reach.
    fn new(process: &Process, number: u16, sites: &[SiteOffset], weight: u64, slots: &Slots, lattice: Lattice) -> Self {
        let seen_from = |origin: usize| -> Sites {
            sites.iter().map(|site| lattice.shortest_way_to(site.seen_from(sites[origin]))).collect()
        };
        let cost = |&origin: &usize| {
            let farthest = seen_from(origin).iter().map(|site| site.distance()).max();
            (slots.commonness(process.changes[origin].before), farthest)
        };
        let changed = (0..sites.len()).filter(|&nth| !process.changes[nth].is_a_condition());
        let origin = changed.min_by_key(cost).expect("a process changes a site");
        Self { process: number, origin, sites: seen_from(origin), weight }
    }

    fn laid<'a>(&'a self, processes: &'a [Process]) -> Laid<'a> {
        let changes = &processes[usize::from(self.process)].changes;
        let center = Center { site: self.sites[self.origin].site, species: changes[self.origin].before };
        Laid { center, sites: &self.sites, changes }
    }
}

struct Compiler<'a> {
    description: &'a Description,
    lattice: Lattice,
    slots: Slots,
    expansion: Expansion,
    energy: EnergyCompiler,
    placements: Vec<Placement>,
    entries: BTreeMap<Center, Vec<Entry<Match>>>,
    /// The most cells from its origin that a move writes.
    writes: u32,
    /// The processes that are their own reverse, and yet break detailed balance.
    unbalanced: BTreeSet<usize>,
}

pub(super) struct Compiled {
    pub patterns: Patterns,
    pub stencil: Stencil,
    pub properties: ModelProperties,
}

pub fn compile(description: &Description, lattice: Lattice) -> Built<General> {
    let Compiled { patterns, stencil, properties } = compile_patterns(description, lattice)?;
    Ok(General::new(patterns, stencil, properties))
}

pub(super) fn compile_patterns(description: &Description, lattice: Lattice) -> Built<Compiled> {
    let mut embedder = Embedder::new(lattice);
    let mut slots = Slots::new(lattice, &description.shares);
    let expansion = Expansion::new(description, lattice, &mut embedder, &mut slots)?;
    let mut all_centered = Vec::new();
    let mut summary = Vec::new();
    let mut terms = 0;
    for (process, number) in description.processes.iter().zip(0..) {
        let embeddings = embedder.embeddings(&process.pattern, &process.key)?;
        let per_cell = embeddings.iter().map(|embedding| embedding.weight).sum();
        summary.push(Placements::new(process.name.clone(), per_cell));
        for embedding in embeddings.iter().filter(|_| process.rate > 0.0 && process.most > 0.0) {
            let centered = Centered::new(process, number, &embedding.sites, embedding.weight, &slots, lattice);
            terms += centered.laid(&description.processes).terms_to_visit(&expansion.terms);
            all_centered.push(centered);
        }
        if terms > MOST_TERMS {
            let cause =
                format!("the model is too large to compile: with this process its rates have over {MOST_TERMS} terms");
            return Err(SettingError::new(
                &process.key,
                cause,
                "use fewer clusters, or patterns that lie in fewer ways",
            ));
        }
    }
    let mut compiler = Compiler {
        description,
        lattice,
        slots,
        expansion,
        energy: EnergyCompiler::new(lattice, description.species.len()),
        placements: Vec::new(),
        entries: BTreeMap::new(),
        writes: 0,
        unbalanced: BTreeSet::new(),
    };
    all_centered.iter().for_each(|centered| compiler.add(centered));
    compiler.finish(summary)
}

impl Compiler<'_> {
    fn add(&mut self, centered: &Centered) {
        let process = &self.description.processes[usize::from(centered.process)];
        let laid = centered.laid(&self.description.processes);
        let center = laid.center;
        let mut members = Vec::new();
        let mut other_writes = Vec::new();
        for (nth, (&offset, change)) in laid.sites.iter().zip(laid.changes).enumerate() {
            if nth == centered.origin {
                continue;
            }
            members.push(Member { offset, species: change.before });
            if !change.is_a_condition() {
                other_writes.push(Write { slot: self.slots.slot(center.site, offset), species: change.after });
                self.writes = self.writes.max(offset.distance());
            }
        }
        let conditions = conditions_of(&members, center.site, &mut self.slots);
        conditions.iter().for_each(|&condition| self.slots.note_dependence(center, condition));

        let surroundings = self.energy.add(&laid, &self.expansion.terms, &mut self.slots);
        if warnings::is_unbalanced(process, surroundings.lone()) {
            self.unbalanced.insert(centered.process.into());
        }
        let rate = Rate::new(process, centered.weight, surroundings, self.crowding_neighbors(process, &laid));
        let item = Match { placement: self.placements.len() as u32, fixed_rate: rate.fixed(process) };
        self.entries.entry(center).or_default().push(Entry { conditions, item });
        self.placements.push(Placement {
            process: centered.process,
            origin_after: laid.changes[centered.origin].after,
            other_writes: other_writes.into(),
            rate,
        });
    }

    /// The slots of the first site's neighbours, if the process has factors for them.
    fn crowding_neighbors(&mut self, process: &Process, laid: &Laid<'_>) -> Box<[Slot]> {
        if !process.is_crowded() {
            return Box::default();
        }
        let first = laid.sites[0];
        let mut slots = Vec::new();
        for &step in &self.lattice.cell().neighbors()[usize::from(first.site)] {
            let slot = self.slots.slot(laid.center.site, first.then(step));
            for (species, _) in (0..).zip(&process.per_neighbor).filter(|&(_, &factor)| factor != 1.0) {
                self.slots.note_dependence(laid.center, Condition { slot, species });
            }
            slots.push(slot);
        }
        slots.into()
    }

    fn process_of(&self, placement: &Placement) -> &Process {
        &self.description.processes[usize::from(placement.process)]
    }

    /// The classes that a site's total rate can fall in.
    fn round_rates(&self, forest: &Forest<Match>, trees: &[Tree], rates: &mut Rates) -> Built<RoundedRates> {
        let mut least = f64::INFINITY;
        let mut most_by_placement = Vec::new();
        for placement in &self.placements {
            let process = self.process_of(placement);
            let range = placement.rate.range(process, &self.energy.compiled);
            if !(..=MOST_RATE).contains(range.end()) {
                let cause = format!("the rate of `{}` can exceed {MOST_RATE:e}", process.name);
                return Err(SettingError::new(
                    &process.key,
                    cause,
                    "use smaller factors or energies; a `reverse` or `at_most` caps the rate",
                ));
            }
            least = least.min(*range.start());
            most_by_placement.push(*range.end());
        }
        let most_in = |tree| forest.greatest_sum(tree, &|found| most_by_placement[found.placement as usize]);
        Ok(RoundedRates::new(least..=trees.iter().map(most_in).fold(0.0, f64::max), rates))
    }

    /// The greatest total rate of a site, if no barrier moved. The bound itself can be far beyond any rate that occurs.
    fn fastest_lone_rate(&self, forest: &Forest<Match>, trees: &[Tree]) -> f64 {
        let lone_rate = |found: Match| {
            let placement = &self.placements[found.placement as usize];
            placement.rate.most_with_a_lone_barrier(self.process_of(placement))
        };
        trees.iter().map(|tree| forest.greatest_sum(tree, &lone_rate)).fold(0.0, f64::max)
    }

    fn finish(mut self, summary: Vec<Placements>) -> Built<Compiled> {
        let Self { description, lattice, .. } = self;
        let species = description.species.len();
        let mut forest = Forest::default();
        let mut trees = vec![Tree::default(); lattice.sites_per_cell() as usize * species];
        for (center, entries) in std::mem::take(&mut self.entries) {
            trees[usize::from(center.site) * species + usize::from(center.species)] = forest.add(entries);
        }
        let mut rates = Rates::default();
        let rounded = self.round_rates(&forest, &trees, &mut rates)?;
        let mut properties = crate::rules::properties(description, lattice, rates, self.writes);
        let fastest = self.fastest_lone_rate(&forest, &trees);
        properties.fastest_rate = if fastest > 0.0 { fastest } else { 1.0 };
        properties.has_null_moves = true;
        properties.placements = [summary, self.expansion.placements].concat();
        properties.warnings = warnings::of_unplaced(description, &properties.placements, lattice);
        properties
            .warnings
            .extend(self.unbalanced.iter().map(|&nth| warnings::of_unbalanced(&description.processes[nth])));
        if !description.clusters.is_empty() {
            properties.observables.push(ENERGY.to_owned());
        }
        let patterns = Patterns {
            processes: description.processes.clone(),
            placements: self.placements,
            forest,
            trees,
            species,
            terms: self.energy.compiled,
            readers: self.slots.readers(),
            rounded,
            initial: InitialSpecies::new(&description.shares),
            coverages: Coverages::new(species, lattice),
            total_energy: self.expansion.total,
        };
        Ok(Compiled { patterns, stencil: self.slots.into_stencil()?, properties })
    }
}
