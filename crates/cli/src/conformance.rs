//! The tests that a model, a selector, an engine or a check of your own inherits. Call each from a `#[test]`.
//!
//! Each function panics with what is wrong and the workflow that shows it. All are seeded, so they give the same answer
//! every time. The bundled parts pass the same tests.

use parkmc_analysis::{CheckKind, Verdict};
use parkmc_core::domain::SelectorEntry;
use parkmc_core::engine::EngineKind;
use parkmc_core::lattice::{Block, Decomposition};
use parkmc_core::model::ModelEntry;
use parkmc_core::select::Draws;
use parkmc_core::settings::{Value, json};
use parkmc_results::Results;
use parkmc_runner::conformance::{PROBLEMS, PROBLEMS_ON_CELLS, check_case};
#[doc(inline)]
pub use parkmc_testkit::selector_conformance;

use crate::{Catalog, Error, Finished, RunOptions, Study, Workflow};

/// The replicas of each side, where two laws are compared.
const REPLICAS: u32 = 200;
/// The chance that such a comparison fails though all is right.
const FALSE_ALARM: f64 = 1e-6;

fn or_panic<T>(result: Result<T, impl std::fmt::Display>, workflow: &Workflow) -> T {
    result.unwrap_or_else(|fault| panic!("{fault}\n\nin this workflow:\n{}", workflow.describe()))
}

fn bundled_problems() -> impl Iterator<Item = Workflow> {
    PROBLEMS.iter().chain(&PROBLEMS_ON_CELLS).map(|keys| Workflow::from_yaml(format!("{{{keys}}}")))
}

fn assert_conforms(study: &Study, workflow: &Workflow) {
    for case in study.plan().cases() {
        or_panic(check_case(case), workflow);
    }
}

/// The engine with its defaults, on two domains if it has that key.
fn on_two_domains(engine: &EngineKind) -> Value {
    let mut settings = json!({"kind": engine.kind.name});
    if engine.kind.keys.iter().any(|key| key.name == Decomposition::DOMAINS.name) {
        settings[Decomposition::DOMAINS.name] = 2.into();
    }
    settings
}

/// Runs the problem on each engine that accepts it.
fn assert_conforms_on_every_engine(problem: &Workflow, catalog: &Catalog) {
    let mut has_parallel = false;
    for engine in catalog.vocabulary().engines.iter().filter(|engine| engine.takes_model) {
        let workflow = problem.clone().set("engine", on_two_domains(engine));
        // An engine may need a larger lattice, or another selector.
        let Ok(study) = workflow.prepare(catalog) else { continue };
        assert_conforms(&study, &workflow);
        has_parallel |= !engine.is_reference;
    }
    let refusal = if has_parallel { Ok(()) } else { Err("no parallel engine accepts it; use a larger lattice") };
    or_panic(refusal, problem);
}

/// Compares each bundled problem on these settings with the default selector on the serial engine.
fn assert_agrees_with_serial(settings: &Value, catalog: &Catalog) {
    for problem in PROBLEMS.iter().chain(&PROBLEMS_ON_CELLS) {
        let cases = json!([{"engine": catalog.reference_engine().kind.name}, settings]);
        let checks = json!([{"kind": "agrees-with-serial", "false_alarm": FALSE_ALARM}]);
        let workflow =
            Workflow::from_yaml(format!("{{{problem}, replicas: {REPLICAS}, cases: {cases}, checks: {checks}}}"));
        // An engine may refuse some models.
        let Ok(study) = workflow.prepare(catalog) else { continue };
        let findings = or_panic(study.run(), &workflow).findings();
        let failed = findings.iter().find(|finding| finding.verdict == Verdict::Fail);
        let fault = failed.map(|finding| format!("it does not have the law of the serial run: {}", finding.ours));
        or_panic(fault.map_or(Ok(()), Err), &workflow);
    }
}

/// Tests a model on a small problem: a workflow with its `model`, a `lattice` of about 24 sites each way, and
/// `sample_times` that take some thousands of events.
///
/// Its incremental rates must match a recount after every event, and reach no further than it declares. Then each
/// bundled engine runs it, on a selector that keeps rates, one that makes attempts and one that is keyed.
pub fn model<M: ModelEntry>(problem: &Workflow) {
    let catalog = Catalog::default().with_model::<M>();
    let study = or_panic(problem.prepare(&catalog), problem);
    for case in study.plan().cases().iter().map(|planned| planned.case()) {
        assert_eq!(case.model.kind(), M::KIND.kind.name, "the workflow names another model");
        or_panic(parkmc_testkit::check_model::<M>(&case.model, case.lattice), problem);
    }
    let selectors = catalog.selectors();
    let attempting = selectors.iter().find(|selector| selector.makes_attempts);
    let keyed = selectors.iter().find(|selector| selector.draws == Draws::KeyedBySite);
    for selector in [selectors.first(), attempting, keyed].into_iter().flatten() {
        assert_conforms_on_every_engine(&problem.clone().set("selector", selector.kind.name), &catalog);
    }
}

