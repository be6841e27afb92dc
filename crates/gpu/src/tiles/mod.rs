//! Lattices in tiles of up to 1024 sites. A *team* of threads runs a tile, rejection-free, on a keyed clock for each site.
//!
//! Clocks are drawn afresh at the start of each cycle, which changes nothing in law, since waits have no memory.

mod control;
mod layout;
mod relaxation;
mod sublattice;

use bytemuck::{Pod, Zeroable};
use parkmc_core::base::RunError;
use parkmc_core::model::local::Values;

use crate::buffer::Buffer;
use crate::draws::{Draws, Plan};
use crate::engine::Shape;
use crate::kernel::{Access, Kernel, Shader, dispatch};
use crate::lattices::OnDevice;
use crate::stencil::Step;
use crate::table::{Symbols, Table};
pub use layout::{Layout, Tiles};
pub use relaxation::Relaxation;
pub use sublattice::Sublattice;

const TICK_BITS: i32 = 31;
/// The most mean waits at the bound on the rates in one cycle. Each then lasts 2¹⁴ ticks at least, so that two events
/// seldom fall on one tick, where they go in the order of their sites.
pub const LONGEST_CYCLE: f64 = 65536.0;
/// A pass's [load](Summary::load) where it halts.
const FULL_LOAD: u32 = 1024;
const SURVEY_THREADS: u32 = 64;

/// What a domain's passes have done in a cycle, or all those of a run. `records.wgsl` has the same order.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
struct Summary {
    /// For a domain, whether it is settled.
    settled: u32,
    events: u32,
    passes: u32,
    faults: u32,
    // Of these a run has the greatest.
    /// The last in which it made a pass.
    round: u32,
    /// How near it came to the most events of a pass, or to filling a log.
    load: u32,
    inverted_end: u32,
}

const SUMMARY_WORDS: usize = size_of::<Summary>() / size_of::<u32>();

/// One run's cycle so far.
struct Report<'a> {
    summary: Summary,
    by_process: &'a [u32],
}

/// What both methods keep on the device.
struct Teams {
    layout: Layout,
    draws: Draws,
    /// By run and domain, and by run: a summary, and the events of each process.
    records: Buffer<u32>,
    reports: Buffer<u32>,
    record_words: usize,
    survey: Kernel,
    /// It knows the records and the plans.
    with_plans: Shader,
    /// All of a team's, but for a method's own part.
    shader: Shader,
}

/// After so many events a pass halts. That bounds the time of a dispatch, and keeps it within the rounds of loops that
/// lavapipe allows. It decides where cycles end, so it must be the same on all devices.
fn most_events(shape: &Shape, layout: Layout) -> u32 {
    let neighbors = shape.stencil.neighbors();
    let among_others = if neighbors <= 6 { 768 } else { 2304 / neighbors as u32 };
    // The host's work for each cycle counts where there are thousands of small runs. Choosing among many processes is a long loop.
    if layout.is_a_lone_domain() && shape.processes <= 16 { 3 * among_others } else { among_others }
}

