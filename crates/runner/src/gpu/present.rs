//! The GPU, in a build with it.

use std::sync::Arc;

use parkmc_core::base::RunError;
use parkmc_core::engine::{Counter, Engine, GpuMethod, Outcome, Problem};
use parkmc_core::settings::SettingError;
use parkmc_gpu::{DeviceInfo, GpuEngine};

use super::{Device, Simulate};

pub struct OnGpu(Arc<GpuEngine>);

impl OnGpu {
    pub fn new(method: GpuMethod, problem: Problem<'_>, end_time: f64) -> Result<Self, SettingError> {
        Ok(Self(Arc::new(GpuEngine::new(method, problem, end_time)?)))
    }

    pub fn engine(&self) -> Arc<dyn Engine> {
        Arc::clone(&self.0) as _
    }

    pub fn counters(&self) -> &'static [Counter] {
        self.0.counters()
    }
}

pub fn devices() -> Result<Vec<Device>, String> {
    let device = |info: DeviceInfo| Device {
        name: info.to_string(),
        is_software: info.is_software,
        is_usable: info.is_usable,
        is_chosen: info.is_chosen,
    };
    let all: Vec<Device> = parkmc_gpu::devices().into_iter().map(device).collect();
    if all.is_empty() { Err(format!("no GPU was found; {}", parkmc_gpu::WHAT_TO_INSTALL)) } else { Ok(all) }
}

fn engines<'a>(runs: &[&'a OnGpu]) -> Vec<&'a GpuEngine> {
    runs.iter().map(|run| run.0.as_ref()).collect()
}

pub fn batches(runs: &[&OnGpu]) -> Vec<Vec<usize>> {
    parkmc_gpu::batches(&engines(runs))
}

pub fn side_by_side(
    runs: &[&OnGpu],
    work: &dyn Fn(usize, Simulate<'_>) -> Result<Outcome, RunError>,
    finish: &mut dyn FnMut(usize, Result<Outcome, RunError>),
) -> Result<(), RunError> {
    parkmc_gpu::side_by_side(&engines(runs), work, finish)
}
