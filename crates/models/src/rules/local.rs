//! Rules of single sites and pairs, as a [`LocalModel`].

use std::sync::Arc;

use parkmc_core::lattice::{Lattice, SiteOffset};
use parkmc_core::model::local::{Census, Center, LocalForm, LocalModel, LocalMove, Partner, SEEN_OUTSIDE, Values};

use super::description::{Description, Process};
use super::tabulate::{depends_on, has_doubled_bonds, rate_beside, starts_at};

const MOST_PROCESSES: usize = 256;
const MOST_SPECIES: usize = 254;

#[derive(Debug)]
struct SitesAndPairs {
    species: usize,
    processes: Vec<Process>,
    lattice: Lattice,
    /// Whether a pair's second site may lie on some sites of the cell only.
    are_partners_restricted: bool,
    /// The species of each cluster, if the model's tally counts them.
    counted_clusters: Vec<Option<usize>>,
}

/// Whether a model's tally has the count of each cluster after the coverages.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tallied {
    Coverages,
    ClustersToo,
}

/// What the model has that the form cannot hold.
fn obstacle(description: &Description, lattice: Lattice) -> Option<String> {
    if let Some(process) = description.processes.iter().find(|process| !process.pattern.is_a_site_or_a_pair()) {
        return Some(format!("the process `{}`, which is not on any one site or pair of neighbours", process.name));
    }
    let obstacle = if description.ramp.is_some() {
        "a temperature ramp".to_owned()
    } else if description.species_energies().is_none() {
        "energies that depend on where a species lies".to_owned()
    } else if description.dentates.iter().any(|&sites| sites > 1) {
        "adsorbates on several sites".to_owned()
    } else if description.is_plain_graph && has_doubled_bonds(lattice) {
        "doubled bonds that count once".to_owned()
    } else if description.processes.len() > MOST_PROCESSES {
        format!("over {MOST_PROCESSES} processes")
    } else if description.species.len() > MOST_SPECIES {
        format!("over {MOST_SPECIES} species")
    } else {
        return None;
    };
    Some(obstacle)
}

pub fn form(description: &Description, lattice: Lattice, tallied: Tallied) -> LocalForm {
    if let Some(obstacle) = obstacle(description, lattice) {
        return Err(obstacle);
    }
    let counted = description.clusters.iter().filter(|_| tallied == Tallied::ClustersToo);
    let counted_clusters =
        counted.map(|cluster| (!cluster.is_constant()).then(|| cluster.occupancy.species[0].into())).collect();
    let mut second_sites = description.processes.iter().filter_map(|process| process.pattern.may_lie_on.get(1));
    Ok(Arc::new(SitesAndPairs {
        species: description.species.len(),
        processes: description.processes.clone(),
        lattice,
        are_partners_restricted: second_sites.any(|may_lie_on| may_lie_on.contains(&false)),
        counted_clusters,
    }))
}

impl SitesAndPairs {
    fn offsets(&self, center: Center) -> &[SiteOffset] {
        &self.lattice.cell().neighbors()[usize::from(center.site_in_cell)]
    }

    /// With their numbers.
    fn processes_at(&self, center: Center) -> impl Iterator<Item = (&Process, u8)> {
        self.processes.iter().zip(0..=u8::MAX).filter(move |(process, _)| {
            starts_at(process, center.own.into()) && process.pattern.may_lie_on[0][usize::from(center.site_in_cell)]
        })
    }

    fn partner(&self, process: &Process, center: Center) -> Option<Partner> {
        let change = process.changes.get(1)?;
        let may_lie_on = &process.pattern.may_lie_on[1];
        let allowed = self.offsets(center).iter().zip(0..).filter(|(offset, _)| may_lie_on[usize::from(offset.site)]);
        let among = allowed.map(|(_, nth)| 1u32 << nth).sum();
        Some(Partner { among, before: Some(change.before as u8), after: change.after as i16 })
    }
}

impl LocalModel for SitesAndPairs {
    fn values(&self) -> Values {
        Values::Species(self.species as u16)
    }

    fn group(&self, center: Center, nth: usize, seen: u16) -> Option<u16> {
        let matters =
            seen != SEEN_OUTSIDE && self.processes_at(center).any(|(process, _)| depends_on(process, seen.into()));
        let offsets = self.offsets(center);
        let is_alike = |other: &SiteOffset| !self.are_partners_restricted || other.site == offsets[nth].site;
        let first_alike = offsets.iter().position(is_alike).expect("it is like itself");
        matters.then(|| (first_alike * self.species) as u16 + seen)
    }

    fn moves(&self, center: Center, seen: &[u16]) -> Vec<LocalMove> {
        let mut counts = vec![0; self.species];
        seen.iter().filter(|&&seen| seen != SEEN_OUTSIDE).for_each(|&seen| counts[usize::from(seen)] += 1);
        let fitting = |partner: Partner| {
            let fits = |&nth: &usize| partner.among >> nth & 1 == 1 && partner.before.map(u16::from) == Some(seen[nth]);
            (0..seen.len()).filter(fits).count() as f64
        };
        let move_of = |(process, number): (&Process, u8)| {
            let partner = self.partner(process, center);
            let rate = rate_beside(process, &counts) * partner.map_or(1.0, fitting);
            LocalMove { process: number, rate, after: process.changes[0].after as i16, partner }
        };
        self.processes_at(center).map(move_of).collect()
    }

    fn sums(&self, census: &Census) -> Vec<u64> {
        let cell = self.lattice.cell();
        let types = cell.site_types().len();
        let mut sums = vec![0; self.species * types];
        for (site, counts) in cell.sites().iter().zip(census.by_species.chunks(self.species)) {
            for (species, count) in counts.iter().enumerate() {
                sums[species * types + site.site_type] += count;
            }
        }
        let total_of = |species: usize| census.by_species.iter().skip(species).step_by(self.species).sum();
        sums.extend(self.counted_clusters.iter().map(|species| species.map_or(0, total_of)));
        sums
    }
}
