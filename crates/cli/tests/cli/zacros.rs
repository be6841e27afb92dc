//! Folders in the input format of Zacros, from the command line.

use parkmc_results::Results;

use crate::support::{PARKMC, WorkFolder, assert_has, repository};

/// With a copy of an example in a folder of its name.
pub fn with_example(example: &str) -> WorkFolder {
    let work = WorkFolder::new();
    for entry in std::fs::read_dir(repository().join("examples/zacros").join(example)).unwrap().map(Result::unwrap) {
        work.write(&format!("{example}/{}", entry.file_name().display()), std::fs::read(entry.path()).unwrap());
    }
    work
}

#[track_caller]
pub fn change(work: &WorkFolder, file: &str, old: &str, new: &str) {
    assert_has(&work.read(file), &[old]);
    work.write(file, work.read(file).replacen(old, new, 1));
}

fn results(work: &WorkFolder, folder: &str) -> Results {
    Results::read(&work.path(folder)).unwrap()
}

fn last(results: &Results, case: usize, observable: &str) -> f64 {
    results.samples(case, observable, results.manifest().cases[case].sample_times.len() - 1).unwrap()[0]
}

#[test]
fn a_converted_folder_gives_the_same_bits() {
    for example in ["zgb", "oxidation", "desorption"] {
        let work = with_example(example);
        work.write("w.yaml", work.command(PARKMC, &format!("convert {example}")).output().unwrap().stdout);
        assert_has(&work.read("w.yaml"), &["kind: rules"]);
        // PyYAML would read a bare `on` as true.
        assert!(!work.read("w.yaml").contains(" on: "));
        work.parkmc(&format!("run {example} --no-report --results folder"), 0);
        work.parkmc("run w.yaml --no-report --results converted", 0);
        assert!(work.runs("folder")[0].events > 2000 && work.runs("folder") == work.runs("converted"), "{example}");
    }
}

#[test]
fn axes_have_the_units_of_the_format_and_a_formula_has_none() {
    let work = with_example("oxidation");
    let figures = "[{name: rate, x: model.partial_pressures.CO, y: production.CO2}, \
        {name: ratio, x: time, y: production.CO2/production.CO, series: model.partial_pressures.CO}]";
    let sweep = "sample_times: [0.1, 0.2]\nsweep: {model.partial_pressures.CO: [1, 2]}";
    work.write(
        "w.yaml",
        format!("model: {{kind: zacros, folder: oxidation}}\n{sweep}\nreport: {{figures: {figures}}}"),
    );
    work.parkmc("run w.yaml", 0);
    let rate = work.read("reports/w/figures/rate.svg");
    assert_has(&rate, &["partial pressure of CO (bar)", "production CO2 (site⁻¹ s⁻¹)"]);
    let ratio = work.read("reports/w/figures/ratio.svg");
    assert!(ratio.contains(" (s)") && !ratio.contains("site⁻¹"));
}

#[test]
fn the_gases_balance_the_adsorbates() {
    let work = with_example("oxidation");
    work.parkmc("run oxidation --no-report --set engine=seam --set engine.domains=2", 0);
    let results = results(&work, "results/oxidation");
    let at_end = |observable: &str| last(&results, 0, observable);
    let carbon = at_end("coverage.CO*") + at_end("gas.CO") + at_end("gas.CO2");
    let oxygen = at_end("coverage.O*") + 2.0 * (at_end("coverage.O2**") + at_end("gas.O2")) + at_end("gas.CO2");
    assert!(at_end("gas.CO2") > 0.1 && at_end("coverage.O2**") > 0.0 && carbon.abs() < 1e-12 && oxygen.abs() < 1e-12);
    assert_eq!(at_end("production.CO2"), at_end("frequency.reaction"));
}

#[test]
fn the_conditions_can_be_swept() {
    let work = with_example("zgb");
    work.write(
        "w.yaml",
        "model: {kind: zacros, folder: zgb, gas_fractions: {O2: 0}}\nlattice: {cells: [200, 100]}\nsample_times: 0.5\n\
         sweep: {model.pressure: [1, 2], model.gas_fractions.CO: [0.2, 0.6]}",
    );
    work.parkmc("run w.yaml --no-report", 0);
    let results = results(&work, "results/w");
    for (case, rate) in [0.2, 0.6, 0.4, 1.2f64].into_iter().enumerate() {
        assert_eq!(results.manifest().cases[case].sites, 20_000);
        assert!((last(&results, case, "coverage.CO*") - 1.0 + (-0.5 * rate).exp()).abs() < 0.014, "{case}");
    }
    assert_has(&work.parkmc("check zgb --set model.gas_fractions.C0=1", 2), &["no gas `C0`", "`CO`"]);
    assert_has(&work.parkmc("check zgb --set lattice.kind=triangular", 2), &["the folder gives the lattice's cell"]);
}

