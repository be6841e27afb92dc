//! The lattices of a batch of runs: their values on the device, and the host's copy.

mod census;

use std::ops::Range;

use parkmc_core::base::RunError;
use parkmc_core::lattice::Lattice;
use parkmc_core::model::local::{Census, Values};

use crate::buffer::Buffer;
use crate::device::Gpu;
use crate::kernel::{Access, Kernel, Shader, dispatch};
use census::Counting;
pub use census::MOST_BINS;

const PACKING_THREADS: u32 = 256;

/// Which copy has the present values.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Present {
    Host,
    Both,
    Device,
}

/// The device's copy: a word for each site, run after run, in the global order.
pub struct OnDevice {
    pub gpu: &'static Gpu,
    pub lattice: Lattice,
    pub runs: u32,
    pub values: Buffer<u32>,
    /// As long, and anyone's between two steps.
    pub spare: Buffer<u32>,
}

impl OnDevice {
    pub fn new(gpu: &'static Gpu, lattice: Lattice, runs: u32) -> Result<Self, RunError> {
        // Each colour of a chessboard is kept in fours.
        let sites = (u64::from(runs) * u64::from(lattice.sites())).next_multiple_of(8);
        Ok(Self { gpu, lattice, runs, values: Buffer::new(gpu, sites)?, spare: Buffer::new(gpu, sites)? })
    }

    /// One that knows the sizes.
    pub fn shader(&self) -> Shader {
        let lattice = self.lattice;
        let is_periodic = |axis: usize| axis >= lattice.dimensions() || lattice.cell().is_periodic(axis);
        Shader::new(self.gpu)
            .constant("SITES", lattice.sites())
            .constant("SITES_PER_CELL", lattice.sites_per_cell())
            .constant("CELLS", lattice.cells().map(|cells| cells as i32))
            .constant("IS_PERIODIC", [0, 1, 2].map(is_periodic))
            .constant("RUNS", self.runs)
    }
}

pub struct Lattices {
    pub on_device: OnDevice,
    counting: Counting,
    /// Two values to a word. They travel so, through the spare array.
    on_host: Vec<u32>,
    pack: Kernel,
    unpack: Kernel,
    present: Present,
    /// By run, unless the values have changed since.
    census: Option<Vec<Census>>,
}

impl Lattices {
    pub fn new(on_device: OnDevice, values: Values) -> Result<Self, RunError> {
        let pairs = (u64::from(on_device.runs) * u64::from(on_device.lattice.sites())).div_ceil(2) as u32;
        let packing = Shader::new(on_device.gpu)
            .constant("THREADS", PACKING_THREADS)
            .constant("PAIRS", pairs)
            .array("values", &on_device.values, Access::Write)
            .array("packed", &on_device.spare, Access::Write)
            .code(include_str!("packing.wgsl"));
        let kernel = |packs: bool| packing.clone().constant("PACKS", packs).kernel(pairs.div_ceil(PACKING_THREADS));
        Ok(Self {
            counting: Counting::new(&on_device, values)?,
            on_host: vec![0; pairs as usize],
            pack: kernel(true)?,
            unpack: kernel(false)?,
            on_device,
            present: Present::Host,
            census: None,
        })
    }

    pub fn upload(&mut self) -> Result<(), RunError> {
        if self.present == Present::Host {
            let gpu = self.on_device.gpu;
            self.on_device.spare.write_in_parts(&self.on_host)?;
            let mut commands = gpu.encoder();
            dispatch(&mut commands, [&self.unpack]);
            gpu.submit(commands);
            gpu.wait()?;
            self.present = Present::Both;
        }
        Ok(())
    }

    pub fn download(&mut self) -> Result<(), RunError> {
        if self.present == Present::Device {
            let mut commands = self.on_device.gpu.encoder();
            dispatch(&mut commands, [&self.pack]);
            self.on_device.spare.read_into(commands, &mut self.on_host)?;
            self.present = Present::Both;
        }
        Ok(())
    }

    fn places_of(&self, run: usize) -> Range<usize> {
        let sites = self.on_device.lattice.sites() as usize;
        run * sites..(run + 1) * sites
    }

    /// The host's copy and the census are then out of date.
    pub fn for_a_step(&mut self) -> Result<&OnDevice, RunError> {
        self.upload()?;
        self.present = Present::Device;
        self.census = None;
        Ok(&self.on_device)
    }

    /// One run's, after a [download](Self::download).
    pub fn values(&self, run: usize) -> &[u16] {
        assert!(self.present != Present::Device, "the values are downloaded first");
        &bytemuck::cast_slice(&self.on_host)[self.places_of(run)]
    }

    /// The same, to be changed.
    pub fn values_mut(&mut self, run: usize) -> &mut [u16] {
        assert!(self.present != Present::Device, "the values are downloaded first");
        self.present = Present::Host;
        self.census = None;
        let places = self.places_of(run);
        &mut bytemuck::cast_slice_mut(&mut self.on_host)[places]
    }

    /// That of all runs at once.
    pub fn take_census(&mut self) -> Result<(), RunError> {
        self.upload()?;
        self.census = Some(self.counting.count(&self.on_device)?);
        Ok(())
    }

    /// `None` unless one has been taken of the present values.
    pub fn census(&self, run: usize) -> Option<&Census> {
        self.census.as_ref().map(|by_run| &by_run[run])
    }
}
