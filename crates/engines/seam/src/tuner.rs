//! Choosing the cycle length T and the halo, from three losses that are counted in event times.
//!
//! The *overhead* of having cycles falls as T grows. The *waste* beyond cuts rises steeply once errors have time to
//! cross the halo. The *band* costs in proportion to the halo. T is steered to where the waste is a fixed share of the
//! overhead, and the halo to where the band costs about twice the other two.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use parkmc_core::base::Archive;
use parkmc_core::engine::cost::CostProfile;
use parkmc_core::engine::cycle::CycleRule;
use parkmc_core::model::ModelProperties;

use crate::{HaloRange, Seam};

/// What one cycle came to, summed over all domains.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct CycleSums {
    /// Events and rejected attempts, whether or not they stand.
    pub firings: u64,
    pub clocks_drawn: u64,
    /// The events that stand, on owned sites and in halos.
    pub events: u64,
    pub halo_events: u64,
    pub undone: u64,
    /// Over the workers, if a clock may be read: the time spent simulating, and the whole time.
    pub busy_nanoseconds: u64,
    pub nanoseconds: u64,
}

/// Why a cycle ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CycleEnd {
    Planned,
    Cut,
    SampleTime,
}

/// A long cycle's undo log crowds the lattice out of the cache. So T grows no further once a domain has this many
/// events in a cycle, and they outweigh the cycle's fixed work by this factor.
const AMPLE_EVENTS: f64 = 4000.0;
const AMPLE_OVER_FIXED_WORK: f64 = 25.0;
/// A domain stops at this many events, whatever T is; a small one sooner, since its log would outweigh its lattice.
const MOST_EVENTS: f64 = 64_000.0;
const MOST_EVENTS_PER_SITE: f64 = 16.0;
/// The limit leaves this much room above the events that T aims at.
const HEADROOM: f64 = 2.0;

/// In the time of an event from tables: drawing a clock, an event in the band beyond one in the interior, and a cycle's own work.
const CLOCK_COST: f64 = 0.15;
const BAND_PREMIUM: f64 = 1.5;
const CYCLE_COST: f64 = 60.0;

/// The waste goes about with T⁴ and the overhead with 1/T, so their sum is least at this ratio.
const WASTE_OVER_OVERHEAD: f64 = 0.25;
/// About the share of its cycle's cost that a cut wastes.
const WASTE_OF_A_CUT: f64 = 0.5;
const MOST_CUT_SHARE: f64 = 0.5;
/// How much ln T drops at a cut.
const DROP: f64 = 0.15;
/// Until the first cut, ln T rises this much more in each cycle. Each cut leaves this share of the step, and it grows
/// back by so much in the cycles that should pass between two cuts.
const FIRST_SEARCH_STEP: f64 = 0.7;
const SEARCH_LEFT_BY_A_CUT: f64 = 0.1;
const SEARCH_RECOVERY: f64 = 0.01;
const FIRST_PHI: f64 = 0.1;
/// Under `{events: n}`, the share of its miss that T is corrected by in a cycle.
const GAIN: f64 = 0.25;

/// A change of the halo visits whole layers of sites, which costs a few events each. So it is reconsidered only after
/// some cycles and so many events for each site of a layer: soon at first, and then ever more seldom.
const CYCLES_PER_REVIEW: f64 = 12.0;
const FIRST_REVIEW_EVENTS: f64 = 4.0;
const LAST_REVIEW_EVENTS: f64 = 256.0;
/// It then changes by a factor within these, unless that would gain next to nothing.
const SETTLED_HALO_FACTORS: Range<f64> = 0.88..1.14;
const LEAST_HALO_FACTOR: f64 = 0.7;
const MOST_HALO_FACTOR: f64 = 1.5;

/// The events after which a domain cuts its cycle short. That bounds the undo log, and the work that a cut can waste.
pub fn most_events(engine: &Seam) -> usize {
    let for_the_sites = MOST_EVENTS_PER_SITE * f64::from(engine.decomposition.block(0).sites());
    let asked_for = if let CycleRule::Events(target) = engine.cycle { HEADROOM * target } else { 0.0 };
    MOST_EVENTS.min(for_the_sites).max(asked_for) as usize
}

/// The losses of the mean domain since the halo was last reviewed.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
struct Losses {
    cycles: f64,
    events: f64,
    band: f64,
    /// The overhead and the waste that a wider halo would lessen.
    avoidable: f64,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct State {
    length: f64,
    /// What ln T gains in a cycle beyond its steady growth, while it has yet to meet its limit.
    search_step: f64,
    losses: Losses,
    /// The events for each site of a layer before the next review.
    review_events: f64,
    halo: u64,
}

pub struct Tuner {
    rule: CycleRule,
    domains: f64,
    range: HaloRange,
    most_events: f64,
    /// The sites in one layer of a domain's boundary.
    layer_sites: f64,
    /// What a cycle's messages and its own work cost.
    fixed_cost: f64,
    relative_event_cost: f64,
    state: State,
}

impl Tuner {
    pub fn new(engine: &Seam, properties: &ModelProperties, costs: CostProfile) -> Self {
        let domains = engine.decomposition.domains();
        let messages = 2.0 * (costs.of_exchange(domains, 0) + costs.of_reduction(domains));
        let phi = if let CycleRule::Phi(phi) = engine.cycle { phi } else { FIRST_PHI };
        Self {
            rule: engine.cycle,
            domains: domains as f64,
            range: engine.halo,
            most_events: most_events(engine) as f64,
            layer_sites: engine.decomposition.edge_share(1) * f64::from(engine.decomposition.block(0).sites()),
            fixed_cost: CYCLE_COST / properties.relative_event_cost + messages / costs.event,
            relative_event_cost: properties.relative_event_cost,
            state: State {
                length: phi / properties.fastest_rate,
                search_step: FIRST_SEARCH_STEP,
                losses: Losses::default(),
                review_events: FIRST_REVIEW_EVENTS,
                halo: (2 * engine.halo.thinnest).min(engine.halo.widest).into(),
            },
        }
    }

