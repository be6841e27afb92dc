use std::hint::black_box;
use std::time::Instant;

const READINGS: u32 = 500;
const TRIALS: usize = 9;

/// Times stretches of work, less the cost of reading the clock. That is as much as an event, and many stretches are shorter.
#[derive(Clone, Copy, Debug)]
pub struct Stopwatch {
    reading_seconds: f64,
    started: Instant,
}

impl Stopwatch {
    pub fn new() -> Self {
        let trial = |_| {
            let started = Instant::now();
            (0..READINGS).for_each(|_| _ = black_box(Instant::now()));
            started.elapsed().as_secs_f64() / f64::from(READINGS + 1)
        };
        let reading_seconds = super::steady::median((0..TRIALS).map(trial).collect());
        Self { reading_seconds, started: Instant::now() }
    }

    pub fn restart(&mut self) {
        self.started = Instant::now();
    }

    /// The seconds since the last lap or restart.
    #[inline]
    pub fn lap(&mut self) -> f64 {
        let now = Instant::now();
        let elapsed = now - self.started;
        self.started = now;
        (elapsed.as_secs_f64() - self.reading_seconds).max(0.0)
    }
}
