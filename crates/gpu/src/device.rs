//! Finding a device, and hearing of its faults.

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, LazyLock, Mutex};

use parkmc_core::base::RunError;
use parkmc_core::settings::SettingError;

use crate::kernel::Pipeline;

/// It holds a part of the name of the device to use.
const DEVICE_VARIABLE: &str = "PARKMC_GPU";

/// For a machine on which no device is found.
pub const WHAT_TO_INSTALL: &str = "install your GPU's driver and the Vulkan loader (on Debian, libvulkan1), or \
                                   mesa-vulkan-drivers for a slow software device";

const FEATURES: wgpu::Features = wgpu::Features::SUBGROUP.union(wgpu::Features::SHADER_INT64);
/// A team looks at 32 clocks at a time.
const WIDEST_TEAM: u32 = 32;
const LARGEST_PAGE_BYTES: u64 = 1 << 30;

/// A device that this machine has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeviceInfo {
    /// What its driver calls it.
    pub name: String,
    /// Whether it is a program on the CPU that stands in for a GPU.
    pub is_software: bool,
    /// Whether it has subgroups and 64-bit whole numbers.
    pub is_usable: bool,
    /// Whether `device: gpu` runs on it.
    pub is_chosen: bool,
}

impl fmt::Display for DeviceInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.name, if self.is_software { " (software, not a GPU)" } else { "" })
    }
}

struct Found {
    adapter: wgpu::Adapter,
    info: DeviceInfo,
}

/// The likeliest to be fast come first.
fn find() -> Vec<Found> {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    // It would add a dispatch to each round of a relaxation, whose size is within the limits.
    descriptor.flags.remove(wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL);
    let instance = wgpu::Instance::new(descriptor);
    let mut adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::PRIMARY));
    adapters.sort_by_key(|adapter| match adapter.get_info().device_type {
        wgpu::DeviceType::DiscreteGpu => 0,
        wgpu::DeviceType::Cpu => 2,
        _ => 1,
    });
    let wanted = std::env::var(DEVICE_VARIABLE).unwrap_or_default().to_lowercase();
    let mut all: Vec<Found> = Vec::new();
    for adapter in adapters {
        let wgpu::AdapterInfo { name, device_type, .. } = adapter.get_info();
        let is_usable = adapter.features().contains(FEATURES);
        let is_first = all.iter().all(|earlier| !earlier.info.is_chosen);
        let is_chosen = is_usable && is_first && name.to_lowercase().contains(&wanted);
        let info = DeviceInfo { name, is_software: device_type == wgpu::DeviceType::Cpu, is_usable, is_chosen };
        all.push(Found { adapter, info });
    }
    all
}

static FOUND: LazyLock<Vec<Found>> = LazyLock::new(find);

/// All that this machine has.
pub fn devices() -> Vec<DeviceInfo> {
    FOUND.iter().map(|found| found.info.clone()).collect()
}

fn why_none_is_chosen() -> SettingError {
    let names: Vec<&str> = FOUND.iter().map(|found| found.info.name.as_str()).collect();
    if names.is_empty() {
        return SettingError::new("device", "no GPU was found", WHAT_TO_INSTALL);
    }
    if FOUND.iter().any(|found| found.info.is_usable) {
        let cause = format!("{DEVICE_VARIABLE} names no device that can be used");
        return SettingError::new("device", cause, format!("unset it, or name one of: {}", names.join(", ")));
    }
    let cause = format!("subgroups or 64-bit whole numbers are lacking on {}", names.join(" and "));
    SettingError::new("device", cause, "install a newer driver, or leave the key out")
}

/// An open device.
pub(crate) struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub is_software: bool,
    /// The threads that run one tile. They lie in one subgroup.
    pub team: u32,
    /// The most of one binding; a power of two.
    pub page_bytes: u64,
    /// By source.
    pub pipelines: Mutex<HashMap<String, Pipeline>>,
    /// The first that it has had. Nothing that it gives afterwards can be trusted.
    fault: Arc<Mutex<Option<String>>>,
}

impl Gpu {
    /// The chosen device, which all runs share.
    pub fn shared() -> Result<&'static Self, SettingError> {
        static SHARED: LazyLock<Result<Gpu, SettingError>> = LazyLock::new(Gpu::open);
        SHARED.as_ref().map_err(Clone::clone)
    }

    pub fn open() -> Result<Self, SettingError> {
        let Found { adapter, info } = FOUND.iter().find(|found| found.info.is_chosen).ok_or_else(why_none_is_chosen)?;
        let limits = adapter.limits();
        let page_bytes = LARGEST_PAGE_BYTES.min(limits.max_storage_buffer_binding_size).min(limits.max_buffer_size);
        let wanted =
            wgpu::DeviceDescriptor { required_features: FEATURES, required_limits: limits, ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&wanted)).map_err(|error| {
            SettingError::new("device", format!("{info} cannot be opened: {error}"), "see that its driver works")
        })?;
        let fault = Arc::new(Mutex::new(None));
        let noter = || {
            let fault = Arc::clone(&fault);
            move |message: String| _ = fault.lock().expect("noting a fault does not panic").get_or_insert(message)
        };
        let note_error = noter();
        device.on_uncaptured_error(Arc::new(move |error| note_error(format!("the GPU has failed: {error}"))));
        let note_loss = noter();
        device.set_device_lost_callback(move |reason, _| note_loss(format!("the GPU was lost ({reason:?})")));
        Ok(Self {
            device,
            queue,
            is_software: info.is_software,
            team: adapter.get_info().subgroup_min_size.min(WIDEST_TEAM),
            page_bytes: 1 << page_bytes.ilog2(),
            pipelines: Mutex::default(),
            fault,
        })
    }

    /// Waits for all that has been submitted.
    pub fn wait(&self) -> Result<(), RunError> {
        let polled = self.device.poll(wgpu::PollType::wait_indefinitely());
        let fault = self.fault.lock().expect("noting a fault does not panic").clone();
        match fault.or_else(|| polled.err().map(|error| format!("the GPU has failed: {error}"))) {
            Some(fault) => {
                Err(RunError::Failed(format!("{fault}; repeat the command to go on from the last checkpoint")))
            }
            None => Ok(()),
        }
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    pub fn submit(&self, encoder: wgpu::CommandEncoder) {
        self.queue.submit([encoder.finish()]);
    }
}
