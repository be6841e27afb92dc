//! Warning of runs that will not end soon. It watches from a thread of its own, since a run may be stuck in one cycle.

use std::collections::{HashMap, HashSet};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

use parkmc_core::engine::{Job, Limits, Progress};

use crate::slowness::{DAY, Outlook, duration};
use crate::{Plan, PlannedCase, Task, Watcher};

const POLL_INTERVAL: Duration = Duration::from_millis(500);
/// A pace is taken over at least this long.
const WINDOW: Duration = Duration::from_secs(2);
/// A run that has reported no progress for this long is judged by a pilot.
const SILENCE: Duration = Duration::from_secs(4);
/// A run with no events is worth a warning if it will take this many seconds more.
const IDLE_SECONDS: f64 = 10.0;
/// One cycle should end within this many seconds, and so many more for each site.
const CYCLE_SECONDS: f64 = 60.0;
const CYCLE_SECONDS_PER_SITE: f64 = 1e-5;

#[derive(Clone, Copy)]
struct Reading {
    at: Instant,
    progress: Progress,
}

struct Watched {
    has_had_a_forecast: bool,
    started: Instant,
    window_start: Option<Reading>,
    latest: Option<Reading>,
    has_had_a_pilot: bool,
}

enum Symptom {
    Slow(Outlook),
    Idle {
        since: f64,
        outlook: Outlook,
    },
    /// The run itself cannot tell its pace.
    Unknown,
    Stuck {
        seconds: f64,
    },
}

impl Watched {
    fn symptom(&mut self, case: &PlannedCase) -> Option<Symptom> {
        // Under a ramp the present pace says nothing of the rest.
        let is_ramped = case.system.properties().ramp.is_some();
        if is_ramped && self.started.elapsed() >= WINDOW && !std::mem::replace(&mut self.has_had_a_forecast, true) {
            return Some(Symptom::Unknown);
        }
        if let (Some(first), Some(last)) = (self.window_start, self.latest)
            && last.at - first.at >= WINDOW
        {
            self.window_start = Some(last);
            return symptom_between(first, last, &case.job(0));
        }
        let silence = self.latest.map_or(self.started, |reading| reading.at).elapsed();
        if silence >= SILENCE && !self.has_had_a_pilot {
            self.has_had_a_pilot = true;
            return Some(Symptom::Unknown);
        }
        let seconds = silence.as_secs_f64();
        let longest = CYCLE_SECONDS + CYCLE_SECONDS_PER_SITE * f64::from(case.case.lattice.sites());
        (seconds > longest).then_some(Symptom::Stuck { seconds })
    }
}

fn symptom_between(first: Reading, last: Reading, job: &Job<'_>) -> Option<Symptom> {
    let events = last.progress.events - first.progress.events;
    let time = last.progress.time - first.progress.time;
    let by_time = (job.end_time() < Limits::NO_END).then(|| (job.end_time() - last.progress.time) / time);
    let by_events = job.limits.events.map(|most| most.saturating_sub(last.progress.events) as f64 / events as f64);
    let by_seconds = job.limits.seconds.map(|most| most / (last.at - first.at).as_secs_f64());
    let windows_left = [by_time, by_events, by_seconds].into_iter().flatten().reduce(f64::min)?;
    let outlook = Outlook {
        seconds: windows_left * (last.at - first.at).as_secs_f64(),
        events: Some(windows_left * events as f64),
    };
    match outlook.seconds {
        DAY.. => Some(Symptom::Slow(outlook)),
        IDLE_SECONDS.. if events == 0 => Some(Symptom::Idle { since: first.progress.time, outlook }),
        _ => None,
    }
}

fn warning(case: &PlannedCase, symptom: Symptom) -> Option<String> {
    let run = format!("a run of case {}", case.case.number);
    match symptom {
        Symptom::Slow(outlook) => {
            let finding = format!("at its present pace {run} will take {} more", duration(outlook.seconds));
            Some(case.explained(&finding, outlook))
        }
        Symptom::Idle { since, outlook } => {
            let left = duration(outlook.seconds);
            let finding = format!("{run} has had no event since t = {since:.2e}, and will take {left} more");
            Some(case.explained(&finding, outlook))
        }
        // A pilot would take the device's memory and time from the run.
        Symptom::Unknown if case.on_gpu.is_some() => None,
        Symptom::Unknown => case.warning_if_endless(case.estimate_seconds()),
        Symptom::Stuck { seconds } => Some(format!(
            "{run} has spent {} on one cycle, and may take very long\n  help: shorten the cycles; if the fastest processes \
             only go back and forth, lower their rates",
            duration(seconds)
        )),
    }
}

/// The runs that are under way.
#[derive(Default)]
pub(crate) struct PaceWatch {
    runs: Mutex<HashMap<Task, Watched>>,
}

impl PaceWatch {
    /// Does `work`, and meanwhile warns once of each case that has a slow run.
    pub fn during<T>(plan: &Plan, watcher: &dyn Watcher, work: impl FnOnce(&Self) -> T) -> T {
        let watch = &Self::default();
        thread::scope(|scope| {
            // Dropping the sender ends the thread, also in a panic.
            let (_working, ended) = mpsc::channel::<()>();
            scope.spawn(move || {
                let mut warned = HashSet::new();
                while ended.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    watch.poll(plan, watcher, &mut warned);
                }
            });
            work(watch)
        })
    }

    fn runs(&self) -> MutexGuard<'_, HashMap<Task, Watched>> {
        self.runs.lock().expect("noting a pace does not panic")
    }

    fn poll(&self, plan: &Plan, watcher: &dyn Watcher, warned: &mut HashSet<usize>) {
        let tasks: Vec<Task> = self.runs().keys().copied().collect();
        // A run to a steady state has its own limit, and no time that it must reach.
        for task in tasks.into_iter().filter(|task| plan.cases()[task.case].goal().is_none()) {
            let case = &plan.cases()[task.case];
            let symptom = self.runs().get_mut(&task).and_then(|run| run.symptom(case));
            if let Some(symptom) = symptom
                && !warned.contains(&task.case)
                && let Some(warning) = warning(case, symptom)
            {
                watcher.warn(&warning);
                warned.insert(task.case);
            }
        }
    }

    /// Does a run, which tells its progress to the function that it is given.
    pub fn follow<T>(&self, task: Task, run: impl FnOnce(&(dyn Fn(Progress) + Sync)) -> T) -> T {
        let watched = Watched {
            started: Instant::now(),
            window_start: None,
            latest: None,
            has_had_a_pilot: false,
            has_had_a_forecast: false,
        };
        self.runs().insert(task, watched);
        let result = run(&|progress| {
            if let Some(watched) = self.runs().get_mut(&task) {
                let reading = Reading { at: Instant::now(), progress };
                watched.window_start.get_or_insert(reading);
                watched.latest = Some(reading);
            }
        });
        self.forget(task);
        result
    }

    /// Its run has ended.
    pub fn forget(&self, task: Task) {
        self.runs().remove(&task);
    }
}
