//! A case on the GPU, and all that is refused before it runs.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_core::engine::cycle::CycleRule;
use parkmc_core::engine::{Counter, Engine, GpuMethod, Job, Outcome, Problem};
use parkmc_core::lattice::Lattice;
use parkmc_core::model::local::{LocalModel, Values};
use parkmc_core::settings::SettingError;

use crate::device::Gpu;
use crate::lattices::MOST_BINS;
use crate::stencil::Stencil;
use crate::table::{Table, TooManySurroundings};
use crate::tiles::{LONGEST_CYCLE, Layout, Relaxation, Tiles};
use crate::{batch, counters, side_by_side};

/// A move names its possible partners by the bits of a word.
const MOST_NEIGHBORS: usize = 32;
/// Along an axis. Twice as many still fit a signed word.
const MOST_CELLS: u32 = (1 << 30) - 1;
/// The events of one pass of each must fit a word.
const MOST_DOMAINS: u32 = 5_000_000;
/// A run may need this many cycles for the sake of its clock alone.
const MOST_CYCLES: f64 = 1e6;
/// The values, and the spare array.
const DEVICE_BYTES_PER_SITE: u64 = 8;
/// The host's copy, and that of a start or a checkpoint.
const HOST_BYTES_PER_SITE: f64 = 6.0;
/// Any device has room for this.
const FEW_BYTES: u64 = 1 << 28;
const ON_THE_CPU: &str = "use `device: cpu`";

/// All that kernels are compiled for. Runs of one shape can go side by side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    pub lattice: Lattice,
    pub stencil: Stencil,
    pub values: Values,
    /// Those whose events are counted.
    pub processes: usize,
    /// `None` where each spin is a processing element.
    pub layout: Option<Layout>,
}

/// A model on a lattice, with the method that runs it on the GPU.
pub struct GpuEngine {
    pub(crate) gpu: &'static Gpu,
    pub(crate) method: GpuMethod,
    pub(crate) shape: Shape,
    pub(crate) model: Arc<dyn LocalModel>,
    pub(crate) table: Table,
    /// What φ is measured against.
    pub(crate) fastest_rate: f64,
    /// That of a spin.
    pub(crate) attempt_rate: f64,
}

fn refusal(cause: impl Into<String>, cure: impl Into<String>) -> SettingError {
    SettingError::new("device", cause.into(), cure.into())
}

fn local_model(problem: Problem<'_>) -> Result<Arc<dyn LocalModel>, SettingError> {
    match problem.properties().local_form() {
        Some(Ok(model)) => Ok(Arc::clone(model)),
        Some(Err(obstacle)) => Err(refusal(format!("a GPU cannot run this model, which has {obstacle}"), ON_THE_CPU)),
        None => Err(refusal("a GPU cannot run this kind of model", ON_THE_CPU)),
    }
}

fn require_a_chessboard(problem: Problem<'_>) -> Result<(), SettingError> {
    let lattice = problem.lattice;
    if problem.properties().ising.is_none() || lattice.dimensions() == 1 {
        let cause = "on a GPU this engine runs only the Ising model, on a periodic square or cubic lattice";
        return Err(refusal(cause, "use `relaxation`, or `device: cpu`"));
    }
    if lattice.sides()[..lattice.dimensions()].iter().any(|side| side % 2 == 1) {
        let cause =
            "on a GPU this engine takes the spins as the two colours of a chessboard, which an odd side does not have";
        return Err(SettingError::new("lattice", cause, "make each side even"));
    }
    Ok(())
}

fn layout(method: GpuMethod, problem: Problem<'_>, stencil: &Stencil) -> Result<Option<Layout>, SettingError> {
    let lattice = problem.lattice;
    let (tiles, domains) = match method {
        GpuMethod::ElementPerSpin => return require_a_chessboard(problem).map(|()| None),
        GpuMethod::Serial => (Tiles::Domains, None),
        GpuMethod::Relaxation { domains, .. } => (Tiles::Domains, domains),
        GpuMethod::Sublattice { domains, .. } => (Tiles::Sublattices, domains),
    };
    if lattice.dimensions() == 3 {
        let cure =
            if problem.properties().ising.is_some() { "use `conservative`, or `device: cpu`" } else { ON_THE_CPU };
        return Err(refusal("on a GPU this engine runs no lattice of three axes", cure));
    }
    if stencil.neighbors() > MOST_NEIGHBORS {
        return Err(refusal(format!("on a GPU a site has at most {MOST_NEIGHBORS} neighbours"), ON_THE_CPU));
    }
    if lattice.cells().iter().any(|&cells| cells > MOST_CELLS) {
        return Err(SettingError::new(
            "lattice",
            format!("on a GPU a side has at most {MOST_CELLS} cells"),
            "use fewer",
        ));
    }
    let layout = Layout::new(lattice, stencil, tiles, domains)?;
    if layout.domains() > MOST_DOMAINS {
        return Err(SettingError::new(
            "engine.domains",
            format!("a GPU runs at most {MOST_DOMAINS} domains"),
            "use fewer",
        ));
    }
    Ok(Some(layout))
}

impl GpuEngine {
    /// The engine for runs that must reach `end_time`, or why they cannot be made on this machine's device.
    pub fn new(method: GpuMethod, problem: Problem<'_>, end_time: f64) -> Result<Self, SettingError> {
        Self::on(Gpu::shared, method, problem, end_time)
    }

