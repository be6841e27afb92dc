//! Tables as other codes and people write them: each is read rightly, or refused with its cause.

use parkmc_import::{Mapping, Samples};
use parkmc_results::CaseInfo;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

/// On 10×10 sites, at times 1 and 2.
fn case() -> CaseInfo {
    let mut case = CaseInfo::default();
    case.sites = 100;
    case.rate_bound = Some(200.0);
    case.settings.insert("lattice".into(), "10x10".into());
    case.settings.insert("model.kind".into(), "ising".into());
    case.settings.insert("model.beta".into(), 0.3.into());
    case.settings.insert("model.field".into(), 0.into());
    case.sample_times = vec![1.0, 2.0];
    case.observables =
        ["energy", "coverage.CO", "coverage.Co", "frequency.ads", "events_per_site"].map(Into::into).into();
    case
}

/// The maps are split at `;`.
fn import(contents: impl AsRef<[u8]>, maps: &str, may_interpolate: bool) -> Result<Samples, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, contents).unwrap();
    let formulas = maps.split_terminator(';').map(str::to_owned).collect();
    let mapping = Mapping { formulas, time_tolerance: 1e-3, decimal_comma: false };
    let read = if may_interpolate { Mapping::read_interpolating } else { Mapping::read };
    read(&mapping, &[file.path().to_owned()], &case()).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_reads(text: &str, maps: &str, values: &[f64]) {
    let samples = import(text, maps, false).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert_eq!(samples.replicas, [values], "{text}");
    assert_eq!(samples.warnings, [""; 0], "{text}");
}

#[track_caller]
fn assert_refused(text: &str, maps: &str, cause: &str) {
    let error = import(text, maps, false).expect_err(text);
    assert!(error.contains(cause), "{text}\n{error}");
}

#[test]
fn a_column_is_never_taken_for_its_neighbour() {
    let rows = "1 10 7\n2 40 8\n";
    let headers = [
        "   time (t)   count (n)   rate\n",
        "time [s] count [per site] rate\n",
        "# time count rate\n",
        "%time count rate\n# written by a program\n",
        "# Columns: time count rate\n",
        "time count rate\n(s) (-) (1/s)\n---- ----- ----\n",
        "\"time\" \"count\" \"mean rate\"\n",
        "time  count  mean rate\n",
        "Counts over time\nT p\n500 1.5\ntime count rate\n# 1 99 99\n",
    ];
    for header in headers {
        assert_reads(&format!("{header}{rows}"), "events_per_site=count", &[10.0, 40.0]);
    }
    let whole = [
        "time count rate\n1 10 7\nrestarted from checkpoint\n2 40 8 # the end\n",
        "time count\n1 10\nLoop time of 3 on 1 procs\n9 9\nrate time count\n8 2 40\n",
        "time count\n#0 0\n1 10\n# checkpoint time\n2 40\n3",
        "# time count\n# run 1\n# T=300 L=10\n# elapsed time is in seconds\n1 10\n2 40\n",
        "\"time\" \"count\"\n\"1\" 1 10\n\"2\" 2 40\n",
        "   time  count\n0     1     10\n1     2     40\n",
        "time,count,,\n1,10,,mean\n2,40,,25\n",
        "time,count,lattice\n1.0,10,\"8,8\"\n2.0,40,\"8,8\"\n",
        "#\ttime\tcount\n1\t10\n2\t40\n",
        "#,time,count\n1,1,10\n2,2,40\nTotal,,50\n",
        "time,count,note\n1,10,first\ntime,count,note\n2,40\n",
        "time (t) count (n)      (dn/dt)     (n/t)\n1 10 7 7\n2 40 8 8\n",
    ];
    for text in whole {
        assert_reads(text, "events_per_site=count", &[10.0, 40.0]);
    }
}