    pub fn length(&self) -> f64 {
        self.state.length
    }

    pub fn halo(&self) -> u32 {
        self.state.halo as u32
    }

    /// Learns from a cycle that went through these `times`.
    pub fn learn(&mut self, sums: &CycleSums, times: Range<f64>, end: CycleEnd) {
        let duration = times.end - times.start;
        // A cycle that a sample time has shortened says little about T.
        if end == CycleEnd::SampleTime {
            return;
        }
        let per_domain = |count: u64| count as f64 / self.domains;
        let events = per_domain(sums.events);
        let redrawing = CLOCK_COST / self.relative_event_cost * per_domain(sums.clocks_drawn);
        let fixed_work = self.fixed_cost + redrawing;
        let overhead = self.overhead(sums) + redrawing;
        // What lies beyond a cut is done and undone.
        let waste = 2.0 * per_domain(sums.undone);
        // For each event in the halo there is one in the own half of the band.
        let band = redrawing + (1.0 + 2.0 * BAND_PREMIUM / self.relative_event_cost) * per_domain(sums.halo_events);
        let length_for = |target: f64| if events > 0.0 { target * duration / events } else { f64::MAX };
        let ample_events = AMPLE_EVENTS.max(AMPLE_OVER_FIXED_WORK * fixed_work).min(self.most_events / HEADROOM);
        let ample_length = length_for(ample_events);

        let old = self.state.length;
        self.state.length = match self.rule {
            CycleRule::Phi(_) => old,
            CycleRule::Events(target) => {
                let wanted = length_for(target).clamp(0.5 * old, 4.0 * old);
                old + GAIN * (wanted - old)
            }
            _ => {
                let factor = libm::exp(self.change_of_length(events, overhead, end));
                let longest = ample_length.max(0.5 * old);
                (old * factor).min(longest)
            }
        };
        // A burst of cuts must not bring T to zero, from which it could not grow.
        self.state.length = self.state.length.max(times.end * f64::EPSILON);
        // A wider halo lessens the overhead only if T is free to grow.
        let can_lengthen = self.is_steered_by_cost() && self.state.length < 0.9 * ample_length;
        let losses = &mut self.state.losses;
        losses.cycles += 1.0;
        losses.events += events;
        losses.band += band;
        losses.avoidable += if can_lengthen { overhead + waste } else { waste / WASTE_OVER_OVERHEAD };
        if losses.cycles >= CYCLES_PER_REVIEW && losses.events >= self.state.review_events * self.layer_sites {
            self.review_halo();
        }
    }

    fn is_steered_by_cost(&self) -> bool {
        matches!(self.rule, CycleRule::ModelledFeedback | CycleRule::MeasuredFeedback)
    }

    /// What the mean domain lost to messages and to waiting for the busiest.
    fn overhead(&self, sums: &CycleSums) -> f64 {
        let firings = sums.firings as f64 / self.domains;
        if self.rule == CycleRule::MeasuredFeedback && sums.firings > 0 {
            let idle = sums.nanoseconds.saturating_sub(sums.busy_nanoseconds);
            return firings * idle as f64 / sums.busy_nanoseconds.max(1) as f64;
        }
        // The largest of N Poisson counts exceeds their mean by about this. A lasting imbalance is left out, since no T
        // would lessen it.
        self.fixed_cost + (2.0 * libm::log(self.domains) * firings).sqrt()
    }

    /// The step of ln T. Drops at cuts and gains between them cancel when the waste is the share that it should be.
    fn change_of_length(&mut self, events: f64, overhead: f64, end: CycleEnd) -> f64 {
        if end == CycleEnd::Cut {
            let drop = DROP + self.state.search_step;
            self.state.search_step *= SEARCH_LEFT_BY_A_CUT;
            return -drop;
        }
        let cut_share = (WASTE_OVER_OVERHEAD * overhead / (WASTE_OF_A_CUT * events.max(1.0))).min(MOST_CUT_SHARE);
        // A long quiet spell means that the limit has moved away.
        self.state.search_step = (self.state.search_step + SEARCH_RECOVERY * cut_share).min(FIRST_SEARCH_STEP);
        DROP * cut_share / (1.0 - cut_share) + self.state.search_step
    }

    fn review_halo(&mut self) {
        let Losses { band, avoidable, .. } = std::mem::take(&mut self.state.losses);
        self.state.review_events = (2.0 * self.state.review_events).min(LAST_REVIEW_EVENTS);
        let old = f64::from(self.halo());
        // The band's cost goes with the halo, and the other losses about with its inverse square.
        let factor = libm::cbrt(2.0 * avoidable / band.max(1.0)).clamp(LEAST_HALO_FACTOR, MOST_HALO_FACTOR);
        if SETTLED_HALO_FACTORS.contains(&factor) {
            return;
        }
        let halo = ((old * factor).round() as u32).clamp(self.range.thinnest, self.range.widest);
        self.state.halo = halo.into();
        if self.is_steered_by_cost() {
            // Errors diffuse, so the time that they take goes with the square of the distance.
            let ratio = f64::from(halo) / old;
            self.state.length *= ratio * ratio;
        }
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.state);
    }
}
