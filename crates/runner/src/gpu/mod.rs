//! Cases with `device: gpu`: what they cannot have, and doing their runs.

#[cfg_attr(feature = "gpu", path = "present.rs")]
#[cfg_attr(not(feature = "gpu"), path = "absent.rs")]
mod backend;
mod tasks;

pub(crate) use backend::OnGpu;
use parkmc_core::engine::{EngineKind, Limits, Problem, Spacing};
use parkmc_core::settings::SettingError;
use parkmc_workflow::Case;
pub(crate) use tasks::run_tasks;

use crate::launched_ranks;
use crate::task::Simulate;

/// A GPU of this machine, or a program that stands in for one.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Device {
    /// That of a software device says so.
    pub name: String,
    pub is_software: bool,
    pub is_usable: bool,
    /// Whether `device: gpu` runs on it.
    pub is_chosen: bool,
}

/// All that there are, or else why there are none.
pub fn devices() -> Result<Vec<Device>, String> {
    backend::devices()
}

/// That which `device: gpu` runs on.
pub fn chosen_device() -> Option<Device> {
    devices().ok()?.into_iter().find(|device| device.is_chosen)
}

/// `None` if the case runs on the CPU.
pub(crate) fn plan(case: &Case, kind: EngineKind, problem: Problem<'_>) -> Result<Option<OnGpu>, SettingError> {
    let Some(form) = kind.gpu_form.filter(|_| case.is_on_gpu()) else { return Ok(None) };
    let keys = [
        ("steady_state", case.steady_state.is_some()),
        ("rescale", case.rescale.is_some()),
        ("projected", case.projected),
        ("instructions", case.instructions),
    ];
    if let Some((key, _)) = keys.into_iter().find(|&(_, is_given)| is_given) {
        return Err(SettingError::new(key, "this is for runs on the CPU", "leave the key out, or use `device: cpu`"));
    }
    if launched_ranks() > 1 {
        return Err(SettingError::new(
            "device",
            "a GPU is not shared among ranks",
            "run it without `mpirun` or `srun`",
        ));
    }
    let last_time = case.sample_times[case.sample_times.len() - 1];
    let time_to_reach = match case.limits.spacing {
        Some(Spacing::Events(_)) => {
            let cause = "a GPU's cycles can end just after an event, and samples taken there would be biased";
            return Err(SettingError::new("sample_times", cause, "space the samples in time, with `every`"));
        }
        Some(Spacing::Time(spacing)) if last_time == Limits::NO_END => spacing,
        _ => last_time,
    };
    let method = (form.method)(&case.engine, case.lattice)?;
    OnGpu::new(method, problem, time_to_reach).map(Some)
}