    /// A fault of the case is named before the lack of a device.
    pub(crate) fn on(
        gpu: impl FnOnce() -> Result<&'static Gpu, SettingError>,
        method: GpuMethod,
        problem: Problem<'_>,
        end_time: f64,
    ) -> Result<Self, SettingError> {
        let lattice = problem.lattice;
        let properties = problem.properties();
        let model = local_model(problem)?;
        let values = model.values();
        let stencil = Stencil { offsets: model.neighbors(lattice) };
        let layout = layout(method, problem, &stencil)?;
        if matches!(values, Values::Species(species) if usize::from(species) * stencil.offsets.len() > MOST_BINS) {
            return Err(refusal(
                format!("on a GPU the species times the sites of a cell are at most {MOST_BINS}"),
                ON_THE_CPU,
            ));
        }
        let table =
            Table::new(model.as_ref(), &stencil, !lattice.cell().is_closed()).map_err(|TooManySurroundings| {
                let cause = "a site's rates depend on too many different surroundings for a GPU's tables";
                refusal(cause, "let each species' rates depend on fewer others, or use `device: cpu`")
            })?;
        let engine = Self {
            gpu: gpu()?,
            method,
            shape: Shape { lattice, stencil, values, processes: properties.processes.len(), layout },
            model,
            table,
            fastest_rate: properties.fastest_rate,
            attempt_rate: properties.rates.bound(),
        };
        engine.require_a_fine_clock(end_time)?;
        engine.require_room()?;
        Ok(engine)
    }

    fn require_a_fine_clock(&self, end_time: f64) -> Result<(), SettingError> {
        let bound = self.table.bound;
        let longest = LONGEST_CYCLE / bound;
        if self.fixed_cycle().is_some_and(|length| length > longest) {
            let cause = format!("a GPU's clock cannot resolve a rate of {bound:.1e} in so long a cycle");
            let cure = format!("keep φ below {:.1e}", longest * self.fastest_rate);
            return Err(SettingError::new("engine.cycle.phi", cause, cure));
        }
        if end_time > MOST_CYCLES * longest {
            let cause = format!("a GPU's clock cannot resolve a rate of {bound:.1e} up to time {end_time:.1e}");
            return Err(refusal(
                cause,
                format!("end by time {:.1e}, lower the rate, or {ON_THE_CPU}", MOST_CYCLES * longest),
            ));
        }
        Ok(())
    }

    /// No device says how much memory it has, so a large run's is taken on trial.
    fn require_room(&self) -> Result<(), SettingError> {
        if self.device_bytes() <= FEW_BYTES {
            return Ok(());
        }
        let cause = match batch::allocate(self, 1, &self.table.words) {
            _ if self.log_entries() > u32::MAX.into() => "its logs have too many entries".to_owned(),
            Ok(_) => return Ok(()),
            Err(error) => error.to_string(),
        };
        let gibibytes = self.device_bytes() as f64 / f64::from(1 << 30);
        let cause = format!("a run on {} sites needs about {gibibytes:.1} GiB, and {cause}", self.shape.lattice);
        Err(SettingError::new("lattice", cause, "use fewer sites"))
    }

    fn log_entries(&self) -> u64 {
        self.shape.layout.filter(|layout| layout.tiles == Tiles::Domains).map_or(0, Relaxation::log_entries)
    }

    /// About what one run takes on the device.
    pub fn device_bytes(&self) -> u64 {
        let record_bytes = 4 * (16 + self.shape.processes as u64);
        let of_records = self.shape.layout.map_or(0, |layout| u64::from(layout.domains()) * record_bytes);
        DEVICE_BYTES_PER_SITE * u64::from(self.shape.lattice.sites()) + 8 * self.log_entries() + of_records
    }

    /// What it counts over a run.
    pub fn counters(&self) -> &'static [Counter] {
        counters::of(self.method)
    }

    pub(crate) fn cycle_rule(&self) -> Option<CycleRule> {
        match self.method {
            GpuMethod::Relaxation { cycle, .. } => cycle,
            GpuMethod::Sublattice { phi, .. } => Some(CycleRule::Phi(phi)),
            GpuMethod::Serial | GpuMethod::ElementPerSpin => None,
        }
    }

    /// The length of a cycle, if the workflow gives it.
    pub(crate) fn fixed_cycle(&self) -> Option<f64> {
        let Some(CycleRule::Phi(phi)) = self.cycle_rule() else { return None };
        Some(phi / self.fastest_rate)
    }
}

impl Engine for GpuEngine {
    fn domains(&self) -> usize {
        match self.shape.layout {
            _ if self.method == GpuMethod::Serial => 1,
            Some(layout) => layout.domains() as usize,
            None => self.shape.lattice.sites() as usize,
        }
    }

    /// Alone on the device.
    fn run(&self, job: &Job<'_>, link: &mut dyn Transport) -> Result<Outcome, RunError> {
        if link.workers() > 1 {
            return Err(RunError::Failed("a run on a GPU has one worker".to_owned()));
        }
        let link = RefCell::new(link);
        let result = Cell::new(None);
        side_by_side(&[self], &|_, simulate| simulate(job, *link.borrow_mut()), &mut |_, outcome| {
            result.set(Some(outcome))
        })?;
        result.into_inner().expect("every run comes to an end")
    }

    /// That of the host. A software device has its own there too.
    fn memory(&self, job: &Job<'_>, _: f64) -> f64 {
        let of_device = if self.gpu.is_software { self.device_bytes() as f64 } else { 0.0 };
        HOST_BYTES_PER_SITE * f64::from(job.lattice.sites()) + of_device
    }

    fn has_fixed_steps(&self) -> bool {
        self.shape.layout.is_none() || self.fixed_cycle().is_some()
    }
}
