//! The progress bar. It draws only on a terminal.

use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use parkmc_runner::Watcher;

const STEPS: f64 = 1e15;

pub struct Progress {
    bar: ProgressBar,
    runs: usize,
    ended: AtomicUsize,
}

impl Progress {
    pub fn new(runs: usize) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg}  {elapsed} so far, {eta} left")
            .expect("a valid template");
        let bar = if runs == 0 { ProgressBar::hidden() } else { ProgressBar::new(STEPS as u64) };
        let bar = bar.with_style(style).with_message(format!("0/{runs} runs")).with_finish(ProgressFinish::AndClear);
        Self { bar, runs, ended: AtomicUsize::new(0) }
    }
}

impl Watcher for Progress {
    fn advanced(&self, share: f64) {
        self.bar.inc((share * STEPS) as u64);
    }

    fn warn(&self, message: &str) {
        self.bar.suspend(|| eprintln!("warning: {message}"));
    }

    fn ended(&self) {
        self.bar.set_message(format!("{}/{} runs", self.ended.fetch_add(1, Ordering::Relaxed) + 1, self.runs));
    }
}
