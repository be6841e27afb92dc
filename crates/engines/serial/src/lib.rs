//! The serial algorithm of Bortz, Kalos and Lebowitz (J. Comput. Phys. 17, 10, 1975): the exact reference.
//!
//! 1. Wait an exponential time of mean 1/R, where R is the total rate.
//! 2. Pick an event in proportion to its rate, and execute it.
//! 3. Update the rates that it changed, and repeat.
//!
//! The loop itself is [`Trajectory::advance`](parkmc_core::Trajectory::advance), compiled for each model and selector.

use parkmc_core::settings::Kind;
use parkmc_core::{Engine, EngineKind, Job, Observe, Outcome, Recorder, RunError, Transport};

/// The engine's entry in the catalogue; it has no keys.
pub const ENGINE: EngineKind =
    EngineKind::exact(Kind::new("serial", "one event after another (Bortz, Kalos and Lebowitz)", &[]), |_, _| {
        Ok(Box::new(Serial))
    });

/// The engine.
#[derive(Clone, Copy, Debug)]
pub struct Serial;

/// A run pauses to report progress after about this many sites × time, and at most a thousand times.
const SITE_TIME_PER_PAUSE: f64 = 1e5;

impl Engine for Serial {
    fn domains(&self) -> usize {
        1
    }

    fn run(&self, job: &Job<'_>, link: &mut dyn Transport) -> Result<Outcome, RunError> {
        let mut recorder = Recorder::new(job);
        let mut lattice = job.system.trajectory(job.lattice, job.seed);
        let pause = (SITE_TIME_PER_PAUSE / f64::from(job.lattice.sites())).max(job.end_time() / 1000.0);
        recorder.start(link)?;
        let (mut now, mut events, mut firings) = (0.0, 0, 0);
        for &sample_time in job.sample_times {
            while now < sample_time {
                now = sample_time.min(now + pause);
                let work = lattice.advance(now);
                events += work.events;
                firings += work.firings();
                recorder.reached(now);
            }
            recorder.sample(link, [lattice.as_ref() as &dyn Observe], events)?;
        }
        recorder.finish(link, [lattice.as_ref() as &dyn Observe], vec![("attempts", firings as f64)])
    }
}
