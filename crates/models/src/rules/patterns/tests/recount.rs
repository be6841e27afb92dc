//! Every event of a small lattice, by trying each pattern on all sites and adding up the whole energy.

use std::collections::BTreeMap;

use parkmc_core::lattice::{Lattice, Site, SiteOffset};

use crate::rules::barrier::Direction;
use crate::rules::description::{Description, Layout, Pattern, Process};

/// A process with the sites that it changes, sorted, and their new species.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Happening {
    pub process: u16,
    pub writes: Vec<(Site, u16)>,
}

/// A pattern on sites of the lattice. It comes once for each choice of bonds.
type Mapping = Vec<Site>;

pub struct Recount<'a> {
    description: &'a Description,
    /// By site.
    neighbors: Vec<Vec<Site>>,
    pub of_processes: Vec<Vec<Mapping>>,
    of_clusters: Vec<Vec<Mapping>>,
}

fn site_at(lattice: Lattice, from: Site, offset: SiteOffset) -> Option<Site> {
    lattice.point_at(lattice.offset_of(lattice.point(from)).then(offset)).map(|point| lattice.index(point))
}

fn site_in_cell(lattice: Lattice, site: Site) -> usize {
    lattice.offset_of(lattice.point(site)).site.into()
}

fn bonded(lattice: Lattice, shell: Option<usize>) -> Vec<Vec<Site>> {
    let offsets = shell.map_or_else(|| lattice.cell().neighbors().to_vec(), |nth| lattice.cell().shell(nth).unwrap());
    let of_site =
        |site| offsets[site_in_cell(lattice, site)].iter().filter_map(|&to| site_at(lattice, site, to)).collect();
    (0..lattice.sites()).map(of_site).collect()
}

fn mappings(pattern: &Pattern, lattice: Lattice) -> Vec<Mapping> {
    let mut all: Vec<Mapping> = Vec::new();
    match &pattern.layout {
        Layout::At(places) => {
            // The first place's cell runs over the lattice.
            for corner in (0..lattice.sites()).filter(|&site| site_in_cell(lattice, site) == 0) {
                let sites = places.iter().map(|place| site_at(lattice, corner, place.seen_from(places[0])));
                all.extend(sites.collect::<Option<Mapping>>());
            }
        }
        Layout::Bonds(bonds) => {
            let lists: Vec<_> = bonds.iter().map(|bond| bonded(lattice, bond.shell)).collect();
            all.push(Vec::new());
            for next in 0..pattern.sites() {
                for start in std::mem::take(&mut all) {
                    for site in (0..lattice.sites()).filter(|site| !start.contains(site)) {
                        let back = bonds.iter().zip(&lists).filter(|(bond, _)| bond.ends[1] == next);
                        let ways = back.map(|(bond, list)| {
                            list[start[bond.ends[0]] as usize].iter().filter(|&&to| to == site).count()
                        });
                        all.extend((0..ways.product()).map(|_: usize| [&start[..], &[site]].concat()));
                    }
                }
            }
        }
    }
    all.retain(|sites| sites.iter().zip(&pattern.may_lie_on).all(|(&site, may)| may[site_in_cell(lattice, site)]));
    all
}

fn holds(cells: &[u16], sites: &[Site], species: impl Iterator<Item = u16>) -> bool {
    sites.iter().zip(species).all(|(&site, species)| cells[site as usize] == species)
}

impl<'a> Recount<'a> {
    pub fn new(description: &'a Description, lattice: Lattice) -> Self {
        Self {
            description,
            neighbors: bonded(lattice, None),
            of_processes: description.processes.iter().map(|process| mappings(&process.pattern, lattice)).collect(),
            of_clusters: description.clusters.iter().map(|cluster| mappings(&cluster.pattern, lattice)).collect(),
        }
    }

    /// The mappings of all processes times those of all clusters.
    pub fn effort(&self) -> usize {
        let count = |lists: &[Vec<Mapping>]| 1 + lists.iter().map(Vec::len).sum::<usize>();
        let bonds: usize = self.neighbors.iter().map(Vec::len).sum();
        count(&self.of_processes) * (count(&self.of_clusters) + bonds * self.description.coordination.len())
    }

    pub fn energy(&self, cells: &[u16]) -> f64 {
        let mut energy = 0.0;
        for (cluster, mappings) in self.description.clusters.iter().zip(&self.of_clusters) {
            let count =
                mappings.iter().filter(|sites| holds(cells, sites, cluster.occupancy.species.iter().copied())).count();
            energy += count as f64 * cluster.energy / cluster.multiplicity as f64;
        }
        for term in &self.description.coordination {
            for site in (0..cells.len()).filter(|&site| cells[site] == term.species) {
                energy += term.energies[self.count_neighbors(site, cells, &term.neighbors)];
            }
        }
        energy
    }

    fn count_neighbors(&self, site: usize, cells: &[u16], counted: &[u16]) -> usize {
        self.neighbors[site].iter().filter(|&&neighbor| counted.contains(&cells[neighbor as usize])).count()
    }

    fn energy_change(&self, process: &Process, sites: &[Site], surroundings: &[u16]) -> f64 {
        let mut before = surroundings.to_vec();
        let mut after = surroundings.to_vec();
        for (&site, change) in sites.iter().zip(&process.changes) {
            before[site as usize] = change.before;
            after[site as usize] = change.after;
        }
        self.energy(&after) - self.energy(&before)
    }

    fn rate(&self, process: &Process, sites: &[Site], cells: &[u16]) -> f64 {
        let mut rate = process.rate;
        if let Some(barrier) = process.barrier {
            let change = self.energy_change(process, sites, cells);
            let lone_change = self.energy_change(process, sites, &vec![0; cells.len()]);
            let forward_height = |change: f64, lone_change: f64| {
                let followed = barrier.lone_height + barrier.proximity * (change - lone_change);
                [0.0, change + barrier.gas_energy, followed].into_iter().fold(f64::MIN, f64::max)
            };
            let height = match barrier.direction {
                Direction::OneWay => barrier.lone_height + barrier.proximity * (change - lone_change),
                Direction::Forward => forward_height(change, lone_change),
                Direction::Reverse => forward_height(-change, -lone_change) - (barrier.gas_energy - change),
            };
            rate *= (-height / barrier.thermal_energy).exp();
        }
        for &neighbor in &self.neighbors[sites[0] as usize] {
            rate *= process.per_neighbor[usize::from(cells[neighbor as usize])];
        }
        for by_count in &process.by_neighbor_count {
            rate *= by_count.factors[self.count_neighbors(sites[0] as usize, cells, &[by_count.species])];
        }
        rate.min(process.most)
    }

    pub fn rates(&self, cells: &[u16]) -> BTreeMap<Happening, f64> {
        let mut rates = BTreeMap::new();
        for ((process, mappings), number) in self.description.processes.iter().zip(&self.of_processes).zip(0..) {
            for sites in mappings.iter().filter(|sites| holds(cells, sites, process.changes.iter().map(|it| it.before)))
            {
                let changed = sites.iter().zip(&process.changes).filter(|(_, change)| !change.is_a_condition());
                let mut writes: Vec<_> = changed.map(|(&site, change)| (site, change.after)).collect();
                writes.sort_unstable();
                *rates.entry(Happening { process: number, writes }).or_default() += self.rate(process, sites, cells);
            }
        }
        rates
    }
}
