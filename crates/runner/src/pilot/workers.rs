//! How many threads a run gets when nobody has said. Several can be slower than one: on a busy machine, or where domains
//! have little to do between messages.

use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

use parkmc_core::base::RunError;
use parkmc_core::engine::Progress;
use parkmc_transport::threads;

use crate::PlannedCase;

/// Several of the system's time slices.
const PROBE: Duration = Duration::from_millis(40);
/// A thread that has not run for this long has lost its core.
const LEAST_GAP: Duration = Duration::from_micros(500);
/// A core that gives a thread this share of its time counts as free.
const FREE_SHARE: f64 = 0.7;
const RACE: Duration = Duration::from_millis(25);
const TRIES: usize = 2;
/// A run that takes more memory than this is too slow to set up for a race.
const LARGEST_RACE: f64 = 5e7;

fn share_of_a_core() -> f64 {
    let started = Instant::now();
    let mut last = started;
    let mut lost = Duration::ZERO;
    while last - started < PROBE {
        let now = Instant::now();
        if now - last > LEAST_GAP {
            lost += now - last;
        }
        last = now;
    }
    1.0 - lost.div_duration_f64(last - started)
}

/// How many of so many cores other programs leave free just now; at least 1.
pub(crate) fn free_cores(cores: usize) -> usize {
    let shares: f64 = thread::scope(|scope| {
        let probes: Vec<_> = (0..cores).map(|_| scope.spawn(share_of_a_core)).collect();
        probes.into_iter().map(|probe| probe.join().expect("reading a clock does not panic")).sum()
    });
    ((shares + 1.0 - FREE_SHARE) as usize).clamp(1, cores)
}

/// How far a short start of a run came.
#[derive(Clone, Copy)]
struct Lap {
    time: f64,
    /// Setting up included.
    seconds: f64,
}

impl PlannedCase {
    /// `None` if the run ends within the race, or fails.
    fn lap_on_one_worker(&self) -> Option<Lap> {
        let started = Instant::now();
        let lap = Mutex::new(None);
        let note = |progress: Progress| {
            *lap.lock().expect("a lap does not panic") =
                Some(Lap { time: progress.time, seconds: started.elapsed().as_secs_f64() });
        };
        let mut job = self.timing_job(0);
        job.pace = &note;
        job.deadline = Some(started + RACE + Duration::from_secs_f64(self.setup_seconds()));
        let ended = threads::run(1, |link| self.engine.run(&job, link));
        lap.into_inner().expect("a lap does not panic").filter(|_| ended == Err(RunError::Interrupted))
    }

    /// Whether so many workers beat one on a short start of the run. A run too large to try is taken to gain.
    pub(crate) fn gains_from(&self, workers: usize) -> bool {
        if self.lattice_memory() > LARGEST_RACE {
            return true;
        }
        let Some(Lap { time, seconds }) = self.lap_on_one_worker() else { return false };
        let mut times: Vec<f64> = self.case.sample_times.iter().copied().take_while(|&sample| sample < time).collect();
        times.push(time);
        (0..TRIES).any(|_| {
            let deadline = Instant::now() + Duration::from_secs_f64(seconds);
            let mut job = self.timing_job(0);
            job.sample_times = &times;
            job.limits = Default::default();
            job.deadline = Some(deadline);
            threads::run(workers, |link| self.engine.run(&job, link)).is_ok() && Instant::now() < deadline
        })
    }
}
