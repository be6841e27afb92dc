//! Watching a run, event by event. A run that nobody watches has an inner loop of its own, and pays nothing for this.

/// Is told what happens on a [`Trajectory`](super::Trajectory::advance_observed). It cannot change that.
pub trait Observer {
    /// An event has happened. A null move is none.
    fn event(&mut self, event: &ObservedEvent<'_>);

    /// Whether it should be told the [`rates`](Self::rates), which about doubles the time of an event.
    fn wants_rates(&self) -> bool {
        false
    }

    /// Each step has these total rates from a time on: the start of the stretch, or that of the last event. It is not
    /// called under a ramp, where they change all the time.
    fn rates(&mut self, _since: f64, _by_step: &[StepRates]) {}
}

/// One event.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ObservedEvent<'a> {
    /// When it happened.
    pub time: f64,
    /// Its place among the model's [steps](crate::model::Mechanism::steps).
    pub step: usize,
    /// Whether it is the step's reverse process.
    pub is_reverse: bool,
    /// The sites that it wrote, from the one where it started.
    pub changes: &'a [SiteChange],
}

/// What an event did to a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SiteChange {
    /// Its number in the global order.
    pub site: u32,
    /// What it held.
    pub before: u16,
    /// What it holds now.
    pub after: u16,
}

/// A step's events per unit time on the whole lattice.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StepRates {
    /// Those of its forward process.
    pub forward: f64,
    /// Those of its reverse, if that is another process.
    pub reverse: f64,
}
