//! What the environment says of a launcher: `mpirun`, `mpiexec` or Slurm's `srun`.

use std::io::{IsTerminal, stderr, stdin, stdout};
use std::{env, process};

/// This program's place among the copies that a launcher has started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Launched {
    /// Its number, from 0.
    pub rank: usize,
    /// How many there are, if the launcher says. A PMIx launcher does not.
    pub ranks: Option<usize>,
}

impl Launched {
    /// `None` if this program is alone.
    pub fn detect() -> Option<Self> {
        let is_on_a_terminal = stdin().is_terminal() || stdout().is_terminal() || stderr().is_terminal();
        Self::from_variables(&|name| env::var(name).ok()?.parse().ok(), process::id() as usize, is_on_a_terminal)
    }

    fn from_variables(number: &dyn Fn(&str) -> Option<usize>, own_id: usize, is_on_a_terminal: bool) -> Option<Self> {
        let sized =
            |rank: &str, ranks: &str| Some(Self { rank: number(rank).unwrap_or(0), ranks: Some(number(ranks)?) });
        if let Some(open_mpi) = sized("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE") {
            return Some(open_mpi).filter(is_several);
        }
        // A program that is typed into `srun --pty bash` inherits the variables of that shell's step.
        let is_typed =
            number("SLURM_PTY_PORT").is_some() && is_on_a_terminal && number("SLURM_TASK_PID") != Some(own_id);
        if is_typed {
            return None;
        }
        if let Some(pmi) = sized("PMI_RANK", "PMI_SIZE") {
            return Some(pmi).filter(is_several);
        }
        if number("SLURM_PROCID").is_some()
            && let Some(slurm) = sized("SLURM_PROCID", "SLURM_STEP_NUM_TASKS")
            && is_several(&slurm)
        {
            return Some(slurm);
        }
        let rank = number("PMIX_RANK").or(number("PMI_RANK"))?;
        Some(Self { rank, ranks: None })
    }
}

fn is_several(launched: &Launched) -> bool {
    launched.ranks.is_none_or(|ranks| ranks > 1)
}

/// How many copies of this program a launcher says that it has started.
pub fn launched_ranks() -> usize {
    Launched::detect().and_then(|launched| launched.ranks).unwrap_or(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// For a program whose id is 77.
    fn detected(variables: &str, is_on_a_terminal: bool) -> Option<Launched> {
        let number =
            |name: &str| variables.split(' ').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('=')?.parse().ok());
        Launched::from_variables(&number, 77, is_on_a_terminal)
    }

    #[test]
    fn each_launcher_is_noticed_and_a_shell_is_not() {
        let third = Some(Launched { rank: 2, ranks: Some(4) });
        assert_eq!(detected("OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=4 SLURM_PTY_PORT=1", true), third);
        assert_eq!(detected("PMI_RANK=2 PMI_SIZE=4 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1", false), third);
        assert_eq!(detected("SLURM_PROCID=2 SLURM_STEP_NUM_TASKS=4 SLURM_PTY_PORT=1", false), third);
        assert_eq!(detected("PMIX_RANK=2", false), Some(Launched { rank: 2, ranks: None }));
        assert_eq!(detected("OMPI_COMM_WORLD_SIZE=1 PMIX_RANK=0", false), None);
        assert_eq!(detected("SLURM_STEP_NUM_TASKS=4", false), None);
        let shell = "SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4 PMIX_RANK=0 SLURM_PTY_PORT=1";
        assert_eq!(detected(&format!("{shell} SLURM_TASK_PID=50"), true), None);
        assert!(detected(&format!("{shell} SLURM_TASK_PID=77"), true).is_some());
    }
}
