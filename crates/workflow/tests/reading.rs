//! From YAML to cases, with a vocabulary that is made up for these tests.

use parkmc_core::engine::{EngineKind, Spacing};
use parkmc_core::lattice::Decomposition;
use parkmc_settings::{Key, Kind, Shape};
use parkmc_workflow::{Case, Overrides, Scaling, Source, Vocabulary, Workflow, WorkflowError};

const FILM: Kind = Kind::new("film", "", &[Key::new("rate", Shape::POSITIVE, "")]);
const WHOLE: Kind = Kind::new("whole", "", &[]);
const CUT: Kind = Kind::new("cut", "", &[Decomposition::DOMAINS, Decomposition::SHAPE]);
const BASE: &str = "model: {kind: film, rate: 1e3}\nlattice: [32, 32]\nsample_times: [0.1, 0.3]\n";

fn parse(text: &str, overrides: Overrides) -> Result<Workflow, WorkflowError> {
    let vocabulary = Vocabulary {
        models: vec![FILM],
        selectors: vec![Kind::new("first", "", &[]), Kind::new("second", "", &[])],
        engines: [WHOLE, CUT].map(|kind| EngineKind::exact(kind, |_, _| unreachable!())).to_vec(),
    };
    Workflow::parse(Source { path: "w.yaml".into(), text: text.to_owned() }, &overrides, &vocabulary)
}

fn cases(rest: &str, set: &[&str]) -> Vec<Case> {
    let overrides = Overrides { full: false, set: set.iter().map(|&change| change.to_owned()).collect() };
    parse(&format!("{BASE}{rest}"), overrides).unwrap().cases().to_vec()
}

/// Each case's values of some keys.
fn column(cases: &[Case], keys: &[&str]) -> Vec<String> {
    let of_case = |case: &Case| {
        let columns = case.columns();
        let values = keys.iter().filter_map(|&key| columns.get(key));
        values.map(|value| value.to_string().replace('"', "")).collect::<Vec<_>>().join(" ")
    };
    cases.iter().map(of_case).collect()
}

#[test]
fn what_is_left_out_has_its_default() {
    let workflow = parse(BASE, Overrides::default()).unwrap();
    let [case] = workflow.cases() else { panic!() };
    assert_eq!((workflow.name(), case.seed, case.replicas), ("w", 1, 1));
    assert_eq!((case.engine.kind(), case.selector.kind()), ("whole", "first"));
}

#[test]
fn a_sweep_is_crossed_with_the_cases_and_its_last_key_runs_fastest() {
    let rest = "cases: [{label: a}, {label: b, sweep: {lattice: [[8], [9]]}}]\nsweep: {selector: [first, second]}";
    assert_eq!(
        column(&cases(rest, &[]), &["label", "lattice", "selector.kind"]),
        ["a 32x32 first", "a 32x32 second", "b 8 first", "b 8 second", "b 9 first", "b 9 second"]
    );
}

#[test]
fn a_swept_section_keeps_a_swept_key_of_it_in_either_order() {
    for sweep in ["engine: [cut], engine.domains: [2, 4]", "engine.domains: [2, 4], engine: [cut]"] {
        let cases = cases(&format!("sweep: {{{sweep}}}"), &[]);
        assert_eq!(column(&cases, &["engine.kind", "engine.domains"]), ["cut 2", "cut 4"]);
    }
}

#[test]
fn the_command_line_wins_but_only_where_its_key_belongs() {
    let rest = "cases: [{}, {engine: cut, sweep: {engine.domains: [2, 4]}}]";
    assert_eq!(column(&cases(rest, &["engine.domains=8"]), &["engine.kind", "engine.domains"]), ["whole", "cut 8"]);
}

#[test]
fn the_full_scale_applies_only_when_it_is_asked_for() {
    let replicas = |full| {
        parse(&format!("{BASE}full: {{replicas: 9}}"), Overrides { full, set: Vec::new() }).unwrap().cases()[0].replicas
    };
    assert_eq!([false, true].map(replicas), [1, 9]);
}

#[test]
fn a_domain_size_grows_with_the_domains() {
    let cases = cases("engine: {kind: cut, domains: 4}\ncases: [{}, {domain_size: [8, 16]}]", &[]);
    assert_eq!(column(&cases, &["lattice"]), ["32x32", "32x16"]);
    assert_eq!([cases[0].scaling(), cases[1].scaling()], [Scaling::Strong, Scaling::Weak]);
}

#[test]
fn sample_times_are_listed_spread_or_spaced() {
    let case = |times: &str| cases("", &[&format!("sample_times={times}")]).remove(0);
    assert_eq!(case("{from: 1, to: 100, count: 3, scale: log}").sample_times, [1.0, 10.0, 100.0]);
    assert_eq!(case("{every: 0.1, until: 0.35}").sample_times, [0.0, 0.1, 0.2, 0.3, 0.35]);
    let limits = case("{every_events: 10, until_events: 1e3}").limits;
    assert_eq!((limits.spacing, limits.events), (Some(Spacing::Events(10)), Some(1000)));
}

#[test]
fn any_spelling_gives_the_same_case() {
    let settings = |text: &str| parse(text, Overrides::default()).unwrap().cases()[0].columns();
    for (clean, typed) in [("\n", "\r\n"), ("1e3", "1.0E+03"), ("1e3", "1_000"), ("1e3", "'1000'"), ("film", "Film")] {
        assert_eq!(settings(&BASE.replace(clean, typed)), settings(BASE), "{typed}");
    }
}

#[test]
fn a_fault_gets_its_line_its_cause_and_its_cure() {
    let bomb: String =
        (1..12).map(|level| format!("a{level}: &a{level} [{}]\n", format!("*a{}, ", level - 1).repeat(9))).collect();
    let wrong = [
        (format!("{BASE}replica: 3"), ":4:", "did you mean `replicas`?"),
        (format!("{BASE}engine: wole"), ":4:", "did you mean `whole`?"),
        (format!("{BASE}sweep:\n  model.rate:\n    - 4\n    - -1"), ":7:", "out of range"),
        (BASE.replace("[32, 32]", "32x32"), ":2:", "write [32, 32]"),
        (format!("{BASE}rate: 3"), ":4:", "`model.rate`"),
        (format!("{BASE}cases: [{{model: {{rate: 3}}}}]"), ":4:", "write `model.rate`"),
        (format!("{BASE}seed: 1\nseed: 2"), ":5:", "given twice"),
        (format!("{BASE}engine:\n\tkind: whole"), ":5:", "did you mean spaces?"),
        (BASE.replace("1e3", "1,5"), ":1:", "did you mean `1.5`"),
        (format!("{BASE}model.rate: 1,5"), ":4:", "did you mean `1.5`"),
        (BASE.replace("1e3", ".nan"), ":1:", "not a finite number"),
        (BASE.replace("1e3", ".inf"), ":1:", "not a finite number"),
        (BASE.replace("0.3", "0.05"), ":3:", "rising order"),
        (format!("{BASE}name: ../elsewhere"), ":4:", "cannot name a folder"),
        (format!("{BASE}label: {}", "[".repeat(100_000)), ":4:", "nested"),
        (format!("a0: &a0 x\n{bomb}"), "", "help:"),
    ];
    for (text, line, cause) in wrong {
        let message = parse(&text, Overrides::default()).unwrap_err().to_string();
        assert!(
            message.contains(&format!("w.yaml{line}")) && message.contains(cause) && message.contains("help:"),
            "{message}"
        );
    }
}
