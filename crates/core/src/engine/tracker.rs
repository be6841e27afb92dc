use crate::base::RunError;
use crate::comm::{NeighborExchange, Transport};
use crate::engine::cost::CriticalPath;
use crate::lattice::Decomposition;

/// The critical path of domains that wait for their neighbours only: for each, the longest chain of work and waits
/// that leads to its present state.
#[derive(Debug)]
pub struct CriticalPathTracker {
    /// For each carried domain.
    pub paths: Vec<CriticalPath>,
    neighbors: Vec<Vec<usize>>,
    exchange: NeighborExchange<CriticalPath>,
}

impl CriticalPathTracker {
    /// The critical paths of `link`'s worker, for domains that hear from those within `distance`.
    pub fn new(decomposition: Decomposition, distance: u32, link: &dyn Transport) -> Self {
        let exchange = NeighborExchange::new(decomposition, distance, link);
        let neighbors = exchange.carried().map(|domain| decomposition.neighbors(domain, distance)).collect();
        Self { paths: vec![CriticalPath::default(); exchange.carried().len()], neighbors, exchange }
    }

    /// Makes each domain wait for its slowest neighbour. `send` may send the messages that the wait is for, so that
    /// they travel with the paths; the caller receives them afterwards.
    pub fn wait(
        &mut self,
        link: &mut dyn Transport,
        send: impl FnOnce(&mut dyn Transport) -> Result<(), RunError>,
    ) -> Result<(), RunError> {
        for (path, neighbors) in self.paths.iter().zip(&self.neighbors) {
            for &neighbor in neighbors {
                self.exchange.send(neighbor, *path);
            }
        }
        self.exchange.dispatch(link)?;
        send(link)?;
        self.exchange.collect(link)?;
        for (path, inbox) in self.paths.iter_mut().zip(self.exchange.inboxes()) {
            *path = inbox.drain(..).fold(*path, CriticalPath::max);
        }
        Ok(())
    }

    /// Makes every domain wait for the slowest of all, and returns its path.
    pub fn meet(&mut self, link: &mut dyn Transport) -> Result<CriticalPath, RunError> {
        let longest = CriticalPath::longest(self.paths.iter().copied()).over_all_workers(link)?;
        self.paths.fill(longest);
        Ok(longest)
    }
}
