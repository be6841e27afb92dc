//! What each method counts over a run.

use parkmc_core::engine::{Better, Counter, GpuMethod, Outcome};
use parkmc_core::settings::Label;

use crate::batch::Course;

const ROUNDS_PER_CYCLE: Counter =
    Counter::new("rounds_per_cycle", Label::words("rounds per cycle")).in_table("rounds").watched(Better::Lower);
/// How often a domain simulates a cycle.
const PASSES_PER_CYCLE: Counter = Counter::new("passes_per_cycle", Label::words("passes per domain and cycle"))
    .in_table("passes")
    .watched(Better::Lower);

pub fn of(method: GpuMethod) -> &'static [Counter] {
    match method {
        GpuMethod::Serial => &[Counter::CYCLES],
        GpuMethod::Relaxation { .. } => {
            &[Counter::CYCLES, Counter::EVENTS_PER_CYCLE, ROUNDS_PER_CYCLE, PASSES_PER_CYCLE]
        }
        GpuMethod::Sublattice { .. } => &[Counter::CYCLES, Counter::EVENTS_PER_CYCLE],
        GpuMethod::ElementPerSpin => &[Counter::CYCLES, Counter::ATTEMPTS],
    }
}

pub fn count(method: GpuMethod, course: Course, domains: usize, outcome: &mut Outcome) {
    let cycles = course.cycles as f64;
    let per_domain_and_cycle = |count: u64| count as f64 / (cycles * domains as f64);
    outcome.count(Counter::CYCLES, cycles);
    match method {
        GpuMethod::Serial => {}
        GpuMethod::Relaxation { .. } => {
            outcome.count(Counter::EVENTS_PER_CYCLE, per_domain_and_cycle(course.events));
            outcome.count(ROUNDS_PER_CYCLE, course.rounds as f64 / cycles);
            outcome.count(PASSES_PER_CYCLE, per_domain_and_cycle(course.passes));
        }
        GpuMethod::Sublattice { .. } => outcome.count(Counter::EVENTS_PER_CYCLE, per_domain_and_cycle(course.events)),
        GpuMethod::ElementPerSpin => outcome.count(Counter::ATTEMPTS, course.attempts as f64),
    }
}
