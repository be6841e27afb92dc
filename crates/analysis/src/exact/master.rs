/// A kinetic Ising model small enough to hold a probability for each of its 2ᴺ states. Bit i of a state is 1 if the
/// spin at global site i is up.
#[derive(Clone, Debug, PartialEq)]
pub struct SmallIsing {
    neighbors: Vec<Vec<usize>>,
    beta: f64,
    field: f64,
    metropolis: bool,
}

/// Averages over a distribution of states.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moments {
    /// ⟨m⟩ per site.
    pub magnetization: f64,
    /// ⟨E⟩ per site.
    pub energy: f64,
    /// ⟨m⁴⟩/⟨m²⟩².
    pub binder: f64,
}

/// On a periodic lattice whose last axis runs fastest.
fn neighbors_of(site: usize, sides: &[usize]) -> Vec<usize> {
    let mut neighbors = Vec::new();
    for (axis, &side) in sides.iter().enumerate() {
        let stride: usize = sides[axis + 1..].iter().product();
        let here = site / stride % side;
        for step in [1, side - 1] {
            let there = (here + step) % side;
            neighbors.push(site - here * stride + there * stride);
        }
    }
    neighbors
}

impl SmallIsing {
    /// The most sites that it solves.
    pub const MOST_SITES: usize = 20;

    /// The model on a periodic lattice, with Glauber's rates or Metropolis's; `None` if the lattice is too large.
    pub fn new(sides: &[usize], beta: f64, field: f64, metropolis: bool) -> Option<Self> {
        let sites = sides.iter().try_fold(1usize, |sites, &side| sites.checked_mul(side))?;
        if sites > Self::MOST_SITES {
            return None;
        }
        let neighbors = (0..sites).map(|site| neighbors_of(site, sides)).collect();
        Some(Self { neighbors, beta, field, metropolis })
    }

    /// The number of sites.
    pub fn sites(&self) -> usize {
        self.neighbors.len()
    }

    fn spin(state: usize, site: usize) -> f64 {
        if state >> site & 1 == 1 { 1.0 } else { -1.0 }
    }

    fn neighbor_sum(&self, state: usize, site: usize) -> f64 {
        self.neighbors[site].iter().map(|&other| Self::spin(state, other)).sum()
    }

    /// The rate at which a site flips in a state.
    pub fn rate(&self, state: usize, site: usize) -> f64 {
        let x = self.beta * Self::spin(state, site) * (self.neighbor_sum(state, site) + self.field);
        if self.metropolis { (-2.0 * x).exp().min(1.0) } else { 0.5 * (1.0 - x.tanh()) }
    }

    fn energy(&self, state: usize) -> f64 {
        // Each bond is met from both of its ends.
        let of_site = |site: usize| Self::spin(state, site) * (0.5 * self.neighbor_sum(state, site) + self.field);
        -(0..self.sites()).map(of_site).sum::<f64>()
    }

    /// The Boltzmann distribution.
    pub fn equilibrium(&self) -> Vec<f64> {
        let energies: Vec<f64> = (0..1 << self.sites()).map(|state| self.energy(state)).collect();
        // Energies count from the ground state, so that no weight overflows.
        let ground = energies.iter().copied().fold(f64::INFINITY, f64::min);
        let weights: Vec<f64> = energies.iter().map(|energy| (-self.beta * (energy - ground)).exp()).collect();
        let total: f64 = weights.iter().sum();
        weights.into_iter().map(|weight| weight / total).collect()
    }

    /// The averages over a distribution.
    pub fn moments(&self, distribution: &[f64]) -> Moments {
        let sites = self.sites() as f64;
        let average = |of: &dyn Fn(usize) -> f64| {
            distribution.iter().enumerate().map(|(state, chance)| chance * of(state)).sum::<f64>()
        };
        let magnetization = |state: usize| 2.0 * f64::from(state.count_ones()) / sites - 1.0;
        let moment = |power: i32| average(&|state| magnetization(state).powi(power));
        Moments {
            magnetization: moment(1),
            energy: average(&|state| self.energy(state)) / sites,
            binder: moment(4) / moment(2).powi(2),
        }
    }

    /// The averages at rising `times`, from all spins up or from a random state.
    ///
    /// The master equation is solved by uniformization: attempts arrive at rate N, so the distribution is a Poisson
    /// mixture of the powers of one attempt's matrix. Every term is positive, and no digit is lost.
    pub fn relax(&self, random_start: bool, times: &[f64]) -> Vec<Moments> {
        let sites = self.sites() as f64;
        let chances: Vec<f64> = self.all_rates().into_iter().map(|rate| rate / sites).collect();
        let mut distribution = self.initial_distribution(random_start);
        let mut now = 0.0;
        let mut moments = Vec::new();
        for &until in times {
            while now < until {
                // Short enough that the first Poisson weight does not underflow.
                let end = until.min(now + 400.0 / sites);
                distribution = self.after_poisson_attempts(distribution, (end - now) * sites, &chances);
                now = end;
            }
            moments.push(self.moments(&distribution));
        }
        moments
    }

    /// By state, and then by site.
    pub(super) fn all_rates(&self) -> Vec<f64> {
        let sites = self.sites();
        let states = 1usize << sites;
        (0..states * sites).map(|entry| self.rate(entry / sites, entry % sites)).collect()
    }

    fn initial_distribution(&self, random_start: bool) -> Vec<f64> {
        let states = 1usize << self.sites();
        if random_start {
            return vec![1.0 / states as f64; states];
        }
        let all_up = states - 1;
        let mut distribution = vec![0.0; states];
        distribution[all_up] = 1.0;
        distribution
    }

    /// A distribution after a Poisson number of attempts with this mean.
    fn after_poisson_attempts(&self, before: Vec<f64>, mean: f64, chances: &[f64]) -> Vec<f64> {
        // Nine standard deviations leave out less than rounding does.
        let most_attempts = (mean + 9.0 * mean.sqrt() + 20.0) as u32;
        let mut mixture = vec![0.0; before.len()];
        let mut after_attempts = before;
        let mut weight = (-mean).exp();
        for count in 1..most_attempts {
            for (sum, term) in mixture.iter_mut().zip(&after_attempts) {
                *sum += weight * term;
            }
            after_attempts = self.after_attempt(&after_attempts, chances);
            weight = weight * mean / f64::from(count);
        }
        mixture
    }

    /// `chances` has, by state and then by site, the chance that the attempt picks the site and flips it.
    fn after_attempt(&self, before: &[f64], chances: &[f64]) -> Vec<f64> {
        let mut after = before.to_vec();
        for (state, chances) in chances.chunks(self.sites()).enumerate() {
            for (site, chance) in chances.iter().enumerate() {
                let flow = before[state] * chance;
                after[state] -= flow;
                after[state ^ (1 << site)] += flow;
            }
        }
        after
    }
}
