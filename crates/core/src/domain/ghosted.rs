use super::{Attempting, Event};
use crate::base::Archive;
use crate::model::Observe;

/// A domain that keeps its neighbours' ghost layers up to date by telling them its events.
pub trait Ghosted {
    /// The domain, to be measured.
    fn part(&self) -> &dyn Observe;

    /// Appends its own events since the last call that changed a watched site, in order, and makes them final.
    fn take_reports(&mut self, reports: &mut Vec<Event>);

    /// Takes another domain's event as if it happened at its own present time.
    fn take_event(&mut self, event: Event);

    /// Saves or loads its state, just after its reports are taken.
    fn persist_state(&mut self, archive: &mut Archive);
}

impl Ghosted for Box<dyn Attempting> {
    fn part(&self) -> &dyn Observe {
        self.as_ref()
    }

    #[inline]
    fn take_reports(&mut self, reports: &mut Vec<Event>) {
        let ours = self.reports();
        if !ours.is_empty() {
            reports.extend_from_slice(ours);
            self.commit();
        }
    }

    #[inline]
    fn take_event(&mut self, event: Event) {
        self.overwrite(&[event]);
    }

    fn persist_state(&mut self, archive: &mut Archive) {
        self.persist(archive);
    }
}
