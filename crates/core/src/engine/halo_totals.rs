use parkmc_settings::Label;

use super::{Counter, Outcome};

/// Sums over the cycles of an engine whose domains simulate a halo.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct HaloTotals {
    /// The cycles.
    pub cycles: u64,
    /// Those that a disagreement cut short.
    pub cuts: u64,
    /// The events that stood in halos.
    pub halo_events: u64,
    /// The sum of the halo's widths.
    pub halo_widths: u64,
}

impl HaloTotals {
    /// The halo's mean width.
    pub const HALO_WIDTH: Counter = Counter::new("halo_width", Label::words("halo width"));
    /// The events that stood in halos, per committed event.
    pub const HALO_WORK: Counter = Counter::new("halo_work", Label::words("halo work"));
    /// The share of the cycles that were cut short.
    pub const CUTS_PER_CYCLE: Counter = Counter::new("cuts_per_cycle", Label::words("cuts per cycle"));

    /// Adds those three counters to the outcome of a run on `domains`, with the cycles and their events.
    pub fn count_into(&self, outcome: &mut Outcome, domains: usize) {
        let events = outcome.events as f64;
        let cycles = self.cycles as f64;
        outcome.count(Counter::CYCLES, cycles);
        outcome.count(Counter::EVENTS_PER_CYCLE, events / cycles / domains as f64);
        outcome.count(Self::HALO_WIDTH, self.halo_widths as f64 / cycles);
        outcome.count(Self::HALO_WORK, self.halo_events as f64 / events);
        outcome.count(Self::CUTS_PER_CYCLE, self.cuts as f64 / cycles);
    }
}
