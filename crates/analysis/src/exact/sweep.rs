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

/// Sites and domains are both numbered with the last axis running fastest.
fn domain_of(site: usize, sides: &[usize], counts: &[usize]) -> usize {
    let mut domain = 0;
    for (axis, &side) in sides.iter().enumerate() {
        let stride: usize = sides[axis + 1..].iter().product();
        let coordinate = site / stride % side;
        let domain_side = side / counts[axis];
        domain = domain * counts[axis] + coordinate / domain_side;
    }
    domain
}

impl<'a> Sweep<'a> {
    /// The most domains that it handles: it keeps a distribution for each subset of them.
    pub const MOST_DOMAINS: usize = 8;

    /// A sweep of `steps` attempts in each of `counts` equal domains along the model's `sides`.
    pub fn new(model: &'a SmallIsing, sides: &[usize], counts: &[usize], steps: u32) -> Self {
        let mut domains = vec![Vec::new(); counts.iter().product()];
        for site in 0..model.sites() {
            domains[domain_of(site, sides, counts)].push(site);
        }
        Self { model, domains, steps, chances: model.all_rates() }
    }

    /// The time by which a sweep advances the clock.
    pub fn duration(&self) -> f64 {
        self.domains.len() as f64 * f64::from(self.steps) / self.model.sites() as f64
    }

    /// A distribution after one domain's turn.
    pub fn turn(&self, before: &[f64], domain: usize) -> Vec<f64> {
        let mut distribution = before.to_vec();
        for _ in 0..self.steps {
            distribution = self.after_attempt(&distribution, &self.domains[domain]);
        }
        distribution
    }

    /// A distribution after an attempt at one of these sites, picked at random.
    fn after_attempt(&self, before: &[f64], own: &[usize]) -> Vec<f64> {
        let sites = self.model.sites();
        let mut after = before.to_vec();
        for (state, &weight) in before.iter().enumerate() {
            if weight == 0.0 {
                continue;
            }
            for &site in own {
                let flow = weight * self.chances[state * sites + site] / own.len() as f64;
                after[state] -= flow;
                after[state ^ (1 << site)] += flow;
            }
        }
        after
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
                let after = self.turn(&after_subset[subset ^ (1 << last)], last);
                for (mean, part) in mean.iter_mut().zip(after) {
                    *mean += part / f64::from(subset.count_ones());
                }
            }
            after_subset.push(mean);
        }
        after_subset.pop().expect("the whole set comes last")
    }

    /// The largest |πᵢPᵢⱼ − πⱼPⱼᵢ| of the matrix P that `step` applies, over the largest such flow. It is zero under
    /// detailed balance.
    pub fn imbalance(&self, step: impl Fn(&Self, &[f64]) -> Vec<f64>) -> f64 {
        let equilibrium = self.model.equilibrium();
        let mut flows = Vec::new();
        for (state, &weight) in equilibrium.iter().enumerate() {
            let mut only_this_state = vec![0.0; equilibrium.len()];
            only_this_state[state] = weight;
            flows.push(step(self, &only_this_state));
        }
        let mut largest_difference = 0.0f64;
        let mut largest_flow = f64::MIN_POSITIVE;
        for (i, from_i) in flows.iter().enumerate() {
            for (j, from_j) in flows[..i].iter().enumerate() {
                largest_difference = largest_difference.max((from_i[j] - from_j[i]).abs());
                largest_flow = largest_flow.max(from_i[j]);
            }
        }
        largest_difference / largest_flow
    }
}
