//! Runs lattices on a GPU. This is the one crate that knows wgpu, and without the feature `gpu` it is empty.
//!
//! An engine says by a [`GpuMethod`](parkmc_core::engine::GpuMethod) which kernel it wants, and a model describes itself as
//! a [`LocalModel`](parkmc_core::model::local::LocalModel). A `GpuEngine` joins the two.
//!
//! | module | job |
//! | --- | --- |
//! | `device`, `buffer`, `kernel` | the little of wgpu that is needed |
//! | `draws` | Philox and exponential waits, in whole numbers, so that every device gives the same bits |
//! | `table` | a model's rates and moves, by what a site sees |
//! | `lattices` | the values of a batch of runs, and their census |
//! | `tiles`, `spins` | the kernels that carry them through time |
//! | `batch`, `member`, `side_by_side` | many runs on one device, each in the suite's own loop of samples and checkpoints |

#![cfg(feature = "gpu")]

mod batch;
mod buffer;
mod counters;
mod device;
mod draws;
mod engine;
mod kernel;
mod lattices;
mod member;
#[cfg(test)]
mod on_a_device;
mod side_by_side;
mod spins;
mod stencil;
mod table;
mod tiles;

pub use device::{DeviceInfo, WHAT_TO_INSTALL, devices};
pub use engine::GpuEngine;
pub use side_by_side::{Simulate, batches, side_by_side};
