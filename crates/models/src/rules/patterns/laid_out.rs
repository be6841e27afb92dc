//! Every process and cluster of a model in each way that it lies, with the states of its sites.

use std::collections::BTreeSet;

use parkmc_core::lattice::{Lattice, SiteOffset};
use parkmc_core::settings::SettingError;

use super::embed::{Embedder, Embedding, Sites};
use crate::rules::description::{ANY, Change, Cluster, Description, Process};
use crate::rules::states::SiteStates;

pub struct LaidProcess {
    pub embedding: Embedding,
    /// For each of its sites, in states.
    pub changes: Vec<Change>,
}

/// Its sites in any state are left out, unless it has no others.
pub struct LaidCluster {
    pub embedding: Embedding,
    pub states: Vec<u16>,
}

/// Lays patterns on a lattice, one at a time, since a large cell has no room for all at once.
#[derive(Clone)]
pub struct Layer {
    lattice: Lattice,
    embedder: Embedder,
}

impl Layer {
    pub fn new(description: &Description, lattice: Lattice) -> Self {
        Self { lattice, embedder: Embedder::new(lattice, description.is_plain_graph) }
    }

    /// Gives a number to each state that the processes need.
    pub fn number_states(&self, processes: &[Process], states: &mut SiteStates) -> Result<(), SettingError> {
        let mut layer = self.clone();
        for process in processes {
            if !(process.before.adsorbates.is_empty() && process.after.adsorbates.is_empty()) {
                layer.process(process, states)?;
            }
        }
        Ok(())
    }

    pub fn process(&mut self, process: &Process, states: &mut SiteStates) -> Result<Vec<LaidProcess>, SettingError> {
        let mut laid = Vec::new();
        for embedding in self.embedder.embeddings(&process.pattern, &process.key)? {
            let before = states.of(&process.before, &embedding.sites, &process.key)?;
            let after = states.of(&process.after, &embedding.sites, &process.key)?;
            laid.push(LaidProcess { embedding, changes: Change::between(&before, &after) });
        }
        Ok(laid)
    }

    /// Ways that differ only in where the sites in any state lie count as one, unless the cluster has no others.
    pub fn cluster(
        &mut self,
        cluster: &Cluster,
        site_states: &mut SiteStates,
    ) -> Result<Vec<LaidCluster>, SettingError> {
        let species = &cluster.occupancy.species;
        let members: Vec<usize> = (0..species.len()).filter(|&nth| species[nth] != ANY).collect();
        let mut seen = BTreeSet::new();
        let mut laid = Vec::new();
        for embedding in self.embedder.embeddings(&cluster.pattern, &cluster.key)? {
            let states = site_states.of(&cluster.occupancy, &embedding.sites, &cluster.key)?;
            if members.len() == species.len() || members.is_empty() {
                laid.push(LaidCluster { embedding, states });
                continue;
            }
            let first = embedding.sites[members[0]];
            let place_of = |&nth: &usize| self.lattice.shortest_way_to(embedding.sites[nth].seen_from(first));
            let sites: Sites = members.iter().map(place_of).collect();
            self.require_within_its_members(&embedding.sites, &members, &cluster.key)?;
            if seen.insert(sites.clone()) {
                let states = members.iter().map(|&nth| states[nth]).collect();
                laid.push(LaidCluster { embedding: Embedding { sites, weight: 1 }, states });
            }
        }
        Ok(laid)
    }

    /// No site in any state is ever read, so none may be able to lie beyond an open edge while the others do not.
    fn require_within_its_members(
        &self,
        sites: &[SiteOffset],
        members: &[usize],
        key: &str,
    ) -> Result<(), SettingError> {
        for axis in (0..3).filter(|&axis| !self.lattice.cell().is_periodic(axis)) {
            let cells = || members.iter().map(|&nth| sites[nth].cells[axis]);
            let is_between = |cell: i32| cells().any(|low| low <= cell) && cells().any(|high| high >= cell);
            if !sites.iter().all(|site| is_between(site.cells[axis])) {
                let cause = "a site in `any` state can lie beyond an open edge while the cluster's other sites do not";
                return Err(SettingError::new(key, cause, "join the other sites by a bond with a `shell`"));
            }
        }
        Ok(())
    }
}