#[test]
fn a_changed_folder_is_another_case_and_the_results_keep_what_was_read() {
    let work = with_example("zgb");
    work.parkmc("run zgb --no-report", 0);
    let copy = format!("results/zgb/{}", results(&work, "results/zgb").manifest().cases[0].inputs.as_ref().unwrap());
    let original = work.read("zgb/mechanism_input.dat");
    change(&work, "zgb/mechanism_input.dat", "mechanism", "mechanism # a comment changes no model");
    assert_has(&work.parkmc("run zgb --no-report", 0), &["(0 new"]);
    change(&work, "zgb/mechanism_input.dat", "pre_expon 0.25", "pre_expon 0.26");
    assert_has(&work.parkmc("run zgb --no-report", 2), &["--fresh"]);
    assert_eq!(work.read(&format!("{copy}/mechanism_input.dat")), original);
    work.parkmc(&format!("run {copy} --no-report --results again"), 0);
    assert!(work.runs("again") == work.runs("results/zgb"));
}

#[test]
fn what_only_building_finds_is_blamed_on_its_line_in_the_folder() {
    let work = with_example("desorption");
    change(&work, "desorption/state_input.dat", "3000", "4001");
    assert_has(&work.parkmc("run desorption", 2), &["state_input.dat:2: 4001 adsorbates", "only 4000"]);
    let work = with_example("oxidation");
    let bonds: Vec<String> = (1..16).map(|site| format!("{site}-{}", site + 1)).collect();
    let states: String = (1..=16).map(|site| format!("{site} O* 1\n")).collect();
    let snake =
        format!("energetics\ncluster snake\nsites 16\nneighboring {}\nlattice_state\n{states}", bonds.join(" "));
    work.write("oxidation/energetics_input.dat", snake + "cluster_eng 1\nend_cluster\nend_energetics");
    assert_has(&work.parkmc("run oxidation", 2), &["energetics_input.dat:2: the model is too large"]);
}

#[test]
fn a_state_of_numbered_sites_fits_one_size_unless_it_is_repeated() {
    let work = with_example("oxidation");
    work.write(
        "oxidation/state_input.dat",
        "initial_state\nseed_on_sites O2** 1 1474\nseed_on_sites O* 5\nend_initial_state",
    );
    let larger = "run oxidation --no-report --set lattice.cells=[48,96] --set sample_times=[0,1e-9]";
    assert_has(&work.parkmc(larger, 2), &["state_input.dat:3", "24x32", "repeated"]);
    work.parkmc(&format!("{larger} --set model.state=repeated"), 0);
    let results = results(&work, "results/oxidation");
    assert!((last(&results, 0, "energy") * 1536.0 + 1.6).abs() < 1e-12);
    assert_eq!(last(&results, 0, "coverage.O2**"), 1.0 / 1536.0);
}

#[test]
fn a_constant_cluster_adds_its_energy_and_a_solver_keyword_is_a_warning() {
    let work = with_example("zgb");
    work.parkmc("run zgb --no-report --results plain", 0);
    let constant =
        "energetics\ncluster bare\nsites 1\nlattice_state\n& & &\ncluster_eng 0.25\nend_cluster\nend_energetics\n";
    work.write("zgb/energetics_input.dat", constant);
    change(&work, "zgb/simulation_input.dat", "finish", "max_newton_iter 150\nn_gauss_pts 8\nfinish");
    let printed = work.parkmc("run zgb --no-report", 0);
    assert_has(&printed, &["are ignored", "`n_gauss_pts`", "`max_newton_iter`"]);
    assert!(!printed.contains('&'));
    assert_eq!(last(&results(&work, "results/zgb"), 0, "energy"), 0.25);
}

