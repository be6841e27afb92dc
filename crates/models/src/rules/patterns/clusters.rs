//! The clusters on the lattice: those that hold a given site, and the energy of all.

use std::collections::BTreeMap;

use parkmc_core::lattice::{Grid, Lattice, SiteOffset, Steps};
use parkmc_core::model::Placements;
use parkmc_core::settings::SettingError;

use super::embed::Embedding;
use super::forest::{Condition, Conditions, Entry, Forest, Tree};
use super::laid_out::LaidCluster;
use super::limits;
use super::slots::{Center, Slots};
use crate::general::View;
use crate::rules::description::Description;

/// That a site holds a species.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    pub offset: SiteOffset,
    pub species: u16,
}

/// The energy that a centre has with each set of other members, which are seen from its cell.
pub type Terms = BTreeMap<Vec<Member>, f64>;

pub struct Expansion {
    pub terms: BTreeMap<Center, Terms>,
    pub total: TotalEnergy,
    pub placements: Vec<Placements>,
}

/// Counts each cluster's embeddings in whole numbers, so that the energy does not depend on the decomposition.
#[derive(Clone, Debug, Default)]
pub struct TotalEnergy {
    forest: Forest<Counted>,
    /// By site of the cell, then by species.
    trees: Vec<Vec<Tree>>,
    /// By cluster: that of one embedding.
    energies: Vec<f64>,
    /// That of the clusters whose sites may all hold anything.
    constant: f64,
}

#[derive(Clone, Copy, Debug)]
struct Counted {
    cluster: u32,
    weight: u64,
}

/// An embedding's members but the nth, as seen from that.
fn others(LaidCluster { embedding, states }: &LaidCluster, nth: usize, lattice: Lattice) -> Vec<Member> {
    let member = |other: usize| Member {
        offset: lattice.shortest_way_to(embedding.sites[other].seen_from(embedding.sites[nth])),
        species: states[other],
    };
    let mut others: Vec<Member> = (0..embedding.sites.len()).filter(|&other| other != nth).map(member).collect();
    others.sort_unstable();
    others
}

fn farthest(members: &[Member]) -> u32 {
    members.iter().map(|member| member.offset.distance()).max().unwrap_or(0)
}

/// How often an embedding lies on the whole lattice: once in each cell from which it crosses no open edge.
fn copies_of(embedding: &Embedding, lattice: Lattice) -> f64 {
    let along = |axis: usize| {
        let cells = || embedding.sites.iter().map(|site| site.cells[axis]);
        let span = cells().max().unwrap_or(0) - cells().min().unwrap_or(0);
        f64::from(lattice.cells()[axis]) - if lattice.cell().is_periodic(axis) { 0.0 } else { span.into() }
    };
    embedding.weight as f64 * (0..3).map(along).product::<f64>()
}

impl Expansion {
    pub fn new(
        description: &Description,
        lattice: Lattice,
        laid_out: Vec<Vec<LaidCluster>>,
        slots: &mut Slots,
    ) -> Result<Self, SettingError> {
        let mut expansion = Self { terms: BTreeMap::new(), total: TotalEnergy::default(), placements: Vec::new() };
        let mut counted: BTreeMap<Center, Vec<Entry<Counted>>> = BTreeMap::new();
        let mut members = 0;
        for ((cluster, all_laid), number) in description.clusters.iter().zip(laid_out).zip(0..) {
            let energy = cluster.energy / cluster.multiplicity as f64;
            let mut per_cell = 0;
            members += all_laid.iter().map(|laid| laid.states.len()).sum::<usize>();
            let most_members = limits::MEMBERS.on(lattice);
            if members > most_members {
                let excess = format!("with this cluster they cover over {most_members} sites in a cell");
                return Err(limits::too_large(&cluster.key, &excess, limits::FEWER_CLUSTERS));
            }
            for laid in &all_laid {
                let LaidCluster { embedding, states } = laid;
                let weight = embedding.weight;
                per_cell += weight;
                if cluster.is_constant() {
                    expansion.total.constant += energy * copies_of(embedding, lattice);
                    continue;
                }
                let center_at = |nth: usize| Center { site: embedding.sites[nth].site, species: states[nth] };
                let views: Vec<_> = (0..states.len()).map(|nth| others(laid, nth, lattice)).collect();
                // It is counted from the member that needs the thinnest ghost layer.
                let middle = (0..views.len()).min_by_key(|&nth| farthest(&views[nth])).expect("a cluster has a site");
                let conditions = conditions_of(&views[middle], center_at(middle).site, slots);
                let entry = Entry { conditions, item: Counted { cluster: number, weight } };
                counted.entry(center_at(middle)).or_default().push(entry);
                for (nth, others) in views.into_iter().enumerate() {
                    let terms = expansion.terms.entry(center_at(nth)).or_default();
                    *terms.entry(others).or_default() += energy * weight as f64;
                }
            }
            let mut placements = Placements::new(cluster.name.clone(), per_cell);
            placements.multiplicity = Some(cluster.multiplicity);
            expansion.placements.push(placements);
            expansion.total.energies.push(energy);
        }
        let total = &mut expansion.total;
        total.trees = vec![vec![Tree::default(); slots.states()]; lattice.sites_per_cell() as usize];
        for (center, entries) in counted {
            total.trees[usize::from(center.site)][usize::from(center.species)] = total.forest.add(entries);
        }
        Ok(expansion)
    }
}

/// The members as conditions round a site of the cell.
pub fn conditions_of(members: &[Member], site: u16, slots: &mut Slots) -> Conditions {
    let condition = |member: &Member| Condition { slot: slots.slot(site, member.offset), species: member.species };
    let mut conditions = members.iter().map(condition).collect();
    slots.sort(&mut conditions);
    conditions
}

impl TotalEnergy {
    /// By cluster: the embeddings that are counted from the owned sites.
    pub fn count(&self, grid: &Grid<u16>, steps: &Steps) -> Vec<u64> {
        let mut counts = vec![0; self.energies.len()];
        if counts.is_empty() {
            return counts;
        }
        let view = View { cells: grid.values(), steps };
        grid.patch().for_each_site(grid.patch().owned(), |site| {
            let around = view.around(site);
            let tree = &self.trees[around.site_in_cell()][usize::from(grid[site])];
            let mut count = |found: Counted| counts[found.cluster as usize] += found.weight;
            self.forest.for_each_match(tree, &|slot| view.at(around.nth(slot as usize)), &mut count);
        });
        counts
    }

    /// The energy of a lattice with these counts. Any beyond the clusters' have the `further_energies`. It is `None` if the
    /// model has no energy.
    pub fn of_counts(&self, counts: &[u64], further_energies: impl Iterator<Item = f64>) -> Option<f64> {
        let each = self.energies.iter().copied().chain(further_energies);
        let energies = each.zip(counts).map(|(energy, &count)| energy * count as f64);
        // Even a constant of 0 turns −0 into 0.
        (!counts.is_empty()).then(|| energies.sum::<f64>() + self.constant)
    }
}