/// Tests a selector's entry, with its default settings. The selector itself is tested by [`selector_conformance!`].
///
/// It must be what it declares, run each bundled model on each bundled engine, and have the law of the default selector.
pub fn selector<S: SelectorEntry>() {
    let catalog = Catalog::default().with_selector::<S>();
    let name = S::KIND.kind.name;
    for problem in bundled_problems().map(|problem| problem.set("selector", name)) {
        let study = or_panic(problem.prepare(&catalog), &problem);
        let planned = &study.plan().cases()[0];
        let system = planned.system();
        assert_eq!(system.makes_attempts(), S::KIND.makes_attempts, "`attempting` does not match `KEEPS_RATES`");
        let is_keyed = system.halo_domain(Block::whole(planned.case().lattice), 1, 1, 0).is_some();
        assert_eq!(is_keyed, S::KIND.draws == Draws::KeyedBySite, "`keyed` and `with_halo_domains` must go together");
        assert_conforms_on_every_engine(&problem, &catalog);
    }
    assert_agrees_with_serial(&json!({"selector": name}), &catalog);
}

/// Tests an engine with each of some settings, such as `json!({"domains": 3})`, on lattices of 24 sites each way.
///
/// On each bundled model that it accepts, it must give the same bits on one to three workers, in a projection and
/// through checkpoints, and declare its counters. An exact one must have the law of the serial engine, and a keyed one
/// its very trajectory.
pub fn engine(engine: EngineKind, settings_to_test: &[Value]) {
    assert!(engine.takes_model, "only an engine that takes a model can be tested on the bundled ones");
    assert!(!settings_to_test.is_empty(), "give at least one mapping of settings, such as `json!({{}})`");
    let catalog = Catalog::default().with_engine(engine);
    let selectors = catalog.selectors().iter().map(|selector| selector.kind.name);
    let selectors: Vec<&str> = selectors.filter(|&name| engine.selector.is_none_or(|only| only == name)).collect();
    for settings in settings_to_test {
        let mut settings = settings.clone();
        settings["kind"] = engine.kind.name.into();
        let mut last_refusal: Option<Error> = None;
        let mut has_run = false;
        for problem in bundled_problems() {
            for &selector in &selectors {
                let workflow = problem.clone().set("engine", settings.clone()).set("selector", selector);
                match workflow.prepare(&catalog) {
                    Ok(study) => {
                        assert_conforms(&study, &workflow);
                        has_run = true;
                    }
                    Err(refusal) => last_refusal = Some(refusal),
                }
            }
        }
        if let Some(refusal) = last_refusal.filter(|_| !has_run) {
            panic!("no problem could be run with {settings}: {refusal}");
        }
        if engine.exact {
            assert_agrees_with_serial(&json!({"engine": settings}), &catalog);
        }
    }
}

/// Tests a check on two workflows that have it as their only one: one where it should hold, and one where it should not.
/// The catalogue has whatever else they name.
///
/// It must tell the two apart, give no verdict without runs, and judge stored results as it judged them in memory.
pub fn check(check: CheckKind, catalog: &Catalog, holding: &Workflow, failing: &Workflow) {
    let catalog = catalog.clone().with_check(check);
    let is_favourable = |verdict: &Verdict| matches!(verdict, Verdict::Pass | Verdict::Agrees | Verdict::Equivalent);
    let is_adverse = |verdict: &Verdict| matches!(verdict, Verdict::Fail | Verdict::Differs | Verdict::Biased);
    let verdicts = verdicts_on(holding, &catalog);
    assert!(verdicts.iter().all(is_favourable), "where it should hold, its verdicts are {verdicts:?}");
    let verdicts = verdicts_on(failing, &catalog);
    assert!(verdicts.iter().any(is_adverse), "where it should not hold, its verdicts are {verdicts:?}");
}

fn verdicts_on(workflow: &Workflow, catalog: &Catalog) -> Vec<Verdict> {
    let verdicts = |finished: &Finished| finished.findings().iter().map(|finding| finding.verdict).collect::<Vec<_>>();
    let study = or_panic(workflow.prepare(catalog), workflow);
    let unstarted = or_panic(study.judge(Results::new(study.manifest.clone(), Vec::new())), workflow);
    assert_eq!(verdicts(&unstarted), [Verdict::Undecided], "with no runs, the one check must be undecided");
    let folder = or_panic(tempfile::tempdir(), workflow);
    let finished = or_panic(study.run_with(&RunOptions::in_folder(folder.path())), workflow);
    let stored = or_panic(Finished::open(folder.path(), catalog), workflow);
    assert_eq!(verdicts(&stored), verdicts(&finished), "it judges stored results differently");
    let cases = study.plan().cases().len();
    let are_cases_known = finished.findings().iter().flat_map(|finding| &finding.cases).all(|&case| case < cases);
    assert!(are_cases_known, "a verdict rests on a case that the workflow does not have");
    verdicts(&finished)
}