#[test]
fn an_explicit_lattice_may_have_fifty_thousand_sites() {
    let work = with_example("zgb");
    let [width, height] = [250, 200];
    let mut lattice =
        "lattice explicit\nn_sites 50000\nmax_coord 4\nn_site_types 1\nsite_type_names s\nlattice_structure\n"
            .to_owned();
    for [x, y] in (0..width * height).map(|site| [site % width, site / width]) {
        let number = |x: u32, y: u32| 1 + x % width + y % height * width;
        let [a, b, c, d] = [number(x + 1, y), number(x + width - 1, y), number(x, y + 1), number(x, y + height - 1)];
        lattice += &format!("{} {x} {y} 1 4 {a} {b} {c} {d}\n", number(x, y));
    }
    work.parkmc("run zgb --no-report --results square --set sample_times=1 --set lattice.cells=[250,200]", 0);
    work.write("zgb/lattice_input.dat", lattice + "end_lattice_structure\nend_lattice\n");
    work.parkmc("run zgb --no-report --results listed --set sample_times=1", 0);
    let [square, listed] = ["square", "listed"].map(|folder| last(&results(&work, folder), 0, "coverage.O*"));
    assert!(square > 0.2 && (square - listed).abs() < 0.02, "{square} and {listed}");
}

#[test]
fn on_a_lattice_two_sites_wide_a_pair_of_sites_counts_once() {
    let work = with_example("zgb");
    change(&work, "zgb/lattice_input.dat", "64 64", "2 1");
    assert_has(&work.parkmc("check zgb", 0), &["o2_lands  1 "]);
}

#[test]
fn runs_that_end_at_an_event_keep_their_own_times() {
    let work = with_example("oxidation");
    change(&work, "oxidation/simulation_input.dat", "on time 0.25", "on event 500");
    change(&work, "oxidation/simulation_input.dat", "max_time           5", "max_steps 2000\nmax_time infinity");
    work.parkmc("run oxidation --set replicas=2", 0);
    assert_has(&work.parkmc("run oxidation --no-report --set replicas=3", 0), &["(1 new"]);
    let results = results(&work, "results/oxidation");
    let ends: Vec<f64> = results.runs().iter().map(|run| run.own_samples.as_ref().unwrap().times[4]).collect();
    assert!(results.runs().iter().all(|run| run.events == 2000) && ends[0] != ends[1]);
    assert_eq!(results.manifest().cases[0].sample_times.last(), ends.iter().min_by(|a, b| a.total_cmp(b)));
    assert_has(
        &work.parkmc("advise oxidation --domains 2 --max-bias 0.1 --budget 3", 0),
        &["no fixed end", "engine: "],
    );
}

/// Writes a run of ours as Zacros would, with this many times the adsorbed oxygen.
fn write_output(work: &WorkFolder, oxygen_factor: f64) {
    let results = results(work, "theirs");
    let mut species = "Entry Nevents Time Temperature Energy CO* O* CO O2 CO2\n".to_owned();
    let mut steps = "Overall co_lands o2_lands reaction\n".to_owned();
    for (nth, time) in results.manifest().cases[0].sample_times.iter().enumerate() {
        let count = |observable: &str| (results.samples(0, observable, nth).unwrap()[0] * 1024.0).round();
        let [events, co, oxygen] = ["events_per_site", "coverage.CO*", "coverage.O*"].map(count);
        let [co_made, o2_made, co2_made] = ["gas.CO", "gas.O2", "gas.CO2"].map(count);
        species +=
            &format!("{nth} {events} {time:E} 300 0 {co} {} {co_made} {o2_made} {co2_made}\n", oxygen * oxygen_factor);
        steps +=
            &format!("configuration {nth} {events} {time:E}\n0 0 0 0\n{events} {} {} {co2_made}\n", -co_made, -o2_made);
    }
    work.write("zgb/specnum_output.txt", species);
    work.write("zgb/procstat_output.txt", steps);
}

#[test]
fn one_command_judges_a_run_of_zacros() {
    let work = with_example("zgb");
    change(&work, "zgb/lattice_input.dat", "64 64", "32 32");
    work.parkmc("run zgb --no-report --results theirs --set seed=99", 0);
    write_output(&work, 1.0);
    assert_has(&work.parkmc("import zgb --into judged", 0), &["39 replicas", "lies within the spread"]);
    let [theirs, judged] = ["theirs", "judged"].map(|folder| results(&work, folder));
    for observable in ["coverage.O*", "frequency.o2_lands", "gas.CO", "production.CO2", "events_per_site"] {
        assert!((last(&judged, 1, observable) - last(&theirs, 0, observable)).abs() < 1e-12, "{observable}");
    }
    write_output(&work, 0.5);
    assert_has(&work.parkmc("import zgb --into judged --label wrong", 0), &["lies outside", "most in coverage.O*"]);
    change(&work, "zgb/lattice_input.dat", "32 32", "32 33");
    assert_has(&work.parkmc("import zgb --into judged --label larger", 2), &["1056 sites"]);
}
