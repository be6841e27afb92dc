//! The tests that need a Vulkan device. Lavapipe will do.

mod laws;
mod limits;
mod models;
mod twins;

use std::sync::LazyLock;

use parkmc_core::engine::{GpuMethod, Problem};
use parkmc_core::lattice::Lattice;
use parkmc_core::model::{Model, ModelEntry, ModelProperties};
use parkmc_core::settings::{Node, SettingError, Settings, Value};

use crate::GpuEngine;
use crate::batch::Batch;
use crate::device::Gpu;

const RELAXATION: GpuMethod = GpuMethod::Relaxation { domains: None, cycle: None };

fn shared() -> &'static Gpu {
    Gpu::shared().unwrap()
}

fn open_narrow() -> Gpu {
    let mut gpu = Gpu::open().unwrap();
    gpu.team = 4;
    gpu
}

/// The device with the narrowest team that any has.
fn narrow() -> &'static Gpu {
    static NARROW: LazyLock<Gpu> = LazyLock::new(open_narrow);
    &NARROW
}

/// The same, with pages so small that arrays have several.
fn unusual() -> &'static Gpu {
    static UNUSUAL: LazyLock<Gpu> = LazyLock::new(|| {
        let mut gpu = open_narrow();
        gpu.page_bytes = 1 << 14;
        gpu
    });
    &UNUSUAL
}

fn lattice(keys: &Value) -> Lattice {
    Lattice::read(&Node::new(Some(keys), "lattice")).unwrap()
}

fn settings<M: ModelEntry>(keys: &Value) -> Settings {
    M::KIND.kind.resolve("model", keys.as_object().unwrap()).unwrap()
}

/// A model on a lattice.
#[derive(Debug)]
pub struct Subject {
    lattice: Lattice,
    properties: ModelProperties,
}

impl Subject {
    fn of<M: ModelEntry>(keys: &Value, lattice: Lattice) -> Self {
        Self { lattice, properties: M::build(&settings::<M>(keys), lattice).unwrap().properties().clone() }
    }

    fn on(&self, gpu: &'static Gpu, method: GpuMethod) -> Result<GpuEngine, SettingError> {
        GpuEngine::on(|| Ok(gpu), method, Problem::new(self.lattice, &self.properties), 1.0)
    }
}

/// Runs from these values, with the seeds 1, 2, … on top of `seed`.
fn batch_from<'a>(engines: &[&'a GpuEngine], values: &[u16], seed: u64, until: f64) -> Batch<'a> {
    let mut batch = Batch::new(engines).unwrap();
    for nth in 0..engines.len() {
        batch.lattices.values_mut(nth).copy_from_slice(values);
        batch.runs[nth].seed = seed.wrapping_add(nth as u64);
        batch.runs[nth].until = until;
    }
    batch
}

fn run_to_the_end(batch: &mut Batch<'_>) {
    while batch.runs.iter().any(|run| run.is_under_way()) {
        batch.step().unwrap();
    }
    batch.lattices.download().unwrap();
}