#[test]
fn a_header_that_may_not_fit_is_refused() {
    let doubtful = [
        ("time mean count rate\n1 10 7\n2 40 8\n", "for certain"),
        ("time count\n0 1 10\n1 2 40\n", "for certain"),
        ("time (s) count\n1 10 7\n2 40 8\n", "for certain"),
        ("step,time,count\n1,10\n2,40\n", "for certain"),
        ("time count rate\n1 10 7\n2 8\n3 9 9\n", "2 cells under 3 names"),
        ("time,count,rate\n1,10,7\n2,8\n3,9,9\n", "2 cells under 3 names"),
        ("time,count\n1,10\n\n\n2,40,8\n", ":5: the row has 3 cells"),
        ("time,count,count\n1,10,7\n2,40,8\n", "could be column 2"),
        ("Counts over time\nt count rate\n1 10 1\n2 40 2\n", "--map time=COLUMN"),
        ("# time count\n1 10\n2 40\n\n# t other\n1 5\n2 6\n", "may head another table"),
        ("   time  count  CPU s\n0     1     10      7\n1     2     40      8\n", "for certain"),
        ("time count n\n(ms) (-)\n1 10 7\n2 40 8\n", "fewer than the columns"),
        ("time,count,n\nms,-\n1,10,7\n2,40,8\n", "'time' * 1e-3"),
        ("time,count,\n1,10,5\n2,40,5\n", "for certain"),
        ("time,count,domains\n1,\"1,250\",\"2,2\"\n2,4,\"2,2\"\n", "decimals or thousands"),
        ("time (ms),count\n1,10\n2,40\n", "is in ms"),
        ("time,count\nms,-\n1,10\n2,40\n", "is in ms"),
    ];
    for (text, cause) in doubtful {
        assert_refused(text, "events_per_site=count", cause);
    }
}

#[test]
fn a_column_is_matched_by_name_only_if_it_means_the_same() {
    let log = "Time Naccept Nreject Nsweeps CPU Energy\n1 0 0 0 0 50\n2 0 0 0 0 0\n";
    assert_reads(log, "", &[-1.5, -2.0]);
    assert_refused(&format!("app_style potts 100\n{log}"), "", "is a total");
    assert_refused(&format!("  100 sites have 8 neighbors\n{log}"), "", "is a total");
    assert_refused(&format!("  400 sites\n{log}"), "", "400 sites");
    assert_refused(&format!("  400 sites\n{log}"), "energy=;events_per_site=Naccept/sites", "400 sites");
    assert_refused("time,energy\n1,-150\n2,-200\n", "", "('energy') / sites");
    assert_refused("time,energy (eV)\n1,-0.1\n2,-0.2\n", "", "is in eV");
    assert_refused("time,coverage.CO\n1,25\n2,50\n", "", "no value per site");
    assert_reads("time,coverage.CO (%)\n1,25\n2,50\n", "", &[0.25, 0.5]);
    assert_reads("time,energy,coverage.CO\n1,-150,0.25\n2,-200,0.5\n", "energy=", &[0.25, 0.5]);
    assert_eq!(import("time,coverage.Co\n1,0.25\n2,0.5\n", "", false).unwrap().observables, ["coverage.Co"]);
    assert_refused("time,coverage.co\n1,0.25\n2,0.5\n", "", "none of its columns");
}

#[test]
fn a_frequency_spans_the_time_since_the_last_sample() {
    let totals = "time A* B\n0 10 0\n0.5 30 -20\n1 60 -50\n2 85 -75\n";
    assert_reads(totals, "frequency.ads=rate(A*)/sites", &[0.5, 0.25]);
    assert_reads(totals, "frequency.ads=-rate(B)/sites;coverage.CO=A*/sites", &[0.6, 0.5, 0.85, 0.25]);
    assert!(import(totals, "frequency.ads=A*", false).unwrap().warnings[0].contains("rate(A*) / sites"));
    assert_refused("time,frequency.ads\n1,632.5\n2,233.5\n", "", "no value per site");
    assert_refused("time,frequency.ads\n1,50\n2,75\n", "", "running total");
    let dense = "time,frequency.ads\n0.5,0.25\n1,0.75\n2,0.125\n";
    assert_refused(dense, "", "mean('frequency.ads')");
    assert_reads(dense, "frequency.ads=mean(frequency.ads)", &[0.5, 0.125]);
}

