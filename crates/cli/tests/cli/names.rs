//! The user's own names, parameters and labels.

use std::collections::BTreeSet;

use parkmc_runner::{Catalog, Plan};
use parkmc_workflow::{Overrides, Source};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::{WorkFolder, assert_has};

fn adsorption(parameters: &str, rate: &str) -> String {
    format!(
        "lattice: [8, 8]\nsample_times: 1\nmodel:\n  kind: rules\n  species: [empty, A]\n  parameters: {{{parameters}}}\n  \
         processes:\n    - {{name: ads, from: [empty], to: [A], rate: {rate}}}\n"
    )
}

fn plan(text: &str, set: &[&str]) -> Result<Plan, String> {
    let overrides = Overrides { full: false, set: set.iter().map(|&set| set.to_owned()).collect() };
    let source = Source { path: "w.yaml".into(), text: text.to_owned() };
    Plan::new(source, &overrides, &Catalog::default()).map_err(|error| error.to_string())
}

/// Of each case.
fn fastest_rates(text: &str) -> Vec<f64> {
    plan(text, &[]).unwrap().cases().iter().map(|case| case.system().properties().rates.bound()).collect()
}

fn file_names(work: &WorkFolder, folder: &str) -> BTreeSet<String> {
    let entries = std::fs::read_dir(work.path(folder)).unwrap();
    entries.map(|entry| entry.unwrap().file_name().to_string_lossy().to_lowercase()).collect()
}

#[test]
fn a_parameter_that_the_model_lacks_is_refused_wherever_it_is_set() {
    let model = adsorption("p_CO: 1", "p_CO");
    let slips = [
        "sweep: {model.parameters.p_co: [1, 2]}",
        "cases: [{model.parameters.p_co: 2}]",
        "cases: [{sweep: {model.parameters.p_co: [1, 2]}}]",
        "model.parameters.p_co: 2",
    ];
    for slip in slips {
        assert_has(&plan(&format!("{model}{slip}"), &[]).err().unwrap(), &["w.yaml:9", "did you mean `p_CO`"]);
    }
    assert_has(&plan(&model, &["model.parameters.Temp=4"]).err().unwrap(), &["--set", "no parameter `Temp`", "p_CO"]);
    assert_eq!(fastest_rates(&(adsorption("", "k") + "sweep: {model.parameters.k: [1, 2]}")), [1.0, 2.0]);
    let unused = plan(&adsorption("k: 1, T: 300", "k"), &["model.parameters.T=400"]).unwrap();
    assert_has(&unused.warnings()[0], &["`T`"]);
    assert_has(&plan(&model, &["model.parameters={p_CO: 1, p_co: 2}"]).unwrap().warnings()[0], &["`p_co`"]);
}

#[test]
fn parameters_are_read_as_they_are_meant() {
    let cases = [
        ("pi: 0.5", "pi", 0.5),
        ("k: 0.5", "k**2", 0.25),
        ("k: 1.0d-3, K: 2", "k * K", 2e-3),
        ("k: 2, k-1: 5", "k-1", 5.0),
        ("a: 2 * b, b: c + 1, c: 3", "a", 8.0),
        ("eV: 3", "eV * bar", 3e5),
    ];
    for (parameters, rate, value) in cases {
        assert_eq!(fastest_rates(&adsorption(parameters, rate)), [value], "{parameters}");
    }
    let swept = adsorption("a: 1 / t.0, t.0: 1", "a") + "sweep: {model.parameters.t.0: [2, 4]}";
    assert_eq!(fastest_rates(&swept), [0.5, 0.25]);
    assert_eq!(plan(&swept, &[]).unwrap().cases()[1].info().settings["model.parameters.a"], 0.25);
    for (parameters, rate, message) in [
        ("a: b, b: c, c: 2 * b", "a", "b → c → b"),
        ("k: 2, k-1: 5", "2*k-1", "quote"),
        ("1: 5", "1", "read as a number"),
    ] {
        assert_has(&plan(&adsorption(parameters, rate), &[]).err().unwrap(), &[message]);
    }
}

