//! The counters of a run, as estimated from its replays.

use bytemuck::{Pod, Zeroable};
use parkmc_core::engine::cost::CriticalPath;
use parkmc_core::engine::{Better, Counter, Outcome};
use parkmc_core::settings::Label;

const ROLLBACKS: Counter = Counter::new("rollbacks", Label::words("rollbacks (modelled)")).modelled();
const ROLLBACK_DEPTH: Counter = Counter::new("rollback_depth", Label::words("events undone per rollback (modelled)"))
    .modelled()
    .in_table("rollback depth");
const MESSAGES: Counter = Counter::new("messages", Label::words("messages (modelled)")).modelled();
const ANTI_MESSAGES: Counter = Counter::new("anti_messages", Label::words("anti-messages (modelled)")).modelled();
const COMMITTED_SHARE: Counter = Counter::new("committed_share", Label::words("share of events committed (modelled)"))
    .modelled()
    .in_table("committed")
    .watched(Better::Higher);
const GVT_ROUNDS: Counter = Counter::new("gvt_rounds", Label::words("rounds of the GVT (modelled)")).modelled();
const LONGEST_LOG: Counter =
    Counter::new("longest_log", Label::words("most events in a domain's log (modelled)")).modelled();

pub const ALL: &[Counter] = &[
    ROLLBACKS,
    ROLLBACK_DEPTH,
    MESSAGES,
    ANTI_MESSAGES,
    COMMITTED_SHARE,
    GVT_ROUNDS,
    LONGEST_LOG,
    Counter::EFFICIENCY_IDEAL,
    Counter::EFFICIENCY_MODELLED,
];

/// What one domain has done.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// Own firings that were rolled back.
    pub undone: u64,
    pub rollbacks: u64,
    pub messages: u64,
    pub anti_messages: u64,
    /// The most events that it has held beyond the GVT.
    pub longest_log: u64,
}

/// What all domains did in a part of the run.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Totals {
    /// Firings that turned out final.
    pub committed: f64,
    pub undone: f64,
    pub rollbacks: f64,
    pub messages: f64,
    pub anti_messages: f64,
    pub gvt_rounds: f64,
    pub path: CriticalPath,
}

/// The result of one replay.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Sample {
    pub totals: Totals,
    pub longest_log: u64,
}

/// Each replay stands for the part of the run from its start to the next replay, in proportion to the firings.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Estimate {
    /// Up to the start of the latest replay.
    earlier: Totals,
    latest: Totals,
    /// What the run has committed since then.
    firings_since: u64,
    longest_log: u64,
}

impl Estimate {
    pub fn note_committed(&mut self, firings: u64) {
        self.firings_since += firings;
    }

    /// A replay in which nothing happened says nothing, and the one before it goes on standing for the run.
    pub fn take(&mut self, sample: Sample) {
        if sample.totals.committed == 0.0 {
            return;
        }
        if self.latest.committed > 0.0 {
            self.earlier = self.whole_run();
            self.firings_since = 0;
        }
        self.latest = sample.totals;
        self.longest_log = self.longest_log.max(sample.longest_log);
    }

    fn whole_run(&self) -> Totals {
        let mut whole = self.earlier;
        let sums: &mut [f64] = bytemuck::cast_slice_mut(std::slice::from_mut(&mut whole));
        let latest: &[f64] = bytemuck::cast_slice(std::slice::from_ref(&self.latest));
        for (sum, count) in sums.iter_mut().zip(latest) {
            *sum += self.firings_since as f64 * (count / self.latest.committed);
        }
        whole
    }

    pub fn count_into(&self, outcome: &mut Outcome, domains: usize) {
        if self.latest.committed == 0.0 {
            return;
        }
        let whole = self.whole_run();
        outcome.count(ROLLBACKS, whole.rollbacks.round());
        outcome.count(ROLLBACK_DEPTH, whole.undone / whole.rollbacks);
        outcome.count(MESSAGES, whole.messages.round());
        outcome.count(ANTI_MESSAGES, whole.anti_messages.round());
        outcome.count(COMMITTED_SHARE, whole.committed / (whole.committed + whole.undone));
        outcome.count(GVT_ROUNDS, whole.gvt_rounds.round());
        outcome.count(LONGEST_LOG, self.longest_log as f64);
        outcome.counters.extend(whole.path.efficiencies(outcome.events, domains));
    }
}
