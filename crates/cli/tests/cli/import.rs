//! Samples from other codes.

use crate::support::{WorkFolder, assert_has};

fn work() -> WorkFolder {
    let work =
        WorkFolder::with("model: {kind: ising, beta: 0.3}\nlattice: [10, 10]\nsample_times: [0.5, 2]\nreplicas: 20");
    work.parkmc("run w.yaml --no-report", 0);
    work
}

#[test]
fn every_form_of_the_same_samples_gives_the_same_case() {
    let work = work();
    let log = "SPPARKS\nCreated 100 sites\n      Time    Naccept    Nreject    Nsweeps        CPU     Energy\n 0 0 0 0 0 0\n 0.500001 9 0 0 0.1 25\n 2.0002 20 0 0 0.2 50\n\
               Loop time of 0.2 on 1 procs\n 1 2 3 4 5 6\n";
    work.write("log.2", log.replace(" 25\n", " 75\n").replace(" 50\n", " 100\n"));
    let forms = [
        ("time,energy\n0.5,-1.75\n2,-1.5\n0.5,-1.25\n2,-1\n", ""),
        ("My run, March\n\nTime;Energy;note\n0,5;-1,75;a\n2;-1,5;b\n\n0,5;-1,25;c\n2;-1;d\n", ""),
        (
            "run\tt (ms)\tE\r\n1\t500\t-175\r\n2\t500\t-125\r\n1\t2000\t-150\r\n2\t2000\t-100\r\n",
            "--map replica=run --map time='t_(ms)'/1000 --map energy=E/sites",
        ),
        (
            "replica,time,observable,value\n0,0.5,energy,-1.75\n0,2,energy,-1.5\n0,2,other,7\n1,0.5,energy,-1.25\n1,2,energy,-1\n",
            "",
        ),
        ("time,energy,spare\n(s),(J),-\n0.5,-1.75,\n2,-1.5,\n0.5,-1.25,\n2,-1,\n", ""),
        (log, "log.2 --map energy=Energy/sites-2"),
    ];
    for (number, (text, arguments)) in forms.into_iter().enumerate() {
        work.write("data", text);
        assert_has(
            &work.parkmc(&format!("import data {arguments} --into results/w --label form{number}"), 0),
            &["2 replicas of energy", &format!("form{number}: bias against serial")],
        );
        let imported: Vec<_> =
            work.runs("results/w").into_iter().filter(|run| run.case == number + 1).map(|run| run.samples).collect();
        assert_eq!(imported, [[-1.75, -1.5], [-1.25, -1.0]], "{text}");
    }
    assert_has(&work.parkmc("run w.yaml", 0), &["32 runs (0 new"]);
    assert!(work.path("reports/w/figures/bias-energy.svg").exists());
}

#[test]
fn an_import_shows_its_sources_and_marks_what_is_interpolated() {
    let work = work();
    work.write("data", "time,E\n0,-200\n1,-100\n3,-50\n0,-200\n1,-150\n3,-50\n");
    assert_has(&work.parkmc("import data --into results/w --map energy=E/sites", 2), &["0 and 1", "--interpolate"]);
    let said = work.parkmc("import data --into results/w --map energy=E/sites --interpolate", 0);
    assert_has(&said, &["from the column `time`", "from E/sites", "data (interpolated): bias"]);
    assert_eq!(work.runs("results/w")[20].samples, [-1.5, -0.75]);
    assert_has(&work.read("results/w/manifest.json"), &["\"interpolated\": true"]);
}

#[test]
fn a_wrong_code_is_found_biased_from_its_parquet() {
    let work = work();
    work.parkmc("run w.yaml --no-report --results hot --set model.beta=0.1", 0);
    assert_has(&work.parkmc("import hot/samples.parquet --into results/w", 0), &["20 replicas", "  biased  "]);
}

#[test]
fn a_doubtful_file_is_refused_and_nothing_changes() {
    let work = work();
    let doubtful = [
        ("time;energy\n1;5\n2;1,250\n", "data:3: `1,250`"),
        ("time,energy\n0.5,-1\n2,oops\n", "data:3: `oops`"),
        ("time,energy\n0.5,-1\n", "no `energy` at time 2"),
        ("t,energy\n0.5,-1\n", "--map time=COLUMN"),
        ("time,heat\n0.5,-1\n", "--map NAME=COLUMN"),
        ("nothing here", "no table"),
    ];
    for (text, message) in doubtful {
        work.write("data", text);
        assert_has(&work.parkmc("import data --into results/w", 2), &[message]);
    }
    assert_eq!(work.runs("results/w").len(), 20);
}

#[test]
fn a_first_row_without_a_time_is_skipped() {
    let work = WorkFolder::with(crate::support::GROWTH);
    work.parkmc("run w.yaml --no-report", 0);
    for (case, missing) in [(1, ""), (2, "NA")] {
        work.write(
            "t.csv",
            format!("replica,time,coverage,width\n1,{missing},0.0,0.0\n1,0.1,0.1,0.3\n1,0.3,0.25,0.5\n"),
        );
        work.parkmc(&format!("import t.csv --into results/w --label l{case}"), 0);
        assert_eq!(work.estimate(case, "coverage").value(), 0.25);
    }
}
