//! Why a run takes long, and what would cure it.

use parkmc_core::engine::Limits;

use crate::PlannedCase;
use crate::pilot::Forecast;

pub(crate) const DAY: f64 = 86_400.0;
/// An engine is to blame if the serial one would be this many times as fast.
const FAR_FASTER: f64 = 100.0;
/// A serial event on a large lattice takes about this long.
const EVENT_SECONDS: f64 = 1e-7;

const OFFER: &str = "add `rescale: true`, which slows them";

/// How long a run will still take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outlook {
    pub seconds: f64,
    /// The events that will take, if the run itself has shown their rate.
    pub events: Option<f64>,
}

struct Reason {
    cause: String,
    cure: String,
}

fn in_words(stiff_steps: &[String]) -> String {
    format!("fast steps that go back and forth, above all `{}`", stiff_steps.join("`, `"))
}

/// To two digits.
fn rounded(value: f64) -> String {
    let text = format!("{value:.1e}");
    let value: f64 = text.parse().expect("a printed number parses");
    if value == 0.0 || (1e-3..1e6).contains(&value) { value.to_string() } else { text.replace(".0e", "e") }
}

pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        DAY.. => format!("{} days", rounded(seconds / DAY)),
        3600.0.. => format!("{} hours", rounded(seconds / 3600.0)),
        _ => format!("{} s", rounded(seconds)),
    }
}

impl PlannedCase {
    /// If a run that takes so many seconds takes days: a warning with the cause and the cure.
    pub fn warning_if_endless(&self, seconds: f64) -> Option<String> {
        let finding = format!(
            "at the pace of its start, a run of case {} will take about {}",
            self.case.number,
            duration(seconds)
        );
        (seconds >= DAY && self.goal().is_none()).then(|| self.explained(&finding, Outlook { seconds, events: None }))
    }

    /// If it is exact, and nearly all its events are fast steps that go back and forth: a sentence that names them, and the
    /// key that slows them.
    #[doc(hidden)]
    pub fn offer_of_rescaling(&self) -> Option<String> {
        let stiff_steps = self.case.rescale.is_none().then(|| self.stiff_steps()).filter(|steps| !steps.is_empty())?;
        Some(format!("nearly all its events are {}; {OFFER}", in_words(&stiff_steps)))
    }

    /// Whether a run could take days if it had to make an attempt wherever the fastest rate allows one.
    pub fn may_be_endless(&self) -> bool {
        self.attempts_at_the_bound() * EVENT_SECONDS >= DAY
    }

    pub(crate) fn attempts_at_the_bound(&self) -> f64 {
        self.system.properties().rates.bound() * self.weight()
    }

    pub(crate) fn explained(&self, finding: &str, outlook: Outlook) -> String {
        if self.case.limits.events.is_some() || self.job(0).end_time() == Limits::NO_END {
            let cure =
                "end it sooner with `sample_times.until_events` or `.until_seconds`, or a list of `sample_times`";
            return format!("{finding}: nothing stops it before that\n  help: {cure}");
        }
        if self.case.rescale.is_some() {
            let cure = "lower `rescale.separation`, end `sample_times` sooner, or give `steady_state` in their place";
            return format!("{finding}, even with its fast steps slowed\n  help: {cure}");
        }
        let Reason { cause, cure } = match self.forecast() {
            Some(forecast) => self.reason(&forecast, outlook),
            None => Reason {
                cause: format!("it takes {} sites to t = {}", self.case.lattice, rounded(self.job(0).end_time())),
                cure: "end `sample_times` sooner, or use a smaller lattice".to_owned(),
            },
        };
        format!("{finding}: {cause}\n  help: {cure}")
    }

    fn too_many_events(&self, events: f64, forecast: &Forecast) -> Reason {
        let need =
            format!("it needs about {} events to reach t = {}", rounded(events), rounded(self.job(0).end_time()));
        if forecast.stiff_steps.is_empty() {
            let bound = rounded(self.system.properties().rates.bound());
            let cure = "end `sample_times` sooner, or use a smaller lattice".to_owned();
            return Reason { cause: format!("{need}, at rates up to {bound}"), cure };
        }
        Reason {
            cause: format!("{need}, and nearly all are {}", in_words(&forecast.stiff_steps)),
            cure: format!("{OFFER}; or end `sample_times` sooner"),
        }
    }

    fn reason(&self, forecast: &Forecast, outlook: Outlook) -> Reason {
        let bound = self.system.properties().rates.bound();
        let events = outlook.events.filter(|&events| events > 0.0).unwrap_or(forecast.events);
        if FAR_FASTER * events * forecast.seconds_per_event.max(EVENT_SECONDS) > outlook.seconds {
            return self.too_many_events(events, forecast);
        }
        let method = format!("`{}` with `{}`", self.case.engine.kind(), self.case.selector.kind());
        let by_events = "use `engine: serial` with `selector: lists`, which go from event to event";
        let waste = self.attempts_at_the_bound() / forecast.events;
        match forecast.frozen_at {
            Some(time) => Reason {
                cause: format!(
                    "nothing can happen on the lattice after about t = {}, but {method} goes on trying",
                    rounded(time)
                ),
                cure: format!("end `sample_times` sooner, or {by_events}"),
            },
            None if waste > FAR_FASTER => Reason {
                cause: format!(
                    "{method} paces itself by the bound on a site's rate, {}, which is {} times the real rates",
                    rounded(bound),
                    rounded(self.attempts_at_the_bound() / forecast.events.max(1.0))
                ),
                cure: format!("{by_events}; or lower the fastest rate"),
            },
            None => Reason {
                cause: format!("{method} spends {} s on each event", rounded(outlook.seconds / events)),
                cure: format!("{by_events}; or lengthen the cycles, if the engine has any"),
            },
        }
    }
}
