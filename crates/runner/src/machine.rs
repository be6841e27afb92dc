use std::env;

use parkmc_results::Machine;
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};

use crate::cgroups::memory_limits;

/// Runs side by side may take this share of the memory.
pub(crate) const MEMORY_SHARE: f64 = 0.8;

/// The cores that this program may use.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// The numbers of the cores that this program may run on. Where the system does not say, it is taken to be unbound.
#[cfg(feature = "mpi")]
pub(crate) fn allowed_cores() -> std::collections::BTreeSet<usize> {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let Some(list) = status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:")) else {
        return (0..cores()).collect();
    };
    let range = |entry: &str| {
        let (first, last) = entry.split_once('-').unwrap_or((entry, entry));
        Some(first.parse::<usize>().ok()?..=last.parse().ok()?)
    };
    list.trim().split(',').filter_map(range).flatten().collect()
}

/// Zero if it is not known.
pub(crate) fn installed_memory() -> u64 {
    System::new_with_specifics(RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram()))
        .total_memory()
}

/// This computer, for the manifest. Its memory is what this program may use.
pub fn this_machine() -> Machine {
    let system = System::new_with_specifics(RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing()));
    Machine {
        cpu: system.cpus().first().map_or("unknown", |cpu| cpu.brand().trim()).to_owned(),
        cores: system.cpus().len(),
        memory_bytes: memory_limits().iter().map(|limit| limit.bytes).fold(installed_memory(), u64::min),
        system: format!("{} {}", env::consts::OS, env::consts::ARCH),
    }
}
