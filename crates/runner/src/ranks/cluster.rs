//! The memory and the cores that a job's ranks have between them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use parkmc_core::settings::SettingError;
use parkmc_workflow::WorkflowError;
use serde::{Deserialize, Serialize};

use crate::cgroups::memory_limits;
use crate::machine::{MEMORY_SHARE, allowed_cores, installed_memory};
use crate::{Plan, PlannedCase, Resources, cores};

/// What one rank sees.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RankResources {
    /// The same for all ranks on one machine.
    machine: usize,
    /// The bytes of each control group that holds it, and of the machine under an empty path.
    memory: BTreeMap<PathBuf, u64>,
    /// The cores that it may run on.
    allowed_cores: BTreeSet<usize>,
    /// Fewer than those, if a control group limits the processor time.
    usable_cores: usize,
}

impl RankResources {
    pub fn here(machine: usize) -> Self {
        let mut memory: BTreeMap<_, _> = memory_limits().into_iter().map(|limit| (limit.group, limit.bytes)).collect();
        let installed = installed_memory();
        if installed > 0 {
            memory.insert(PathBuf::new(), installed);
        }
        Self { machine, memory, allowed_cores: allowed_cores(), usable_cores: cores() }
    }
}

/// Ranks that need more memory than they share.
struct Shortage {
    ranks: usize,
    needed: f64,
    available: f64,
}

/// The ranks of a job, in order.
#[derive(Clone, Debug)]
pub(crate) struct Cluster {
    pub ranks: Vec<RankResources>,
}

impl Cluster {
    /// If the first so many ranks cannot each have these bytes.
    fn shortage(&self, ranks: usize, bytes_each: f64) -> Option<Shortage> {
        let mut pools = BTreeMap::new();
        for rank in self.ranks.iter().take(ranks) {
            for (group, &bytes) in &rank.memory {
                let empty = Shortage { ranks: 0, needed: 0.0, available: bytes as f64 };
                let pool = pools.entry((rank.machine, group)).or_insert(empty);
                pool.ranks += 1;
                pool.needed += bytes_each;
            }
        }
        pools.into_values().find(|pool| pool.needed > pool.available)
    }

    /// Refuses a case whose run does not fit in its ranks' memory.
    pub fn require_room(&self, plan: &Plan, resources: Resources<'_>) -> Result<(), WorkflowError> {
        for case in plan.cases() {
            let ranks_per_job = self.ranks.len() / resources.jobs.unwrap_or(1);
            let workers = resources.workers.or(case.case.workers).unwrap_or(ranks_per_job);
            let workers = workers.clamp(1, case.engine.domains().min(self.ranks.len()));
            self.require_room_for(case, workers).map_err(|error| plan.workflow().blame_case(&case.case, error))?;
        }
        Ok(())
    }

    fn require_room_for(&self, case: &PlannedCase, workers: usize) -> Result<(), SettingError> {
        // One rank makes a projection alone.
        let ranks = if case.case.projected { 1 } else { workers };
        match self.shortage(ranks, case.memory() / ranks as f64) {
            None => Ok(()),
            Some(Shortage { ranks, needed, available }) => Err(case.too_large(needed, available, ranks)),
        }
    }

    /// How many such runs fit side by side, of at most `groups`. One does in any case.
    pub fn groups_that_fit(&self, workers: usize, bytes: f64, groups: usize) -> usize {
        let fits = |groups: &usize| self.shortage(groups * workers, bytes / workers as f64 / MEMORY_SHARE).is_none();
        (2..=groups).collect::<Vec<_>>().partition_point(fits) + 1
    }

    /// Why the ranks do not have a core each, if they do not. A rank that waits spins, so all count.
    pub fn crowding(&self) -> Option<String> {
        let mut machines: BTreeMap<usize, Vec<&RankResources>> = BTreeMap::new();
        for rank in &self.ranks {
            machines.entry(rank.machine).or_default().push(rank);
        }
        machines.values().find_map(|ranks| crowding_among(ranks))
    }
}

fn crowding_among(ranks: &[&RankResources]) -> Option<String> {
    let all_cores: BTreeSet<usize> = ranks.iter().flat_map(|rank| &rank.allowed_cores).copied().collect();
    let throttled = ranks.iter().filter(|rank| rank.usable_cores < rank.allowed_cores.len());
    let quota = throttled.map(|rank| rank.usable_cores).min().unwrap_or(usize::MAX);
    // Ranks can crowd the cores that they are bound to, although the machine has enough.
    let core_sets = ranks.iter().map(|rank| &rank.allowed_cores).chain([&all_cores]);
    for core_set in core_sets {
        let confined = ranks.iter().filter(|rank| rank.allowed_cores.is_subset(core_set)).count();
        let cores = quota.min(core_set.len());
        if confined > cores {
            let plural = if cores == 1 { "" } else { "s" };
            return Some(format!("{confined} ranks share {cores} core{plural}"));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rank(machine: usize, bytes: u64, cores: &[usize]) -> RankResources {
        let memory = [(PathBuf::new(), bytes)].into();
        RankResources { machine, memory, allowed_cores: cores.iter().copied().collect(), usable_cores: cores.len() }
    }

    #[test]
    fn ranks_on_one_machine_share_its_memory() {
        let cluster =
            Cluster { ranks: vec![rank(0, 100, &[0]), rank(0, 100, &[1]), rank(1, 50, &[0]), rank(1, 50, &[1])] };
        assert!(cluster.shortage(3, 50.0).is_none() && cluster.shortage(4, 50.0).is_some());
        assert_eq!([10.0, 30.0, 45.0].map(|bytes| cluster.groups_that_fit(1, bytes, 4)), [4, 3, 1]);
        assert_eq!(cluster.crowding(), None);
    }

    #[test]
    fn ranks_that_are_bound_to_one_core_are_crowded() {
        let cluster = Cluster { ranks: vec![rank(0, 1, &[0]), rank(0, 1, &[0]), rank(0, 1, &[1, 2, 3])] };
        assert_eq!(cluster.crowding().unwrap(), "2 ranks share 1 core");
    }
}
