//! The log is freed behind the global virtual time, and the window bounds what lies ahead of it.
//!
//! The allocator counts for the whole program, so this is one test.

use std::time::{Duration, Instant};

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_core::domain::SystemBuilder;
use parkmc_core::engine::{Job, Problem};
use parkmc_core::lattice::Lattice;
use parkmc_core::settings::{Value, json};
use parkmc_engine_time_warp::ENGINE;
use parkmc_models::ising::{ISING, ising};
use parkmc_transport::threads;
use peak_alloc::PeakAlloc;

#[global_allocator]
static ALLOCATOR: PeakAlloc = PeakAlloc;

/// Makes each batch of worker 1 take so many times as long.
struct Slowed<'a> {
    link: &'a mut dyn Transport,
    slowdown: u32,
    last_call: Instant,
}

impl Transport for Slowed<'_> {
    fn worker(&self) -> usize {
        self.link.worker()
    }

    fn workers(&self) -> usize {
        self.link.workers()
    }

    fn send(&mut self, to: usize, message: &[u64]) -> Result<(), RunError> {
        self.link.send(to, message)
    }

    fn receive(&mut self, from: usize, message: &mut Vec<u64>) -> Result<(), RunError> {
        self.link.receive(from, message)?;
        self.last_call = Instant::now();
        Ok(())
    }

    fn poll(&mut self, from: usize, message: &mut Vec<u64>) -> Result<bool, RunError> {
        self.last_call = Instant::now();
        self.link.poll(from, message)
    }

    fn idle(&mut self, passes: u32) {
        self.link.idle(passes);
    }

    fn busy(&mut self) {
        // A batch that the system interrupted is not drawn out as well.
        let batch = self.last_call.elapsed().min(Duration::from_micros(20));
        let pause_end = Instant::now() + batch * (self.slowdown - 1) * self.worker() as u32;
        while Instant::now() < pause_end {}
    }
}

struct Usage {
    events: u64,
    peak_bytes: usize,
}

/// Hot spins on a ring, in two domains. Their boundary events are so rare that rollbacks alone would bound nothing.
fn usage(window: &Value, time: f64, slowdown: u32) -> Usage {
    let lattice = Lattice::new(&[50_000]).unwrap();
    let model = ISING.resolve("model", json!({"beta": 0.1}).as_object().unwrap()).unwrap();
    let system = SystemBuilder::new(ising(&model, lattice).unwrap(), parkmc_selector_lists::selector).build();
    let mut keys = window.as_object().unwrap().clone();
    keys.extend([("domains".to_owned(), json!(2)), ("replay_share".to_owned(), json!(0))]);
    let settings = ENGINE.kind.resolve("engine", &keys).unwrap();
    let engine = (ENGINE.build)(&settings, Problem::new(lattice, system.properties())).unwrap();
    let times = [time];
    let job = Job::new(system.as_ref(), lattice, 1, &times);
    ALLOCATOR.reset_peak_usage();
    let work = |link: &mut dyn Transport| engine.run(&job, &mut Slowed { link, slowdown, last_call: Instant::now() });
    let events = threads::run(2, work).unwrap().events;
    Usage { events, peak_bytes: ALLOCATOR.peak_usage() }
}

#[test]
fn memory_is_bounded_with_a_slow_worker_and_over_a_long_run() {
    // An event takes about 200 bytes. Each of two logs may be twice its window, in a list with as much room again.
    let logs = |window_events: usize| 2 * 4 * 200 * window_events;
    let windows =
        [(json!({"window_events": 300}), logs(300)), (json!({"window": 0.1}), logs(1500)), (json!({}), logs(8704))];
    for (window, allowed_bytes) in windows {
        let without_log = usage(&window, 1e-4, 1).peak_bytes;
        let slow = usage(&window, 10.0, 100);
        let long = usage(&window, 100.0, 1);
        assert!(200 * slow.events as usize > 3 * allowed_bytes && long.events > 9 * slow.events);
        for Usage { peak_bytes, .. } in [slow, long] {
            assert!(
                peak_bytes - without_log < allowed_bytes,
                "{window}: {peak_bytes} bytes, {without_log} without a log"
            );
        }
    }
}
