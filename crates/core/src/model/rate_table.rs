//! The rates of a model whose processes are one site or a pair of neighbours.

/// What can happen at a site, by its species and by how many of each species are beside it.
///
/// Those counts are the digits of one number, the site's *key*, which is a sum over its neighbours.
#[derive(Clone, Debug, Default)]
pub struct RateTable {
    /// By a site's species: where its keys start.
    #[doc(hidden)]
    pub starts: Vec<u32>,
    /// By a site's species, then by a neighbour's: what that adds to the key.
    #[doc(hidden)]
    pub digits: Vec<Vec<u32>>,
    /// By key, and one more: where its rates start.
    #[doc(hidden)]
    pub first_rates: Vec<u32>,
    #[doc(hidden)]
    pub rates: Vec<TabulatedRate>,
}

/// One process that can start at a site.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TabulatedRate {
    /// Its [number](super::Process::number).
    pub process: u8,
    /// What it leaves at the site.
    pub after: u8,
    /// For a pair: what it needs at the second site, and what it leaves there.
    pub second: Option<SecondSite>,
    /// Its rate there. For a pair that is the sum over the neighbours that fit, of which each is as likely.
    pub rate: f64,
}

/// The species of a pair's second site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SecondSite {
    /// Before the event.
    pub before: u8,
    /// After it.
    pub after: u8,
}

impl TabulatedRate {
    #[doc(hidden)]
    pub fn new(process: u8, after: u8, second: Option<SecondSite>, rate: f64) -> Self {
        Self { process, after, second, rate }
    }
}

impl RateTable {
    /// What can happen at a site of one species, with neighbours of these.
    pub fn rates_at(&self, own: u16, neighbors: &[u16]) -> &[TabulatedRate] {
        let digits = &self.digits[usize::from(own)];
        let key =
            self.starts[usize::from(own)] + neighbors.iter().map(|&other| digits[usize::from(other)]).sum::<u32>();
        self.of_key(key as usize)
    }

    #[doc(hidden)]
    pub fn keys(&self) -> usize {
        self.first_rates.len() - 1
    }

    #[doc(hidden)]
    #[inline]
    pub fn of_key(&self, key: usize) -> &[TabulatedRate] {
        &self.rates[self.first_rates[key] as usize..self.first_rates[key + 1] as usize]
    }

    /// The table with a factor on the rates of each process.
    #[doc(hidden)]
    #[must_use]
    pub fn rescaled(&self, factors: &[f64]) -> Self {
        let mut rescaled = self.clone();
        rescaled.rates.iter_mut().for_each(|entry| entry.rate *= factors[usize::from(entry.process)]);
        rescaled
    }
}
