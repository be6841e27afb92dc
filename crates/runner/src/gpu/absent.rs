//! What stands for the GPU in a build without it.

use std::sync::Arc;

use parkmc_core::base::RunError;
use parkmc_core::engine::{Counter, Engine, GpuMethod, Outcome, Problem};
use parkmc_core::settings::SettingError;

use super::{Device, Simulate};

const HOW_TO_GET_IT: &str = "install it with `--features gpu`, or from the Python wheel";

pub enum OnGpu {}

impl OnGpu {
    pub fn new(_: GpuMethod, _: Problem<'_>, _end_time: f64) -> Result<Self, SettingError> {
        Err(SettingError::new("device", "this parkmc was built without GPU support", HOW_TO_GET_IT))
    }

    pub fn engine(&self) -> Arc<dyn Engine> {
        match *self {}
    }

    pub fn counters(&self) -> &'static [Counter] {
        match *self {}
    }
}

pub fn devices() -> Result<Vec<Device>, String> {
    Err(format!("this parkmc was built without GPU support; {HOW_TO_GET_IT}"))
}

pub fn batches(_: &[&OnGpu]) -> Vec<Vec<usize>> {
    Vec::new()
}

pub fn side_by_side(
    _: &[&OnGpu],
    _work: &dyn Fn(usize, Simulate<'_>) -> Result<Outcome, RunError>,
    _finish: &mut dyn FnMut(usize, Result<Outcome, RunError>),
) -> Result<(), RunError> {
    Ok(())
}
