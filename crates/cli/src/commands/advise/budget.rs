//! How the time is shared among the stages.

use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub enum Stage {
    Serial,
    Screening,
    Finals,
    Bias,
    Clock,
}

/// The report takes about this long, and may have at most this share.
const REPORT: Duration = Duration::from_secs(3);
const MOST_REPORT_SHARE: f64 = 0.25;
/// A screening pilot takes about this many times the serial run: it is run twice, and most settings waste work.
const SCREENING_COST: f64 = 7.0;
/// The share that one serial run may take in the finals.
const FINAL_PILOT_SHARE: f64 = 1.0 / 70.0;
/// More would overflow an `Instant`, and is as good as none.
const LONGEST: Duration = Duration::from_secs(1 << 30);

pub struct Budget {
    started: Instant,
    for_pilots: Duration,
}

impl Stage {
    /// The share of the budget that may be gone by its end. What one stage leaves, the next may use.
    fn end(self) -> f64 {
        match self {
            Self::Serial => 0.15,
            Self::Screening => 0.5,
            Self::Finals => 0.7,
            Self::Bias => 0.83,
            Self::Clock => 0.98,
        }
    }
}

impl Budget {
    pub fn new(whole: Duration) -> Self {
        let whole = whole.min(LONGEST);
        Self { started: Instant::now(), for_pilots: whole - REPORT.min(whole.mul_f64(MOST_REPORT_SHARE)) }
    }

    pub fn end_of(&self, stage: Stage) -> Instant {
        self.started + self.for_pilots.mul_f64(stage.end())
    }

    /// How long the serial engine may take on the start that so many settings are screened on.
    pub fn for_a_screening_pilot(&self, settings: usize) -> Duration {
        let share = (Stage::Screening.end() - Stage::Serial.end()) / (SCREENING_COST * settings as f64);
        self.for_pilots.mul_f64(share.min(FINAL_PILOT_SHARE))
    }

    /// The same for the finals.
    pub fn for_a_final_pilot(&self) -> Duration {
        self.for_pilots.mul_f64(FINAL_PILOT_SHARE)
    }
}

pub fn seconds_until(deadline: Instant) -> f64 {
    deadline.saturating_duration_since(Instant::now()).as_secs_f64()
}
