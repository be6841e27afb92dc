use std::env;

use parkmc_results::Machine;
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};

/// The cores that this process may use.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// This computer, for the manifest.
pub fn this_machine() -> Machine {
    let wanted =
        RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing()).with_memory(MemoryRefreshKind::nothing().with_ram());
    let system = System::new_with_specifics(wanted);
    Machine {
        cpu: system.cpus().first().map_or("unknown", |cpu| cpu.brand().trim()).to_owned(),
        cores: system.cpus().len(),
        memory_bytes: system.cgroup_limits().map_or(u64::MAX, |limits| limits.total_memory).min(system.total_memory()),
        system: format!("{} {}", env::consts::OS, env::consts::ARCH),
    }
}

/// How many copies of this process a launcher (Open MPI, MPICH and its kin, or Slurm's `srun`) has started.
pub fn launched_ranks() -> usize {
    ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"]
        .iter()
        .find_map(|name| env::var(name).ok()?.parse().ok())
        .unwrap_or(1)
}
