//! What this machine's GPU makes of the problem, by the clock.

use parkmc_runner::{Device, Plan};
use parkmc_workflow::Overrides;
use serde_json::json;

use crate::clock::Deadline;
use crate::problem::{Problem, Setting, source};

/// The fastest exact engine on this machine's GPU.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GpuAdvice {
    /// The GPU's name.
    pub device: String,
    /// The workflow's `engine`, beside `device: gpu`.
    pub engine: &'static str,
    /// The time of one whole run, without setting up.
    pub seconds_measured: f64,
    /// Over the fastest serial setting.
    pub speed_up: f64,
}

/// `None` if the device is software, or no exact engine can end a run on it by the deadline.
pub fn time_on(
    device: Device,
    problem: &Problem<'_>,
    serial_seconds: f64,
    deadline: Deadline<'_>,
) -> Option<GpuAdvice> {
    if device.is_software {
        return None;
    }
    // The serial engine there is one of the others, for many runs at once.
    let engines = problem.catalog.vocabulary().engines.iter().filter(|engine| engine.exact && !engine.is_reference);
    let on_gpu: Vec<_> = engines.filter_map(|engine| engine.gpu_form).collect();
    let mut timed = Vec::new();
    for (nth, form) in on_gpu.iter().enumerate() {
        let mut workflow = problem.workflow([&Setting { selector: form.selector, engine: json!(form.kind.name) }], 1.0);
        workflow["device"] = "gpu".into();
        let Ok(plan) = Plan::new(source(&workflow), &Overrides::default(), problem.catalog) else { continue };
        let limit = deadline.left() / (on_gpu.len() - nth) as u32;
        timed.extend(problem.clock.measure(&plan.cases()[0], 0, limit).ok().map(|measured| GpuAdvice {
            device: device.name.clone(),
            engine: form.kind.name,
            seconds_measured: measured.seconds,
            speed_up: serial_seconds / measured.seconds,
        }));
    }
    timed.into_iter().min_by(|a, b| a.seconds_measured.total_cmp(&b.seconds_measured))
}
