//! The workflow of pilots that stands for a problem: its serial case, then each candidate that there is time for.

use std::time::{Duration, Instant};

use parkmc_runner::{Catalog, Plan, PlannedCase, cores};
use parkmc_workflow::{Overrides, Source};
use serde_json::{Value, json};

use super::candidates;
use crate::prepared::Prepared;
use crate::stop::Stop;

/// Pilots are shortened until a serial one takes at most this share of the budget.
const SERIAL_SHARE: f64 = 1.0 / 600.0;
/// A candidate whose pilot would take more than this share is left out.
const CANDIDATE_SHARE: f64 = 1.0 / 40.0;
/// The pilots look at each bias several times, so each look must be stricter than usual.
const CONFIDENCE: f64 = 0.99;

pub struct Study {
    workflow: Value,
    /// The serial case comes first.
    pub cases: Vec<Value>,
    /// The share of the problem's time that a pilot covers.
    pub share: f64,
    pub too_slow: usize,
}

/// The case's problem as a workflow, run to a share of its time.
fn problem(name: &str, case: &PlannedCase, share: f64) -> Value {
    let case = case.case();
    let mut model = case.model.values().clone();
    model.insert("kind".to_owned(), case.model.kind().into());
    json!({
        "name": format!("{name}-advice"),
        "seed": case.seed,
        "model": model,
        "lattice": case.lattice.sides()[..case.lattice.dimensions()],
        "sample_times": case.sample_times.iter().map(|time| time * share).collect::<Vec<_>>(),
        "cost_profile": case.cost_profile.values(),
        "picture": false,
        "timed": false,
    })
}

fn source(workflow: &Value, cases: &[Value]) -> Source {
    let mut workflow = workflow.clone();
    workflow["cases"] = cases.into();
    Source { path: "advise".into(), text: workflow.to_string() }
}

/// `None` if the case cannot run at all.
fn plan_of(workflow: &Value, case: &Value, catalog: &Catalog) -> Option<Plan> {
    Plan::new(source(workflow, std::slice::from_ref(case)), &Overrides::default(), catalog).ok()
}

impl Study {
    /// Choosing the candidates may take half of the `budget`, and no more.
    pub fn new(
        name: &str,
        asked: &PlannedCase,
        domains: u32,
        budget: Duration,
        catalog: &Catalog,
    ) -> Result<Self, Stop> {
        let (started, core_seconds) = (Instant::now(), budget.as_secs_f64() * cores() as f64);
        let (whole, lattice) = (problem(name, asked, 1.0), asked.case().lattice);
        let (serial_seconds, serial) = ["lists", "rejection"]
            .map(|selector| json!({"selector": selector}))
            .into_iter()
            .filter_map(|case| Some((plan_of(&whole, &case, catalog)?.cases()[0].estimate_seconds(), case)))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .ok_or_else(|| Stop::bad_input("the first case has no model to advise on"))?;
        let share = (SERIAL_SHARE * core_seconds / serial_seconds).clamp(1e-9, 1.0);
        let mut study = Self { workflow: problem(name, asked, share), cases: vec![serial], share, too_slow: 0 };
        for engine in
            candidates::engines(domains, lattice.dimensions(), f64::from(lattice.sites()) / f64::from(domains))
        {
            let case = json!({"engine": engine});
            let Some(plan) = plan_of(&study.workflow, &case, catalog) else { continue };
            let is_quick = || {
                started.elapsed() < budget / 2 && plan.cases()[0].estimate_seconds() <= CANDIDATE_SHARE * core_seconds
            };
            if study.cases.len() == 1 || is_quick() {
                study.cases.push(case);
            } else {
                study.too_slow += 1;
            }
        }
        if study.cases.len() == 1 {
            let cause = format!("no engine can cut a lattice of {lattice} into {domains} domains");
            return Err(Stop::bad_input(format!("{cause}\n  help: use fewer")));
        }
        Ok(study)
    }

    /// The workflow with its check of the bias and its figures.
    pub fn prepare(
        &self,
        title: &str,
        observables: &[String],
        max_bias: f64,
        catalog: &Catalog,
    ) -> Result<Prepared, Stop> {
        let mut workflow = self.workflow.clone();
        let plan = Plan::new(source(&workflow, &self.cases), &Overrides::default(), catalog)?;
        let (shown, approximate) = (&observables[0], json!({"exact": false}));
        let mut figures = vec![json!({
            "name": "efficiency", "x": "engine.kind", "y": "efficiency_modelled", "series": "engine.decomposition",
            "where": {"engine.kind": {"not": "serial"}}, "caption": "Each setting that was tried.",
        })];
        workflow["checks"] = json!([]);
        if plan.cases().iter().any(|case| !case.info().exact) {
            workflow["checks"] = json!([{
                "kind": "bias", "where": approximate, "observables": observables, "relative_margin": max_bias,
                "confidence": CONFIDENCE,
            }]);
            figures.push(json!({
                "name": "bias", "x": "efficiency_modelled", "y": format!("'{shown}' / serial('{shown}') - 1"),
                "y_label": format!("relative bias of {shown}"), "window": [0, plan.cases()[0].job(0).end_time()],
                "where": approximate, "series": "engine.kind", "style": "points", "curves": {"": "0"},
                "caption": "A point without an error bar is one run, and shows mostly noise.",
            }));
        }
        workflow["report"] = json!({"title": title, "figures": figures});
        Prepared::new(source(&workflow, &self.cases), &Overrides::default(), catalog)
    }
}
