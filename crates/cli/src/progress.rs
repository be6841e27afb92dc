//! The progress bar. It draws only on a terminal.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use parkmc_runner::{Failure, Watcher};

const STEPS: f64 = 1e15;

#[derive(Default)]
pub struct Progress {
    /// Once there are runs to do.
    started: OnceLock<Started>,
    ended: AtomicUsize,
}

struct Started {
    bar: ProgressBar,
    runs: usize,
}

impl Progress {
    fn print(&self, line: &str) {
        match self.started.get() {
            Some(started) => started.bar.suspend(|| eprintln!("{line}")),
            None => eprintln!("{line}"),
        }
    }
}

impl Watcher for Progress {
    fn started(&self, runs: usize) {
        if runs == 0 {
            return;
        }
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg}  {elapsed} so far, {eta} left")
            .expect("a valid template");
        let bar = ProgressBar::new(STEPS as u64).with_style(style).with_finish(ProgressFinish::AndClear);
        self.started.get_or_init(|| Started { bar: bar.with_message(format!("0/{runs} runs")), runs });
    }

    fn advanced(&self, share: f64) {
        if let Some(started) = self.started.get() {
            started.bar.inc((share * STEPS) as u64);
        }
    }

    fn ended(&self) {
        let ended = self.ended.fetch_add(1, Ordering::Relaxed) + 1;
        if let Some(started) = self.started.get() {
            started.bar.set_message(format!("{ended}/{} runs", started.runs));
        }
    }

    fn failed(&self, failure: &Failure) {
        self.print(&format!("error: {failure}"));
    }

    fn warn(&self, message: &str) {
        self.print(&format!("warning: {message}"));
    }
}