impl Teams {
    fn new(lattices: &OnDevice, shape: &Shape, layout: Layout, tables: &[u32]) -> Result<Self, RunError> {
        let OnDevice { gpu, runs, .. } = *lattices;
        let record_words = SUMMARY_WORDS + shape.processes;
        let domains = u64::from(runs) * u64::from(layout.domains());
        let records = Buffer::new(gpu, domains * record_words as u64)?;
        let reports = Buffer::new(gpu, u64::from(runs) * record_words as u64)?;
        let with_records = lattices
            .shader()
            .constant("TILES", layout.counts)
            .constant("DOMAINS", layout.domains())
            .constant("RECORD_WORDS", record_words as u32)
            .array("records", &records, Access::Write)
            .code(include_str!("records.wgsl"));
        let survey = with_records
            .clone()
            .constant("THREADS", SURVEY_THREADS)
            .array("reports", &reports, Access::Atomic)
            .code(include_str!("survey.wgsl"))
            .kernel(domains.div_ceil(SURVEY_THREADS.into()) as u32)?;

        let draws = Draws::new(gpu, runs as usize)?;
        let symbols = Symbols::of(shape.values);
        let affected = shape.stencil.affected();
        let table = Buffer::holding(gpu, tables)?;
        let neighbors = shape.stencil.neighbors();
        let with_plans = draws.add_to(with_records);
        let shader = with_plans
            .clone()
            .constant("TEAM", gpu.team)
            .constant("LARGEST", layout.largest().map(|cells| cells as i32))
            .constant("HALO", layout.halo().map(|cells| cells as i32))
            .constant("WRAPS", [layout.wraps(0), layout.wraps(1)])
            .constant("HAS_HEIGHTS", shape.values == Values::Heights)
            .constant("OWN_SYMBOLS", u32::from(symbols.of_itself))
            .constant("VALUE_BITS", symbols.value_bits)
            .constant("OUTSIDE", u32::from(symbols.outside()))
            .constant("NEIGHBORS", neighbors as u32)
            .constant("MOST_EVENTS", most_events(shape, layout))
            .constant("FULL_LOAD", FULL_LOAD)
            .constant("AFFECTED", affected[0].len() as u32)
            .constant("FIRST_NODE", Table::FIRST_NODE as u32)
            .constant("FIRST_NODE_WORDS", symbols.first_node_words(neighbors) as u32)
            .array("steps", &Buffer::holding(gpu, &affected.concat())?, Access::Read)
            .array("table", &table, Access::Read)
            .array("entries", &table.as_fours(), Access::Read)
            .code(&walk(&affected[0][..=neighbors], symbols))
            .code(include_str!("sites.wgsl"))
            .code(include_str!("clocks.wgsl"))
            .code(include_str!("tile.wgsl"));
        Ok(Self { layout, draws, records, reports, record_words, survey, with_plans, shader })
    }

    /// The first commands of a cycle.
    fn begin(&self, lattices: &OnDevice, plans: &[Plan]) -> wgpu::CommandEncoder {
        self.draws.plans.write(plans);
        let mut commands = lattices.gpu.encoder();
        self.records.clear(&mut commands);
        commands
    }

    /// The words of all reports, after some commands.
    fn survey_after(&self, mut commands: wgpu::CommandEncoder) -> Result<Vec<u32>, RunError> {
        self.reports.clear(&mut commands);
        dispatch(&mut commands, [&self.survey]);
        let words = self.reports.read_after(commands)?;
        if self.reports_in(&words).any(|report| report.summary.faults > 0) {
            let cause = "a tile was not run whole: the GPU's driver cut its loops short or split its team, or too many \
                         events fell on one tick";
            return Err(RunError::Failed(cause.to_owned()));
        }
        Ok(words)
    }

    fn reports_in<'a>(&self, words: &'a [u32]) -> impl Iterator<Item = Report<'a>> + use<'a> {
        words.chunks(self.record_words).map(|record| {
            let (summary, by_process) = record.split_at(SUMMARY_WORDS);
            Report { summary: *bytemuck::from_bytes(bytemuck::cast_slice(summary)), by_process }
        })
    }

    fn are_all_settled(&self, plans: &[Plan], words: &[u32]) -> bool {
        let is_settled =
            |(plan, report): (&Plan, Report<'_>)| plan.end == 0 || report.summary.settled == self.layout.domains();
        plans.iter().zip(self.reports_in(words)).all(is_settled)
    }
}

/// The walk through a model's table, written out, so that the steps of a cell with one site are constants.
fn walk(steps_of_first_site: &[Step], symbols: Symbols) -> String {
    let slots: Vec<usize> = (1..steps_of_first_site.len()).collect();
    let mut body = String::from("    var node = first_node(site, own);\n");
    for slots_of_step in slots.chunks(symbols.neighbors_per_step(slots.len())) {
        let mut seen = String::from("0u");
        for &slot in slots_of_step {
            let [x, y, _, site] = steps_of_first_site[slot];
            let step = format!("step_of(site, {slot}u, vec4i({x}, {y}, 0, {site}))");
            seen = format!("({seen}) * {}u + seen_from(site, own, {step})", symbols.of_a_neighbor);
        }
        body += &format!("    node = table_at(plan.table + node + {seen});\n");
    }
    format!("fn class_of(site: vec3i, own: u32) -> u32 {{\n{body}    return node;\n}}\n")
}