#[test]
fn rows_between_the_sample_times_are_interpolated_only_if_asked() {
    let by_step = "Time_(s),A\n0,0\n0.5,0.25\n1.5,0.75\n2,1\n";
    assert_refused(by_step, "coverage.CO=A", "the nearest times are 0.5 and 1.5");
    let samples = import(by_step, "time='Time_(s)';coverage.CO=A", true).unwrap();
    assert_eq!(samples.replicas, [[0.5, 1.0]]);
    assert!(samples.interpolated);
    assert!(!import("time,A\n1,0\n2,1\n", "coverage.CO=A", true).unwrap().interpolated);
    assert!(import("time,A\n0,0\n1.5,1\n", "coverage.CO=A", true).unwrap_err().contains("run from 0 to 1.5"));
}

#[test]
fn a_long_table_may_be_in_any_order() {
    let melted = "time,observable,value\n1,energy,-1\n2,energy,-2\n1,CO,25\n2,CO,50\n";
    assert_reads(melted, "coverage.CO=CO/sites", &[-1.0, 0.25, -2.0, 0.5]);
    let named = "replica,time,energy\nb,2,-1\na,2,-0.5\nb,1,1\na,1,0.5\n";
    assert_eq!(import(named, "", false).unwrap().replicas, [[0.5, -0.5], [1.0, -1.0]]);
}

#[test]
fn parquet_numbers_of_any_type_are_read_and_unused_columns_do_not_matter() {
    // By PyArrow: 3 and 5 under the name of each type, beside a timestamp, a list, a struct and nulls.
    let file = include_bytes!("fixtures/every-type.parquet");
    for column in ["int8", "uint16", "uint64", "float16", "float32", "decimal", "category"] {
        assert_eq!(
            import(file, &format!("events_per_site={column}"), false).unwrap().replicas,
            [[3.0, 5.0]],
            "{column}"
        );
    }
    assert!(import(file, "events_per_site=written", false).unwrap_err().contains("Timestamp"));
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 1000, ..Config::default() })]

    #[test]
    fn however_a_header_is_written_the_values_are_right_or_refused(
        names in Just(vec!["time", "count", "step", "mean rate", "A*"]).prop_shuffle(),
        units in prop::collection::vec(select(&["", " (s)", "[s]", "_(s)"][..]), 5),
        delimiter in select(&[",", ";", "\t", " ", "   ", " | "][..]),
        sign in select(&["", "#", "# ", "% "][..]),
        title in select(&["", "Counts over time\n", "Run 3 at 500 K\n\n"][..]),
        is_repeated in any::<bool>(),
    ) {
        let headings: Vec<String> = names.iter().zip(&units).map(|(name, unit)| format!("{name}{unit}")).collect();
        let header = format!("{sign}{}\n", headings.join(delimiter));
        let row = |time: usize| {
            let cell = |(column, name)| match name { "time" => time, "count" => 100 * time, _ => 10 + column };
            names.iter().copied().enumerate().map(|entry| cell(entry).to_string()).collect::<Vec<_>>().join(delimiter) + "\n"
        };
        let text = format!("{title}{header}{}{}{}", row(1), if is_repeated { &header } else { "" }, row(2));
        match import(&text, "events_per_site=count", false) {
            Ok(samples) => prop_assert_eq!(samples.replicas, [[100.0, 200.0]], "{}", text),
            // Only there can `mean rate` be two names.
            Err(error) => prop_assert!(delimiter == " ", "{text}{error}"),
        }
    }
}
