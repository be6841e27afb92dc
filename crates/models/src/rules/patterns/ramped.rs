//! The rates of a model whose temperature follows a ramp.

use parkmc_core::model::Ramp;
use parkmc_core::settings::SettingError;
use parkmc_core::settings::formula::Interval;

use crate::BOLTZMANN;
use crate::rules::description::Process;

/// The ramp ends before any prefactor can exceed this.
const MOST_PREFACTOR: f64 = 1e100;
/// A bound is raised by this factor, which covers its own rounding.
const MARGIN: f64 = 1.0 + 1e-9;
/// A class of fewer null moves than this, for each site while the temperature doubles, is not worth having.
const FEWEST_FIRINGS: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Ramped {
    pub ramp: Ramp,
    /// By window, then by process.
    greatest_prefactors: Vec<Vec<f64>>,
    /// By process: a bound on its rate over the whole ramp, without its factors for neighbours.
    pub greatest_rates: Vec<f64>,
}

fn arrhenius(height: f64, temperature: f64) -> f64 {
    // It stays finite, so that a prefactor of zero gives zero.
    libm::exp(-height / (BOLTZMANN * temperature)).min(1e200)
}

/// The greatest Arrhenius factor between two temperatures. A barrier below zero is easiest to cross in the cold.
fn greatest_factor(height: f64, [first, last]: [f64; 2]) -> f64 {
    let temperature = if (height >= 0.0) == (last > first) { last } else { first };
    MARGIN * arrhenius(height, temperature)
}

fn greatest_prefactor(process: &Process, temperatures: [f64; 2]) -> f64 {
    let Some(formula) = &process.ramped_rate else { return process.rate };
    let is_ever_negative = temperatures.iter().any(|&temperature| formula.with(|_| temperature) < 0.0);
    if is_ever_negative { f64::NAN } else { formula.bounds(&|_| Interval::around(temperatures)).high }
}

impl Ramped {
    /// `lowest_barriers` are by process. The ramp is cut short where a prefactor leaves the numbers that can be simulated.
    pub fn new(mut ramp: Ramp, processes: &[Process], lowest_barriers: &[f64]) -> Result<Self, SettingError> {
        let mut greatest_prefactors = Vec::new();
        let mut greatest_rates = vec![0.0; processes.len()];
        for window in 0..ramp.windows() {
            let temperatures = ramp.temperatures_of(window);
            let prefactors: Vec<f64> =
                processes.iter().map(|process| greatest_prefactor(process, temperatures)).collect();
            match prefactors.iter().position(|prefactor| !(0.0..=MOST_PREFACTOR).contains(prefactor)) {
                Some(nth) if window == 0 => {
                    let name = &processes[nth].name;
                    let cause =
                        format!("the rate of `{name}` has no bound under {MOST_PREFACTOR:e} as the ramp starts");
                    return Err(SettingError::new(&processes[nth].key, cause, "use a smaller or a smoother rate"));
                }
                Some(_) => break,
                None => {}
            }
            for ((greatest, prefactor), &height) in greatest_rates.iter_mut().zip(&prefactors).zip(lowest_barriers) {
                *greatest = f64::max(*greatest, prefactor * greatest_factor(height, temperatures));
            }
            greatest_prefactors.push(prefactors);
        }
        ramp.truncate(greatest_prefactors.len());
        Ok(Self { ramp, greatest_prefactors, greatest_rates })
    }

    /// Drops all before a time, which becomes time 0.
    pub fn go_on_from(&mut self, time: f64) {
        self.greatest_prefactors.drain(..self.ramp.window_after(time));
        self.ramp = self.ramp.rest_from(time);
    }

    /// The slowest total rate that has a class.
    pub fn least_rate(&self) -> f64 {
        FEWEST_FIRINGS / self.ramp.time_scale()
    }

    /// A bound on the rate of the nth process over a barrier, within a window. It is zero only if the prefactor is.
    pub fn bound(&self, nth: usize, height: f64, window: usize) -> f64 {
        let factor = greatest_factor(height, self.ramp.temperatures_of(window));
        self.greatest_prefactors[window][nth] * factor.max(1e-200)
    }

    /// The rate of a process over a barrier at a time.
    pub fn rate(&self, process: &Process, height: f64, now: f64) -> f64 {
        let temperature = self.ramp.temperature(now);
        let prefactor = process.ramped_rate.as_ref().map_or(process.rate, |formula| formula.with(|_| temperature));
        prefactor.max(0.0) * arrhenius(height, temperature)
    }
}
