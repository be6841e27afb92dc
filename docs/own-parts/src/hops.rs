//! An observer: it is told of each event of a run, and counts the hops of one species.

use parkmc::domain::{ObservedEvent, Observer};

pub struct Hops {
    /// Its place in the model's `species`.
    pub species: u16,
    pub count: u64,
}

impl Observer for Hops {
    fn event(&mut self, event: &ObservedEvent<'_>) {
        let has_left = event.changes.iter().any(|change| change.before == self.species && change.after != self.species);
        let has_arrived =
            event.changes.iter().any(|change| change.before != self.species && change.after == self.species);
        self.count += u64::from(has_left && has_arrived);
    }
}
