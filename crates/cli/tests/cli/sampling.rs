//! Sample times that follow the events or a parameter.

use crate::support::{PARKMC, WorkFolder, assert_has};

fn flipping(rates: &str, rest: &str) -> WorkFolder {
    WorkFolder::with(&format!(
        "model: {{kind: rules, species: [A, e], parameters: {{k: 1e6, lifetime: 1/k}}, processes: [{{name: d, from: [A], to: [e], {rates}}}]}}\n\
         lattice: [10, 10]\n{rest}"
    ))
}

#[test]
fn a_short_lived_state_counts_for_its_time_and_not_for_its_events() {
    for spacing in [1001, 1000, 77] {
        let times = format!("sample_times: {{every_events: {spacing}, until_events: {}}}", 9 * spacing);
        let work = flipping("rate: 1, reverse: k", &format!("replicas: 16\n{times}"));
        work.parkmc("run w.yaml --no-report", 0);
        let found = work.estimate(0, "coverage.e").value();
        assert!((0.8e-6..1.25e-6).contains(&found), "{spacing}: {found}");
        // What is stored is what was seen.
        let seen = &work.runs("results/w")[0].own_samples.clone().unwrap().values;
        assert_eq!(seen.contains(&0.01), spacing % 2 == 1);
    }
}

#[test]
fn a_trend_keeps_its_samples() {
    let work = flipping("rate: 1", "sample_times: {every_events: 20, until_events: 60}");
    work.assert_gives("coverage.e", 0.6);
}

#[test]
fn a_window_may_lie_among_times_that_the_runs_choose() {
    let check = "checks: [{kind: expect, claim: c, measure: {y: frequency.d, window: [5, 10]}, between: [0.45, 0.55]}]";
    let work = flipping(
        "rate: 1, reverse: 1",
        &format!("replicas: 8\nsample_times: {{every_events: 50, until_events: 1500}}\n{check}"),
    );
    assert_has(&work.parkmc("run w.yaml --no-report", 0), &["pass"]);
}

#[test]
fn times_follow_a_parameter() {
    for times in ["[1/k, 2/k]", "{from: lifetime, to: 2 * lifetime, count: 2}", "{every: 1/k, until: 2/k}"] {
        let work = flipping("rate: 1", &format!("sample_times: {times}\nsweep: {{model.parameters.k: [1, 1000]}}"));
        assert!(!work.parkmc("run w.yaml --no-report", 0).contains("warning"));
        assert_eq!([0, 1].map(|case| work.estimate(case, "time").value()), [2.0, 0.002], "{times}");
    }
}

#[test]
fn a_name_is_measured_in_characters() {
    let work = flipping("rate: 1", &format!("sample_times: 1\nname: {}", "é".repeat(101)));
    work.parkmc("run w.yaml --no-report", 0);
}

#[test]
fn a_warning_to_a_closed_pipe_loses_nothing() {
    let work = flipping("rate: 1", "sample_times: 1\nsweep: {model.parameters.k: [1, 2]}");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let status = work.command(PARKMC, "run w.yaml").stdout(writer.try_clone().unwrap()).stderr(writer).status();
    assert!(status.unwrap().success());
    assert_eq!(work.runs("results/w").len(), 2);
}
