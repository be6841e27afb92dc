//! The progress of a study: a bar on a terminal, or messages to another program.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use parkmc_runner::{Failure, Watcher};

use crate::messages::{self, Message};
use crate::summary;

const STEPS: f64 = 1e15;
/// There is at most one message in so many milliseconds, beside the last.
const MESSAGE_INTERVAL: u128 = 100;

pub struct Progress<'a> {
    name: &'a str,
    /// Once there are runs to do.
    started: OnceLock<Started>,
    ended: AtomicUsize,
    /// The number of the first interval that has had no message.
    next_interval: AtomicU64,
}

struct Started {
    bar: ProgressBar,
    runs: usize,
}

impl<'a> Progress<'a> {
    pub fn of(name: &'a str) -> Self {
        Self { name, started: OnceLock::new(), ended: AtomicUsize::new(0), next_interval: AtomicU64::new(0) }
    }

    fn print(&self, line: &str) {
        // A reader of both streams must not find a message in the middle of the line.
        let _held = std::io::stdout().lock();
        match self.started.get() {
            Some(started) => started.bar.suspend(|| summary::tell(line)),
            None => summary::tell(line),
        }
    }

    fn send(&self, started: &Started) {
        messages::send(|| Message::Progress {
            name: self.name,
            share: (started.bar.position() as f64 / STEPS).min(1.0),
            ended: self.ended.load(Ordering::Relaxed),
            runs: started.runs,
        });
    }

    fn is_time_for_a_message(&self, started: &Started) -> bool {
        let interval = (started.bar.elapsed().as_millis() / MESSAGE_INTERVAL) as u64;
        self.next_interval.fetch_max(interval + 1, Ordering::Relaxed) <= interval
    }
}

impl Watcher for Progress<'_> {
    fn started(&self, runs: usize) {
        if runs == 0 {
            return;
        }
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg}  {elapsed} so far, {eta} left")
            .expect("a valid template");
        let target = if messages::are_wanted() { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
        let bar = ProgressBar::with_draw_target(Some(STEPS as u64), target);
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
        let started = self.started.get_or_init(|| Started { bar: bar.with_message(format!("0/{runs} runs")), runs });
        self.send(started);
    }

    fn advanced(&self, share: f64) {
        if let Some(started) = self.started.get() {
            started.bar.inc((share * STEPS) as u64);
            if messages::are_wanted() && self.is_time_for_a_message(started) {
                self.send(started);
            }
        }
    }

    fn ended(&self) {
        let ended = self.ended.fetch_add(1, Ordering::Relaxed) + 1;
        if let Some(started) = self.started.get() {
            started.bar.set_message(format!("{ended}/{} runs", started.runs));
            if ended == started.runs {
                self.send(started);
            }
        }
    }

    fn failed(&self, failure: &Failure) {
        self.print(&format!("error: {failure}"));
    }

    fn warn(&self, message: &str) {
        self.print(&format!("warning: {message}"));
    }
}
