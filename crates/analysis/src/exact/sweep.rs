use super::SmallIsing;

/// The exact law of one sweep of the `sequential` engine on a small Ising lattice.
#[derive(Clone, Debug)]
pub struct Sweep<'a> {
    model: &'a SmallIsing,
    /// Each domain's sites.
    domains: Vec<Vec<usize>>,
    steps: u32,
    /// By state and site: the chance that an attempt there flips it.
    chances: Vec<f64>,
}

impl<'a> Sweep<'a> {
    /// The most domains that it handles: it keeps a distribution for each subset of them.
    pub const MOST_DOMAINS: usize = 8;

    /// A sweep of `steps` attempts in each of `counts` equal domains along the model's `sides`.
    pub fn new(model: &'a SmallIsing, sides: &[usize], counts: &[usize], steps: u32) -> Self {
        let sites = model.sites();
        let mut domains = vec![Vec::new(); counts.iter().product()];
        for site in 0..sites {
            let along = |axis: usize| {
                site / sides[axis + 1..].iter().product::<usize>() % sides[axis] / (sides[axis] / counts[axis])
            };
            domains[(0..sides.len()).fold(0, |domain, axis| domain * counts[axis] + along(axis))].push(site);
        }
        let chances = (0..sites << sites).map(|entry| model.rate(entry / sites, entry % sites)).collect();
        Self { model, domains, steps, chances }
    }

    /// The time by which a sweep advances the clock.
    pub fn duration(&self) -> f64 {
        self.domains.len() as f64 * f64::from(self.steps) / self.model.sites() as f64
    }

    /// A distribution after one domain's turn.
    pub fn turn(&self, before: &[f64], domain: usize) -> Vec<f64> {
        let sites = self.model.sites();
        let own = &self.domains[domain];
        (0..self.steps).fold(before.to_vec(), |before, _| {
            let mut after = before.clone();
            for (state, &weight) in before.iter().enumerate().filter(|&(_, &weight)| weight != 0.0) {
                for &site in own {
                    let flow = weight * self.chances[state * sites + site] / own.len() as f64;
                    after[state] -= flow;
                    after[state ^ 1 << site] += flow;
                }
            }
            after
        })
    }

    /// A distribution after a sweep in the order of the domains' numbers.
    pub fn in_fixed_order(&self, before: &[f64]) -> Vec<f64> {
        (0..self.domains.len()).fold(before.to_vec(), |distribution, domain| self.turn(&distribution, domain))
    }

    /// A distribution after a sweep in a uniformly random order. Of the domains that have had their turn, each is
    /// equally likely to have been the last, so the subsets can be built up one from another.
    pub fn in_random_order(&self, before: &[f64]) -> Vec<f64> {
        let mut after_subset = vec![before.to_vec()];
        for subset in 1usize..1 << self.domains.len() {
            let mut mean = vec![0.0; before.len()];
            for last in (0..self.domains.len()).filter(|last| subset >> last & 1 == 1) {
                let after = self.turn(&after_subset[subset ^ 1 << last], last);
                mean.iter_mut().zip(after).for_each(|(mean, part)| *mean += part / f64::from(subset.count_ones()));
            }
            after_subset.push(mean);
        }
        after_subset.pop().expect("the whole set comes last")
    }

    /// The largest |πᵢPᵢⱼ − πⱼPⱼᵢ| of the matrix P that `step` applies, over the largest such flow. It is zero under
    /// detailed balance.
    pub fn imbalance(&self, step: impl Fn(&Self, &[f64]) -> Vec<f64>) -> f64 {
        let equilibrium = self.model.equilibrium();
        let from = |state: usize| {
            step(
                self,
                &(0..equilibrium.len())
                    .map(|other| if other == state { equilibrium[state] } else { 0.0 })
                    .collect::<Vec<_>>(),
            )
        };
        let flows: Vec<Vec<f64>> = (0..equilibrium.len()).map(from).collect();
        let pairs = || (0..flows.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        pairs().map(|(i, j)| (flows[i][j] - flows[j][i]).abs()).fold(0.0, f64::max)
            / pairs().map(|(i, j)| flows[i][j]).fold(f64::MIN_POSITIVE, f64::max)
    }
}
