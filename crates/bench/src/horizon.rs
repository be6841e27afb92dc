//! The horizon's step against a plain scalar loop.

use std::time::Instant;

use parkmc_core::base::random::{Bits, Stream};
use parkmc_core::domain::SystemBuilder;
use parkmc_core::lattice::Lattice;
use parkmc_models::none::Nothing;
use serde_json::json;

use crate::runs::{self, Result, Setup, compare};

const RING: usize = 100_000;
const STEPS: usize = 2000;

/// Nanoseconds per element and step, once the utilization shows that the work was the right one.
fn checked(seconds: f64, updates: u64) -> Result<f64> {
    let attempts = (RING * STEPS) as f64;
    let utilization = updates as f64 / attempts;
    if !(0.246..0.25).contains(&utilization) {
        return Err(format!("a horizon has a utilization of {utilization}").into());
    }
    Ok(1e9 * seconds / attempts)
}

fn scalar() -> Result<f64> {
    let mut stream = Stream::new(1);
    let mut wait = || -(1.0 - stream.uniform()).ln();
    let mut times: Vec<f64> = (0..RING).map(|_| wait()).collect();
    let mut updates = 0;
    let start = Instant::now();
    for _ in 0..STEPS {
        let first = times[0];
        let mut left = times[RING - 1];
        for at in 0..RING {
            let own = times[at];
            let right = times.get(at + 1).copied().unwrap_or(first);
            if own <= left && own <= right {
                times[at] += wait();
                updates += 1;
            }
            left = own;
        }
    }
    checked(start.elapsed().as_secs_f64(), updates)
}

fn engine(workers: usize) -> Result<f64> {
    let nothing = SystemBuilder::new(Nothing::default(), parkmc_selector_rejection::selector).build();
    let keys = json!({"domains": 2, "distributions": "none"});
    let ring = Lattice::new(&[RING as u64])?;
    let setup = Setup { engine: parkmc_engine_horizon::ENGINE, keys, workers };
    let outcome = runs::run(nothing.as_ref(), ring, setup, STEPS as f64, 1)?;
    checked(outcome.wall_seconds, outcome.events)
}

pub fn run() -> Result<()> {
    compare("horizon, L = 10⁵: ns per element and step, scalar loop over engine", 5, scalar, || engine(1))?;
    compare("horizon, L = 10⁵: 1 worker over 2", 5, || engine(1), || engine(2))
}
