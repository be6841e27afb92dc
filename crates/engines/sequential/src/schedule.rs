//! Which of its turns a worker runs between which exchanges, so that the result is that of the one-by-one order.

use parkmc_core::comm::Transport;
use parkmc_core::lattice::Decomposition;

/// One worker's turns between two exchanges, by domain and in the sweep's order.
#[derive(Clone, Debug, Default)]
pub struct Round {
    /// Those that another worker must hear of, and those that they wait for. They run before the worker sends.
    pub awaited: Vec<usize>,
    /// The rest, which fill the wait for the other workers.
    pub others: Vec<usize>,
}

pub struct Scheduler {
    worker: usize,
    /// By domain.
    carriers: Vec<usize>,
    /// By domain: whether it is ours and another worker has a neighbour of it, if only at a corner.
    borders_another_worker: Vec<bool>,
}

impl Scheduler {
    pub fn new(layout: &Decomposition, reach: u32, link: &dyn Transport) -> Self {
        let worker = link.worker();
        let carriers: Vec<usize> = (0..layout.domains()).map(|domain| layout.carrier(domain, link.workers())).collect();
        let borders_another_worker = |domain: usize| {
            carriers[domain] == worker && layout.neighbors(domain, reach).iter().any(|&other| carriers[other] != worker)
        };
        Self { worker, borders_another_worker: (0..layout.domains()).map(borders_another_worker).collect(), carriers }
    }

    /// This worker's rounds for the domains in `order`. Every worker has as many.
    pub fn rounds(&self, order: &[usize], neighbors: &[Vec<usize>]) -> Vec<Round> {
        // A turn waits for an exchange only where an earlier neighbour is on another worker.
        let mut round_of: Vec<Option<usize>> = vec![None; self.carriers.len()];
        for &domain in order {
            let is_elsewhere = |neighbor: usize| self.carriers[neighbor] != self.carriers[domain];
            let after = |&neighbor: &usize| Some(round_of[neighbor]? + usize::from(is_elsewhere(neighbor)));
            round_of[domain] = Some(neighbors[domain].iter().filter_map(after).max().unwrap_or(0));
        }
        let ours = || order.iter().copied().filter(|&domain| self.carriers[domain] == self.worker);
        // Going backwards, only later turns are marked yet.
        let mut is_awaited = vec![false; self.carriers.len()];
        for domain in ours().rev() {
            let holds_up = |&neighbor: &usize| is_awaited[neighbor] && round_of[neighbor] == round_of[domain];
            is_awaited[domain] = self.borders_another_worker[domain] || neighbors[domain].iter().any(holds_up);
        }
        let mut rounds = vec![Round::default(); round_of.iter().flatten().max().map_or(0, |last| last + 1)];
        for domain in ours() {
            let round = &mut rounds[round_of[domain].expect("it is in the order")];
            if is_awaited[domain] { round.awaited.push(domain) } else { round.others.push(domain) }
        }
        rounds
    }
}