#[test]
fn any_number_may_be_arithmetic_where_that_is_clear() {
    let ising = |beta: &str, side: &str| {
        let text = format!("model: {{kind: ising, beta: {beta}}}\nlattice: [{side}]\nsample_times: 1");
        plan(&text, &[]).map(|plan| plan.cases()[0].info().key)
    };
    assert_eq!(ising("1/4", "2**6").unwrap(), ising("2.5d-1", "64").unwrap());
    assert!(ising("0.25", "8*8").is_err() && ising("0.5-0.1", "64").is_err());
}

#[test]
fn species_and_labels_stay_as_typed() {
    let text = "label: 1.10\nlattice: [8]\nsample_times: 1\nmodel:\n  kind: rules\n  species: [+1, -1, 2, 1e3, null, '*']\n  \
                initial: {-1: 0, 2: 1}\n  processes: [{name: 1, from: [2], to: [+1], rate: 1, per_neighbor: {1e3: 2, 2: 1}}]\n";
    let info = plan(text, &[]).unwrap().cases()[0].info();
    let names: Vec<&str> = info.observables.iter().filter_map(|name| Some(name.split_once('.')?.1)).collect();
    assert_eq!(names, ["+1", "-1", "2", "1e3", "null", "*", "1"]);
    assert_eq!(info.settings["label"], "1.10");
    assert_eq!(plan(text, &["label=0x10"]).unwrap().cases()[0].info().settings["label"], "0x10");
    for unquoted in ["*", "*CO"] {
        assert_has(&plan(&text.replace("'*'", unquoted), &[]).err().unwrap(), &["w.yaml:6", "double quotes"]);
    }
}

#[test]
fn names_that_differ_in_a_sign_or_in_case_stay_apart() {
    let work = WorkFolder::with(
        "lattice: [64, 64]\nsample_times: 1\nreplicas: 4\npicture: false\nmodel:\n  kind: rules\n  species: [H, H+, H-, h]\n  \
         initial: {H+: 0.7}\n  processes: [{name: p, from: [H], to: [h], rate: 1e-9}]\n\
         cases: [{label: CO}, {label: Co, model.initial.H+: 0.2}]\n\
         checks: [{kind: expect, claim: ions, measure: {y: coverage.H+ - coverage.H, where: {label: CO}}, value: 0.4, within: 0.05}]",
    );
    assert_has(&work.parkmc("run w.yaml", 0), &["pass        ions"]);
    let is_coverage = |name: &&String| name.starts_with("coverage") && name.ends_with(".csv");
    assert_eq!(file_names(&work, "reports/w/figures").iter().filter(is_coverage).count(), 4);
}

#[test]
fn tables_hold_plain_latex_and_numbers_that_programs_read() {
    let work = WorkFolder::with(
        "model: {kind: ising, beta: 0.3}\nlattice: [8, 8]\nsample_times: 1\nreplicas: 4\nreport: {standard: []}\n\
         cases: [{label: 'Δt ≠ T₁'}, {label: 1x2, engine: {kind: relaxation, domains: 2}}]",
    );
    work.parkmc("run w.yaml", 0);
    assert!(work.read("reports/w/tables/cases.tex").is_ascii());
    assert_has(&work.read("reports/w/tables/cases.csv"), &["Δt ≠ T₁", "1x2"]);
    let check = work.read("reports/w/tables/check-1.csv");
    assert!(check.contains(",-") && !check.contains('−'), "{check}");
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_name_is_kept_or_refused_with_a_cure(species in "[-+*_01edxNnul]{1,4}", label in "[-+*!&_.01exTrue]{1,5}") {
        let text = adsorption("", "1").replace('A', &species) + &format!("label: {label}");
        match plan(&text, &[]) {
            Ok(plan) => {
                let info = plan.cases()[0].info();
                prop_assert_eq!(&info.observables[1], &format!("coverage.{species}"));
                // An anchor, and a tag of YAML's own, are no text.
                prop_assert!(label.starts_with('&') || label == "!" || label.starts_with("!!") || info.settings["label"] == label, "{:?}", info.settings.get("label"));
            }
            Err(error) => prop_assert!(error.contains("quote"), "{error}"),
        }
    }
}
