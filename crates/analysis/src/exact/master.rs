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

impl SmallIsing {
    /// The most sites that it solves.
    pub const MOST_SITES: usize = 20;

    /// The model on a periodic lattice, with Glauber's rates or Metropolis's; `None` if the lattice is too large.
    pub fn new(sides: &[usize], beta: f64, field: f64, metropolis: bool) -> Option<Self> {
        let sites = sides
            .iter()
            .try_fold(1usize, |sites, &side| sites.checked_mul(side))
            .filter(|&sites| sites <= Self::MOST_SITES)?;
        let around = |site: usize| {
            let along = |axis: usize| {
                let side = sides[axis];
                let stride = sides[axis + 1..].iter().product::<usize>();
                let here = site / stride % side;
                [1, side - 1].map(|step| site - here * stride + (here + step) % side * stride)
            };
            (0..sides.len()).flat_map(along).collect()
        };
        Some(Self { neighbors: (0..sites).map(around).collect(), beta, field, metropolis })
    }

    /// The number of sites.
    pub fn sites(&self) -> usize {
        self.neighbors.len()
    }

    fn spin(state: usize, site: usize) -> f64 {
        if state >> site & 1 == 1 { 1.0 } else { -1.0 }
    }

    fn around(&self, state: usize, site: usize) -> f64 {
        self.neighbors[site].iter().map(|&other| Self::spin(state, other)).sum()
    }

    /// The rate at which a site flips in a state.
    pub fn rate(&self, state: usize, site: usize) -> f64 {
        let x = self.beta * Self::spin(state, site) * (self.around(state, site) + self.field);
        if self.metropolis { (-2.0 * x).exp().min(1.0) } else { 0.5 * (1.0 - x.tanh()) }
    }

    fn energy(&self, state: usize) -> f64 {
        -(0..self.sites())
            .map(|site| Self::spin(state, site) * (0.5 * self.around(state, site) + self.field))
            .sum::<f64>()
    }

    /// The Boltzmann distribution.
    pub fn equilibrium(&self) -> Vec<f64> {
        let energies: Vec<f64> = (0..1 << self.sites()).map(|state| self.energy(state)).collect();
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
        let moment = |power: i32| average(&|state| (2.0 * f64::from(state.count_ones()) / sites - 1.0).powi(power));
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
        let sites = self.sites();
        let states = 1usize << self.sites();
        let chances: Vec<f64> =
            (0..states * sites).map(|entry| self.rate(entry / sites, entry % sites) / sites as f64).collect();
        let attempt = |before: &[f64]| {
            let mut after = before.to_vec();
            for (state, chances) in chances.chunks(sites).enumerate() {
                for (site, chance) in chances.iter().enumerate() {
                    after[state] -= before[state] * chance;
                    after[state ^ 1 << site] += before[state] * chance;
                }
            }
            after
        };
        let mut distribution = vec![if random_start { 1.0 / states as f64 } else { 0.0 }; states];
        if !random_start {
            distribution[states - 1] = 1.0;
        }
        let mut now = 0.0;
        let mut advance = |&until: &f64| {
            while now < until {
                // Short enough that the first Poisson weight does not underflow.
                let end = until.min(now + 400.0 / sites as f64);
                let attempts = (end - std::mem::replace(&mut now, end)) * sites as f64;
                let mut power = std::mem::replace(&mut distribution, vec![0.0; states]);
                let mut weight = (-attempts).exp();
                for count in 1..(attempts + 9.0 * attempts.sqrt() + 20.0) as u32 {
                    distribution.iter_mut().zip(&power).for_each(|(sum, term)| *sum += weight * term);
                    power = attempt(&power);
                    weight = weight * attempts / f64::from(count);
                }
            }
            self.moments(&distribution)
        };
        times.iter().map(&mut advance).collect()
    }
}
