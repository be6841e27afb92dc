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
        let round_of = self.round_of_each_turn(order, neighbors);
        let ours = || order.iter().copied().filter(|&domain| self.carriers[domain] == self.worker);

        // Going backwards, only later turns are marked yet.
        let mut is_awaited = vec![false; self.carriers.len()];
        for domain in ours().rev() {
            let holds_up = |&neighbor: &usize| is_awaited[neighbor] && round_of[neighbor] == round_of[domain];
            is_awaited[domain] = self.borders_another_worker[domain] || neighbors[domain].iter().any(holds_up);
        }

        let count = round_of.iter().flatten().max().map_or(0, |last| last + 1);
        let mut rounds = vec![Round::default(); count];
        for domain in ours() {
            let round = &mut rounds[round_of[domain].expect("it is in the order")];
            if is_awaited[domain] {
                round.awaited.push(domain);
            } else {
                round.others.push(domain);
            }
        }
        rounds
    }

    /// By domain: the earliest round in which it can take its turn, if it is in the order.
    fn round_of_each_turn(&self, order: &[usize], neighbors: &[Vec<usize>]) -> Vec<Option<usize>> {
        let mut round_of: Vec<Option<usize>> = vec![None; self.carriers.len()];
        for &domain in order {
            let mut round = 0;
            for &neighbor in &neighbors[domain] {
                let Some(neighbors_round) = round_of[neighbor] else { continue };
                // A turn waits for an exchange only where an earlier neighbour is on another worker.
                let is_elsewhere = self.carriers[neighbor] != self.carriers[domain];
                round = round.max(neighbors_round + usize::from(is_elsewhere));
            }
            round_of[domain] = Some(round);
        }
        round_of
    }
}
