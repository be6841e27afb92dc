//! What a case's model, selector and engine cannot do together.

use parkmc_core::domain::{DomainKind, System};
use parkmc_core::engine::{Engine, EngineKind, Limits};
use parkmc_core::settings::SettingError;
use parkmc_workflow::Case;

use crate::start::Start;

/// Without a finer time, a run may last this many of its shortest mean waits, which are then a few roundings long.
const MOST_WAITS: f64 = 1e15;

pub(crate) struct Parts<'a> {
    pub system: &'a dyn System,
    pub start: Option<&'a Start>,
    pub kind: EngineKind,
    pub engine: &'a dyn Engine,
    pub is_keyed: bool,
}

fn end_time(case: &Case) -> f64 {
    case.sample_times[case.sample_times.len() - 1]
}

impl Parts<'_> {
    /// The case as it will run, or why it cannot. An open end becomes the latest time that the model can reach.
    pub fn fit(&self, case: &Case) -> Result<Case, SettingError> {
        let mut case = case.clone();
        let end_of_ramp = self.system.properties().ramp.as_ref().map_or(f64::INFINITY, |ramp| ramp.end());
        if case.limits.spacing.is_some() {
            case.sample_times[1] = end_time(&case).min(end_of_ramp).min(self.latest_time().max(f64::MIN_POSITIVE));
        }
        self.require_domains(&case)?;
        self.require_no_overflow(&case)?;
        self.require_ramp_followed(&case)?;
        self.require_resolved_waits(&case)?;
        self.require_repeatable_if_timed(&case)?;
        Ok(case)
    }

    /// Where there is a limit, the values rise by one in each unit of time.
    fn latest_time(&self) -> f64 {
        self.system.properties().latest_time - f64::from(self.start.map_or(0, Start::highest_value))
    }

    fn require_domains(&self, case: &Case) -> Result<(), SettingError> {
        let capability = match self.kind.needs.filter(|&kind| !self.system.makes(kind)) {
            None => return Ok(()),
            Some(DomainKind::Band) => "can draw its waits afresh",
            Some(_) => "has a clock for each site",
        };
        let cause = format!(
            "`{}` needs a selector that {capability}, and `{}` is none",
            case.engine.kind(),
            case.selector.kind()
        );
        Err(SettingError::new("selector", cause, "choose another, or leave the key out"))
    }

    fn require_no_overflow(&self, case: &Case) -> Result<(), SettingError> {
        let end = end_time(case);
        let latest = self.latest_time();
        if end > latest {
            let cause = format!("by time {end} the values at the sites of `{}` would overflow", case.model.kind());
            return Err(SettingError::new("sample_times", cause, format!("end by time {latest}")));
        }
        Ok(())
    }

    fn require_ramp_followed(&self, case: &Case) -> Result<(), SettingError> {
        let Some(ramp) = &self.system.properties().ramp else { return Ok(()) };
        if !self.kind.follows_ramps {
            let cause = format!("`{}` cannot follow a temperature ramp", case.engine.kind());
            return Err(SettingError::new("engine", cause, "use one that `parkmc list` marks with (ramps)"));
        }
        if self.system.makes_attempts() {
            let cause = format!("`{}` cannot follow a temperature ramp", case.selector.kind());
            return Err(SettingError::new("selector", cause, "use one that keeps rates, such as the default"));
        }
        if end_time(case) > ramp.end() {
            let cause = format!(
                "the ramp would reach {:.4} K, and it can be followed only to {:.4} K",
                ramp.temperature(end_time(case)),
                ramp.temperature(ramp.end())
            );
            return Err(SettingError::new("sample_times", cause, format!("end before time {:.4e}", ramp.end())));
        }
        Ok(())
    }

    /// It matters only where events race by their times. The direct method picks by rates, whatever the clock can tell.
    fn require_resolved_waits(&self, case: &Case) -> Result<(), SettingError> {
        let races = self.is_keyed || (self.kind.exact && self.engine.domains() > 1);
        let keeps_their_order = self.kind.orders_short_waits && self.system.orders_short_waits();
        let properties = self.system.properties();
        let bound = properties.rates.bound();
        let end = end_time(case);
        // An open end is no time that the run will come near, unless the rate is that of "at once".
        let is_open = end == Limits::NO_END && bound <= MOST_WAITS;
        // A GPU has a clock of its own, and its own limit.
        if !races || case.is_on_gpu() || keeps_their_order || is_open || bound * end <= MOST_WAITS {
            return Ok(());
        }
        let cause = format!(
            "by time {end:.1e} the waits at a rate of {bound:.1e} are lost in rounding, which `{}` with `{}` cannot mend",
            case.engine.kind(),
            case.selector.kind()
        );
        let mut cure = format!("end by time {:.1e}, lower the rate, or use `seam` with `lists`", MOST_WAITS / bound);
        if bound > 2.0 * properties.fastest_rate && properties.has_null_moves {
            cure += "; that rate is reached only among the worst neighbours, and a `reverse` or `at_most` caps it";
        }
        Err(SettingError::new("sample_times", cause, cure))
    }

    /// A projection and a count of instructions both run the case again.
    fn require_repeatable_if_timed(&self, case: &Case) -> Result<(), SettingError> {
        if !case.projected && !case.instructions {
            return Ok(());
        }
        let key = if case.projected { "projected" } else { "instructions" };
        if !case.limits.are_none() {
            let cause = "this needs a run that ends at a known time";
            return Err(SettingError::new(key, cause, "list the `sample_times`, or leave the key out"));
        }
        if !self.engine.repeatable() {
            let cause = format!(
                "`{}` steers by the wall clock here, so a second run would not repeat the first",
                case.engine.kind()
            );
            return Err(SettingError::new(key, cause, "use `feedback: modelled`, or leave the key out"));
        }
        Ok(())
    }
}
