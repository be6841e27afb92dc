//! Counting on the device, so that a sample reads back a few words and not the lattice.

use bytemuck::{Pod, Zeroable};
use parkmc_core::base::RunError;
use parkmc_core::model::local::{Census, Values};

use super::OnDevice;
use crate::buffer::Buffer;
use crate::kernel::{Access, Kernel, dispatch};
use crate::stencil::Stencil;

/// The species times the sites of a cell. Their counts are in a workgroup's memory, of which 16 KiB are certain.
pub const MOST_BINS: usize = 4000;
const THREADS: u32 = 128;
const SITES_PER_THREAD: u32 = 8;

/// What comes before a run's bins. `census.wgsl` has the same order.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Sums {
    bond_ends: u64,
    unlike_ends: u64,
    peaks: u64,
    heights: u64,
    squared_heights: u64,
    /// The columns above zero that have such a neighbour, and how often two sets of them were joined.
    members: u64,
    joins: u64,
    faults: u64,
}

const SUM_WORDS: usize = size_of::<Sums>() / size_of::<u32>();

pub struct Counting {
    /// By run.
    counts: Buffer<u32>,
    words_per_run: usize,
    kernels: Vec<Kernel>,
}

impl Counting {
    pub fn new(lattices: &OnDevice, values: Values) -> Result<Self, RunError> {
        let OnDevice { gpu, lattice, runs, .. } = *lattices;
        let species = match values {
            Values::Species(species) => u32::from(species),
            Values::Heights => 0,
        };
        let words_per_run = SUM_WORDS + (species * lattice.sites_per_cell()) as usize;
        let counts = Buffer::new(gpu, u64::from(runs) * words_per_run as u64)?;
        let bonds = Stencil { offsets: lattice.cell().neighbors().to_vec() };
        let groups_per_run = lattice.sites().div_ceil(THREADS * SITES_PER_THREAD);
        let shader = lattices
            .shader()
            .constant("THREADS", THREADS)
            .constant("SITES_PER_THREAD", SITES_PER_THREAD)
            .constant("GROUPS_PER_RUN", groups_per_run)
            .constant("SPECIES", species)
            .constant("SUM_WORDS", SUM_WORDS as u32)
            .constant("WORDS_PER_RUN", words_per_run as u32)
            .constant("SLOTS", 1 + bonds.neighbors() as u32)
            .array("steps", &Buffer::holding(gpu, &bonds.steps())?, Access::Read)
            .array("values", &lattices.values, Access::Read)
            .array("parents", &lattices.spare, Access::Atomic)
            .array("counts", &counts, Access::Atomic)
            .code(include_str!("census.wgsl"));
        let passes = if values == Values::Heights { &[false, true][..] } else { &[false] };
        let kernel = |&joins: &bool| shader.clone().constant("JOINS_ISLANDS", joins).kernel(runs * groups_per_run);
        Ok(Self { kernels: passes.iter().map(kernel).collect::<Result<_, _>>()?, counts, words_per_run })
    }

    pub fn count(&self, lattices: &OnDevice) -> Result<Vec<Census>, RunError> {
        let mut commands = lattices.gpu.encoder();
        self.counts.clear(&mut commands);
        dispatch(&mut commands, &self.kernels);
        self.counts.read_after(commands)?.chunks(self.words_per_run).map(census_in).collect()
    }
}

fn census_in(words: &[u32]) -> Result<Census, RunError> {
    let (sums, bins) = words.split_at(SUM_WORDS);
    let Sums { bond_ends, unlike_ends, peaks, heights, squared_heights, members, joins, faults } =
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(sums));
    if faults > 0 {
        return Err(RunError::Failed("the GPU's driver cut short the counting of islands".to_owned()));
    }
    let by_species = bins.iter().map(|&count| count.into()).collect();
    Ok(Census { by_species, bond_ends, unlike_ends, peaks, heights, squared_heights, islands: members - joins })
}
