//! Starting real MPI jobs, under Open MPI or under the launcher that `PARKMC_MPIRUN` names.

use std::process::{Command, Output};

use crate::support::{PARKMC, WorkFolder};

pub fn launcher() -> String {
    std::env::var("PARKMC_MPIRUN").unwrap_or_else(|_| "mpirun".to_owned())
}

/// `wrapper` stands before the launcher, and may be empty.
pub fn launch(work: &WorkFolder, wrapper: &str) -> Command {
    let mut command = work.command("env", &format!("{wrapper} {}", launcher()));
    command.envs([
        ("MPIEXEC_TIMEOUT", "200"),
        ("OMPI_ALLOW_RUN_AS_ROOT", "1"),
        ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
        ("OMPI_MCA_rmaps_base_oversubscribe", "1"),
        ("OMPI_MCA_hwloc_base_binding_policy", "none"),
        ("OMPI_MCA_mpi_yield_when_idle", "1"),
    ]);
    command
}

pub fn job(work: &WorkFolder, ranks: usize, arguments: &str) -> Command {
    let mut command = launch(work, "");
    command.args(["-n", &ranks.to_string(), PARKMC]).args(arguments.split_whitespace());
    command
}

/// A job with a rank for each shell command, in which `$0` is the program.
pub fn job_of_scripts(work: &WorkFolder, scripts: &[String]) -> Command {
    let mut command = launch(work, "");
    for (rank, script) in scripts.iter().enumerate() {
        command.args((rank > 0).then_some(":")).args(["-n", "1", "sh", "-c", script, PARKMC]);
    }
    command
}

pub fn mpirun(work: &WorkFolder, ranks: usize, arguments: &str) -> Output {
    job(work, ranks, arguments).output().unwrap()
}
